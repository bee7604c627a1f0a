"""A table as it stands in the file, before anything is made of it."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from operator import attrgetter
from typing import Any, NamedTuple, Self

from solver.base.errors import InputError, quoted
from solver.base.limits import MAX_CITIES, MAX_SHEET_BYTES, check_cell_count, check_unpacked_size
from solver.base.notices import Notice, Remedy
from solver.formats.cells.errors import TableError
from solver.formats.cells.thresholds import MOST_COLUMNS, MOST_TITLE_ROWS, SAMPLE_ROWS
from solver.problem.source_table import Column

WHITESPACE = " "
"""The separator of a table whose cells are parted by any run of spaces."""


class Row(NamedTuple):
    """A row of cells, which may be a header."""

    number: int
    """It counts from 1, as a spreadsheet program shows it."""
    cells: list[str]

    def at(self, place: int) -> str:
        """Return the cell at a place from 0, which is empty beyond the row's end."""
        return self.cells[place] if place < len(self.cells) else ""

    @property
    def width(self) -> int:
        """The number of cells up to the last one that is filled."""
        width = len(self.cells)
        while width and not self.cells[width - 1].strip():
            width -= 1
        return width

    @property
    def titles(self) -> list[str]:
        """The cells of the columns that can get a role."""
        return self.cells[:MOST_COLUMNS]

    def blanked(self, places: Collection[int]) -> "Row":
        """Return the row with some cells emptied."""
        return Row(self.number, ["" if p in places else cell for p, cell in enumerate(self.cells)])

    def mention(self, place: int) -> str:
        """Return how a message calls a column under this header."""
        return quoted(title) if (title := self.at(place).strip()) else f"column {place + 1}"

    def places_titled(self, title: object) -> list[int]:
        """Return the places of the columns with a title, whatever its case."""
        wanted = str(title).strip().casefold()
        return [place for place, cell in enumerate(self.cells) if cell.strip().casefold() == wanted]

    def place_of(self, column: str | int) -> int:
        """Return the place of a column that the user gave by its title or its position from 1."""
        if is_position(column) and int(column) > 0:
            return int(column) - 1
        if len(found := self.places_titled(column)) != 1:
            raise TableError(
                f"There is {'more than one' if found else 'no'} column {quoted(column)}. Give its "
                "title as it stands in the header, or its position from 1."
            )
        return found[0]


NO_ROW = Row(0, [])
"""The header of a table that has none."""


@dataclass(frozen=True)
class Cells:
    """The rows of one table that are not blank, and what its file says about them."""

    rows: list[Row]
    separator: str = ""
    """It is empty for a workbook."""
    is_too_long: bool = False
    """Whether the file has more rows than were taken."""
    hidden: frozenset[int] = frozenset()
    """The numbers of the rows that a workbook does not show."""
    misquoted: frozenset[int] = frozenset()
    """The numbers of the rows that open a quote and do not close it."""
    settled: Mapping[str, Any] = field(default_factory=dict)
    """The `Choices` that the kind of file leaves no doubt about."""
    is_usual: bool = False
    """Whether this is the one to take among several tables of a file."""
    notices: tuple[Notice, ...] = ()
    """What is to be said of the file if this table is taken."""

    @classmethod
    def of(cls, records: Iterable[list[str]], most: int, **details: Any) -> Self:
        """Take up to `most` rows that are not blank, and note whether there are more."""
        rows = filled_rows(records, most + 1)
        return cls(rows[:most], is_too_long=len(rows) > most, **details)

    def possible_headers(self, chosen: int | None = None) -> list[Row]:
        """Return the first rows, or only the one that the user has chosen."""
        return self.rows[:MOST_TITLE_ROWS] if chosen is None else [self.row(chosen)]

    def above(self, number: int) -> list[Row]:
        return self.rows[: bisect_left(self.rows, number, key=attrgetter("number"))]

    def below(self, number: int) -> list[Row]:
        return self.rows[bisect_right(self.rows, number, key=attrgetter("number")) :]

    def row(self, number: int) -> Row:
        """Return the row with a number, which has no cells if it is blank."""
        place = bisect_left(self.rows, number, key=attrgetter("number"))
        is_there = place < len(self.rows) and self.rows[place].number == number
        return self.rows[place] if is_there else Row(number, [])

    def without(self, numbers: Collection[int]) -> Self:
        """Return the table without these rows."""
        return replace(self, rows=[row for row in self.rows if row.number not in numbers])

    def corrected(self, corrections: Mapping[tuple[int, int], str]) -> Self:
        """Return the table with other text in some cells, given by row and column from 1."""
        changed = {number: list(self.row(number).cells) for number, _ in corrections}
        for (number, column), text in corrections.items():
            changed[number] += [""] * (column - len(changed[number]))
            changed[number][column - 1] = text
        rows = [Row(number, changed.get(number, cells)) for number, cells in self.rows]
        rows = [row for row in rows if row.number not in changed or row.width]
        return replace(self, rows=rows, misquoted=self.misquoted.difference(changed))


