"""Cities on the tiles of a map, with the shortest paths between them as distances."""

from functools import cached_property

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints
from solver.base.errors import InputError
from solver.base.limits import check_city_count
from solver.base.work import Progress
from solver.spaces.grid import placement
from solver.spaces.grid.legs import Legs
from solver.spaces.grid.placement import on_map
from solver.spaces.grid.tile_map import Kind, TileMap
from solver.spaces.metrics import Metric
from solver.spaces.space import Mention, Space
from solver.spaces.validation import checked_coordinates


class GridSpace(Space):
    description = "on a map"
    invitation = "Click on open ground to place cities, use Random cities, or open a .scen"
    matrix_remark = "Shortest paths on a grid map, with a tile's side as the unit."
    has_geometry = False
    needs_search = True
    is_named_after_map = True
    place_decimals = 0

    def __init__(self, grid: TileMap, tiles: Floats2D) -> None:
        check_city_count(len(tiles), matrix=True)
        if not np.array_equal(tiles, tiles.round()):
            raise InputError("A city on a map stands on a tile. Give x and y as whole numbers.")
        super().__init__(Metric.GRID, checked_coordinates(tiles, (2,)))
        self.grid = grid

    def distances(self, origins: np.ndarray, targets: np.ndarray) -> Floats:
        from solver.spaces.grid.distance_matrix import pair_lengths  # loads numba

        origins, targets = np.broadcast_arrays(origins, targets)
        tiles = self.data.astype(np.int64)
        lengths = pair_lengths(self.grid, tiles[origins.ravel()], tiles[targets.ravel()])
        return lengths.reshape(origins.shape)

    @cached_property
    def integral(self) -> bool:
        return not self.grid.diagonal

    @property
    def fingerprint(self) -> str:
        return self.grid.fingerprint

    def matrix(self, progress: Progress | None = None, threads: int | None = None) -> Floats2D:
        from solver.spaces.grid.distance_matrix import distance_matrix  # loads numba

        return distance_matrix(self.grid, self.grid.numbers(self.data), progress, threads)

    def faults(self) -> dict[int, str]:
        return placement.faults(self.grid, self.data)

    def fault_text(self, faults: dict[int, str], mention: Mention, most: int = 5) -> str:
        return placement.fault_text(faults, self.data, most)

    def refusal(self, place: Floats) -> str:
        x, y = tile = on_map(place).round().astype(int)
        is_passable = self.grid.contains(tile) and self.grid.kinds[y, x] != Kind.BLOCKED
        return "" if is_passable else "A city needs a passable tile. Click on open ground."

    def positions(self) -> Floats2D:
        return on_map(self.data)

    def coordinates_at(self, places: Floats2D) -> Floats2D:
        return on_map(places).round() + 0.0

    def outline(self, positions: Floats2D, edges: tuple[Ints, Ints] | None) -> Floats2D:
        corners = np.array([(0, 0), (self.grid.width, self.grid.height)]) - 0.5
        return np.vstack([positions, on_map(corners)])

    def leg_tracer(self) -> Legs:
        return Legs(self.grid)

    @property
    def extent_text(self) -> str:
        return f"{self.grid.width} × {self.grid.height}"
