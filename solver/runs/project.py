"""A problem with its settings and its runs."""

from dataclasses import dataclass, field

from solver.base.errors import InputError
from solver.problem import Problem
from solver.runs.export_options import ExportOptions
from solver.runs.observer import Snapshot
from solver.runs.result import Result
from solver.runs.settings import Settings
from solver.spaces.grid.space import grid_of
from solver.spaces.grid.tile_map import TileMap


@dataclass(frozen=True)
class Project:
    """A project is all that a file can hold. Most formats hold only a part of it."""

    problem: Problem
    settings: Settings = field(default_factory=Settings)
    runs: tuple[Result, ...] = ()
    """They include runs from before the cities were last edited."""
    shown: int | None = None
    """The run at this place in `runs` is on display, and is the one that is exported."""
    replay: tuple[Snapshot, ...] = field(default=(), compare=False, repr=False)
    """These are snapshots from all over the run on display. Only an animation is made of them."""
    export_options: ExportOptions = field(default_factory=ExportOptions, compare=False, repr=False)
    """These hold for one export, and are not saved."""

    def grid(self) -> TileMap:
        return grid_of(self.problem.space)

    def route(self) -> Result:
        if self.shown is None:
            raise InputError("There is no route to write yet. Solve the problem first.")
        return self.runs[self.shown]
