"""Decides when a run ends, and how far along it is."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass


class Stopwatch:
    def __init__(self, clock: Callable[[], float]) -> None:
        self._clock = clock
        self._origin = self._clock()
        self._held_at: float | None = None

    @property
    def seconds(self) -> float:
        return (self._clock() if self._held_at is None else self._held_at) - self._origin

    @contextmanager
    def held(self) -> Iterator[None]:
        """Time spent in here is not solving time."""
        self._held_at = held_at = self._clock()
        try:
            yield
        finally:
            self._origin += self._clock() - held_at
            self._held_at = None


@dataclass(frozen=True)
class Budget:
    iterations: int | None
    seconds: float | None

    def schedule_share(self, done: int, elapsed: float) -> float:
        """Return the share f of the schedule for the iteration after `done` finished ones."""
        by_count = done / (self.iterations - 1) if self.iterations and self.iterations > 1 else 0.0
        return min(1.0, max(by_count, self._time_share(elapsed)))

    def progress(self, done: int, elapsed: float) -> float:
        by_count = done / self.iterations if self.iterations else 0.0
        return min(1.0, max(by_count, self._time_share(elapsed)))

    def out_of_time(self, elapsed: float) -> bool:
        return self._time_share(elapsed) >= 1.0

    def _time_share(self, elapsed: float) -> float:
        return elapsed / self.seconds if self.seconds else 0.0
