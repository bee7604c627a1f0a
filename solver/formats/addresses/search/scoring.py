"""Scores the houses, streets and places that a text may mean by how much of it they explain."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.errors import quoted
from solver.formats.addresses.match import Candidate, Kind
from solver.formats.addresses.search import likeness
from solver.formats.addresses.search.fuzzy import OSA, Prefix
from solver.formats.addresses.search.map_index import MapIndex
from solver.formats.addresses.search.name_index import Rows, Sighting
from solver.formats.addresses.search.numbers import other_meanings, signs_of
from solver.formats.addresses.search.regions import Locality, postcode_key
from solver.formats.addresses.search.streets import Spot, spot_at
from solver.formats.addresses.search.typed import Reading, TypedText
from solver.formats.addresses.search.vocabulary import Use
from solver.formats.addresses.search.words import key_of
from solver.spaces.roads.area import metres_between

_NUMBER_POINTS, _TOWN_POINTS, _NEARBY_POINTS, _POSTCODE_POINTS, _WIDER_POINTS = 12, 4, 3, 4, 1
_PLACE_POINTS = -1  # so that a square goes before the café that is named after it
_NEAR_POSTCODE_METRES, _POSTAL_TOWN_METRES, _ON_STREET_METRES = 5_000, 10_000, 200
_FEW_SPOTS, _MOST_SPOTS, _POINTS_BEHIND = 6, 60, 10
_UNLIKE = "The name differs too much."
_MORE_WORDS = "The words beside the name may mean another street or house."
_OTHER_TOWN = "The town does not fit."
_FAR_POSTCODE = "The postcode does not fit."


@dataclass
class Guess:
    """A spot that the text may mean."""

    kind: Kind
    spot: Spot
    locality: Locality
    sighting: Sighting
    reading: Reading
    points: float
    name: str = ""
    """The name by which it was found, in the form in which names are compared."""
    changes: list[str] = field(default_factory=list)
    objection: str = ""
    """What the text says against the spot, as a sentence."""
    is_confirmed: bool = False
    """This is true if the text names the spot's town or its postcode."""

    @property
    def candidate(self) -> Candidate:
        number = self.reading.number
        is_first = number is not None and number.span.start < self.sighting.span.start
        return candidate_for(self.spot, self.locality, is_first)

    def object(self, sentence: str) -> None:
        self.objection = self.objection or sentence


def candidate_for(spot: Spot, locality: Locality, is_number_first: bool) -> Candidate:
    """Return a spot with its address on one line."""
    parts = (
        (spot.name, spot.number)[:: -1 if is_number_first else 1],
        (locality.postcode, locality.town),
    )
    lines = (" ".join(filter(None, part)) for part in parts)
    return Candidate(", ".join(filter(None, lines)), spot.place)


