"""Single places that stand beside a list of stops in JSON, as a depot does."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import Any

from solver.base.notices import Notice, doubt, note
from solver.formats.cells import titles
from solver.problem.source_table import Role

_DEEPEST = 3
_MOST_PLACES = 20
_POSITION_KEYS = {*titles.PAIRS[Role.LAT_LON], *titles.PAIRS[Role.LON_LAT], "geo", "pos", "xy"}


def with_depots(stops: list[Any], beside: dict[str, Any], notices: list[Notice]) -> list[Any]:
    """Return the stops between the start and the end, and tell of each place beside them."""
    places = list(islice(_single_places(beside), _MOST_PLACES))
    known = [*map(_position, stops)] if places else []
    for path, place in places:
        words = {*titles.words(path)}
        is_end = not words.isdisjoint(titles.ENDS)
        is_depot = is_end or not words.isdisjoint(titles.DEPOTS)
        if (own := _position(place)) in known:
            continue
        known.append(own)
        if is_depot and stops and (stop := _written_like(stops[-1], place, path)) is not None:
            stops = [*stops, stop] if is_end else [stop, *stops]
            side = "last" if is_end else "first"
            notices.append(note("place-added", key=path, side=side))
        else:
            notices.append(doubt("place-unread", key=path))
    depot = next((value for key, value in beside.items() if titles.key(key) == "depot"), None)
    cells = (cell for stop in stops for cell in (stop.values() if isinstance(stop, dict) else stop))
    if isinstance(depot, str) and depot not in cells:
        notices.append(doubt("depot-unread", name=depot))
    return stops


def _single_places(content: dict[str, Any], path: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in content.items():
        is_named = not {*titles.words(key)}.isdisjoint((*titles.DEPOTS, *titles.ENDS))
        if _position(value) and (is_named or isinstance(value, dict)):
            yield f"{path}{key}", value
        elif isinstance(value, dict) and path.count(".") < _DEEPEST:
            yield from _single_places(value, f"{path}{key}.")


def _position(value: Any, path: str = "") -> dict[str, Any]:
    """Return the coordinates of a single place by their keys, or nothing for any other value."""
    if isinstance(value, list):
        numbers = {f"{path}{p}": v for p, v in enumerate(value[:5]) if isinstance(v, int | float)}
        return numbers if len(value) < 5 and len(numbers) > 1 else {}
    if not isinstance(value, dict) or path.count(".") > _DEEPEST:
        return {}
    axes = _axes_among(tuple(k for k, each in value.items() if not isinstance(each, list | dict)))
    if len(axes) > 1:
        return {f"{path}{key}": value[key] for key in axes}
    known = (key for key in value if titles.key(key) in _POSITION_KEYS)
    return next(filter(None, (_position(value[key], f"{path}{key}.") for key in known)), {})


@lru_cache(100)
def _axes_among(keys: tuple[str, ...]) -> set[str]:
    return {keys[p] for names in titles.COORDINATES.values() for p in titles.matching(keys, names)}


def _written_like(stop: Any, place: Any, name: str) -> Any:
    """Return the place if it has the form of the stop, with a name if the stop has one."""
    if type(stop) is not type(place) or _position(stop).keys() != _position(place).keys():
        return None
    if isinstance(stop, list):
        return place if len(place) == len(stop) else None
    named = [key for key in stop if titles.key(key) in (*titles.NAMES, *titles.IDENTIFIERS)]
    return {key: name for key in named if isinstance(stop[key], str)} | place
