"""The file formats, and the choice among them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import IO, Any

from solver.base.arrays import Ints
from solver.base.errors import InputError
from solver.base.notices import Notify, Remedy, ignore
from solver.formats import grid_map, project_file, scenario
from solver.formats.file_faults import check_writable
from solver.formats.files import atomic_file, naming, opening_text, whole_content
from solver.formats.geo import geojson, gpx, kml, phone_page
from solver.formats.osm.pieces import is_street_map
from solver.formats.table import reader as table_reader
from solver.formats.table import writer
from solver.formats.table.choices import AS_FOUND, Choices
from solver.formats.table.day.day_table import with_day_of_sheet
from solver.formats.tsplib import problem_reader, problem_writer, solution, tour
from solver.problem import Problem
from solver.problem.editing import with_other_cities
from solver.runs.project import Project
from solver.runs.solution import Routes
from solver.spaces.grid.space import grid_of
from solver.spaces.metrics import Metric

FilePath = str | PathLike[str]
_ON_GLOBE, _ON_MAP = (Metric.SPHERE,), (Metric.GRID,)


@dataclass(frozen=True)
class Format:
    label: str
    suffixes: tuple[str, ...]
    write: Callable[[IO[bytes], Project, Notify], None] | None
    read: Callable[[Path, Notify], Project] | None = None
    holds_tour: bool = False
    """Whether the route is written, where there is one."""
    metrics: tuple[Metric, ...] = tuple(Metric)
    """Only a problem with one of these metrics can be written."""
    needs_routes: bool = False
    """If true, a path of tiles cannot be written."""
    packable: bool = True
    read_leniently: Callable[[Path, Notify], Project] | None = None
    """It leaves out the points that cannot be read."""
    signature: str = ""
    """A pattern that tells the format by the start of a file, where its name does not."""
    needs_replay: bool = False
    """If true, the run must have been recorded."""

    def suits(self, problem: Problem) -> bool:
        return problem.metric in self.metrics


def _places_format(label: str, suffixes: tuple[str, ...], module: Any, signature: str) -> Format:
    write = getattr(module, "write", None)
    return Format(
        label,
        suffixes,
        write,
        module.read,
        holds_tour=bool(write),
        metrics=_ON_GLOBE if write else tuple(Metric),
        read_leniently=partial(module.read, skip_bad_rows=True),
        signature=signature,
    )


_KEYWORDS = (
    r"\w+_SECTION[ \t:]*+(?![,;|a-z])|EDGE_WEIGHT_(TYPE|FORMAT)|DIMENSION[ :=]*\d"
    r"|TYPE *: *(A?TSP|TOUR|C?VRP(TW)?|HCP|SOP)\b"
)
# A table's title may begin like this too, so these count only under TSPLIB's own suffixes.
_WEAK_KEYWORDS = r"(?im)^[^\S\n]*+(\w+_SECTION|EDGE_WEIGHT_\w+|(NAME|TYPE|COMMENT) *:)"
_GEOJSON_SIGNS = (
    r'"type"\s*:\s*"\s*(Feature|GeometryCollection|MultiPoint)',
    r'"(features|geometries)"\s*:\s*\[\s*{',
    r'\A[^\[]*"features"\s*:\s*\[',
    # A geometry by itself, whose keys may come in any order.
    r'\A[\s\x1e]*{(?=[^{}]*"coordinates")[^{}]*"type"\s*:\s*"(Multi)?(Point|LineString|Polygon)"',
    r'\A\s*{\s*"type"\s*:\s*"Point"',
)
_SORTED_GEOMETRY = r'\s*{\s*"(bbox|coordinates)"'
_SECTION = r"(?m)^[^\S\n]*+(NODE_COORD|EDGE_WEIGHT)_SECTION"
TSPLIB = Format(
    "TSPLIB problem",
    (".tsp", ".atsp"),
    problem_writer.write,
    problem_reader.read,
    signature=rf"(?im)^[^\S\n]*+({_KEYWORDS})",
)
VRPLIB = Format("VRPLIB problem", (".vrp",), None, problem_reader.read)
GEOJSON = _places_format(
    "GeoJSON",
    (".geojson", ".json", ".geojsonl", ".geojsons", ".jsonl", ".ndjson"),
    geojson,
    f"(?i){'|'.join(_GEOJSON_SIGNS)}",
)
GPX = _places_format("GPX", (".gpx",), gpx, r"<gpx\b")
KML = _places_format("KML", (".kml",), kml, r"<(\w+:)?kml\b")
PROJECT = Format("QTSP project", (".qtsp",), project_file.write, project_file.read, packable=False)
TOUR = Format("TSPLIB tour", (".tour",), tour.write, holds_tour=True, needs_routes=True)
SOLUTION = Format("VRPLIB solution", (".sol",), solution.write, holds_tour=True, needs_routes=True)
MAP = Format("Grid map", (".map",), grid_map.write, grid_map.read, metrics=_ON_MAP)
SCENARIO = Format("Scenario", (".scen",), scenario.write, scenario.read, metrics=_ON_MAP)
TABLES = (
    Format(
        "Excel workbook", (".xlsx",), writer.write_workbook, table_reader.read, True, packable=False
    ),
    Format("CSV table", (".csv",), writer.write_csv, table_reader.read, holds_tour=True),
    Format("Tab-separated text", (".tsv", ".txt"), writer.write_tsv, table_reader.read, True),
    Format("Other workbook", (".xlsm", ".xls", ".ods"), None, table_reader.read, packable=False),
)
FORMATS = [
    PROJECT,
    TSPLIB,
    VRPLIB,
    *TABLES,
    GPX,
    GEOJSON,
    Format(
        "Page for a phone",
        (".html",),
        phone_page.write,
        holds_tour=True,
        metrics=_ON_GLOBE,
        packable=False,
    ),
    KML,
    replace(KML, label="Packed KML", suffixes=(".kmz",), write=None, holds_tour=False),
    TOUR,
    SOLUTION,
    MAP,
    SCENARIO,
]
"""The window's package adds PDF and GIF, which take Qt."""


