"""Spreads an address that was typed on one line over the columns of a table."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_LAST_WORDS = {
    True: re.compile(r"(?:[ ,]+[^ ,\d]*\d[^ ,]*)(?: [^ ,\d]*\d[^ ,]*)*$"),
    False: re.compile(r"[ ,]+[^ ,\d][^,\d]*$"),
}
"""These find the last words after a text's last comma: those with digits, or those without."""


class AddressCell(NamedTuple):
    text: str
    holds_numbers: bool
    """If true, its column is one of house numbers or postcodes."""
    follows_comma: bool

    @classmethod
    def of(cls, text: str, column: Iterable[str], follows_comma: bool) -> "AddressCell":
        """Return the cell, with what the other cells of its column tell about it."""
        numbered = [any(map(str.isdigit, cell)) for cell in column if cell.strip()]
        return cls(text, 2 * sum(numbered) > len(numbered), follows_comma)


def spread_address(address: str, cells: Sequence[AddressCell]) -> list[str]:
    """Return the new text of each cell. No word is lost: the street's cell takes all the rest.

    From the last cell on, each takes the end of the address if that is its old text or of its kind.
    """
    rest, texts = " ".join(address.split()).strip(" ,"), []
    for cell in reversed(cells[1:]):
        old = re.escape(" ".join(cell.text.split()))
        unchanged = re.search(f", ?{old}$" if "," in rest else f" {old}$", rest) if old else None
        found = unchanged
        if not found and (cell.follows_comma == ("," in rest)):
            found = _LAST_WORDS[cell.holds_numbers].search(rest)
        # Of the cells beside the street, only that of the house number can be told by its kind.
        if found and (unchanged or cell.follows_comma or cell.holds_numbers):
            texts.append(cell.text if unchanged else found[0].strip(" ,"))
            rest = rest[: found.start()].strip(" ,")
        else:
            texts.append("")
    return [rest, *reversed(texts)]
