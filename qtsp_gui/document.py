"""What the window has open: the cities, their runs, the selection, and undo."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Self
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from solver import Problem, Result, Settings, Snapshot
from solver.arrays import FloatTable
from solver.layout import positions
from solver.optima import KnownOptimum, known_optimum
from solver.project import Project

_UNDO_STEPS = 500
# Runs that took longer than this are worth a question before they are dropped.
_PRECIOUS_SECONDS = 30


@dataclass(frozen=True, eq=False)
class Cities:
    """A problem with what is derived from it for display, which is slow for a large one."""

    problem: Problem
    positions: FloatTable
    fingerprint: str
    optimum: KnownOptimum | None

    @classmethod
    def of(cls, problem: Problem) -> Self:
        return cls(problem, positions(problem), problem.fingerprint, known_optimum(problem))


class Document(QObject):
    replaced = Signal()
    cities_changed = Signal()
    runs_changed = Signal()
    selection_changed = Signal()
    saved = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self.last_snapshots: WeakKeyDictionary[Result, Snapshot] = WeakKeyDictionary()
        self.cities = Cities.of(Problem.from_coordinates([]))
        self.selection: list[int] = []
        self.runs: list[Result] = []
        self.shown: Result | None = None
        self.path: Path | None = None
        self._saved_runs: list[Result] = []
        self._generated: Cities | None = None

    @property
    def problem(self) -> Problem:
        return self.cities.problem

    def replace(
        self, project: Project, cities: Cities, path: Path | None = None, generated: bool = False
    ) -> None:
        """Start over. `path` is the project file; `generated` cities exist in no file."""
        self.cities, self.path, self.selection = cities, path, []
        self.runs, self._saved_runs = list(project.runs), list(project.runs)
        self.shown = None if project.shown is None else project.runs[project.shown]
        self._generated = cities if generated else None
        self.undo_stack.clear()
        self.cities_changed.emit()
        self.replaced.emit()

    def as_project(self, settings: Settings) -> Project:
        shown = None if self.shown is None else self.runs.index(self.shown)
        return Project(self.problem, settings, tuple(self.runs), shown)

    def mark_saved(self, path: Path, runs: list[Result]) -> None:
        """`runs` are those that were written; another may have finished meanwhile."""
        self.path, self._saved_runs, self._generated = path, runs, None
        self.undo_stack.setClean()
        self.saved.emit()

    @property
    def has_own_work(self) -> bool:
        """Whether there are unsaved edits, or unsaved runs that would be missed."""
        if not self.undo_stack.isClean() and (self.problem.size or self.path):
            return True
        if self.path:
            return self.runs != self._saved_runs
        return sum(run.seconds for run in self.runs) > _PRECIOUS_SECONDS

    @property
    def is_modified(self) -> bool:
        return self.has_own_work or self.cities is self._generated

    def edit(self, text: str, problem: Problem, selection: Iterable[int] = ()) -> None:
        self.undo_stack.push(_Edit(self, text, Cities.of(problem), sorted(selection)))

    def set_cities(self, cities: Cities, selection: list[int]) -> None:
        self.cities, self.selection = cities, selection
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

    def add_run(self, run: Result, last_snapshot: Snapshot | None) -> None:
        self.runs.append(run)
        if last_snapshot:
            self.last_snapshots[run] = last_snapshot
        self.show_run(run)

    def show_run(self, run: Result) -> None:
        if self.fits(run):
            self.shown = run
        self.runs_changed.emit()

    def remove_run(self, run: Result) -> None:
        self.runs.remove(run)
        if self.shown is run:
            self._show_latest()
        self.runs_changed.emit()

    def _show_latest(self) -> None:
        self.shown = next(filter(self.fits, reversed(self.runs)), None)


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
