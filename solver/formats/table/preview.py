"""Reads a table as far as it goes, to show what was understood and what was not."""

from dataclasses import dataclass, field, replace

from solver.base.errors import InputError
from solver.base.notices import Notice
from solver.formats.addresses.book import Match
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Cells
from solver.formats.table.address_lookup import NeedsStreetMap
from solver.formats.table.choices import Choices
from solver.formats.table.columns import Layout
from solver.formats.table.interpretation import Interpretation
from solver.formats.table.reader import Source, chosen_sheet
from solver.formats.table.square import Square
from solver.problem import Problem


@dataclass
class Preview:
    choices: Choices
    sheets: dict[str, Cells] = field(default_factory=dict)
    cells: Cells = field(default_factory=lambda: Cells([]))
    shape: Layout | Square | None = None
    problem: Problem | None = None
    notices: list[Notice] = field(default_factory=list)
    error: InputError | None = None
    left_out: dict[int, str] = field(default_factory=dict)
    """Why rows are left out, by their numbers."""
    matches: dict[int, Match] = field(default_factory=dict)
    """What the map has for each row's address."""
    names: dict[int, str] = field(default_factory=dict)
    """Those of the rows whose address was looked up."""
    address_places: list[int] = field(default_factory=list)

    @property
    def faulty_row(self) -> int:
        return self.error.line if isinstance(self.error, TableError) else 0

    @property
    def needs_street_map(self) -> bool:
        return isinstance(self.error, NeedsStreetMap)


def preview(source: Source, choices: Choices, last: Preview | None = None) -> Preview:
    """Without a `last` one, it raises for a fault that no choice could cure."""
    seen = Preview(choices)
    try:
        is_read = last and last.sheets and "" not in last.sheets  # a workbook is slow to read
        seen.sheets = (
            last.sheets if last and is_read else source.sheets(choices, seen.notices.append)
        )
        seen.cells = next(iter(seen.sheets.values()))
        seen.cells = chosen_sheet(seen.sheets, choices, seen.notices.append)
        reading = Interpretation(seen.cells, choices)
        seen.cells, seen.left_out = reading.cells, reading.bad_rows.reasons
        try:
            seen.problem = replace(reading.problem(seen.notices.append), name=source.title)
        finally:
            seen.shape, seen.matches = reading.shape, reading.lookup.matches
            seen.names = reading.lookup.names
            if columns := reading.lookup.columns:
                seen.address_places = columns.street + columns.region
    except InputError as error:
        if last is None and not isinstance(error, TableError):
            raise
        seen.error = error
    return seen
