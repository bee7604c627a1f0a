"""Makes resources/world.npz from the npm package world-atlas 2.0.2, which holds Natural Earth.

Usage: python tools/world_outline.py FOLDER_OF_THE_PACKAGE
"""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

STEPS_PER_DEGREE = 2000
_SCALES = {"coarse": "50m", "fine": "10m"}


def _rings(shapes: dict[str, Any]) -> list[list[int]]:
    polygons: list[list[list[int]]] = []
    for shape in shapes["geometries"]:
        polygons += [shape["arcs"]] if shape["type"] == "Polygon" else shape.get("arcs", [])
    return [ring for polygon in polygons for ring in polygon]


def _flat(line: np.ndarray, is_ring: bool) -> np.ndarray:
    """With no jump at the 180th meridian; Antarctica's coast is closed through the pole."""
    line = np.column_stack([np.unwrap(line[:, 0], period=360), line[:, 1]])
    if is_ring and abs(line[0, 0] - line[-1, 0]) > 180:
        return np.vstack([line, (line[-1, 0], -90), (line[0, 0], -90), line[0]])
    return line


def _layers(path: Path) -> dict[str, list[np.ndarray]]:
    topology = json.loads(path.read_text(encoding="utf-8"))
    scale, shift = (topology["transform"][key] for key in ("scale", "translate"))
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    land = [
        _flat(np.vstack([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in ring]), True)
        for ring in _rings(topology["objects"]["land"])
    ]
    uses = Counter(max(a, ~a) for ring in _rings(topology["objects"]["countries"]) for a in ring)
    return {
        "land": [ring for ring in land if ring[:, 1].max() > -89],
        "borders": [_flat(arcs[arc], False) for arc, count in uses.items() if count > 1],
    }


def main(folder: Path) -> None:
    arrays: dict[str, Any] = {"steps_per_degree": STEPS_PER_DEGREE}
    for detail, scale in _SCALES.items():
        for layer, lines in _layers(folder / f"countries-{scale}.json").items():
            points = (np.vstack(lines) * STEPS_PER_DEGREE).round().astype(np.int32)
            arrays[f"{detail}_{layer}_steps"] = np.diff(points, axis=0, prepend=np.int32(0))
            arrays[f"{detail}_{layer}_counts"] = np.array([*map(len, lines)], np.int32)
    np.savez_compressed(Path(__file__).parents[1] / "resources" / "world.npz", **arrays)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
