"""Searches a road network by Dijkstra's algorithm, and finds its connected parts by Tarjan's."""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Flags, Ints, Longs, unsigned, wide
from solver.compiled.kernel import helper, inline, kernel, load_all
from solver.spaces.roads.graph import UNREACHED, Graph, Lists

NO_STATE = -1
_REACHED, _QUEUED = 0, 1
_FIRST_LOOK_AT_GOALS = 128


class Buffers(NamedTuple):
    costs: Longs
    others: Longs
    parents: Ints
    reached: Ints
    """These states have a cost, so the next search resets only them."""
    heap_costs: Longs
    heap_states: Ints
    heap_places: Ints
    """Each state stands at this place of the heap, which counts from 1, or else has 0."""
    counts: Longs
    """These are the numbers of states that are reached, and that are in the heap."""


class Found(NamedTuple):
    """Holds the best way so far to each of some goals."""

    costs: Longs
    others: Longs
    states: Ints
    """The way ends in this state."""

    @classmethod
    def nothing(cls, count: int) -> "Found":
        costs = np.full(count, UNREACHED, dtype=np.int64)
        return cls(costs, np.zeros(count, np.int64), np.full(count, NO_STATE, np.int32))


class Searcher:
    """Searches for one thread. A search reaches the states that halt it, but does not go on."""

    def __init__(self, halts: Flags) -> None:
        load_all(module=__name__)
        self._halts, size = halts, len(halts)
        self._buffers = Buffers(
            np.full(size, UNREACHED, dtype=np.int64),
            np.zeros(size, dtype=np.int64),
            np.empty(size, dtype=np.int32),
            np.empty(size, dtype=np.int32),
            np.empty(size + 1, dtype=np.int64),
            np.empty(size + 1, dtype=np.int32),
            np.zeros(size, dtype=np.int32),
            np.zeros(2, dtype=np.int64),
        )

    def spread(self, graph: Graph, seeds: Graph, row: int = 0) -> None:
        """Find the best ways to all states, starting with the edges of this row of the seeds."""
        _spread(graph, self._halts, self._buffers, seeds, row)

    def improve(self, graph: Graph, seeds: Graph, goals: Graph, found: Found) -> None:
        """Enter the ways to the goals that beat those found, and search no further than that."""
        _search(graph, self._halts, self._buffers, seeds, goals, found)

    def halted(self) -> tuple[Ints, Longs, Longs]:
        """Return the states at which the last search halted, with both measures of their ways."""
        buffers = self._buffers
        states = buffers.reached[: buffers.counts[_REACHED]]
        states = states[self._halts[states]]
        return states, buffers.costs[states], buffers.others[states]

    def way_to(self, state: int) -> list[int]:
        """Return the states by which the last search came to this one, from a seed on."""
        states = []
        while state != NO_STATE:
            states.append(state)
            state = int(self._buffers.parents[state])
        return states[::-1]

    def measure(self, graph: Graph, states: Ints, shortcuts: Graph, first: int, end: int) -> None:
        """Fill in some rows of the shortcuts. Their rows and targets are places in `states`."""
        _measure(graph, self._halts, self._buffers, states, shortcuts, first, end)


@inline
def _rise(buffers: Buffers, place: int, cost: int, state: int) -> None:
    costs, states = buffers.heap_costs, buffers.heap_states
    while place > 1 and costs[unsigned(place >> 1)] > cost:
        here, above = unsigned(place), unsigned(place >> 1)
        costs[here], states[here] = costs[above], states[above]
        buffers.heap_places[unsigned(states[here])] = place
        place >>= 1
    costs[unsigned(place)], states[unsigned(place)] = cost, state
    buffers.heap_places[unsigned(state)] = place


@inline
def _pop(buffers: Buffers) -> int:
    """Take the cheapest state off the heap. Its gap sinks to the bottom, and the last fills it."""
    costs, states, last = buffers.heap_costs, buffers.heap_states, buffers.counts[_QUEUED]
    top, place = wide(states[1]), 1
    buffers.counts[_QUEUED] = last - 1
    while 2 * place < last:
        below = 2 * place + (costs[unsigned(2 * place + 1)] < costs[unsigned(2 * place)])
        here, there = unsigned(place), unsigned(below)
        costs[here], states[here] = costs[there], states[there]
        buffers.heap_places[unsigned(states[here])] = place
        place = below
    if place < last:
        _rise(buffers, place, costs[last], wide(states[last]))
    buffers.heap_places[unsigned(top)] = 0
    return top


@inline
def _relax(
    graph: Graph, row: int, cost: int, other: int, parent: int, halts: Flags, buffers: Buffers
) -> None:
    """Follow the edges of a row, at whose start a way has this cost and this other measure."""
    costs, others, counts = buffers.costs, buffers.others, buffers.counts
    for each in range(graph.firsts[unsigned(row)], graph.firsts[unsigned(row + 1)]):
        edge = unsigned(each)
        there, new = unsigned(graph.targets[edge]), cost + graph.costs[edge]
        if new > costs[there]:
            continue
        new_other = other + graph.others[edge]
        if new == costs[there] and (new == UNREACHED or new_other >= others[there]):
            continue
        if costs[there] == UNREACHED:
            buffers.reached[unsigned(counts[_REACHED])] = there
            counts[_REACHED] += 1
        costs[there], others[there], buffers.parents[there] = new, new_other, parent
        if halts[there]:
            continue
        place = wide(buffers.heap_places[there])
        if not place:
            counts[_QUEUED] += 1
            place = counts[_QUEUED]
        _rise(buffers, place, new, wide(there))


