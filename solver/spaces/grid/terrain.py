import numpy as np

from solver.base.limits import check_map_size
from solver.spaces.grid.tile_map import TileMap

GROUND, WALL, TREES, SWAMP, WATER, CLIFF = b".@TSWC"


def empty_map(width: int, height: int) -> TileMap:
    check_map_size(width, height)
    return TileMap(np.full((height, width), GROUND, dtype=np.uint8))


def random_map(width: int, height: int, blocked: float, seed: int | None = None) -> TileMap:
    """Return a map with patches of wall that cover about the share `blocked` of the tiles."""
    check_map_size(width, height)
    patch = max(1, round(min(width, height) / 14))
    shape = (height // patch + 2, width // patch + 2)
    heights = np.random.default_rng(seed).random(shape, dtype=np.float32)
    for size in (height, width):
        place, rest = np.divmod(np.arange(size), patch)
        weight = (rest / patch).astype(np.float32)[:, None]
        heights = (heights[place] * (1 - weight) + heights[place + 1] * weight).T
    level = np.quantile(heights.ravel()[:: 1 + 2 * (heights.size // 200_000)], blocked)
    return TileMap(np.where(heights < level, np.uint8(WALL), np.uint8(GROUND)))


def paint(terrain: np.ndarray, start: np.ndarray, end: np.ndarray, letter: int, size: int) -> None:
    """Drag a square brush from one (x, y) to another. What is off the map is left out."""
    reach = max(terrain.shape) + size
    start, end = np.clip([start, end], -reach, 2 * reach)
    for corner in np.linspace(start, end, int(np.abs(end - start).max()) + 2) - (size - 1) / 2:
        left, top = np.floor(corner + 0.5).astype(int)
        terrain[max(top, 0) : max(top + size, 0), max(left, 0) : max(left + size, 0)] = letter
