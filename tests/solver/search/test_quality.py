"""Route quality at fixed iteration counts. How long they take is the benchmark's business."""

import tracemalloc

import numpy as np
import pytest

from solver import Problem, Settings, solve
from solver.methods import METHODS
from tests.support import instance, needs_tsplib, published_optimum, scattered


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
