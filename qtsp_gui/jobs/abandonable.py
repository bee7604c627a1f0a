"""Work that waits for a server, and that the user must be able to leave at once."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from qtsp_gui.jobs.worker import TaskObserver
from solver.base.work import Progress

_POLL_MS = 50


class AbandonableJob(QObject):
    """Runs one task at a time. Unlike a `Worker`, a task that is given up is not waited for."""

    progressed = Signal(float)
    failed = Signal(Exception)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._observer = TaskObserver()
        self._outcome: Future[Any] = Future()
        self._take: Callable[[Any], None] | None = None
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._look)

    @property
    def is_busy(self) -> bool:
        return self._take is not None

    def start(self, task: Callable[[Progress], Any], take: Callable[[Any], None]) -> None:
        """Give up any earlier task. `take` gets the result, in the window's thread."""
        self.abandon()
        self._observer, self._outcome, self._take = TaskObserver(), Future(), take
        arguments = task, self._observer, self._outcome
        threading.Thread(target=_run, args=arguments, daemon=True).start()
        self._poll.start()

    def abandon(self) -> None:
        self._observer.is_cancelled, self._take = True, None
        self._poll.stop()

    def _look(self) -> None:
        if not self._outcome.done():
            self.progressed.emit(self._observer.share)
        elif take := self._take:
            self.abandon()
            if error := self._outcome.exception():
                self.failed.emit(error)
            else:
                take(self._outcome.result())


def _run(task: Callable[[Progress], Any], observer: Progress, outcome: Future[Any]) -> None:
    try:
        outcome.set_result(task(observer))
    except Exception as error:
        outcome.set_exception(error)
