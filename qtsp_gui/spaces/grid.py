"""A map of tiles in the window, and the edits to its terrain."""

from dataclasses import replace
from typing import Any

import numpy as np

from qtsp_gui.drawing.backdrops import Terrain
from qtsp_gui.spaces.adapter import SpaceAdapter
from solver import Problem
from solver.base.arrays import Floats, Floats2D
from solver.spaces.grid.placement import on_map
from solver.spaces.grid.space import GridSpace, grid_of
from solver.spaces.grid.terrain import paint
from solver.spaces.grid.tile_map import Kind


class GridAdapter(SpaceAdapter):
    bar = "tiles"
    invitation = "Click on open ground to place cities, use Random cities, or open a .scen"
    place_decimals = 0
    has_own_ground = True

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.grid = grid = grid_of(problem.space)
        self.backdrop = Terrain(grid.terrain)
        self.extent_text = f"{grid.width} × {grid.height}"

    def refusal(self, place: Floats) -> str:
        x, y = tile = on_map(place).round().astype(int)
        is_passable = self.grid.contains(tile) and self.grid.kinds[y, x] != Kind.BLOCKED
        return "" if is_passable else "A city needs a passable tile. Click on open ground."


def with_map_changed(problem: Problem, **changes: Any) -> Problem:
    """Return the problem with these fields of its `TileMap` changed."""
    grid = replace(grid_of(problem.space), **changes)
    return replace(problem, space=GridSpace(grid, problem.data))


class Stroke:
    """A brush that is being dragged paints on a copy of the terrain."""

    def __init__(self, problem: Problem, letter: int, size: int) -> None:
        self._before, self._letter, self._size = grid_of(problem.space).terrain, letter, size
        self.backdrop = Terrain(self._before.copy())

    def extend(self, places: Floats2D) -> None:
        """Paint from the first of two places in the picture to the second."""
        start, end = on_map(places)
        paint(self.backdrop.terrain, start, end, self._letter, self._size)

    def as_edit(self) -> "TerrainSwap | None":
        tiles = np.flatnonzero(self.backdrop.terrain != self._before)
        return TerrainSwap(tiles, self.backdrop.terrain.flat[tiles]) if len(tiles) else None


class TerrainSwap:
    """Each call swaps the letters of some tiles with those that it holds, and so undoes the last.

    A whole map for each step of undo would soon fill the memory.
    """

    def __init__(self, tiles: np.ndarray, letters: np.ndarray) -> None:
        self._tiles, self._letters = tiles, letters

    def __call__(self, problem: Problem) -> Problem:
        terrain = grid_of(problem.space).terrain.copy()
        terrain.flat[self._tiles], self._letters = self._letters, terrain.flat[self._tiles]
        return with_map_changed(problem, terrain=terrain)
