"""Notices and errors as the command line words them, with the options that are their remedies."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from solver.base.errors import InputError
from solver.base.notices import Notice, Notify, Remedy
from solver.reporting.notice_texts import fact_text

_SKIP_ROW = "To go on without this row, use --skip-bad-rows."
_NAME_AXES = "Name them, as in --columns lat=2,lon=3 or --columns x=2,y=3"
REMEDIES = {
    "if-so": "If so, use {0}.",
    "either": "Use {0} or {1}.",
    "for-points": "For points, use {0}.",
    "if-data": "If it is data, use {0}.",
    "if-distances": "If they are distances, use {0}.",
    "city-or-size": "Use {0} for a city, or {1} for a size.",
    "numbers-or-distances": "Use {0} if they are numbers of stops, else {1}.",
    "name-columns": "Name them, as in {0}.",
    "name-axes": f"{_NAME_AXES}.",
    "name-axes-or-distances": f"{_NAME_AXES}, or use --distances for a table of distances.",
    "name-distance": "Use {0}.",
    "name-distance-or-axes": "Use {0}, or for points {1}.",
    "name-address": "If they should be, use --columns address=TITLE.",
    "name-sheet": "Use --sheet NAME.",
    "other-sheet": "For another, use --sheet.",
    "split-or-other-sheet": "Split it, or choose another with --sheet.",
    "name-encoding": "Name it with --encoding, such as --encoding cp1250.",
    "other-encoding": "If that is wrong, use --encoding.",
    "name-decimal": "Use --decimal point or --decimal comma.",
    "skip-hidden-rows": "To leave such rows out, use --hidden-rows skip.",
    "skip-row": _SKIP_ROW,
    "header-or-skip-row": f"If it is a header, use {{0}}. {_SKIP_ROW}",
    "skip-point": "To go on without it, use --skip-bad-rows.",
    "settle-addresses": "Correct each, add its town or postcode, or give it a latitude and a "
    "longitude. To go on without these rows, use --skip-bad-rows.",
    "get-street-map": "Get one in the window with File → Get a map, or from download.geofabrik.de, "
    "and give it with --roads FILE.osm.pbf.",
    "give-street-map": "Give it with --roads FILE.osm.pbf.",
    "other-street-map": "Give a map of the right area with --roads, or correct the addresses.",
    "give-stops": "Give a table of stops, and the map with --roads.",
    "use-depart": "To use them, give --depart H:MM.",
    "use-capacity": "To use them, give --capacity X or --vehicles N.",
    "use-vehicles": "To use them, give --vehicles N.",
    "name-day-column": "To use a column, give it a role, as in --columns latest=TITLE.",
    "name-weekday": "Use, for example, {0}.",
    "name-end": "If so, use {0}.",
    "night-or-afternoon": "Use {0} for the night, or {1} for the afternoon.",
    "other-time-numbers": "If that is wrong, use --time-numbers.",
    "speed": "Add --roads FILE.osm.pbf, or a speed in kilometres an hour, as in --speed 30.",
    "open-route": "Add --open to leave out the way home.",
}


def notice_text(notice: Notice) -> str:
    """Return the fact, its remedy, and an indented line for each detail."""
    text = _with_remedy(fact_text(notice), notice.remedy)
    return "\n  ".join([f"{text} ", *notice.details]) if notice.details else text


def as_text(tell: Callable[[str], None]) -> Notify:
    """Return a function that words each notice and hands it to `tell`."""
    return lambda notice: tell(notice_text(notice))


@contextmanager
def wording_remedies() -> Iterator[None]:
    """Move the remedy of an `InputError` that passes through into its message."""
    try:
        yield
    except InputError as error:
        error.args, error.remedy = (_with_remedy(str(error), error.remedy),), None
        raise


def _with_remedy(text: str, remedy: Remedy | None) -> str:
    if remedy is None:
        return text
    return f"{text} {REMEDIES[remedy.code].format(*map(_option, remedy.choices))}"


def _option(choice: Mapping[str, Any]) -> str:
    ((name, value),) = choice.items()
    if name == "columns":
        value = ",".join(f"{role}={column}" for role, column in value.items())
    flag = f"--{name.replace('_', '-')}"
    return flag if value is True else f"{flag} {value}"
