"""The rows that are left out of a table, and how they are listed."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from solver.base.notices import Notify, note
from solver.formats.cells.errors import BadRow, TableError
from solver.formats.cells.rows import Row
from solver.formats.cells.thresholds import MOST_LISTED_ROWS
from solver.problem.source_table import LeftOut, Role, Sheet

LEFT_OUT_TITLE = "left_out"
"""The title of the last column of an export, which says why a row is no stop."""


class BadRows:
    """Raises the first fault, unless bad rows are to be skipped."""

    def __init__(self, skip: bool) -> None:
        self.are_skipped = skip
        self._first: BadRow | None = None
        self.reasons: dict[int, str] = {}
        """Why each row is left out, by its number."""

    def add(self, row: int, fault: str, cure: str) -> None:
        """Leave out the row with this number, or raise its fault."""
        self.skip_or_raise(BadRow(row, fault, cure))

    def skip_or_raise(self, error: BadRow) -> None:
        if not self.are_skipped:
            raise error
        self._first = self._first or error
        self.reasons.setdefault(error.line, error.fault)

    def good(self, rows: Sequence[Row]) -> list[int]:
        """Return the places of the rows that stay. Skipping is no cure if none does."""
        places = [place for place, row in enumerate(rows) if row.number not in self.reasons]
        if self._first and not places:
            message = f"{self._first.fault} No other row can be read either. Correct them."
            raise TableError(message, row=self._first.line)
        return places


def left_out_row(row: Row, header: Sequence[str], reason: str) -> LeftOut:
    """Return the record of a row, with the cells that are filled."""
    cells = zip_longest(header, row.cells, fillvalue="")
    return LeftOut(row.number, reason, tuple((a, str(b)) for a, b in cells if b.strip()))


def tell_of(left_out: Sequence[LeftOut], notify: Notify) -> None:
    """List the rows, a line each."""
    if left_out:
        lines = [each.text for each in left_out[:MOST_LISTED_ROWS]]
        if len(left_out) > MOST_LISTED_ROWS:
            lines.append("An export lists the others too.")
        notify(replace(note("rows-left-out", count=len(left_out)), details=tuple(lines)))


def with_left_out(sheet: Sheet) -> Sheet:
    """Return the table with the rows that were left out under it, and a column that says why."""
    if not sheet.left_out:
        return sheet
    rows = []
    for each in sheet.left_out:
        cells, rest = [""] * len(sheet.header), []
        for title, text in each.cells:
            free = (p for p, own in enumerate(sheet.header) if own == title and not cells[p])
            if (place := next(free, None)) is None:
                rest.append(text)
            else:
                cells[place] = text
        more = f" It also held: {', '.join(rest)}" if rest else ""
        rows.append((*cells, each.explanation + more))
    above = (*sheet.columns, ("",) * len(sheet.columns[0]))
    return replace(
        sheet,
        header=(*sheet.header, LEFT_OUT_TITLE),
        roles=(*sheet.roles, Role.OTHER),
        columns=tuple(a + b for a, b in zip(above, zip(*rows, strict=True), strict=True)),
    )
