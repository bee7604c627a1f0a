"""Reads what is added to a table that is already open, by the columns which that table has."""

import csv
import io
from dataclasses import replace

from solver.base.errors import InputError
from solver.base.limits import MAX_SHEET_ROWS
from solver.formats.addresses.book import AddressBook
from solver.formats.addresses.columns import titled_addresses
from solver.formats.cells.rows import Cells, Row, filled, share
from solver.formats.cells.text.delimited import read_cells
from solver.formats.cells.thresholds import SAMPLE_ROWS
from solver.formats.cells.values import has_digit
from solver.formats.table.choices import Choices
from solver.formats.table.preview import preview
from solver.formats.table.reader import Source
from solver.problem import Problem
from solver.problem.source_table import DAY_ROLES, MATCH_TITLE, ON_GLOBE, Role, Sheet

PASTED = "Pasted table"


def with_address_titles(problem: Problem) -> Problem:
    """Return the problem with its columns of addresses known, also if none was looked up."""
    sheet = problem.sheet
    if sheet is None or sheet.address_titles or not {*sheet.roles} & {*ON_GLOBE}:
        return problem
    header = [*sheet.header]
    body = zip(*(column[:SAMPLE_ROWS] for column in sheet.columns), strict=True)
    rows = [Row(number, [*cells]) for number, cells in enumerate(body, 2)]
    if not (columns := titled_addresses(Row(1, header), rows, None)):
        return problem
    return problem.with_stops(sheet=replace(sheet, address_titles=columns.titles_in(header)))


def under_header_of(
    sheet: Sheet, text: str, book: AddressBook | None
) -> tuple[Source, Choices] | None:
    """Return rows that have no header as a table with the sheet's, or None if they do not fit."""
    for separator in "\t" if "\t" in text else ";,":
        if found := _under_header(sheet, text, separator, book):
            return found
    return None


def _under_header(
    sheet: Sheet, text: str, separator: str, book: AddressBook | None
) -> tuple[Source, Choices] | None:
    try:
        cells = read_cells(text, separator, MAX_SHEET_ROWS)
    except InputError:
        return None
    if not cells.rows or max(row.width for row in cells.rows) > len(sheet.header):
        return None
    # A line that is not split at all is left to the reader of whole tables.
    if max(len(row.cells) for row in cells.rows) == 1 or _has_header(cells, sheet, book):
        return None
    source, choices = _as_table(sheet, text, separator, book)
    # A fault in their hours is for the user to cure, and does not make the rows another table.
    seen = preview(
        source, replace(choices, columns={**choices.columns, **dict.fromkeys(DAY_ROLES, 0)})
    )
    if seen.matches or seen.needs_street_map:
        fits = _has_streets(cells, sheet, book) or _has_width_of_file(cells, sheet)
    else:
        # "47.3, 8.4" from an online map has its own order, whatever that of the columns.
        is_whole_row = len(cells.rows[0].cells) == len(sheet.header) > 2
        fits = seen.problem is not None and (separator == "\t" or is_whole_row)
    return (source, choices) if fits else None


def left_out_as_table(sheet: Sheet, place: int, book: AddressBook | None) -> tuple[Source, Choices]:
    """Return the row at this place among those that are left out, as a table of its own."""
    line = io.StringIO()
    csv.writer(line, delimiter="\t", lineterminator="\n").writerow(
        sheet.cells_of(sheet.left_out[place])
    )
    source, choices = _as_table(sheet, line.getvalue(), "\t", book)
    return Source("Row left out", source.content), choices


def _as_table(
    sheet: Sheet, text: str, separator: str, book: AddressBook | None
) -> tuple[Source, Choices]:
    table = io.StringIO()
    header = [" ".join(title.split()) or "-" for title in sheet.header]
    csv.writer(table, delimiter=separator, lineterminator="\n").writerow(header)
    source = Source(PASTED, (table.getvalue() + text).encode("utf-8", "replace"))
    roles: dict[Role, str | int] = {role: p + 1 for p, role in enumerate(sheet.roles) if role}
    for role in DAY_ROLES:
        places = [str(place) for place, held in enumerate(sheet.roles, 1) if held == role]
        roles[role] = "+".join(places) or 0
    if sheet.address_places:
        # The look-up fills in only such columns of coordinates as are given by their titles.
        for place, role in enumerate(sheet.roles):
            if role in ON_GLOBE and header.count(header[place]) == 1:
                roles[role] = header[place]
        roles[Role.ADDRESS] = "+".join(str(place + 1) for place in sheet.address_places)
    columns = {Role.NAME: 0} | roles
    return source, Choices(separator=separator, header_row=1, columns=columns, addresses=book)


def with_header_of(sheet: Sheet, more: Problem) -> Problem:
    """Give rows that were read by `under_header_of` the sheet's own titles back."""
    if more.sheet is None or len(more.sheet.header) < len(sheet.header):
        return more
    header = sheet.header + more.sheet.header[len(sheet.header) :]
    titled = replace(more.sheet, header=header, address_titles=sheet.address_titles)
    return more.with_stops(sheet=titled)


def _has_header(cells: Cells, sheet: Sheet, book: AddressBook | None) -> bool:
    first = filled(cells.rows[0].cells)
    if share(map(Row(1, [*sheet.header]).places_titled, first)) > 0.5:
        return True
    columns = titled_addresses(cells.rows[0], cells.rows[1:], None)
    if columns is None or has_digit("".join(first)):
        return False
    return not (book and book.names_a_street(cells.rows[0].at(columns.street[0])))


def _has_streets(cells: Cells, sheet: Sheet, book: AddressBook | None) -> bool:
    """Tell whether most rows name a street of the map where the sheet has its streets."""
    if book is None or not sheet.address_places:
        return False
    streets = [row.at(sheet.address_places[0]) for row in cells.rows[:SAMPLE_ROWS]]
    return share(map(book.names_a_street, streets)) >= 0.5


def _has_width_of_file(cells: Cells, sheet: Sheet) -> bool:
    """Tell whether the rows are as wide as the sheet was before a look-up added its columns."""
    added = len(sheet.header) - max(len(row.cells) for row in cells.rows)
    possible = (0, 1, 3) if sheet.header[-1] == MATCH_TITLE else (0,)
    return cells.separator == "\t" and added in possible
