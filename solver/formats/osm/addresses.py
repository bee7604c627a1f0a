"""Looks addresses up among the houses and the streets of a map."""

import difflib
import re
from collections.abc import Iterator
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.formats.osm import spelling
from solver.problem.source_table import BY_HAND
from solver.spaces.roads.area import metres_between
from solver.spaces.roads.street_map import StreetMap, in_degrees

_LONGEST_ADDRESS, _MOST_WORDS_IN_A_NAME = 300, 10
_SAME_HOUSE_METRES, _SAME_STREET_METRES, _NEIGHBOUR_METRES = 150, 700, 1500
_MOST_CANDIDATES = 30
_SHORTEST_POSTCODE = 4
# Words that may follow a street and name no town
_IGNORED = frozenset(
    spelling.tokens(
        "no nr number apt apartment flat unit suite floor stock og eg etage top stiege rgb links "
        "rechts hinterhaus d de a at ch f fr fl li mc i it e es nl b be uk gb us usa germany "
        "deutschland austria österreich switzerland schweiz suisse svizzera liechtenstein france "
        "monaco italy italia spain españa netherlands nederland belgium belgië belgique poland "
        "polska england united kingdom states canada australia ukraine україна"
    )
)


class Kind(StrEnum):
    """How an address got its place, or why it has none. Exports hold these words."""

    HOUSE = "house"
    STREET = "street only"
    SEVERAL = "several candidates"
    NONE = "not found"
    PICKED = "picked from candidates"
    CLICKED = BY_HAND


class Candidate(NamedTuple):
    label: str
    place: tuple[float, float]


class Match(NamedTuple):
    address: str
    kind: Kind
    candidates: tuple[Candidate, ...] = ()
    """For an address that was not found, what may have been meant."""

    @property
    def place(self) -> tuple[float, float] | None:
        return None if self.kind in (Kind.SEVERAL, Kind.NONE) else self.candidates[0].place


class _Query(NamedTuple):
    street: str
    number: str
    postcodes: set[str]
    towns: set[str]
    is_vague: bool
    """Whether words beside the street's name could be part of another name."""
    names_elsewhere: bool
    """Whether unknown words stand where a town would."""


class _Spot(NamedTuple):
    """A house, or a point of a street."""

    place: Floats
    name: str
    postcode: str
    towns: list[str]
    """The names that an address there may bear, the usual one first."""

    @property
    def candidate(self) -> Candidate:
        region = " ".join(filter(None, (self.postcode, *self.towns[:1])))
        latitude, longitude = self.place.round(6).tolist()
        return Candidate(", ".join(filter(None, (self.name, region))), (latitude, longitude))


