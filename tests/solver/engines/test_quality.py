"""Route quality at fixed iteration counts. How long they take is the benchmark's business."""

import threading
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from solver import Problem, Settings, solve
from solver.runs.catalogue import METHODS
from tests.support import instance, needs_tsplib, one_way, published_optimum, scattered


@needs_tsplib
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["berlin52", "kroA100", "gr96", "att48", "bayg29", "br17"])
def test_default_run_finds_the_optimum(name, method):
    optimum = published_optimum(name)
    for seed in range(3):
        settings = Settings(method=method, seed=seed, target=optimum)
        assert solve(instance(name), settings).length == optimum


@needs_tsplib
@pytest.mark.parametrize("name", ["pr1002", "linhp318", "kro124p", "gr666", "si175"])
def test_a_short_run_is_within_two_percent(name):
    length = solve(instance(name), Settings(seed=1, iterations=80)).length
    assert published_optimum(name) <= length <= 1.02 * published_optimum(name)


def test_best_needs_no_table_of_all_pairs():
    problem = scattered(20_000)
    tracemalloc.start()
    solve(problem, Settings(seed=1, iterations=1))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < problem.size**2 / 8


def test_cities_on_one_spot_or_one_line():
    settings = Settings(seed=1, iterations=3)
    assert solve(Problem.from_coordinates(np.ones((3000, 2))), settings).length == 0
    line = np.random.default_rng(1).permutation(3000)[:, None] * [3, 4]
    assert solve(Problem.from_coordinates(line), settings).length == 2 * 5 * 2999


@needs_tsplib
@pytest.mark.parametrize("name", ["berlin52", "rd100", "ry48p"])
@pytest.mark.parametrize("method", METHODS)
def test_tuned_learners_come_close_with_no_search(name, method):
    settings = Settings(method=method, preset="tuned", seed=1)
    allowed = 1.02 if method == "ant-q" else 1.05
    assert solve(instance(name), settings).length <= allowed * published_optimum(name)


def with_details(size, **details):
    edges = [(city, city + 1) for city in range(10, size - 1, 7)]
    return scattered(size, fixed_edges=edges, **details)


@pytest.mark.parametrize(
    ("problem", "iterations"),
    [
        (scattered(300), 60),
        (one_way(160), 60),
        (with_details(300, start=3, end=5), 60),
        (with_details(1200), 8),  # too few for a population, so threads share one route
        (with_details(1200, is_open=True), 8),
    ],
)
@pytest.mark.parametrize("threads", [2, 3])
def test_threads_repeat_their_route_and_keep_count_of_its_length(problem, iterations, threads):
    settings = Settings(seed=4, iterations=iterations, threads=threads)
    first, again = solve(problem, settings), solve(problem, settings)
    assert np.array_equal(first.tour, again.tour)
    assert first.history["best"][-1] == pytest.approx(first.length)
    assert first.length < first.history["best"][1]
    assert not [each for each in threading.enumerate() if each.name.startswith("search")]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("preset", ["best", "tuned"])
def test_the_learned_values_steer_the_search(method, preset):
    """With ρ = 0 nothing is learned, and all else stays the same."""
    settings = Settings(method=method, preset=preset, seed=1, iterations=40, threads=1)
    learning, frozen = (
        solve(scattered(400), each).history["length"]
        for each in (settings, replace(settings, rho_min=0, rho_max=0))
    )
    assert not np.array_equal(learning, frozen)


def test_crowds_cost_nothing_and_stay_together():
    spots = scattered(40).data
    crowded = Problem.from_coordinates(np.tile(spots, (200, 1)))
    settings = Settings(seed=1, iterations=100)
    assert solve(crowded, settings).length == pytest.approx(solve(scattered(40), settings).length)
