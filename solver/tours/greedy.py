"""Builds a first tour from the fixed edges, then the shortest candidate edges, then the gaps."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Floats2D, Ints, Ints2D, RandomState
from solver.compiled.kernel import helper, inline, kernel
from solver.compiled.rng import uniform
from solver.problem import Problem
from solver.tours.candidates import Candidates, find_candidates
from solver.tours.distance import Distances, distance, distances_of

OUT, IN = 0, 1
_DISTANCES_AT_A_TIME = 150_000
_MOST_ENDS = 4000
_EDGES_AT_A_TIME = 80_000


class Paths(NamedTuple):
    """Joins cities into paths. With symmetric distances, either link of a city serves."""

    links: Ints2D
    other_end: Ints
    """For a city at which a path ends, this is the city at the path's other end."""
    symmetric: bool

    def entries(self) -> Ints:
        """Return the cities at which a path can be entered."""
        is_open = self.links == NO_CITY
        can_enter = is_open.any(axis=1) if self.symmetric else is_open[:, IN]
        return np.flatnonzero(can_enter).astype(np.int32)

    def entry_before(self, city: int) -> int:
        """Return where to enter the city's path: at the city itself, if that can be done."""
        entries, after = set(self.entries().tolist()), int(self.links[city, OUT])
        while city not in entries:
            onward, back = self.links[city].tolist()
            after, city = city, onward if back == after else back
        return city


def fixed_paths(problem: Problem) -> Paths:
    edges = np.array(problem.circuit_edges, dtype=np.int32).reshape(-1, 2)
    return _paths_of(problem.circuit_size, edges, problem.symmetric)


@inline
def next_by_fixed_edge(links: Ints2D, before: int, here: int, symmetric: bool) -> int:
    """Return where a tour that has come from `before` must go on to, or else NO_CITY."""
    onward, other = links[here, OUT], links[here, IN]
    if not symmetric or onward not in (NO_CITY, before):
        return onward
    return NO_CITY if other == before else other


def tour_through(edges: Ints2D, symmetric: bool) -> Ints:
    """Return the round trip that has these edges."""
    paths, tour = _paths_of(len(edges), edges, symmetric), np.empty(len(edges), dtype=np.int32)
    follow_path(paths, int(paths.entries()[0]), tour)
    return tour


def _paths_of(size: int, edges: Ints2D, symmetric: bool) -> Paths:
    links = np.full((size, 2), NO_CITY, dtype=np.int32)
    _join_all(paths := Paths(links, np.arange(size, dtype=np.int32), symmetric), edges)
    return paths


def greedy_tour(problem: Problem, candidates: Candidates) -> Generator[None, None, Ints]:
    paths = fixed_paths(problem)
    for edges in _shortest_first(candidates):
        _join_all(paths, edges)
        yield

    # What follows takes quadratic time, so many paths are first joined by the same rule again.
    before = np.inf
    while problem.space.has_coordinates:
        if not _MOST_ENDS < len(ends := paths.entries()) < 0.8 * before:
            break
        before, ends = len(ends), ends[ends < problem.size]
        only_ends = Problem.from_coordinates(problem.data[ends], problem.metric)
        among_ends = yield from find_candidates(only_ends, 4)
        for edges in _shortest_first(among_ends):
            _join_all(paths, ends[edges])
            yield
    # From the end of the tour so far, go on to the nearest path.
    entries = paths.entries()
    first, count, distances = int(entries[0]), len(entries), distances_of(problem)
    while count := _extend(distances, paths, first, entries[:count]):
        yield
    tour = np.empty(len(paths.links), dtype=np.int32)
    follow_path(paths, first, tour)
    return tour


def with_noise(candidates: Candidates, rng: RandomState, noise: float) -> Candidates:
    """Return the candidates with lengths raised at random, so that greedy tours differ."""
    distances = candidates.distances.copy()
    _lengthen(distances, noise, rng)
    return Candidates(candidates.cities, distances)


@kernel
def _lengthen(distances: Floats2D, noise: float, rng: RandomState) -> None:
    for city in range(len(distances)):
        for column in range(distances.shape[1]):
            # The second term breaks ties at zero.
            distances[city, column] *= 1.0 + noise * uniform(rng)
            distances[city, column] += 1e-200 * uniform(rng)


def _shortest_first(candidates: Candidates) -> Generator[Ints2D, None, None]:
    """Yield the candidate edges in sorted batches, since one long sort could not be stopped."""
    lengths = candidates.distances.ravel()
    batches = 1 + len(lengths) // _EDGES_AT_A_TIME
    sample = np.sort(lengths[:: 2 * batches - 1])
    cuts = [sample[len(sample) * batch // batches] for batch in range(1, batches)]
    for low, high in zip([-np.inf, *cuts], [*cuts, np.inf], strict=True):
        batch = np.flatnonzero((lengths > low) & (lengths <= high))
        batch = batch[lengths[batch].argsort(kind="stable")]
        origins, columns = np.divmod(batch, max(1, candidates.cities.shape[1]))
        yield np.column_stack([origins, candidates.cities[origins, columns]]).astype(np.int32)


@inline
def open_link(paths: Paths, city: int, wanted: int) -> int:
    """Return the side on which the city can take another edge, or -1."""
    if paths.links[city, wanted] == NO_CITY:
        return wanted
    return 1 - wanted if paths.symmetric and paths.links[city, 1 - wanted] == NO_CITY else -1


@helper
def join(paths: Paths, origin: int, target: int) -> None:
    """Add the edge, unless a city has no room for it or it would close a loop."""
    out, into = open_link(paths, origin, OUT), open_link(paths, target, IN)
    if out >= 0 and into >= 0 and paths.other_end[origin] != target:
        paths.links[origin, out], paths.links[target, into] = target, origin
        head, tail = paths.other_end[origin], paths.other_end[target]
        paths.other_end[head], paths.other_end[tail] = tail, head


@kernel
def _join_all(paths: Paths, edges: Ints2D) -> None:
    for edge in range(len(edges)):
        join(paths, edges[edge, 0], edges[edge, 1])


@kernel
def _extend(distances: Distances, paths: Paths, first: int, entries: Ints) -> int:
    """Join paths to the one that starts at `first` for a while, and count the entries left."""
    count, effort = len(entries), 0
    while count and effort < _DISTANCES_AT_A_TIME:
        last = paths.other_end[first]
        nearest, shortest, place = NO_CITY, np.inf, count - 1
        while place >= 0 and shortest > 0:
            city = entries[place]
            joined = city == first or paths.other_end[city] == first
            if joined or open_link(paths, city, IN) < 0:
                count -= 1
                entries[place] = entries[count]
            elif distance(distances, last, city) < shortest:
                nearest, shortest = city, distance(distances, last, city)
            place -= 1
            effort += 1
        if nearest != NO_CITY:
            join(paths, last, nearest)
    return count


@kernel
def follow_path(paths: Paths, first: int, tour: Ints) -> None:
    previous, city = NO_CITY, first
    for step in range(len(tour)):
        tour[step] = city
        following = paths.links[city, OUT]
        if following == previous:
            following = paths.links[city, IN]
        previous, city = city, following
