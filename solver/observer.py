"""Watching, pausing and stopping a run."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from solver.arrays import Floats, FloatTable, Ints
from solver.history import History
from solver.learning.schedule import Rates


class QTable(NamedTuple):
    values: FloatTable
    """A row a city. NaN marks a move that does not exist or has no value yet."""
    stride: int
    """Of a large table only every `stride`-th city is given."""
    by_candidate: bool
    """Whether the columns are each city's candidates, nearest first, instead of all cities."""


class StrongEdges(NamedTuple):
    origins: Ints
    targets: Ints
    strengths: Floats
    """From 0 to 1: how far the move stands out among those from the same city."""


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A copy of a run's state, safe to hand to another thread."""

    iteration: int
    seconds: float
    progress: float
    schedule_share: float
    rates: Rates
    tour: Ints
    length: float
    best_tour: Ints
    best_length: float
    history: History
    q_table: QTable | None
    strong_edges: StrongEdges | None


class LiveRun(Protocol):
    """A run in progress. It may be read only during `Observer.observe`."""

    @property
    def iteration(self) -> int:
        """How many iterations have finished."""

    @property
    def progress(self) -> float:
        """From 0 to 1."""

    @property
    def best_length(self) -> float: ...

    def snapshot(self) -> Snapshot: ...


class Observer:
    """Override what you need. Every method is called in the thread that runs `solve`."""

    def announce(self, message: str) -> None:
        """Something slow is about to happen, such as the first compilation."""

    def observe(self, run: LiveRun) -> None:
        """Called after each iteration, and many times a second within long ones.

        Block here to pause. The time spent here does not count as solving time.
        """

    def should_stop(self) -> bool:
        """Asked after each `observe`. The run then ends with its best route so far."""
        return False

    def finished(self, run: LiveRun) -> None:
        """Called once at the end, however the run ended."""
