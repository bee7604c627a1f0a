"""From the cells of one table to a problem, with the user's corrections and omissions."""

from contextlib import suppress
from dataclasses import replace

from solver.base.notices import Notice, Notify, Remedy, doubt, ignore
from solver.formats.cells.bad_rows import LEFT_OUT_TITLE, BadRows, left_out_row, tell_of
from solver.formats.cells.errors import BadRow, TableError
from solver.formats.cells.rows import Cells, Row, too_many_rows
from solver.formats.table.address_lookup import AddressLookup
from solver.formats.table.choices import AS_FOUND, Choices
from solver.formats.table.columns import Layout
from solver.formats.table.distances import read_distances
from solver.formats.table.pairs import Pairs, read_pairs
from solver.formats.table.places import read_places, titles_of
from solver.formats.table.readings import FindShape, Shape, find_shape
from solver.formats.table.square import Square
from solver.problem import Problem
from solver.problem.source_table import LeftOut


class Interpretation:
    """Its `shape` and `bad_rows` tell how far the reading got, also after an error."""

    def __init__(self, cells: Cells, choices: Choices, find: FindShape = find_shape) -> None:
        if cells.is_too_long:
            raise too_many_rows()
        unset = (
            name for name in cells.settled if getattr(choices, name) == getattr(AS_FOUND, name)
        )
        self._choices = replace(choices, **{name: cells.settled[name] for name in unset})
        self._find = find
        self.cells = cells.corrected(choices.corrections) if choices.corrections else cells
        self.bad_rows = BadRows(choices.skip_bad_rows)
        self.shape: Shape | None = None
        self.lookup = AddressLookup(self._choices, self.bad_rows)

    def problem(self, notify: Notify) -> Problem:
        """Read the table, and say how."""
        cells = self._without_marks()
        for remark in cells.remarks:
            notify(remark)
        self._omit(notify)
        cells, self._choices = self.lookup.completed(cells, self._find, notify)
        self.shape = shape = self._shape(cells, notify)
        details = cells.separator, self._choices, notify, self.bad_rows
        if isinstance(shape, Square):
            problem = read_distances(shape, *details)
        elif isinstance(shape, Pairs):
            problem = read_pairs(shape, *details)
        else:
            problem = read_places(shape, *details)
        if problem.sheet and self.lookup.titles:
            problem = problem.with_stops(
                sheet=replace(problem.sheet, address_titles=self.lookup.titles)
            )
        if not self.bad_rows.reasons:
            return problem
        assert problem.sheet is not None
        left_out = tuple(self._record(cells.row(n), shape) for n in sorted(self.bad_rows.reasons))
        tell_of(left_out, notify)
        return problem.with_stops(sheet=replace(problem.sheet, left_out=left_out))

    def _record(self, row: Row, shape: Shape) -> LeftOut:
        header = titles_of(shape, row.width) if isinstance(shape, Layout) else ["name"]
        return left_out_row(row, header, self.bad_rows.reasons[row.number])

    def _without_marks(self) -> Cells:
        """An export's last column says which rows were left out, and they stay out."""
        cells, last = self.cells, self.cells.rows[0].width - 1 if self.cells.rows else 0
        if not last or cells.rows[0].cells[last] != LEFT_OUT_TITLE:
            return cells
        reason = f"It is marked under '{LEFT_OUT_TITLE}'; empty that cell to take it in."
        self.bad_rows.reasons |= {r.number: reason for r in cells.rows[1:] if r.at(last).strip()}
        return replace(cells, rows=[Row(number, texts[:last]) for number, texts in cells.rows])

    def _omit(self, notify: Notify) -> None:
        cells, choices, reasons = self.cells, self._choices, self.bad_rows.reasons
        reasons |= {
            n: "It was left out in the preview." for n in choices.left_out if cells.row(n).cells
        }
        hidden = [number for number in sorted(cells.hidden) if cells.row(number).cells]
        if choices.hidden_rows == "skip":
            reasons |= dict.fromkeys(hidden, "It is hidden in the workbook.")
        elif hidden and choices.hidden_rows is None:
            notify(doubt("hidden-rows", Remedy("skip-hidden-rows"), rows=hidden))
        for number in sorted(cells.misquoted.difference(reasons)):
            fault = 'A cell opens a quote (") that is not closed, or is far too long.'
            self.bad_rows.add(BadRow(number, fault, "Correct it."))

    def _shape(self, cells: Cells, notify: Notify) -> Shape:
        reasons = self.bad_rows.reasons
        # A square must be found before its rows go, since their columns go with them.
        with suppress(TableError):
            whole = self._find(cells, self._choices, ignore) if reasons else None
            if isinstance(whole, Square) and reasons.keys() <= {row.number for row in whole.rows}:
                return self._find(cells, self._choices, notify)
        while True:
            remarks: list[Notice] = []
            if not (rest := cells.without(reasons) if reasons else cells).rows:
                raise TableError("Every row is left out. Take some of them in.")
            try:
                shape = self._find(rest, self._choices, remarks.append)
            except BadRow as error:
                self.bad_rows.add(error)
                continue
            for remark in remarks:
                notify(remark)
            return shape
