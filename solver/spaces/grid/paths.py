"""Finds shortest paths on a map, by Dijkstra's algorithm with buckets in place of a heap.

No move costs less than 1, so the tiles at a cost from n to just under n + 1 cannot improve one
another and may be taken in any order. No move costs 2, so three buckets in rotation suffice.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Bytes, Flags, Floats, Ints, Ints2D, Longs
from solver.compiled.kernel import inline, kernel, load_all
from solver.spaces.grid.tile_map import STRAIGHT_MOVES, TileMap

# Costs are fixed-point, so that a sum does not depend on the order of its moves.
_FRACTION_BITS = 36
_STRAIGHT = 1 << _FRACTION_BITS
_DIAGONAL = round(math.sqrt(2) * _STRAIGHT)
_UNREACHED = np.iinfo(np.int64).max
_BUCKETS = 3


class Search(NamedTuple):
    moves: Bytes
    offsets: Ints
    costs: Longs
    buckets: Ints2D
    cancelled: Flags


class PathFinder:
    """Holds the buffers for one thread. Tiles are given by their numbers."""

    def __init__(self, grid: TileMap, cancelled: Flags | None = None) -> None:
        load_all(module=__name__)
        size = grid.terrain.size
        self._width = grid.width
        self._used = slice(0, size)
        self._search = Search(
            moves=grid.moves,
            offsets=grid.offsets,
            costs=np.empty(size, dtype=np.int64),
            buckets=np.empty((_BUCKETS, size + 1), dtype=np.int32),
            cancelled=np.zeros(1, dtype=np.bool_) if cancelled is None else cancelled,
        )

    def lengths(self, source: int, targets: Ints) -> Floats:
        """Return the length to each target, or infinity where there is no path."""
        costs = self._search.costs
        costs[self._used] = _UNREACHED
        reach = (_spread(self._search, source, targets) + _BUCKETS) * (self._width + 1)
        self._used = slice(max(0, source - reach), source + reach)
        return np.where(costs[targets] == _UNREACHED, np.inf, costs[targets] / _STRAIGHT)

    def length(self, source: int, target: int) -> float:
        return float(self.lengths(source, np.array([target], dtype=np.int32))[0])

    def path(self, source: int, target: int) -> Ints:
        """Return the tiles from source to target, or none if there is no path."""
        # Searching from the lower tile gives one and the same path in both directions.
        length = self.length(min(source, target), max(source, target))
        if math.isinf(length):
            return np.zeros(0, dtype=np.int32)
        tiles = np.empty(int(length) + 1, dtype=np.int32)
        tiles = tiles[: _trace(self._search, max(source, target), tiles)]
        return tiles if source > target else tiles[::-1]


@inline
def _cost_of(move: int) -> int:
    return _STRAIGHT if move < STRAIGHT_MOVES else _DIAGONAL


@kernel
def _spread(search: Search, source: int, targets: Ints) -> int:
    """Set the costs from the source until all targets have theirs. Return how far that went."""
    moves, offsets, costs, buckets = search.moves, search.offsets, search.costs, search.buckets
    costs[source], buckets[0, 0] = 0, source
    level, settled, count, near_count = 0, 0, 1, 0
    while count + near_count and not search.cancelled[0]:
        while settled < len(targets) and costs[targets[settled]] >> _FRACTION_BITS <= level:
            settled += 1
        if settled == len(targets):
            break
        near, far, far_count = buckets[(level + 1) % _BUCKETS], buckets[(level + 2) % _BUCKETS], 0
        for tile in buckets[level % _BUCKETS][:count]:
            cost, allowed = costs[np.uint32(tile)], moves[np.uint32(tile)]
            if cost >> _FRACTION_BITS < level:
                continue  # it has since been reached more cheaply, and was taken then
            for move in range(8):
                # A forbidden move stays put, which never improves: this spares a branch.
                other = np.uint32(tile + offsets[move] * (allowed >> move & 1))
                old, new = costs[other], cost + _cost_of(move)
                if new < old:
                    costs[other] = new
                    new_level = new >> _FRACTION_BITS
                    enters = new_level < old >> _FRACTION_BITS
                    near[np.uint32(near_count)] = far[np.uint32(far_count)] = other
                    near_count += enters & (new_level == level + 1)
                    far_count += enters & (new_level != level + 1)
        level, count, near_count = level + 1, near_count, far_count
    return level


@kernel
def _trace(search: Search, tile: int, path: Ints) -> int:
    """Walk back to the source, keeping the direction where possible. Return the tile count."""
    costs, move, count = search.costs, 0, 1
    path[0] = tile
    while costs[tile]:
        while not (
            search.moves[tile] >> move & 1
            and costs[tile + search.offsets[move]] == costs[tile] - _cost_of(move)
        ):
            move = (move + 1) % 8
        tile += search.offsets[move]
        path[count] = tile
        count += 1
    return count
