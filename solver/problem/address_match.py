"""Says how a stop's address got its place, from its cell under `address_match`.

The cell begins with the kind of match. What was corrected or assumed follows after commas, and what
was taken after a colon: "house, street corrected: Klenzestraße 6, 80469 München".
"""

import re

from solver.problem.problem import Problem
from solver.problem.source_table import MATCH_TITLE

_AS_TYPED, _NAMED_AS_TYPED = ("", "house"), "named place:"


def match_kind(cell: str) -> str:
    """Return the kind of match that a cell names."""
    return re.split("[,:]", cell)[0].strip().lower()


def is_doubt(cell: str) -> bool:
    """Tell whether a cell says more than that the address was found as it was typed."""
    return cell.lower() not in _AS_TYPED and not cell.lower().startswith(_NAMED_AS_TYPED)


def address_doubt(problem: Problem, stop: int) -> str:
    """Return what was corrected or assumed about a stop's address, or an empty text."""
    sheet = problem.sheet
    if sheet is None or MATCH_TITLE not in sheet.header:
        return ""
    cell = sheet.columns[sheet.header.index(MATCH_TITLE)][stop].strip()
    return cell if is_doubt(cell) else ""
