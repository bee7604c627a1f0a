"""Matrices in which some edges are missing, which an infinite distance stands for."""

from dataclasses import replace
from typing import Any

import numpy as np

from solver.base.arrays import Flags
from solver.base.errors import InputError, listed
from solver.problem import Problem
from solver.spaces.matrix import Matrix

# Trying each stop as the only link between the others takes cubic time.
_MOST_FOR_CUTS = 300
_CURE = "Fill in more of the distances, or remove stops."


def with_penalties(problem: Problem) -> Problem:
    """Return the problem with each missing edge as one that is longer than any real tour."""
    missing = np.isinf(problem.data)
    longest = problem.data.max(axis=1, where=~missing, initial=0.0)
    penalty = float(np.ceil(2 * longest.sum())) or 1.0
    return replace(problem, space=Matrix(np.where(missing, penalty, problem.data), penalty))


def check_tour_can_exist(problem: Problem) -> None:
    """Refuse a matrix in which, for a reason that is quick to see, there can be no tour."""
    if problem.has_missing_edges and problem.is_plain:  # a day lists the stops that it leaves out
        edges = _edges(problem)
        fault = _dead_end(problem, edges) or _split(problem, edges) or _cut(problem, edges)
        if fault:
            raise InputError(f"No route visits each stop once: {fault}. {_CURE}")


def none_found(problem: Problem, tour: np.ndarray, is_proven: bool) -> InputError:
    """Return the error for a search whose shortest tour still takes a missing edge."""
    origins, targets = problem.edges(tour)
    gaps = np.flatnonzero(np.isinf(problem.legs(tour)))
    pairs = [f"{problem.mention(origins[at])} to {problem.mention(targets[at])}" for at in gaps]
    closest = f"The closest try lacks a road from {listed(pairs)}."
    if is_proven:
        return InputError(f"No route visits each stop once. {closest} {_CURE}")
    return InputError(
        f"No route that keeps to the roads was found. {closest} Solve for longer with the preset "
        "'best', or fill in more distances."
    )


def _edges(problem: Problem) -> Flags:
    """Flag the roads from row to column. An open tour is a round trip through one more stop."""
    size = problem.size
    edges = np.zeros((problem.circuit_size, problem.circuit_size), dtype=bool)
    edges[:size, :size] = np.isfinite(problem.data)
    if problem.is_open:
        edges[size, slice(None) if problem.start is None else problem.start] = True
        edges[slice(None) if problem.end is None else problem.end, size] = True
    np.fill_diagonal(edges, False)
    return edges


def _names(problem: Problem, chosen: Any) -> str:
    return listed(
        [problem.mention(city) for city in np.flatnonzero(chosen[: problem.size]).tolist()]
    )


def _dead_end(problem: Problem, edges: Flags) -> str:
    for lacking, fault in (
        (~edges.any(axis=0), "no road leads to"),
        (~edges.any(axis=1), "no road leads on from"),
    ):
        if lacking.any():
            return f"{fault} {_names(problem, lacking)}"
    return ""


def _split(problem: Problem, edges: Flags) -> str:
    size = problem.size
    for links in ((edges | edges.T)[:size, :size], edges, edges.T):
        reached = _reached(links, 0, np.zeros(len(links), dtype=bool))[:size]
        if not reached.all():
            fewer = reached if 2 * reached.sum() < size else ~reached
            return f"the roads do not lead between {_names(problem, fewer)} and the other stops"
    return ""


def _cut(problem: Problem, edges: Flags) -> str:
    links = edges | edges.T
    lonely = links.sum(axis=1) < 2
    if len(links) < 3:
        return ""
    if lonely.any():
        hubs = _names(problem, links[lonely].any(axis=0))
        return f"{_names(problem, lonely)} can be reached and left only by way of {hubs}"
    for hub in range(problem.size if problem.size <= _MOST_FOR_CUTS else 0):
        closed = np.arange(len(links)) == hub
        if not _reached(links, 1 if hub == 0 else 0, closed).all():
            return f"{problem.mention(hub)} is the only link between the others"
    ends = links[: problem.size, : problem.size].sum(axis=1) < 2
    if problem.is_open and ends.sum() > 2:
        return f"{_names(problem, ends)} have one road each, and a route has only two ends"
    return ""


def _reached(links: Flags, first: int, closed: Flags) -> Flags:
    """Flag the stops that can be reached from the first. Closed ones count, but lead nowhere."""
    reached, fresh = closed.copy(), np.arange(len(links)) == first
    while fresh.any():
        reached |= fresh
        fresh = links[fresh].any(axis=0) & ~reached
    return reached