def format_of(path: Path) -> Format | None:
    name = path.name.lower()
    for candidate in FORMATS:
        plain = name.removesuffix(".gz") if candidate.packable else name
        if plain.endswith(candidate.suffixes):
            return candidate
    return None


def reading_format(path: Path) -> Format:
    """Return the format of a file to read. Tables and TSPLIB files come under any name."""
    named = format_of(path)
    named = TSPLIB if named is VRPLIB else named
    is_json = named is GEOJSON and ".geojson" not in path.name.lower()
    if named and named.read and named not in (TSPLIB, *TABLES) and not is_json:
        return named
    text = opening_text(path)
    if named in TABLES:
        return TSPLIB if re.search(_SECTION, text) else TABLES[0]
    if named is TSPLIB and not re.search(r"\d[\s,;]+-?\d", text):
        return TSPLIB  # it is no table either
    if named is TSPLIB and re.search(_WEAK_KEYWORDS, text):
        return TSPLIB
    if is_json and re.match(_SORTED_GEOMETRY, text):  # its type comes after all its points
        text += whole_content(path)[-1000:].replace(b"\0", b"").decode("latin-1")
    signed = (each for each in ([GEOJSON] if is_json else FORMATS) if each.signature)
    return next((each for each in signed if re.search(each.signature, text)), TABLES[0])


def is_table(path: Path) -> bool:
    """Tell whether a file is read as a table."""
    return not is_street_map(path) and reading_format(path) in TABLES


