"""Takes a result as far towards a proof as the time allows."""

import math
from collections.abc import Generator
from dataclasses import replace

import numpy as np

from solver.base.arrays import Ints
from solver.base.limits import MAX_PROOF_CITIES
from solver.bounds import exact
from solver.bounds.conditioning import conditioned
from solver.bounds.held_karp import ascend
from solver.bounds.one_tree import OneTree, OneTrees
from solver.bounds.useful_edges import useful_edges
from solver.problem import Problem
from solver.runs.history import Stage
from solver.runs.result import Result
from solver.runs.solution import Routes
from solver.tours.dummy_city import with_dummy_city

# Sums of floats are this far from exact at most.
_ROUNDING = 1e-11
_LAST_DIGITS = 1e-15
# Real lengths count as equal within this share of the tour, and this share of a short leg.
_EQUAL, _EQUAL_BY_LEG = 1e-9, 1e-3


class Proof:
    def __init__(self, problem: Problem, result: Result) -> None:
        self._problem = problem
        self.result = result

    def steps(self, bound_only: bool) -> Generator[None, None, None]:
        """Work on the proof. `result` holds a valid bound at every yield."""
        self.result = replace(self.result, lower_bound=self.result.lower_bound or 0)
        if self._problem.has_one_tour or self.result.optimal:
            self._mark_optimal()
        # Tolerances are shares of the known tour's length, so a shorter tour allows finer ones.
        attempted_tour = None
        while not self.result.optimal and attempted_tour is not self.result.tour:
            attempted_tour = self.result.tour
            self._conditioned = conditioned(self._problem, self.result.length)
            self._measure_tour()
            yield from self._attempt(bound_only)

    def _attempt(self, bound_only: bool) -> Generator[None, None, None]:
        problem, length = self._conditioned.problem, self._length
        self._raise_bound(0.0)
        if self.result.optimal:
            return
        circuit = with_dummy_city(problem, self.result.tour)
        known = np.column_stack([circuit, np.roll(circuit, -1)])
        trees, best = OneTrees(problem), None
        yield from trees.prepare(known)
        for tree in ascend(trees, length):
            if tree and (best is None or tree.bound > best.bound):
                best = tree
                self._raise_bound(tree.bound - _noise(tree, length))
            if self.result.optimal:
                return
            yield
        if bound_only or best is None or problem.size > MAX_PROOF_CITIES:
            return
        useful = useful_edges(trees, best, length + _noise(best, length))
        yield
        for finding in exact.search(trees, useful, known, length):
            if finding:
                if finding.circuit is not None:
                    self._take_if_shorter(problem.tour_of_circuit(finding.circuit))
                self._raise_bound(finding.bound)
            if self.result.optimal:
                return
            yield

    def _measure_tour(self) -> None:
        """Find the tour's conditioned length, and how far below it a bound still proves it."""
        problem, tour = self._conditioned.problem, self.result.tour
        self._length, self._slack = problem.length(tour), 0.0
        legs = problem.legs(tour)
        if legs.any() and not problem.integral:
            short_leg = float(np.quantile(legs[legs > 0], 0.25, method="lower"))
            self._slack = min(_EQUAL * self._length, _EQUAL_BY_LEG * short_leg)

    def _take_if_shorter(self, tour: Ints) -> None:
        problem = self._conditioned.problem
        noise = 0 if problem.integral else _LAST_DIGITS * self._length
        if self._length - problem.length(tour) > noise:
            length = self._problem.length(tour)
            self.result = replace(
                self.result,
                solution=Routes.of_tour(tour),
                length=length,
                found_by_proof=True,
                stage=Stage.PROOF,
            )
            self._measure_tour()

    def _raise_bound(self, bound: float) -> None:
        """Take a new lower bound on the conditioned lengths, and conclude if it proves the tour."""
        bound = math.ceil(bound) if self._conditioned.problem.integral else float(bound)
        if self._length - bound <= self._slack:
            self._mark_optimal()
        elif bound >= 0:
            bound = self._conditioned.real_bound(bound)
            if not self._problem.integral:
                bound *= 1 - _LAST_DIGITS
            self.result = replace(self.result, lower_bound=max(bound, self.result.lower_bound or 0))

    def _mark_optimal(self) -> None:
        self.result = replace(self.result, lower_bound=self.result.length, optimal=True)


def _noise(tree: OneTree, length: float) -> float:
    return _ROUNDING * (length + float(np.abs(tree.penalties).sum()))
