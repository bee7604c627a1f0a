"""Finds the columns of a table that hold addresses."""

import re
from typing import NamedTuple

from solver.formats.addresses.book import AddressBook
from solver.formats.cells import titles
from solver.formats.cells.rows import Row, filled, mostly_differ, sample_columns, share
from solver.formats.cells.thresholds import SAMPLE_ROWS
from solver.formats.cells.values import first_of_count, has_digit
from solver.problem.address_cells import AddressCell, spread_address
from solver.problem.source_table import MATCH_TITLE, Column

_MOST_PARTS_AFTER_STREET, _SAMPLED_PLACES = 3, 20
_HOUSE_NUMBER = re.compile(r"\d{1,3} ?[a-zA-Z]?")
_NAME_AND_NUMBER = re.compile(r"[^\W\d]{3}\.?,? ?\d|\d\w?,? [^\W\d]")
_POSTCODE = re.compile(r"(?:[A-Z]{1,2}-)?\d{4,6}\b(?![ /-]\d)|[A-Z]{1,2}\d\w? ?\d[A-Z]|\d\d-\d{3}$")


def _keys(words: str) -> list[str]:
    return [titles.key(word) for word in words.split()]


_STREETS = _keys(
    "address addresses addr street streetname road adresse anschrift straße str dirección "
    "indirizzo adres straat rue calle via endereço ulica адрес адреса вулиця улица"
)
_HOUSE_NUMBERS = _keys(
    "housenumber houseno housenr house streetnumber streetno addrhousenumber hausnummer hausnr hnr "
    "huisnummer civico nrdomu numerdomu дом будинок"
)
_ANY_NUMBERS = _keys("no nr number nummer num numéro n")
_SUFFIXES = _keys("zusatz hausnummerzusatz toevoeging suffix")
_POSTCODES = _keys(
    "postcode zip zipcode postal postalcode "
    "plz postleitzahl cp cap codepostal npa kodpocztowy индекс індекс"
)
_TOWNS = _keys(
    "city town village ort wohnort stadt gemeinde ville commune ciudad città plaats місто "
    "comune localidad località localité locality municipality municipio suburb woonplaats "
    "ortschaft cidade miasto miejscowość город"
)
_NOTES = _keys(
    "note notes comment comments remark remarks info instructions hinweis notiz bemerkung "
    "anmerkung kommentar remarque commentaire nota notas observaciones opmerking uwagi"
)
_PLACES = _keys(
    "place places sight sights attraction attractions landmark landmarks location locations venue "
    "poi sehenswürdigkeit sehenswürdigkeiten lieu lieux lugar lugares luogo"
)
_NO_STREETS = _keys("mail email ip web mac url id type")
_DELIVERY = ("deliver", "ship", "liefer", "livraison", "visit", "besuch")


class AddressColumns(NamedTuple):
    """The places of the columns that make up an address."""

    street: list[int]
    """The street and the house number, or the whole address."""
    region: list[int]
    """What follows after a comma each, such as the postcode and the town."""
    others: tuple[int, ...] = ()
    """The streets of further addresses, which are not used."""
    is_certain: bool = True
    """Whether an earlier look-up of this table can only have used these columns."""

    @property
    def places(self) -> list[int]:
        return [*self.street, *self.region]

    def titles_in(self, header: list[str]) -> tuple[tuple[str, ...], ...]:
        """Return the titles, grouped as in `Sheet.address_titles`."""
        return tuple(
            tuple(header[place] for place in places if place < len(header))
            for places in (self.street, *([place] for place in self.region))
        )

    def text(self, row: Row) -> str:
        """Return the row's address on one line."""
        street = " ".join(row.at(place).strip() for place in self.street)
        parts = (street, *(row.at(place) for place in self.region))
        lines = (" ".join(line.split()) for part in parts for line in part.splitlines())
        return ", ".join(filter(None, lines)) if street.strip() else ""

    def with_address(self, texts: list[str], address: str, body: list[Row]) -> list[str]:
        """Return a row's texts with an address on one line spread over these columns."""
        places = [place for place in self.places if place < len(texts)]
        cells = [
            AddressCell.of(texts[place], (row.at(place) for row in body), place in self.region)
            for place in places
        ]
        changed = dict(zip(places, spread_address(address, cells), strict=True))
        return [changed.get(place, text) for place, text in enumerate(texts)]

    def name_place(self, header: Row, chosen: str | int | None) -> int | None:
        """Return the column beside the address that says whose it is, if there is one."""
        if chosen is not None:
            return header.place_of(chosen) if chosen else None
        named = titles.matching(header.cells, titles.NAMES)
        return next((place for place in named if place not in self.places), None)

    def lists_stops(self, header: Row, body: list[Row]) -> bool:
        """Tell whether each row has a full address of its own, unlike a list of roads or legs."""
        streets = [header.at(place) for place in (self.street[0], *self.others)]
        ends = (titles.matching(streets, end) for end in (titles.ORIGINS, titles.DESTINATIONS))
        texts = [*map(self.text, body[:SAMPLE_ROWS])]
        has_numbers = share(_NAME_AND_NUMBER.search(text) for text in texts) > 0.5
        return not all(ends) and mostly_differ(texts) and (has_numbers or bool(self.region))


