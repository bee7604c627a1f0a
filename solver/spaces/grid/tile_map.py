"""Defines a map of tiles. (0, 0) is the top left tile, and x is the column."""

import hashlib
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.base.arrays import Bytes, Ints, Ints2D
from solver.base.errors import InputError
from solver.base.limits import check_map_size
from solver.spaces.grid.regions import label_regions


class Kind(IntEnum):
    """A move stays on one kind of tile, so water is not entered from ground."""

    BLOCKED = 0
    GROUND = 1
    WATER = 2


TERRAIN = {
    ".": Kind.GROUND,
    "G": Kind.GROUND,
    "S": Kind.GROUND,
    "@": Kind.BLOCKED,
    "O": Kind.BLOCKED,
    "T": Kind.BLOCKED,
    "C": Kind.BLOCKED,  # a cliff, which only a learner in the tile world can step onto
    "W": Kind.WATER,
}
# As (dx, dy): the straight moves, then the diagonal ones.
MOVES = np.array([(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)])
STRAIGHT_MOVES = 4

_UNKNOWN = 255
_KIND_OF_BYTE = np.array([TERRAIN.get(chr(byte), _UNKNOWN) for byte in range(256)], np.uint8)


@dataclass(frozen=True, eq=False)
class TileMap:
    terrain: NDArray[np.uint8]
    """It has a row of letters from `TERRAIN` for each y."""
    diagonal: bool = True
    """If true, a tile has 8 neighbours instead of 4."""

    def __post_init__(self) -> None:
        if self.terrain.ndim != 2:
            raise InputError("Give a map as rows of equal length.")
        check_map_size(self.width, self.height)
        terrain = np.array(self.terrain, dtype=np.uint8, order="C")
        terrain.flags.writeable = False
        object.__setattr__(self, "terrain", terrain)
        if terrain.tobytes().translate(None, "".join(TERRAIN).encode()):
            raise InputError(f"The map has an unknown tile. Use only {' '.join(TERRAIN)}.")

    @classmethod
    def from_rows(cls, rows: list[str], diagonal: bool = True) -> "TileMap":
        if len(set(map(len, rows))) != 1:
            raise InputError("Give a map as rows of equal length.")
        letters = np.frombuffer("".join(rows).encode("ascii", "replace"), np.uint8)
        return cls(letters.reshape(len(rows), -1), diagonal)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, TileMap)
            and self.diagonal == other.diagonal
            and np.array_equal(self.terrain, other.terrain)
        )

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    @property
    def width(self) -> int:
        return self.terrain.shape[1]

    @property
    def height(self) -> int:
        return self.terrain.shape[0]

    @cached_property
    def kinds(self) -> NDArray[np.uint8]:
        kinds = self.terrain.tobytes().translate(_KIND_OF_BYTE.tobytes())
        return np.frombuffer(kinds, np.uint8).reshape(self.terrain.shape)

    @cached_property
    def cliffs(self) -> NDArray[np.bool_]:
        return self.terrain == ord("C")

    @cached_property
    def fingerprint(self) -> str:
        digest = hashlib.sha256(repr((self.terrain.shape, self.diagonal)).encode())
        digest.update(self.kinds.data)
        if self.cliffs.any():
            digest.update(self.cliffs.data)
        return digest.hexdigest()[:32]

    @cached_property
    def regions(self) -> Ints2D:
        """Return labels that are equal for tiles that a path joins, and -1 for blocked tiles."""
        return label_regions(self.kinds)

    @cached_property
    def moves(self) -> Bytes:
        """Return for each numbered tile a bit for each of `MOVES` that is allowed from it."""
        padded = np.pad(self.kinds, 1)

        def alike(dx: int, dy: int) -> np.ndarray:
            return self._neighbours(padded, dx, dy) == self.kinds

        moves = np.zeros(self.terrain.shape, dtype=np.uint8)
        for bit, (dx, dy) in enumerate(MOVES if self.diagonal else MOVES[:STRAIGHT_MOVES]):
            # A diagonal move cuts no corner: both tiles beside it must be passable too.
            allowed = alike(dx, dy) & alike(dx, 0) & alike(0, dy)
            moves |= allowed.view(np.uint8) << np.uint8(bit)
        moves[self.kinds == Kind.BLOCKED] = 0
        return moves.ravel()

    @cached_property
    def moves_with_falls(self) -> Bytes:
        """Return `moves` with the steps onto a cliff added. These cut no wall's corner either."""
        kinds, cliffs = np.pad(self.kinds, 1), np.pad(self.cliffs, 1)

        def is_open(dx: int, dy: int) -> np.ndarray:
            return (self._neighbours(kinds, dx, dy) == self.kinds) | self._neighbours(
                cliffs, dx, dy
            )

        falls = np.zeros(self.terrain.shape, dtype=np.uint8)
        for bit, (dx, dy) in enumerate(MOVES if self.diagonal else MOVES[:STRAIGHT_MOVES]):
            allowed = self._neighbours(cliffs, dx, dy) & is_open(dx, 0) & is_open(0, dy)
            falls |= allowed.view(np.uint8) << np.uint8(bit)
        falls[self.kinds == Kind.BLOCKED] = 0
        return self.moves | falls.ravel()

    def _neighbours(self, padded: np.ndarray, dx: int, dy: int) -> np.ndarray:
        """Return for each tile its neighbour's entry in an array that has a rim of one tile."""
        return padded[1 + dy :, 1 + dx :][: self.height, : self.width]

    @property
    def offsets(self) -> Ints:
        """Return what each of `MOVES` adds to a tile's number."""
        return self.numbers(MOVES)

    def numbers(self, tiles: ArrayLike) -> Ints:
        """Return the numbers of tiles given as (x, y). Tiles are numbered row by row."""
        return (np.asarray(tiles) @ (1, self.width)).astype(np.int32)

    def tiles(self, numbers: ArrayLike) -> Ints2D:
        y, x = np.divmod(np.asarray(numbers, dtype=np.int32), self.width)
        return np.stack([x, y], axis=-1)

    def contains(self, tiles: ArrayLike) -> np.ndarray:
        tiles = np.asarray(tiles)
        return np.asarray(((tiles >= 0) & (tiles < (self.width, self.height))).all(axis=-1))

    def regions_at(self, tiles: ArrayLike) -> Ints:
        """Return the region of each (x, y); -1 if it is blocked or off the map."""
        tiles = np.asarray(tiles).reshape(-1, 2)
        regions, inside = np.full(len(tiles), -1, dtype=np.int32), self.contains(tiles)
        if inside.any():
            regions[inside] = self.regions.ravel()[self.numbers(tiles[inside])]
        return regions

    def largest_region(self) -> int:
        """Return the largest region on ground, or on water if there is no ground."""
        for kind in (Kind.GROUND, Kind.WATER):
            if len(regions := self.regions[self.kinds == kind]):
                return int(np.bincount(regions).argmax())
        raise InputError("Every tile of the map is blocked. Erase some of the walls.")


def step_lengths(tiles: Ints2D) -> np.ndarray:
    return np.hypot(*np.diff(tiles, axis=0).T)
