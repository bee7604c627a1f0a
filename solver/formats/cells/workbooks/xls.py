"""Excel's `.xls`, up to 2003."""

import io
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import TYPE_CHECKING, Any

from solver.base.deferred import DeferredModule
from solver.base.errors import InputError
from solver.base.notices import Notice, doubt
from solver.formats.cells.rows import CellBudget, Cells
from solver.formats.cells.workbooks.typed_cells import moment_cell, number_cell

if TYPE_CHECKING:
    import xlrd
    from openpyxl.styles import numbers as excel_formats
    from openpyxl.utils import datetime as excel_dates
else:
    xlrd = DeferredModule("xlrd")
    excel_formats = DeferredModule("openpyxl.styles.numbers")
    excel_dates = DeferredModule("openpyxl.utils.datetime")

_STREAM_NAMES = ("workbook", "book")
# The number of the built-in format that shows a date as the computer's own country writes it
_LOCAL_DATE = 14


def sheets(content: bytes, most_rows: int) -> Iterator[dict[str, Cells]]:
    """Yield the visible sheets, and then the hidden ones."""
    _check_sector_chain(content)
    for is_visible in (True, False):
        yield _despite_flaws(content, most_rows, is_visible)


def _despite_flaws(content: bytes, most_rows: int, is_visible: bool) -> dict[str, Cells]:
    """Read the sheets, if need be without the parts that other programs often get wrong."""
    for has_formatting, encoding in product((True, False), (None, "cp1252")):
        try:
            book = xlrd.open_workbook(
                file_contents=content,
                logfile=io.StringIO(),
                encoding_override=encoding,
                formatting_info=has_formatting,
                on_demand=True,
                ragged_rows=True,
                ignore_workbook_corruption=True,
            )
            notices = [] if has_formatting else [doubt("damaged-formatting")]
            if encoding and book.biff_version < 80:  # later versions hold Unicode
                notices.append(doubt("unusable-code-page"))
            return _sheets_of(book, most_rows, is_visible, tuple(notices))
        except (InputError, MemoryError):
            raise
        except Exception:  # a flaw can surface as almost any error of xlrd
            continue
    raise ValueError("The workbook cannot be read in any way.")


def _sheets_of(
    book: Any, most_rows: int, is_visible: bool, notices: tuple[Notice, ...]
) -> dict[str, Cells]:
    """Load one sheet at a time, so that the limits hold before the next takes memory."""
    found, budget = {}, CellBudget()
    for number in range(book.nsheets):
        sheet = book.sheet_by_index(number)
        if (not sheet.visibility) == is_visible:
            records = ([_text(book, cell) for cell in row] for row in sheet.get_rows())
            hidden = frozenset(row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden)
            found[sheet.name] = Cells.of(
                budget.counted(records), most_rows, hidden=hidden, notices=notices
            )
        book.unload_sheet(number)
    return found


def _check_sector_chain(content: bytes) -> None:
    """Refuse a circle of sectors, which xlrd would follow until memory runs out."""
    document = xlrd.compdoc.CompDoc(content, logfile=io.StringIO())
    for index in document.dirlist[0].children:
        stream, seen = document.dirlist[index], set()
        is_small = stream.tot_size < document.min_size_std_stream
        sector = stream.first_SID if stream.name.lower() in _STREAM_NAMES else -1
        while sector >= 0:
            if sector in seen:
                raise ValueError("The sectors run in a circle.")
            seen.add(sector)
            sector = (document.SSAT if is_small else document.SAT)[sector]


def _text(book: Any, cell: Any) -> str:
    if isinstance(cell.value, str):
        return cell.value
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
    form = _number_format(book, cell)
    if cell.ctype == xlrd.XL_CELL_DATE:
        epoch = excel_dates.MAC_EPOCH if book.datemode else excel_dates.WINDOWS_EPOCH
        # A number that is no date, such as 20260403, stays a number.
        with suppress(OverflowError, ValueError):
            form = form or (
                excel_formats.BUILTIN_FORMATS[_LOCAL_DATE] if cell.value >= 1 else "h:mm"
            )
            return moment_cell(excel_dates.from_excel(cell.value, epoch), form, epoch)
        form = ""
    value = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
    return number_cell(value, form or "General")


def _number_format(book: Any, cell: Any) -> str:
    """Return a cell's number format, which is empty where the file does not spell it out."""
    if cell.xf_index is None or cell.xf_index >= len(book.xf_list):
        return ""
    key = book.xf_list[cell.xf_index].format_key
    if key == _LOCAL_DATE:  # only under openpyxl's name for it is it written back as built-in
        return excel_formats.BUILTIN_FORMATS[key]
    known = book.format_map.get(key)
    return (known and known.format_str) or ""
