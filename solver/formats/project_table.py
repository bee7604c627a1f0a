"""A project's names and the user's own table, as one JSON member of the archive."""

import json
import zipfile
from dataclasses import asdict
from typing import Any

from solver.base.limits import MAX_SHEET_BYTES, check_unpacked_size
from solver.problem import Problem
from solver.problem.day import Terms
from solver.problem.source_table import AbsentStop, JsonValue, LeftOut, Role, Sheet, Typed

_MEMBER = "problem/table.json"
# JSON's quotes and commas make a table longer than it was as CSV.
_MOST_BYTES = 4 * MAX_SHEET_BYTES


def store(archive: zipfile.ZipFile, problem: Problem) -> str | None:
    sheet = problem.sheet
    if problem.names is None and sheet is None:
        return None
    table = sheet and {
        "header": sheet.header,
        "roles": sheet.roles,
        "columns": [[_stored(cell) for cell in column] for column in sheet.columns],
        "separator": sheet.separator,
        "decimal": sheet.decimal,
        "left_out": [_stored_row(row) for row in sheet.left_out],
        "address_titles": sheet.address_titles,
    }
    text = json.dumps({"names": problem.names, "sheet": table}, ensure_ascii=False)
    content = text.encode("utf-8", "replace")
    check_unpacked_size(len(content), _MOST_BYTES)
    archive.writestr(_MEMBER, content)
    return _MEMBER


def _stored(cell: str) -> object:
    if isinstance(cell, JsonValue):
        return {"json": cell.value}
    return [cell, cell.value, cell.number_format] if isinstance(cell, Typed) else cell


def _stored_row(row: LeftOut) -> list[object]:
    stored: list[object] = [row.row, row.reason, [(a, _stored(b)) for a, b in row.cells]]
    if row.absent:
        stored.append(row.absent._asdict() | {"terms": asdict(row.absent.terms)})
    return stored


def load(archive: zipfile.ZipFile, member: str | None) -> dict[str, Any]:
    """Return the names and the sheet, as keyword arguments for `Problem`."""
    if member is None:
        return {}
    check_unpacked_size(archive.getinfo(member).file_size, _MOST_BYTES)
    content = json.loads(archive.read(member))
    table = content["sheet"]
    if table and (table["separator"] not in (",", ";") or table["decimal"] not in (".", ",")):
        raise ValueError("the table's marks are unknown")
    sheet = table and Sheet(
        tuple(map(_loaded, table["header"])),
        tuple(map(Role, table["roles"])),
        tuple(tuple(map(_loaded, column)) for column in table["columns"]),
        table["separator"],
        table["decimal"],
        tuple(map(_left_out, table.get("left_out", ()))),
        tuple(tuple(map(_loaded, part)) for part in table.get("address_titles", ())),
    )
    return {"names": content["names"], "sheet": sheet}


def _loaded(cell: object) -> str:
    match cell:
        case str():
            return cell
        case [str(text), int(value) | float(value), str(number_format)]:
            return Typed.of(text, value, number_format)
        case {"json": value}:
            return JsonValue.of(value)
    raise ValueError("a cell of the table is not text")


def _left_out(entry: Any) -> LeftOut:
    row, reason, cells, *absent = entry
    titled = tuple((_loaded(a), _loaded(b)) for a, b in cells)
    return LeftOut(int(row), _loaded(reason), titled, *map(_absent_stop, absent))


def _absent_stop(entry: dict[str, Any]) -> AbsentStop:
    data, here, display = (
        tuple(map(float, entry[part])) for part in ("data", "distances_here", "display")
    )
    terms = Terms(**entry["terms"] | {"vehicle": _loaded(entry["terms"]["vehicle"])})
    return AbsentStop(int(entry["position"]), _loaded(entry["name"]), data, here, display, terms)