def chosen_addresses(header: Row, given: str | int) -> AddressColumns:
    """Return the columns that the user gave, as in "street+number+town"."""
    names = [str(given)] if given in header.cells else str(given).split("+")
    street, *region = (header.place_of(name.strip()) for name in names)
    return AddressColumns([street], region)


def titled_addresses(
    header: Row, body: list[Row], book: AddressBook | None
) -> AddressColumns | None:
    """Return the columns whose titles say so, with any that hold the map's towns or postcodes."""
    names = header.titles
    if not (streets := [place for place, title in enumerate(names) if _is_street_title(title)]):
        return None
    columns, keys = sample_columns(body), [titles.key(title) for title in names]
    postcodes, towns = titles.matching(names, _POSTCODES), titles.matching(names, _TOWNS)
    taken = {*postcodes, *towns, *(p for p, key in enumerate(keys) if key in _HOUSE_NUMBERS)}
    if not (streets := [p for p in streets if p not in taken and any(_cells(columns, p))]):
        return None
    street = next((place for place in streets if keys[place].startswith(_DELIVERY)), streets[0])
    lines = [p for p in streets if p > street and titles.words(names[p])[-1] in ("2", "3")]
    region = [*lines, *(_nearest(each, street) for each in (postcodes, towns) if each)]
    if street == header.width - 1:  # with no quotes, the commas of a last column make further ones
        region += range(header.width, len(columns))
    others = tuple(place for place in streets if place != street and place not in lines)
    found = AddressColumns([street, *_number_places(keys, columns, street)], region)
    if others:  # an untitled town could belong to another address
        return found._replace(others=others, is_certain=False)
    return _with_regions(found, columns, book) if book else found


def street_column(rows: list[Row], book: AddressBook) -> int | None:
    """Return the place of the column that mostly names streets of the map."""
    columns = sample_columns(rows)
    shares = [share(map(book.names_a_street, column)) for column in columns]
    if max(shares, default=0) < 0.5:
        return None
    street = shares.index(max(shares))
    beside = (place for place in (street - 1, street + 1) if 0 <= place < len(columns))
    is_pair = any(shares[place] >= 0.5 and _holds_numbers(columns[place]) for place in beside)
    return None if is_pair else street  # two addresses side by side are the ends of a leg


def place_column(rows: list[Row], book: AddressBook | None) -> int | None:
    """Return the column with the names of places, by its title or by the map."""
    columns = sample_columns(rows)
    numbered = sum(map(_holds_numbers, sample_columns(rows[1:])))
    if numbered < 2 <= len(rows) and (titled := titles.matching(rows[0].cells, _PLACES)):
        return titled[0]
    if book is None:
        return None
    shares = [share(map(book.names_a_place, column[:_SAMPLED_PLACES])) for column in columns]
    return shares.index(max(shares)) if max(shares, default=0) > 0.5 else None


def is_place_title(title: str) -> bool:
    return bool(titles.matching([title], _PLACES))


def addresses_around(
    street: int, header: Row, body: list[Row], book: AddressBook
) -> AddressColumns:
    """Return a column of streets with the neighbours that go on from it, by what they hold."""
    columns, numbers = sample_columns(body), []
    has_numbers = _holds_numbers(_cells(columns, street))
    if street and not has_numbers and not _counts_rows(columns, street - 1):
        before, after = (_cells(columns, place) for place in (street - 1, street + 1))
        if all(map(_is_house_number, before)) and not any(map(_is_house_number, after)):
            numbers = [street - 1]
    following = range(street + 1, len(columns))[:_MOST_PARTS_AFTER_STREET]
    region = [
        place
        for place in following
        if (place == street + 1 and not has_numbers and _holds_numbers(columns[place]))
        or _could_be_region(header.at(place), filled(columns[place]), book)
    ]
    return _with_regions(AddressColumns([street, *numbers], region, (), False), columns, book)


