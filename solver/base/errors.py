"""The errors that the user can put right, and the wording that their messages share."""

from collections.abc import Sequence

from solver.base.notices import Remedy

OUT_OF_MEMORY = "There is not enough memory. Close other programs, or use fewer cities."


class InputError(ValueError):
    """Something the user can put right. The message says where it is and what to do."""

    def __init__(self, *args: object, remedy: Remedy | None = None) -> None:
        """`remedy` is a further cure, which each front end words in its own way."""
        super().__init__(*args)
        self.remedy = remedy


def details_of(error: InputError) -> list[str]:
    """Return the error's notes, which tell of each fault where the message sums up many."""
    return getattr(error, "__notes__", [])


class Cancelled(Exception):
    """The observer stopped the work before there was any route to return."""


def quoted(text: object, limit: int = 40) -> str:
    """Return a piece of the user's input, made safe and short enough to stand in a message."""
    shown = "".join(char if char.isprintable() else "?" for char in str(text)[:limit])
    return f"'{shown}…'" if len(str(text)) > limit else f"'{shown}'"


def listed(items: Sequence[str], most: int = 5) -> str:
    """Return the items as "a, b and c", with a count in place of those beyond `most`."""
    if len(items) > most:
        return f"{', '.join(items[:most])} and {len(items) - most:,} more"
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))
