"""Lists of numbers as programs write them: in the brackets of Python, numpy, C or MATLAB."""

import re
from collections.abc import Iterator

from solver.base.limits import check_cell_count

_COMMENT = re.compile(r"(?:#|//|%).*")
_START = re.compile(r"\s*+(?:[\w .*:\[\]]{1,80}=\s*+)?(?:[\w.]{1,20}\()?(?=[\[({])")
_INFINITY = re.compile(r"""float\(['"]inf['"]\)|(?:np|numpy|math)\.inf""", re.IGNORECASE)
_INNERMOST = re.compile(r"[\[({]([^\[\](){}]*+)[\])}]")
_BETWEEN_ROWS = re.compile(r"[\[\](){},;\s]*+(?:dtype ?= ?[\w.]+[)\s]*+)?")
_WORD = re.compile(r""""([^"]*)"|'([^']*)'|([^\s,]+)""")
_SAMPLE_CHARACTERS = 2000


def bracketed_rows(text: str) -> Iterator[list[str]] | None:
    """Return a row for each innermost list, or None if anything else stands between the lists."""
    if not _START.match(_COMMENT.sub("", text[:_SAMPLE_CHARACTERS])):
        return None
    text = _INFINITY.sub("inf", _COMMENT.sub("", text))
    start = _START.match(text)
    if not start or not _BETWEEN_ROWS.fullmatch(_INNERMOST.sub("", text := text[start.end() :])):
        return None
    check_cell_count(sum(1 for _ in _WORD.finditer(text)))
    lists = _INNERMOST.findall(text)
    if len(lists) == 1:  # MATLAB's rows end in a semicolon, or with the line
        lists = re.split(r"[;\n]", lists[0])
    elif any(";" in each for each in lists):
        return None  # pairs with decimal commas
    return (["".join(parts) for parts in _WORD.findall(each)] for each in lists)
