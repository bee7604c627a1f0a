"""Describes where stops join the streets. It needs no compiled code."""

from typing import NamedTuple


class Joint(NamedTuple):
    """A stop joins the streets at this point of a link."""

    link: int
    share: float
    """The point lies at this share of the link's length, exactly 0 or 1 at a junction."""


class Joined(NamedTuple):
    """Faults and warnings complete a sentence that starts with the stop's name."""

    joints: list[Joint | None]
    faults: dict[int, str]
    warnings: dict[int, str]
