"""Searches a road network by Dijkstra's algorithm, and finds its connected parts by Tarjan's."""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Ints, Longs
from solver.compiled.kernel import inline, kernel, load_all
from solver.spaces.roads.network import Graph

UNREACHED = 1 << 61
_NONE = -1


class Heap(NamedTuple):
    costs: Longs
    states: Ints


class Buffers(NamedTuple):
    costs: Longs
    parents: Ints
    finishes: Longs
    """In a search with one goal, ending the way in each state costs this much."""
    heap: Heap


class Searcher:
    """Holds the buffers for one thread. Seeds and goals are states, each with a cost."""

    def __init__(self, graph: Graph) -> None:
        load_all(module=__name__)
        size, room = len(graph.firsts) - 1, len(graph.targets) + len(graph.firsts)
        self._buffers = Buffers(
            np.empty(size, dtype=np.int64),
            np.empty(size, dtype=np.int32),
            np.full(size, UNREACHED, dtype=np.int64),
            Heap(np.empty(room, dtype=np.int64), np.empty(room, dtype=np.int32)),
        )

    @property
    def parents(self) -> Ints:
        """The last search reached each state from this one. A seed has -1."""
        return self._buffers.parents

    def costs(self, graph: Graph, seeds: Ints, seed_costs: Longs) -> Longs:
        """Return the least cost of every state. It holds until the next search."""
        _spread(graph, self._buffers, seeds, seed_costs, UNREACHED)
        return self._buffers.costs

    def path(
        self, graph: Graph, start: tuple[Ints, Longs], goal: tuple[Ints, Longs], limit: int
    ) -> tuple[list[int], int]:
        """Return the states of the cheapest way, and its cost; or none, if none beats the limit."""
        buffers = self._buffers
        buffers.finishes[goal[0]] = goal[1]
        state = _spread(graph, buffers, *start, limit)
        cost = limit if state == _NONE else int(buffers.costs[state] + buffers.finishes[state])
        buffers.finishes[goal[0]] = UNREACHED
        states = []
        while state != _NONE:
            states.append(state)
            state = int(buffers.parents[state])
        return states[::-1], cost


@inline
def _push(heap: Heap, place: int, cost: int, state: int) -> None:
    while place and heap.costs[(place - 1) >> 1] > cost:
        above = (place - 1) >> 1
        heap.costs[place], heap.states[place] = heap.costs[above], heap.states[above]
        place = above
    heap.costs[place], heap.states[place] = cost, state


@inline
def _drop_top(heap: Heap, count: int) -> None:
    """Remove the cheapest entry, which leaves `count` entries."""
    cost, state, place, below = heap.costs[count], heap.states[count], 0, 1
    while below < count:
        below += below + 1 < count and heap.costs[below + 1] < heap.costs[below]
        if heap.costs[below] >= cost:
            break
        heap.costs[place], heap.states[place] = heap.costs[below], heap.states[below]
        place, below = below, 2 * below + 1
    heap.costs[place], heap.states[place] = cost, state


@kernel
def _spread(graph: Graph, buffers: Buffers, seeds: Ints, seed_costs: Longs, limit: int) -> int:
    """Settle states until none can beat the limit or the best finish, and return that finish."""
    costs, heap, count, best = buffers.costs, buffers.heap, 0, _NONE
    for state in range(len(costs)):
        costs[state] = UNREACHED
    for place in range(len(seeds)):
        costs[seeds[place]], buffers.parents[seeds[place]] = seed_costs[place], _NONE
        _push(heap, count, seed_costs[place], seeds[place])
        count += 1
    while count and heap.costs[0] < limit:
        cost, here = heap.costs[0], heap.states[0]
        count -= 1
        _drop_top(heap, count)
        if cost > costs[here]:
            continue
        if cost + buffers.finishes[here] < limit:
            limit, best = cost + buffers.finishes[here], here
        for edge in range(graph.firsts[here], graph.firsts[here + 1]):
            there, new = graph.targets[edge], cost + graph.costs[edge]
            if new < costs[there]:
                costs[there], buffers.parents[there] = new, here
                _push(heap, count, new, there)
                count += 1
    return best


class Visit(NamedTuple):
    numbers: Longs
    """States are numbered in the order of their first visit."""
    lowest: Longs
    next_edges: Longs
    trail: Longs
    waiting: Longs
    """These states have no component yet."""


def strong_components(graph: Graph) -> Longs:
    """Return a label for each state, equal for those that can each be reached from the other."""
    load_all(module=__name__)
    size = len(graph.firsts) - 1
    labels, numbers, lowest, trail, waiting = np.full((5, size), _NONE, dtype=np.int64)
    _label(graph, Visit(numbers, lowest, graph.firsts.copy(), trail, waiting), labels)
    return labels.copy()


@kernel
def _label(graph: Graph, visit: Visit, labels: Longs) -> None:
    numbers, lowest, trail, waiting = visit.numbers, visit.lowest, visit.trail, visit.waiting
    visited, waiting_count = 0, 0
    for root in range(len(labels)):
        trail[0], depth = root, 1 if numbers[root] == _NONE else 0
        while depth:
            here = trail[depth - 1]
            if numbers[here] == _NONE:
                numbers[here] = lowest[here] = visited
                waiting[waiting_count] = here
                visited, waiting_count = visited + 1, waiting_count + 1
            if visit.next_edges[here] < graph.firsts[here + 1]:
                there = graph.targets[visit.next_edges[here]]
                if numbers[there] == _NONE:
                    trail[depth], depth = there, depth + 1
                    continue  # the edge is taken up again on the way back
                if labels[there] == _NONE:
                    lowest[here] = min(lowest[here], lowest[there])
                visit.next_edges[here] += 1
                continue
            depth -= 1
            while lowest[here] == numbers[here] and labels[here] == _NONE:
                waiting_count -= 1
                labels[waiting[waiting_count]] = here
