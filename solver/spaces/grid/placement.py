from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from solver.base.arrays import Floats2D, Ints2D
from solver.base.errors import InputError
from solver.spaces.grid.tile_map import TileMap

_MOST_NAMED = 5


def on_map(tiles: ArrayLike) -> Floats2D:
    """Convert between tiles, whose y runs down, and places in the picture, in either direction."""
    return np.multiply(tiles, (1.0, -1.0))


def faults(grid: TileMap, tiles: Floats2D) -> dict[int, str]:
    """Return each city that no tour can reach, with the reason."""
    regions, inside = grid.regions_at(tiles).tolist(), grid.contains(tiles)
    home = home_region(regions)
    found = {}
    for city, region in enumerate(regions):
        if not inside[city]:
            found[city] = f"is off the {grid.width} × {grid.height} map"
        elif region < 0:
            found[city] = "is on a blocked tile"
        elif region != home:
            found[city] = "is cut off from the others"
    return found


def home_region(regions: Sequence[int]) -> int | None:
    """Return the region with the most cities; of equal ones, that of the earliest city."""
    counts = Counter(region for region in regions if region >= 0)
    return counts.most_common(1)[0][0] if counts else None


def fault_text(found: dict[int, str], tiles: Floats2D, most: int = _MOST_NAMED) -> str:
    sentences = [
        f"City {city + 1} at ({tiles[city, 0]:.0f}, {tiles[city, 1]:.0f}) {found[city]}."
        for city in list(found)[:most]
    ]
    if len(found) > most:
        sentences.append(f"{len(found) - most:,} more cannot be reached.")
    return " ".join([*sentences, f"Move or remove {'it' if len(found) == 1 else 'them'}."])


def check_reachable(grid: TileMap, tiles: Floats2D, among: Sequence[int] | None = None) -> None:
    cities = list(range(len(tiles)) if among is None else among)
    if found := faults(grid, tiles[cities]):
        raise InputError(fault_text({cities[place]: why for place, why in found.items()}, tiles))


def scatter(grid: TileMap, count: int, seed: int | None = None) -> Ints2D:
    """Return distinct random tiles of the largest region."""
    room = np.flatnonzero(grid.regions == grid.largest_region())
    if count > len(room):
        raise InputError(
            f"The map's largest region has only {len(room):,} tiles. Ask for fewer cities."
        )
    return grid.tiles(np.random.default_rng(seed).choice(room, count, replace=False))
