"""Writes a map's addresses in the ways that people mistype them. A seed gives the same list.

It knows nothing of the search, and has word lists of its own.
"""

import random
import re
import unicodedata
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.spaces.roads.area import metres_between

BUSINESSES = (
    *("Bäckerei Lindner", "Blumen Kern", "Praxis Dr. Ott", "Smith & Sons Ltd", "Studio 54"),
    *("Pharmacie Martin", "Fam. Meier", "Kiosk Virtanen Oy", "Anna Novak", "Auto Huber GmbH"),
)
NOTES = (
    *("(Hinterhof)", "bitte zweimal klingeln", "leave at the gate", "2. OG links", "b. Huber"),
    *("(blue door)", "Eingang hinten", "sonner chez Martin", "dog in the garden!", "c/o Seidl"),
    *("Code 4711", "nur vormittags", "8-12 Uhr"),
)
CONTACTS = ("Tel. 089 5550123", "+423 232 11 22", "0176/55501234", "Postfach 1234", "PO Box 77")
FLATS = ("Apt 4", "Whg. 12", "Top 3", "Flat 2b", "Suite 200", "3. Stock", "2nd floor", "Bât. C")
FAR_TOWNS = (
    *("Augsburg", "Lyon", "Bad Tölz", "Tampere", "San Remo", "Garching bei {town}", "Neu-{town}"),
    *("Frankfurt am Main", "Springfield", "Aix-en-Provence", "{town} an der Donau"),
)
FAR_POSTCODES = ("10115", "75001", "33100", "1010", "3011", "20095")
SHORT_FORMS = {
    **{"straße": "str.", "strasse": "str.", "platz": "pl.", "gasse": "g.", "avenue": "av."},
    **{"boulevard": "bd", "place": "pl.", "route": "rte", "chemin": "chem.", "impasse": "imp."},
    **{"katu": "k.", "sankt": "St.", "saint": "St", "street": "St", "rue": "r."},
}
KEYBOARD = ("qwertzuiop", "asdfghjkl", "yxcvbnm")
SAME_HOUSE_METRES = 50


class Address(NamedTuple):
    street: str
    number: str
    postcode: str
    town: str
    is_number_first: bool = False

    @property
    def line(self):
        parts = (self.street, self.number)
        return " ".join(parts[::-1] if self.is_number_first else parts).strip()

    @property
    def region(self):
        return f"{self.postcode} {self.town}".strip()

    @property
    def text(self):
        return ", ".join(filter(None, (self.line, self.region)))


class Case(NamedTuple):
    kind: str
    typed: str
    places: np.ndarray
    """Where the address is. A house may be mapped several times, and a lacking one has none."""


NOWHERE = np.zeros((0, 2))


def slip(rng, text):
    """One letter is lost, doubled, swapped, or replaced by its neighbour or by any other."""
    at = rng.choice([at for at, letter in enumerate(text) if letter.islower()] or [0])
    row = next((row for row in KEYBOARD if text[at] in row), "ae")
    beside = row[max(row.find(text[at]) - 1, 0) :][:3].replace(text[at], "")
    middle = rng.choice(
        [
            "",
            text[at] * 2,
            rng.choice(beside),
            rng.choice("".join(KEYBOARD)),
            text[at : at + 2][::-1],
        ]
    )
    is_swap = middle == text[at : at + 2][::-1]
    return text[:at] + middle + text[at + 1 + is_swap :]


def abbreviated(rng, street):
    for long, short in SHORT_FORMS.items():
        street = re.sub(rf"(?i){long}\b", short, street)
    first_names = re.findall(r"\b[A-Z]\w{5,}(?=[ -][A-Z]\w{3,})", street)
    if first_names and rng.random() < 0.7:
        street = street.replace(first_names[0], first_names[0][: rng.choice((1, 4))] + ".")
    return street


