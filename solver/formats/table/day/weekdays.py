"""Opening hours that name days of the week, such as "Mo-Fr 08:00-12:00; Sa off"."""

import re

from solver.formats.cells import clock, titles
from solver.formats.table.choices import WEEKDAYS

Rule = tuple[frozenset[int], list[clock.Span]]
"""Some days, of which Monday is 0, and the windows on them. Closed days have none."""
EVERY_DAY = frozenset(range(len(WEEKDAYS)))

_NUMBERS = {name: place % len(WEEKDAYS) for place, name in enumerate(titles.DAYS)}
_NUMBERS |= {name[:2]: place for place, name in enumerate(WEEKDAYS)} | {"tues": 1, "thurs": 3}
_DAY = rf"\b(?:{'|'.join(_NUMBERS)})\b\.?"
_DAYS = re.compile(rf"({_DAY}(?: ?(?:[-,/&+]|to|bis|and|und) ?{_DAY})*):?")
_CLOSED = ("off", "closed", "geschlossen", "ruhetag", "ferme", "cerrado", "chiuso", "gesloten")
_HOLIDAYS = re.compile(r"[;,] ?ph(?: off| closed|(?= ))")


def written_rules(text: str) -> list[Rule] | None:
    """Return the rules of a `clock.plain` text, or None if it cannot be read."""
    first, *rest = _DAYS.split(re.sub("^(?:daily|taglich) ", "", _HOLIDAYS.sub("", text)))
    if not rest:
        spans = [] if first in _CLOSED else clock.written_spans(first)
        return None if spans is None else [(EVERY_DAY, spans)]
    if first.strip():
        return None
    rules = []
    for days, hours in zip(rest[::2], (each.strip(" ,;") for each in rest[1::2]), strict=True):
        spans = [] if hours in _CLOSED else clock.written_spans(hours) or None
        if spans is None:
            return None
        rules.append((_days_in(days), spans))
    return rules


def _days_in(text: str) -> frozenset[int]:
    days: list[int] = []
    for through, name in re.findall(rf"(-|to|bis)? ?({_DAY})", text):
        day = _NUMBERS[name.rstrip(".")]
        while through and days[-1] != day:
            days.append((days[-1] + 1) % len(WEEKDAYS))
        days.append(day)
    return frozenset(days)


def spans_on(rules: list[Rule], day: int) -> list[clock.Span]:
    """Return a day's windows. Of several rules for it, the last one holds."""
    return next((spans for days, spans in reversed(rules) if day in days), [])
