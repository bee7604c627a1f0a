"""A table of the x,y tiles on which cities stand."""

import csv
import re
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import numpy as np

from solver.arrays import IntTable
from solver.errors import InputError, quoted
from solver.formats.files import LineError, text_lines
from solver.formats.numbers import whole_number
from solver.limits import check_city_count

_X_NAMES, _Y_NAMES = ("x", "column", "col"), ("y", "row")
_MOST_TITLE_LINES = 10
_MOST_ROW_CHARACTERS = 100_000
_QUOTED = re.compile(r'"[^"]*"')
_OPEN_QUOTE = re.compile(r'(?:^|[\t;|,]) *"')
# Excel's hint at the separator, or a line like "# Exported: today". Others with # may be data.
_REMARK = re.compile(r'"?sep=.?"?[,;\s]*$|# +[^\W\d][^,;\t]*:[^,;\t]*[,;\s]*$', re.IGNORECASE)
_TOTALS = ("total", "totals", "sum", "grand total", "average")


def read_tiles(path: Path) -> IntTable:
    rows: list[tuple[int, list[str]]] = []
    header: list[str] | None = None
    separator: str | None = None
    with closing(text_lines(path, trim=False)) as lines:
        for line, text in _records(lines):
            if header is None and len(rows) < _MOST_TITLE_LINES:
                names = [cell.lower() for cell in _cells(text, _separator(text), line)]
                names = names[1:] if names[:1] == ["#"] and not _separator(text) else names
                if _place(names, _X_NAMES) is not None and _place(names, _Y_NAMES) is not None:
                    _check_titles(rows)
                    header, separator, rows = names, _separator(text), []
                    continue
            cells = _cells(text, separator if header else _separator(text), line)
            if any(cells) and cells != header and not _is_plain_step(header, cells):
                rows.append((line, cells))
                check_city_count(len(rows), matrix=True)
    if not rows:
        raise InputError("The table lists no cities. Add a row of x,y for each.")
    if header is None:
        used = {place for _, cells in rows for place, cell in enumerate(cells) if cell}
        rows = [
            (line, [cell for place, cell in enumerate(cells) if place in used])
            for line, cells in rows
        ]
    last_line, last_cells = rows[-1]
    if any(cell.lower().rstrip(":") in _TOTALS for cell in last_cells):
        raise LineError(
            last_line, "This looks like a row of totals. Remove it, or rename the city."
        )
    tiles = [_tile(header, cells, line) for line, cells in rows]
    if _is_route(header) and len(tiles) > 1 and tiles[0] == tiles[-1]:
        tiles.pop()  # the way home
    return np.array(tiles)


def _records(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """The rows, each joined into one line if a quoted cell has line breaks."""
    for line, text in lines:
        while _OPEN_QUOTE.search(_QUOTED.sub("", text)):
            _, more = next(lines, (0, ""))
            if not more or len(text) > _MOST_ROW_CHARACTERS:
                raise LineError(line, 'A cell opens a quote (") that is not closed. Close it.')
            text += " " + more
        if not _REMARK.match(text):
            yield line, text


def _separator(text: str) -> str | None:
    unquoted = _QUOTED.sub("", text)
    return next((mark for mark in "\t;|," if mark in unquoted), None)


def _cells(text: str, separator: str | None, line: int) -> list[str]:
    if separator is None:
        return [word.strip('"') for word in text.split()]
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise LineError(line, "This is not a row of a table. Choose a table of x,y.") from None
    return [cell.strip() for cell in cells]


def _place(header: list[str], names: tuple[str, ...]) -> int | None:
    return next((header.index(name) for name in names if name in header), None)


def _check_titles(rows: list[tuple[int, list[str]]]) -> None:
    """Lines above the header are titles, unless one of them is a city."""
    for line, cells in rows:
        if sum(cell.isdigit() for cell in cells) == sum(map(bool, cells)) >= 2:
            raise LineError(line, "This row of numbers is above the header. Move it below.")


def _is_route(header: list[str] | None) -> bool:
    return header is not None and header[:4] == ["step", "x", "y", "city"]


def _is_plain_step(header: list[str] | None, cells: list[str]) -> bool:
    """An exported route lists every tile, and only some have a city."""
    return _is_route(header) and not any(cells[3:4])


def _tile(header: list[str] | None, cells: list[str], line: int) -> tuple[int, int]:
    if header is None:
        if len(cells) != 2:
            raise LineError(
                line,
                f"{quoted(' '.join(cells))} is not a pair of x and y. Give two numbers a row, or "
                "name the columns x and y in a header.",
            )
    elif any(cells[len(header) :]):
        raise LineError(line, "This row has more cells than the header. Correct the row.")
    places = (0, 1) if header is None else (_place(header, _X_NAMES), _place(header, _Y_NAMES))
    found = []
    for name, place in zip("xy", places, strict=True):
        if place is None or place >= len(cells) or not cells[place]:
            raise LineError(line, f"The city's {name} is missing. Add it, or remove the row.")
        # A spreadsheet may write a whole number as 12,0 or 12,00; 12,000 could mean two things.
        word = re.sub(r",0{1,2}$", "", cells[place])
        found.append(whole_number(word, line, f"A tile's {name}"))
    return found[0], found[1]
