"""Published optimal lengths. They are for display: no algorithm may import this."""

import csv
from dataclasses import dataclass
from functools import cache

import numpy as np

from solver.base.bundled import resource
from solver.problem import Problem


@dataclass(frozen=True)
class KnownOptimum:
    length: float
    name: str
    by_content: bool
    """If not, only the name and the number of cities match."""

    def unless_beaten_by(self, length: float) -> "KnownOptimum | None":
        return None if length < self.length else self


def known_optimum(problem: Problem) -> KnownOptimum | None:
    if problem.is_open or not problem.is_plain or problem.space.is_named_after_map:
        return None
    rows = [row for row in _table() if int(row["cities"]) == problem.size]
    content = content_fingerprint(problem) if any(row["fingerprint"] for row in rows) else None
    name = problem.name.lower().removesuffix(".tsp").removesuffix(".atsp")
    for row in rows:
        if row["fingerprint"] == content:
            return KnownOptimum(int(row["optimum"]), row["name"], by_content=True)
    for row in rows:
        if not row["fingerprint"] and row["name"].lower() == name and not problem.fixed_edges:
            return KnownOptimum(int(row["optimum"]), row["name"], by_content=False)
    return None


def content_fingerprint(problem: Problem) -> str:
    """Return a fingerprint that, for coordinates, does not depend on the order of the cities."""
    if not problem.space.has_coordinates:
        return (
            problem if problem.start is None else problem.with_constraints(start=None)
        ).fingerprint
    order = np.lexsort(problem.data.T)
    moved_to = np.argsort(order)
    edges = tuple((moved_to[a], moved_to[b]) for a, b in problem.fixed_edges)
    return Problem.from_coordinates(
        problem.data[order], problem.metric, fixed_edges=edges
    ).fingerprint


@cache
def _table() -> list[dict[str, str]]:
    lines = resource("optima.tsv").read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader((line for line in lines if line[:1] != "#"), delimiter="\t"))