def read_project(
    path: FilePath,
    notify: Notify = ignore,
    city_count: int | None = None,
    choices: Choices = AS_FOUND,
) -> Project:
    """Read any file that holds a problem."""
    path = Path(path)
    with naming(path):
        if is_street_map(path):
            raise InputError(
                "This is a street map, which has no stops.", remedy=Remedy("give-stops")
            )
        kind = reading_format(path)
        if _takes_city_count(kind, city_count):
            return scenario.read(path, notify, city_count or scenario.DEFAULT_CITIES)
        if kind in TABLES:
            return table_reader.read(path, notify, choices)
        if kind.read_leniently and choices.apart_from_day() in (
            AS_FOUND,
            Choices(skip_bad_rows=True),
        ):
            read = kind.read_leniently if choices.skip_bad_rows else kind.read
            assert read is not None
            return Project(with_day_of_sheet(read(path, notify).problem, choices, notify))
        if choices != AS_FOUND:
            raise InputError("This is not a CSV file or a workbook. Leave out the table's options.")
        assert kind.read is not None
        project = kind.read(path, notify)
        if project.problem.sheet is None or project.problem.has_day:
            return project
        # A project may have been saved with columns of hours that nothing read at the time.
        problem = with_day_of_sheet(project.problem, choices, notify)
        return replace(project, problem=problem, shown=None) if problem.has_day else project


def read_cities(
    path: FilePath,
    problem: Problem,
    notify: Notify = ignore,
    city_count: int | None = None,
    choices: Choices = AS_FOUND,
) -> Problem:
    """Return the problem's map with the cities of a table of tiles or of a scenario."""
    path = Path(path)
    with naming(path):
        grid = grid_of(problem.space)
        if _takes_city_count(format_of(path), city_count):
            rows = scenario.read_rows(path)
            rows.check_fits(grid, problem.name, notify)
            tiles = rows.cities(grid, city_count or scenario.DEFAULT_CITIES, notify)
        else:
            tiles = table_reader.read_tiles(path, notify, choices)
        return with_other_cities(problem, tiles)


def _takes_city_count(known: Format | None, city_count: int | None) -> bool:
    if city_count is not None and known is not SCENARIO:
        raise InputError("Only from a scenario can a number of cities be taken. Leave it out.")
    return known is SCENARIO


def is_tour(path: Path) -> bool:
    """Tell whether a file holds a tour. Concorde too ends the names of its tours in .sol."""
    return format_of(path) in (TOUR, SOLUTION) or tour.holds_tour(path)


def read_tour(path: FilePath, problem: Problem, notify: Notify = ignore) -> Ints:
    with naming(Path(path)):
        return tour.read(Path(path), problem, notify)


def read_routes(path: FilePath, problem: Problem, notify: Notify = ignore) -> Routes:
    """Read a VRPLIB solution, or a tour as the route of the first vehicle."""
    with naming(path := Path(path)):
        if solution.holds_routes(path):
            return solution.read(path, problem)
        order = tour.read(path, problem, notify)
        if not problem.is_open:
            order = problem.tour_of_circuit(order)
        if problem.is_plain:
            return Routes.of_tour(order)
        depots = problem.constraints.depots
        return Routes.of_served(problem, [[stop for stop in order.tolist() if stop not in depots]])


def writable_format(path: Path, problem: Problem | None = None) -> Format:
    """Return the format that the name asks for. Call it early, to fail before long work."""
    with naming(path):
        chosen = format_of(path)
        if chosen is None or chosen.write is None:
            suffixes = ", ".join(known.suffixes[0] for known in FORMATS if known.write)
            raise InputError(f"The name does not tell a format to write. End it with {suffixes}.")
        check_writable(path)
        if chosen.metrics == _ON_MAP and problem is not None:
            grid_of(problem.space)
        if problem is not None and not chosen.suits(problem):
            raise InputError(f"{chosen.label} is for latitudes and longitudes. Use .xlsx or .csv.")
        return chosen


def write(path: FilePath, content: Project | Problem, notify: Notify = ignore) -> None:
    """Write atomically, in the format that the name asks for."""
    path = Path(path)
    project = Project(content) if isinstance(content, Problem) else content
    chosen = writable_format(path, project.problem)
    assert chosen.write is not None
    with naming(path), atomic_file(path) as file:
        chosen.write(file, project, notify)
