"""Reads the ways that stand for the house numbers between two that are mapped."""

import re
from array import array
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from solver.base.arrays import Ints2D
from solver.spaces.roads.area import metres_between
from solver.spaces.roads.street_map import HOUSE_TEXTS, in_degrees

INTERPOLATION_KEY = "addr:interpolation"
_STEPS = {"odd": 2, "even": 2, "all": 1, "alphabetic": 1}
_NUMBER = re.compile(r"(\d{1,7}) ?([a-z]?)")
_Range = tuple[tuple[int, ...], tuple[str, ...]]
"""The numbers and then the texts of a `NUMBER_RANGE`."""


class Address(NamedTuple):
    street: str = ""
    number: str = ""
    postcode: str = ""
    town: str = ""


class _Way(NamedTuple):
    rule: str
    address: Address
    nodes: np.ndarray
    """Each row is a node's id, its latitude and its longitude."""


class Interpolations:
    def __init__(self) -> None:
        self._house_ids = array("q")
        self._ways: list[_Way] = []

    def add_house(self, node_id: int) -> None:
        """Note the node of the next house of the map."""
        self._house_ids.append(node_id)

    def add_way(self, way: Any, shared: Address) -> None:
        """Take a way, and the address that a relation gives it."""
        tags = way.tags
        address = Address(
            tags.get("addr:street", shared.street),
            "",
            tags.get("addr:postcode", shared.postcode),
            tags.get("addr:city", shared.town),
        )
        nodes = [(n.ref, n.location.y, n.location.x) for n in way.nodes if n.location.valid()]
        if len(nodes) == len(way.nodes) > 1:
            self._ways.append(_Way(tags[INTERPOLATION_KEY], address, np.array(nodes)))

    def ranges(self, houses: np.ndarray, texts: tuple[str, ...]) -> Iterator[_Range]:
        """Yield a range for each straight piece of a way that has a number on it."""
        if not self._ways:
            return
        ids = np.frombuffer(self._house_ids, np.int64)
        used = np.flatnonzero(np.isin(ids, np.concatenate([w.nodes[:, 0] for w in self._ways])))
        addresses = {
            int(ids[house]): Address(*(texts[houses[name][house]] for name in HOUSE_TEXTS))
            for house in used
        }
        for way in self._ways:
            nodes = enumerate(way.nodes[:, 0].tolist())
            numbered = [(at, addresses[node]) for at, node in nodes if node in addresses]
            for (start, first), (end, last) in pairwise(numbered):
                yield from _between(way, first, last, way.nodes[start : end + 1, 1:])


def _between(way: _Way, first: Address, last: Address, points: Ints2D) -> Iterator[_Range]:
    ends = [_NUMBER.fullmatch(each.number.strip().lower()) for each in (first, last)]
    step = int(way.rule[:3]) if way.rule.isdecimal() else _STEPS.get(way.rule, 0)
    street, _, postcode, town = (
        a or b or c for a, b, c in zip(first, last, way.address, strict=True)
    )
    if not (ends[0] and ends[1] and step) or last.street not in ("", street):
        return
    stem = ends[0][1] if way.rule == "alphabetic" else ""
    if stem:  # the bare number comes before the letter a
        low, high = (ord(end[2] or "`") for end in ends if end)
    else:
        low, high = (int(end[1]) for end in ends if end)
    if low > high:
        low, high, points = high, low, points[::-1]
    degrees = in_degrees(points)
    metres = np.concatenate([[0], metres_between(degrees[:-1], degrees[1:]).cumsum()])
    if (high - low) % step or not metres[-1] or (stem and stem != ends[1][1]):
        return
    numbers = low + (high - low) * metres / metres[-1]
    # The ends are included, since they may have their street only from the way.
    bounds = [low + step * int(np.ceil((number - low) / step)) for number in numbers[:-1]]
    for begin, beyond in pairwise([*bounds, high + step]):
        if begin < beyond:
            span = begin, beyond - step
            places = (round(np.interp(each, numbers, axis)) for each in span for axis in points.T)
            yield (*places, *span, step), (stem, street, postcode, town)
