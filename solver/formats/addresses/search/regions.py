"""Knows a map's towns, districts, countries and postcodes, and which of them a place lies in."""

import re
from bisect import bisect_left
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.formats.addresses.search import vocabulary
from solver.formats.addresses.search.name_index import NearWords, Rows
from solver.formats.addresses.search.vocabulary import Use
from solver.formats.addresses.search.words import Word, key_of, words_of
from solver.spaces.roads.area import metres_between, metres_per_degree
from solver.spaces.roads.gazetteer import POSTCODE_LEVEL
from solver.spaces.roads.street_map import STEPS_PER_DEGREE, StreetMap, in_degrees

Place = tuple[float, float]
_COUNTRY, _TOWN, _DISTRICT = 2, 7, 9  # the first of OpenStreetMap's levels for each
_NEIGHBOUR_METRES, _DISTRICT_METRES = 1500, 2500
_CELL_STEPS = 50_000  # about 500 m
_BAND_STEPS = 20_000  # about 200 m
_COUNTRY_LETTERS = re.compile(r"^[A-Za-z]{1,2}-(?=\d{4})")
_SHORTEST_ALIAS = 4


class Locality(NamedTuple):
    """Where a place lies. The sets hold the keys of names."""

    town: str
    postcode: str
    has_own_postcode: bool
    """This is false if the postcode is a neighbour's."""
    town_names: frozenset[str]
    """The names of `town`."""
    towns: frozenset[str]
    """These include the municipality and the district whose borders hold the place."""
    nearby: frozenset[str]
    """The districts and villages that someone may name in place of the town."""
    wider: frozenset[str]
    """The counties, states and countries that the place may lie in."""


def postcode_key(text: str) -> str:
    """Return a postcode in the form in which postcodes are compared."""
    return "".join(filter(str.isalnum, _COUNTRY_LETTERS.sub("", text.strip()).casefold()))


def shape_of(postcode: str) -> str:
    """Return a postcode with 9 for each digit and A for each letter."""
    return re.sub(r"[\W_]+", " ", re.sub(r"\d", "9", re.sub(r"[^\W\d]", "A", postcode.strip())))


@lru_cache(1 << 14)
def _keys(name: str, level: int) -> frozenset[str]:
    """Return the keys of a region's name, and of what people shorten it to."""
    keys = {key_of(words_of(name))}
    pieces = re.split(r"/| - |-" if level >= _DISTRICT else r"/| - ", re.sub(r"\(.*", "", name))
    for piece in (re.sub(r"\(.*", "", name), *pieces):
        words = words_of(piece)
        if level >= _TOWN:
            words = [w for w in words if w.text not in vocabulary.REGION_WORDS and not w.is_digits]
            joints = (w.use is Use.FILLER or w.text in vocabulary.NEAR for w in words)
            keys |= {key_of(words[:at]) for at, is_joint in enumerate(joints) if is_joint}
        keys.add(key_of(words))
    whole = key_of(words_of(name))
    return frozenset(key for key in keys if key and (key == whole or len(key) >= _SHORTEST_ALIAS))


