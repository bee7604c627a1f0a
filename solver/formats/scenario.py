"""Sturtevant's `.scen` files: pairs of tiles on a map, and the length of the path between them."""

import re
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np

from solver.base.arrays import Floats, Ints2D
from solver.base.errors import InputError, quoted
from solver.base.limits import MAX_SCENARIO_ROWS
from solver.base.notices import Notify, warning
from solver.formats import grid_map
from solver.formats.files import LineError, naming, text_lines
from solver.formats.numbers import number, whole_number
from solver.problem.editing import with_other_cities
from solver.runs.project import Project
from solver.runs.solution import Routes, Solution
from solver.spaces.grid.tile_map import TileMap

DEFAULT_CITIES = 50
_NUMBERS = ("width", "height", "start x", "start y", "goal x", "goal y")


@dataclass(frozen=True, eq=False)
class Scenario:
    map_name: str
    """This is the name of the map's file, without its folders."""
    size: tuple[int, int]
    lines: list[int]
    starts: Ints2D
    goals: Ints2D
    lengths: Floats
    """A length is infinite where the file says that there is no path."""

    def names(self, map_name: str) -> bool:
        return _stem(self.map_name) == _stem(map_name)

    def check_fits(self, grid: TileMap, map_name: str, notify: Notify) -> None:
        if self.size != (grid.width, grid.height):
            raise LineError(
                self.lines[0],
                f"The scenario was made for a map of {self.size[0]} × {self.size[1]}, but this "
                f"map is {grid.width} × {grid.height}. Use it with {quoted(self.map_name)} "
                "at that size.",
            )
        if not self.names(map_name):
            notify(warning("other-map", named=self.map_name, given=map_name))

    def cities(self, grid: TileMap, most: int, notify: Notify) -> Ints2D:
        """Return the first distinct start tiles in the largest region."""
        distinct = np.array(list(dict.fromkeys(map(tuple, self.starts.tolist()))))
        usable = distinct[grid.regions_at(distinct) == grid.largest_region()]
        if not len(usable):
            raise InputError("No start tile is in the map's largest region. Check the map.")
        left_out = {
            "repeating a start tile": len(self.starts) - len(distinct),
            "outside the largest region": len(distinct) - len(usable),
            f"beyond the first {most:,}": max(0, len(usable) - most),
        }
        if reasons := [f"{count:,} {why}" for why, count in left_out.items() if count]:
            counts = {"count": len(usable[:most]), "rows": len(self.starts)}
            notify(warning("scenario-rows-unused", None, reasons=", ".join(reasons), **counts))
        return usable[:most]


def _stem(name: str) -> str:
    return "-".join(name.lower().split(".")[0].split())


def read_rows(path: Path) -> Scenario:
    lines: list[int] = []
    rows: list[list[int]] = []
    lengths: list[float] = []
    made_for: tuple[str, int, int] | None = None
    with closing(text_lines(path)) as texts:
        for line, text in texts:
            words = text.split()
            if words[0].lower().startswith("version") and not lines:
                continue
            if len(words) < 9:
                raise LineError(
                    line,
                    f"A scenario's row has 9 fields, not {len(words)}: bucket, map, "
                    f"{', '.join(_NUMBERS)} and length. Correct the row.",
                )
            whole_number(words[0], line, "The bucket")
            width, height, *row = (
                whole_number(word, line, f"The {what}")
                for word, what in zip(words[-7:-1], _NUMBERS, strict=True)
            )
            name = re.split(r"[/\\]", " ".join(words[1:-7]))[-1]
            made_for = made_for or (name, width, height)
            if made_for != (name, width, height):
                raise LineError(line, "This row is for another map. Keep one map to a scenario.")
            if min(row) < 0 or max(row[::2]) >= width or max(row[1::2]) >= height:
                raise LineError(line, f"A tile is off the {width} × {height} map. Correct the row.")
            if len(rows) == MAX_SCENARIO_ROWS:
                raise LineError(line, f"The limit is {MAX_SCENARIO_ROWS:,} rows. Split the file.")
            length = number(words[-1], line)
            lengths.append(np.inf if length == 0 and row[:2] != row[2:] else length)
            lines.append(line)
            rows.append(row)
    if made_for is None:
        raise InputError("The scenario has no rows. Choose another file.")
    tiles = np.array(rows)
    return Scenario(made_for[0], made_for[1:], lines, tiles[:, :2], tiles[:, 2:], np.array(lengths))


def find_map(path: Path, scenario: Scenario) -> Path | None:
    """Look for the scenario's map by its name, in the folder of the scenario."""
    names = (scenario.map_name, f"{scenario.map_name}.gz")
    return next((path.parent / name for name in names if (path.parent / name).is_file()), None)


def read(path: Path, notify: Notify, most: int = DEFAULT_CITIES) -> Project:
    scenario = read_rows(path)
    map_path = find_map(path, scenario)
    if map_path is None:
        raise InputError(
            f"The map {quoted(scenario.map_name)} is not in the scenario's folder. Put it there, "
            "or open the map first and take the cities from this file."
        )
    with naming(map_path):
        project = grid_map.read(map_path, notify)
    scenario.check_fits(project.grid(), map_path.name, notify)
    tiles = scenario.cities(project.grid(), most, notify)
    return Project(with_other_cities(project.problem, tiles))


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    """Write a row for each leg of the route, or of the cities in their own order."""
    problem, grid = project.problem, project.grid()
    if not problem.size:
        raise InputError("There are no cities to write. Add some first.")
    problem.check_reachable()
    solution: Solution = Routes.of_tour(problem.any_tour())
    if project.shown is not None:
        solution = project.route().solution
    origins, targets = solution.edges(problem)
    if not solution.routes:
        origins, targets = solution.cities[:1], solution.cities[1:]
    elif problem.is_open:
        # Cities are read from start tiles, so the last one gets a row that goes nowhere.
        origins, targets = (np.append(ends, solution.cities[-1]) for ends in (origins, targets))
    name = "-".join(problem.name.split()) or "map"
    file.write(b"version 1\n")
    for a, b, length in zip(origins, targets, problem.distances(origins, targets), strict=True):
        tiles = problem.data[[a, b]].astype(int).ravel().tolist()
        fields = (int(length / 4), f"{name}.map", grid.width, grid.height, *tiles, f"{length:.8f}")
        file.write("\t".join(map(str, fields)).encode(errors="replace") + b"\n")
    notify(warning("no-terrain", name=name))
