"""Sturtevant's `.map` files (IEEE TCIAIG 4(2), 2012)."""

import re
from contextlib import closing
from pathlib import Path
from typing import IO

from solver.base.errors import InputError, quoted
from solver.base.limits import check_map_size
from solver.base.notices import Notify
from solver.formats.files import LineError, text_lines
from solver.formats.numbers import whole_number
from solver.problem import Problem
from solver.runs.project import Project
from solver.spaces.grid.tile_map import TERRAIN, TileMap

_HEADER_LINE = re.compile(r"(type|height|width)\b\s*:?\s*(.*)", re.IGNORECASE)
_UNKNOWN_TILE = re.compile(f"[^{re.escape(''.join(TERRAIN))}]")


def read(path: Path, notify: Notify) -> Project:
    header: dict[str, tuple[int, str]] = {}
    rows: list[str] = []
    with closing(text_lines(path)) as lines:
        for line, text in lines:
            if text.lower().rstrip(": ") == "map":
                break
            match = _HEADER_LINE.fullmatch(text)
            if not match or match[1].lower() in header:
                raise LineError(
                    line,
                    f"{quoted(text)} does not belong here. A map starts with the lines "
                    "'type octile', 'height …', 'width …' and 'map'.",
                )
            header[match[1].lower()] = line, match[2]
        width, height = _size(header)
        for line, text in lines:
            if len(rows) == height:
                raise LineError(line, f"The map has more than {height} rows. Correct its height.")
            rows.append(_checked_row(text, line, len(rows), width))
    if len(rows) < height:
        raise InputError(
            f"The map's height is {height}, but it has only {len(rows)} rows. Correct the height, "
            "or add the rows."
        )
    return Project(Problem.from_map(TileMap.from_rows(rows), name=path.name.split(".")[0]))


def _size(header: dict[str, tuple[int, str]]) -> tuple[int, int]:
    line, kind = header.get("type", (0, "octile"))
    if kind.lower() != "octile":
        raise LineError(
            line, f"The map type {quoted(kind)} is another format. Use a map of type 'octile'."
        )
    for key in ("width", "height"):
        if key not in header:
            raise InputError(f"The map's {key} is missing. Add '{key} …' before the line 'map'.")
    width, height = (
        whole_number(header[key][1], header[key][0], f"The {key}") for key in ("width", "height")
    )
    check_map_size(width, height)
    return width, height


def _checked_row(text: str, line: int, y: int, width: int) -> str:
    if unknown := _UNKNOWN_TILE.search(text):
        raise LineError(
            line,
            f"The tile {quoted(unknown[0])} at ({unknown.start()}, {y}) is unknown. "
            f"Use one of {' '.join(TERRAIN)}",
        )
    if len(text) != width:
        fault = "short" if len(text) < width else "long"
        raise LineError(
            line,
            f"The row y = {y} is too {fault}: it has {len(text)} tiles, and the width is {width}. "
            "Correct the row or the width.",
        )
    return text


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    grid = project.grid()
    file.write(f"type octile\nheight {grid.height}\nwidth {grid.width}\nmap\n".encode())
    file.writelines(row.tobytes() + b"\n" for row in grid.terrain)
