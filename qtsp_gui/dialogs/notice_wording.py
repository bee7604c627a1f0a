"""Notices and errors as the window words them, with its own controls as their remedies."""

from collections.abc import Mapping
from typing import Any

from solver import InputError
from solver.base.errors import listed
from solver.base.notices import Notice, Remedy
from solver.problem.source_table import Role
from solver.reporting.notice_texts import fact_text

ROLE_LABELS = {
    Role.OTHER: "Keep as it is",
    Role.NAME: "Name",
    Role.LATITUDE: "Latitude",
    Role.LONGITUDE: "Longitude",
    Role.X: "x",
    Role.Y: "y",
    Role.LAT_LON: "Latitude, longitude",
    Role.LON_LAT: "Longitude, latitude",
    Role.X_Y: "x, y",
    Role.ADDRESS: "Address, or a part",
    Role.EARLIEST: "Earliest time",
    Role.LATEST: "Latest time",
    Role.WINDOW: "Time window",
    Role.APPOINTMENT: "Appointment",
    Role.SERVICE: "Time at the stop",
    Role.LOAD: "Load",
    Role.VEHICLE: "Vehicle",
    Role.ORIGIN: "From a stop",
    Role.DESTINATION: "To a stop",
    Role.DISTANCE: "Distance",
}
REMEDIES = {
    "if-so": "If so, choose {0}.",
    "for-points": "For points, choose {0}.",
    "if-data": "If it is data, choose {0}.",
    "if-distances": "If they are distances, choose {0}.",
    "city-or-size": "It is {0} for a city, and {1} for a size.",
    "numbers-or-distances": "It is {0} if they are numbers of stops, else {1}.",
    "split-or-other-sheet": "Split it, or save the sheet that you need as a file of its own.",
    "name-day-column": "To use a column, choose its role above it.",
    "speed": "Open a street map, or enter a speed.",
    **dict.fromkeys(
        ("use-depart", "use-capacity", "use-vehicles"),
        "To use them, export the problem as a table and open that.",
    ),
    "give-stops": "Open it together with a table of stops.",
}
"""Any other remedy is a control that stands beside the message, and needs no words."""


def notice_text(notice: Notice) -> str:
    """Return the fact and its remedy."""
    return _with_remedy(fact_text(notice), notice.remedy)


def error_text(error: InputError) -> str:
    """Return the message and its remedy."""
    return _with_remedy(str(error), error.remedy)


def _with_remedy(text: str, remedy: Remedy | None) -> str:
    if remedy is None or remedy.code not in REMEDIES:
        return text
    return f"{text} {REMEDIES[remedy.code].format(*map(_setting, remedy.choices))}"


def _setting(choice: Mapping[str, Any]) -> str:
    if "header_row" in choice:
        return f"header row {choice['header_row']}"
    if "clock" in choice:
        return "“In the afternoon” below"
    if "distances" in choice:
        return "“Distances” as the kind of table"
    columns = ((role, str(each).replace("+", " and ")) for role, each in choice["columns"].items())
    return listed([f"“{ROLE_LABELS[role]}” above column {column}" for role, column in columns])
