"""The options that complete a problem: a map's cities, streets, the route's ends, and the day."""

import difflib
from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Any

import click

from solver.base.errors import InputError, details_of, listed, quoted
from solver.base.limits import MAX_MATRIX_CITIES
from solver.cli.day_options import DAY_OPTIONS, DayOptions
from solver.cli.output import FILE, notify
from solver.cli.road_options import ROAD_OPTIONS, RoadOptions
from solver.cli.table_options import TABLE_OPTIONS, take_choices
from solver.formats import read_cities, read_project
from solver.formats.addresses.book import AddressBook
from solver.formats.cells.titles import loosely
from solver.formats.files import naming
from solver.formats.registry import SCENARIO, format_of
from solver.formats.released import Tell
from solver.formats.scenario import DEFAULT_CITIES, read_rows
from solver.formats.table.choices import AS_FOUND
from solver.problem import Problem
from solver.problem.missing_edges import check_tour_can_exist
from solver.problem.travel import check_has_times
from solver.reporting.command_line import as_text, wording_remedies
from solver.reporting.day_report import day_remarks
from solver.reporting.wording import warning_lines
from solver.runs.project import Project
from solver.spaces.grid.space import GridSpace, grid_of

neighbours_option = click.option(
    "--neighbours", type=click.Choice(["8", "4"]), help="Moves from a tile of a map. Default: 8."
)
_OPTIONS = (
    click.option("--open", "is_open", is_flag=True, help="Go one way, with no return."),
    click.option(
        "--start", metavar="CITY", help="The first city: its name, else its position from 1."
    ),
    click.option("--end", metavar="CITY", help="The last city. Implies --open."),
    click.option(
        "--cities", type=FILE, metavar="FILE", help="A map's cities: a table of x,y, or a .scen."
    ),
    click.option(
        "--city-count",
        type=click.IntRange(1, MAX_MATRIX_CITIES),
        metavar="N",
        help=f"How many cities to take from a scenario. Default: {DEFAULT_CITIES}.",
    ),
    neighbours_option,
    click.option("--miles", is_flag=True, help="On the globe, lengths in miles, not kilometres."),
    *ROAD_OPTIONS,
    *DAY_OPTIONS,
    *TABLE_OPTIONS,
)


