"""Finds the rows of an export whose address has been changed since it was looked up."""

import math
from collections.abc import Mapping
from dataclasses import replace

from solver.base.notices import Notify, Remedy, doubt, note
from solver.formats.addresses.book import AddressBook
from solver.formats.addresses.columns import AddressColumns
from solver.formats.addresses.rechecking import CHECKED_MATCHES, Agreement, agreement
from solver.formats.cells import titles
from solver.formats.cells.rows import Cells, Row
from solver.problem.address_match import match_kind
from solver.problem.source_table import MATCH_TITLE, OUTDATED


def with_match_title_restored(cells: Cells) -> Cells:
    """Return the table with a title such as "Address Match" spelt as in an export."""
    wanted, rows = titles.key(MATCH_TITLE), list(cells.rows)
    for place, (number, texts) in enumerate(cells.possible_headers()):
        if "match" in "".join(texts).lower():
            texts = [MATCH_TITLE if titles.key(text) == wanted else text for text in texts]
            rows[place] = Row(number, texts)
    return replace(cells, rows=rows)


def changed_rows(
    book: AddressBook | None,
    columns: AddressColumns,
    header: Row,
    rows: list[Row],
    places: Mapping[int, tuple[float, float]],
    ends: tuple[Row, Row] | None,
    notify: Notify,
) -> list[Row]:
    """Return the rows to look up again, and tell of those that may need it.

    `places` are the rows' coordinates by their numbers, and `ends` a route's first and last row.
    """
    entries = {row.number: match_kind(row.at(header.cells.index(MATCH_TITLE))) for row in rows}
    rows = [row for row in rows if entries[row.number] in CHECKED_MATCHES]
    rows = [row for row in rows if math.isfinite(sum(places[row.number]))]
    if book is None:
        if outdated := [row.number for row in rows if entries[row.number] == OUTDATED]:
            notify(doubt("address-outdated", Remedy("give-street-map"), rows=outdated))
        elif rows:
            notify(note("addresses-unchecked", Remedy("give-street-map")))
        return []
    changed, unclear = [], []
    for row in rows:
        found = agreement(book, columns.text(row), places[row.number], entries[row.number])
        if found == Agreement.ADDRESS_CHANGED and columns.is_certain:
            changed.append(row)
        elif found != Agreement.AGREES:
            unclear.append(row.number)
    # A round trip lists its start twice, and a change to one of the two rows holds for both.
    if ends and places[ends[0].number] == places[ends[1].number]:
        for edited, other in (ends, ends[::-1]):
            if edited in changed and other in rows and other not in changed:
                cells = [
                    edited.at(p) if p in columns.places else c for p, c in enumerate(other.cells)
                ]
                changed = sorted([*changed, Row(other.number, cells)])
    if changed:
        notify(note("address-changed", rows=[row.number for row in changed]))
    if unclear:
        notify(doubt("address-elsewhere", rows=unclear))
    return changed
