"""What comes of joining stops to streets. It needs no compiled code."""

from typing import NamedTuple


class Joint(NamedTuple):
    """A point of a link."""

    link: int
    share: float
    """Of the link's length. At a junction it is exactly 0 or 1."""


class Joined(NamedTuple):
    """Faults and warnings complete a sentence that starts with the stop's name."""

    joints: list[Joint | None]
    faults: dict[int, str]
    warnings: dict[int, str]
