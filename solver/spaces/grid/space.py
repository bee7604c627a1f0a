"""Cities on the tiles of a map, with the shortest paths between them as distances."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from solver.base.arrays import NO_CITY, Floats, Floats2D, Ints, Ints2D
from solver.base.errors import InputError
from solver.base.limits import check_city_count
from solver.base.work import Progress
from solver.spaces.grid import placement
from solver.spaces.grid.legs import Legs
from solver.spaces.grid.placement import on_map
from solver.spaces.grid.tile_map import TileMap
from solver.spaces.metrics import Metric
from solver.spaces.space import Mention, Space
from solver.spaces.validation import checked_coordinates

# A wider map is thinned for a picture of its walls.
_MOST_TILES_DRAWN = 400


class GridSpace(Space):
    matrix_remark = "Shortest paths on a grid map, with a tile's side as the unit."
    has_geometry = False
    needs_search = True
    is_named_after_map = True

    def __init__(self, grid: TileMap, tiles: Floats2D) -> None:
        check_city_count(len(tiles), matrix=True)
        if not np.array_equal(tiles, tiles.round()):
            raise InputError("A city on a map stands on a tile. Give x and y as whole numbers.")
        super().__init__(Metric.GRID, checked_coordinates(tiles, (2,)))
        self.grid = grid

    def with_data(self, data: Floats2D) -> "GridSpace":
        return GridSpace(self.grid, data)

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

    def positions(self) -> Floats2D:
        return on_map(self.data)

    def coordinates_at(self, places: Floats2D) -> Floats2D:
        return on_map(places).round() + 0.0

    def outline(self, positions: Floats2D, edges: tuple[Ints, Ints] | None) -> Floats2D:
        corners = np.array([(0, 0), (self.grid.width, self.grid.height)]) - 0.5
        return np.vstack([positions, on_map(corners)])

    def walls(self) -> tuple[Floats2D, Floats2D, float]:
        stride = 1 + max(self.grid.width, self.grid.height) // _MOST_TILES_DRAWN
        blocked = self.grid.kinds.reshape(self.grid.terrain.shape)[::stride, ::stride] == 0
        changes = np.diff(blocked.astype(np.int8), prepend=0, append=0)
        firsts, lasts = np.argwhere(changes > 0), np.argwhere(changes < 0) - (0, 1)
        return on_map(stride * firsts[:, ::-1]), on_map(stride * lasts[:, ::-1]), stride

    def leg_tracer(self) -> Legs:
        return Legs(self.grid)

    def tiles_along(self, cities: Ints) -> tuple[Ints, Ints2D]:
        """Follow the way through these cities, and return the city and the (x, y) of each tile."""
        from solver.spaces.grid.paths import PathFinder  # loads numba

        finder, numbers = PathFinder(self.grid), self.grid.numbers(self.data[cities]).tolist()
        # A leg leaves out the tile that it starts on, unless two cities share that tile.
        legs = [finder.path(a, b)[1:] if a != b else [a] for a, b in pairwise(numbers)]
        tiles = self.grid.tiles(np.concatenate([numbers[:1], *legs]))
        city_at = np.full(len(tiles), NO_CITY, dtype=np.int32)
        city_at[np.cumsum([0, *map(len, legs)])] = cities
        return city_at, tiles


def grid_of(space: Space) -> TileMap:
    """Return the map, for work that cannot be done without one."""
    if not isinstance(space, GridSpace):
        raise InputError("This needs a grid map, and the problem has none. Open a .map file.")
    return space.grid
