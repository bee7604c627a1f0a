"""Finds out in the background how good the route on show is."""

from PySide6.QtCore import QObject, Signal

from qtsp_gui.jobs.worker import Worker
from qtsp_gui.model.runs import RunEntry, RunList
from solver import Cancelled, Observer, Problem, Result, prove
from solver.base.limits import MAX_PROOF_CITIES, QUICK_PROOF_CITIES, QUICK_PROOF_SECONDS
from solver.reporting.wording import check_text
from solver.runs.result import Ending

_QUICK_BOUND_CITIES = 2000
_ASKED_SECONDS = 120.0


class _Check(Observer):
    """The solving thread writes the entry's `check`, and the window's thread `is_stopped`."""

    def __init__(self, problem: Problem, entry: RunEntry, seconds: float, bound_only: bool) -> None:
        self.problem, self.entry, self.is_stopped = problem, entry, False
        entry.check = result = entry.result
        self.worker = Worker(lambda: prove(problem, result, seconds, self, bound_only))

    def proving(self, result: Result) -> None:
        self.entry.check = result

    def should_stop(self) -> bool:
        return self.is_stopped


class Prover(QObject):
    state_changed = Signal()
    failed = Signal(object)
    concluded = Signal(str)
    """Every check ends with this statement, or else has `failed`."""

    def __init__(self, runs: RunList) -> None:
        super().__init__(runs)
        self._runs, self._document = runs, runs.document
        self._check: _Check | None = None
        runs.document.cities_changed.connect(self._stop_if_outdated)
        runs.changed.connect(self._stop_if_outdated)

    @property
    def is_busy(self) -> bool:
        return self._check is not None

    @property
    def has_work(self) -> bool:
        """If true, more could be learned of the run on show."""
        entry, bound = self._runs.shown, self._runs.bound
        if entry is None or not entry.result.solution.routes or (bound and bound.is_optimum):
            return False
        problem = self._document.problem
        return problem.is_plain and (bound is None or problem.size <= MAX_PROOF_CITIES)

    def start(self, seconds: float = _ASKED_SECONDS, bound_only: bool = False) -> None:
        if self._runs.shown and self.has_work and not self.is_busy:
            self._check = _Check(self._document.problem, self._runs.shown, seconds, bound_only)
            self._check.worker.finished.connect(self._finished)
            self._check.worker.start()
            self.state_changed.emit()

    def follow(self, entry: RunEntry) -> None:
        """Check a run that has just ended, where that is quick."""
        run, size = entry.result, self._document.problem.size
        searched = run.settings and run.settings.abilities.has_local_search
        is_promising = searched and run.ending != Ending.STOPPED
        if is_promising and entry is self._runs.shown and size <= _QUICK_BOUND_CITIES:
            self.start(QUICK_PROOF_SECONDS, bound_only=size > QUICK_PROOF_CITIES)

    def stop(self) -> None:
        """End any check, and keep what it has found."""
        check, self._check = self._check, None
        if check is None:
            return
        check.is_stopped = True
        check.worker.wait()
        check.entry.check = None
        try:
            checked = check.worker.outcome()
        except Cancelled:
            self.concluded.emit(check_text(check.entry.result, check.problem))
        except Exception as error:
            self.failed.emit(error)
        else:
            if checked.lower_bound or checked.optimal:
                self._runs.record_check(check.entry, checked)
            self.concluded.emit(check_text(checked, check.problem))
        self.state_changed.emit()

    def _stop_if_outdated(self) -> None:
        if self._check and self._check.entry is not self._runs.shown:
            self.stop()

    def _finished(self) -> None:
        # The signal of a check that was stopped can arrive during the next one.
        if self._check and self._check.worker.is_done:
            self.stop()
