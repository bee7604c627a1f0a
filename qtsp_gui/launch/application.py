"""Starts Qt and the main window."""

import gc
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import (
    QEvent,
    QMessageLogContext,
    QSettings,
    QTimer,
    QtMsgType,
    Signal,
    qInstallMessageHandler,
)
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from qtsp_gui.desktop import failures, log
from qtsp_gui.dialogs import messages
from qtsp_gui.window.main_window import MainWindow
from solver import __version__
from solver.base.bundled import resource

_COLLECT_EVERY_MS = 1000
_FULL_COLLECTION_EVERY = 30


class Application(QApplication):
    files_dropped = Signal(list)

    def __init__(self) -> None:
        super().__init__(sys.argv[:1])
        self.setApplicationName("QTSP")
        self.setApplicationVersion(__version__)
        self.setDesktopFileName("qtsp")  # Wayland finds the icon by it
        self.setWindowIcon(QIcon(str(resource("icon.svg"))))
        # The window's thread gets the GIL back sooner while another thread runs Python.
        sys.setswitchinterval(0.0005)
        # The cyclic collector may run in any thread, and Qt objects must die in this one.
        gc.disable()
        self._collections = 0
        self._collector = QTimer(self, interval=_COLLECT_EVERY_MS)
        self._collector.timeout.connect(self._collect)
        self._collector.start()

    def event(self, event: QEvent) -> bool:
        """macOS sends an event for a file that is double-clicked or dropped on the icon."""
        if isinstance(event, QFileOpenEvent):
            if event.file() not in sys.argv[1:]:  # it sends those of the command line too
                self.files_dropped.emit([Path(event.file())])
            return True
        return super().event(event)

    def _collect(self) -> None:
        self._collections += 1
        gc.collect(1 if self._collections % _FULL_COLLECTION_EVERY else 2)

    def settle(self) -> None:
        """Exempt all that start-up has built from garbage collection, which it would slow."""
        gc.freeze()


def open_window(application: Application, preferences: QSettings) -> MainWindow:
    window = MainWindow(preferences)
    window.state.runner.kernels.ready.connect(application.settle)
    application.files_dropped.connect(window.open_soon)
    window.show()
    QTimer.singleShot(0, window.state.runner.kernels.start)
    return window


def run_window(file: Path | None) -> int:
    log.record_crashes()
    qInstallMessageHandler(_log_qt_message)
    application = Application()
    window = open_window(application, QSettings("QTSP", "QTSP"))
    reporting = False

    def report(kind: type[BaseException], error: BaseException, _: TracebackType | None) -> None:
        nonlocal reporting
        traceback.print_exception(error)
        if not reporting:  # an error in painting would come again behind its own dialog
            reporting = True
            messages.show_failure(window, error)
            reporting = False

    sys.excepthook = report
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    QTimer.singleShot(0, window, lambda: window.begin_with(file))
    return application.exec()


def _log_qt_message(kind: QtMsgType, _: QMessageLogContext, message: str) -> None:
    print(message, file=sys.stderr)
    log.logger().warning(f"Qt: {message}")
    if kind == QtMsgType.QtFatalMsg:  # Qt aborts next, so it cannot show a dialog itself
        failures.show_without_qt(f"QTSP has to close.\n{message}\n{failures.log_notice()}")
