"""Writes a table as text or as a workbook, so that text stays text and numbers stay numbers."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import IO, TYPE_CHECKING, Any

from solver.base.deferred import DeferredModule
from solver.base.errors import InputError
from solver.base.notices import Notify
from solver.formats.cells.text.delimited import as_text
from solver.formats.table.day.export import table_of
from solver.formats.table.route import length_places
from solver.problem.source_table import AXES, Role, Sheet, Typed
from solver.runs.project import Project

if TYPE_CHECKING:
    import openpyxl.cell
    import openpyxl.styles
    import openpyxl.utils
else:
    openpyxl = DeferredModule("openpyxl")

_MOST_DIGITS = 15
_MOST_CHARACTERS = 32_767
_MOST_ROWS, _MOST_COLUMNS = 1 << 20, 1 << 14
_SHOWN_DECIMALS = 6
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NUMBER = {mark: re.compile(rf"-?(?:0|[1-9][0-9]*)(?:[{mark}]([0-9]+))?") for mark in ".,"}


def _rows(sheet: Sheet) -> Iterator[tuple[str, ...]]:
    return chain([sheet.header], zip(*sheet.columns, strict=True))


def tab_separated(project: Project, notify: Notify) -> str:
    return as_text(_rows(table_of(project, notify)), "\t")


def write_csv(file: IO[bytes], project: Project, notify: Notify) -> None:
    sheet = table_of(project, notify)
    file.write(_encoded(as_text(_rows(sheet), sheet.separator)))


def write_tsv(file: IO[bytes], project: Project, notify: Notify) -> None:
    file.write(_encoded(tab_separated(project, notify)))


def _encoded(text: str) -> bytes:
    """Excel takes a file for UTF-8 only if it has the mark."""
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")


def write_workbook(file: IO[bytes], project: Project, notify: Notify) -> None:
    sheet = table_of(project, notify)
    longest = [
        max(map(len, (title, *cells)))
        for title, cells in zip(sheet.header, sheet.columns, strict=True)
    ]
    for count, most, what in (
        (len(sheet.columns[0]) + 1, _MOST_ROWS, "rows"),
        (len(sheet.columns), _MOST_COLUMNS, "columns"),
        (max(longest), _MOST_CHARACTERS, "characters in a cell"),
    ):
        if count > most:
            raise InputError(f"A workbook takes at most {most:,} {what}, not {count:,}. Use CSV.")
    book = openpyxl.Workbook(write_only=True)
    page = book.create_sheet("Stops" if project.shown is None else "Route")
    page.freeze_panes = "A2"
    for place, length in enumerate(longest, 1):
        page.column_dimensions[openpyxl.utils.get_column_letter(place)].width = min(length, 50) + 3
    titles = [_as_text(openpyxl.cell.WriteOnlyCell(page), title) for title in sheet.header]
    for cell in titles:
        cell.font = openpyxl.styles.Font(bold=True)
    page.append(titles)
    rounds = project.shown is not None and project.route().length >= 10
    lengths = length_places(sheet) if rounds and not project.problem.integral else ()
    for row in zip(*sheet.columns, strict=True):
        cells = [
            _filled(openpyxl.cell.WriteOnlyCell(page), text, role, sheet.decimal) if text else None
            for text, role in zip(row, sheet.roles, strict=True)
        ]
        for cell in (cells[place] for place in lengths):
            if cell is not None:
                cell.number_format = "0.00"  # the leg and the total keep their digits unseen
        page.append(cells)
    book.save(file)


def _filled(cell: Any, text: str, role: Role, decimal: str) -> Any:
    if isinstance(text, Typed):
        cell.value, cell.number_format = text.value, text.number_format
        return cell
    number = _NUMBER[decimal].fullmatch(text)
    digits = sum(map(str.isdigit, text.lstrip("-0.,")))
    if not number or (digits > _MOST_DIGITS and role not in AXES):
        return _as_text(cell, text)
    cell.value, decimals = float(text.replace(",", ".")), len(number.group(1) or "")
    if decimals <= _SHOWN_DECIMALS:
        cell.number_format = f"0.{'0' * decimals}".rstrip(".")
    return cell


def _as_text(cell: Any, text: str) -> Any:
    text = text.encode("utf-8", "replace").decode()  # half of a surrogate pair is no character
    cell.value = _NOT_IN_XML.sub(lambda char: f"_x{ord(char.group()):04X}_", text)
    cell.data_type = "s"
    if text[:1] in "=+-@" or text[0].isdigit():
        cell.number_format = "@"  # so that it is still text after an edit
    return cell
