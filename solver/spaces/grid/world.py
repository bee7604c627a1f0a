"""The rules by which a learner walks on a map, for our engine and for Gymnasium alike."""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Bytes, Flags, Floats, Ints, Ints2D
from solver.spaces.grid.tile_map import MOVES, TileMap

CLIFF_COST = 100.0
ALLOWED = (np.arange(256)[:, None] >> np.arange(len(MOVES)) & 1).astype(bool)
"""Each value of a byte of `World.moves` has a row, which says for each move if it is allowed."""


class World(NamedTuple):
    """Tiles are given by their numbers, and moves by their places in `MOVES`."""

    moves: Bytes
    offsets: Ints
    costs: Floats
    cliffs: Flags
    options: Ints2D
    """Each value of a byte of `moves` has a row, which starts with the moves that it allows."""
    option_counts: Ints
    start: int
    goal: int


def world_of(grid: TileMap, start: int, goal: int) -> World:
    return World(
        moves=grid.moves_with_falls,
        offsets=grid.offsets,
        costs=np.hypot(*MOVES.T),
        cliffs=grid.cliffs.ravel(),
        options=np.argsort(~ALLOWED, axis=1, kind="stable").astype(np.int32),
        option_counts=ALLOWED.sum(axis=1, dtype=np.int32),
        start=start,
        goal=goal,
    )


def outcome(world: World, tile: int, move: int) -> tuple[int, float]:
    """Return the tile on which an allowed move ends, and its cost."""
    target = tile + world.offsets[move]
    if world.cliffs[target]:
        return world.start, CLIFF_COST
    return target, world.costs[move]
