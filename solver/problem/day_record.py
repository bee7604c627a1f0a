"""A day as plain data, for project files and fingerprints.

A field at its default is left out, so a later version's new field changes no saved fingerprint.
"""

import math
from dataclasses import fields
from typing import Any

from solver.problem.day import Day, Terms, Vehicle, Window

_TYPES = {
    **dict.fromkeys(("vehicle", "name", "minimise", "load_unit"), (str,)),
    **dict.fromkeys(("balance", "has_clock"), (bool,)),
    **dict.fromkeys(("start", "end"), (int,)),
    **dict.fromkeys(("windows", "locked", "terms", "vehicles"), (list,)),
}


def as_record(value: Any) -> Any:
    """Return a day, or any part of one, as dictionaries and lists. No end is written as None."""
    if isinstance(value, Day | Terms | Vehicle):
        pairs = ((field, getattr(value, field.name)) for field in fields(value))
        return {field.name: as_record(each) for field, each in pairs if each != field.default}
    if isinstance(value, tuple):
        return [as_record(each) for each in value]
    return None if value == math.inf else value


def day_of(record: dict[str, Any]) -> Day:
    """Invert `as_record`. A record of another shape raises an error."""
    terms = tuple(map(_terms_of, record.get("terms", ())))
    vehicles = tuple(Vehicle(**_checked(each)) for each in record.get("vehicles", ()))
    return Day(**_checked(record, terms=terms, vehicles=vehicles))


def _terms_of(record: dict[str, Any]) -> Terms:
    windows = tuple(Window(a, math.inf if b is None else b) for a, b in record.get("windows", ()))
    return Terms(**_checked(record, windows=windows))


def _checked(record: dict[str, Any], **parts: Any) -> dict[str, Any]:
    for name, value in record.items():
        if type(value) not in _TYPES.get(name, (int, float)):
            raise ValueError(f"the day's {name} is of another type")
    return record | parts
