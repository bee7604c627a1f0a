"""Looks addresses and named places up on a map."""

from functools import cached_property

import numpy as np

from solver.base.arrays import Floats2D
from solver.formats.addresses.match import Candidate, Kind, Match
from solver.formats.addresses.remembered import Remembered
from solver.formats.addresses.search import likeness
from solver.formats.addresses.search.choice import best_match
from solver.formats.addresses.search.map_index import MapIndex
from solver.formats.addresses.search.numbers import SHORTEST_POSTCODE
from solver.formats.addresses.search.regions import postcode_key
from solver.formats.addresses.search.suggestions import suggestions
from solver.formats.addresses.search.typed import Reading, TypedText
from solver.formats.addresses.search.words import key_of, words_of
from solver.spaces.roads.own_street import own_street_names
from solver.spaces.roads.street_map import StreetMap

__all__ = ["AddressBook", "Candidate", "Kind", "Match"]

_LAST_DECIMAL = 1e-6  # of a degree, in a candidate's place


class AddressBook:
    def __init__(self, streets: StreetMap, remembered: Remembered | None = None) -> None:
        """Make the book of a map. The addresses that are `remembered` go before the map's."""
        self.streets, self.remembered = streets, remembered
        self.is_prepared = False
        self._index = MapIndex(streets)
        self._matches: dict[str, Match] = {}
        self._street_texts: dict[str, bool] = {}

    def find(self, address: str) -> Match:
        """Return the place of an address, as the user has settled it or else as the map has it."""
        match = self.search(address)
        return self.remembered.applied_to(match, self.streets.extent) if self.remembered else match

    def search(self, address: str) -> Match:
        """Return what the map has for an address, or for the name or the kind of a place."""
        if address not in self._matches:
            self._matches[address] = best_match(self._index, address)
        return self._matches[address]

    def prepare(self) -> None:
        """Make all indexes now, so that no suggestion has to wait for them."""
        _ = self._index.streets, self._index.places
        self.is_prepared = True

    def suggest(self, text: str, near: Floats2D | None = None) -> list[Match]:
        """Return what a text that is still being typed may become, the nearer to `near` first."""
        return suggestions(self._index, text, near)

    def places_in_town(self, address: str) -> Floats2D:
        """Return points all over the towns and postcodes of the map that an address names."""
        regions = self._index.regions
        reading = Reading(TypedText(address, bool), range(0), regions, takes_number=False)
        keys = (*reading.postcodes, *(mention.key for mention in reading.mentions))
        return np.vstack([np.zeros((0, 2)), *map(regions.places_of, keys)])

    @cached_property
    def _address_places(self) -> Floats2D:
        middles = self._index.streets.middles(np.flatnonzero(self.streets.ways["name"]))
        places = self.streets.gazetteer.place_degrees()
        return np.concatenate([self.streets.house_places(), middles, places])

    def is_place_of_an_address(self, place: tuple[float, float]) -> bool:
        """Tell whether a look-up could have given exactly this place."""
        is_listed = (np.abs(self._address_places - place) <= _LAST_DECIMAL).all(axis=1).any()
        return bool(is_listed or own_street_names(self.streets, np.array([place]))[0])

    def names_a_street(self, text: str) -> bool:
        """Tell whether a text holds a street of the map. With a number, it may be misspelt."""
        if text not in self._street_texts:
            words = words_of(text)
            has_number = any(word.is_digits for word in words)
            # A town may bear house numbers too, but beside a postcode it is only a town.
            rest = key_of(w for w in words if not w.is_digits or len(w.text) < SHORTEST_POSTCODE)
            is_name = any(map(str.isalpha, rest)) and rest not in self._index.regions.towns
            sightings = self._index.streets.index.sightings(words) if is_name else []
            self._street_texts[text] = any(
                alike.cost <= (likeness.TAKEN if has_number else likeness.USUAL)
                for _, _, alike, _ in sightings
                if alike.has_same_words
            )
        return self._street_texts[text]

    def names_a_place(self, text: str) -> bool:
        """Tell whether a text is the name or the kind of a place, and no town's name."""
        match = self.search(text) if any(map(str.isalpha, text)) else None
        return match is not None and match.kind in (Kind.PLACE, Kind.SEVERAL, Kind.STREET)

    def names_a_region(self, text: str) -> bool:
        """Tell whether the text is one of the map's towns or postcodes."""
        regions = self._index.regions
        return key_of(words_of(text)) in regions.towns or postcode_key(text) in regions.postcodes
