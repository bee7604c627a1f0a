"""Times of day, windows and durations as people write them in one cell.

All results are minutes. Times count from midnight, and go past 24:00 on the following day.
"""

import datetime
import math
import re
from typing import NamedTuple

from solver.base.errors import InputError, quoted
from solver.formats.cells import titles, values

DAY = 24 * 60
NOON = 12 * 60
Window = tuple[float, float]
"""The earliest and the latest time. An open end is 0 or infinity."""

_LONGEST_CELL = 400
_TIME = re.compile(
    r"(?:(?P<date>\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[./]\d\d?[./](?:\d{4}|\d\d)|\d\d?-\d\d?-\d{4}"
    r"|\d\d?[ -][a-z]{3,9}[ -](?:\d{4}|\d\d)|[a-z]{3,9} \d\d?,? \d{4})(?:t|,? |$))?"
    r"(?:(?:(?P<hour>\d\d?)(?::|(?: ?h ?))(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:\.\d+)?)?"
    r"|(?P<number>\d{1,6}(?:[.,]\d+)?))"
    r" ?(?P<mark>[ap]\.? ?m\.?|[ap]|uhr|uur|hrs?|h|o'clock|min)?(?P<zone>z| utc|\+\d\d:?\d\d)?)?"
    r"(?P<next_day> ?\(?(?:\+1|next day)\)?)?"
)
_OFFSET_AFTER_DATE = re.compile(r"(\dt\d\d:\d\d:\d\d(?:\.\d+)?)-\d\d:\d\d(?![\d:])")
_NAMED_TIMES = {"noon": "12:00", "midday": "12:00", "midnight": "24:00"}
_NOTHING = re.compile(
    r"[-—/?]*|n/?a|nan|nat|null|none|no|any|any ?time|all ?day|whole day|flexible|flexibel|open"
    r"|24/7|24 ?h|ohne|keine?s?|egal|ganztags|ganztagig|jederzeit|aucune?|libre|toute la journee"
    r"|todo el dia|nessuna?|geen|hele dag|\[\]"
)
_HALF_DAYS = (
    (
        re.compile(r"a\.?m\.?|mornings?|vormittags?|morgens|matin|mattina|ochtend|manana"),
        "0:00am-12pm",
    ),
    (re.compile(r"p\.?m\.?|afternoons?|nachmittags?|apres-midi|pomeriggio|middag"), "12pm-24:00"),
)
_FROM = r"from|after|not before|von|ab|nach|fruhestens|de|des|apres|a partir de|desde|dalle|dopo le"
_FROM += r"|van|vanaf|na|>=?"
_UNTIL = r"until|till?|by|before|not after|bis(?: spatestens)?|vor|spatestens|avant|jusqu'a|hasta"
_UNTIL += r"|antes de|entro le|tot|voor|<=?"
_OPEN_END = re.compile(rf"(?:{_FROM}) ?(.+)|(.+?) ?(?:-|\+|onwards?|or later)")
_OPEN_START = re.compile(rf"(?:{_UNTIL}) ?(.+)")
_LEADING_WORD = re.compile(rf"^(?:{_FROM}|between|zwischen|entre|tussen|at|um) ")
_THROUGH = re.compile(r" ?(?:--?|—|~|\.\.) ?| (?:to|until|till?|bis|a|alle|tot|hasta) ")
_AND = re.compile(r" (?:and|und|et|y|e|en) ")
_BETWEEN = re.compile(r"(?:between|zwischen|entre|tussen) .*")
_NEXT_WINDOW = re.compile(
    r" ?[;|&] ?|, |(?<=[:.h]\d\d),|(?<=[a-z]),| ?(?<!\d{4})/ ?(?=[^/]*-)| \+ |,(?=\d\d?(?:-|:))"
    r"| (?:and|or|und|oder|u\.|et|ou|y|o|e|en|of) |(?<=:\d\d) (?=\d\d?:\d\d ?-)"
)
_BRACKETED_PAIR = re.compile(r"[(\[] ?['\"]?([\d:.]+)['\"]? ?, ?['\"]?([\d:.]+)['\"]? ?[)\]]")
_UNITS = {
    60.0: r"h|hrs?|hours?|std|stunden?|heures?|horas?|ore|uur",
    1.0: r"m|mn|mins?|minut\w*|'",
    1 / 60: r"s|secs?|sek|seconds?|sekunden?",
}
_PART_OF_DURATION = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z']*)\.? ?")
_DATE_FORMS = ("%Y %m %d", "%d %b %Y", "%d %b %y", "%d %B %Y", "%b %d %Y", "%B %d %Y")