class Regions:
    def __init__(self, streets: StreetMap) -> None:
        self._streets, self._gazetteer = streets, streets.gazetteer
        regions = self._gazetteer.regions
        self._levels, self._is_closed = regions["level"], regions["is_closed"] > 0
        self._lows, self._highs = self._gazetteer.region_boxes()
        self._edge_starts = np.concatenate([[0], regions["count"].cumsum()])
        self._region_keys = [
            frozenset[str]().union(*(_keys(name, int(each["level"])) for name in self._names(each)))
            for each in regions
        ]
        self._town_places = np.array([town[:2] for town in streets.towns]).reshape(-1, 2)
        self._town_keys = [
            frozenset[str]().union(*(_keys(n, _DISTRICT if t.is_part else _TOWN) for n in t.names))
            for t in streets.towns
        ]
        self._places_of_names: dict[str, list[Floats2D]] = defaultdict(list)
        self._places_of_postcodes: dict[str, list[Floats2D]] = defaultdict(list)
        self.postcode_shapes: set[str] = set()
        self._add_houses()
        self._add_towns_and_regions()
        self.towns = frozenset(self._places_of_names)
        """The keys of all towns and districts."""
        self.names = self.towns.union(*self._region_keys)
        self.postcodes = frozenset(self._places_of_postcodes)
        self._sorted_keys = sorted(self.towns | self.postcodes)
        self.has_countries = bool((self._levels == _COUNTRY).any())
        self.near_names = NearWords(sorted(self.names)).near

        self._in_bands = {field: self._naming(field) for field in ("town", "postcode")}
        self.locality = lru_cache(1 << 14)(self._locality)
        self._containing = lru_cache(1 << 12)(self._regions_containing)

    def _names(self, region: np.void) -> list[str]:
        return [] if region["level"] == POSTCODE_LEVEL else self._gazetteer.names_of(region)

    def _add_houses(self) -> None:
        sources = (self._streets.houses, self._streets), (self._gazetteer.ranges, self._gazetteer)
        for records, owner in sources:
            for text, places in _cells_by_text(records, "town"):
                for key in _keys(owner.texts[text], _TOWN):
                    self._places_of_names[key].append(places)
            for text, places in _cells_by_text(records, "postcode"):
                self._add_postcode(owner.texts[text], places)

    def _add_postcode(self, text: str, places: Floats2D) -> None:
        for postcode in text.split(";"):
            if key := postcode_key(postcode):
                self._places_of_postcodes[key].append(places)
                self.postcode_shapes |= {shape_of(postcode), shape_of(key)}

    def _add_towns_and_regions(self) -> None:
        for keys, place in zip(self._town_keys, self._town_places, strict=True):
            for key in keys:
                self._places_of_names[key].append(place[None])
        middles = (self._lows + self._highs) / 2
        for at, region in enumerate(self._gazetteer.regions):
            if region["level"] == POSTCODE_LEVEL:
                self._add_postcode(self._gazetteer.texts[region["name"]], middles[at, None])
            for key in self._region_keys[at] if region["level"] >= _TOWN else ():
                self._places_of_names[key].append(middles[at, None])

    def places_of(self, key: str) -> Floats2D:
        """Return points all over the town or the postcode with this key."""
        places = self._places_of_names.get(key) or self._places_of_postcodes.get(key)
        return np.vstack(places or [np.zeros((0, 2))])

    def places_beginning(self, words: list[Word]) -> Floats2D:
        """Return points in the first few towns or postcodes that begin with one of these words."""
        keys = []
        for start in (word.text if word.is_digits else word.stem for word in words):
            at = bisect_left(self._sorted_keys, start)
            following = self._sorted_keys[at : at + 3]
            keys += [key for key in following if len(start) > 2 and key.startswith(start)]
        return np.vstack([np.zeros((0, 2)), *map(self.places_of, keys)])

    def metres_to(self, key: str, place: Place) -> float:
        """Return how far a town or a postcode is, which is infinite if the map lacks it."""
        return float(metres_between(self.places_of(key), place).min(initial=np.inf))

    def is_postcode_of(self, key: str, locality: Locality) -> bool:
        """Tell whether a postcode is in use in the town of a locality."""
        places = self.places_of(key)
        middle = places[metres_between(places, places.mean(axis=0)).argmin()]
        return not locality.towns.isdisjoint(self.locality((middle[0], middle[1]), "", "").towns)

    def _regions_containing(self, place: Place) -> list[int]:
        in_box = ((self._lows <= place) & (place <= self._highs)).all(axis=1)
        north, east = (degrees * STEPS_PER_DEGREE for degrees in place)
        found = []
        for region in np.flatnonzero(in_box & self._is_closed).tolist():
            edges = self._gazetteer.edges[self._edge_starts[region] : self._edge_starts[region + 1]]
            crossed = edges[(edges["latitude"] > north) != (edges["last_latitude"] > north)]
            y1, x1, y2, x2 = crossed.view("<i4").reshape(-1, 4).T.astype(float)
            if np.count_nonzero(x1 + (north - y1) / (y2 - y1) * (x2 - x1) > east) % 2:
                found.append(region)
        return found

    def _municipality(self, place: Place) -> int | None:
        towns = [at for at in self._containing(place) if _TOWN <= self._levels[at] < _DISTRICT]
        return max(towns, key=lambda at: self._levels[at], default=None)

    def _naming(self, field: str) -> tuple[Rows, Rows]:
        """Return the houses that name their town or their postcode, and their sorted band keys."""
        houses = self._streets.houses
        rows = np.flatnonzero(houses[field]).astype(np.int32)
        keys = _band_keys(houses["latitude"][rows] // _BAND_STEPS, houses["longitude"][rows])
        order = np.argsort(keys)
        return rows[order], keys[order]

    def _of_neighbour(self, field: str, place: Place) -> str:
        """Return the town or the postcode of the nearest house in the municipality that has one."""
        rows, keys = self._in_bands[field]
        for metres in (100, _NEIGHBOUR_METRES):  # a small box is quicker, and mostly enough
            reach = metres / metres_per_degree(place[0])
            corners = np.array([place - reach, place + reach]) * STEPS_PER_DEGREE
            (south, west), (north, east) = corners.astype(np.int64)
            bands = np.arange(south // _BAND_STEPS, north // _BAND_STEPS + 1)
            ends = (np.searchsorted(keys, _band_keys(bands, side)) for side in (west, east))
            near = np.concatenate([rows[low:high] for low, high in zip(*ends, strict=True)])
            places = self._streets.house_places(near)
            away = metres_between(places, place)
            if away.min(initial=np.inf) <= metres:
                latitude, longitude = places[away.argmin()]
                if self._municipality((latitude, longitude)) != self._municipality(place):
                    break
                return self._streets.texts[self._streets.houses[field][near[away.argmin()]]]
        return ""

    def _locality(self, place: Place, postcode: str, town: str) -> Locality:
        """Return where a place lies, given the postcode and the town that it has of its own."""
        inside, municipality = self._containing(place), self._municipality(place)
        names, regions = self._gazetteer.texts, self._gazetteer.regions
        areas = (at for at in inside if self._levels[at] == POSTCODE_LEVEL)
        postcode = postcode or next((names[regions["name"][at]] for at in areas), "")
        has_own_postcode, has_own_town = bool(postcode), bool(town)
        if not town and municipality is not None:
            town = names[regions["name"][municipality]]
        town = town or self._of_neighbour("town", place)
        postcode = postcode or self._of_neighbour("postcode", place)

        away = np.hypot(*((self._town_places - place) * metres_per_degree(place[0])).T)
        closest = np.argpartition(away, 30)[:30] if len(away) > 30 else np.arange(len(away))
        closest = closest[np.argsort(away[closest])].tolist()
        village = next((at for at in closest if not self._streets.towns[at].is_part), None)
        if not town and village is not None:
            town = self._streets.towns[village].names[0]
        towns = set(_keys(town, _TOWN))
        around = [self._region_keys[at] for at in inside if self._levels[at] >= _TOWN]
        # A town's node and its border have its names in other languages.
        others = (*around, *(self._town_keys[at] for at in closest))
        towns.update(*[keys for keys in others if not towns.isdisjoint(keys)])

        near = [
            (self._town_keys[at], self._town_places[at])
            for at in closest
            if (self._streets.towns[at].is_part and away[at] <= _DISTRICT_METRES)
            or (at == village and (municipality is not None or not has_own_town))
        ]
        nearby = [
            keys
            for keys, middle in (*near, *self._districts_near(place))
            if municipality is None or self._municipality((middle[0], middle[1])) == municipality
        ]
        # A region that the file cuts may hold the place, unless a whole one of its level does.
        may_hold = ~self._is_closed & ~np.isin(self._levels, self._levels[inside])
        may_hold[inside] = True
        wider = (self._region_keys[at] for at in np.flatnonzero(may_hold & (self._levels < _TOWN)))
        sets = (
            frozenset[str]().union(*each) for each in ([towns], [towns, *around], nearby, wider)
        )
        return Locality(town, postcode, has_own_postcode, *sets)

    def _districts_near(self, place: Place) -> list[tuple[frozenset[str], Floats]]:
        """Return the keys and the middle of each district whose box is near."""
        away = metres_between(np.clip(place, self._lows, self._highs), place)
        near = np.flatnonzero((self._levels >= _DISTRICT) & (away <= _NEIGHBOUR_METRES))
        return [(self._region_keys[at], (self._lows[at] + self._highs[at]) / 2) for at in near]


def _band_keys(bands: Rows, longitudes: Rows) -> Rows:
    """Return numbers that sort points by their bands of latitude, and from west to east in each."""
    return (bands.astype(np.int64) << 32) + longitudes


def _cells_by_text(records: np.ndarray, field: str) -> list[tuple[int, Floats2D]]:
    """Return each text of a field, with one of its records' places in each cell of a grid."""
    records = records[records[field] > 0]
    cells = [records[axis] // _CELL_STEPS for axis in ("latitude", "longitude")]
    keys = records[field].astype(np.int64) << 34 | (cells[0] & 0xFFFF).astype(np.int64) << 17
    records = records[np.unique(keys | cells[1] & 0x1FFFF, return_index=True)[1]]
    texts, starts = np.unique(records[field], return_index=True)
    places = in_degrees(np.column_stack([records["latitude"], records["longitude"]]))
    return list(zip(texts.tolist(), np.split(places, starts[1:]), strict=False))
