"""Finds the tables in JSON: lists of points, matrices, and the replies of routing services."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice, zip_longest
from typing import Any, NamedTuple

from solver.base.errors import InputError, quoted
from solver.base.limits import check_cell_count
from solver.base.notices import Notice, note
from solver.formats.cells import titles
from solver.formats.cells.rows import CellBudget, Cells
from solver.formats.cells.text.bracketed import dictionary_as_json
from solver.formats.cells.text.json_depots import with_depots
from solver.formats.cells.values import is_value
from solver.formats.files import LineError
from solver.problem.source_table import JsonValue

_START = re.compile(r'\s*+(?:\[\s*+)?[\x1e{]+\s*+["}]|\s*+\[\s*+(?:\[\s*+"|\])')
_BETWEEN_DOCUMENTS = re.compile(r"[\s,\x1e]*")
_DEEPEST = 4
# The key of a nested object is repeated in the title of each of its values.
_LONGEST_NESTING_KEY = 200
# A table in which each record has keys of its own is nearly all null.
_NULL = JsonValue.of(None)
# So many keys beside a table are searched for its names and its depot.
_MOST_DETAILS = 50
# Routing services call their matrices so. Of several, the first is the usual one.
_MEASURES = ("durations", "times", "duration", "time", "distances", "distance", "weights", "costs")
_LISTS_OF_LEGS = ("sources_to_targets", "rows")
_SIDES = (("sources", "destinations"), ("sources", "targets"))
_ADDRESS_SIDES = ("origin_addresses", "destination_addresses")


class _Table(NamedTuple):
    path: str
    rows: Iterable[list[Any]]
    has_header: bool = False
    notices: tuple[Notice, ...] = ()


def is_json(text: str) -> bool:
    """Tell whether text starts as JSON, or is a dictionary in Python.

    Plain lists of numbers are read as any in brackets are.
    """
    return bool(_START.match(text) or dictionary_as_json(text))


def documents(text: str) -> list[Any]:
    """Parse a JSON document, or several in a row, as in files with one a line."""
    found, decoder, place = [], json.JSONDecoder(), 0
    try:
        while (gap := _BETWEEN_DOCUMENTS.match(text, place)) and gap.end() < len(text):
            document, place = decoder.raw_decode(text, gap.end())
            found.append(document)
    except json.JSONDecodeError as error:
        raise LineError(error.lineno, "The JSON is damaged here. Export it again.") from None
    except (RecursionError, ValueError):
        raise InputError("The JSON is nested too deeply, or damaged. Export it again.") from None
    return found


def cell_of(value: object) -> str:
    """Return a JSON value as a cell that remembers its type."""
    if isinstance(value, str):
        return value.encode("utf-8", "replace").decode()
    return JsonValue.of(value)


def flattened(record: dict[str, Any], depth: int = _DEEPEST) -> dict[str, Any]:
    """Return the values of nested objects too, under keys such as `location.name`."""
    flat = {}
    for key, value in record.items():
        match value:
            case {"type": "Point", "coordinates": [x, y, *_]}:
                flat[key] = f"POINT ({x} {y})"
            case dict() if depth and len(key) <= _LONGEST_NESTING_KEY:
                flat |= {f"{key}.{k}": v for k, v in flattened(value, depth - 1).items()}
            case _:
                flat[key] = value
    return flat


def read_sheets(text: str, most_rows: int) -> dict[str, Cells]:
    """Return each table under the key that leads to it."""
    check_cell_count(text.count(","))
    try:
        found = documents(text)
    except LineError:
        if not (rewritten := dictionary_as_json(text)):
            raise
        found = documents(rewritten)
    content = found[0] if len(found) == 1 else found
    matrices = dict(_matrices(content, _DEEPEST))
    sheets, budget = {}, CellBudget()
    squares = (_Table(key, rows) for key, rows in matrices.items())
    for key, records, has_header, notices in squares if matrices else _tables(content):
        budget.spend(characters=len(key))
        rows = budget.counted(
            [_NULL if value is None else cell_of(value) for value in record] for record in records
        )
        settled: dict[str, Any] = {"decimal": "."}
        if matrices or has_header:
            settled |= {"header_row": int(has_header), "distances": bool(matrices)}
        sheets[cell_of(key)] = Cells.of(
            rows, most_rows, separator=",", settled=settled, notices=notices
        )
    if usual := next((key for key in _MEASURES if key in matrices), None):
        sheets[usual] = replace(sheets[usual], is_usual=True)
    if not sheets and content:
        raise InputError(
            "The JSON holds no list of points and no matrix. Give a list such as "
            '[{"name": "A", "lat": 47.4, "lon": 8.5}].'
        )
    return sheets


def _is_list_of(value: object, kind: type) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, kind) for v in value)


def _matrices(content: Any, depth: int) -> Iterator[tuple[str, list[list[Any]]]]:
    """Yield the matrices whose keys say that they are such. A null is a missing road."""
    if not isinstance(content, dict) or not depth:
        return
    for key, value in content.items():
        if key in _LISTS_OF_LEGS and isinstance(value, list):
            value = _by_measure(value)
        if _is_list_of(value, list) and (key in _MEASURES or "matri" in key.lower()):
            if not isinstance((value[0] or [None])[0], list | dict):
                yield key, _square(key, value, content)
        elif isinstance(value, dict):
            inner = content | {key: None} | value if key in _LISTS_OF_LEGS else value
            for name, rows in _matrices(inner, depth - 1):
                yield (name if key in _LISTS_OF_LEGS else f"{key}.{name}"), rows


def _by_measure(rows: list[Any]) -> dict[str, list[list[Any]]]:
    """Return a matrix for each measure from an object for each leg, as Google and Valhalla give."""
    rows = [row.get("elements") if isinstance(row, dict) else row for row in rows]
    if not all(_is_list_of(row, dict) for row in rows):
        return {}
    legs = [[flattened(leg) for leg in row] for row in rows]
    return {
        measure: [[leg.get(measure, leg.get(f"{measure}.value")) for leg in row] for row in legs]
        for measure in _MEASURES
        if any(key in leg for row in legs for leg in row for key in (measure, f"{measure}.value"))
    }


def _square(key: str, rows: list[list[Any]], beside: dict[str, Any]) -> list[list[Any]]:
    sides = ([beside.get(side) for side in pair] for pair in (*_SIDES, _ADDRESS_SIDES))
    differ = any(a and b and _locations(a) != _locations(b) for a, b in sides)
    if differ or any(len(row) != len(rows) for row in rows):
        raise InputError(
            f"The rows and the columns of {quoted(key)} are not the same stops. Ask for a table "
            "from all stops to all stops."
        )
    return _with_names([["null" if each is None else each for each in row] for row in rows], beside)


def _locations(side: Any) -> Any:
    if _is_list_of(side, dict):
        return [each.get("location", each) for each in side]
    return side


def _with_names(rows: list[list[Any]], beside: dict[str, Any]) -> list[list[Any]]:
    for key, names in beside.items():
        fits = _is_list_of(names, str) and len(names) == len(set(names)) == len(rows)
        if fits and _lists_names(key) and not any(map(is_value, names)):
            return [[name, *row] for name, row in zip(names, rows, strict=True)]
    return rows


def _lists_names(key: str) -> bool:
    """Tell whether a key names the stops, and not another list as long, such as their colours."""
    known = titles.NAME_LISTS
    return all(word in known or word.removesuffix("s") in known for word in titles.words(key))


def _tables(
    content: Any,
    path: str = "",
    beside: dict[str, Any] | None = None,
) -> Iterator[_Table]:
    notices: list[Notice] = []
    if _is_list_of(content, dict):
        stops = with_depots(content, beside or {}, notices)
        yield _Table(path, _records([*map(flattened, stops)]), True, tuple(notices))
    elif _is_list_of(content, list):
        stops = with_depots(_with_names(content, beside or {}), beside or {}, notices)
        yield _Table(path, stops, False, tuple(notices))
    elif rows := _split_frame(content) or _frame_by_columns(content):
        yield _Table(path, rows, True)
    elif isinstance(content, dict) and path.count(".") < _DEEPEST:
        values = list(content.values())
        lists = {key: v for key, v in content.items() if isinstance(v, list)}
        if _names_coordinates([*lists]):
            longest = max(map(len, lists.values()))
            check_cell_count(longest * len(lists))
            with_depots([], content, notices)
            rows = [[*lists], *map(list, zip_longest(*lists.values()))]
            yield _Table(path, rows, True, tuple(notices))
        elif len(values) > 1 and all(map(_is_flat, values)) and _is_list_of(values, list):
            yield _Table(path, [[key, *value] for key, value in content.items()])
        elif len(values) > 1 and all(map(_is_flat, values)) and _is_list_of(values, dict):
            records = [{"": key} | flattened(value) for key, value in content.items()]
            yield _Table(path, _records(records), True, _direction_notices(content))
        else:
            details = (item for item in content.items() if not _is_table(item[1]))
            around = (beside or {}) | dict(islice(details, _MOST_DETAILS))
            for key, value in content.items():
                yield from _tables(value, f"{path}.{key}".lstrip(".") or "list", around)


def _direction_notices(content: dict[str, dict[str, Any]]) -> tuple[Notice, ...]:
    """Return a notice if it matters which key of a nested matrix is read as the origin."""
    legs = ((a, b, cost) for a, row in content.items() for b, cost in row.items() if b in content)
    if all(a == b or content[b].get(a, cost) == cost for a, b, cost in legs):
        return ()
    return (note("nested-direction"),)


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and not _is_flat(value)


def _split_frame(content: Any) -> list[list[Any]] | None:
    """Return the rows of a table that pandas has written with orient="split"."""
    match content:
        case {"columns": list(header), "data": rows} if _is_list_of(rows, list):
            index = content.get("index")
            if not isinstance(index, list) or len(index) != len(rows):
                return [header, *rows]
            return [["", *header], *([key, *row] for key, row in zip(index, rows, strict=True))]
    return None


def _frame_by_columns(content: Any) -> list[list[Any]] | None:
    """Return the rows of a table in pandas' default form, with an object for each column."""
    if not isinstance(content, dict) or not _is_list_of([*content.values()], dict):
        return None
    index = next(iter(content.values())).keys()
    is_frame = all(column.keys() == index for column in content.values())
    if not is_frame or not _names_coordinates([*content]) or _names_coordinates([*index]):
        return None
    return [["", *content], *([key, *(each[key] for each in content.values())] for key in index)]


def _names_coordinates(keys: list[str]) -> bool:
    return sum(bool(titles.matching(keys, axis)) for axis in titles.COORDINATES.values()) > 1


def _is_flat(value: Any, depth: int = _DEEPEST) -> bool:
    """Tell whether a value holds no table of its own."""
    if isinstance(value, dict):
        return depth > 0 and all(_is_flat(each, depth - 1) for each in value.values())
    return not isinstance(value, list) or not any(isinstance(v, list | dict) for v in value)


def _records(records: list[dict[str, Any]]) -> Iterator[list[Any]]:
    header = list(dict.fromkeys(key for record in records for key in record))
    check_cell_count(len(header) * len(records))
    yield header
    for record in records:
        yield [*map(record.get, header)]
