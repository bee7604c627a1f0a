"""Finds the shortest tour by having HiGHS solve an integer program.

Each city takes two edges, or one in and one out. Sets of cities that close a loop of their own are
forbidden as they turn up: first in the linear relaxation, then in whole solutions.
"""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import highspy
import numpy as np

from solver.base.arrays import Flags, Floats, Ints, Ints2D
from solver.bounds.one_tree import OneTrees
from solver.bounds.subtours import loose_sets
from solver.tours.greedy import tour_through

_POLL_SECONDS = 0.01
_STOP_SECONDS = 0.1
# HiGHS has absolute tolerances, so lengths are scaled to make the known tour this long.
_SCALED_LENGTH = 1e6
# Ten times what HiGHS allows itself: 1e-6 in the objective, and 1e-7 in each edge's reduced cost.
_TOLERANCE, _TOLERANCE_BY_CITY = 1e-5, 1e-6


class Finding(NamedTuple):
    bound: float
    circuit: Ints | None = None
    """HiGHS takes this tour for the shortest, which ends the search. The bound may be lower."""


def search(
    trees: OneTrees, useful: Ints2D, known: Ints2D, length: float
) -> Iterator[Finding | None]:
    """Yield often, and now and then a finding. `known` are the edges of a tour of `length`."""
    program = _Program(trees, trees.distinct(np.vstack([useful, known])), known, length)
    yield None
    is_whole = False
    while (yield from program.solve(is_whole)):
        amounts = program.amounts()
        yield Finding(program.bound(is_whole))
        loops = yield from loose_sets(program.size, program.edges, amounts)
        for cities in loops:
            program.forbid(cities)
            yield None
        if is_whole and not loops:
            circuit = tour_through(program.edges[amounts > 0.5], trees.distances.symmetric)
            yield Finding(program.bound(is_whole), circuit)
            return
        if not is_whole and not loops:
            is_whole = True
            program.make_whole()


class _Program:
    def __init__(self, trees: OneTrees, edges: Ints2D, known: Ints2D, length: float) -> None:
        self.size, self.edges = trees.hub + 1, edges
        self._unit = length / _SCALED_LENGTH
        self._in_known_tour = self._columns_among(trees.distinct(known))
        self._interrupted = False
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for option in (("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0)):
            highs.setOptionValue(*option)
        for callback in (highs.cbSimplexInterrupt, highs.cbMipInterrupt):
            callback.subscribe(self._interrupt_if_abandoned)
        count = len(edges)
        self._columns = np.arange(count, dtype=np.int32)
        highs.addVars(count, self._columns_among(trees.fixed).astype(float), np.ones(count))
        highs.changeColsCost(count, self._columns, trees.lengths(edges) / length * _SCALED_LENGTH)
        symmetric = trees.distances.symmetric
        rows = edges if symmetric else edges + np.array([0, self.size])
        order = rows.ravel().argsort(kind="stable")
        degrees = np.full(self.size, 2.0) if symmetric else np.ones(2 * self.size)
        starts = rows.ravel()[order].searchsorted(np.arange(len(degrees)))
        highs.addRows(
            len(degrees), degrees, degrees, 2 * count, starts, order // 2, np.ones(2 * count)
        )

    def _columns_among(self, some: Ints2D) -> Flags:
        return np.isin(self.edges @ (self.size, 1), some @ (self.size, 1))

    def _interrupt_if_abandoned(self, event: highspy.HighsCallbackEvent) -> None:
        if self._interrupted:
            event.interrupt()

    def solve(self, is_whole: bool) -> Generator[None, None, bool]:
        """Solve in another thread, which can be abandoned, and tell whether that succeeded."""
        highs = self._highs
        if is_whole:
            highs.setSolution(len(self.edges), self._columns, self._in_known_tour.astype(float))
        pool = ThreadPoolExecutor(1, "proof")
        running = pool.submit(highs.run)
        try:
            while wait([running], _POLL_SECONDS).not_done:
                yield
        finally:
            self._interrupted = not running.done()
            # HiGHS can be deaf for a while. Then its thread is left to end by itself.
            pool.shutdown(wait=not wait([running], _STOP_SECONDS).not_done)
        return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    def amounts(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    def bound(self, is_whole: bool) -> float:
        info = self._highs.getInfo()
        scaled = info.mip_dual_bound if is_whole else info.objective_function_value
        return (scaled - _TOLERANCE - _TOLERANCE_BY_CITY * self.size) * self._unit

    def forbid(self, cities: Flags) -> None:
        """Forbid a loop through these cities, by allowing fewer edges than cities among them."""
        inside = self._columns[cities[self.edges].all(axis=1)]
        self._highs.addRow(0, int(cities.sum()) - 1, len(inside), inside, np.ones(len(inside)))

    def make_whole(self) -> None:
        kinds = np.full(len(self.edges), highspy.HighsVarType.kInteger.value, dtype=np.uint8)
        self._highs.changeColsIntegrality(len(self.edges), self._columns, kinds)