class Written(NamedTuple):
    """A time as it stands in a cell. What it means may depend on the rest of its table."""

    minutes: float | None
    """It is None for a bare number, whose unit is open."""
    number: str = ""
    could_be_afternoon: bool = False
    """Whether neither AM, PM nor a leading zero says which half of the day is meant."""
    date: str = ""
    days_later: int = 0
    is_utc: bool = False


class Span(NamedTuple):
    """A window as it is written. An end that is None is open."""

    begin: Written | None
    end: Written | None


def plain(cell: str) -> str:
    """Return a cell in small letters without accents, with a semicolon for each line break."""
    lines = filter(None, map(str.strip, cell[:_LONGEST_CELL].splitlines()))
    words = (values.tidy(word) for word in "; ".join(lines).split())
    return titles.folded(" ".join(words)) + "…" * (len(cell.strip()) > _LONGEST_CELL)


def says_nothing(cell: str) -> bool:
    """Tell whether a cell is empty, or has a word such as "none" or "any time"."""
    return bool(_NOTHING.fullmatch(plain(cell)))


def written_time(text: str, half: str = "") -> Written | None:
    """Return the time in a `plain` text. `half` is "a" or "p", for one without AM or PM."""
    found = _TIME.fullmatch(_OFFSET_AFTER_DATE.sub(r"\1", _NAMED_TIMES.get(text, text)))
    if not found or not (found["date"] or found["hour"] or found["number"]):
        return None
    date, number, mark = found["date"] or "", found["number"] or "", found["mark"] or ""
    if date and day_number(date, True) is None and day_number(date, False) is None:
        return None
    when = Written(None, "", False, date, bool(found["next_day"]), found["zone"] in ("z", " utc"))
    half = mark[0] if mark[:1] in ("a", "p") else half
    hour, minute = found["hour"] or "0", found["minute"] or "0"
    if number and mark == "min":
        return when._replace(minutes=float(number.replace(",", ".")))
    if number and not (mark or half or date):
        return when._replace(number=number.replace(",", "."))
    if number:
        if not (parts := re.fullmatch(r"(\d\d?)(?:[.,]?([0-5]\d))?", number)):
            return None
        hour, minute = parts[1], parts[2] or "0"
    minutes = 60 * int(hour) + int(minute) + int(found["second"] or 0) / 60
    if half and int(hour) <= 12:
        minutes = minutes % NOON + NOON * (half == "p")
    elif half == "a" or minutes > 2 * DAY:
        return None
    is_open = not (half or date or hour.startswith("0") or mark in ("uhr", "uur", "h"))
    return when._replace(minutes=minutes, could_be_afternoon=is_open)


def day_number(date: str, is_day_first: bool) -> int | None:
    """Return a date as a count of days, or None if there is no such date."""
    order = "%d %m" if is_day_first else "%m %d"
    for form in (*_DATE_FORMS, f"{order} %Y", f"{order} %y"):
        try:
            return datetime.datetime.strptime(re.sub(r"\W+", " ", date), form).toordinal()
        except ValueError:
            continue
    return None


def written_spans(text: str) -> list[Span] | None:
    """Return the windows in a `plain` text, or None if it holds anything else.

    A time that stands alone is an appointment, which begins and ends at that time.
    """
    if _NOTHING.fullmatch(text):
        return []
    if _BRACKETED_PAIR.search(text):
        text = _BRACKETED_PAIR.sub(r"\1-\2", text).strip("[]()")
    if whole := _span(_AND.sub("-", text) if _BETWEEN.fullmatch(text) else text):
        return [whole]
    spans = [_span(part.strip()) for part in _NEXT_WINDOW.split(text) if part.strip()]
    return [*filter(None, spans)] if spans and all(spans) else None


def _span(text: str) -> Span | None:
    text = next((hours for words, hours in _HALF_DAYS if words.fullmatch(text)), text)
    if alone := written_time(re.sub("^(?:at|um|a) ", "", text)):
        return Span(alone, alone)
    both = _LEADING_WORD.sub("", text)
    # A date has hyphens too, so each is tried as the one between the two ends.
    for joint in _THROUGH.finditer(both):
        if span := _both_ends(both[: joint.start()], both[joint.end() :]):
            return span
    if (found := _OPEN_START.fullmatch(text)) and (end := written_time(found[1])):
        return Span(None, end)
    if (found := _OPEN_END.fullmatch(text)) and (begin := written_time(found[1] or found[2])):
        return Span(begin, None)
    return None


def _both_ends(first: str, last: str) -> Span | None:
    begin, end = written_time(first), written_time(last)
    if not begin or not end:
        return None
    halves = [re.search(r"\d ?([ap])\.? ?m?\.?$", each) for each in (first, last)]
    # In "1-3 pm" and "9 am-5", the end without a mark is the one that makes the window shortest.
    if halves[1] and not halves[0] and (begin.number or begin.could_be_afternoon):
        begin = _nearest(first, end, -1)
    elif halves[0] and not halves[1] and (end.number or end.could_be_afternoon):
        end = _nearest(last, begin, 1)
    elif begin.number and end.minutes is not None and not last.endswith("min"):
        begin = written_time(f"{first}h")
    elif end.number and begin.minutes is not None and not first.endswith("min"):
        end = written_time(f"{last}h")
    return Span(begin, end._replace(date=end.date or begin.date)) if begin and end else None


def _nearest(text: str, other: Written, direction: int) -> Written | None:
    both = filter(None, (written_time(text, half) for half in "ap"))
    return min(
        both,
        key=lambda each: direction * ((each.minutes or 0) - (other.minutes or 0)) % DAY,
        default=None,
    )


def ordered(begin: float, end: float) -> Window | None:
    """Return a window, with an end in the night on the next day. None means that it is reversed."""
    if end >= begin:
        return begin, end
    is_overnight = end == 0 or (begin >= NOON and begin <= end + DAY < begin + NOON)
    return (begin, end + DAY) if is_overnight else None


def merged(found: list[Window]) -> tuple[Window, ...]:
    """Return windows in their order, with those that overlap as one."""
    result: list[Window] = []
    for begin, end in sorted(found):
        if result and begin <= result[-1][1]:
            result[-1] = result[-1][0], max(end, result[-1][1])
        else:
            result.append((begin, end))
    return tuple(result)


def spoken_duration(text: str) -> float | None:
    """Return the minutes of a `plain` text that names its units, such as "1 h 25 min"."""
    text = re.sub(r"^pt(?=\d)", "", text)
    if _PART_OF_DURATION.sub("", text) or not text:
        return None
    total, last_unit = 0.0, 0.0
    for number, word in _PART_OF_DURATION.findall(text):
        named = (size for size, words in _UNITS.items() if re.fullmatch(words, word))
        # The minutes of "1h30" have no unit of their own.
        if not (last_unit := next(named, 1.0 if last_unit == 60 and not word else 0.0)):
            return None
        total += float(number.replace(",", ".")) * last_unit
    return total


def unit_in_minutes(word: str) -> float | None:
    """Return the length of the unit that a word of a title names, if it names one."""
    return next((size for size, words in _UNITS.items() if re.fullmatch(words, word)), None)


# One typed value, which has no table around it. A bare number is hours, or minutes of a duration.


def clock_time(text: str) -> float:
    """Return a typed time such as "7", "7:30", "7.30" or "2 pm", or raise `InputError`."""
    minutes = _typed_minutes(written_time(plain(text)))
    if minutes is None:
        raise InputError(f"{quoted(text)} is not a time of day. Write it like 7:30 or 14:00.")
    return minutes


def _typed_minutes(time: Written | None) -> float | None:
    if time is None or time.date:
        return None
    meant = written_time(f"{time.number}h") if time.number else time
    return None if not meant or meant.minutes is None else meant.minutes + DAY * time.days_later


def windows(text: str) -> tuple[Window, ...]:
    """Return typed windows such as "8-12, 14:00-16:30", "until 10" or the appointment "9:15"."""
    unreadable = InputError(
        f"{quoted(text)} is not a time or a window. Write it like 9:15, 8:00-12:00 or until 10:00."
    )
    if (spans := written_spans(plain(text))) is None:
        raise unreadable
    found = []
    for span in spans:
        begin = _typed_minutes(span.begin) if span.begin else 0
        end = _typed_minutes(span.end) if span.end else math.inf
        if begin is None or end is None:
            raise unreadable
        if not (window := ordered(begin, end)):
            raise InputError(f"{quoted(text)} ends before it begins. {REVERSED_CURE}")
        found.append(window)
    return merged(found)


REVERSED_CURE = "Write the afternoon like 17:00, and the next day like 6:00+1."


def duration(text: str) -> float:
    """Return a typed duration such as "5", "1:30" or "1 h 25 min", or raise `InputError`."""
    cell = plain(text)
    for minutes in (values.number(cell, "."), values.minutes(cell), spoken_duration(cell)):
        if minutes is not None and 0 <= minutes <= 2 * DAY:
            return minutes
    raise InputError(f"{quoted(text)} is not a duration. Write it like 5, 1:30 or 1 h 25 min.")
