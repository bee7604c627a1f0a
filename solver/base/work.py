"""Describes long work that can be watched and stopped."""

from collections.abc import Iterator
from typing import Protocol

Work = Iterator[None]
"""Such work yields every few milliseconds, and may be abandoned at any yield."""


class Progress(Protocol):
    """Follows the computing of distances. An `Observer` is one."""

    def measuring(self, share: float) -> None: ...

    def should_stop(self) -> bool: ...
