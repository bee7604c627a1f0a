"""`best` and `hybrid` against brute force, with every kind of distance and constraint."""

from dataclasses import replace
from functools import cache
from itertools import permutations

import numpy as np
import pytest

from solver import InputError, Metric, Problem, Project, Settings, Stage, prove, solve
from solver.base.limits import MAX_EXACT_CITIES
from solver.formats import read_problem, read_project, write
from solver.reporting.wording import result_line
from solver.runs.catalogue import METHODS
from tests.support import SAMPLES, all_distances, one_way, scattered

PROBLEMS_A_SIZE = 300


def generated(size, seed):
    rng = np.random.default_rng([size, seed])
    order = rng.permutation(size)
    is_open, has_start, has_end, has_fixed_edges = rng.random(4) < [0.4, 0.3, 0.2, 0.3]
    steps = range(int(is_open or has_end), size if has_fixed_edges and size > 1 else 0)
    constraints = {
        "is_open": is_open,
        "start": order[0] if has_start else None,
        "end": order[-1] if has_end else None,
        "fixed_edges": [(order[step - 1], order[step]) for step in steps if rng.random() < 0.3],
    }
    if rng.random() < 0.15:
        metric = [Metric.EUCLIDEAN, Metric.ROUNDED, Metric.SPHERE][rng.integers(3)]
        return Problem.from_coordinates(rng.integers(0, 4, (size, 2)), metric, **constraints)
    shares = rng.random((size, size))
    kinds = shares, np.floor(3 * shares), np.floor(100 * shares), np.floor(10 ** (5 * shares))
    matrix = kinds[rng.integers(len(kinds))]
    if rng.random() < 0.3:
        matrix[rng.random((size, size)) < 0.3] = np.inf
    if rng.random() < 0.2:
        matrix = np.triu(matrix) + np.triu(matrix).T
    return Problem.from_matrix(matrix, **constraints)


@cache
def all_orders(size):
    return np.array(list(permutations(range(size))))


def shortest_length(problem):
    tours = all_orders(problem.size)
    for place, city in ((0, problem.start), (-1, problem.end)):
        tours = tours if city is None else tours[tours[:, place] == city]
    stops = tours if problem.is_open else np.hstack([tours, tours[:, :1]])
    origins, targets = stops[:, :-1], stops[:, 1:]
    lengths = all_distances(problem)[origins, targets].sum(axis=1)
    for a, b in problem.fixed_edges:
        backwards = problem.symmetric & (origins == b) & (targets == a)
        lengths[~((origins == a) & (targets == b) | backwards).any(axis=1)] = np.inf
    return lengths.min()


# One iteration leaves `best` no time to learn, so there the exact solver has work to do.
@pytest.mark.parametrize(("preset", "iterations"), [("best", 1), ("hybrid", 60)])
@pytest.mark.parametrize("size", range(1, 9))
def test_the_shortest_tour_is_found(size, preset, iterations):
    for seed in range(PROBLEMS_A_SIZE):
        problem, method = generated(size, seed), list(METHODS)[seed % len(METHODS)]
        settings = Settings(method=method, preset=preset, seed=seed, iterations=iterations)
        if (shortest := shortest_length(problem)) == np.inf:
            with pytest.raises(InputError, match="No route"):
                solve(problem, settings)
            continue
        result = solve(problem, settings)
        assert result.length == pytest.approx(shortest, rel=1e-12), seed
        assert result.optimal or preset == "hybrid"


@pytest.mark.parametrize(
    ("name", "is_open", "length"),
    [("three_one_way.csv", True, 18), ("four.atsp", False, 11563), ("four_missing.csv", False, 59)],
)
def test_the_search_itself_reverses_a_one_way_tour(name, is_open, length):
    problem = replace(read_problem(SAMPLES / name), is_open=is_open)
    for seed in range(10):
        assert solve(problem, Settings(preset="hybrid", seed=seed)).length == length


@pytest.mark.parametrize("details", [{}, {"start": 3, "end": 5}, {"fixed_edges": [(2, 9)]}])
def test_the_largest_exact_problems_agree_with_the_integer_program(details):
    for make in (one_way, scattered):
        problem = make(MAX_EXACT_CITIES, **details)
        result = solve(problem, Settings(iterations=1, seed=1))
        proven = prove(problem, solve(problem, Settings(preset="tuned", iterations=1, seed=1)))
        assert result.optimal and proven.optimal
        assert result.length == pytest.approx(proven.length, rel=1e-12)
        assert prove(problem, result).lower_bound == result.length


@pytest.mark.parametrize(("common", "no_road"), [(10**15 - 100, 10**15), (0.001, 1e15)])
def test_huge_numbers_do_not_hide_small_differences(common, no_road):
    for seed in range(20):
        small = all_distances(one_way(12, seed))
        is_closed = np.random.default_rng(seed).random(small.shape) < 0.2
        plain = Problem.from_matrix(np.where(is_closed, 100 if common > 1 else 10**6, small))
        huge = Problem.from_matrix(np.where(is_closed, no_road, common + small))
        results = [solve(each, Settings(iterations=1, seed=1)) for each in (plain, huge)]
        assert plain.length(results[1].tour) == results[0].length


def test_the_exact_solver_is_credited_only_where_it_beat_the_search(tmp_path):
    problem = one_way(MAX_EXACT_CITIES, 1)
    hurried, unhurried = (solve(problem, Settings(iterations=n, seed=1)) for n in (1, 300))
    assert hurried.length == unhurried.length == hurried.history["best"][-1]
    assert (unhurried.stage, unhurried.exact_solver) == (Stage.LEARNING, None)
    assert "proven · found by iterated local search" in result_line(unhurried, problem)
    write(tmp_path / "run.qtsp", Project(problem, runs=(hurried,)))
    (saved,) = read_project(tmp_path / "run.qtsp").runs
    assert "proven · found by dynamic programming" in result_line(saved, problem)
