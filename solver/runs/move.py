"""Describes a single move of a learner, as an observer sees it."""

from dataclasses import dataclass
from typing import NamedTuple

from solver.base.arrays import Floats, Ints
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
    """Of tours, only `published` and `fixed` report their moves; Ant-Q those of the first ant."""

    path: Ints
    """This is the tour so far, which ends with this move."""
    free: Ints
    """The move could have gone to these cities, which it rated at `values`."""
    values: Floats
    explored: bool
    update: Update | None


@dataclass(frozen=True, eq=False)
class TileMove(Move):
    """A step on a map. Numbers of tiles stand for cities, and `path` holds only this step."""

    grid: TileMap
    number: int
    """The steps of an episode count from 1."""

    @property
    def fell(self) -> bool:
        return bool(self.grid.cliffs.flat[self.path[-1]])
