"""Reads a table as far as it goes, to show what was understood and what was not."""

from dataclasses import dataclass, field, replace

from solver.base.errors import InputError
from solver.base.notices import Notice
from solver.formats.addresses.lookup import NeedsStreetMap
from solver.formats.addresses.match import Match
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Cells
from solver.formats.table.choices import Choices
from solver.formats.table.interpretation import Interpretation
from solver.formats.table.reader import Source, chosen_sheet
from solver.formats.table.reading import Reading
from solver.problem import Problem
from solver.problem.source_table import Role


@dataclass
class Preview:
    """A table's cells, the reading that won, and either its problem or the error."""

    choices: Choices
    sheets: dict[str, Cells] = field(default_factory=dict)
    cells: Cells = field(default_factory=lambda: Cells([]))
    reading: Reading | None = None
    problem: Problem | None = None
    error: InputError | None = None
    notices: list[Notice] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)
    """Why rows are left out, by their numbers."""
    matches: dict[int, Match] = field(default_factory=dict)
    """What the map has for each row's address."""
    stop_rows: list[int] = field(default_factory=list)
    """The number of each stop's row."""

    @property
    def faulty_row(self) -> int:
        return self.error.line if isinstance(self.error, TableError) else 0

    @property
    def needs_street_map(self) -> bool:
        return isinstance(self.error, NeedsStreetMap)

    @property
    def address_places(self) -> list[int]:
        """The places of the columns whose addresses are looked up."""
        if self.reading and self.reading.address and (self.matches or not self.reading.roles):
            return self.reading.address.places
        return []

    def names(self) -> dict[int, str]:
        """Return whose each address is, by the row's number, if a column says so."""
        if not self.reading or not self.reading.address:
            return {}
        chosen = self.choices.columns.get(Role.NAME)
        place = self.reading.address.name_place(self.reading.header, chosen)
        return {} if place is None else {n: self.cells.row(n).at(place) for n in self.matches}


def preview(source: Source, choices: Choices, last: Preview | None = None) -> Preview:
    """Read a table. Without a `last` preview, raise for a fault that no choice could cure."""
    seen = Preview(choices)
    notify = seen.notices.append
    try:
        is_read = last and last.sheets and "" not in last.sheets  # a workbook is slow to read
        seen.sheets = last.sheets if last and is_read else source.sheets(choices, notify)
        seen.cells = next(iter(seen.sheets.values()))  # to show if none can be chosen
        table = Interpretation(chosen_sheet(seen.sheets, choices, notify), choices, notify)
        seen.cells, seen.left_out, seen.matches = table.cells, table.bad_rows.reasons, table.matches
        try:
            seen.problem = replace(table.problem(), name=source.title)
        finally:
            seen.reading, seen.stop_rows = table.reading, table.context.stop_rows
    except InputError as error:
        if last is None and not isinstance(error, TableError):
            raise
        seen.error = error
    return seen