def could_lack_town(address: AddressColumns, header: Row, body: list[Row]) -> bool:
    """Tell whether the unused words right after a street could be towns that the map lacks."""
    after = address.street[0] + 1
    cells = filled(_cells(sample_columns(body), after))
    is_known = address.region or titles.has_word(header.at(after), (*_NOTES, *titles.OWN_NAMES))
    return not is_known and share(cell[0].isalpha() for cell in cells) > 0.5


def addresses_beside_coordinates(
    header: Row, body: list[Row], end: int, chosen: str | int | None, book: AddressBook | None
) -> AddressColumns | None:
    """Return the addresses of a table that also has coordinates, from the place `end` on."""
    if chosen is not None:
        return chosen_addresses(header, chosen)
    found = titled_addresses(header, body, book)
    if found or book is None or MATCH_TITLE not in header.cells:
        return found
    # The addresses of this export were known by their content, and stand before the added columns.
    own = [Row(number, cells[:end]) for number, cells in body[:SAMPLE_ROWS]]
    street = street_column(own, book)
    return None if street is None else addresses_around(street, header, own, book)


def _could_be_region(title: str, cells: list[str], book: AddressBook) -> bool:
    """Tell towns and postcodes from notes. A town that the map lacks shows by being repeated."""
    if titles.has_word(title, _NOTES) or not cells:
        return False
    if titles.has_word(title, (*_TOWNS, *_POSTCODES)) or any(map(book.names_a_region, cells)):
        return True
    is_repeated = max(map(cells.count, cells)) > len(cells) / 2
    return is_repeated or share(_POSTCODE.match(cell.strip()) for cell in cells) > 0.5


def _with_regions(
    found: AddressColumns, columns: list[Column], book: AddressBook
) -> AddressColumns:
    """Add the later columns that name the map's towns or postcodes, unless one already does."""
    if any(book.names_a_region(cell) for place in found.region for cell in _cells(columns, place)):
        return found
    later = (p for p in range(found.street[0] + 1, len(columns)) if p not in found.places)
    regions = [place for place in later if share(map(book.names_a_region, columns[place])) >= 0.5]
    return found._replace(region=[*found.region, *regions])


def _number_places(keys: list[str], columns: list[Column], street: int) -> list[int]:
    """Return the places of the house number and its suffix."""
    numbers = [place for place, key in enumerate(keys) if key in _HOUSE_NUMBERS]
    # A column called "No" may as well count the rows, so it must stand beside the street.
    if not _holds_numbers(columns[street]):
        beside = (place for place in (street + 1, street - 1) if 0 <= place < len(keys))
        numbers += [p for p in beside if keys[p] in _ANY_NUMBERS and not _counts_rows(columns, p)]
    numbers = [place for place in numbers if _holds_numbers(_cells(columns, place))]
    suffixes = [place for place, key in enumerate(keys) if key in _SUFFIXES]
    suffixes = [p for p in suffixes if all(len(cell.strip()) <= 3 for cell in _cells(columns, p))]
    return [_nearest(numbers, street), *suffixes[:1]] if numbers else []


def _is_street_title(title: str) -> bool:
    """Tell whether a cell is such a title, and not an address that holds the word "street"."""
    words = titles.words(title) if title != MATCH_TITLE else []
    is_line = words[:1] in (["address"], ["addr"], ["adresse"], ["street"])  # as in "Address 1"
    if (not is_line and any(map(str.isdigit, words))) or any(w in _NO_STREETS for w in words):
        return False
    return any(word in _STREETS or word.endswith("adresse") for word in words)


def _cells(columns: list[Column], place: int) -> Column:
    return columns[place] if place < len(columns) else ()


def _counts_rows(columns: list[Column], place: int) -> bool:
    return place == 0 and first_of_count(columns[0]) == 1


def _nearest(places: list[int], street: int) -> int:
    return min(places, key=lambda place: (place < street, abs(place - street)))


def _is_house_number(cell: str) -> bool:
    return bool(_HOUSE_NUMBER.fullmatch(cell.strip()))


def _holds_numbers(column: Column) -> bool:
    return share(map(has_digit, filled(column))) > 0.5
