"""Reads a table from a file: its sheets, the choice among them, and its problem."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from solver.base.arrays import Ints2D
from solver.base.errors import InputError, listed, quoted
from solver.base.limits import MAX_SHEET_CELLS, MAX_SHEET_ROWS, check_city_count
from solver.base.notices import Notify, Remedy, doubt, ignore, note
from solver.formats.cells import titles, workbooks
from solver.formats.cells.bad_rows import left_out_row, tell_of
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Cells
from solver.formats.cells.text import json_tables
from solver.formats.cells.text.decoding import decoded
from solver.formats.cells.text.delimited import read_cells
from solver.formats.files import whole_content
from solver.formats.table.choices import AS_FOUND, Choices
from solver.formats.table.detectors.places import titled_places, untitled_places
from solver.formats.table.detectors.registry import best_reading
from solver.formats.table.interpretation import Interpretation
from solver.formats.table.reading import Kind, Reading
from solver.runs.project import Project


@dataclass(frozen=True)
class Source:
    """A file's content, or the clipboard's."""

    name: str
    content: bytes

    @classmethod
    def of(cls, path: Path) -> "Source":
        return cls(path.name, whole_content(path))

    @property
    def title(self) -> str:
        return Path(self.name.removesuffix(".gz")).stem

    def sheets(
        self, choices: Choices, notify: Notify, most_rows: int = MAX_SHEET_ROWS
    ) -> dict[str, Cells]:
        """Return the tables by name. The only table of a text has none."""
        if workbooks.is_workbook(self.content):
            sheets = workbooks.read_sheets(self.content, most_rows, choices.sheet is not None)
        elif json_tables.is_json(text := decoded(self.content, choices.encoding, notify)):
            sheets = json_tables.read_sheets(text, most_rows)
        else:
            sheets = {"": read_cells(text, choices.separator, most_rows)}
        if not (filled := {name: cells for name, cells in sheets.items() if cells.rows}):
            raise InputError("The file is empty. Choose another file.")
        return filled


def read(path: Path, notify: Notify, choices: Choices = AS_FOUND) -> Project:
    """Read a table of coordinates or distances."""
    source = Source.of(path)
    cells = chosen_sheet(source.sheets(choices, notify), choices, notify)
    return Project(replace(Interpretation(cells, choices, notify).problem(), name=source.title))


def chosen_sheet(sheets: dict[str, Cells], choices: Choices, notify: Notify) -> Cells:
    """Return the sheet that the user has named, or else the only one that holds stops."""
    names = [quoted(name) for name in sheets]
    if choices.sheet is not None:
        by_name = {str(place): cells for place, cells in enumerate(sheets.values(), 1)}
        by_name |= {name.casefold(): cells for name, cells in sheets.items()} | sheets
        if cells := by_name.get(choices.sheet) or by_name.get(choices.sheet.casefold()):
            return cells
        there = "This file has no sheets." if "" in sheets else f"There are {listed(names, 20)}."
        raise TableError(f"There is no sheet {quoted(choices.sheet)} with data. {there}")
    if len(sheets) == 1:
        return next(iter(sheets.values()))
    for name in (name for name, cells in sheets.items() if cells.is_usual):
        others = [other for other in sheets if other != name]
        notify(doubt("usual-sheet", Remedy("other-sheet"), sheet=name, others=others))
        return sheets[name]
    kinds = {name: _kind_of(cells, choices) for name, cells in sheets.items()}
    usable = [name for name, kind in kinds.items() if kind not in (None, Kind.ADDRESSES)]
    usable = usable or [name for name, kind in kinds.items() if kind is Kind.ADDRESSES]
    if len(usable) != 1:
        how_many = "More than one" if usable else "None"
        raise TableError(
            f"{how_many} of the sheets {listed(names, 20)} holds a table of stops. Choose one.",
            Remedy("name-sheet"),
        )
    rest = (cells.rows for name, cells in sheets.items() if name != usable[0])
    is_doubt = any(sum(row.width > 2 for row in rows[:20]) > 3 for rows in rest)
    notice = doubt if is_doubt else note
    notify(notice("only-usable-sheet", Remedy("other-sheet"), sheet=usable[0]))
    return sheets[usable[0]]


def _kind_of(cells: Cells, choices: Choices) -> Kind | None:
    """Return what a sheet holds. A fault in one row, or too many rows, count as places."""
    choices = replace(choices, columns=choices.single_columns, addresses=None)
    try:
        return Kind.PLACES if cells.is_too_long else best_reading(cells, choices).kind
    except TableError as error:
        return Kind.PLACES if error.line else None


def read_tiles(path: Path, notify: Notify, choices: Choices = AS_FOUND) -> Ints2D:
    """Return the tiles of a map's cities, from a table of x and y or from an exported route."""
    # A route lists every tile that it passes, so only the limit on cells holds for it.
    cells = chosen_sheet(Source.of(path).sheets(choices, ignore, MAX_SHEET_CELLS), choices, notify)
    if cells.rows[0].cells[:4] == ["step", "x", "y", "city"]:
        stops = [row for row in cells.rows[1:] if row.at(3)]
        if len(stops) > 1 and stops[0].cells[1:4] == stops[-1].cells[1:4]:
            stops.pop()  # the way home
        cells = replace(cells, rows=[cells.rows[0], *stops])
    table = Interpretation(cells, choices, ignore)  # doubts about the globe do not apply to tiles
    tiles = table.problem(_reading_of_tiles)
    check_city_count(tiles.size, matrix=True)
    assert table.reading is not None
    rows, bad_rows = table.context.data_rows(table.reading), table.bad_rows
    for bad in np.flatnonzero((tiles.data != tiles.data.round()).any(axis=1)):
        bad_rows.add(rows[bad].number, "A tile's x and y must be whole numbers.", "Correct it.")
    reasons = sorted(bad_rows.reasons.items())
    tell_of([left_out_row(cells.row(number), (), reason) for number, reason in reasons], notify)
    return tiles.data[bad_rows.good(rows)].astype(np.int64)


def _reading_of_tiles(cells: Cells, choices: Choices) -> Reading:
    titled = titled_places.detect(cells, choices, ignore, titles.TILES)
    return titled or untitled_places.detect(cells, choices, ignore)
