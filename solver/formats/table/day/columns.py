"""Finds the columns of a working day, by their titles and by what they hold."""

import re
from collections.abc import Collection
from typing import NamedTuple

from solver.formats.cells import clock, day_vocabulary, titles, values
from solver.formats.cells.day_vocabulary import Sense
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Row, sample_columns, share
from solver.formats.cells.thresholds import MOST_COLUMNS, SAMPLE_ROWS
from solver.formats.table.choices import Choices
from solver.formats.table.day import weekdays
from solver.formats.table.day.amounts import split_unit
from solver.problem.source_table import HOUR_ROLES, Role

_OF_HOURS = {Sense.BEGIN, Sense.END, Sense.WINDOW, Sense.APPOINTMENT, Sense.TIME}
_SCANNED_ROWS = 2000
"""Few stops may have hours, so many rows are searched for a column's first filled cells."""
_DATES = ("date", "day", "weekday", "deliverydate", "datum", "lieferdatum", "tag", "fecha", "jour")
_CLOCK = re.compile(r"\d:[0-5]\d|\d ?(?:[ap]\.?m\b|uhr\b)")
_TIMESTAMP = re.compile(r"\d:\d\d:(?!00|59)\d\d")


class DayColumns(NamedTuple):
    roles: dict[int, Role]
    """The role of the column at each place. Those of hours may stand several times."""
    unused: list[int]
    """The columns at these places seem to be about the day too, but have no role."""
    empty: set[int]
    """The columns at these places have a role by their titles alone."""

    def places(self, role: Role) -> list[int]:
        return [place for place, held in self.roles.items() if held == role]


def detect(header: Row, body: list[Row], taken: Collection[int], choices: Choices) -> DayColumns:
    """Return the day's columns among those that are not taken. The user's choices come first."""
    chosen = _chosen(header, body, choices)
    for clash in chosen.keys() & taken:
        raise TableError(f"{header.mention(clash)} cannot have two roles. Choose another column.")
    found: dict[int, Role] = {}
    unused, dates, empty = [], [], set()
    columns = sample_columns(body, _SCANNED_ROWS)
    columns += [()] * (len(header.titles) - len(columns))
    keys = [titles.key(title) for title in header.titles]
    for place, column in enumerate(columns):
        if place in taken or place in chosen:
            continue
        title = header.at(place)
        said = (cell for cell in column if cell.strip() and not clock.says_nothing(cell))
        cells = [cell for cell, _ in zip(said, range(SAMPLE_ROWS), strict=False)]
        # Both angles of a position may have a column of minutes.
        if keys.count(titles.key(title)) > 1 and titles.key(title) in titles.ANGLE_PARTS[0]:
            continue
        role = _role_of(title, cells)
        if role and role not in choices.columns:
            found[place] = role
            empty |= set() if cells else {place}
        elif cells and (role or _seems_related(title, cells)):
            unused.append(place)
        elif titles.key(title) in _DATES and len(set(cells)) > 1:
            dates.append(place)
    if {*found.values(), *chosen.values()} & {*HOUR_ROLES}:
        unused += dates  # the rows could be those of several days
    rivals = _rivals(header, found, empty)
    roles = {place: role for place, role in found.items() if place not in rivals} | chosen
    return DayColumns(dict(sorted(roles.items())), sorted({*unused, *rivals - empty}), empty)


def _chosen(header: Row, body: list[Row], choices: Choices) -> dict[int, Role]:
    width = min(max(row.width for row in (header, *body)), MOST_COLUMNS)
    chosen: dict[int, Role] = {}
    for role, given in choices.day_columns.items():
        is_one = given in header.cells or role not in HOUR_ROLES
        for name in [str(given)] if is_one else str(given).split("+"):
            if name.strip() == "0":
                continue
            place = header.place_of(name.strip())
            if place >= width:
                raise TableError(f"There is no column {place + 1}. The table has {width}.")
            if chosen.setdefault(place, role) != role:
                raise TableError(f"{header.mention(place)} cannot have two roles. Give it one.")
    return chosen


