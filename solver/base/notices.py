"""What a reader or writer of files has to tell the user, as data that each front end words."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple


class Level(Enum):
    """How much attention a notice needs."""

    SUMMARY = auto()
    """It says how the file was read."""
    NOTE = auto()
    """It names something that was safe to assume."""
    DOUBT = auto()
    """The file could mean something else."""
    WARNING = auto()
    """Something was lost or changed."""


class Remedy(NamedTuple):
    """What the user can do about a notice or an error, with a front end's own means."""

    code: str
    choices: tuple[Mapping[str, Any], ...] = ()
    """Each alternative that it proposes, as values for fields of `solver.formats.Choices`."""


@dataclass(frozen=True)
class Notice:
    """A fact about a file that was read or written all the same."""

    level: Level
    code: str
    """The key of its sentence in `solver.reporting.notice_texts`."""
    values: Mapping[str, Any]
    remedy: Remedy | None = None
    details: tuple[str, ...] = ()
    """A line for each row that the notice sums up."""


Notify = Callable[[Notice], None]


def ignore(notice: object) -> None:
    """Drop a notice."""


def propose(code: str, **choice: Any) -> Remedy:
    """Return a remedy that consists in one other choice."""
    return Remedy(code, (choice,))


def summary(code: str, **values: Any) -> Notice:
    return Notice(Level.SUMMARY, code, values)


def note(code: str, remedy: Remedy | None = None, **values: Any) -> Notice:
    return Notice(Level.NOTE, code, values, remedy)


def doubt(code: str, remedy: Remedy | None = None, **values: Any) -> Notice:
    return Notice(Level.DOUBT, code, values, remedy)


def warning(code: str, remedy: Remedy | None = None, **values: Any) -> Notice:
    return Notice(Level.WARNING, code, values, remedy)
