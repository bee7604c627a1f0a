"""The released functions, which give notices and errors as the command line's text.

A front end with wording of its own calls those of `registry`, which give them as data.
"""

from collections.abc import Callable

from solver.base.arrays import Ints
from solver.base.notices import ignore
from solver.formats import registry
from solver.formats.registry import FilePath
from solver.formats.table.choices import AS_FOUND, Choices
from solver.problem import Problem
from solver.reporting.command_line import as_text, wording_remedies
from solver.runs.project import Project

Tell = Callable[[str], None]


@wording_remedies()
def read_project(
    path: FilePath,
    notify: Tell = ignore,
    city_count: int | None = None,
    choices: Choices = AS_FOUND,
) -> Project:
    """Read any file that holds a problem."""
    return registry.read_project(path, as_text(notify), city_count, choices)


def read_problem(path: FilePath, notify: Tell = ignore) -> Problem:
    """Read the problem of any file that holds one."""
    return read_project(path, notify).problem


@wording_remedies()
def read_cities(
    path: FilePath,
    problem: Problem,
    notify: Tell = ignore,
    city_count: int | None = None,
    choices: Choices = AS_FOUND,
) -> Problem:
    """Return the problem's grid map with the cities of a table of tiles or of a scenario."""
    return registry.read_cities(path, problem, as_text(notify), city_count, choices)


def read_tour(path: FilePath, problem: Problem, notify: Tell = ignore) -> Ints:
    """Read a tour through the problem's cities."""
    return registry.read_tour(path, problem, as_text(notify))


def write(path: FilePath, content: Project | Problem, notify: Tell = ignore) -> None:
    """Write atomically, in the format that the name asks for."""
    registry.write(path, content, as_text(notify))