def reworded(rng, street):
    """A small word is added, or a word before the last two is left out."""
    words = re.findall(r"[^ -]+[ -]*", street)
    if len(words) > 2 or (len(words) == 2 and len(words[0]) <= 4):
        del words[rng.randrange(max(len(words) - 2, 1))]
        return "".join(words)
    return f"{rng.choice(('Im', 'An der', 'Am'))} {street}"


def plain(text):
    return unicodedata.normalize("NFKD", text.replace("ß", "ss")).encode("ascii", "ignore").decode()


class Mistyper:
    def __init__(self, streets, country, seed, is_number_first=False):
        self.streets, self.country, self.rng = streets, country, random.Random(seed)
        self.places = defaultdict(list)
        for house, place in zip(streets.houses, streets.house_places(), strict=True):
            texts = [streets.texts[house[n]] for n in ("street", "number", "postcode", "town")]
            self.places[Address(*texts, is_number_first)].append(place)
        self.by_sign = defaultdict(list)
        for address, places in self.places.items():
            self.by_sign[address.street.casefold(), address.number.casefold()] += places
        self.addresses = [
            each
            for each in self.places
            if each.street and each.town and re.fullmatch(r"\d+ ?[A-Za-z]?", each.number)
        ]

    def _truth(self, address):
        """All that bear the number in this street, such as the doors of a large building."""
        namesakes = np.array(self.by_sign[address.street.casefold(), address.number.casefold()])
        return namesakes[metres_between(namesakes, self.places[address][0]) < 150]

    def ways(self):
        """Each way of mistyping takes an address, and gives a text or else nothing."""
        rng, pick = self.rng, self.rng.choice

        def typo(a):
            return a._replace(street=slip(rng, a.street))

        def after(a, more):
            joint = " " if more.startswith("(") else pick((", ", " ", " - "))
            return pick((f"{a.line}{joint}{more}, {a.region}", f"{a.text}{joint}{more}"))

        return {
            "typo": lambda a: typo(a).text,
            "typo in the town": lambda a: a._replace(postcode="", town=slip(rng, a.town)).text,
            "business first": lambda a: pick(BUSINESSES) + pick((", ", " ", " - ")) + a.text,
            "note after": lambda a: after(a, pick(NOTES)),
            "phone or box": lambda a: after(a, pick(CONTACTS)),
            "flat": lambda a: pick((after(a, pick(FLATS)), f"{pick(FLATS)}, {a.text}")),
            "no commas or spaces": lambda a: pick(
                (a.text.replace(",", ""), a.text.replace(" ", ""), a.text.replace(", ", ","))
            ),
            "case and accents": lambda a: pick((str.lower, str.upper))(plain(a.text)),
            "other order": lambda a: pick(
                (f"{a.region}, {a.line}", a._replace(is_number_first=not a.is_number_first).text)
            ),
            "country": lambda a: f"{pick((a.text, a.line))}, {self.country}",
            "district for the town": self._with_district,
            "wrong postcode nearby": self._with_near_postcode,
            "abbreviation": lambda a: a._replace(street=abbreviated(rng, a.street)).text,
            "word added or left out": lambda a: a._replace(street=reworded(rng, a.street)).text,
            "form of the number": lambda a: (
                a._replace(number=pick(("0{}", "Nr. {}", "No {}", "#{}")).format(a.number)).text
            ),
            "three at once": lambda a: f"{pick(BUSINESSES)}, {after(typo(a), pick(NOTES + FLATS))}",
        }

    def _with_district(self, address):
        place = self.places[address][0]
        parts = [town for town in self.streets.towns if town.is_part]
        near = min(parts, key=lambda town: metres_between(town[:2], place), default=None)
        if near and metres_between(near[:2], place) < 700:
            return f"{address.line}, {near.names[0]}"
        return None

    def _with_near_postcode(self, address):
        other = self.rng.choice(self.addresses)
        is_near = metres_between(self.places[other][0], self.places[address][0]) < 3000
        if is_near and other.postcode not in ("", address.postcode):
            return address._replace(postcode=other.postcode).text
        return None

    def _some(self, count, kind, make):
        """Up to so many different cases. `make` gives a text and its places, or nothing."""
        cases = {}
        for _ in range(20 * count):
            address = self.rng.choice(self.addresses)
            typed, places = make(address)
            if typed and typed != address.text and len(cases) < count:
                cases[typed] = Case(kind, typed, places)
        return list(cases.values())

    def mistyped(self, count):
        """So many addresses in each way, and as many names of places."""
        cases = []
        for kind, way in self.ways().items():
            cases += self._some(count, kind, lambda a, way=way: (way(a), self._truth(a)))
        return cases + self._named_places(count)

    def _named_places(self, count):
        gazetteer, by_name = self.streets.gazetteer, defaultdict(list)
        streets = {self.streets.texts[name] for name in self.streets.ways["name"]}
        for record, place in zip(gazetteer.places, gazetteer.place_degrees(), strict=True):
            kinds = gazetteer.texts[record["kinds"]]
            by_name[gazetteer.texts[record["name"]]].append((place, kinds))
        single = [
            (name, found[0][0])
            for name, found in by_name.items()
            if len(found) == 1
            and found[0][1].startswith(("amenity", "tourism", "shop", "historic"))
            if name not in streets and len(name) > 5
        ]
        forms = (str, str.lower, lambda n: f"{n}, {self.country}", lambda n: slip(self.rng, n))
        chosen = self.rng.sample(single, min(count, len(single)))
        return [Case("place name", self.rng.choice(forms)(n), place[None]) for n, place in chosen]

    def lacking(self, count):
        """Addresses that are not on the map, and must get no house."""
        rng, pick = self.rng, self.rng.choice
        towns = sorted({each.town for each in self.addresses})

        def other_number(a):
            digits = int(re.match(r"\d+", a.number)[0])
            number = pick((f"{digits}f", f"{digits + 1000}", f"{digits}{rng.randrange(100):02}"))
            return (
                None
                if self.by_sign.get((a.street.casefold(), number))
                else a._replace(number=number).text
            )

        def far_town(a):
            return f"{a.line}, {pick(FAR_TOWNS).format(town=a.town)}"

        def neighbouring_town(a):
            town = pick(towns)
            there = [self.places[each][0] for each in self.addresses if each.town == town]
            signs = np.array(self.by_sign[a.street.casefold(), a.number.casefold()])
            is_apart = (
                len(there) > 5 and metres_between(signs[:, None], np.array(there)).min() > 3000
            )
            return f"{a.line}, {town}" if is_apart else None

        ways = {
            "another number": other_number,
            "a town off the map": far_town,
            "another town of the map": neighbouring_town,
            "a far postcode": lambda a: f"{a.line}, {pick(FAR_POSTCODES)} {pick(('', a.town))}",
        }
        cases = []
        for kind, way in ways.items():
            cases += self._some(count, kind, lambda a, way=way: (way(a), NOWHERE))
        return cases

    def without_some_streets(self, share):
        """The map with some streets taken off it, and an address in each of them."""
        streets, by_street = self.streets, {each.street: each for each in self.addresses}
        gone = set(self.rng.sample(sorted(by_street), max(round(share * len(by_street)), 1)))
        texts = [at for at, text in enumerate(streets.texts) if text in gone]
        ways, names = streets.ways.copy(), streets.gazetteer.street_names
        ways["name"][np.isin(ways["name"], texts)] = 0
        is_kept = [streets.gazetteer.texts[name] not in gone for name in names["name"]]
        smaller = replace(
            streets,
            ways=ways,
            houses=streets.houses[~np.isin(streets.houses["street"], texts)],
            gazetteer=replace(streets.gazetteer, street_names=names[np.array(is_kept, bool)]),
        )
        # The house may still be there under another spelling of its street.
        lost = (by_street[street] for street in sorted(gone))
        return smaller, [Case("a street off the map", a.text, self._truth(a)) for a in lost]
