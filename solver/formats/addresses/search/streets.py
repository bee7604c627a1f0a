"""Lists a map's streets by all their names, with the houses and the points of each."""

import re
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.formats.addresses.search.name_index import NameIndex, Rows
from solver.formats.addresses.search.numbers import signs_of
from solver.formats.addresses.search.regions import Place
from solver.spaces.roads.area import metres_between
from solver.spaces.roads.gazetteer import degrees_of, ends_of
from solver.spaces.roads.street_map import StreetMap, in_degrees

_OTHER_NAME_METRES = 2000
_TWO_NAMES = re.compile(r" [-/] |/|;")
_NUMBER_AND_LETTER = re.compile(r"(\d{1,7})([a-z]?)")


class Spot(NamedTuple):
    """A house, a point of a street, or a named place, with what the map says of it."""

    place: Place
    name: str
    number: str = ""
    postcode: str = ""
    town: str = ""
    is_interpolated: bool = False


def spot_at(
    degrees: Floats, name: str, number: str = "", postcode: str = "", town: str = ""
) -> Spot:
    """Return a spot whose place has six decimals, as in a table."""
    latitude, longitude = degrees.round(6).tolist()
    return Spot((latitude, longitude), name, number, postcode, town)


class _Groups:
    """Finds the rows that have a value in a column."""

    def __init__(self, column: Rows) -> None:
        self._order = np.argsort(column, kind="stable").astype(np.int32)
        self.values, starts = np.unique(column[self._order], return_index=True)
        self._starts = np.append(starts, len(column))

    def having(self, value: int | None) -> Rows:
        at = int(np.searchsorted(self.values, np.int32(value or 0)))
        if not value or at == len(self.values) or self.values[at] != value:
            return self._order[:0]
        return self._order[self._starts[at] : self._starts[at + 1]]


class Streets:
    def __init__(self, streets: StreetMap) -> None:
        self._map, self._gazetteer = streets, streets.gazetteer
        houses, texts = streets.houses, streets.texts
        # In a village without street names, the village's name and a number are the address.
        self._houses = _Groups(np.where(houses["street"], houses["street"], houses["town"]))
        self._ways = _Groups(streets.ways["name"])
        self._ranges = _Groups(self._gazetteer.ranges["street"])
        self._way_ends = streets.ways["count"].cumsum()
        used = np.union1d(self._houses.values, self._ways.values).tolist()
        self._texts = {texts[text]: text for text in used if text}
        self._range_texts = {self._gazetteer.texts[t]: t for t in self._ranges.values.tolist() if t}
        self._meanings = self._all_names()
        self.index = NameIndex(list(self._meanings))
        self.signs = lru_cache(256)(self._signs)

    def _all_names(self) -> dict[str, dict[str, list[Floats2D]]]:
        """Return for each name the streets that it means, with where if it is not their own."""
        meanings: dict[str, dict[str, list[Floats2D]]] = defaultdict(dict)
        for street in (*self._texts, *self._range_texts):
            for name in (street, *_TWO_NAMES.split(street)):
                meanings[name][street] = []
        records = self._gazetteer.street_names
        for record, place in zip(records, degrees_of(records), strict=True):
            street, *others = self._gazetteer.names_of(record)
            for name in others:
                if meanings[name].get(street) != []:
                    meanings[name].setdefault(street, []).append(place)
        return meanings

    def _select(self, name: int, street: str, places: Floats2D) -> np.ndarray:
        """Tell for each place of a street whether the street has this name there."""
        if not (where := self._meanings[self.index.names[name]][street]):
            return np.ones(len(places), dtype=bool)
        away = metres_between(places[:, None], np.array(where))
        return np.asarray(away.min(axis=1) <= _OTHER_NAME_METRES)

    def streets_called(self, name: int) -> list[str]:
        """Return the usual names of the streets that a name of the index means."""
        return list(self._meanings[self.index.names[name]])

    def _signs(self, name: int) -> dict[str, Rows]:
        """Return the rows of the houses in the streets of a name, by their numbers."""
        chosen = []
        for street in self.streets_called(name):
            rows = self._houses.having(self._texts.get(street))
            chosen.append(rows[self._select(name, street, self._map.house_places(rows))])
        rows = np.concatenate(chosen)
        numbers = _Groups(self._map.houses["number"][rows])
        return {self._map.texts[n]: rows[numbers.having(n)] for n in numbers.values.tolist()}

    def houses(self, name: int, sign: str) -> Rows:
        """Return the rows of the houses with a number. One that only covers it gives way."""
        exact, covering = list[Rows]([np.zeros(0, np.int32)]), []
        for text, rows in self.signs(name).items():
            whole, covered = signs_of(text)
            if sign == whole:
                exact.append(rows)
            elif sign in covered:
                covering.append(rows)
        return np.concatenate(exact + covering)

    def house(self, row: int) -> Spot:
        house, texts = self._map.houses[row], self._map.texts
        details = (texts[house[field]] for field in ("number", "postcode", "town"))
        name = texts[house["street"] or house["town"]]
        return spot_at(self._map.house_places([row])[0], name, *details)

    def interpolated(self, name: int, sign: str) -> list[Spot]:
        """Return where the map's ranges of numbers put a house."""
        if not (parts := _NUMBER_AND_LETTER.fullmatch(sign)):
            return []
        value, stem = (ord(parts[2]), parts[1]) if parts[2] else (int(parts[1]), "")
        texts, spots = self._gazetteer.texts, []
        for street in self.streets_called(name):
            ranges = self._gazetteer.ranges[self._ranges.having(self._range_texts.get(street))]
            steps = value - ranges["first"]
            ranges = ranges[
                (steps >= 0) & (value <= ranges["last"]) & (steps % ranges["step"] == 0)
            ]
            ranges = ranges[self._select(name, street, degrees_of(ranges))]
            for each, first, last in zip(ranges, *ends_of(ranges), strict=True):
                if texts[each["stem"]] == stem:
                    share = (value - each["first"]) / max(each["last"] - each["first"], 1)
                    details = street, sign, texts[each["postcode"]], texts[each["town"]]
                    place = first + share * (last - first)
                    spots.append(spot_at(place, *details)._replace(is_interpolated=True))
        return spots

    def points(self, name: int) -> tuple[Floats2D, list[str]]:
        """Return the middle of each way of a name, or the houses of a square without ways.

        The usual name of each point's street comes with them.
        """
        found, names = [], []
        for street in self.streets_called(name):
            places = self.middles(self._ways.having(self._texts.get(street)))
            if not len(places):
                ranges = self._gazetteer.ranges[self._ranges.having(self._range_texts.get(street))]
                houses = self._map.house_places(self._houses.having(self._texts.get(street)))
                places = np.vstack([houses, degrees_of(ranges)])
            found.append(places[self._select(name, street, places)])
            names += [street] * len(found[-1])
        return np.vstack(found), names

    def middles(self, ways: Rows) -> Floats2D:
        """Return the point halfway along each of these ways' lists of points."""
        streets, counts = self._map, self._map.ways["count"][ways]
        middles = self._way_ends[ways] - (counts + 1) // 2
        ends = (
            streets.points[streets.way_points[at]] for at in (middles - 1 + counts % 2, middles)
        )
        return sum(map(in_degrees, ends), np.zeros((len(ways), 2))) / 2
