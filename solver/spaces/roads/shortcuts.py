"""Lets a search cross each cell of a network in one step, and still find exactly the best way.

A *border state* is one whose arc leads from one cell into another. A *shortcut* is the best way
from a border state to one that leaves the cell which it enters. Every way is a piece within its
first cell, then shortcuts, then a piece within its last cell; or else it stays in one cell.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Flags, Ints, Longs
from solver.base.threads import in_threads
from solver.base.work import Progress
from solver.spaces.roads.cells import Cells
from solver.spaces.roads.graph import Graph, Lists, firsts_of
from solver.spaces.roads.network import Network
from solver.spaces.roads.rules import Access
from solver.spaces.roads.search import NO_STATE, Found, Searcher

_ROWS_OF_A_JOB = 512
# Each thread holds about 30 bytes a state.
_MOST_STATES_IN_ALL_THREADS = 2**23


class Direction(NamedTuple):
    """Holds the graphs of a search along the traffic, or those of one against it."""

    turns: Graph
    shortcuts: Graph


class Ends(NamedTuple):
    """Holds the ways out of one or more stops, or else those into them."""

    states: Graph
    """These states are next to each stop."""
    borders: Graph
    """These border states, by their numbers, are joined to each stop within its cell."""

    @classmethod
    def of_all(cls, stops: list["Ends"]) -> "Ends":
        return cls(*map(Graph.of_all, zip(*stops, strict=True)))


class Shortcuts(NamedTuple):
    is_border: Flags
    states: Ints
    """These are the border states, cell by cell. The graph knows each by its place here."""
    order: Longs
    """These places put the border states in ascending order."""
    graph: Graph

    @classmethod
    def of(cls, network: Network, cells: Cells, progress: Progress | None) -> "Shortcuts":
        links, arcs = network.links, network.state_arcs
        left, entered = cells.of_junctions[links.tails[arcs]], cells.of_junctions[links.heads(arcs)]
        is_border = (left != entered) & (links.access[arcs] != Access.CLOSED)
        states = np.flatnonzero(is_border).astype(np.int32)
        states = states[np.argsort(left[states], kind="stable")]  # a search reads them together
        targets, counts = Lists.of(len(cells.lows), left[states]).rows(entered[states])
        costs, others = np.empty((2, len(targets)), dtype=np.int64)
        graph = Graph(firsts_of(counts), targets, costs, others)
        shortcuts = cls(is_border, states, np.argsort(states), graph)
        marks = [*range(0, len(states), _ROWS_OF_A_JOB), len(states)]

        def measure(searcher: Searcher, job: int) -> None:
            searcher.measure(network.forward, states, graph, marks[job], marks[job + 1])

        most = shortcuts.most_threads
        in_threads(len(marks) - 1, lambda _: Searcher(is_border), measure, progress, None, most)
        return shortcuts

    @property
    def most_threads(self) -> int:
        return max(_MOST_STATES_IN_ALL_THREADS // max(len(self.is_border), 1), 1)


class WayFinder:
    """Searches for one thread: by turns within the cells of stops, and by shortcuts between."""

    def __init__(self, shortcuts: Shortcuts) -> None:
        self._border_states, self._order = shortcuts.states, shortcuts.order
        self._within = Searcher(shortcuts.is_border)
        self._across = Searcher(np.zeros(len(shortcuts.states), dtype=bool))

    def ends(self, turns: Graph, states: Graph) -> Ends:
        """Follow the ways from the states next to a stop up to the border of its cell."""
        self._within.spread(turns, states)
        borders, costs, others = self._within.halted()
        numbers = self._order[np.searchsorted(self._border_states, borders, sorter=self._order)]
        return Ends(states, Graph.of_one(numbers, costs, others))

    def measure(self, direction: Direction, start: Ends, goals: Ends, found: Found) -> None:
        """Enter the ways from one stop to the goals that beat those found."""
        self._within.improve(direction.turns, start.states, goals.states, found)
        self._across.improve(direction.shortcuts, start.borders, goals.borders, found)

    def trace(
        self, forward: Direction, backward: Graph, start: Ends, goal: Ends, found: Found
    ) -> list[int]:
        """Do the same for one goal. Return the states of the better way, or none."""
        within, across = self._within, self._across
        within.improve(forward.turns, start.states, goal.states, found)
        last_within, found.states[0] = int(found.states[0]), NO_STATE
        across.improve(forward.shortcuts, start.borders, goal.borders, found)
        if found.states[0] == NO_STATE:
            return within.way_to(last_within)
        borders = self._border_states[across.way_to(int(found.states[0]))].tolist()
        within.spread(forward.turns, start.states)
        states = within.way_to(borders[0])
        for border, following in pairwise(borders):
            within.spread(forward.turns, forward.turns, border)
            states += within.way_to(following)
        within.spread(backward, goal.states)
        return states + within.way_to(borders[-1])[-2::-1]
