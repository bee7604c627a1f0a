"""Starts Qt and the main window."""

import gc
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from qtsp_gui import dialogs
from qtsp_gui.main_window import MainWindow
from solver import __version__
from solver.bundled import resource

_COLLECT_EVERY_MS = 1000
_FULL_COLLECTION_EVERY = 30


class Application(QApplication):
    def __init__(self) -> None:
        super().__init__(sys.argv[:1])
        self.setApplicationName("QTSP")
        self.setApplicationVersion(__version__)
        self.setWindowIcon(QIcon(str(resource("icon.svg"))))
        # The window's thread gets the GIL back sooner while another thread runs Python.
        sys.setswitchinterval(0.0005)
        # The cyclic collector may run in any thread, and Qt objects must die in this one.
        gc.disable()
        self._collections = 0
        self._collector = QTimer(self, interval=_COLLECT_EVERY_MS)
        self._collector.timeout.connect(self._collect)
        self._collector.start()

    def _collect(self) -> None:
        self._collections += 1
        gc.collect(1 if self._collections % _FULL_COLLECTION_EVERY else 2)

    def settle(self) -> None:
        """What start-up has built stays for good, and need not slow each collection."""
        gc.freeze()


def open_window(application: Application, preferences: QSettings) -> MainWindow:
    window = MainWindow(preferences)
    window.runner.kernels.ready.connect(application.settle)
    window.show()
    QTimer.singleShot(0, window.runner.kernels.start)
    return window


def run_window(file: Path | None) -> int:
    application = Application()
    window = open_window(application, QSettings("QTSP", "QTSP"))
    reporting = False

    def report(kind: type[BaseException], error: BaseException, _: TracebackType | None) -> None:
        nonlocal reporting
        traceback.print_exception(error)
        if not reporting:  # an error in painting would come again behind its own dialog
            reporting = True
            dialogs.show_failure(window, error)
            reporting = False

    sys.excepthook = report
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    if file is not None:
        QTimer.singleShot(0, lambda: window.files.open_paths([file]))
    return application.exec()