def _role_of(title: str, cells: list[str]) -> Role:
    senses = day_vocabulary.senses_of(title)
    texts = [*map(clock.plain, cells)]
    has_clock = any(map(_CLOCK.search, texts))
    if Sense.VEHICLE in senses and not has_clock and Sense.TIME not in senses:
        others = senses - {Sense.VEHICLE, Sense.FILLER, Sense.BEGIN}  # "van" is Dutch for "from"
        are_flags = cells and {*texts} <= {"yes", "true", "false", "x", "y", "n", "ja", "nein"}
        return Role.OTHER if others or are_flags else Role.VEHICLE
    are_ranges = share(re.search(r"\d:\d\d ?(?:[ap]m ?)?-", text) for text in texts) >= 0.5
    if Sense.SERVICE in senses and are_ranges:
        return Role.WINDOW  # service hours
    are_short = all(values.minutes(text) < 3 * 60 for text in texts)
    if "id" in titles.words(title):
        return Role.OTHER
    if _speaks_of_service(senses, has_clock and not are_short):
        is_duration = (values.is_value(text) or clock.spoken_duration(text) for text in texts)
        return Role.SERVICE if not cells or share(is_duration) >= 0.5 else Role.OTHER
    if senses & _OF_HOURS and Sense.VEHICLE not in senses - _dutch_from(title):
        return _role_of_hours(title, senses, texts)
    if senses & {Sense.LOAD, Sense.MEASURE} and Sense.VEHICLE not in senses:
        is_letter = Sense.LOAD not in senses and len(titles.key(title)) == 1
        are_amounts = share(values.is_number(split_unit(cell)[0]) for cell in cells) >= 0.5
        return Role.LOAD if (are_amounts or not cells) and not is_letter else Role.OTHER
    return Role.OTHER


def _dutch_from(title: str) -> set[Sense]:
    return {Sense.VEHICLE} if "van" in day_vocabulary.words_of(title) else set()


def _speaks_of_service(senses: set[Sense], has_clock: bool) -> bool:
    if senses & {Sense.BEGIN, Sense.END, Sense.VEHICLE}:
        return False
    if Sense.SERVICE in senses:
        return Sense.WINDOW not in senses or Sense.UNIT in senses
    if has_clock or senses & {Sense.WINDOW, Sense.LOAD, Sense.MEASURE}:
        return False
    return Sense.UNIT in senses or senses >= {Sense.TIME, Sense.STAY}


def _role_of_hours(title: str, senses: set[Sense], texts: list[str]) -> Role:
    read = [weekdays.written_rules(text) for text in texts]
    spans = [span for rules in read for _, each in rules or () for span in each]
    times = [time for span in spans for time in span if time]
    if texts and share(rules is not None for rules in read) < 0.5:
        return Role.OTHER
    are_dates = times and all(time.date and not time.minutes for time in times)
    if are_dates or (not day_vocabulary.is_explicit(title) and any(map(_TIMESTAMP.search, texts))):
        return Role.OTHER
    if share(span.begin != span.end for span in spans) >= 0.5:
        return Role.WINDOW
    ends = senses & {Sense.BEGIN, Sense.END}
    if Sense.WINDOW in senses and ends == {Sense.BEGIN} and "hours" in titles.words(title):
        return Role.WINDOW  # opening hours
    if len(ends) == 1:
        return Role.EARLIEST if Sense.BEGIN in ends else Role.LATEST
    # Under "slot" or "time", bare numbers may count anything.
    if times and all(time.number for time in times) and Sense.APPOINTMENT not in senses:
        return Role.OTHER
    return Role.WINDOW if Sense.WINDOW in senses else Role.APPOINTMENT


def _seems_related(title: str, cells: list[str]) -> bool:
    """Tell whether the user could expect a column without a role to count."""
    texts = [*map(clock.plain, cells)]
    if day_vocabulary.is_other_subject(title) or any(map(_TIMESTAMP.search, texts)):
        return False
    if share(_CLOCK.search(text) and weekdays.written_rules(text) for text in texts) >= 0.5:
        return True
    senses = day_vocabulary.senses_of(title)
    if senses & _OF_HOURS and any(map(_CLOCK.search, texts)):
        return True
    is_about_hours = bool(senses & {Sense.WINDOW, Sense.APPOINTMENT}) or (
        Sense.TIME in senses and bool(senses - {Sense.TIME})
    )
    if day_vocabulary.is_explicit(title) and senses & {Sense.BEGIN, Sense.END, Sense.LOAD}:
        return any(map(values.has_digit, texts))
    return is_about_hours and "date" not in titles.words(title)


def _rivals(header: Row, found: dict[int, Role], empty: set[int]) -> set[int]:
    """Return the columns that lose their role to another. "From 1" and "From 2" both keep it."""

    def rank(place: int) -> tuple[bool, bool, bool]:
        words = day_vocabulary.words_of(header.at(place))
        is_demand = any(word.startswith(("demand", "load")) for word in words)
        return place in empty, not is_demand, not day_vocabulary.is_explicit(header.at(place))

    losers = set()
    for role in set(found.values()):
        best, *others = sorted((place for place in found if found[place] == role), key=rank)
        stem = day_vocabulary.words_of(header.at(best))
        is_further = (
            role in HOUR_ROLES and day_vocabulary.words_of(header.at(p)) == stem for p in others
        )
        losers |= {place for place, stays in zip(others, is_further, strict=True) if not stays}
    return losers
