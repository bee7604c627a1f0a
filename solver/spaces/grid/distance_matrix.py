from functools import partial
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints, Ints2D
from solver.base.threads import in_threads
from solver.base.work import Progress
from solver.spaces.grid.paths import PathFinder
from solver.spaces.grid.tile_map import TileMap

# Each thread holds 8 bytes a tile.
_MOST_TILES_IN_ALL_THREADS = 2**27


class _Matrix(NamedTuple):
    map_fingerprint: str
    tiles: Ints
    distances: Floats2D


# The latest matrix, from which the next one takes the distances of all cities that did not move.
_latest: list[_Matrix] = []


def distance_matrix(
    grid: TileMap, tiles: Ints, progress: Progress | None = None, threads: int | None = None
) -> Floats2D:
    """Return the distances between all tiles. Only tiles new since the last call take a search."""
    distances = np.zeros((len(tiles), len(tiles)))
    known, places = _reusable_distances(grid, tiles)
    old, new = np.flatnonzero(places >= 0), np.flatnonzero(places < 0)
    for city in old:
        distances[city, old] = known[places[city], places[old]]

    def search(finder: PathFinder, job: int) -> None:
        city, others = new[job], np.concatenate([old, new[job + 1 :]])
        lengths = finder.lengths(int(tiles[city]), tiles[others])
        distances[city, others] = distances[others, city] = lengths

    in_threads(len(new), partial(PathFinder, grid), search, progress, threads, _thread_cap(grid))
    distances.flags.writeable = False
    _latest[:] = [_Matrix(grid.fingerprint, tiles, distances)]
    return distances


def forget() -> None:
    """Free the latest matrix, so that the next one is computed in full."""
    _latest.clear()


def pair_lengths(
    grid: TileMap,
    origins: Ints2D,
    targets: Ints2D,
    progress: Progress | None = None,
    threads: int | None = None,
) -> Floats:
    """Return the length from each (x, y) to its target, or infinity where there is no path."""
    regions = grid.regions_at(origins)
    joined = np.flatnonzero((regions >= 0) & (regions == grid.regions_at(targets)))
    sources, ends = grid.numbers(origins[joined]), grid.numbers(targets[joined])
    lengths = np.full(len(origins), np.inf)

    def search(finder: PathFinder, job: int) -> None:
        lengths[joined[job]] = finder.length(int(sources[job]), int(ends[job]))

    in_threads(len(joined), partial(PathFinder, grid), search, progress, threads, _thread_cap(grid))
    return lengths


def _reusable_distances(grid: TileMap, tiles: Ints) -> tuple[Floats2D, np.ndarray]:
    """Return the latest distances on this map, and each tile's place in them, or -1."""
    for matrix in _latest[:]:
        if matrix.map_fingerprint == grid.fingerprint:
            place_of = {tile: place for place, tile in enumerate(matrix.tiles.tolist())}
            return matrix.distances, np.array([place_of.get(t, -1) for t in tiles.tolist()], int)
    return np.zeros((0, 0)), np.full(len(tiles), -1)


def _thread_cap(grid: TileMap) -> int:
    return _MOST_TILES_IN_ALL_THREADS // grid.terrain.size
