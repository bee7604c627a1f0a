"""Finds in the background what a route is judged by: nearest neighbour, and the shortest length."""

from contextlib import suppress

from PySide6.QtCore import QObject, Signal

from qtsp_gui.jobs.worker import Worker
from qtsp_gui.model.runs import RunList, Yardsticks
from solver import Cancelled, InputError, Observer, Problem, Settings, prove, solve
from solver.base.limits import QUICK_PROOF_CITIES, QUICK_PROOF_SECONDS

_MOST_CITIES = 2000


class _Inquiry(Observer):
    def __init__(self, problem: Problem, wants_shortest: bool) -> None:
        self.problem, self.is_stopped = problem, False
        self.worker = Worker(lambda: self._measure(wants_shortest))

    def should_stop(self) -> bool:
        return self.is_stopped

    def _measure(self, wants_shortest: bool) -> Yardsticks:
        nearest = shortest = None
        # Where roads are missing, either search may find no route.
        with suppress(InputError, Cancelled):
            nearest = solve(self.problem, Settings(method="nearest-neighbour"), self).length
        with suppress(InputError, Cancelled):
            if wants_shortest:
                best = solve(self.problem, Settings(seed=1, iterations=100), self)
                best = prove(self.problem, best, QUICK_PROOF_SECONDS, self)
                shortest = best.length if best.optimal else None
        return Yardsticks(self.problem.fingerprint, nearest, shortest, wants_shortest)


class Judge(QObject):
    """It adds no run to the list, so the route on show stays that of the learner."""

    judged = Signal()

    def __init__(self, runs: RunList) -> None:
        super().__init__(runs)
        self._runs = runs
        self._inquiry: _Inquiry | None = None
        runs.document.cities_changed.connect(self.stop)

    @property
    def is_busy(self) -> bool:
        return self._inquiry is not None

    def start(self, is_being_proven: bool) -> None:
        """Find what is still lacking to judge the run on show."""
        problem, shown, known = self._runs.document.problem, self._runs.shown, self._runs.yardsticks
        if (
            self.is_busy
            or not (shown and shown.result.solution.routes)
            or problem.size > _MOST_CITIES
            or not problem.is_plain
        ):
            return
        is_settled = is_being_proven or self._runs.shortest is not None
        wants_shortest = problem.size <= QUICK_PROOF_CITIES and not is_settled
        if known is None or (wants_shortest and not known.tried_proof):
            self._inquiry = _Inquiry(problem, wants_shortest)
            self._inquiry.worker.finished.connect(self._finished)
            self._inquiry.worker.start()

    def stop(self) -> None:
        """End the search, whose half-made findings count for nothing."""
        inquiry, self._inquiry = self._inquiry, None
        if inquiry:
            inquiry.is_stopped = True
            inquiry.worker.wait()

    def _finished(self) -> None:
        if (inquiry := self._inquiry) and inquiry.worker.is_done:
            self._inquiry = None
            self._runs.yardsticks = inquiry.worker.outcome()
            self.judged.emit()
