"""Excel's `.xls`, up to 2003."""

import io
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from solver.base.deferred import DeferredModule
from solver.formats.table.cells import CellBudget, Cells
from solver.formats.table.workbooks.typed_cells import moment_cell, number_cell

if TYPE_CHECKING:
    import xlrd
    from openpyxl.utils import datetime as excel_dates
else:
    xlrd = DeferredModule("xlrd")
    excel_dates = DeferredModule("openpyxl.utils.datetime")

_STREAM_NAMES = ("workbook", "book")


def sheets(content: bytes, most_rows: int) -> Iterator[dict[str, Cells]]:
    """Yield the visible sheets, and then the hidden ones."""
    _check_sector_chain(content)
    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )
    budget = CellBudget()
    for is_visible in (True, False):
        yield {
            sheet.name: Cells.of(
                budget.counted(_records(book, sheet)),
                most_rows,
                hidden=frozenset(row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden),
            )
            for sheet in book.sheets()
            if (not sheet.visibility) == is_visible
        }


def _check_sector_chain(content: bytes) -> None:
    """For a small workbook, xlrd would follow a circle of sectors until memory runs out."""
    document = xlrd.compdoc.CompDoc(content, logfile=io.StringIO())
    seen = set()
    for index in document.dirlist[0].children:
        stream = document.dirlist[index]
        is_small = stream.tot_size < document.min_size_std_stream
        sector = stream.first_SID if is_small and stream.name.lower() in _STREAM_NAMES else -1
        while sector >= 0:
            if sector in seen:
                raise ValueError("The sectors run in a circle.")
            seen.add(sector)
            sector = document.SSAT[sector]


def _records(book: Any, sheet: Any) -> Iterator[list[str]]:
    for row in sheet.get_rows():
        yield [_text(book, cell) for cell in row]


def _text(book: Any, cell: Any) -> str:
    if isinstance(cell.value, str):
        return cell.value
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    known = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    form = (known and known.format_str) or "General"
    if cell.ctype == xlrd.XL_CELL_DATE:
        epoch = excel_dates.MAC_EPOCH if book.datemode else excel_dates.WINDOWS_EPOCH
        return moment_cell(excel_dates.from_excel(cell.value, epoch), form, epoch)
    return number_cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value, form)
