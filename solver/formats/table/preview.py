"""Reads a table as far as it goes, to show what was understood and what was not."""

from dataclasses import dataclass, field, replace

from solver.base.errors import InputError
from solver.formats.osm.addresses import Match
from solver.formats.table.address_lookup import NeedsStreetMap
from solver.formats.table.cells import Cells
from solver.formats.table.choices import Choices, Remark, TableError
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
    remarks: list[Remark] = field(default_factory=list)
    fault: str = ""
    faulty_row: int = 0
    left_out: dict[int, str] = field(default_factory=dict)
    """Why rows are left out, by their numbers."""
    matches: dict[int, Match] = field(default_factory=dict)
    """What the map has for each row's address."""
    names: dict[int, str] = field(default_factory=dict)
    """Those of the rows whose address was looked up."""
    address_places: list[int] = field(default_factory=list)
    needs_street_map: bool = False

    def note(self, remark: str) -> None:
        self.remarks.append(remark if isinstance(remark, Remark) else Remark.of(remark))


def preview(source: Source, choices: Choices, last: Preview | None = None) -> Preview:
    """Without a `last` one, it raises for a fault that no choice could cure."""
    seen = Preview(choices)
    try:
        is_read = last and last.sheets and "" not in last.sheets  # a workbook is slow to read
        seen.sheets = last.sheets if last and is_read else source.sheets(choices, seen.note)
        seen.cells = next(iter(seen.sheets.values()))
        seen.cells = chosen_sheet(seen.sheets, choices, seen.note)
        reading = Interpretation(seen.cells, choices)
        seen.cells, seen.left_out = reading.cells, reading.bad_rows.reasons
        try:
            seen.problem = replace(reading.problem(seen.note), name=source.title)
        finally:
            seen.shape, seen.matches = reading.shape, reading.lookup.matches
            seen.names = reading.lookup.names
            if columns := reading.lookup.columns:
                seen.address_places = columns.street + columns.region
    except TableError as error:
        seen.fault, seen.faulty_row = error.plain, error.line
        seen.needs_street_map = isinstance(error, NeedsStreetMap)
    except InputError as error:
        if last is None:
            raise
        seen.fault = str(error)
    return seen
