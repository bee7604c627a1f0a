"""Finds the columns of a table that hold addresses."""

from collections.abc import Callable
from typing import NamedTuple

from solver.formats.table import titles
from solver.formats.table.cells import Cells, Row
from solver.formats.table.choices import Choices
from solver.formats.table.columns import MOST_TITLE_ROWS, place_of
from solver.problem.source_table import Role

_SAMPLE_ROWS, _MOST_COLUMNS = 30, 200


def _keys(words: str) -> list[str]:
    return [titles.key(word) for word in words.split()]


_STREETS = _keys(
    "address addresses addr street streetname road adresse anschrift straße str dirección "
    "indirizzo adres straat rue calle via endereço ulica адрес адреса вулиця улица"
)
_HOUSE_NUMBERS = _keys(
    "housenumber houseno housenr house streetnumber streetno addrhousenumber hausnummer hausnr hnr "
    "huisnummer civico"
)
_ANY_NUMBERS = _keys("no nr number nummer num numéro n")
_POSTCODES = _keys("postcode zip zipcode postal plz postleitzahl cp cap codepostal")
_TOWNS = _keys(
    "city town village ort wohnort stadt gemeinde ville commune ciudad città plaats місто"
)
_OTHER_ADDRESSES = _keys("mail email ip web mac url")


class AddressColumns(NamedTuple):
    header: Row | None
    street: list[int]
    """The places of the street and the house number, or of the whole address."""
    region: list[int]
    others: list[int]
    """Those of a second address, which is not used."""

    def text(self, row: Row) -> str:
        """Return the row's address on one line."""
        street = " ".join(row.at(place).strip() for place in self.street)
        parts = (street, " ".join(row.at(place).strip() for place in self.region))
        lines = (" ".join(line.split()) for part in parts for line in part.splitlines())
        return ", ".join(filter(None, lines)) if street.strip() else ""


def titled_addresses(cells: Cells, choices: Choices) -> AddressColumns | None:
    """Return the columns whose titles say so."""
    chosen = choices.header_row
    for head in cells.rows[:MOST_TITLE_ROWS] if chosen is None else [cells.row(chosen)]:
        header, sample = head.cells[:_MOST_COLUMNS], cells.below(head.number)[:_SAMPLE_ROWS]
        numbers, postcodes, towns = (
            titles.matching(header, names) for names in (_HOUSE_NUMBERS, _POSTCODES, _TOWNS)
        )
        numbers = [place for place in numbers if _holds_numbers(sample, place)]
        taken = {*numbers, *postcodes, *towns, *titles.matching(header, _OTHER_ADDRESSES)}
        streets = [
            place
            for place, title in enumerate(header)
            if place not in taken and _is_street_title(title) and any(r.at(place) for r in sample)
        ]
        # A line above the table, such as "Address list", is narrower than the table.
        if streets and (chosen or head.width > 1 or sample[0].width == 1):
            street = streets[0]
            if not numbers and not _holds_numbers(sample, street):
                beside = (p for p in (street + 1, street - 1) if 0 < p < len(header))
                vague = (p for p in beside if titles.key(header[p]) in _ANY_NUMBERS)
                numbers = [place for place in vague if _holds_numbers(sample, place)]
            more = [p for p in streets[1:] if titles.words(header[p])[-1] in ("2", "3")]
            others = [place for place in streets[1:] if place not in more]
            region = [*more, *(_nearest(each, street) for each in (postcodes, towns) if each)]
            return AddressColumns(head, [street, *numbers[:1]], region, others)
    return None


def _is_street_title(title: str) -> bool:
    """An address that holds the word "street" is no title."""
    words = titles.words(title)
    is_line = words[:1] in (["address"], ["addr"], ["adresse"], ["street"])  # as in "Address 1"
    if not is_line and any(map(str.isdigit, words)):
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
    width = min(max(row.width for row in sample), _MOST_COLUMNS)
    hits = [sum(is_street(row.at(place)) for row in sample) for place in range(width)]
    if 2 * max(hits) < len(sample):
        return None
    street = hits.index(max(hits))
    # With no quotes, the commas of an address have made columns of it.
    columns = AddressColumns(None, [street], [*range(street + 1, min(street + 4, width))], [])
    has_header = not is_street(sample[0].at(street)) and not any(
        map(str.isdigit, sample[0].at(street))
    )
    if choices.header_row is None:
        return columns._replace(header=sample[0] if has_header else None)
    return columns._replace(header=cells.row(choices.header_row) if choices.header_row else None)
