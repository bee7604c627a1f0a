"""Splits the edges in which two tours differ into cycles that alternate between them.

In a cycle c0, c1, c2, … the edges c0→c1, c2→c3, … are the first tour's, and c2→c1, c4→c3, … the
partner's. Exchanging the ones for the others leaves every city with two edges.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Ints, Ints2D, RandomState
from solver.compiled.kernel import helper, inline
from solver.compiled.rng import uniform
from solver.tours.links import AFTER, BEFORE, unlink


class AbCycles(NamedTuple):
    cities: Ints
    starts: Ints
    """The cycles begin at these places of `cities`, and one more place ends the last."""
    own_left: Ints2D
    """These links are the first tour's edges that are in no cycle yet."""
    partner_left: Ints2D
    path: Ints
    place_in_path: Ints2D
    """A city can be on the path at one even and one odd place. -1 stands for neither."""


def empty_ab_cycles(size: int) -> AbCycles:
    cities, starts, path = np.zeros((3, 2 * size + 2), dtype=np.int32)
    own_left, partner_left, place_in_path = np.full((3, size, 2), NO_CITY, dtype=np.int32)
    return AbCycles(cities, starts, own_left, partner_left, path, place_in_path)


@inline
def span(ab_cycles: AbCycles, number: int) -> slice:
    """Return where a cycle is in `cities`. Compiled code cannot return the array itself."""
    return slice(ab_cycles.starts[number], ab_cycles.starts[number + 1])


@helper
def find_ab_cycles(
    ab_cycles: AbCycles, own: Ints2D, partner: Ints2D, symmetric: bool, rng: RandomState
) -> int:
    """Fill `ab_cycles` from the two tours' links, and return the number of cycles."""
    for city in range(len(own)):
        for side in range(2):
            mine, theirs = own[city, side], partner[city, side]
            mine_shared = (mine == theirs) | (symmetric & (mine == partner[city, 1 - side]))
            theirs_shared = (mine == theirs) | (symmetric & (theirs == own[city, 1 - side]))
            ab_cycles.own_left[city, side] = NO_CITY if mine_shared else mine
            ab_cycles.partner_left[city, side] = NO_CITY if theirs_shared else theirs
    count, left = 0, ab_cycles.own_left
    for city in range(len(own)):
        while left[city, AFTER] != NO_CITY or (symmetric and left[city, BEFORE] != NO_CITY):
            count = _trace(ab_cycles, city, count, symmetric, rng)
    return count


@helper
def _trace(ab_cycles: AbCycles, first: int, count: int, symmetric: bool, rng: RandomState) -> int:
    """Walk until back at `first`, cutting off each cycle as it closes."""
    path, places = ab_cycles.path, ab_cycles.place_in_path
    path[0], places[first, 0], end = first, 0, 0
    while True:
        here = path[end]
        if end % 2 == 0:
            there = _choose(ab_cycles.own_left, here, AFTER, symmetric, rng)
            unlink(ab_cycles.own_left, here, there)
        else:
            there = _choose(ab_cycles.partner_left, here, BEFORE, symmetric, rng)
            unlink(ab_cycles.partner_left, there, here)
        end += 1
        path[end], earlier = there, places[there, end % 2]
        if earlier < 0:
            places[there, end % 2] = end
            continue
        start = ab_cycles.starts[count]
        for step in range(end - earlier):
            ab_cycles.cities[start + step] = path[earlier + earlier % 2 + step]
        for place in range(earlier + 1, end):
            places[path[place], place % 2] = -1
        count += 1
        ab_cycles.starts[count], end = start + end - earlier, earlier
        if end == 0:
            places[first, 0] = -1
            return count


@inline
def _choose(left: Ints2D, city: int, side: int, symmetric: bool, rng: RandomState) -> int:
    usual, other = left[city, side], left[city, 1 - side]
    if not symmetric or other == NO_CITY:
        return usual
    return other if usual == NO_CITY or uniform(rng) < 0.5 else usual
