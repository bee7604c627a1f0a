"""OpenDocument's `.ods`.

A few bytes can repeat a row a million times, which the libraries would spell out before any limit
could be checked. So its XML is read here.
"""

import datetime
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from solver.formats.cells.rows import TOO_LONG, CellBudget, Cells, Row, too_many_rows
from solver.formats.cells.workbooks.typed_cells import moment_cell, number_cell

MEMBER = "content.xml"
_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}"
    for part in ("office", "style", "table", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
# Errors are shown in the program's language, as in #N/A, #WERT!, Err:502 and Fehler:502.
_ERROR = re.compile(r"#[^\W\d].*|[^\W\d]+\s?:\s?5\d\d")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_FILLED_ROW = re.compile(rb"</text:p>.*?</table:table-row>", re.DOTALL)


@dataclass
class _Page:
    rows: list[Row] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)
    passed: int = 0
    is_too_long: bool = False


def sheets(xml: bytes, most_rows: int, is_chosen: bool) -> Iterator[dict[str, Cells]]:
    """Yield the visible sheets, and then the hidden ones."""
    for table in xml.split(b"</table:table>") if not is_chosen else ():
        if table.count(b"</table:table-row>") > most_rows < len(_FILLED_ROW.findall(table)):
            raise too_many_rows(among_several=xml.count(b"</table:table>") > 1)
    groups: tuple[dict[str, Cells], ...] = ({}, {})
    page, budget, hiding_styles = _Page(), CellBudget(), set()
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == f"{_TABLE}table-row":
            _take_row(element, page, most_rows, budget)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            cells = Cells(page.rows, hidden=frozenset(page.hidden))
            group = groups[element.get(f"{_TABLE}style-name") in hiding_styles]
            group[element.attrib[f"{_TABLE}name"]] = TOO_LONG if page.is_too_long else cells
            page = _Page()
        elif element.tag == f"{_STYLE}style":
            hiding = (each for each in element if each.get(f"{_TABLE}display") == "false")
            hiding_styles |= {element.get(f"{_STYLE}name") for _ in hiding}
    yield from groups


def _take_row(element: Element, page: _Page, most_rows: int, budget: CellBudget) -> None:
    budget.spend(characters=sum(map(_space_count, element.iter(f"{_TEXT}s"))))
    cells: list[str] = []
    width = 0
    for cell in element:
        repeats = max(int(cell.get(f"{_TABLE}number-columns-repeated", 1)), 1)
        if text := _value(cell):
            budget.spend(width + repeats - len(cells), repeats * len(text))
            cells += [""] * (width - len(cells)) + [text] * repeats
        width += repeats
    repeats = max(int(element.get(f"{_TABLE}number-rows-repeated", 1)), 1)
    numbers = range(page.passed + 1, page.passed + 1 + repeats)
    page.passed += repeats
    if not "".join(cells).strip():
        return
    page.is_too_long |= len(page.rows) + repeats > most_rows
    if not page.is_too_long:
        budget.spend((repeats - 1) * len(cells), (repeats - 1) * sum(map(len, cells)))
        page.rows += [Row(number, cells) for number in numbers]
        if element.get(f"{_TABLE}visibility") in ("collapse", "filter"):
            page.hidden.update(numbers)


def _value(cell: Element) -> str:
    shown = "\n".join(map(_text, cell.iterfind(f"{_TEXT}p")))
    may_be_error = f"{_TABLE}formula" in cell.attrib or cell.get(f"{_OFFICE}value") == "0"
    if cell.get(f"{_CALC}value-type") == "error" or (may_be_error and _ERROR.fullmatch(shown)):
        return shown or "#VALUE!"  # the value that is stored with an error is a mere 0
    try:
        return _stored_value(cell, shown)
    except (KeyError, OverflowError, ValueError):  # such as a date after the year 9999
        if not shown:
            raise
        return shown


def _stored_value(cell: Element, shown: str) -> str:
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "currency", "percentage"):
        form = "0" * len(shown) if shown.isdigit() and shown[0] == "0" else "General"
        value = float(cell.attrib[f"{_OFFICE}value"])
        return number_cell(value, "0%" if kind == "percentage" else form)
    if kind == "boolean":
        return number_cell(cell.get(f"{_OFFICE}boolean-value") == "true", "General")
    if kind == "date":
        stamp = cell.attrib[f"{_OFFICE}date-value"]
        form = "yyyy-mm-dd h:mm" if "T" in stamp else "yyyy-mm-dd"
        return moment_cell(datetime.datetime.fromisoformat(stamp).replace(tzinfo=None), form)
    if kind == "time" and (parts := _DURATION.fullmatch(cell.attrib[f"{_OFFICE}time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        duration = datetime.timedelta(days, seconds, minutes=minutes, hours=hours)
        return moment_cell(-duration if parts[1] else duration, "[h]:mm")
    return cell.get(f"{_OFFICE}string-value") or shown


def _space_count(element: Element) -> int:
    return max(int(element.get(f"{_TEXT}c", 1)), 0)


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * _space_count(element)
    own = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag, element.text or "")
    return own + "".join(_text(child) + (child.tail or "") for child in element)
