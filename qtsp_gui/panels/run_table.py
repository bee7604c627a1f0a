"""The runs so far. A click shows one, and a tick lays it over the plot."""

import math

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QMenu, QTreeWidget, QTreeWidgetItem

from qtsp_gui.canvas.frame import swatch
from qtsp_gui.model.runs import RunEntry
from qtsp_gui.panels.mirrored_table import LEFT, RIGHT
from qtsp_gui.state.app_state import AppState
from qtsp_gui.style.theme import LIGHT, Theme
from qtsp_gui.style.widgets import plain_tip
from solver import Problem, Result
from solver.reporting.wording import (
    changed_parameters,
    distance_text,
    method_text,
    parameters_text,
    seconds_text,
)
from solver.solving.solve import automatic_iterations

_TITLES = ("Run", "Length", "Seed")
_LETTERS_WITH_SEED = 40


class RunTable(QTreeWidget):
    overlays_changed = Signal()

    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self._theme = LIGHT
        self._listed: list[RunEntry] = []
        self._menu = QMenu(self)
        self.setAccessibleName("Runs")
        self.setHeaderLabels(_TITLES)
        self.headerItem().setToolTip(
            0, "Tick a run to plot it. Right-click to repeat or remove it."
        )
        self.setRootIsDecorated(False)
        self.setAlternatingRowColors(True)
        self.setIconSize(QSize(16, 6))
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._open_menu)
        self.currentItemChanged.connect(self._row_chosen)
        self.itemChanged.connect(self._item_ticked)
        state.runs.changed.connect(self._refresh)
        state.document.cities_changed.connect(self._refresh)

    def set_theme(self, theme: Theme) -> None:
        self._theme = theme
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow list the title needs the room, and the seed is left to the tooltip."""
        super().resizeEvent(event)
        is_narrow = self.width() < self.fontMetrics().horizontalAdvance("n" * _LETTERS_WITH_SEED)
        self.setColumnHidden(_TITLES.index("Seed"), is_narrow)

    def row(self, place: int) -> QTreeWidgetItem:
        """Return the row of the run at this place."""
        item = self.topLevelItem(place)
        assert item is not None
        return item

    def _refresh(self) -> None:
        runs = self._state.runs
        self.blockSignals(True)
        if self._listed != runs.entries:
            self._listed = list(runs.entries)
            self.clear()
            self.addTopLevelItems([QTreeWidgetItem() for _ in self._listed])
        for place, entry in enumerate(self._listed):
            self._describe(self.row(place), place, entry)
        shown = self._listed.index(runs.shown) if runs.shown else -1
        self.setCurrentIndex(self.model().index(shown, 0))
        self.blockSignals(False)

    def _describe(self, item: QTreeWidgetItem, place: int, entry: RunEntry) -> None:
        run, problem = entry.result, self._state.problem
        fits = self._state.runs.fits(run)
        title, details = _title_and_details(run, problem)
        length = distance_text(run.length, problem) if math.isfinite(run.length) else "no path"
        seed = ""
        if run.settings and run.settings.uses("seed") and not run.found_by_proof:
            seed = str(run.settings.seed)
        lines = f"{place + 1}. {title}\n{details if fits else 'before an edit'}"
        tip = plain_tip(f"{title}\n{details}" + (f"\nseed {seed}" if seed else ""))
        for column, text in enumerate((lines, length, seed)):
            item.setText(column, text)
            item.setToolTip(column, tip)
            item.setTextAlignment(column, RIGHT if column else LEFT)
            item.setForeground(column, QColor(self._theme.text if fits else self._theme.muted))
        if len(run.history):
            item.setIcon(0, swatch(*self._theme.run_style(place)))
            states = Qt.CheckState
            item.setCheckState(0, states.Checked if entry.is_plotted else states.Unchecked)

    def _row_chosen(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self._state.runs.show(self._listed[self.indexOfTopLevelItem(item)])

    def _item_ticked(self, item: QTreeWidgetItem) -> None:
        entry = self._listed[self.indexOfTopLevelItem(item)]
        entry.is_plotted = item.checkState(0) == Qt.CheckState.Checked
        self.overlays_changed.emit()

    def _open_menu(self, point: QPoint) -> None:
        index, state, menu = self.indexAt(point), self._state, self._menu
        if not index.isValid() or state.runner.is_busy:
            return
        entry = self._listed[index.row()]
        menu.clear()
        if settings := entry.result.settings:
            exception = ", with a linear schedule" if settings.has_own_schedule else ""
            menu.addAction(f"Use these settings{exception}", lambda: state.settings.use(settings))
        menu.addAction("Remove from the list", lambda: state.runs.remove(entry))
        menu.popup(self.viewport().mapToGlobal(point))


def _title_and_details(run: Result, problem: Problem) -> tuple[str, str]:
    """Say what made the route, and then how that differed from the defaults and what it took."""
    settings = run.settings
    if run.found_by_proof:
        details = seconds_text(run.proof_seconds)
        # The command line and older projects keep the run and its proof as one.
        if settings and len(run.history):
            reached = distance_text(run.history["best"][-1], problem)
            details = f"after {reached} by {method_text(settings)}"
        return "Exact solver HiGHS", details
    if run.is_drawn:
        return "Your route", "drawn by hand"
    if run.is_kept:
        return "Earlier order", "kept through an edit"
    if settings is None:
        return "Opened tour", "from a file"
    changed = changed_parameters(settings)
    if settings.iterations not in (None, automatic_iterations(problem, settings)):
        changed.append("iterations")
    changed += [name for name in ("time_limit", "target") if settings.value(name) is not None]
    how = "steered by hand" if run.steerings else parameters_text(settings, changed) or "defaults"
    facts = how, seconds_text(run.seconds)
    if run.exact_solver:
        return "Dynamic programming", f"after {method_text(settings)} · {facts[1]}"
    return method_text(settings), " · ".join(facts)
