"""Edge assembly crossover, checked by plain Python that shares none of its code."""

from collections import Counter
from itertools import pairwise

import numba
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from solver.base.work import completed
from solver.compiled.rng import seeded
from solver.engines.best.eax.ab_cycles import empty_ab_cycles, find_ab_cycles
from solver.engines.best.eax.child import empty_child, exchange_cycle, join_loops, settle
from solver.engines.best.eax.crossover import Effort, cross, empty_buffers
from solver.tours.candidates import find_candidates
from solver.tours.graph import graph_of
from solver.tours.greedy import greedy_tour, with_noise
from solver.tours.links import follow, links_of
from tests.support import one_way, problems, scattered

WAYS = [(1, 1), (5, 1), (1, 3)]  # the depth of a trial, and the changes that are made together
seeds = st.integers(0, 2**32)


@numba.njit
def split(ab_cycles, own, partner, symmetric, rng):
    return find_ab_cycles(ab_cycles, own, partner, symmetric, rng)


@numba.njit
def exchange_and_join(graph, links, child, cycle):
    return exchange_cycle(graph, links, child, cycle) - join_loops(graph, links, child, len(links))


@numba.njit
def undo(child, original, links):
    settle(child, original, links)


def parents(problem, count, seed):
    """Different circuits that keep the constraints, and the graph."""
    candidates, rng = completed(find_candidates(problem, 50)), seeded(seed)
    tours = [
        completed(greedy_tour(problem, with_noise(candidates, rng, 9.0))) for _ in range(count)
    ]
    return completed(graph_of(problem, candidates)), tours


def cycles_of(own, partner, symmetric, seed):
    found = empty_ab_cycles(len(own))
    count = split(found, links_of(own), links_of(partner), symmetric, seeded(seed))
    return [found.cities[start:end] for start, end in pairwise(found.starts[: count + 1])]


def counted(edges, symmetric):
    return Counter(tuple(sorted(edge)) if symmetric else tuple(edge) for edge in edges)


def edges_of(order, symmetric):
    return counted(zip(order.tolist(), np.roll(order, -1).tolist(), strict=True), symmetric)


def walked(links, symmetric):
    """The order of a single loop through all cities, which each link must confirm."""
    order = [0, int(links[0, 1])]
    while len(order) <= len(links):
        before, after = links[order[-1]].tolist()
        assert order[-2] == before or (symmetric and order[-2] == after)
        order.append(after if before == order[-2] else before)
    assert order[-1] == 0
    assert sorted(order[:-1]) == list(range(len(links)))
    return np.array(order[:-1], dtype=np.int32)


def checked_length(problem, circuit):
    tour = problem.tour_of_circuit(circuit)
    assert problem.keeps_ends(tour)
    assert not problem.missing_fixed_edges(tour)
    return problem.length(tour)


@given(st.integers(4, 40), st.booleans(), seeds)
def test_cycles_alternate_and_hold_each_edge_that_the_parents_do_not_share(size, symmetric, seed):
    rng = np.random.default_rng(seed)
    own, partner = (rng.permutation(size).astype(np.int32) for _ in range(2))
    leaving, entering = [], []
    for cycle in map(np.ndarray.tolist, cycles_of(own, partner, symmetric, seed)):
        assert len(cycle) >= 4
        leaving += zip(cycle[::2], cycle[1::2], strict=True)
        entering += zip([*cycle[2::2], cycle[0]], cycle[1::2], strict=True)
    own_edges, partner_edges = edges_of(own, symmetric), edges_of(partner, symmetric)
    assert counted(leaving, symmetric) == own_edges - partner_edges
    assert counted(entering, symmetric) == partner_edges - own_edges


def test_equal_parents_have_no_cycle_unless_direction_counts():
    order = np.arange(9, dtype=np.int32)
    assert not cycles_of(order, order[::-1], True, 1)
    assert not cycles_of(order, order, False, 1)
    assert cycles_of(order, order[::-1], False, 1)


@settings(max_examples=150)
@given(problems(most=40, ends=True), seeds)
def test_each_cycle_gives_a_tour_with_the_stated_gain_and_can_be_undone(problem, seed):
    assume(problem.size >= 8)
    graph, (own, partner) = parents(problem, 2, seed)
    original, links, child = links_of(own), links_of(own), empty_child(len(own))
    follow(links, child.order, child.position)
    for cycle in cycles_of(own, partner, problem.symmetric, seed):
        if np.isfinite(gain := exchange_and_join(graph, links, child, cycle)):
            length = checked_length(problem, walked(links, problem.symmetric))
            assert gain == pytest.approx(checked_length(problem, own) - length, abs=1e-7)
        undo(child, original, links)
        assert np.array_equal(links, original)


def crossed(problem, seed, changes, depth, together=1):
    """The gains of a generation, once each child has been checked."""
    graph, tours = parents(problem, 4, seed)
    population = np.array([links_of(tour) for tour in tours])
    before, offspring, gains = population.copy(), np.empty_like(population), np.empty(4)
    pairs = np.array([(0, 1), (1, 2), (2, 3), (3, 0)], dtype=np.int32)
    effort = Effort(changes, trials=12, depth=depth, together=together, noise=1e-9)
    buffers = empty_buffers(len(tours[0]), seeded(seed))
    cross(graph, population, pairs, offspring, gains, buffers, effort)
    assert np.array_equal(population, before)
    for tour, links, gain in zip(tours, offspring, gains, strict=True):
        length = checked_length(problem, walked(links, problem.symmetric))
        assert gain == pytest.approx(checked_length(problem, tour) - length, abs=1e-7)
        assert gain >= 0
    return gains


@settings(max_examples=150)
@given(problems(most=40, ends=True), seeds, st.integers(1, 4), st.sampled_from(WAYS))
def test_a_child_is_a_tour_and_its_stated_gain_is_the_true_one(problem, seed, changes, way):
    assume(problem.size >= 8)
    crossed(problem, seed, changes, *way)


@pytest.mark.parametrize(
    "problem", [scattered(300), scattered(3000), one_way(100), scattered(200, is_open=True)]
)
@pytest.mark.parametrize("way", WAYS)
def test_poor_parents_have_better_children(problem, way):
    """The shortest of the four may have nothing to take from its partner."""
    assert np.count_nonzero(crossed(problem, 1, 3, *way)) >= 3
