"""Completes an address or the name of a place while it is being typed."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats2D
from solver.formats.addresses.match import Kind, Match
from solver.formats.addresses.search.map_index import MapIndex
from solver.formats.addresses.search.name_index import Rows
from solver.formats.addresses.search.numbers import number_at, signs_of
from solver.formats.addresses.search.regions import postcode_key
from solver.formats.addresses.search.scoring import candidate_for
from solver.formats.addresses.search.streets import Spot, spot_at
from solver.formats.addresses.search.words import Word, key_of, words_of
from solver.spaces.roads.area import metres_between

MOST_SUGGESTIONS = 8
_MOST_NAMES, _MOST_SPOTS_OF_A_NAME, _MOST_SIGNS, _SHORTEST_TEXT, _MOST_WORDS = 8, 5, 6, 2, 12
_CELL_DEGREES = 0.01


class _Offer(NamedTuple):
    unexplained: int
    """The number of typed letters that neither the name nor the house number explains."""
    rank: float
    kind: Kind
    spot: Spot
    rest: list[Word]
    """The words that may be the beginning of the town."""


def suggestions(index: MapIndex, text: str, near: Floats2D | None) -> list[Match]:
    """Return the houses, streets and places that explain most of a text."""
    words = words_of(text)[:_MOST_WORDS]
    if len(key_of(words)) < _SHORTEST_TEXT:
        return []
    middle = np.median(near, axis=0) if near is not None and len(near) else None
    finder = _Finder(index, middle if middle is not None else index.map.extent.corners.mean(axis=0))
    offers = sorted([*finder.in_streets(words), *finder.places(words)], key=lambda each: each[:2])
    ranked = []
    for offer in offers[: 2 * MOST_SUGGESTIONS]:
        spot = offer.spot
        locality = index.regions.locality(spot.place, spot.postcode, spot.town)
        own = (*locality.towns, *locality.nearby, postcode_key(locality.postcode))
        strange = (w for w in offer.rest if not any(w.stem in key or w.text in key for key in own))
        candidate = candidate_for(spot, locality, words[0].is_digits)
        changes = ("number interpolated",) * spot.is_interpolated
        match = Match(candidate.label, offer.kind, (candidate,), changes=changes)
        ranked.append((_letters(list(strange)), match))
    ranked.sort(key=lambda each: each[0])
    best: dict[str, Match] = {}
    for letters, match in ranked:
        if letters <= ranked[0][0] + 2:
            best.setdefault(match.address, match)
    return list(best.values())[:MOST_SUGGESTIONS]


def _letters(words: list[Word]) -> int:
    return sum(len(word.text) for word in words)


class _Finder:
    def __init__(self, index: MapIndex, middle: Floats2D) -> None:
        self._index, self._middle = index, middle

    def _nearest(self, places: Floats2D, rest: list[Word]) -> Rows:
        """Return a place in each neighbourhood: those nearest to the typed town, or the stops."""
        cells = (places // _CELL_DEGREES).astype(np.int64) @ (100_000, 1)
        firsts = np.unique(cells, return_index=True)[1]
        towns = self._index.regions.places_beginning(rest)
        towns = towns[:: len(towns) // 20 + 1] if len(towns) else self._middle[None]
        away = metres_between(places[firsts, None], towns).min(axis=1)
        return firsts[np.argsort(away, kind="stable")[:_MOST_SPOTS_OF_A_NAME]]

    def in_streets(self, words: list[Word]) -> Iterator[_Offer]:
        streets = self._index.streets
        for rank, (name, rest) in enumerate(streets.index.completions(words, _MOST_NAMES)):
            numbers = (number_at(rest, at) for at in range(len(rest)))
            houses = []
            if number := next(filter(None, numbers), None):
                others = [word for at, word in enumerate(rest) if at not in number.span]
                is_finished = rest[number.span.stop - 1] is not words[-1]
                houses = self._houses(name, number.sign, is_finished, others)
                for order, spot in enumerate(houses):
                    yield _Offer(_letters(others), rank + order / 100, Kind.HOUSE, spot, others)
            if not houses:
                places, names = streets.points(name)
                for order, at in enumerate(self._nearest(places, rest)):
                    spot = spot_at(places[at], names[at])
                    yield _Offer(_letters(rest), rank + order, Kind.STREET, spot, rest)

    def _houses(self, name: int, sign: str, is_finished: bool, rest: list[Word]) -> list[Spot]:
        """Return the houses with a number, and then those whose numbers go on from it."""
        streets = self._index.streets
        longer = (text for text in streets.signs(name) if signs_of(text)[0].startswith(sign))
        signs = sorted({signs_of(text)[0] for text in longer} | {sign}, key=lambda s: (len(s), s))
        spots = []
        for each in signs[: 1 if is_finished else _MOST_SIGNS]:
            rows = streets.houses(name, each)
            nearest = self._nearest(self._index.map.house_places(rows), rest)
            spots += [*map(streets.house, rows[nearest])] or streets.interpolated(name, each)
        return spots

    def places(self, words: list[Word]) -> Iterator[_Offer]:
        places = self._index.places
        for rank, (name, rest) in enumerate(places.index.completions(words, 2 * _MOST_NAMES)):
            rows = np.array(places.rows[name])
            rows = rows[np.argsort(-places.points[rows], kind="stable")]
            for order, row in enumerate(rows[self._nearest(places.degrees[rows], rest)]):
                place_rank = 1.5 + rank / 2 + order - places.points[row]
                yield _Offer(_letters(rest), place_rank, Kind.PLACE, places.spot(row), rest)
        if (of_kind := places.of_kind(words)) is not None:
            for order, row in enumerate(of_kind[self._nearest(places.degrees[of_kind], [])]):
                yield _Offer(0, order, Kind.PLACE, places.spot(row), [])
