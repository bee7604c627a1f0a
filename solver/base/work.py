"""Describes long work that can be watched and stopped."""

from collections.abc import Generator, Iterator
from typing import Protocol, TypeVar

Work = Iterator[None]
"""Such work yields every few milliseconds, and may be abandoned at any yield."""
Value = TypeVar("Value")


def completed(work: Generator[None, None, Value]) -> Value:
    """Do all of some work at once, and return its result."""
    while True:
        try:
            next(work)
        except StopIteration as end:
            return end.value


class Progress(Protocol):
    """Follows the computing of distances. An `Observer` is one."""

    def measuring(self, share: float) -> None: ...

    def should_stop(self) -> bool: ...