class AddressBook:
    def __init__(self, streets: StreetMap) -> None:
        self.streets = streets
        self._matches: dict[str, Match] = {}

    def _by_key(self, *columns: np.ndarray) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for text in np.unique(np.concatenate(columns)).tolist():
            places.setdefault(spelling.key(self.streets.texts[text]), []).append(text)
        places.pop("", None)
        return places

    @cached_property
    def _street_texts(self) -> dict[str, list[int]]:
        return self._by_key(self.streets.ways["name"], self.streets.houses["street"])

    @cached_property
    def _town_keys(self) -> set[str]:
        named = (spelling.key(name) for town in self.streets.towns for name in town.names)
        return {*self._by_key(self.streets.houses["town"]), *named}

    @cached_property
    def _postcodes(self) -> set[str]:
        return {*self._by_key(self.streets.houses["postcode"])}

    @cached_property
    def _town_places(self) -> Floats2D:
        return np.array([town[:2] for town in self.streets.towns]).reshape(-1, 2)

    @cached_property
    def _houses_northwards(self) -> tuple[np.ndarray, Floats]:
        """The houses that name their town, and their latitudes, in that order."""
        houses = self.streets.houses
        named = np.flatnonzero(houses["town"])
        named = named[np.argsort(houses["latitude"][named])]
        return named, in_degrees(houses["latitude"][named])

    def names_a_street(self, address: str) -> bool:
        """Tell whether the text holds the name of one of the map's streets."""
        return self._query(_parts(address)) is not None

    def find(self, address: str) -> Match:
        """Return what the map has for an address, in whatever order its parts come."""
        if address not in self._matches:
            self._matches[address] = self._match(address)
        return self._matches[address]

    def _match(self, address: str) -> Match:
        if (query := self._query(parts := _parts(address))) is None:
            return Match(address, Kind.NONE, self._similar(parts))
        houses = self._houses(query)
        kind, fitting = Kind.HOUSE, _best_fitting(houses, query)
        if not fitting:
            points = self._street_points(query.street)
            kind, fitting = Kind.STREET, _best_fitting(points, query)
            if not fitting:
                others = _groups(houses, _SAME_HOUSE_METRES) or _groups(points, _SAME_STREET_METRES)
                return Match(address, Kind.NONE, others)
        found = _groups(fitting, _SAME_HOUSE_METRES if kind == Kind.HOUSE else _SAME_STREET_METRES)
        return Match(
            address, Kind.NONE if query.is_vague else Kind.SEVERAL if found[1:] else kind, found
        )

    def _query(self, parts: list[list[str]]) -> _Query | None:
        """Of the streets that an address names, the one with a number, or else the longest."""
        words = [word for part in parts for word in part]
        part_of = [place for place, part in enumerate(parts) for _ in part]
        spans = [
            (first, end, _number_beside(words, first, end, self._postcodes))
            for first, end in _spans(words, self._street_texts)
            if part_of[first] == part_of[end - 1]
        ]
        if not spans:
            return None
        first, end, number = max(spans, key=lambda span: (bool(span[2]), span[1] - span[0]))
        free = {*range(len(words))} - {*range(first, end), *number}
        towns = set()
        for start, stop in sorted(_spans(words, self._town_keys), key=lambda s: s[0] - s[1]):
            if free >= {*range(start, stop)}:
                towns.add("".join(words[start:stop]))
                free -= {*range(start, stop)}
        unknown = {at for at in free if words[at].isalpha() and words[at] not in _IGNORED}
        postcodes = (words[at] for at in free if _is_postcode(words[at]))
        return _Query(
            "".join(words[first:end]),
            "".join(words[at] for at in number),
            set(postcodes),
            towns,
            any(
                at in free and part_of[at] == part_of[first] and words[at].isalpha()
                for at in (first - 1, end)
                if words[at : at + 1] not in (["no"], ["nr"])
            ),
            any(at >= end for at in unknown),
        )

    def _houses(self, query: _Query) -> list[_Spot]:
        houses, texts = self.streets.houses, self.streets.texts
        on_street = np.flatnonzero(np.isin(houses["street"], self._street_texts[query.street]))
        signs = {sign: texts[sign] for sign in houses["number"][on_street].tolist()}
        first_of_range = query.number.partition("-")[0]
        exact = [sign for sign, text in signs.items() if spelling.key(text) == query.number]
        numbers = exact or [
            s for s, text in signs.items() if first_of_range in spelling.numbers_in(text)
        ]
        chosen = on_street[np.isin(houses["number"][on_street], numbers)]
        return [*map(self._house, chosen)] if query.number else []

    def _house(self, place: int) -> _Spot:
        house, texts = self.streets.houses[place], self.streets.texts
        name = f"{texts[house['street']]} {texts[house['number']]}"
        where = self.streets.house_places([place])[0]
        return self._spot(where, name, texts[house["postcode"]], texts[house["town"]])

    def _street_points(self, street: str) -> list[_Spot]:
        """The middle of each way of that name. A square may have only houses."""
        streets, names = self.streets, self._street_texts[street]
        ways = np.flatnonzero(np.isin(streets.ways["name"], names))
        counts = streets.ways["count"]
        middles = counts.cumsum()[ways] - (counts[ways] + 1) // 2
        ends = (
            streets.points[streets.way_points[at]]
            for at in (middles - 1 + counts[ways] % 2, middles)
        )
        places = sum(map(in_degrees, ends), np.zeros((len(ways), 2))) / 2
        if not len(ways):
            places = streets.house_places(np.isin(streets.houses["street"], names))
        return [self._spot(place, streets.texts[names[0]], "", "") for place in places]

    def _spot(self, place: Floats, name: str, postcode: str, town: str) -> _Spot:
        """Where the map names no town, the nearest house that does, or a town, stands in."""
        streets, towns = self.streets, [town] if town else []
        if not town and (neighbour := self._neighbour(place)) is not None:
            towns.append(streets.texts[streets.houses["town"][neighbour]])
            postcode = postcode or streets.texts[streets.houses["postcode"][neighbour]]
        away = metres_between(self._town_places, place)
        nearest = [(streets.towns[at], away[at]) for at in np.argsort(away)[:30]]
        keys = {*map(spelling.key, towns)}
        for each, _ in nearest:  # the same town in other languages
            towns += each.names if spelling.key(each.names[0]) in keys else ()
        if not towns:
            towns += next((each.names for each, _ in nearest if not each.is_part), ())
        for each, metres in nearest[:1]:
            towns += each.names if metres < _NEIGHBOUR_METRES else ()
        return _Spot(place, name, postcode, towns)

    def _neighbour(self, place: Floats) -> int | None:
        houses, latitudes = self._houses_northwards
        for degrees in (0.001, 0.014):  # a narrow band is quicker, and mostly enough
            near = houses[slice(*np.searchsorted(latitudes, place[0] + [-degrees, degrees]))]
            away = metres_between(self.streets.house_places(near), place)
            if len(near) and away.min() <= min(degrees * 110_000, _NEIGHBOUR_METRES):
                return int(near[away.argmin()])
        return None

    def _similar(self, parts: list[list[str]]) -> tuple[Candidate, ...]:
        """Streets whose names differ by a slip of the pen."""
        words = next((part for part in parts if any(map(str.isalpha, part))), [])
        name = "".join(filter(str.isalpha, words))
        number = next((word for word in words if word[0].isdigit()), "")
        alike = [key for key in self._street_texts if key[0] == name[:1] or key[-3:] == name[-3:]]
        found: tuple[Candidate, ...] = ()
        for street in difflib.get_close_matches(name, alike, 3, 0.8):
            houses = self._houses(_Query(street, number, set(), set(), False, False))
            found += _groups(houses, _SAME_HOUSE_METRES) or _groups(
                self._street_points(street), _SAME_STREET_METRES
            )
        return found[:_MOST_CANDIDATES]