TOO_LONG = Cells([Row(1, ["…"])], is_too_long=True)
"""It stands for a sheet that was not read."""


class CellBudget:
    """Holds all tables of a file together to the limits on cells and on text.

    A small file can repeat a cell or share a text any number of times, so each use counts.
    """

    def __init__(self) -> None:
        self._cells = self._characters = 0

    def spend(self, cells: int = 0, characters: int = 0) -> None:
        """Raise `InputError` if there is no room for so many more. Call it before making them."""
        self._cells += cells
        self._characters += characters
        check_cell_count(self._cells)
        check_unpacked_size(self._characters, MAX_SHEET_BYTES)

    def counted(self, records: Iterable[list[str]]) -> Iterator[list[str]]:
        """Pass on rows that are made one by one, as long as there is room for them."""
        for cells in records:
            self.spend(len(cells), sum(map(len, cells)))
            yield cells


def too_many_rows(among_several: bool = False) -> InputError:
    """Return the error for a table that `is_too_long`."""
    fault = f"A table has more than the limit of {MAX_CITIES:,} rows."
    if among_several:
        return InputError(fault, remedy=Remedy("split-or-other-sheet"))
    return InputError(f"{fault} Split it.")


def filled_rows(records: Iterable[list[str]], most: int) -> list[Row]:
    """Return the first rows that are not blank."""
    rows = (Row(n, cells) for n, cells in enumerate(records, 1) if "".join(cells).strip())
    return list(islice(rows, most))


def columns_of(rows: Sequence[Row], width: int) -> list[Column]:
    """Return so many columns, each with a cell for every row."""
    check_cell_count(len(rows) * width)
    even = (cells if len(cells) == width else (cells + [""] * width)[:width] for _, cells in rows)
    return list(zip(*even, strict=True)) or [()] * width


def sample_columns(rows: Sequence[Row], most: int = SAMPLE_ROWS) -> list[Column]:
    """Return the first rows column by column, to judge what each column holds."""
    sample = rows[:most]
    return columns_of(sample, min(max((row.width for row in sample), default=0), MOST_COLUMNS))


def filled(cells: Iterable[str]) -> list[str]:
    """Return the cells that are not blank."""
    return [cell for cell in cells if cell.strip()]


def share(findings: Iterable[object]) -> float:
    """Return the share of the findings that are true, which is 0 if there are none."""
    truths = [*map(bool, findings)]
    return sum(truths) / len(truths) if truths else 0.0


def mostly_differ(cells: Sequence[str]) -> bool:
    """Tell whether there are more than half as many different texts as cells."""
    return 2 * len(set(cells)) > len(cells)


def is_position(column: str | int) -> bool:
    """Tell whether the user gave a column by its position, and not by its title."""
    return isinstance(column, int) or (column.isdecimal() and len(column) < 6)
