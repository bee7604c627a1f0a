"""Runs a task in a thread while the window keeps painting, with a notice if it takes long."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from qtsp_gui.jobs.worker import TaskObserver, Worker
from qtsp_gui.style.widgets import label
from solver.base.work import Progress

Value = TypeVar("Value")
_UNANNOUNCED_MS, _REFRESH_MS = 400, 100


def wait_for(parent: QWidget, text: str, task: Callable[[], Value]) -> Value:
    return _run(task, _BusyNotice(parent, text, None))


def wait_with_progress(parent: QWidget, text: str, task: Callable[[Progress], Value]) -> Value:
    """Return what the task returns. The notice shows how far it is, and can cancel it."""
    observer = TaskObserver()
    return _run(lambda: task(observer), _BusyNotice(parent, text, observer))


def _run(task: Callable[[], Value], notice: QDialog) -> Value:
    worker, loop = Worker(task), QEventLoop()
    worker.finished.connect(loop.quit)
    worker.finished.connect(notice.accept)
    worker.start()
    QTimer.singleShot(_UNANNOUNCED_MS, loop, loop.quit)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if notice.result() != QDialog.DialogCode.Accepted and not worker.isFinished():
        notice.exec()
    notice.deleteLater()
    return worker.outcome()


class _BusyNotice(QDialog):
    def __init__(self, parent: QWidget, text: str, observer: TaskObserver | None) -> None:
        super().__init__(parent)
        self._observer = observer
        self._bar = QProgressBar(minimum=0, maximum=100 if observer else 0)
        self.setWindowTitle("QTSP")
        self.setWindowFlag(Qt.WindowType.WindowCloseButtonHint, False)
        layout = QVBoxLayout(self)
        layout.addWidget(label(text))
        layout.addWidget(self._bar)
        if observer:
            layout.addWidget(buttons := QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel))
            buttons.rejected.connect(self.reject)
            timer = QTimer(self, interval=_REFRESH_MS)
            timer.timeout.connect(self._refresh)
            timer.start()

    def _refresh(self) -> None:
        self._bar.setValue(round(100 * self._observer.share) if self._observer else 0)

    def reject(self) -> None:
        """Escape must not let the user back at work before the task has ended."""
        if self._observer:
            self._observer.is_cancelled = True

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