def _parts(address: str) -> list[list[str]]:
    return [spelling.tokens(part) for part in re.split(r"[,;\n]", address[:_LONGEST_ADDRESS])]


def _spans(words: list[str], names: dict[str, list[int]] | set[str]) -> Iterator[tuple[int, int]]:
    for first in range(len(words)):
        for end in range(first + 1, min(first + _MOST_WORDS_IN_A_NAME, len(words)) + 1):
            if "".join(words[first:end]) in names and any(map(str.isalpha, words[first:end])):
                yield first, end


def _is_postcode(word: str) -> bool:
    return sum(map(str.isdigit, word)) >= _SHORTEST_POSTCODE


def _number_beside(words: list[str], first: int, end: int, postcodes: set[str]) -> list[int]:
    """The places of the house number's words, which may be two, as in "5 a"."""
    after = end + (words[end : end + 1] in (["no"], ["nr"]))
    options = []
    for at, limit in ((after, len(words)), (first - 1, first), (first - 2, first)):
        if 0 <= at < len(words) and words[at][0].isdigit():
            suffix = words[at + 1] if at + 1 < limit else ""
            # In "5, D-80333" the letter is a country's.
            is_country = at + 2 < limit and _is_postcode(words[at + 2]) and suffix in ("d", "f")
            has_suffix = suffix in ("bis", "ter") or (len(suffix) == 1 and suffix.isalpha())
            if has_suffix and not is_country:
                options.append([at, at + 1])
            elif at != first - 2:
                options.append([at])
    short = [each for each in options if not _is_postcode(words[each[0]].partition("-")[0])]
    # A long number is a house's if nothing else is, as in "1600 Main Street".
    return next(iter(short or [each for each in options if words[each[0]] not in postcodes]), [])


def _best_fitting(spots: list[_Spot], query: _Query) -> list[_Spot]:
    """Those that the postcode and the town speak for most, and neither against."""
    scores = []
    for spot in spots:
        postcode = spelling.key(spot.postcode)
        is_comparable = query.postcodes and _is_postcode(postcode)
        in_postcode = any(
            postcode[:5].startswith(each[:5]) or each in postcode for each in query.postcodes
        )
        in_town = not query.towns.isdisjoint(map(spelling.key, spot.towns))
        is_against = (is_comparable and not in_postcode) or (
            query.towns and spot.towns and not in_town
        )
        score = bool(is_comparable and in_postcode) + in_town
        scores.append(-1 if is_against or (query.names_elsewhere and not score) else score)
    best = max([0, *scores])
    return [spot for spot, score in zip(spots, scores, strict=True) if score == best]


def _groups(spots: list[_Spot], metres: float) -> tuple[Candidate, ...]:
    """Spots that chain up within so many metres are one candidate: the one in their middle."""
    places, free = np.array([spot.place for spot in spots]), np.ones(len(spots), dtype=bool)
    found: list[Candidate] = []
    while free.any() and len(found) < _MOST_CANDIDATES:
        group = [int(free.argmax())]
        free[group] = False
        for member in group:
            near = np.flatnonzero(free & (metres_between(places, places[member]) <= metres))
            free[near] = False
            group += near.tolist()
        middle = metres_between(places[group], places[group].mean(axis=0)).argmin()
        found.append(spots[group[middle]].candidate)
    return tuple(found)