class Scorer:
    """Makes the guesses for one text."""

    def __init__(self, index: MapIndex, text: str) -> None:
        self._index, self._regions = index, index.regions
        self._text = TypedText(text, lambda word: index.places.is_name_or_kind(word))
        self._street_sightings = index.streets.index.sightings(self._text.words)
        spans = {each.span for each in self._street_sightings}
        self._readings = {span: Reading(self._text, span, self._regions) for span in spans}

    def streets_and_houses(self) -> list[Guess]:
        """Return the guesses for the streets that explain nearly as much as the best."""
        points = {
            each: each.points + _NUMBER_POINTS * bool(self._readings[each.span].number)
            for each in self._street_sightings
        }
        least = max(points.values(), default=0) - _POINTS_BEHIND
        leading = (each for each in self._street_sightings if points[each] >= least)
        return [guess for each in leading for guess in self._in_street(each, points[each])]

    def _in_street(self, sighting: Sighting, points: float) -> Iterator[Guess]:
        streets, reading = self._index.streets, self._readings[sighting.span]
        cost = sighting.likeness.cost + likeness.SLIGHT * reading.has_filler_before
        objection = self._objection_to_name(sighting, reading, cost)
        places, names = streets.points(sighting.name)
        spots = [spot_at(places[at], names[at]) for at in self._closest(places, reading)]
        found = [(Kind.STREET, spot, False) for spot in spots]
        for kind, spot, is_other_sign in (*self._houses(sighting, reading), *found):
            guess = self._guess(kind, spot, sighting, reading, points)
            guess.name = streets.index.key(sighting.name)
            guess.object(objection)
            if kind is Kind.STREET and cost >= 1:  # with no house to bear out the correction
                guess.object(_UNLIKE)
            changes = {
                "street corrected": cost > likeness.USUAL,
                "street's other name": streets.index.names[sighting.name] not in spot.name,
                "number assumed": is_other_sign,
                "number interpolated": spot.is_interpolated,
            }
            guess.changes[:0] = [change for change, applies in changes.items() if applies]
            yield guess

    def _objection_to_name(self, sighting: Sighting, reading: Reading, cost: float) -> str:
        span, words = sighting.span, self._text.words
        is_another_name = cost > 2 * likeness.SLIGHT and any(
            other.span == span and other.likeness.cost <= likeness.USUAL
            for other in self._street_sightings
        )
        if cost > likeness.TAKEN or is_another_name:
            return _UNLIKE
        typed = words[span.start : span.stop]
        has_type = any(word.use is Use.STREET_TYPE for word in typed)
        is_a_town = not has_type and key_of(typed) in self._regions.towns
        # "Herzog Ludwig Strasse" is one name, while "Blumen Kern Ludwigstrasse" is two.
        alike = sighting.likeness
        is_partial = is_a_town or alike.is_taken_apart or not alike.has_same_words
        if is_a_town and (reading.number is None or cost > likeness.USUAL):
            return _UNLIKE
        return (
            _MORE_WORDS if reading.objection or (is_partial and reading.has_unknown_before) else ""
        )

    def _houses(self, sighting: Sighting, reading: Reading) -> Iterator[tuple[Kind, Spot, bool]]:
        """Yield the houses with the typed number, and whether that had to be read otherwise."""
        if (number := reading.number) is None:
            return
        streets, name = self._index.streets, sighting.name
        on_street = [signs_of(text)[0] for text in streets.signs(name)]
        leads = number.span.start < sighting.span.start
        for sign in dict.fromkeys((number.sign, *other_meanings(number.sign, leads, on_street))):
            rows = streets.houses(name, sign)
            rows = rows[self._closest(self._index.map.house_places(rows), reading)]
            for spot in (*map(streets.house, rows), *streets.interpolated(name, sign)):
                yield Kind.HOUSE, spot, sign != number.sign

    def _closest(self, places: Floats2D, reading: Reading) -> Rows:
        """Return which places to look at. Of very many, those near the typed town will do."""
        if len(places) <= _FEW_SPOTS:
            return np.arange(len(places))
        keys = (*reading.postcodes, *(each.key for each in reading.mentions))
        chosen = []
        for towns in filter(len, map(self._regions.places_of, keys)):
            away = metres_between(places[:, None], towns[:: len(towns) // 50 + 1]).min(axis=1)
            count = np.clip(np.count_nonzero(away <= _POSTAL_TOWN_METRES), 2, _MOST_SPOTS)
            chosen += np.argsort(away, kind="stable")[:count].tolist()
        return np.unique(chosen or np.linspace(0, len(places) - 1, _MOST_SPOTS).astype(int))

    def named_places(self) -> list[Guess]:
        """Return the guesses for the places whose names the text holds."""
        places, words, guesses = self._index.places, self._text.words, []
        for sighting in places.index.sightings(words):
            span, cost = sighting.span, sighting.likeness.cost
            alone = Reading(self._text, span, self._regions, False, places.is_optional)
            is_a_town = key_of(words[span.start : span.stop]) in self._regions.names
            is_unrelated = bool(alone.unknown or alone.objection)
            if is_a_town and (is_unrelated or self._is_beside_a_street(span)):
                continue
            if is_unrelated and cost > likeness.USUAL:
                continue
            rows = np.array(places.rows[sighting.name])
            for row in rows[self._closest(places.degrees[rows], alone)].tolist():
                spot = places.spot(row)
                reading, points = self._with_its_street(spot, sighting) or (alone, 0)
                # Fame decides between places of one name, and not between two corrections.
                fame = places.points[row] if cost < 1 else min(places.points[row], 0)
                points += sighting.points + fame + _PLACE_POINTS
                guess = self._guess(Kind.PLACE, spot, sighting, reading, points)
                guess.name = places.index.key(sighting.name)
                if places.is_town[row] or (is_a_town and places.points[row] <= 0):
                    guess.object("That is a whole town or district.")
                if cost > likeness.TAKEN:
                    guess.object(_UNLIKE)
                beside = (run for run in reading.unknown if run.start not in self._text.bracketed)
                if reading.objection or any(beside):
                    guess.object("The other words may mean another place.")
                guess.changes[:0] = ["name corrected"] * (cost > likeness.USUAL)
                guesses.append(guess)
        return guesses

    def _is_beside_a_street(self, span: range) -> bool:
        return any({*span}.isdisjoint(each.span) for each in self._street_sightings)

    def _with_its_street(self, spot: Spot, place: Sighting) -> tuple[Reading, float] | None:
        """Return the reading in which the text names a place and the street that it is in."""
        for street in self._street_sightings:
            is_apart = {*street.span}.isdisjoint(place.span)
            streets, number = self._index.streets, self._readings[street.span].number
            has_house = number is not None and len(streets.houses(street.name, number.sign)) > 0
            if is_apart and not has_house and street.likeness.cost <= likeness.TAKEN:
                houses = np.concatenate([np.zeros(0, int), *streets.signs(street.name).values()])
                points = np.vstack(
                    [streets.points(street.name)[0], self._index.map.house_places(houses)]
                )
                if metres_between(points, spot.place).min(initial=np.inf) <= _ON_STREET_METRES:
                    spans = (street.span, *([number.span] if number else []))
                    address = range(min(s.start for s in spans), max(s.stop for s in spans))
                    optional = self._index.places.is_optional
                    reading = Reading(
                        self._text, place.span, self._regions, False, optional, address
                    )
                    return reading, street.points + _NUMBER_POINTS * bool(number)
        return None

    def of_a_kind(self) -> list[Guess] | None:
        """Return the places of a kind, if the text names nothing but a kind and perhaps a town."""
        places, words = self._index.places, self._text.words
        for stop in range(min(len(words), 4), 0, -1):
            span = range(stop)
            if (rows := places.of_kind(words[:stop])) is None:
                continue
            reading = Reading(self._text, span, self._regions, False)
            if reading.unknown or reading.objection:
                return None
            sighting = Sighting(-1, span, likeness.Likeness(0), 0)
            guesses = (
                self._guess(Kind.PLACE, places.spot(row), sighting, reading, places.points[row])
                for row in rows[self._closest(places.degrees[rows], reading)].tolist()
            )
            return [guess for guess in guesses if not guess.objection]
        return None

    def other_numbers(self, street: Guess) -> list[Guess]:
        """Return the houses of a street whose numbers are closest to the one that it lacks."""
        if (number := street.reading.number) is None:
            return []
        streets, wanted = self._index.streets, _leading_digits(number.sign)
        signs = streets.signs(street.sighting.name)
        gaps = {text: abs(_leading_digits(text) - wanted) for text in signs}
        guesses = []
        for text in sorted(signs, key=lambda text: (gaps[text], text))[:6]:
            rows = signs[text]
            for row in rows[self._closest(self._index.map.house_places(rows), street.reading)]:
                house = streets.house(row)
                guess = self._guess(Kind.HOUSE, house, street.sighting, street.reading, 0)
                if gaps[text] <= 4 and guess.locality.town == street.locality.town:
                    guesses.append(replace(guess, changes=[]))
        return guesses

    def _guess(
        self, kind: Kind, spot: Spot, sighting: Sighting, reading: Reading, points: float
    ) -> Guess:
        locality = self._regions.locality(spot.place, spot.postcode, spot.town)
        guess = Guess(kind, spot, locality, sighting, reading, points)
        own = [*filter(None, map(postcode_key, locality.postcode.split(";")))]
        in_postcode = any(
            a.startswith(b) or b.startswith(a) for a in own for b in reading.postcodes
        )
        in_town = self._weigh_towns(guess, in_postcode)
        guess.is_confirmed = in_town or in_postcode
        guess.points += _POSTCODE_POINTS * in_postcode
        if self._regions.postcodes and reading.postcodes and not in_postcode:
            self._weigh_other_postcode(guess, own, in_town)
        may_be_elsewhere = reading.is_other_town or (reading.may_name_a_town and not in_town)
        if may_be_elsewhere and locality.town and not in_postcode:
            guess.object(_OTHER_TOWN)
        if locality.town and (ignored := reading.ignored(guess.is_confirmed)):
            guess.changes.append(f"{quoted(ignored, 40)} passed over")
        return guess

    def _weigh_towns(self, guess: Guess, in_postcode: bool) -> bool:
        """Add what the typed towns say of a guess, and return whether one of them is its own."""
        locality, regions = guess.locality, self._regions
        mentions = [each for each in guess.reading.mentions if each.key]
        own = [each for each in mentions if each.key in locality.towns]
        nearby = [each for each in mentions if each.key in locality.nearby]
        fitting = own or nearby
        if fitting:
            guess.points += _TOWN_POINTS if own else _NEARBY_POINTS
            # A district tells apart two streets of one name in a town.
            guess.points += _WIDER_POINTS * (len({each.key for each in (*own, *nearby)}) - 1)
            if not any(each.key in locality.town_names and not each.is_misspelt for each in own):
                guess.changes.append("town corrected")
        for mention in mentions:
            if mention in own or mention in nearby:
                continue
            if mention.key in locality.wider and (fitting or mention.key not in regions.towns):
                guess.points += _WIDER_POINTS
            elif not locality.town or (fitting and (mention.is_in_passing or mention.is_misspelt)):
                continue
            elif in_postcode and self._is_postal_town(mention.key, guess):
                guess.changes.append("town corrected")
            else:
                guess.object(_OTHER_TOWN)
        return bool(fitting)

    def _is_postal_town(self, key: str, guess: Guess) -> bool:
        """Tell whether letters to a place could bear the name of this other town."""
        is_near = self._regions.metres_to(key, guess.spot.place) <= _POSTAL_TOWN_METRES
        return is_near or key in guess.locality.wider

    def _weigh_other_postcode(self, guess: Guess, own: list[str], in_town: bool) -> None:
        """A wrong postcode is corrected if it is near, and is an objection if it is far."""
        regions, typed = self._regions, guess.reading.postcodes[0]
        if typed in regions.postcodes:
            is_near = regions.metres_to(typed, guess.spot.place) <= _NEAR_POSTCODE_METRES
            is_slip = is_near and (in_town or regions.is_postcode_of(typed, guess.locality))
        else:
            # A map with few postcodes still tells how those of its area begin.
            known = own or sorted(regions.postcodes)
            shared = max(Prefix.similarity(typed, each) for each in known)
            is_alike = shared >= 2 or (
                shared > 0 and min(OSA.distance(typed, each) for each in known) == 1
            )
            is_slip = is_alike and (in_town or not own)
        is_corrected = guess.sighting.likeness.cost >= 1 and guess.locality.has_own_postcode
        if is_slip and not is_corrected:
            guess.changes += ["postcode corrected"] * guess.locality.has_own_postcode
        else:
            guess.object(_FAR_POSTCODE)


def _leading_digits(sign: str) -> int:
    digits = sign[: len(sign) - len(sign.lstrip("0123456789"))]
    return int(digits[:9] or -99)
