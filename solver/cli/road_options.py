"""The options for distances along streets."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from solver.base.errors import InputError
from solver.cli.output import FILE, notify
from solver.cli.progress import TerminalObserver
from solver.formats import read_streets
from solver.formats.osm.map_file import map_notices
from solver.formats.released import Tell
from solver.problem import Problem
from solver.reporting.command_line import as_text
from solver.solving.warm_up import load_kernels
from solver.spaces.roads.roads import Minimise, Roads
from solver.spaces.roads.rules import Travel
from solver.spaces.roads.street_map import StreetMap

ROAD_OPTIONS = (
    click.option(
        "--roads",
        type=FILE,
        metavar="FILE",
        help="An OpenStreetMap file (.osm.pbf, .osm): go by its streets, and look addresses up.",
    ),
    click.option(
        "--travel",
        type=click.Choice([each.value for each in Travel]),
        help="With --roads. Default: car.",
    ),
    click.option(
        "--minimise",
        type=click.Choice([each.value for each in Minimise]),
        help="With --roads, or a day with hours or vehicles. Default: time.",
    ),
)


class RoadOptions:
    def __init__(self, options: dict[str, Any]) -> None:
        """Takes its own entries out of a command's options."""
        self.file: Path | None = options.pop("roads")
        given = {name: options.pop(name) for name in ("travel", "minimise")}
        self._changes = {name: value for name, value in given.items() if value}

    @property
    def are_given(self) -> bool:
        return bool(self.file or self._changes)

    def read_streets(self) -> StreetMap | None:
        """Return the map, if one was named."""
        if self.file is None:
            return None
        with TerminalObserver(f"reading {self.file.name}") as observer:
            return read_streets(self.file, observer)

    def applied(self, problem: Problem, streets: StreetMap | None, tell: Tell) -> Problem:
        """Return the problem on these streets. A project's own choices hold unless changed."""
        roads, is_for_day = problem.roads, problem.has_day and "minimise" in self._changes
        if is_for_day:
            problem = problem.with_day(minimise=self._changes["minimise"])
        if streets:
            roads = replace(roads, streets=streets) if roads else Roads(streets)
        if roads is None:
            if "travel" in self._changes or (self._changes and not is_for_day):
                raise InputError("--travel and --minimise need streets. Add --roads FILE.osm.pbf.")
            return problem
        roads = replace(roads, **self._changes)
        problem = problem.on_roads(roads)
        load_kernels(notify)
        for notice in map_notices(roads.streets):
            as_text(tell)(notice)
        if problem.size:
            with TerminalObserver("preparing the streets") as observer:
                roads.prepare(observer)
        return problem
