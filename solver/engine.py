"""What `solve` needs from a way of solving."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from solver.arrays import FloatTable, Ints, IntTable
from solver.learning.schedule import Rates

Work = Iterator[None]
"""Work that yields every few milliseconds, and may be abandoned at any yield."""


class Engine(ABC):
    tour: Ints
    """The route of the latest iteration."""
    length: float
    best_tour: Ints
    """A valid route at every moment."""
    best_length: float

    q: FloatTable | None = None
    q_targets: IntTable | None = None
    """The city that each entry of `q` leads to, if that is not its column."""

    def prepare(self) -> Work:
        yield from ()

    @abstractmethod
    def iterate(self, rates: Rates, share: float) -> Work:
        """One iteration, `share` of the way through the schedule."""

    def offer(self, tour: Ints, length: float) -> None:
        if length < self.best_length:
            self.best_tour, self.best_length = tour.copy(), length
