import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Metric, Observer, Problem, Settings, solve
from solver.compiled.distance import distances_of
from solver.methods import METHODS
from solver.search.candidates import find_candidates
from solver.search.engine import fixed_partners
from solver.search.local_search import Graph, all_pending, descend
from solver.search.tour import tour_of
from tests.support import all_distances, brute_force, one_way, scattered


def finish(work):
    try:
        while True:
            next(work)
    except StopIteration as stop:
        return stop.value


@st.composite
def problems(draw, most=25, fixed=True, ends=False):
    size = draw(st.integers(1, most))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    metric = draw(
        st.sampled_from([*sorted(set(Metric) - {Metric.GRID}), Metric.MATRIX, Metric.MATRIX])
    )
    spread = draw(st.sampled_from([3, 80]))  # a small one makes ties and twins
    if metric == Metric.MATRIX:
        data = random.integers(0, spread, (size, size)) * draw(st.sampled_from([1, 0.1]))
        data = data + data.T if draw(st.booleans()) else data
    else:
        data = random.integers(0, spread, (size, 2))
    order = random.permutation(size)
    share = draw(st.sampled_from([0, 0, 0.3, 1])) if fixed and size > 1 else 0
    is_open, start, end = (ends and draw(st.booleans()) for _ in range(3))
    first = int(is_open or end)
    edges = [(order[i - 1], order[i]) for i in range(first, size) if random.random() < share]
    chosen = {"start": order[0] if start else None, "end": order[-1] if end else None}
    return Problem(metric, data, fixed_edges=edges, is_open=is_open, **chosen)


def descended(problem, start):
    candidates = finish(find_candidates(problem, 50))
    graph = Graph(distances_of(problem), candidates, fixed_partners(problem))
    tour, saved = tour_of(start), 0
    while gain := descend(graph, tour, all_pending(tour.order), 10**6):
        saved += gain
    assert tour.order[tour.position].tolist() == list(range(problem.size))
    return tour.order, saved


@given(problems())
def test_descent_saves_what_it_says_and_keeps_fixed_edges(problem):
    start = problem.any_route()
    order, saved = descended(problem, start)
    assert problem.length(order) == pytest.approx(problem.length(start) - saved, abs=1e-7)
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
    order, _ = descended(problem, problem.any_route())
    distances, length = all_distances(problem), problem.length(order)
    for other in neighbours(order, problem.symmetric):
        assert distances[other, np.roll(other, -1)].sum() >= length - 1e-7


@settings(max_examples=300)
@given(problems(most=7, ends=True), st.sampled_from(list(METHODS)))
def test_best_matches_brute_force(problem, method):
    result = solve(problem, Settings(method=method, seed=1, iterations=60))
    assert result.length == pytest.approx(brute_force(problem))


@given(problems(most=60, ends=True), st.sampled_from(list(METHODS)), st.integers(2, 12))
def test_every_snapshot_holds_valid_routes_of_the_stated_length(problem, method, candidates):
    class Checker(Observer):
        def observe(self, run):
            now = run.snapshot()
            for tour, length in ((now.tour, now.length), (now.best_tour, now.best_length)):
                assert problem.length(tour) == pytest.approx(length, abs=1e-7)
                assert not problem.missing_fixed_edges(tour)
                assert problem.keeps_ends(tour)

    chosen = Settings(method=method, seed=2, iterations=5, candidates=candidates)
    result = solve(problem, chosen, Checker())
    assert (np.diff(result.history["best"]) <= 0).all()


@pytest.mark.parametrize("problem", [scattered(700), one_way(90)])
def test_candidates_are_distinct_sorted_and_start_with_the_nearest(problem):
    cities, lengths = finish(find_candidates(problem, 10))
    distances = all_distances(problem) + np.diag(np.full(problem.size, np.inf))
    assert all(len(set(row)) == 10 for row in cities.tolist())
    assert np.array_equal(lengths, np.take_along_axis(distances, cities, axis=1))
    assert (np.diff(lengths) >= 0).all()
    assert np.array_equal(lengths[:, :2], np.sort(distances)[:, :2])


def test_candidates_link_far_clusters():
    near = scattered(30).data
    cities, _ = finish(find_candidates(Problem.from_coordinates([*near, *(near + 1e6)]), 10))
    assert (cities[:30] >= 30).any()
