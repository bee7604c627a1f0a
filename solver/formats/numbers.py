"""Numbers in text files."""

import math

from solver.base.errors import quoted
from solver.formats.files import LineError


def number(word: str, line: int) -> float:
    try:
        value = float(word)
    except ValueError:
        value = math.nan
    if "_" not in word and abs(value) < math.inf:
        return value
    cure = "Correct it."
    if "," in word:
        cure = "Write decimals with a point, and no marks between thousands."
    raise LineError(line, f"{quoted(word)} is not a number. {cure}")


def whole_number(word: str, line: int, what: str) -> int:
    value = number(word, line)
    if not value.is_integer() or abs(value) >= 2**53:
        raise LineError(line, f"{what} must be a whole number, not {quoted(word)}. Correct it.")
    return int(value)


def number_text(value: float) -> str:
    """Return the shortest text that reads back as exactly this number."""
    return repr(float(value)).removesuffix(".0")