@helper
def _start(halts: Flags, buffers: Buffers, seeds: Graph, row: int) -> None:
    for place in range(buffers.counts[_REACHED]):
        state = unsigned(buffers.reached[place])
        buffers.costs[state], buffers.heap_places[state] = UNREACHED, 0
    buffers.counts[_REACHED], buffers.counts[_QUEUED] = 0, 0
    _relax(seeds, row, 0, 0, NO_STATE, halts, buffers)


@helper
def _settle(graph: Graph, halts: Flags, buffers: Buffers, limit: int, most: int) -> bool:
    """Go on from at most so many states, and tell whether none is left within the limit."""
    for _ in range(most):
        if not buffers.counts[_QUEUED] or buffers.heap_costs[1] > limit:
            return True
        here = _pop(buffers)
        _relax(graph, here, buffers.costs[here], buffers.others[here], here, halts, buffers)
    return False


@helper
def _meet(buffers: Buffers, goals: Graph, found: Found) -> int:
    """Enter the better ways to the goals. Return the cost above which a state can help none."""
    limit = -1
    for goal in range(len(found.costs)):
        for edge in range(goals.firsts[goal], goals.firsts[goal + 1]):
            state = unsigned(goals.targets[edge])
            cost = buffers.costs[state] + goals.costs[edge]
            if cost <= found.costs[goal] and cost < UNREACHED:
                other = buffers.others[state] + goals.others[edge]
                if cost < found.costs[goal] or other < found.others[goal]:
                    found.costs[goal], found.others[goal], found.states[goal] = cost, other, state
        for edge in range(goals.firsts[goal], goals.firsts[goal + 1]):
            limit = max(limit, found.costs[goal] - goals.costs[edge])
    return limit


@kernel
def _spread(graph: Graph, halts: Flags, buffers: Buffers, seeds: Graph, row: int) -> None:
    _start(halts, buffers, seeds, row)
    _settle(graph, halts, buffers, UNREACHED, UNREACHED)


@kernel
def _search(
    graph: Graph, halts: Flags, buffers: Buffers, seeds: Graph, goals: Graph, found: Found
) -> None:
    _start(halts, buffers, seeds, 0)
    # A look at the goals takes time too, so the looks become rarer as the search grows.
    limit, most = UNREACHED, _FIRST_LOOK_AT_GOALS + len(goals.targets) // 16
    while not _settle(graph, halts, buffers, limit, most):
        limit, most = _meet(buffers, goals, found), 2 * most
    _meet(buffers, goals, found)


@kernel
def _measure(
    graph: Graph,
    halts: Flags,
    buffers: Buffers,
    states: Ints,
    shortcuts: Graph,
    first: int,
    end: int,
) -> None:
    for row in range(first, end):
        _start(halts, buffers, graph, wide(states[row]))
        _settle(graph, halts, buffers, UNREACHED, UNREACHED)
        for edge in range(shortcuts.firsts[row], shortcuts.firsts[row + 1]):
            state = states[shortcuts.targets[edge]]
            shortcuts.costs[edge] = buffers.costs[state]
            shortcuts.others[edge] = (
                buffers.others[state] if buffers.costs[state] < UNREACHED else 0
            )


class Visit(NamedTuple):
    numbers: Longs
    """States are numbered in the order of their first visit."""
    lowest: Longs
    next_edges: Longs
    trail: Longs
    waiting: Longs
    """These states have no component yet."""


def strong_components(graph: Lists) -> Longs:
    """Return a label for each state, equal for those that can each be reached from the other."""
    load_all(module=__name__)
    size = len(graph.firsts) - 1
    labels, numbers, lowest, trail, waiting = np.full((5, size), NO_STATE, dtype=np.int64)
    _label(graph, Visit(numbers, lowest, graph.firsts.copy(), trail, waiting), labels)
    return labels.copy()


@kernel
def _label(graph: Lists, visit: Visit, labels: Longs) -> None:
    numbers, lowest, trail, waiting = visit.numbers, visit.lowest, visit.trail, visit.waiting
    visited, waiting_count = 0, 0
    for root in range(len(labels)):
        trail[0], depth = root, 1 if numbers[root] == NO_STATE else 0
        while depth:
            here = trail[depth - 1]
            if numbers[here] == NO_STATE:
                numbers[here] = lowest[here] = visited
                waiting[waiting_count] = here
                visited, waiting_count = visited + 1, waiting_count + 1
            if visit.next_edges[here] < graph.firsts[here + 1]:
                there = graph.items[visit.next_edges[here]]
                if numbers[there] == NO_STATE:
                    trail[depth], depth = there, depth + 1
                    continue  # the edge is taken up again on the way back
                if labels[there] == NO_STATE:
                    lowest[here] = min(lowest[here], lowest[there])
                visit.next_edges[here] += 1
                continue
            depth -= 1
            while lowest[here] == numbers[here] and labels[here] == NO_STATE:
                waiting_count -= 1
                labels[waiting[waiting_count]] = here
