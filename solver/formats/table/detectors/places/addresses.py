"""Detects street addresses: by the user's choice, by their titles, or by the map's streets."""

from contextlib import suppress
from dataclasses import replace

from solver.base.notices import Notify, doubt, propose
from solver.formats.addresses import columns
from solver.formats.addresses.book import AddressBook
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import NO_ROW, WHITESPACE, Cells, Row
from solver.formats.cells.values import has_digit
from solver.formats.table.choices import Choices
from solver.formats.table.detectors.places import titled_places
from solver.formats.table.reading import Evidence, Kind, Reading
from solver.problem.source_table import Role


def detect_chosen(cells: Cells, choices: Choices, notify: Notify) -> Reading | None:
    """Return the reading by the columns that the user gave, with any titled degrees beside them."""
    if (given := choices.columns.get(Role.ADDRESS)) is None:
        return None
    with suppress(TableError):
        if (places := titled_places.detect(cells, choices, notify)) and places.address:
            return replace(places, evidence=Evidence.CHOSEN)
    header = cells.row(choices.header_row) if choices.header_row else cells.rows[0]
    address, book = columns.chosen_addresses(header, given), choices.addresses
    is_data = choices.header_row is None and book and book.names_a_street(address.text(header))
    if is_data or choices.header_row == 0:
        header = NO_ROW
    body = cells.below(header.number)
    return Reading(Kind.ADDRESSES, Evidence.CHOSEN, header, body, address=address)


def detect(cells: Cells, choices: Choices, notify: Notify) -> Reading | None:
    """Return the reading under a title such as "address", or else by the streets of the map."""
    book = choices.addresses
    if cells.separator == WHITESPACE:  # a plain list, with an address on each line
        cells = replace(cells, rows=[Row(n, [" ".join(words)]) for n, words in cells.rows])
    for header in cells.possible_headers(choices.header_row):
        body = cells.below(header.number)
        address = columns.titled_addresses(header, body, book)
        if address and (choices.header_row or not _is_table_title(header, body[0])):
            evidence = Evidence.ADDRESS_TITLE
            if address.lists_stops(header, body):
                is_on_map = book and columns.street_column(body, book) == address.street[0]
                evidence = Evidence.STREETS_OF_MAP if is_on_map else Evidence.ADDRESSES
            return Reading(Kind.ADDRESSES, evidence, header, body, address=address)
    if book is None or (street := columns.street_column(cells.rows, book)) is None:
        return _named_places(cells, choices)
    header = _header_above(cells, street, book)
    if choices.header_row is not None:
        header = cells.row(choices.header_row)
    body = cells.below(header.number)
    address = columns.addresses_around(street, header, body, book)
    if columns.could_lack_town(address, header, body):
        remedy = propose("if-so", columns={Role.ADDRESS: f"{street + 1}+{street + 2}"})
        notify(doubt("notes-or-towns", remedy, column=header.mention(street + 1)))
    return Reading(Kind.ADDRESSES, Evidence.STREETS_OF_MAP, header, body, address=address)


def _named_places(cells: Cells, choices: Choices) -> Reading | None:
    """Return the reading as a list of places, which gives way to any other."""
    book, header = choices.addresses, cells.rows[0]
    if (place := columns.place_column(cells.rows, book)) is None:
        return None
    if choices.header_row is not None:
        header = cells.row(choices.header_row)
    elif (
        not columns.is_place_title(header.at(place))
        and book
        and book.names_a_place(header.at(place))
    ):
        header = NO_ROW
    address, body = columns.AddressColumns([place], []), cells.below(header.number)
    return Reading(Kind.ADDRESSES, Evidence.ADDRESS_TITLE, header, body, address=address)


def _header_above(cells: Cells, street: int, book: AddressBook) -> Row:
    """Return the row with the title of a column of streets, under any title of the whole table."""
    first = next(row for row in cells.rows if row.at(street).strip())
    for row in (first, cells.rows[0]):
        if not book.names_a_street(row.at(street)) and not has_digit(row.at(street)):
            return row
    return NO_ROW


def _is_table_title(row: Row, below: Row) -> bool:
    """Tell whether a line such as "Address list" stands above the header of a wider table."""
    return row.width == 1 and below.width > 1 and not has_digit("".join(below.cells))
