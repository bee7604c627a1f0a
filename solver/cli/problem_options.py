"""The options that complete a problem: a map's cities, and the route's ends."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Any

import click

from solver.cli.output import FILE, notify
from solver.errors import InputError, quoted
from solver.formats import read_cities, read_project
from solver.formats.files import naming
from solver.formats.scenario import DEFAULT_CITIES
from solver.limits import MAX_MATRIX_CITIES
from solver.problem import Problem
from solver.project import Project

neighbours_option = click.option(
    "--neighbours", type=click.Choice(["8", "4"]), help="Moves from a tile of a map. Default: 8."
)
_OPTIONS = (
    click.option("--open", "is_open", is_flag=True, help="Go one way, with no return."),
    click.option("--start", metavar="CITY", help="The first city, by its position from 1."),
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
)


class ProblemSource:
    def __init__(self, options: dict[str, Any]) -> None:
        """Takes its own entries out of a command's options."""
        self._is_open: bool = options.pop("is_open")
        self._ends = {name: options.pop(name) for name in ("start", "end")}
        self._city_count: int | None = options.pop("city_count")
        self._neighbours: str | None = options.pop("neighbours")
        self.cities: Path | None = options.pop("cities")

    def read(self, file: Path, needs_cities: bool = True) -> Project:
        project = read_project(file, notify, None if self.cities else self._city_count)
        problem = project.problem
        with naming(file):
            if problem.grid is None and (self.cities or self._neighbours):
                raise InputError("--cities and --neighbours are for grid maps. Leave them out.")
            if problem.grid and needs_cities and not problem.size and not self.cities:
                raise InputError(
                    "A map has no cities of its own. Add --cities FILE, with a table of x,y tiles "
                    "or a .scen, or open the map in the window and click on it."
                )
        problem = with_neighbours(problem, self._neighbours)
        if self.cities:
            problem = read_cities(self.cities, problem, notify, self._city_count)
        if needs_cities:
            with naming(f"{self.cities} on {file}" if self.cities else file):
                problem.check_reachable()
        with naming(file):
            problem = self._with_ends(problem)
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
        return replace(problem, **changes) if changes else problem


def with_neighbours(problem: Problem, neighbours: str | None) -> Problem:
    if problem.grid is None or neighbours is None:
        return problem
    return replace(problem, grid=replace(problem.grid, diagonal=neighbours == "8"))


def _city(problem: Problem, option: str, word: str) -> int:
    if not (word.isdecimal() and len(word) < 10 and 1 <= int(word) <= problem.size):
        raise InputError(
            f"--{option} {quoted(word)} is no city. Give a position from 1 to {problem.size:,}."
        )
    city = int(word) - 1
    if problem.labels[city] != city + 1:
        notify(f"--{option} {word} is a position: the city with the id {problem.labels[city]}.")
    return city


def problem_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the options to a command, which gets them as one `source`."""

    @wraps(command)
    def with_source(**options: Any) -> None:
        source = ProblemSource(options)
        command(source=source, **options)

    decorated: Callable[..., None] = with_source
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated
