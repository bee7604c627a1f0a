"""Numbers, angles and durations as people type them."""

import math
import re
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from solver.base.arrays import Floats
from solver.base.errors import quoted
from solver.base.notices import Remedy
from solver.formats.cells import titles
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Row, filled, sample_columns, share
from solver.problem.source_table import Typed

_TIDY = str.maketrans(
    {"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'", "‘": "'", "´": "'"}
    | {"′": "'", "″": '"', "”": '"', "“": '"', "º": "°", "˚": "°"}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
    | dict.fromkeys("\u200b\u200e\u200f\u202a\u202c", "")
)
_UNTIDY = re.compile(f"[{''.join(map(chr, _TIDY))}]")
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?:(?:[1-9]\d{{0,2}}(?:[{other} ']\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_NOT_PLAIN = re.compile(r"[^-+0-9.eE ]")
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEW])? ?([+-])?{_PART} ?(?:°|deg|:)?"
    rf"(?:(?<=[°g: ]) ?{_PART} ?[':]?(?:(?<=[': ]) ?{_PART} ?(?:\"|'')?)?)? ?([NSEW])?",
    re.IGNORECASE,
)
_PLAIN_PAIR = re.compile(r"(-?\d+\.\d+), ?(-?\d+\.\d+)")
_WKT_POINT = re.compile(r"POINT ?\( ?(\S+) (\S+) ?\)", re.IGNORECASE)
_DURATION = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?")
_IN_WORDS = re.compile(
    r"(?:(\d{1,9}) ?(?:h|hrs?|hours?) ?)?(?:(\d{1,9}) ?(?:mins?|minutes?))?", re.IGNORECASE
)
_WHOLE_AS_REAL = re.compile(r"\d{1,15}(?:\.0*|,00?|(?:\.\d+)?[eE]\+?\d\d?)")
NO_ROAD = frozenset({"", "-", "—", "x", "inf", "infinity", "∞", "n/a", "na", "nan", "none", "null"})
_DISTANCE = re.compile(r"[-+$€£¥.]? ?\d[-+\d.,:' e]*(km|mi|miles|m|min|h|s|[$€£¥])?")
_MOMENT = re.compile(
    r"\b\d\d?(?::[0-5]\d|(?:[.h][0-5]\d)? ?(?:[ap]\.?m\b|uhr\b)| ?h ?(?:[0-5]\d)?$)"
    r"|\b\d{4}-\d\d-\d\d|\b\d\d?[./]\d\d?[./]\d{2,4}\b",
    re.IGNORECASE,
)
_LONGEST = 100


def tidy(cell: str) -> str:
    """Return a cell in plain characters, without the wrappings that keep a number as text."""
    text = cell.strip()
    if len(text) > _LONGEST:
        return f"{text[:_LONGEST]}…"
    text = " ".join((text.translate(_TIDY) if _UNTIDY.search(text) else text).split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def number(cell: str, decimal: str) -> float:
    """Return the number in a cell, or NaN if it holds none."""
    if isinstance(cell, Typed) and _NUMBER["."].fullmatch(cell):
        return float(cell.value)
    text = tidy(cell)
    # A number that can mean only one thing is read whichever mark it has.
    for mark in (decimal, "." if decimal == "," else ","):
        if _NUMBER[mark].fullmatch(text):
            return float(re.sub(rf"[^-+\deE{mark}]", "", text).replace(mark, "."))
    return math.nan


def is_number(cell: str) -> bool:
    return not math.isnan(number(cell, "."))


def plain_numbers(cells: Sequence[str], decimal: str) -> Floats | None:
    """Return the numbers quickly if the cells all hold nothing else, and otherwise None."""
    joined = " ".join(cells)
    if decimal == ",":
        if "." in joined:
            return None
        cells, joined = [cell.replace(",", ".") for cell in cells], joined.replace(",", ".")
    try:
        return None if _NOT_PLAIN.search(joined) else np.array(list(map(float, cells)))
    except ValueError:
        return None


def decimal_mark(cells: Iterable[tuple[int, str]], separator: str) -> str:
    """Return the decimal mark of cells with their rows' numbers, or raise if it is open."""
    certain: set[str] = set()
    open_cases: dict[str, tuple[int, str]] = {}
    hundreds = False
    other_mark = ""  # once one mark is certain, only cells with the other can tell more
    for row, cell in cells:
        if "." not in cell and "," not in cell:
            hundreds |= len(cell) == 3
        elif other_mark in cell and not isinstance(cell, Typed):
            text = tidy(cell)
            if _EITHER_WAY.fullmatch(text):
                open_cases.setdefault(text[-4], (row, text))
            else:
                certain.update(mark for mark in ".," if _NUMBER[mark].fullmatch(text))
                other_mark = "".join({".", ","} - certain) if len(certain) == 1 else ""
    if len(certain) == 1 or not open_cases:
        return "," if certain == {","} else "."
    # Where commas or spaces part the cells, a point between thousands is not seen.
    usual = separator != ";" and not (separator in ("\t", "") and hundreds)
    if not certain and usual and "," not in open_cases:
        return "."
    row, text = min(open_cases.values())
    raise TableError(
        f"{quoted(text)} could be {text.replace(text[-4], '')} or a little over {text[:-4]}. "
        "Choose the decimal mark.",
        Remedy("name-decimal"),
        row,
    )


def angle(cell: str) -> tuple[float, str]:
    """Return decimal degrees, or NaN, and the letter of the hemisphere if there is one."""
    text = tidy(cell)
    match = _ANGLE.fullmatch(text)
    if not match:
        return number(text, ".") if text.count(".") + text.count(",") < 2 else math.nan, ""
    before, sign, *parts, after = match.groups()
    degrees, minutes, seconds = [float(part.replace(",", ".")) if part else 0 for part in parts]
    side = (before or after or "").upper()
    fraction_too_early = (parts[1] and degrees % 1) or (parts[2] and minutes % 1)
    if (before and after) or (sign == "-" and side) or fraction_too_early:
        return math.nan, ""
    if minutes >= 60 or seconds > 60:
        return math.nan, ""
    size = degrees + minutes / 60 + seconds / 3600
    return -size if sign == "-" or side in ("S", "W") else size, side


def is_angle(cell: str) -> bool:
    """Tell whether a cell is marked as an angle, by a degree sign or a hemisphere."""
    value, side = angle(cell)
    return not math.isnan(value) and bool(side or "°" in tidy(cell))


def halves(cell: str) -> tuple[str, str] | None:
    """Return the two coordinates in one cell. Those of a WKT point come back marked E and N."""
    if plain := _PLAIN_PAIR.fullmatch(cell):
        return plain[1], plain[2]
    text = tidy(cell)
    if point := _WKT_POINT.fullmatch(text):
        x, y = point.groups()
        return (
            f"{x[1:]}W" if x[0] == "-" else f"{x}E",
            f"{y[1:]}S" if y[0] == "-" else f"{y}N",
        )
    text = text.strip("()[] ")
    for joint in (";", "/", ", ", " ", ",", r"(?<=\S) ?(?=[EW] ?\d)", r"(?<=[NSEW]) ?(?=\d)"):
        parts = [part.strip(" ,") for part in re.split(joint, text)]
        if len(parts) == 2 and all(is_number(part) or is_angle(part) for part in parts):
            return parts[0], parts[1]
    return None


def coordinate_count(cell: str) -> int:
    """Return how many coordinates a cell could be: 0, 1 or 2."""
    if not has_digit(cell[:_LONGEST]):
        return 0
    return 1 if is_number(cell) or is_angle(cell) else 2 if halves(cell) else 0


def spoken_minutes(cell: str) -> float:
    """Return the minutes of a duration such as "1 hour 5 mins", or NaN if it is none."""
    match = _IN_WORDS.fullmatch(cell.strip())
    if not match or not any(match.groups()):
        return math.nan
    return 60 * int(match[1] or 0) + int(match[2] or 0)


def minutes(cell: str) -> float:
    """Return the minutes of a duration as h:mm or h:mm:ss, or NaN if it is none."""
    match = _DURATION.fullmatch(cell.strip())
    if not match:
        return math.nan
    if isinstance(cell, Typed):  # its text lacks the fractions of a second
        return round(cell.value * 86_400, 3) / 60
    hours, whole_minutes, seconds = (int(part or 0) for part in match.groups())
    return 60 * hours + whole_minutes + seconds / 60


def is_value(cell: str) -> bool:
    """Tell whether a cell could be a distance, perhaps with its unit, or say "no road"."""
    text = tidy(cell).lower()
    return text in NO_ROAD or bool(_DISTANCE.fullmatch(text)) or spoken_minutes(text) >= 0


def is_nothing(cell: str) -> bool:
    """Tell whether a cell is empty or zero, as on the diagonal."""
    return tidy(cell).lower() in NO_ROAD or number(cell, ".") == 0


def is_moment(cell: str) -> bool:
    """Tell whether a cell is a time of day, a date or a day of the week."""
    return bool(_MOMENT.match(tidy(cell))) or titles.key(cell) in titles.DAYS


def has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def has_other_text(rows: list[Row], used: Collection[int]) -> bool:
    """Tell whether a column apart from the used ones holds words."""
    others = (filled(cells) for p, cells in enumerate(sample_columns(rows)) if p not in used)
    return any(share(not is_value(cell) for cell in cells) > 0.5 for cells in others)


def label(cell: str) -> str:
    """Return a stop's name or number, with a whole number such as 1.0 or 1e+00 as 1."""
    text = cell.strip()
    if _WHOLE_AS_REAL.fullmatch(text) and not text.isalnum():  # 1E5 may be a code
        value = float(text.replace(",", "."))
        return str(int(value)) if value.is_integer() else text
    return text


def first_of_count(cells: Sequence[str]) -> int | None:
    """Return the first number if the cells count up in steps of one, and otherwise None."""
    texts = [*map(label, cells)]
    if not texts or not texts[0].isdecimal() or len(texts[0]) > 18:
        return None
    first = int(texts[0])
    return first if all(text == str(first + step) for step, text in enumerate(texts)) else None
