"""Looks addresses up among the houses and the streets of a map."""

import difflib
import re
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.formats.addresses import spelling
from solver.formats.addresses.parts import Names, Query, WrittenAddress, postcode_key
from solver.problem.source_table import BY_HAND
from solver.spaces.roads.area import metres_between
from solver.spaces.roads.street_map import StreetMap, in_degrees

_SAME_HOUSE_METRES, _SAME_STREET_METRES, _NEIGHBOUR_METRES = 150, 700, 1500
_MOST_CANDIDATES = 30
_LAST_DECIMAL = 1e-6  # of a degree, in a candidate's place
_MISSPELT_STREET = re.compile(r"str[aes]{1,4}t?$")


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
    """The places that fit. For an address that was not found, they may have been meant."""
    other_towns: tuple[str, ...] = ()
    """The other towns with a street of this name, if the address names no town."""
    respelt: str = ""
    """What the user has typed in place of the address."""

    @property
    def is_certain(self) -> bool:
        return self.kind == Kind.HOUSE and not self.other_towns

    @property
    def place(self) -> tuple[float, float] | None:
        return None if self.kind in (Kind.SEVERAL, Kind.NONE) else self.candidates[0].place


class _Spot(NamedTuple):
    """A house, or a point of a street."""

    place: Floats
    name: str
    postcode: str
    is_postcode_assumed: bool
    """Whether this is a house that has it from a neighbour."""
    towns: list[str]
    """The names that an address there may bear, the usual one first."""

    @property
    def town_keys(self) -> set[str]:
        return {*map(spelling.key, self.towns)}

    @property
    def candidate(self) -> Candidate:
        region = " ".join(filter(None, (self.postcode, *self.towns[:1])))
        latitude, longitude = self.place.round(6).tolist()
        return Candidate(", ".join(filter(None, (self.name, region))), (latitude, longitude))


