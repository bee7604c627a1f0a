"""Holds a tour as each city's two neighbours, which makes exchanging edges quick.

With asymmetric distances they are the city BEFORE and the city AFTER; otherwise in any order.
"""

import numpy as np

from solver.base.arrays import NO_CITY, Ints, Ints2D, unsigned
from solver.compiled.kernel import inline, kernel

BEFORE, AFTER = 0, 1


def links_of(order: Ints) -> Ints2D:
    links = np.empty((len(order), 2), dtype=np.int32)
    links[order[1:], BEFORE], links[order[:-1], AFTER] = order[:-1], order[1:]
    links[order[0], BEFORE], links[order[-1], AFTER] = order[-1], order[0]
    return links


@kernel
def follow(links: Ints2D, order: Ints, position: Ints) -> None:
    previous, city = links[0, BEFORE], 0
    for step in range(len(order)):
        here = unsigned(city)
        order[step], position[here] = city, step
        previous, city = city, links[here, BEFORE] ^ links[here, AFTER] ^ previous


@inline
def has_edge(links: Ints2D, a: int, b: int, symmetric: bool) -> bool:
    return (links[a, AFTER] == b) | (symmetric & (links[a, BEFORE] == b))


@inline
def unlink(links: Ints2D, a: int, b: int) -> None:
    links[a, AFTER if links[a, AFTER] == b else BEFORE] = NO_CITY
    links[b, BEFORE if links[b, BEFORE] == a else AFTER] = NO_CITY


@inline
def link(links: Ints2D, a: int, b: int) -> None:
    links[a, AFTER if links[a, AFTER] == NO_CITY else BEFORE] = b
    links[b, BEFORE if links[b, BEFORE] == NO_CITY else AFTER] = a
