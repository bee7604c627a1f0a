"""Reads the sheets of an `.xlsx` workbook."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from solver.base.deferred import DeferredModule
from solver.base.errors import InputError
from solver.base.limits import (
    MAX_SHEET_BYTES,
    MAX_SHEET_ROWS,
    check_cell_count,
    check_unpacked_size,
)
from solver.formats.numbers import number_text
from solver.formats.table.cells import Cells, filled_rows
from solver.problem.source_table import Typed

if TYPE_CHECKING:
    import openpyxl
    from openpyxl.utils import datetime as excel_dates
else:
    openpyxl = DeferredModule("openpyxl")
    excel_dates = DeferredModule("openpyxl.utils.datetime")

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LAST_ROW = 1 << 20
_SAVE_AGAIN = "Open it in a spreadsheet program and save it as .xlsx or CSV."
# A formula that no spreadsheet program has worked out yet has no value in the file.
_BARE_FORMULA = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_ESCAPE = re.compile(r"_x(00[01][0-9A-F])_")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def read_sheets(content: bytes) -> dict[str, Cells]:
    """Those that are not empty. Hidden ones come only if there are no others."""
    if content.startswith(_OLD_OFFICE):
        raise InputError(f"This is an old .xls workbook, or has a password. {_SAVE_AGAIN}")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about features that reading values does not need
            check_unpacked_size(sum(each.file_size for each in archive.infolist()), MAX_SHEET_BYTES)
            parts = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
            bare = any(_BARE_FORMULA.search(archive.read(name)) for name in parts)
            return _sheets(content, bare)
    except (InputError, MemoryError):
        raise
    # A wrong byte anywhere can surface as almost any error of zipfile, XML or openpyxl.
    except Exception:
        raise InputError(
            f"This is not an .xlsx workbook, or it is damaged. {_SAVE_AGAIN}"
        ) from None


def _sheets(content: bytes, has_bare_formulas: bool) -> dict[str, Cells]:
    values = openpyxl.load_workbook(
        io.BytesIO(content), read_only=True, data_only=True, keep_links=False
    )
    formulas = has_bare_formulas and openpyxl.load_workbook(io.BytesIO(content), read_only=True)
    count = 0

    def records(title: str) -> Iterator[list[str]]:
        nonlocal count
        sheets: list[Any] = [book[title] for book in (values, formulas) if book]
        for sheet in sheets:
            sheet.reset_dimensions()  # some programs state them wrongly
        for number, (row, *written) in enumerate(zip(*(s.rows for s in sheets), strict=True)):
            check_cell_count(count := count + len(row))
            if number > _LAST_ROW:
                raise ValueError("too many rows")
            cells = [_text(cell) for cell in row]
            for place, cell in enumerate(written[0] if written else ()):
                if row[place].value is None and row[place].data_type == "n":
                    cells[place] = _text(cell)
            yield cells

    for wanted in (("visible",), ("hidden", "veryHidden")):
        titles = [each.title for each in values.worksheets if each.sheet_state in wanted]
        found = {title: Cells(filled_rows(records(title), MAX_SHEET_ROWS)) for title in titles}
        if filled := {title: cells for title, cells in found.items() if cells.rows}:
            return filled
    return {}


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return _ESCAPE.sub(lambda code: chr(int(code.group(1), 16)), value)
    form = cell.number_format or "General"
    if isinstance(value, bool):
        return Typed.of(str(value).upper(), value, form)
    if isinstance(value, int | float):
        text = str(value) if isinstance(value, int) else number_text(value)
        if set(form) == {"0"} and text.isdigit():
            text = text.zfill(len(form))  # a postcode
        return Typed.of(f"{100 * value:.12g}%" if form.endswith("%") else text, value, form)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Typed.of(_moment_text(value), excel_dates.to_excel(value), form)  # type: ignore[no-untyped-call]
    return str(getattr(value, "text", ""))  # an array formula


def _moment_text(value: datetime.date | datetime.time | datetime.timedelta) -> str:
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}".removesuffix(":00")
    text = str(value).removesuffix(" 00:00:00")
    return text.removesuffix(":00") if text.count(":") == 2 else text
