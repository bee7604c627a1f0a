"""From the cells of one table to a problem, with the user's corrections and omissions."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from solver.base.notices import Notify, Remedy, doubt
from solver.formats.addresses.exported import with_match_title_restored
from solver.formats.addresses.match import Match
from solver.formats.cells.bad_rows import LEFT_OUT_TITLE, BadRows, left_out_row, tell_of
from solver.formats.cells.errors import BadRow, TableError
from solver.formats.cells.rows import Cells, Row, too_many_rows
from solver.formats.table.builders import pairs, places, square
from solver.formats.table.builders.context import Context
from solver.formats.table.choices import AS_FOUND, Choices
from solver.formats.table.day.day_table import DayTable
from solver.formats.table.detectors.registry import best_reading
from solver.formats.table.geocoding import with_addresses_placed
from solver.formats.table.reading import Kind, Reading
from solver.problem import Problem
from solver.problem.source_table import LeftOut

_BUILDERS = {Kind.PLACES: places.build, Kind.SQUARE: square.build, Kind.PAIRS: pairs.build}


class Interpretation:
    """Reads one table. Its attributes tell how far that got, also after an error."""

    def __init__(self, cells: Cells, choices: Choices, notify: Notify) -> None:
        if cells.is_too_long:
            raise too_many_rows()
        unset = (
            name for name in cells.settled if getattr(choices, name) == getattr(AS_FOUND, name)
        )
        choices = replace(choices, **{name: cells.settled[name] for name in unset})
        self.cells = cells.corrected(choices.corrections) if choices.corrections else cells
        self.bad_rows = BadRows(choices.skip_bad_rows)
        self.context = Context(choices, cells.separator, notify, self.bad_rows)
        self.reading: Reading | None = None
        self.matches: dict[int, Match] = {}
        """What the map has for each row's address, by the row's number."""

    def problem(self, find: Callable[[Cells, Choices], Reading] = best_reading) -> Problem:
        """Find the reading, look its addresses up, and build the problem."""
        cells, notify = with_match_title_restored(self._without_marks()), self.context.notify
        for notice in cells.notices:
            notify(notice)
        self._leave_out_rows()
        self.reading = found = self._reading(cells, find)
        for notice in found.notices:
            notify(notice)
        day = DayTable.of(found, cells, self.context)
        self.reading = day.with_roles(found)
        if found.address:
            placed = with_addresses_placed(self.reading, self.context, self.matches)
            self.reading = day.with_roles(placed)
        problem = day.problem(self.reading, _BUILDERS[self.reading.kind])
        if not self.bad_rows.reasons:
            return problem
        assert problem.sheet is not None
        # A plain list of addresses is read in whole lines, and not in the words that are its cells.
        lines = {row.number: row for row in found.body} if found.kind is Kind.ADDRESSES else {}
        rows = (lines.get(number) or cells.row(number) for number in sorted(self.bad_rows.reasons))
        left_out = tuple(map(self._record, rows))
        tell_of(left_out, notify)
        return problem.with_stops(sheet=replace(problem.sheet, left_out=left_out))

    def _record(self, row: Row) -> LeftOut:
        assert self.reading is not None
        header = places.titles_of(self.reading, row.width) if self.reading.roles else ["name"]
        return left_out_row(row, header, self.bad_rows.reasons[row.number])

    def _without_marks(self) -> Cells:
        """Drop an export's last column, which marks the rows that were left out. They stay out."""
        cells, last = self.cells, self.cells.rows[0].width - 1 if self.cells.rows else 0
        if not last or cells.rows[0].cells[last] != LEFT_OUT_TITLE:
            return cells
        reason = f"It is marked under '{LEFT_OUT_TITLE}'; empty that cell to take it in."
        self.bad_rows.reasons |= {r.number: reason for r in cells.rows[1:] if r.at(last).strip()}
        return replace(cells, rows=[Row(number, texts[:last]) for number, texts in cells.rows])

    def _leave_out_rows(self) -> None:
        cells, choices, reasons = self.cells, self.context.choices, self.bad_rows.reasons
        chosen = [number for number in choices.left_out if cells.row(number).cells]
        reasons |= dict.fromkeys(chosen, "It was left out in the preview.")
        unplaced = choices.unplaced.intersection(chosen)
        reasons |= dict.fromkeys(unplaced, "Its address got no place on the map.")
        hidden = [number for number in sorted(cells.hidden) if cells.row(number).cells]
        if choices.hidden_rows == "skip":
            reasons |= dict.fromkeys(hidden, "It is hidden in the workbook.")
        elif hidden and choices.hidden_rows is None:
            self.context.notify(doubt("hidden-rows", Remedy("skip-hidden-rows"), rows=hidden))
        for number in sorted(cells.misquoted.difference(reasons)):
            fault = 'A cell opens a quote (") that is not closed, or is far too long.'
            self.bad_rows.add(number, fault, "Correct it.")

    def _reading(self, cells: Cells, find: Callable[[Cells, Choices], Reading]) -> Reading:
        reasons, choices = self.bad_rows.reasons, self.context.choices
        # These are found before any row goes: a square's columns go with their rows, and
        # addresses that are left out still show which columns hold them.
        with suppress(TableError):
            whole = find(cells, choices) if reasons else None
            if whole and not whole.roles and reasons.keys() <= {row.number for row in whole.body}:
                return whole
        while (rest := cells.without(reasons)).rows:
            try:
                return find(rest, choices)
            except BadRow as error:
                self.bad_rows.skip_or_raise(error)
        raise TableError("Every row is left out. Take some of them in.")
