"""The file formats, and the choice among them."""

from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import IO

from solver.arrays import Ints
from solver.editing import with_other_cities
from solver.errors import InputError
from solver.formats import grid_map, project_file, route_csv, scenario, tile_table
from solver.formats.files import Notify, atomic_file, naming
from solver.formats.tsplib import problem_reader, problem_writer, tour
from solver.problem import Problem
from solver.project import Project

FilePath = str | PathLike[str]


@dataclass(frozen=True)
class Format:
    label: str
    suffixes: tuple[str, ...]
    write: Callable[[IO[bytes], Project, Notify], None]
    read: Callable[[Path, Notify], Project] | None = None
    holds_route: bool = False
    """Whether it is a route that is written, which a bare problem does not have."""
    needs_map: bool = False
    packable: bool = True


TSPLIB = Format("TSPLIB problem", (".tsp", ".atsp"), problem_writer.write, problem_reader.read)
PROJECT = Format("QTSP project", (".qtsp",), project_file.write, project_file.read, packable=False)
TOUR = Format("TSPLIB tour", (".tour",), tour.write, holds_route=True)
ROUTE_CSV = Format("Route as a table", (".csv",), route_csv.write, holds_route=True)
MAP = Format("Grid map", (".map",), grid_map.write, grid_map.read, needs_map=True)
SCENARIO = Format("Scenario", (".scen",), scenario.write, scenario.read, needs_map=True)
FORMATS = (PROJECT, TSPLIB, TOUR, ROUTE_CSV, MAP, SCENARIO)


def format_of(path: Path) -> Format | None:
    name = path.name.lower()
    for candidate in FORMATS:
        plain = name.removesuffix(".gz") if candidate.packable else name
        if plain.endswith(candidate.suffixes):
            return candidate
    return None


def _ignore(notice: str) -> None:
    pass


def read_project(
    path: FilePath, notify: Notify = _ignore, city_count: int | None = None
) -> Project:
    """Read any file that holds a problem. TSPLIB files come under all sorts of names."""
    path = Path(path)
    known = format_of(path)
    reader = known.read if known and known.read else problem_reader.read
    with naming(path):
        if _takes_city_count(known, city_count):
            return scenario.read(path, notify, city_count or scenario.DEFAULT_CITIES)
        return reader(path, notify)


def read_problem(path: FilePath, notify: Notify = _ignore) -> Problem:
    return read_project(path, notify).problem


def read_cities(
    path: FilePath, problem: Problem, notify: Notify = _ignore, city_count: int | None = None
) -> Problem:
    """The problem's map, with the cities of a table of tiles or of a scenario."""
    path = Path(path)
    with naming(path):
        grid = Project(problem).grid()
        if _takes_city_count(format_of(path), city_count):
            rows = scenario.read_rows(path)
            rows.check_fits(grid, problem.name, notify)
            tiles = rows.cities(grid, city_count or scenario.DEFAULT_CITIES, notify)
        else:
            tiles = tile_table.read_tiles(path)
        return with_other_cities(problem, tiles)


def _takes_city_count(known: Format | None, city_count: int | None) -> bool:
    if city_count is not None and known is not SCENARIO:
        raise InputError("Only from a scenario can a number of cities be taken. Leave it out.")
    return known is SCENARIO


def is_tour(path: Path) -> bool:
    return format_of(path) is TOUR or tour.holds_tour(path)


def read_tour(path: FilePath, problem: Problem, notify: Notify = _ignore) -> Ints:
    with naming(Path(path)):
        return tour.read(Path(path), problem, notify)


def writable_format(path: Path, problem: Problem | None = None) -> Format:
    """The format that the name asks for. Call it early, to fail before long work."""
    with naming(path):
        chosen = format_of(path)
        if chosen is None:
            suffixes = ", ".join(suffix for known in FORMATS for suffix in known.suffixes)
            raise InputError(f"The name does not tell the format. End it with one of {suffixes}.")
        if not path.resolve().parent.is_dir():
            raise InputError("The folder does not exist. Create it, or choose another.")
        if path.is_dir():
            raise IsADirectoryError
        if chosen.needs_map and problem is not None:
            Project(problem).grid()
        return chosen


def write(path: FilePath, content: Project | Problem, notify: Notify = _ignore) -> None:
    """Write atomically, in the format that the name asks for."""
    path = Path(path)
    chosen = writable_format(path)
    with naming(path), atomic_file(path) as file:
        chosen.write(file, Project(content) if isinstance(content, Problem) else content, notify)
