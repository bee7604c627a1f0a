"""Watching, pausing and stopping a run."""

import math
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Literal, NamedTuple, Protocol

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints, Ints2D
from solver.base.released import also_taking
from solver.runs.history import History, Stage
from solver.runs.move import Move
from solver.runs.released import SNAPSHOT_ORDER, ReleasedSnapshot, with_solutions
from solver.runs.result import Ending, Result
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.runs.solution import Solution


class QTable(NamedTuple):
    values: Floats2D
    """NaN marks a move that does not exist, and in `q_table` also one that has no value yet."""
    stride: int
    """Of a large table only every `stride`-th city or tile is given."""
    rows: Literal["city", "tile"]
    columns: Literal["city", "candidate", "move"]
    meaning: str = "Q table"
    states: Ints | None = None
    """Each row is that of this city or tile."""
    targets: Ints2D | None = None
    """Each entry leads to this city or tile."""


@dataclass(frozen=True, eq=False)
class TileState:
    """This is what a learner in the tile world has done and learned. Tiles are (x, y)."""

    walk: Ints2D
    """The latest episode went along these tiles. Of a long one, only the end is given.

    After a cliff comes the start.
    """
    path: Ints2D
    """From the start, the greedy policy leads along these tiles."""
    values: Floats2D
    """Each tile has its value at [y, x], which is NaN if the learner cannot stand there."""
    moves: Ints2D
    """Each tile has at [y, x] the place of its best move in `tile_map.MOVES`, or -1.

    A move that has not been tried is rated 0, and so is the best. If all are alike, none is.
    """
    shortest: float


class MoveTable(NamedTuple):
    """Each array has a row for each city, and a column for each move from it."""

    targets: Ints2D
    """A move leads to this city. An entry with NO_CITY is no move."""
    q: Floats2D | None
    """The network alone has no Q."""
    ratings: Floats2D
    """The learner chooses by these. They are `q` unless it also goes by distance or the network.

    A move that is never a choice, such as one to the start, has NaN.
    """
    distances: Floats2D
    tries: Ints2D | None
    """The learner has made each move this often, if it keeps count."""
    chances: Floats2D | None
    """It would take each move with this chance if all were free, where that is known."""


class StrongEdges(NamedTuple):
    origins: Ints
    targets: Ints
    strengths: Floats
    """A strength, from 0 to 1, says how far a move stands out among those from its city."""


@also_taking(SNAPSHOT_ORDER, with_solutions)
@dataclass(frozen=True, eq=False, kw_only=True)
class Snapshot(ReleasedSnapshot):
    """A snapshot is a copy of a run's state, which is safe to hand to another thread."""

    iteration: int
    seconds: float
    progress: float
    schedule_share: float
    rates: Rates
    latest: Solution
    length: float
    best: Solution
    best_length: float
    """Like `length`, it is NaN while a route takes a missing road or a path misses its goal."""
    history: History
    q_table: QTable | None
    strong_edges: StrongEdges | None = None
    tiles: TileState | None = None
    move: Move | None = None
    stage: Stage | None = None
    """The best solution was first found in this stage."""
    handover: int | None = None
    ratings: QTable | None = None
    """The learner chooses its moves by these values, which may hold more than Q."""
    learned: Solution | None = None
    """The learner would take these routes with no exploring."""
    learned_lengths: Floats = field(default_factory=lambda: np.empty(0))
    forgettings: tuple[int, ...] = ()
    steerings: tuple[int, ...] = ()
    moves: MoveTable | None = None
    """A small table of Q is given in full here."""

    @property
    def task(self) -> str:
        return self.best.task

    def presentable(self) -> tuple[Solution | None, Solution | None]:
        """Return the best and the latest solution, with None for one that takes a missing road."""
        best, latest = (
            None if solution.routes and math.isnan(length) else solution
            for solution, length in ((self.best, self.best_length), (self.latest, self.length))
        )
        return best, latest

    def as_result(self, fingerprint: str, settings: Settings) -> Result:
        """Return what the run would give if it were stopped now."""
        return Result(
            solution=self.best,
            length=math.inf if math.isnan(self.best_length) else self.best_length,
            fingerprint=fingerprint,
            settings=settings,
            iterations=self.iteration,
            seconds=self.seconds,
            ending=Ending.STOPPED,
            history=self.history,
            learned_lengths=self.learned_lengths,
            forgettings=self.forgettings,
            steerings=self.steerings,
            stage=self.stage,
            handover=self.handover,
            lower_bound=self.best.shortest,
        )


class LiveRun(Protocol):
    """This is a run in progress. It may be read only during `Observer.observe`."""

    @property
    def iteration(self) -> int:
        """So many iterations have finished."""

    @property
    def progress(self) -> float:
        """It runs from 0 to 1."""

    @property
    def best_length(self) -> float: ...

    @property
    def move(self) -> Move | None:
        """This is the move just made, if the observer `follows_moves`."""

    def snapshot(self) -> Snapshot: ...


class Observer:
    """Override what you need. Every method is called in the thread that runs `solve`."""

    follows_moves = False
    """While true, a preset that shows moves calls `observe` after each. The run is the same."""

    steered: Mapping[str, float] = MappingProxyType({})
    """Give this new values for rho, epsilon or theta, and they replace those of the schedule."""

    def clock(self) -> float:
        """Return the seconds by which a run is timed."""
        return time.perf_counter()

    def announce(self, message: str) -> None:
        """Something slow is about to happen, such as the first compilation."""

    def measuring(self, share: float) -> None:
        """On a map, the distances are being computed. Stopping now raises `Cancelled`."""

    def observe(self, run: LiveRun) -> None:
        """Called after each iteration, and many times a second within long ones.

        Block here to pause. The time spent here does not count as solving time.
        """

    def proving(self, result: Result) -> None:
        """Called many times a second by `prove`, with the lower bound so far."""

    def should_stop(self) -> bool:
        """Asked after each `observe` and `proving`. The work then ends with what it has."""
        return False

    def finished(self, run: LiveRun) -> None:
        """Called once at the end, however the run ended."""
