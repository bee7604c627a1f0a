import time
from collections import Counter
from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given, settings

from solver import Ending, InputError, Observer, Problem, Settings, Stage, TileMap, prove, solve
from solver.reporting.wording import result_line
from solver.runs.methods import BASELINES
from tests.support import (
    all_distances,
    brute_force,
    instance,
    needs_tsplib,
    one_way,
    problems,
    published_optimum,
    scattered,
)

each_baseline = pytest.mark.parametrize("method", BASELINES)


def run(problem, method, **values):
    return solve(problem, Settings(method=method, **{"seed": 1} | values))


def is_allowed(problem, tour):
    return problem.keeps_ends(tour) and not problem.missing_fixed_edges(tour)


@each_baseline
@settings(max_examples=200)
@given(problem=problems(ends=True))
def test_a_baseline_keeps_every_constraint_and_repeats(method, problem):
    result = run(problem, method, iterations=2)
    assert is_allowed(problem, result.tour)
    assert result.history["best"][-1] == pytest.approx(problem.length(result.tour))
    assert result.stage == Stage.BASELINE and result.settings.preset is None
    assert np.isnan(result.history["rho"]).all()
    assert np.array_equal(solve(problem, result.settings).tour, result.tour)


@given(problems(fixed=False, ends=True))
def test_nearest_neighbour_is_that_of_the_textbook(problem):
    distances = all_distances(problem)
    free = [city for city in range(problem.size) if city not in (problem.start, problem.end)]
    tour = [] if problem.start is None else [problem.start]
    while free:
        tour.append(min(free, key=distances[tour[-1]].__getitem__) if tour else free[0])
        free.remove(tour[-1])
    tour += [problem.end] if problem.end not in (None, *tour) else []
    assert run(problem, "nearest-neighbour").tour.tolist() == tour


@pytest.mark.parametrize("is_open", [False, True])
@pytest.mark.parametrize("make", [scattered, one_way])
def test_greedy_edge_is_that_of_the_textbook(make, is_open):
    problem = make(60, is_open=is_open)
    distances, part, taken, used = all_distances(problem), list(range(60)), [], Counter()
    for a, b in sorted(permutations(range(60), 2), key=distances.__getitem__):
        sides, room = ((a, b), 2) if problem.symmetric else ((("out", a), ("in", b)), 1)
        if part[a] != part[b] and all(used[side] < room for side in sides):
            part = [part[a] if each == part[b] else each for each in part]
            used.update(sides)
            taken.append((a, b))
    kept = problem.with_constraints(fixed_edges=taken)
    assert not kept.missing_fixed_edges(run(problem, "greedy").tour)


@settings(max_examples=200)
@given(problems(most=14, ends=True))
def test_no_reversal_shortens_the_tour_of_two_opt(problem):
    result = run(problem, "two-opt")
    for first, last in combinations(range(problem.size + 1), 2):
        tour = result.tour.copy()
        tour[first:last] = tour[first:last][::-1]
        assert not is_allowed(problem, tour) or problem.length(tour) >= result.length - 1e-6


def test_random_routes_are_equally_likely():
    problem = scattered(5, start=2, is_open=True, fixed_edges=[(0, 1)])
    counts = Counter(run(problem, "random", iterations=2400).history["length"].round(6))
    assert len(counts) == 12 and 150 < min(counts.values()) <= max(counts.values()) < 250


@given(problems(most=7, ends=True))
def test_annealing_solves_tiny_problems(problem):
    assert run(problem, "annealing", iterations=5).length == pytest.approx(brute_force(problem))


@needs_tsplib
@pytest.mark.parametrize("name", ["ftv33", "gr96", "kro124p", "brg180", "d198", "tsp225", "a280"])
def test_annealing_is_within_four_percent(name):
    assert run(instance(name), "annealing").length <= 1.04 * published_optimum(name)


def test_annealing_is_within_four_percent_on_a_random_matrix():
    problem = one_way(100)
    result = run(problem, "annealing")
    assert result.length <= 1.04 * prove(problem, result, time_limit=None).length


@pytest.mark.parametrize("method", ["nearest-neighbour", "greedy", "random"])
def test_a_shorter_order_of_the_input_is_not_passed_off_as_the_result(method):
    problem = scattered(40)
    ordered = Problem.from_coordinates(problem.data[solve(problem, Settings(seed=1)).tour])
    assert run(ordered, method).length > ordered.length(range(40))


@each_baseline
def test_a_missing_edge_is_never_taken(method):
    distances = np.array([[0, np.inf, 2, 3], [np.inf, 0, 1, 1], [2, 1, 0, 5], [3, 1, 5, 0]])
    assert run(Problem.from_matrix(distances), method, iterations=20).length == 7


def test_a_dead_end_is_reported():
    trap = [[0, 1, 5, 5], [1, 0, 1, 5], [5, 5, 0, 1], [np.inf, 5, 5, 0]]
    with pytest.raises(InputError, match="No route that keeps to the roads"):
        run(Problem.from_matrix(trap), "nearest-neighbour")


@each_baseline
def test_a_baseline_runs_on_a_map(method):
    grid = TileMap(np.full((6, 6), ord("."), dtype=np.uint8))
    problem = Problem.from_map(grid, [(0, 0), (5, 5), (0, 5), (5, 0)])
    assert run(problem, method, iterations=20).length == 20


@each_baseline
def test_a_large_run_stops_promptly_and_claims_no_work(method):
    class Impatient(Observer):
        def should_stop(self):
            return True

    run(scattered(5), method, iterations=1)
    problem, began = scattered(20_000), time.process_time()
    result = solve(problem, Settings(method=method), Impatient())
    assert time.process_time() - began < 1 and result.ending == Ending.STOPPED
    assert result.stage is None and "the order as given" in result_line(result, problem)


def test_limits_and_parameters_are_named():
    with pytest.raises(InputError, match="'greedy' takes at most 20,000 cities"):
        run(scattered(20_001), "greedy")
    with pytest.raises(InputError, match=r"rho_max does not apply to annealing\."):
        Settings(method="annealing", rho_max=0.5)
    assert run(scattered(9), "greedy", time_limit=60).iterations == 1
