"""What every builder needs beside its reading."""

from dataclasses import dataclass, field

from solver.base.limits import check_city_count
from solver.base.notices import Notify
from solver.formats.cells import titles
from solver.formats.cells.bad_rows import BadRows
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Row, filled
from solver.formats.cells.thresholds import FEWEST_STOPS
from solver.formats.table.choices import Choices
from solver.formats.table.reading import Reading


@dataclass(frozen=True)
class Context:
    choices: Choices
    separator: str
    """The file's separator, which is empty for a workbook."""
    notify: Notify
    bad_rows: BadRows
    stop_rows: list[int] = field(default_factory=list)
    """A builder of places or of a square puts the number of each stop's row here."""

    def separator_of_exports(self, decimal: str) -> str:
        """Return the separator with which the table is written back as CSV."""
        return ";" if self.separator == ";" or decimal == "," else ","

    def data_rows(self, reading: Reading) -> list[Row]:
        """Return the rows of a list of places or pairs that have the form of the others."""
        header = reading.header
        rows = [row for row in reading.body if row.cells != header.cells]
        if not rows:
            raise TableError("The table lists no cities. Add a row for each.")
        check_city_count(len(rows))
        # A longer row has mostly been split at a comma in a name or a number, and is out of step.
        model, usual = ("header", header) if header.number else ("first row", rows[0])
        cure = "Put quotes around cells that contain the separator, or give each column a title."
        for row in rows if self.separator else ():
            if len(row.cells) > len(usual.cells) < row.width:
                self.bad_rows.add(row.number, f"This row has more cells than the {model}.", cure)
        if len(rows) >= FEWEST_STOPS and titles.is_total(next(iter(filled(rows[-1].cells)), "")):
            fault = "This looks like a row of totals."
            self.bad_rows.add(rows[-1].number, fault, "Leave it out, or rename the city.")
        return [rows[place] for place in self.bad_rows.good(rows)]