class ProblemSource:
    def __init__(self, options: dict[str, Any]) -> None:
        """Take the entries that concern the problem out of a command's options."""
        self._is_open: bool = options.pop("is_open")
        self._ends = {name: options.pop(name) for name in ("start", "end")}
        self._city_count: int | None = options.pop("city_count")
        self._neighbours: str | None = options.pop("neighbours")
        self._miles: bool = options.pop("miles")
        self._day = DayOptions(options)
        self._choices = take_choices(options)
        self.roads = RoadOptions(options)
        self.cities: Path | None = options.pop("cities")

    @property
    def has_options(self) -> bool:
        given = (self._is_open, self._city_count, self._neighbours, self._miles, self.cities)
        groups = (self._choices != AS_FOUND, self.roads.are_given, self._day.are_given)
        return any((*given, *self._ends.values(), *groups))

    def read(self, file: Path, needs_cities: bool = True, needs_tour: bool = False) -> Project:
        """Read the problem. Its notices are printed last, so that a fault is the only message."""
        notices: list[str] = []
        try:
            project = self._read(file, needs_cities, notices.append)
        except InputError as error:
            for detail in details_of(error):  # first, or they would push the cure off the screen
                notify(detail)
            raise
        if needs_tour:
            with wording_remedies(), naming(file):
                check_tour_can_exist(project.problem)
                if self._day.ask_for_times or project.problem.day.has_time_limits:
                    check_has_times(project.problem)
        notices += day_remarks(project.problem)
        for notice in notices:
            notify(notice)
        return project

    def read_scenario(self, file: Path) -> list[Problem]:
        """Return a start and a goal for each row, or nothing if no scenario is given."""
        if format_of(path := self.cities or file) is not SCENARIO:
            return []
        if self._city_count or any(self._ends.values()):
            raise InputError(
                f"{path}: Each row has its own start and goal. Leave out --start, --end and "
                "--city-count."
            )
        problem = with_neighbours(read_project(file).problem, self._neighbours)
        with naming(file):
            grid = grid_of(problem.space)
        with naming(path):
            scenario = read_rows(path)
            scenario.check_fits(grid, file.name, as_text(notify))
        rows = zip(scenario.lines, scenario.starts, scenario.goals, strict=True)
        return [
            Problem.from_map(grid, [start, goal], name=f"{problem.name}, line {line}")
            for line, start, goal in rows
        ]

    def _read(self, file: Path, needs_cities: bool, notify: Tell) -> Project:
        count, choices = (None, AS_FOUND) if self.cities else (self._city_count, self._choices)
        with naming(file), file.open("rb"):  # a missing file is told before a large map is read
            pass
        streets = self.roads.read_streets()
        choices = replace(choices, addresses=AddressBook(streets) if streets else None)
        choices = replace(choices, reads_day=self._day.are_given and not self.cities)
        if self._ends["end"] is not None:
            choices = replace(choices, depots="start")
        project = read_project(file, notify, count, choices)
        with naming(file):
            problem = self.roads.applied(self._day.applied(project.problem), streets, notify)
            if problem.grid is None and (self.cities or self._neighbours):
                raise InputError("--cities and --neighbours are for grid maps. Leave them out.")
            if problem.grid and needs_cities and not problem.size and not self.cities:
                raise InputError(
                    "A map has no cities of its own. Add --cities FILE, with a table of x,y tiles "
                    "or a .scen, or open the map in the window and click on it."
                )
        problem = with_neighbours(problem, self._neighbours)
        if self.cities:
            problem = read_cities(self.cities, problem, notify, self._city_count, self._choices)
        if needs_cities:
            with naming(f"{self.cities} on {file}" if self.cities else file):
                problem.check_reachable()
            for line in warning_lines(problem):
                notify(line)
        with naming(file):
            problem = self._with_ends(problem.with_stops(in_miles=True) if self._miles else problem)
        unchanged = problem.fingerprint == project.problem.fingerprint
        return replace(project, problem=problem, shown=project.shown if unchanged else None)

    def _with_ends(self, problem: Problem) -> Problem:
        changes: dict[str, Any] = {
            name: _city(problem, name, word)
            for name, word in self._ends.items()
            if word is not None
        }
        if self._is_open:
            changes["is_open"] = True
        return problem.with_constraints(**changes)


def with_neighbours(problem: Problem, neighbours: str | None) -> Problem:
    if problem.grid is None or neighbours is None:
        return problem
    return replace(
        problem, space=GridSpace(replace(problem.grid, diagonal=neighbours == "8"), problem.data)
    )


def _city(problem: Problem, option: str, word: str) -> int:
    is_position = word.isdecimal() and len(word) < 10 and 1 <= int(word) <= problem.size
    names = problem.names or ()
    named = [city for city, name in enumerate(names) if name == word] or [
        city for city, name in enumerate(names) if loosely(name) == loosely(word) != ""
    ]
    if len(named) > 1:
        places = listed([str(city + 1) for city in named])
        raise InputError(f"--{option} {quoted(word)} names the cities {places}. Give a position.")
    if named:
        if is_position and int(word) != named[0] + 1:
            notify(f"--{option} {word} is a name: the city at position {named[0] + 1}.")
        return named[0]
    if not is_position:
        similar = difflib.get_close_matches(word, names[:10_000], 1) or names[:1]
        example = f"a name such as {quoted(similar[0])}, or " if similar else ""
        raise InputError(
            f"--{option} {quoted(word)} is no city. Give {example}a position from 1 to "
            f"{problem.size:,}."
        )
    city = int(word) - 1
    if problem.labels[city] != city + 1:
        notify(f"--{option} {word} is a position: the city with the id {problem.labels[city]}.")
    return city


def problem_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options to a command, which gets them as one `source`."""

    @wraps(command)
    def with_source(**options: Any) -> None:
        source = ProblemSource(options)
        command(source=source, **options)

    decorated: Callable[..., None] = with_source
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated
