"""Traces the legs of the routes on display, off the window's thread."""

from functools import partial
from itertools import chain

from PySide6.QtCore import QObject, Signal

from qtsp_gui.jobs.kernel_loader import KernelLoader
from qtsp_gui.jobs.worker import Worker
from solver import Problem
from solver.runs.solution import Solution
from solver.spaces.space import Pair, TracedLegs

_BATCH_SECONDS = 0.08


class LegTracer(QObject):
    traced = Signal()

    def __init__(self, kernels: KernelLoader) -> None:
        super().__init__(kernels)
        self.legs: TracedLegs | None = None
        self._kernels = kernels
        self._closed = False
        self._urgent: list[Pair] = []
        self._wanted: list[Pair] = []
        self._worker: Worker[None] | None = None
        kernels.ready.connect(self._go_on)

    def follow(self, problem: Problem, urgent: Solution | None, *others: Solution | None) -> None:
        """From now on these solutions are on display."""
        if (fresh := problem.space.leg_tracer()) is None or self._closed:
            self.legs, self._wanted = None, []
            return
        if self.legs is None or self.legs.key != fresh.key:
            self.legs = fresh
        self._urgent, *later = (
            self.legs.pairs(problem.data, *solution.edges(problem)) if solution else []
            for solution in (urgent, *others)
        )
        self._wanted = list(chain(self._urgent, *later))
        self._go_on()

    @property
    def is_behind(self) -> bool:
        """If true, legs of the urgent solution are still to be traced."""
        return bool(self.legs and self.legs.missing(self._urgent))

    def close(self) -> None:
        self._closed, self._wanted = True, []
        if self._worker:
            self._worker.wait()

    def _go_on(self) -> None:
        if self._worker or not (self.legs and self.legs.missing(self._wanted)):
            return
        self._kernels.start()
        if self._kernels.is_ready:
            self._worker = Worker(partial(self.legs.trace, self._wanted, _BATCH_SECONDS))
            self._worker.finished.connect(self._batch_done)
            self._worker.start()

    def _batch_done(self) -> None:
        if worker := self._worker:
            self._worker = None
            worker.outcome()
            self.traced.emit()
            self._go_on()
