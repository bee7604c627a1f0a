"""Gets the compiled solver ready in the background."""

import re
import sys
from pathlib import Path

from PySide6.QtCore import QObject, QProcess, Signal

import solver
from qtsp_gui.jobs.worker import Worker
from solver.compiled import cache
from solver.solving.warm_up import COMPILING, load_kernels


class KernelLoader(QObject):
    """Another process compiles: a thread would slow the window, and hold up Quit."""

    announced = Signal(str)
    progressed = Signal(float)
    """It gives the share of the kernels that are compiled."""
    ready = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.is_ready = False
        self._started = False
        self._closed = False
        self._share = 0.0
        self._compiler = QProcess(self)
        self._compiler.readyReadStandardOutput.connect(self._read_progress)
        self._compiler.finished.connect(self._load)
        self._compiler.errorOccurred.connect(self._load)
        self._loader = Worker(lambda: load_kernels(self.announced.emit, self._report))
        self._loader.finished.connect(self._loaded)

    def start(self) -> None:
        if self._started or self._closed:
            return
        self._started = True
        if cache.is_complete() or cache.folder() is None:
            self._load()
            return
        self.announced.emit(COMPILING)
        self._compiler.setWorkingDirectory(str(Path(solver.__file__).parents[1]))
        self._compiler.start(sys.executable, ["-m", "solver.solving.warm_up"])

    def close(self) -> None:
        self._closed = True
        if self._compiler.state() != QProcess.ProcessState.NotRunning:
            self._compiler.kill()
            self._compiler.waitForFinished()
        self._loader.wait()

    def _read_progress(self) -> None:
        while self._compiler.canReadLine():
            if percent := re.match(rb"(\d+)%", self._compiler.readLine().data()):
                self._report(int(percent[1]) / 100)

    def _report(self, share: float) -> None:
        """Loading what the other process has compiled counts from 0 again, which is not shown."""
        if share > self._share:
            self._share = share
            self.progressed.emit(share)

    def _load(self) -> None:
        """If the other process failed, this compiles after all."""
        if not self._closed:
            self._loader.start()

    def _loaded(self) -> None:
        # An error in loading comes again in the first run, which reports it.
        self.is_ready = True
        self.ready.emit()
