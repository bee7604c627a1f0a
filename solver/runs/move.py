"""Describes a single move of a learner, as an observer sees it."""

from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from solver.base.arrays import Floats, Ints, Ints2D
from solver.spaces.grid.tile_map import TileMap


class Update(NamedTuple):
    """Q(origin, target) changed from `old` to `new` = (1−ρ)·old + ρ·(reward + θ·future)."""

    origin: int
    target: int
    old: float
    reward: float
    future: float
    new: float


@dataclass(frozen=True, eq=False)
class Move:
    """Where ants walk side by side, the first of them reports its moves."""

    path: Ints
    """This is the tour so far, which ends with this move."""
    free: Ints
    """The move could have gone to these cities, which it rated at `values`."""
    values: Floats
    explored: bool
    update: Update | None
    _: KW_ONLY
    walker: int = 1
    """The move belongs to this route of its iteration, counted from 1."""
    others: Ints2D | None = None
    """Each further ant has just gone from the first city of its row to the second."""


@dataclass(frozen=True, eq=False)
class TileMove(Move):
    """A step on a map. Numbers of tiles stand for cities, and `path` holds only this step."""

    grid: TileMap
    number: int
    """The steps of an episode count from 1."""

    @property
    def fell(self) -> bool:
        return bool(self.grid.cliffs.flat[self.path[-1]])
