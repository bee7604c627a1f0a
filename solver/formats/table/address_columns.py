"""Finds the columns of a table that hold addresses."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from solver.formats.cells import titles
from solver.formats.cells.rows import Cells, Row
from solver.formats.table.choices import Choices
from solver.formats.table.columns import MOST_TITLE_ROWS, place_of
from solver.problem.address_cells import AddressCell, spread_address
from solver.problem.source_table import MATCH_TITLE, Role

_SAMPLE_ROWS, _MOST_COLUMNS = 30, 200
_HOUSE_NUMBER = re.compile(r"\d{1,3} ?[a-zA-Z]?")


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
_NO_STREETS = _keys("mail email ip web mac url id type")
_DELIVERY = ("deliver", "ship", "liefer", "livraison", "visit", "besuch")


class AddressColumns(NamedTuple):
    header: Row | None
    street: list[int]
    """The places of the street and the house number, or of the whole address."""
    region: list[int]
    others: list[int]
    """Those of a second address, which is not used."""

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
        places = [place for place in (*self.street, *self.region) if place < len(texts)]
        cells = [
            AddressCell.of(texts[place], (row.at(place) for row in body), place in self.region)
            for place in places
        ]
        changed = dict(zip(places, spread_address(address, cells), strict=True))
        return [changed.get(place, text) for place, text in enumerate(texts)]

    def name_place(self, chosen: Mapping[Role, str | int]) -> int | None:
        """Return the column beside the address that says whose it is, if there is one."""
        header = self.header.cells if self.header else []
        if Role.NAME in chosen:
            return place_of(header, chosen[Role.NAME]) if chosen[Role.NAME] else None
        named = titles.matching(header, titles.NAMES)
        return next((place for place in named if place not in (*self.street, *self.region)), None)


def titled_addresses(cells: Cells, choices: Choices) -> AddressColumns | None:
    """Return the columns whose titles say so."""
    chosen = choices.header_row
    for head in cells.rows[:MOST_TITLE_ROWS] if chosen is None else [cells.row(chosen)]:
        header, sample = head.cells[:_MOST_COLUMNS], cells.below(head.number)[:_SAMPLE_ROWS]
        postcodes, towns = (titles.matching(header, names) for names in (_POSTCODES, _TOWNS))
        keys = [titles.key(title) for title in header]
        taken = {*postcodes, *towns, *(p for p, key in enumerate(keys) if key in _HOUSE_NUMBERS)}
        streets = [
            place
            for place, title in enumerate(header)
            if place not in taken and _is_street_title(title) and any(r.at(place) for r in sample)
        ]
        # A line above the table, such as "Address list", is narrower than the table.
        if streets and (chosen or head.width > 1 or _is_one_column(cells, head)):
            street = next((p for p in streets if keys[p].startswith(_DELIVERY)), streets[0])
            rest = [place for place in streets if place != street]
            more = [p for p in rest if p > street and titles.words(header[p])[-1] in ("2", "3")]
            region = [*more, *(_nearest(each, street) for each in (postcodes, towns) if each)]
            # With no quotes, the commas of a last column make further ones.
            region += range(head.width, _width(sample)) if street == head.width - 1 else ()
            numbers = _number_places(keys, sample, street)
            others = [place for place in rest if place not in more]
            return AddressColumns(head, [street, *numbers], region, others)
    return None


def _width(rows: list[Row]) -> int:
    return min(max(row.width for row in rows), _MOST_COLUMNS)


def _is_one_column(cells: Cells, head: Row) -> bool:
    below = cells.below(head.number)[0]
    return below.width == 1 or any(map(str.isdigit, "".join(below.cells)))


def _number_places(keys: list[str], sample: list[Row], street: int) -> list[int]:
    """A column called "No" may as well count the rows, so it must stand beside the street."""
    numbers = [place for place, key in enumerate(keys) if key in _HOUSE_NUMBERS]
    if not _holds_numbers(sample, street):
        beside = (place for place in (street + 1, street - 1) if 0 <= place < len(keys))
        numbers += [p for p in beside if keys[p] in _ANY_NUMBERS and not _counts_rows(sample, p)]
    numbers = [place for place in numbers if _holds_numbers(sample, place)]
    suffixes = [place for place, key in enumerate(keys) if key in _SUFFIXES]
    suffixes = [p for p in suffixes if all(len(row.at(p).strip()) <= 3 for row in sample)]
    return [_nearest(numbers, street), *suffixes[:1]] if numbers else []


def _counts_rows(sample: list[Row], place: int) -> bool:
    return not place and [row.at(0).strip() for row in sample] == [
        str(number) for number in range(1, len(sample) + 1)
    ]


def with_regions(
    columns: AddressColumns, cells: Cells, is_region: Callable[[str], bool]
) -> AddressColumns:
    """Return the columns with those of towns or postcodes, whatever their titles."""
    sample = cells.below(columns.header.number if columns.header else 0)[:_SAMPLE_ROWS]
    if columns.others or not sample:  # they could belong to the other address
        return columns
    free = (p for p in range(_width(sample)) if p not in (*columns.street, *columns.region))
    found = [p for p in free if 2 * sum(is_region(row.at(p)) for row in sample) >= len(sample)]
    has_town = any(is_region(row.at(place)) for row in sample for place in columns.region)
    after = [place for place in found if place > columns.street[0]]
    return columns if has_town else columns._replace(region=[*columns.region, *after])


def _is_street_title(title: str) -> bool:
    """An address that holds the word "street" is no title."""
    words = titles.words(title) if title != MATCH_TITLE else []
    is_line = words[:1] in (["address"], ["addr"], ["adresse"], ["street"])  # as in "Address 1"
    if (not is_line and any(map(str.isdigit, words))) or any(w in _NO_STREETS for w in words):
        return False
    return any(word in _STREETS or word.endswith("adresse") for word in words)


def _nearest(places: list[int], street: int) -> int:
    return min(places, key=lambda place: (place < street, abs(place - street)))


def _holds_numbers(sample: list[Row], place: int) -> bool:
    filled = [row.at(place) for row in sample if row.at(place).strip()]
    return 2 * sum(any(map(str.isdigit, cell)) for cell in filled) > len(filled)


def chosen_addresses(
    cells: Cells, choices: Choices, is_street: Callable[[str], bool]
) -> AddressColumns:
    """Return the columns that the user gave, as in "street+number+town"."""
    given = str(choices.columns[Role.ADDRESS])
    head = cells.row(choices.header_row) if choices.header_row else cells.rows[0]
    names = [given] if given in head.cells else given.split("+")
    places = [place_of(head.cells, name.strip()) for name in names]
    columns = AddressColumns(head, places[:1], places[1:], [])
    is_data = choices.header_row is None and is_street(columns.text(head))
    return columns._replace(header=None) if is_data or choices.header_row == 0 else columns


def addresses_by_content(
    cells: Cells, choices: Choices, is_street: Callable[[str], bool]
) -> AddressColumns | None:
    """Return the column that mostly names streets of the map, with those that go on from it."""
    sample = cells.rows[:_SAMPLE_ROWS]
    width = _width(sample)
    hits = [sum(is_street(row.at(place)) for row in sample) for place in range(width)]
    if 2 * max(hits) < len(sample):
        return None
    street = hits.index(max(hits))
    # With no quotes, the commas of an address have made columns of it.
    columns = AddressColumns(None, [street], [*range(street + 1, min(street + 4, width))], [])
    if street and not _holds_numbers(sample, street) and not _counts_rows(sample, street - 1):
        is_number = all(_HOUSE_NUMBER.fullmatch(row.at(street - 1).strip()) for row in sample[1:])
        if is_number and not any(_HOUSE_NUMBER.fullmatch(r.at(street + 1)) for r in sample):
            columns.street.append(street - 1)
    has_header = not is_street(sample[0].at(street)) and not any(
        map(str.isdigit, sample[0].at(street))
    )
    if choices.header_row is None:
        return columns._replace(header=sample[0] if has_header else None)
    return columns._replace(header=cells.row(choices.header_row) if choices.header_row else None)
