"""Compares methods, or sweeps parameters, over many seeds."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QWidget

from qtsp_gui.dialogs import messages
from qtsp_gui.state.app_state import AppState
from qtsp_gui.study.results_view import ResultsView
from qtsp_gui.study.setup_panel import SetupPanel
from qtsp_gui.study.study_window import StudyWindow
from qtsp_gui.style import theme
from qtsp_gui.style.widgets import boxed, column, row
from solver import Observer, Settings
from solver.study.findings import Findings
from solver.study.journal import Journal
from solver.study.plan import Case, Study, examples
from solver.study.report import saving
from solver.study.report.intervals import interval_table
from solver.study.report.table import Table
from solver.study.running import run_study


class CompareWindow(StudyWindow):
    def __init__(self, parent: QWidget, state: AppState, preferences: QSettings) -> None:
        super().__init__(parent, "Compare", state.runner.kernels, preferences)
        self._state = state
        self._journal = Journal()
        self._study: Study | None = None
        self.setup, self.results = SetupPanel(lambda: self.folder), ResultsView()
        self.setup.setFixedWidth(self.setup.minimumSizeHint().width())
        first, *others = examples()
        self.setup.cases.add([self._open_case()], ticked=True)
        self.setup.cases.add([first], ticked=not state.problem.size)
        self.setup.cases.add(others, ticked=False)
        self._cities_changed()
        body = boxed(row(self.setup, self.results, spacing=12))
        self.setLayout(column(body, self.bar, margin=8, spacing=8, stretch=(1, 0)))
        state.document.cities_changed.connect(self._cities_changed)
        copy = QShortcut(QKeySequence.StandardKey.Copy, self.results.table, self.copy_button.click)
        copy.setContext(Qt.ShortcutContext.WidgetShortcut)
        self.results.settings_wanted.connect(self._use_settings)
        self.setup.task.currentIndexChanged.connect(self._style_tick_boxes)

    def take_task(self) -> None:
        """Choose the main window's task, unless a study is under way."""
        if not self.is_busy:
            box = self.setup.task
            box.setCurrentIndex(box.findData(self._state.settings.choices.task))

    def prepare(self) -> Callable[[Observer], None]:
        study = self.setup.study(self._state.settings.checked)
        if refusals := study.refusals():
            messages.show_notices(self, ["These runs will be left out.", *refusals[:6]])
        self._study = study
        self._journal.keep_only({key for keys in study.keys for key in keys})
        return partial(run_study, study, self._journal)

    def refresh(self) -> tuple[float, str]:
        assert self._study
        self.results.show_findings(findings := Findings(self._study, self._journal))
        done, planned = findings.finished, self._study.run_count
        return done / planned, f"{done:,} of {planned:,} runs"

    def writer(self, path: Path) -> Callable[[], None]:
        assert self.results.findings
        return partial(saving.save_all, path, self.results.findings)

    def table(self) -> Table:
        assert self.results.findings
        return interval_table(self.results.findings)

    def set_locked(self, locked: bool) -> None:
        super().set_locked(locked)
        self.setup.setEnabled(not locked)

    def set_theme(self, colours: theme.Theme) -> None:
        super().set_theme(colours)
        self.results.set_theme(colours)
        self._style_tick_boxes()

    def _style_tick_boxes(self) -> None:
        for box in (*self.setup.findChildren(QCheckBox), self.setup.cases.list):
            box.setStyleSheet(theme.tick_boxes(theme.current_theme()))

    def _open_case(self) -> Case:
        return Case(self._state.problem.name or "Untitled", self._state.problem)

    def _cities_changed(self) -> None:
        self.setup.cases.replace_first(self._open_case())

    def _use_settings(self, settings: Settings) -> None:
        if self._state.runner.is_busy:
            self.status.setText("Stop the run in the main window first.")
        else:
            self._state.settings.use(settings)
            self.status.setText("The main window now has these settings.")
