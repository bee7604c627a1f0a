"""Holds what the study windows share: Run and Stop, the progress, and the exports."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QProgressBar, QPushButton, QWidget

from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.waiting import wait_for
from qtsp_gui.jobs.kernel_loader import KernelLoader
from qtsp_gui.jobs.worker import TaskObserver, Worker
from qtsp_gui.style import theme
from qtsp_gui.style.widgets import ElidedLabel, boxed, row
from solver import InputError, Observer
from solver.reporting.wording import time_left_text
from solver.study.report.saving import write_text
from solver.study.report.table import Table

_REFRESH_MS = 400
_USUAL_SIZE = QSize(1240, 680)


class WorkWindow(QWidget):
    """The work of such a window, which opens beside the main one, stops when it closes."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent.window(), Qt.WindowType.Window)
        self.setWindowTitle(f"{title} – QTSP")
        self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize() - QSize(20, 40)))
        QShortcut(QKeySequence.StandardKey.Close, self, self.close)

    def stop(self) -> None:
        raise NotImplementedError

    def closeEvent(self, event: QCloseEvent) -> None:
        self.stop()


class StudyWindow(WorkWindow):
    def __init__(
        self, parent: QWidget, title: str, kernels: KernelLoader, preferences: QSettings
    ) -> None:
        super().__init__(parent, title)
        self._kernels, self._preferences = kernels, preferences
        self._worker: Worker[None] | None = None
        self._observer = TaskObserver()
        self._launched = False
        self._began = 0.0, 0.0
        """These are the time and the share that was done when the work was launched."""
        self.report_failure: Callable[[BaseException], None] = partial(messages.show_failure, self)
        self.run_button, self.stop_button = QPushButton("&Run"), QPushButton("S&top")
        self.save_button = QPushButton("Save r&eport…")
        self.copy_button, self.latex_button = (
            QPushButton("&Copy table"),
            QPushButton("Export &LaTeX…"),
        )
        self.status = ElidedLabel("note")
        self.progress = QProgressBar(textVisible=False, maximum=1000)
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedSize(180, 12)
        self._exports = self.copy_button, self.latex_button, self.save_button
        parts = self.run_button, self.stop_button, self.progress, self.status, *self._exports
        self.bar = boxed(row(*parts, stretch=[int(part is self.status) for part in parts]))
        for button, keys, slot in (
            (self.run_button, "F5", self._start),
            (self.stop_button, "F8", self.stop),
            (self.copy_button, "Ctrl+Shift+C", self._copy_table),
            (self.latex_button, "Ctrl+E", self._export_table),
            (self.save_button, "Ctrl+S", self._save_report),
        ):
            button.clicked.connect(slot)
            button.setToolTip(keys)
            QShortcut(QKeySequence(keys), self, button.click)
        self._ticks = QTimer(self, singleShot=True, interval=_REFRESH_MS)
        self._ticks.timeout.connect(self._tick)
        for button in (self.stop_button, *self._exports):
            button.setEnabled(False)

    def prepare(self) -> Callable[[Observer], None]:
        """Return the work for another thread, or raise `InputError` if there is no study."""
        raise NotImplementedError

    def refresh(self) -> tuple[float, str]:
        """Show what has been found. Return the share that is done, and words for it."""
        raise NotImplementedError

    def writer(self, path: Path) -> Callable[[], None]:
        """Return a function that writes the report as it stands now."""
        raise NotImplementedError

    def table(self) -> Table:
        """Return the table of the results as they stand now."""
        raise NotImplementedError

    def set_locked(self, locked: bool) -> None:
        self.run_button.setEnabled(not locked)
        self.stop_button.setEnabled(locked)

    def set_theme(self, colours: theme.Theme) -> None:
        self.run_button.setStyleSheet(theme.prominent_button(colours))

    @property
    def is_busy(self) -> bool:
        return self._worker is not None

    @property
    def folder(self) -> Path:
        return Path(str(self._preferences.value("folder") or Path.cwd()))

    def stop(self) -> None:
        self._observer.is_cancelled = True
        self._finish_work()

    def _start(self) -> None:
        try:
            work = self.prepare()
        except InputError as error:
            self.report_failure(error)
            return
        self._observer = observer = TaskObserver()
        self._worker, self._launched = Worker(lambda: work(observer)), False
        self.set_locked(True)
        self.stop_button.setFocus()
        self._kernels.start()
        self._tick()

    def _tick(self) -> None:
        if self._worker and self._worker.is_done:
            self._finish_work()
        elif self._worker:
            if self._kernels.is_ready and not self._launched:
                self._launched, self._began = True, (time.monotonic(), self.refresh()[0])
                self._worker.start()
            self._show_progress()
            self._ticks.start()

    def _finish_work(self) -> None:
        worker, self._worker = self._worker, None
        if worker is None:
            return
        worker.wait()
        self.set_locked(False)
        self._show_progress()
        try:
            worker.outcome()
        except Exception as error:
            self.report_failure(error)

    def _show_progress(self) -> None:
        share, text = self.refresh()
        self.progress.setValue(round(1000 * share))
        if share < 1 and not self.is_busy:
            text += " · stopped; Run goes on from here"
        elif self._launched:
            began_at, first_share = self._began
            if left := time_left_text(time.monotonic() - began_at, first_share, share):
                text += f" · {left}"
        self.status.setText("Getting ready…" if self.is_busy and not share else text)
        for button in self._exports:
            button.setEnabled(share > 0)

    def _copy_table(self) -> None:
        content, (text, html) = QMimeData(), self.table().for_clipboard()
        content.setText(text)
        content.setHtml(f'<meta charset="utf-8">{html}')
        QApplication.clipboard().setMimeData(content)
        self.status.setText("Copied the table, to paste into a spreadsheet or a document.")

    def _export_table(self) -> None:
        latex = self.table().latex()
        self._save("table.tex", "LaTeX table", lambda path: partial(write_text, path, latex))

    def _save_report(self) -> None:
        self._save("report.html", "Report", self.writer)

    def _save(self, name: str, kind: str, writer: Callable[[Path], Callable[[], None]]) -> None:
        proposal = self.folder / name
        kinds, title = {proposal.suffix: kind}, f"Save the {proposal.stem}"
        if path := messages.choose_file_to_write(self, title, proposal, kinds):
            try:
                wait_for(self, f"Writing {path.name}…", writer(path))
            except InputError as error:
                self.report_failure(error)
            else:
                self._preferences.setValue("folder", str(path.resolve().parent))
                self.status.setText(f"Saved {path}")
