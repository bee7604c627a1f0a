"""The cities that the window has open, their selection, and undo."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from qtsp_gui.spaces.adapter import SpaceAdapter
from qtsp_gui.spaces.registry import adapter_of
from solver import Problem
from solver.base.arrays import Floats2D
from solver.reporting.optima import KnownOptimum, known_optimum

_UNDO_STEPS = 500


@dataclass(frozen=True, eq=False)
class Cities:
    """This is a problem with what is derived from it for display, which is slow for a large one."""

    problem: Problem
    adapter: SpaceAdapter
    positions: Floats2D
    fingerprint: str
    optimum: KnownOptimum | None
    faults: dict[int, str]
    """Each city that is out of reach has the reason here."""

    @classmethod
    def of(cls, problem: Problem) -> Self:
        adapter, faults = adapter_of(problem), problem.space.faults()
        optimum = known_optimum(problem)
        return cls(problem, adapter, adapter.positions, problem.fingerprint, optimum, faults)


class Change(NamedTuple):
    """This makes and takes back a change that belongs to an edit, just before the cities change."""

    redo: Callable[[], None]
    undo: Callable[[], None]


Origins = Sequence[int] | None
"""Each city's position before an edit, or `NO_CITY`. None means that new cities come last."""
NO_CHANGE = Change(lambda: None, lambda: None)


class Document(QObject):
    replaced = Signal()
    cities_changed = Signal()
    selection_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self.cities = Cities.of(Problem.from_coordinates([]))
        self.selection: list[int] = []
        self.keep_route: Callable[[Problem, Origins], Change] = lambda *_: NO_CHANGE
        """It is asked before each edit what becomes of the route on show."""
        self.admit: Callable[[Problem], Problem] = lambda problem: problem
        """It is given each problem that has new cities at its end, and may set them aside."""

    @property
    def problem(self) -> Problem:
        return self.cities.problem

    @property
    def adapter(self) -> SpaceAdapter:
        return self.cities.adapter

    def edit(
        self,
        text: str,
        problem: Problem,
        selection: Iterable[int] = (),
        origins: Origins = None,
        route: Change | None = None,
    ) -> None:
        """Take a changed problem, as one step of undo together with the change of its route."""
        if origins is None and problem.size > self.problem.size:
            problem = self.admit(problem)
        after = self.cities if problem is self.problem else Cities.of(problem), sorted(selection)
        before = self.cities, self.selection
        change = route or self.keep_route(problem, origins)

        def redo() -> None:
            change.redo()
            self.set_cities(*after)

        def undo() -> None:
            change.undo()
            self.set_cities(*before)

        self.undo_stack.push(_Step(text, redo, undo))

    def swap(self, text: str, change: Callable[[Problem], Problem]) -> None:
        """Make a change that undoes itself when it is repeated, so that no problem is kept."""

        def apply() -> None:
            self.set_cities(Cities.of(change(self.problem)), self.selection)

        self.undo_stack.push(_Step(text, apply, apply))

    def set_cities(self, cities: Cities, selection: list[int]) -> None:
        self.cities, self.selection = cities, selection
        self.cities_changed.emit()

    def select(self, cities: Iterable[int]) -> None:
        if (selection := sorted(set(cities))) != self.selection:
            self.selection = selection
            self.selection_changed.emit()


class _Step(QUndoCommand):
    def __init__(self, text: str, redo: Callable[[], None], undo: Callable[[], None]) -> None:
        super().__init__(text)
        self._redo, self._undo = redo, undo

    def redo(self) -> None:
        self._redo()

    def undo(self) -> None:
        self._undo()
