"""Crosses tours by edge assembly (Nagata and Kobayashi, INFORMS J. on Computing 25(2), 2013).

A tour takes a few of a partner's edges at a time.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Ints, Ints2D, Ints3D, RandomState
from solver.compiled.kernel import helper, inline, kernel
from solver.compiled.ranking import rank
from solver.compiled.rng import below, uniform
from solver.engines.best.eax.ab_cycles import AbCycles, empty_ab_cycles, find_ab_cycles, span
from solver.engines.best.eax.child import (
    Child,
    empty_child,
    exchange_cycle,
    find_loops,
    fits,
    join_loops,
    mark_smallest_loop,
    settle,
    unmark,
)
from solver.tours.distance import distance
from solver.tours.graph import Graph
from solver.tours.links import follow, has_edge

_NOISE = 1e-9
# Each attempt at a change may walk round the tour, and a pairing cannot be stopped half way.
_CITY_ATTEMPTS_IN_A_PAIRING = 2_000_000
# Joining a larger loop takes long, and among so many places one costs next to nothing.
_LARGEST_LOOP_ON_TRIAL = 200


class CrossoverBuffers(NamedTuple):
    ab_cycles: AbCycles
    child: Child
    links: Ints2D
    """Trials change this copy of the tour."""
    numbers: Ints
    """These are the numbers of the cycles on trial."""
    merits: Floats
    trial_seeds: RandomState
    """The same random numbers build the same child again."""
    rng: RandomState


class Effort(NamedTuple):
    changes: int
    """A tour may change this often in one pairing."""
    trials: int
    """This many cycles are tried in one pairing."""
    depth: int
    """One trial exchanges at most this many cycles."""
    together: int
    """This many changes are made at once, which spares a walk round the tour for each."""
    noise: float
    """A smaller gain is a rounding error."""


def empty_buffers(size: int, rng: RandomState) -> CrossoverBuffers:
    return CrossoverBuffers(
        empty_ab_cycles(size),
        empty_child(size),
        links=np.empty((size, 2), dtype=np.int32),
        numbers=np.empty(size, dtype=np.int32),
        merits=np.empty(size),
        trial_seeds=np.empty(size, dtype=rng.dtype),
        rng=rng,
    )


@kernel
def cross(
    graph: Graph,
    population: Ints3D,
    pairs: Ints2D,
    offspring: Ints3D,
    gains: Floats,
    buffers: CrossoverBuffers,
    effort: Effort,
) -> None:
    """For each pair, write the first tour, improved, and its gain."""
    for pair in range(len(pairs)):
        tour = offspring[pair]
        own, partner = population[pairs[pair, 0]], population[pairs[pair, 1]]
        _copy(own, tour)
        _copy(own, buffers.links)
        total = find_ab_cycles(
            buffers.ab_cycles, own, partner, graph.distances.symmetric, buffers.rng
        )
        count = _draw_cycles(graph, buffers, total, effort)
        gains[pair] = 0.0
        if count:
            follow(tour, buffers.child.order, buffers.child.position)
            _try_cycles(graph, population, tour, buffers, effort, count, total)
            gains[pair] = _take_best(graph, tour, buffers, effort, count, total)


@helper
def _copy(source: Ints2D, target: Ints2D) -> None:
    for city in range(len(source)):
        target[city, 0], target[city, 1] = source[city, 0], source[city, 1]


@helper
def _draw_cycles(graph: Graph, buffers: CrossoverBuffers, count: int, effort: Effort) -> int:
    """Draw the cycles to try, favouring a large gain for each edge, and return how many.

    A deeper trial may gain where its first cycle does not, so for those all are alike.
    """
    kept, numbers, costs = 0, buffers.numbers[: effort.trials], buffers.merits[: effort.trials]
    for place in range(len(costs)):
        costs[place] = np.inf
    for number in range(count):
        cycle, gain = buffers.ab_cycles.cities[span(buffers.ab_cycles, number)], 0.0
        for step in range(0, len(cycle), 2):
            gain += distance(graph.distances, cycle[step], cycle[step + 1])
            gain -= distance(graph.distances, cycle[step], cycle[step - 1])
        if effort.depth == 1 and gain < 0:  # joining its loops would hardly make up for that
            continue
        appeal = gain / len(cycle) if effort.depth == 1 else 1.0
        rank(numbers, costs, number, -appeal * uniform(buffers.rng))
        kept += 1
    return min(kept, effort.trials)


@helper
def _try_cycles(
    graph: Graph,
    population: Ints3D,
    tour: Ints2D,
    buffers: CrossoverBuffers,
    effort: Effort,
    count: int,
    total: int,
) -> None:
    """Rate each drawn cycle by the length that it saves for the variety that it costs."""
    for trial in range(count):
        buffers.trial_seeds[trial], buffers.merits[trial] = buffers.rng[0], 0.0
        gain = _exchange(graph, buffers, buffers.numbers[trial], total, effort.depth)
        gain -= join_loops(graph, buffers.links, buffers.child, _LARGEST_LOOP_ON_TRIAL)
        if gain > effort.noise:
            lost = _entropy_lost(population, buffers.child, graph.distances.symmetric)
            buffers.merits[trial] = gain / max(lost, _NOISE)
        settle(buffers.child, tour, buffers.links)


@helper
def _take_best(
    graph: Graph, tour: Ints2D, buffers: CrossoverBuffers, effort: Effort, count: int, total: int
) -> float:
    """Apply the trials that still fit and gain, best first, and return the length saved."""
    links, child = buffers.links, buffers.child
    saved, changes, changed, state = 0.0, 0, False, buffers.rng[0]
    for _ in range(_CITY_ATTEMPTS_IN_A_PAIRING // len(links)):
        trial = _next_best(graph, buffers, count) if changes < effort.changes else -1
        if trial < 0:
            break
        if changed:
            follow(tour, child.order, child.position)
        buffers.rng[0] = buffers.trial_seeds[trial]
        gain, taken = _exchange(graph, buffers, buffers.numbers[trial], total, effort.depth), 1
        while taken < effort.together:
            trial = _next_best(graph, buffers, count)
            if trial < 0:
                break
            buffers.rng[0] = buffers.trial_seeds[trial]
            gain += _exchange(graph, buffers, buffers.numbers[trial], total, effort.depth)
            taken += 1
        gain -= join_loops(graph, links, child, len(links))
        changed = gain > effort.noise
        if changed:
            settle(child, links, tour)
            saved, changes = saved + gain, changes + taken
        else:
            settle(child, tour, links)
    buffers.rng[0] = state
    return saved


@helper
def _next_best(graph: Graph, buffers: CrossoverBuffers, count: int) -> int:
    """Return the best remaining trial whose cycle still fits, or -1."""
    merits = buffers.merits
    while True:
        best = 0
        for trial in range(count):
            best = trial if merits[trial] > merits[best] else best
        if merits[best] <= 0:
            return -1
        merits[best], cycle = 0.0, span(buffers.ab_cycles, buffers.numbers[best])
        if fits(buffers.links, buffers.ab_cycles.cities[cycle], graph.distances.symmetric):
            return best


@helper
def _exchange(
    graph: Graph, buffers: CrossoverBuffers, number: int, total: int, depth: int
) -> float:
    """Exchange one cycle, then perhaps others that mend its loops. Return the gain so far."""
    links, child, cycles = buffers.links, buffers.child, buffers.ab_cycles
    gain = exchange_cycle(graph, links, child, cycles.cities[span(cycles, number)])
    for _ in range(below(buffers.rng, depth)):
        count = mark_smallest_loop(child, find_loops(child), len(links))
        number = _bridging_cycle(graph, buffers, total) if count else -1
        unmark(child, count)
        if number < 0:
            break
        gain += exchange_cycle(graph, links, child, cycles.cities[span(cycles, number)])
    return gain


@helper
def _bridging_cycle(graph: Graph, buffers: CrossoverBuffers, total: int) -> int:
    """Return a random cycle with cities both in the marked loop and outside it, or -1."""
    chosen, seen = -1, 0
    for number in range(total):
        cycle, inside = buffers.ab_cycles.cities[span(buffers.ab_cycles, number)], 0
        for city in cycle:
            inside += buffers.child.in_loop[city]
        if 0 < inside < len(cycle) and fits(buffers.links, cycle, graph.distances.symmetric):
            seen += 1
            if uniform(buffers.rng) * seen < 1.0:
                chosen = number
    return chosen


@helper
def _entropy_lost(population: Ints3D, child: Child, symmetric: bool) -> float:
    """Return by how much the change would lower the entropy of the population's edges."""
    lost = 0.0
    for row in range(child.changes[0]):
        leaving = entering = 0
        for member in range(len(population)):
            links = population[member]
            leaving += has_edge(links, child.removed[row, 0], child.removed[row, 1], symmetric)
            entering += has_edge(links, child.added[row, 0], child.added[row, 1], symmetric)
        lost += _entropy_term(entering + 1) - _entropy_term(entering)
        lost -= _entropy_term(leaving) - _entropy_term(leaving - 1)
    return lost


@inline
def _entropy_term(count: int) -> float:
    return count * np.log(count) if count > 1 else 0.0
