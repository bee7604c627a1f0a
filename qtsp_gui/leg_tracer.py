"""Traces the legs of the routes on display, off the window's thread."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from qtsp_gui.kernel_loader import KernelLoader
from qtsp_gui.worker import Worker
from solver import Problem
from solver.arrays import Ints
from solver.grid.legs import Legs, Pair

_BATCH_SECONDS = 0.08


class LegTracer(QObject):
    traced = Signal()

    def __init__(self, kernels: KernelLoader) -> None:
        super().__init__(kernels)
        self.legs: Legs | None = None
        self._kernels = kernels
        self._closed = False
        self._wanted: list[Pair] = []
        self._worker: Worker[None] | None = None
        kernels.ready.connect(self._go_on)

    def follow(self, problem: Problem, *tours: Ints | None) -> None:
        """From now on these tours are on display, the first being the most urgent."""
        if problem.grid is None or self._closed:
            self.legs, self._wanted = None, []
            return
        if self.legs is None or self.legs.grid.fingerprint != problem.grid.fingerprint:
            self.legs = Legs(problem.grid)
        self._wanted = [
            pair
            for tour in tours
            if tour is not None
            for pair in self.legs.pairs(problem.data, *problem.edges(tour))
        ]
        self._go_on()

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
