"""Lists a map's named places, by their names and by their kinds."""

from collections import defaultdict

import numpy as np

from solver.base.arrays import Floats
from solver.formats.addresses.search.fuzzy import OSA
from solver.formats.addresses.search.name_index import NameIndex, NearWords, Rows
from solver.formats.addresses.search.regions import Regions
from solver.formats.addresses.search.streets import Spot, spot_at
from solver.formats.addresses.search.vocabulary import Use
from solver.formats.addresses.search.words import Word, key_of, run_together, words_of
from solver.spaces.roads.gazetteer import NAME_SEPARATOR, Gazetteer

# What people call the kinds. Any value of a tag, such as "pharmacy", is a word for it too.
_KINDS = {
    "building=cathedral": "cathedral, cathédrale, Kathedrale, Dom, Münster, duomo, catedral",
    "amenity=place_of_worship": "church, Kirche, église, chiesa, iglesia, kerk",
    "railway=station railway=halt building=train_station": "station, train station, railway "
    "station, main station, Bahnhof, Hauptbahnhof, gare, stazione, estación",
    "amenity=bus_station": "bus station, Busbahnhof, gare routière",
    "aeroway=aerodrome": "airport, Flughafen, aéroport, aeroporto, aeropuerto",
    "amenity=townhall": "town hall, city hall, Rathaus, mairie, hôtel de ville, ayuntamiento",
    "amenity=hospital": "Krankenhaus, Spital, Klinik, hôpital, ospedale",
    "amenity=pharmacy": "chemist, Apotheke, pharmacie, farmacia",
    "amenity=post_office": "post, Postamt, poste",
    "amenity=school": "Schule, école, scuola, escuela",
    "amenity=library": "Bibliothek, Bücherei, bibliothèque, biblioteca",
    "amenity=fuel": "petrol station, gas station, Tankstelle",
    "amenity=parking": "car park, Parkhaus, Parkplatz",
    "amenity=restaurant": "Gasthaus, Gasthof, ristorante",
    "tourism=museum": "musée, museo",
    "historic=castle historic=palace": "Schloss, Burg, château, palais, castello",
    "leisure=marina": "harbour, harbor, port, Hafen",
    "shop=bakery": "Bäckerei, boulangerie",
    "shop=supermarket": "Supermarkt, supermarché",
}
_NAMED_AFTER_OTHERS = ("highway=", "amenity=parking", "amenity=bicycle", "amenity=taxi")
_TOWNS = ("city", "town", "village", "suburb", "quarter", "borough", "country", "state", "region")
_FAMOUS, POINTS_FOR_FAME = 5, 1.5


class Places:
    def __init__(self, gazetteer: Gazetteer, regions: Regions) -> None:
        self._records, self._texts, self._regions = gazetteer.places, gazetteer.texts, regions
        self.degrees = gazetteer.place_degrees()
        rows: dict[str, list[int]] = defaultdict(list)
        for row, (name, others) in enumerate(self._records[["name", "other_names"]].tolist()):
            for each in {self._texts[name], *self._texts[others].split(NAME_SEPARATOR)} - {""}:
                rows[each].append(row)
        names = sorted(rows)
        self.rows = [rows[name] for name in names]
        """The rows of the places that bear each name of the index."""

        kinds = {text: self._texts[text].split() for text in np.unique(self._records["kinds"])}
        self._kind_texts: dict[str, list[int]] = defaultdict(list)
        self._tags: dict[str, set[str]] = defaultdict(set)
        self._synonyms: dict[str, list[str]] = {}
        for text, tags in kinds.items():
            for tag in tags:
                self._kind_texts[tag].append(text)
                self._tags[key_of(words_of(tag.partition("=")[2]))].add(tag)
        for listed, words in _KINDS.items():
            for word in (*words.split(", "), *(tag.partition("=")[2] for tag in listed.split())):
                self._tags[key_of(words_of(word))].update(listed.split())
                self._synonyms[key_of(words_of(word))] = words.split(", ")
        self._tags.pop("yes", None)
        self._near_kinds = NearWords(self._tags).near

        first_kinds = [self._texts[text] for text in self._records["kinds"].tolist()]
        self.is_town = np.array([k.removeprefix("place=") in _TOWNS for k in first_kinds], bool)
        is_minor = np.array([kind.startswith(_NAMED_AFTER_OTHERS) for kind in first_kinds], bool)
        is_famous = self._records["fame"] >= _FAMOUS
        self.points: Floats = POINTS_FOR_FAME * (is_famous * 1.0 - (is_minor | self.is_town))
        """A famous place is meant sooner than a bus stop that is named after it."""
        self.index = NameIndex(names, self.is_optional)

    def is_optional(self, word: Word) -> bool:
        """Tell whether people add or drop this word of a place's name, as with "Hotel"."""
        return word.use is Use.FILLER or word.stem in self._tags or word.stem in self._regions.names

    def is_name_or_kind(self, text: str) -> bool:
        """Tell whether a text is the whole name of a place, such as a chain's, or a kind."""
        key = key_of(words := words_of(text))
        names = (self.index.names[name] for name in self.index.names_with(run_together(words)))
        return key in self._tags or any(key_of(words_of(name)) == key for name in names)

    def spot(self, row: int) -> Spot:
        return spot_at(self.degrees[row], self._texts[self._records["name"][row]])

    def of_kind(self, words: list[Word]) -> Rows | None:
        """Return the rows of the places of the kind that the words name, if they name one."""
        key = key_of(word for word in words if word.text != "the")
        if key not in self._tags and len(key) >= 7 and key.isalpha():
            near = (each for each in self._near_kinds(key) if OSA.distance(each, key) == 1)
            key = next(near, key)
        if key not in self._tags:
            return None
        texts = [text for tag in self._tags[key] for text in self._kind_texts.get(tag, ())]
        rows = np.flatnonzero(np.isin(self._records["kinds"], texts)).tolist()
        # Many a cathedral is mapped as a mere church, and only its name tells.
        named = [
            row
            for word in self._synonyms.get(key, [key])
            for name in self.index.names_with(run_together(words_of(word)))
            for row in self.rows[name]
            if self.points[row] >= (0 if len(rows) < 3 else POINTS_FOR_FAME)
        ]
        found = np.array(list(dict.fromkeys(rows + named)), dtype=np.int32)
        return found[np.argsort(-self.points[found], kind="stable")]
