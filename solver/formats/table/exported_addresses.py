"""Finds the rows of an export whose address has been changed since it was looked up."""

import math
from dataclasses import dataclass, replace

from solver.base.notices import Notify, Remedy, doubt, note
from solver.formats.addresses.book import AddressBook
from solver.formats.addresses.rechecking import CHECKED_MATCHES, Agreement, agreement
from solver.formats.cells import titles
from solver.formats.cells.rows import Cells, Row
from solver.formats.cells.values import angle
from solver.formats.table.address_columns import AddressColumns
from solver.formats.table.columns import MOST_TITLE_ROWS, Layout
from solver.formats.table.route import ends_of_route, own_columns
from solver.problem.source_table import MATCH_TITLE, OUTDATED, Role


def with_match_title_restored(cells: Cells) -> Cells:
    """Return the table with a title such as "Address Match" spelt as in an export."""
    wanted, rows = titles.key(MATCH_TITLE), list(cells.rows)
    for place, (number, texts) in enumerate(rows[:MOST_TITLE_ROWS]):
        if "match" in "".join(texts).lower():
            rows[place] = Row(
                number, [MATCH_TITLE if titles.key(t) == wanted else t for t in texts]
            )
    return replace(cells, rows=rows)


@dataclass(frozen=True)
class ExportedAddresses:
    """A table with addresses, coordinates and the column that says how they were matched."""

    layout: Layout
    columns: AddressColumns
    is_sure: bool
    """Whether no other columns could have been those that were looked up."""

    @property
    def _header(self) -> list[str]:
        return self.columns.header.cells if self.columns.header else []

    def _entry(self, row: Row) -> str:
        return row.at(self._header.index(MATCH_TITLE)).strip().lower()

    def _place(self, row: Row) -> tuple[float, float]:
        roles = self.layout.roles
        return angle(row.at(roles[Role.LATITUDE]))[0], angle(row.at(roles[Role.LONGITUDE]))[0]

    def changed_rows(self, rows: list[Row], book: AddressBook | None, notify: Notify) -> list[Row]:
        """Return the rows to look up again, and tell of those that may need it."""
        rows = [row for row in rows if self._entry(row) in CHECKED_MATCHES]
        rows = [row for row in rows if math.isfinite(sum(self._place(row)))]
        if book is None:
            self._tell_of_unchecked(rows, notify)
            return []
        changed, unclear = [], []
        for row in rows:
            found = agreement(book, self.columns.text(row), self._place(row), self._entry(row))
            if found == Agreement.ADDRESS_CHANGED and self.is_sure:
                changed.append(row)
            elif found != Agreement.AGREES:
                unclear.append(row)
        if changed:
            changed = self._with_other_end(changed, rows)
            notify(note("address-changed", rows=[row.number for row in changed]))
        if unclear:
            notify(doubt("address-elsewhere", rows=[row.number for row in unclear]))
        return changed

    def _tell_of_unchecked(self, rows: list[Row], notify: Notify) -> None:
        if outdated := [row.number for row in rows if self._entry(row) == OUTDATED]:
            notify(doubt("address-outdated", Remedy("give-street-map"), rows=outdated))
        elif rows:
            notify(note("addresses-unchecked", Remedy("give-street-map")))

    def _with_other_end(self, changed: list[Row], rows: list[Row]) -> list[Row]:
        """A round trip lists its start twice, and a change to one of the rows holds for both."""
        own = own_columns(self._header)
        ends = ends_of_route(rows, own[0]) if own else None
        if not ends or self._place(ends[0]) != self._place(ends[1]):
            return changed
        for edited, other in (ends, ends[::-1]):
            if edited in changed and other not in changed:
                address = (*self.columns.street, *self.columns.region)
                cells = [edited.at(p) if p in address else c for p, c in enumerate(other.cells)]
                return sorted([*changed, Row(other.number, cells)])
        return changed
