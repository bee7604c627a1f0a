"""The runs that have ended, which of them is on show, and what their checks have shown."""

from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from qtsp_gui.model.document import Document
from solver import Project, Result, Settings, Snapshot, Stage
from solver.base.limits import MAX_KEPT_Q_ENTRIES
from solver.problem.timetable import Timetable
from solver.reporting.optima import KnownOptimum
from solver.runs.recording import Recording

_RECORDINGS_KEPT = 4
_IDS = count(1)


@dataclass(eq=False)
class RunEntry:
    """An entry stays the same run while a check replaces its result."""

    result: Result
    snapshot: Snapshot | None = None
    recording: Recording | None = None
    check: Result | None = None
    """While a check is under way, this is the result with the bound so far."""
    is_plotted: bool = False
    is_edit: bool = False
    """If true, an edit made this entry, and the next edit takes its place in the list."""
    id: int = field(default_factory=lambda: next(_IDS))

    @property
    def is_own_order(self) -> bool:
        return self.result.is_drawn or self.result.is_kept

    @property
    def replay(self) -> tuple[Snapshot, ...]:
        """These are snapshots from all over the run, if its recording is still kept."""
        return self.recording.ending_with(self.snapshot) if self.recording and self.snapshot else ()


class Bound(NamedTuple):
    length: float
    is_optimum: bool


class Yardsticks(NamedTuple):
    """The routes through the cities with this fingerprint are judged by these lengths."""

    fingerprint: str
    nearest_neighbour: float | None
    shortest: float | None
    tried_proof: bool


class RunList(QObject):
    changed = Signal()
    added = Signal(RunEntry)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.entries: list[RunEntry] = []
        """They include the runs from before the cities were last edited."""
        self.shown: RunEntry | None = None
        self.task = Settings.task
        self.keeps_routes = False
        """If true, the order on show lasts through edits, and no check replaces the user's own."""
        self._yardsticks: Yardsticks | None = None
        self._timed: tuple[object, object, list[Timetable]] = (None, None, [])
        document.cities_changed.connect(self._keep_fitting)

    def take_from(self, project: Project) -> None:
        """Start over, with no signal. The document must take the project's cities next."""
        self.entries = [*map(RunEntry, project.runs)]
        self.shown = None if project.shown is None else self.entries[project.shown]

    def fits(self, result: Result) -> bool:
        return result.fingerprint == self.document.cities.fingerprint

    def _fitting_results(self) -> list[Result]:
        return [entry.result for entry in self.entries if self.fits(entry.result)]

    @property
    def optimum(self) -> KnownOptimum | None:
        optimum = self.document.cities.optimum
        for result in self._fitting_results():
            optimum = optimum and optimum.unless_beaten_by(result.length)
        return optimum

    @property
    def bound(self) -> Bound | None:
        """This is the most that any check has shown about routes through these cities."""
        results = [each for each in self._fitting_results() if each.solution.routes]
        bounds = [Bound(each.length, True) for each in results if each.optimal]
        bounds += [Bound(each.lower_bound, False) for each in results if each.lower_bound]
        return max(bounds, key=lambda bound: (bound.is_optimum, bound.length), default=None)

    @property
    def yardsticks(self) -> Yardsticks | None:
        known = self._yardsticks
        return known if known and known.fingerprint == self.document.cities.fingerprint else None

    @yardsticks.setter
    def yardsticks(self, found: Yardsticks) -> None:
        self._yardsticks = found

    @property
    def shortest(self) -> float | None:
        """No route through these cities is shorter than this one, as far as that is proven."""
        if (bound := self.bound) and bound.is_optimum:
            return bound.length
        return self.yardsticks.shortest if self.yardsticks else None

    @property
    def timetables(self) -> list[Timetable]:
        """These are the times and loads of the routes on show, if the problem has a day."""
        problem, shown = self.document.problem, self.shown
        if not (shown and problem.has_day and self.fits(shown.result)):
            return []
        solution = shown.result.solution
        if self._timed[0] is not problem or self._timed[1] is not solution:
            self._timed = problem, solution, solution.timetables(problem)
        return self._timed[2]

    def with_bound(self, run: Result) -> Result:
        """Return a result as it is shown, with what checks of other runs have shown too."""
        bound = self.bound
        if bound is None or run.optimal or not run.solution.routes or not self.fits(run):
            return run
        # The order of a sum changes its last digits.
        tolerance = 0 if self.document.problem.integral else 1e-11
        is_optimal = bound.is_optimum and run.length <= bound.length * (1 + tolerance)
        return replace(run, lower_bound=max(bound.length, run.lower_bound or 0), optimal=is_optimal)

    def add(self, entry: RunEntry) -> None:
        self.entries.append(entry)
        for older in [each for each in self.entries if each.recording][:-_RECORDINGS_KEPT]:
            older.recording = None
            if older.result.q and older.result.q.values.size > MAX_KEPT_Q_ENTRIES:
                older.result = replace(older.result, q=None)
        self.show(entry)
        self.added.emit(entry)

    def exchange(self, old: RunEntry | None, new: RunEntry | None) -> None:
        """Show another entry, with no signal. One that an edit made leaves the list for it."""
        if old and new and old.is_edit and old in self.entries:
            self.entries.remove(old)
        if new and new not in self.entries:
            self.entries.append(new)
        self.shown = new

    def record_check(self, entry: RunEntry, checked: Result) -> None:
        """A run keeps its route and gains the bound. A shorter route is an entry of its own."""
        if entry not in self.entries:
            return
        if checked.length < entry.result.length:
            found = Result(
                solution=checked.solution,
                length=checked.length,
                fingerprint=checked.fingerprint,
                optimal=checked.optimal,
                lower_bound=checked.lower_bound,
                found_by_proof=True,
                stage=Stage.PROOF,
                proof_seconds=checked.proof_seconds - entry.result.proof_seconds,
            )
            self.entries.append(RunEntry(found))
            stays = self.keeps_routes and entry.is_own_order
            if self.shown in (entry, None) and self.fits(found) and not stays:
                self.shown = self.entries[-1]
        else:
            entry.result = checked
        self.changed.emit()

    def show(self, entry: RunEntry) -> None:
        if self.fits(entry.result):
            self.shown = entry
        self.changed.emit()

    def remove(self, entry: RunEntry) -> None:
        self.entries.remove(entry)
        if self.shown is entry:
            self._show_latest()
        self.changed.emit()

    def set_task(self, task: str) -> None:
        """Keep a run on show only if it is of this task."""
        if task != self.task:
            self.task = task
            if self.shown is None or self.shown.result.task != task:
                self._show_latest()
            self.changed.emit()

    def _keep_fitting(self) -> None:
        if not (self.shown and self.fits(self.shown.result)):
            self._show_latest()

    def _show_latest(self) -> None:
        of_task = (each for each in reversed(self.entries) if each.result.task == self.task)
        self.shown = next((each for each in of_task if self.fits(each.result)), None)
