"""What the window has open: the cities, their runs, the selection, and undo."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Self
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from qtsp_gui.model.playback import Recording
from solver import Problem, Result, Settings, Snapshot, Stage
from solver.base.arrays import Floats2D
from solver.reporting.optima import KnownOptimum, known_optimum
from solver.runs.catalogue import TOUR
from solver.runs.project import Project

_RECORDINGS_KEPT = 4
_UNDO_STEPS = 500
# Runs that took longer than this are worth a question before they are dropped.
_LONG_RUN_SECONDS = 5


@dataclass(frozen=True, eq=False)
class Cities:
    """A problem with what is derived from it for display, which is slow for a large one."""

    problem: Problem
    positions: Floats2D
    fingerprint: str
    optimum: KnownOptimum | None
    faults: dict[int, str]
    """Why a city is out of reach."""

    @classmethod
    def of(cls, problem: Problem) -> Self:
        faults = problem.space.faults()
        return cls(
            problem, problem.positions(), problem.fingerprint, known_optimum(problem), faults
        )


class Bound(NamedTuple):
    length: float
    is_optimum: bool


class Document(QObject):
    replaced = Signal()
    cities_changed = Signal()
    runs_changed = Signal()
    run_replaced = Signal(Result, Result)
    selection_changed = Signal()
    saved = Signal()
    view_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self.last_snapshots: WeakKeyDictionary[Result, Snapshot] = WeakKeyDictionary()
        self.recordings: dict[Result, Recording] = {}
        """Those of the latest few runs."""
        self.cities = Cities.of(Problem.from_coordinates([]))
        self.selection: list[int] = []
        self.runs: list[Result] = []
        self.shown: Result | None = None
        self.live: Callable[[], Result | None] = lambda: None
        """Gives the route so far of a run in progress, which is saved like any other."""
        self.task = TOUR
        self.is_planning = False
        """Whether the window is in the view Plan, or else in Learn."""
        self.path: Path | None = None
        self.revision = ""
        """That of the file at `path`, when it was last read or saved."""
        self._saved_runs: list[Result] = []
        self._generated = False

    @property
    def problem(self) -> Problem:
        return self.cities.problem

    @property
    def route(self) -> Result | None:
        """The run that is exported: the one in progress, or else the one on show."""
        return self.live() or self.shown

    def replace(
        self,
        project: Project,
        cities: Cities,
        path: Path | None = None,
        generated: bool = False,
        unsaved: bool = False,
        revision: str = "",
    ) -> None:
        """Start over. `path` is the project file; `generated` cities exist in no file, and
        `unsaved` work exists in none either but is the user's own."""
        self.cities, self.path, self.selection = cities, path, []
        self.revision = revision
        self.runs, self._saved_runs = list(project.runs), list(project.runs)
        self.shown = None if project.shown is None else project.runs[project.shown]
        self._generated, self.recordings = generated, {}
        self.undo_stack.clear()
        if unsaved:
            self.undo_stack.resetClean()
        else:
            self.undo_stack.setClean()
        self.cities_changed.emit()
        problem = cities.problem
        self.set_planning(bool(problem.unit or (problem.sheet and problem.names)))
        self.replaced.emit()

    def set_planning(self, is_planning: bool) -> None:
        """Switch between the two views."""
        if is_planning != self.is_planning:
            self.is_planning = is_planning
            self.view_changed.emit()

    def as_project(self, settings: Settings) -> Project:
        runs, shown = self.all_runs(), self.route
        return Project(self.problem, settings, tuple(runs), runs.index(shown) if shown else None)

    def all_runs(self) -> list[Result]:
        live = self.live()
        return [*self.runs, live] if live else list(self.runs)

    def mark_saved(self, path: Path, revision: str, runs: list[Result]) -> None:
        """`runs` are those that were written; another may have finished meanwhile."""
        self.path, self._saved_runs, self._generated = path, runs, False
        self.revision = revision
        self.undo_stack.setClean()
        self.saved.emit()

    @property
    def has_own_work(self) -> bool:
        """Whether there are unsaved edits, or unsaved runs that would be missed."""
        if not self.undo_stack.isClean() and (self.problem.size or self.problem.grid or self.path):
            return True
        if self.path:
            return self.all_runs() != self._saved_runs
        return sum(run.seconds + run.proof_seconds for run in self.all_runs()) > _LONG_RUN_SECONDS

    @property
    def is_modified(self) -> bool:
        return self.has_own_work or (self._generated and self.undo_stack.isClean())

    def edit(self, text: str, problem: Problem, selection: Iterable[int] = ()) -> None:
        self.undo_stack.push(_Edit(self, text, Cities.of(problem), sorted(selection)))

    def paint(self, terrain: np.ndarray) -> None:
        self.undo_stack.push(_Stroke(self, terrain))

    def set_cities(self, cities: Cities, selection: list[int]) -> None:
        self.cities, self.selection = cities, selection
        if not (self.shown and self.fits(self.shown)):
            self._show_latest()
        self.cities_changed.emit()

    def select(self, cities: Iterable[int]) -> None:
        if (selection := sorted(set(cities))) != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def fits(self, run: Result) -> bool:
        return run.fingerprint == self.cities.fingerprint

    @property
    def optimum(self) -> KnownOptimum | None:
        optimum = self.cities.optimum
        for run in filter(self.fits, self.runs):
            optimum = optimum and optimum.unless_beaten_by(run.length)
        return optimum

    @property
    def bound(self) -> Bound | None:
        """The most that any check has shown about the tours through these cities."""
        runs = [run for run in self.runs if self.fits(run) and run.task == TOUR]
        bounds = [Bound(run.length, True) for run in runs if run.optimal]
        bounds += [Bound(run.lower_bound, False) for run in runs if run.lower_bound]
        return max(bounds, key=lambda bound: (bound.is_optimum, bound.length), default=None)

    def with_bound(self, run: Result) -> Result:
        """Return a run as it is shown, with what checks of other runs have shown too."""
        bound = self.bound
        if bound is None or run.optimal or run.task != TOUR or not self.fits(run):
            return run
        tolerance = 0 if self.problem.integral else 1e-11  # the order of a sum changes its end
        is_optimal = bound.is_optimum and run.length <= bound.length * (1 + tolerance)
        return replace(run, lower_bound=max(bound.length, run.lower_bound or 0), optimal=is_optimal)

    def add_run(
        self, run: Result, last_snapshot: Snapshot | None, recording: Recording | None = None
    ) -> None:
        self.runs.append(run)
        if recording:
            self.recordings = dict([*self.recordings.items(), (run, recording)][-_RECORDINGS_KEPT:])
        if last_snapshot:
            self.last_snapshots[run] = last_snapshot
        self.show_run(run)

    def record_check(self, run: Result, checked: Result) -> None:
        """A run keeps its route and gains the bound. A shorter route is an entry of its own."""
        if run not in self.runs:
            return
        if checked.length < run.length:
            spent = checked.proof_seconds - run.proof_seconds
            found = replace(
                Result(checked.tour, checked.length, checked.fingerprint),
                optimal=checked.optimal,
                lower_bound=checked.lower_bound,
                found_by_proof=True,
                stage=Stage.PROOF,
                proof_seconds=spent,
            )
            self.runs.append(found)
            self.show_run(found if self.shown is run else self.shown or found)
            return
        self.runs[self.runs.index(run)] = checked
        if run in self._saved_runs:  # a bound alone does not count as unsaved work
            self._saved_runs[self._saved_runs.index(run)] = checked
        if run in self.last_snapshots:
            self.last_snapshots[checked] = self.last_snapshots[run]
        self.recordings = {
            checked if each is run else each: frames for each, frames in self.recordings.items()
        }
        if self.shown is run:
            self.shown = checked
        self.run_replaced.emit(run, checked)
        self.runs_changed.emit()

    def show_run(self, run: Result) -> None:
        if self.fits(run):
            self.shown = run
        self.runs_changed.emit()

    def remove_run(self, run: Result) -> None:
        self.runs.remove(run)
        if self.shown is run:
            self._show_latest()
        self.runs_changed.emit()

    def set_task(self, task: str) -> None:
        """Keep a run on show only if it is of this task."""
        self.task = task
        if self.shown is None or self.shown.task != task:
            self._show_latest()
        self.runs_changed.emit()

    def _show_latest(self) -> None:
        of_task = (run for run in reversed(self.runs) if run.task == self.task)
        self.shown = next(filter(self.fits, of_task), None)


class _Edit(QUndoCommand):
    def __init__(self, document: Document, text: str, cities: Cities, selection: list[int]) -> None:
        super().__init__(text)
        self._document = document
        self._before = document.cities, document.selection
        self._after = cities, selection

    def redo(self) -> None:
        self._document.set_cities(*self._after)

    def undo(self) -> None:
        self._document.set_cities(*self._before)


class _Stroke(QUndoCommand):
    """Keeps only the tiles that change: a whole map for each step would soon fill the memory."""

    def __init__(self, document: Document, terrain: np.ndarray) -> None:
        super().__init__("paint terrain")
        assert document.problem.grid is not None
        self._document = document
        self._tiles = np.flatnonzero(terrain != document.problem.grid.terrain)
        self._letters = terrain.flat[self._tiles]

    def redo(self) -> None:
        problem = self._document.problem
        assert problem.grid is not None
        terrain = problem.grid.terrain.copy()
        terrain.flat[self._tiles], self._letters = self._letters, terrain.flat[self._tiles]
        painted = replace(problem, grid=replace(problem.grid, terrain=terrain))
        self._document.set_cities(Cities.of(painted), self._document.selection)

    def undo(self) -> None:
        self.redo()  # it swaps the old and the new letters
