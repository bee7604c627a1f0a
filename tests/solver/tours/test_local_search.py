import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Observer, Problem, Settings, solve
from solver.base.work import completed
from solver.engines.hybrid.worker import Worker
from solver.runs.catalogue import METHODS
from solver.tours.array_tour import empty_tour, loaded
from solver.tours.candidates import find_candidates
from solver.tours.graph import graph_of
from solver.tours.local_search import descend, no_pending, push_all
from tests.support import all_distances, brute_force, one_way, problems, scattered


def graph_for(problem):
    return completed(graph_of(problem, completed(find_candidates(problem, 50))))


def descended(problem, start):
    worker, order, before = Worker(graph_for(problem), 1), start.copy(), None
    while not np.array_equal(order, before):
        before = order.copy()
        completed(worker.polish(order))
    return order


@given(problems())
def test_descent_saves_what_it_says_and_keeps_fixed_edges(problem):
    order, pending = problem.any_tour(), no_pending(problem.size)
    before = problem.length(order)
    push_all(pending, order)
    saved = descend(graph_for(problem), loaded(empty_tour(problem.size), order), pending, 10**6)
    assert problem.length(order) == pytest.approx(before - saved, abs=1e-7)
    assert not problem.missing_fixed_edges(order)


def neighbours(order, symmetric):
    """Every tour one 2-opt or Or-opt move away."""
    for shift in range(len(order)):
        turned = np.roll(order, shift).tolist()
        for cut in range(1, len(order)):
            piece, rest = turned[:cut], turned[cut:]
            for place in range(len(rest) if cut <= 3 else 1):
                for placed in (piece, piece[::-1]) if symmetric else (piece,):
                    yield rest[:place] + placed + rest[place:]


@given(problems(most=11, fixed=False))
def test_descent_leaves_no_2_opt_or_or_opt_move(problem):
    order = descended(problem, problem.any_tour())
    distances, length = all_distances(problem), problem.length(order)
    for other in neighbours(order, problem.symmetric):
        assert distances[other, np.roll(other, -1)].sum() >= length - 1e-7


@settings(max_examples=300)
@given(problems(most=7, ends=True), st.sampled_from(list(METHODS)))
def test_best_matches_brute_force(problem, method):
    result = solve(problem, Settings(method=method, seed=1, iterations=60))
    assert result.length == pytest.approx(brute_force(problem))


@given(problems(most=60, ends=True), st.sampled_from(list(METHODS)), st.integers(2, 12))
@pytest.mark.parametrize(
    ("preset", "iterations"), [("hybrid", 8), ("best", 5), ("best", 50), ("tuned", 5)]
)
def test_every_snapshot_holds_valid_routes_of_the_stated_length(
    preset, iterations, problem, method, candidates
):
    class Checker(Observer):
        def observe(self, run):
            now = run.snapshot()
            for tour, length in ((now.tour, now.length), (now.best_tour, now.best_length)):
                assert problem.length(tour) == pytest.approx(length, abs=1e-7)
                assert not problem.missing_fixed_edges(tour)
                assert problem.keeps_ends(tour)

    chosen = Settings(
        method=method, preset=preset, seed=2, iterations=iterations, candidates=candidates
    )
    result = solve(problem, chosen, Checker())
    assert (np.diff(result.history["best"]) <= 0).all()


@pytest.mark.parametrize("problem", [scattered(700), one_way(90)])
def test_candidates_are_distinct_sorted_and_start_with_the_nearest(problem):
    cities, lengths = completed(find_candidates(problem, 10))
    distances = all_distances(problem) + np.diag(np.full(problem.size, np.inf))
    assert all(len(set(row)) == 10 for row in cities.tolist())
    assert np.array_equal(lengths, np.take_along_axis(distances, cities, axis=1))
    assert (np.diff(lengths) >= 0).all()
    assert np.array_equal(lengths[:, :2], np.sort(distances)[:, :2])


def test_candidates_link_far_clusters():
    near = scattered(30).data
    cities, _ = completed(find_candidates(Problem.from_coordinates([*near, *(near + 1e6)]), 10))
    assert (cities[:30] >= 30).any()
