"""Excel's `.xlsx`."""

import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from solver.base.deferred import DeferredModule
from solver.formats.cells.rows import TOO_LONG, CellBudget, Cells, too_many_rows
from solver.formats.cells.workbooks.typed_cells import Moment, moment_cell, number_cell

if TYPE_CHECKING:
    import openpyxl
    import openpyxl.reader.excel
else:
    openpyxl = DeferredModule("openpyxl")

_LAST_ROW = 1 << 20
# A formula that no spreadsheet program has worked out yet has no value in the file.
_BARE_FORMULA = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_FILLED_ROW = re.compile(rb"[^>]</(?:\w+:)?[vt]>.*?</(?:\w+:)?row>", re.DOTALL)
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row (?=[^>]*\bhidden="[1t])[^>]*?\br="(\d+)"')
_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|FFF[EF])_")


def sheets(content: bytes, most_rows: int, is_chosen: bool) -> Iterator[dict[str, Cells]]:
    """Yield the visible sheets, and then the hidden ones."""
    # The list of sheets and their plain XML are read far sooner than the whole workbook.
    index: Any = openpyxl.reader.excel.ExcelReader(io.BytesIO(content), keep_links=False)
    index.read_manifest()
    index.read_workbook()
    parts = [each for each in index.parser.find_sheets() if "chartsheet" not in each[1].Type]
    for is_visible in (True, False):
        texts = {
            sheet.name: index.archive.read(relation.target)
            for sheet, relation in parts
            if (sheet.state in (None, "visible")) == is_visible
        }
        too_long = {name for name, xml in texts.items() if _has_more_rows(xml, most_rows)}
        if too_long and not is_chosen:
            raise too_many_rows(among_several=len(texts) > 1)
        books = [_load(content, data_only=True)]
        if any(map(_BARE_FORMULA.search, texts.values())):
            books.append(_load(content, data_only=False))
        budget = CellBudget()
        yield {
            name: TOO_LONG
            if name in too_long
            else Cells.of(
                budget.counted(_records(books, name)), most_rows, hidden=_hidden_rows(xml)
            )
            for name, xml in texts.items()
        }


def _load(content: bytes, data_only: bool) -> Any:
    return openpyxl.load_workbook(
        io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False
    )


def _has_more_rows(xml: bytes, most: int) -> bool:
    """Tell whether a sheet has too many rows. Those with nothing but formatting do not count."""
    if xml.count(b"row>") <= most:
        return False
    return sum(1 for _ in islice(_FILLED_ROW.finditer(xml), most + 1)) > most


def _hidden_rows(xml: bytes) -> frozenset[int]:
    return frozenset(map(int, _HIDDEN_ROW.findall(xml) if b"hidden=" in xml else ()))


def _records(books: list[Any], name: str) -> Iterator[list[str]]:
    """Yield the rows. The first book has the values, and a second one the formulas."""
    pages = [book[name] for book in books]
    for page in pages:
        page.reset_dimensions()  # some programs state them wrongly
    epoch = books[0].epoch
    for number, (row, *written) in enumerate(zip(*(page.rows for page in pages), strict=True)):
        if number > _LAST_ROW:
            raise ValueError("too many rows")
        cells = [_text(cell, epoch) for cell in row]
        for place, cell in enumerate(written[0] if written else ()):
            if row[place].value is None and row[place].data_type == "n":
                cells[place] = _text(cell, epoch)
        yield cells


def _text(cell: Any, epoch: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return _ESCAPE.sub(lambda code: chr(int(code.group(1), 16)), value)
    if isinstance(value, int | float):
        return number_cell(value, cell.number_format or "General")
    if isinstance(value, Moment):
        return moment_cell(value, cell.number_format or "General", epoch)
    return str(getattr(value, "text", ""))  # an array formula