class AddressBook:
    def __init__(self, streets: StreetMap) -> None:
        self.streets = streets
        self._matches: dict[str, Match] = {}
        self._points: dict[str, list[_Spot]] = {}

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
    def _names(self) -> Names:
        houses, texts = self.streets.houses, self.streets.texts
        towns = (spelling.key(name) for town in self.streets.towns for name in town.names)
        postcodes = {postcode_key(texts[text]) for text in np.unique(houses["postcode"]).tolist()}
        return Names(self._street_texts, {*self._by_key(houses["town"]), *towns}, postcodes - {""})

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

    @cached_property
    def _address_places(self) -> Floats2D:
        named = np.flatnonzero(self.streets.ways["name"])
        return np.concatenate([self.streets.house_places(), self._middles(named)])

    def is_place_of_an_address(self, place: tuple[float, float]) -> bool:
        """Tell whether a look-up could have given exactly this place."""
        return bool((np.abs(self._address_places - place) <= _LAST_DECIMAL).all(axis=1).any())

    def names_a_street(self, address: str) -> bool:
        """Tell whether the text holds the name of one of the map's streets."""
        return WrittenAddress(address, self._names).query() is not None

    def names_a_region(self, text: str) -> bool:
        """Tell whether the text is one of the map's towns or postcodes."""
        return (
            spelling.key(text) in self._names.towns or postcode_key(text) in self._names.postcodes
        )

    def find(self, address: str) -> Match:
        """Return what the map has for an address, in whatever order its parts come."""
        if address not in self._matches:
            self._matches[address] = self._match(address)
        return self._matches[address]

    def _match(self, address: str) -> Match:
        written = WrittenAddress(address, self._names)
        if (query := written.query()) is None:
            return Match(address, Kind.NONE, self._similar(written.parts))
        houses, is_placed = self._houses(query), bool(query.towns or query.postcodes)
        if fitting := _best_fitting(houses, query):
            kind, found = Kind.HOUSE, _groups(fitting, _SAME_HOUSE_METRES)
        elif fitting := _best_fitting(self._street_points(query.street), query):
            kind, found = Kind.STREET, _groups(fitting, _SAME_STREET_METRES, by_town=not is_placed)
        else:
            return Match(address, Kind.NONE, self._in_any_town(query))
        if query.is_vague or len(found) > 1:
            return Match(address, Kind.NONE if query.is_vague else Kind.SEVERAL, found)
        if is_placed or kind == Kind.STREET:
            return Match(address, kind, found)
        house = fitting[0]
        others = (
            spot.towns[0]
            for spot in self._street_points(query.street)
            if spot.towns
            and spot.town_keys.isdisjoint(house.town_keys)
            and metres_between(spot.place, house.place) > _SAME_STREET_METRES
        )
        return Match(address, kind, found, tuple(dict.fromkeys(others)))

    def _in_any_town(self, query: Query) -> tuple[Candidate, ...]:
        """Return the houses or else the streets of that name, wherever they are."""
        return _groups(self._houses(query), _SAME_HOUSE_METRES) or _groups(
            self._street_points(query.street), _SAME_STREET_METRES
        )

    def _houses(self, query: Query) -> list[_Spot]:
        houses, texts = self.streets.houses, self.streets.texts
        on_street = np.flatnonzero(np.isin(houses["street"], self._street_texts[query.street]))
        signs = {sign: texts[sign] for sign in houses["number"][on_street].tolist()}
        for number in query.numbers:
            exact = [sign for sign, text in signs.items() if spelling.key(text) == number]
            found = exact or [s for s, text in signs.items() if number in spelling.numbers_in(text)]
            if found:
                return [*map(self._house, on_street[np.isin(houses["number"][on_street], found)])]
        return []

    def _house(self, place: int) -> _Spot:
        house, texts = self.streets.houses[place], self.streets.texts
        name = f"{texts[house['street']]} {texts[house['number']]}"
        where = self.streets.house_places([place])[0]
        spot = self._spot(where, name, texts[house["postcode"]], texts[house["town"]])
        return spot._replace(is_postcode_assumed=not house["postcode"])

    def _street_points(self, street: str) -> list[_Spot]:
        """Return the middle of each way of that name, or the houses of a square without ways."""
        if street in self._points:
            return self._points[street]
        streets, names = self.streets, self._street_texts[street]
        ways = np.flatnonzero(np.isin(streets.ways["name"], names))
        places = self._middles(ways)
        if not len(ways):
            places = streets.house_places(np.isin(streets.houses["street"], names))
        self._points[street] = [
            self._spot(each, streets.texts[names[0]], "", "") for each in places
        ]
        return self._points[street]

    def _middles(self, ways: np.ndarray) -> Floats2D:
        streets, counts = self.streets, self.streets.ways["count"]
        middles = counts.cumsum()[ways] - (counts[ways] + 1) // 2
        ends = (
            streets.points[streets.way_points[at]]
            for at in (middles - 1 + counts[ways] % 2, middles)
        )
        return sum(map(in_degrees, ends), np.zeros((len(ways), 2))) / 2

    def _spot(self, place: Floats, name: str, postcode: str, town: str) -> _Spot:
        """Return a spot. If it names no town, the nearest house that does or a town stands in."""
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
        return _Spot(place, name, postcode, False, towns)

    def _neighbour(self, place: Floats) -> int | None:
        houses, latitudes = self._houses_northwards
        for degrees in (0.001, 0.014):  # a narrow band is quicker, and mostly enough
            near = houses[slice(*np.searchsorted(latitudes, place[0] + [-degrees, degrees]))]
            away = metres_between(self.streets.house_places(near), place)
            if len(near) and away.min() <= min(degrees * 110_000, _NEIGHBOUR_METRES):
                return int(near[away.argmin()])
        return None

    def _similar(self, parts: list[list[str]]) -> tuple[Candidate, ...]:
        """Return the places in streets whose names differ by a typing error."""
        words = next((part for part in parts if any(map(str.isalpha, part))), [])
        name = _MISSPELT_STREET.sub("st", "".join(filter(str.isalpha, words)))
        number = next((word for word in words if word[0].isdigit()), "")
        alike = [key for key in self._street_texts if key[0] == name[:1] or key[-3:] == name[-3:]]
        found: tuple[Candidate, ...] = ()
        for street in difflib.get_close_matches(name, alike, 3, 0.8):
            found += self._in_any_town(Query(street, (number,)))
        return found[:_MOST_CANDIDATES]


def _best_fitting(spots: list[_Spot], query: Query) -> list[_Spot]:
    """Return the spots that the postcode and the town speak for most, and neither against."""
    scores = []
    for spot in spots:
        own = postcode_key(spot.postcode)
        in_postcode = bool(own) and any(
            own.startswith(each) or each.startswith(own) for each in query.postcodes
        )
        in_town = not query.towns.isdisjoint(spot.town_keys)
        # A neighbour's postcode may well differ, where the town is right.
        may_differ = not own or (in_town and spot.is_postcode_assumed)
        is_against = (query.postcodes and not (in_postcode or may_differ)) or (
            query.towns and spot.towns and not in_town
        )
        score = in_postcode + in_town
        may_be_elsewhere = query.has_unknown_words and spot.towns and not score
        scores.append(-1 if is_against or may_be_elsewhere else score)
    best = max([0, *scores])
    return [spot for spot, score in zip(spots, scores, strict=True) if score == best]


def _groups(spots: list[_Spot], metres: float, by_town: bool = False) -> tuple[Candidate, ...]:
    """Return the middle spot of each group whose spots chain up within so many metres."""
    places, free = np.array([spot.place for spot in spots]), np.ones(len(spots), dtype=bool)
    found: list[Candidate] = []
    while free.any() and len(found) < _MOST_CANDIDATES:
        group = [int(free.argmax())]
        free[group] = False
        for member in group:
            near = np.flatnonzero(free & (metres_between(places, places[member]) <= metres))
            if by_town:
                own = spots[group[0]].towns[:1]
                near = near[np.array([spots[at].towns[:1] == own for at in near], dtype=bool)]
            free[near] = False
            group += near.tolist()
        middle = metres_between(places[group], places[group].mean(axis=0)).argmin()
        found.append(spots[group[middle]].candidate)
    return tuple(found)
