"""The window's inside: lays out the views, and keeps them showing the document or the live run."""

import time
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QWidget

from qtsp_gui.canvas.canvas import Canvas
from qtsp_gui.canvas.editor import Editor
from qtsp_gui.canvas.frame import CanvasFrame
from qtsp_gui.document import Document
from qtsp_gui.panels.route_table import RouteTable
from qtsp_gui.panels.run_list import RunList
from qtsp_gui.panels.settings_panel import SettingsPanel
from qtsp_gui.plots.length_plot import LengthPlot
from qtsp_gui.plots.q_plot import QPlot
from qtsp_gui.plots.schedule_plot import SchedulePlot
from qtsp_gui.runner import Runner, State
from qtsp_gui.theme import Theme
from qtsp_gui.widgets import boxed, column, label
from solver import Snapshot
from solver.arrays import Ints
from solver.history import ROW
from solver.optima import KnownOptimum
from solver.wording import count_text, gap_text, length_text, result_line

# The table and the heat map are read more than watched, and cost most to paint.
_SLOW_VIEW_SECONDS = 0.15


class Workspace(QSplitter):
    def __init__(self, document: Document, editor: Editor, runner: Runner, fit: QAction) -> None:
        super().__init__()
        self._document = document
        self._runner = runner
        self._live: Snapshot | None = None
        self._slow_views_due = 0.0
        self._outdated: dict[Callable[[], None], None] = {}
        self._turns = QTimer(self, singleShot=True, interval=1)
        self._turns.timeout.connect(self._update_one_view)
        self.settings_panel = SettingsPanel(document)
        self.canvas = Canvas(document, editor)
        self.canvas_frame = CanvasFrame(self.canvas, fit)
        self.route_table = RouteTable(document)
        self.run_list = RunList(document)
        self.length_plot = LengthPlot()
        self.schedule_plot = SchedulePlot()
        self.q_plot = QPlot()
        self._arrange()

        document.cities_changed.connect(self._refresh)
        document.runs_changed.connect(self._runs_changed)
        runner.state_changed.connect(self._state_changed)
        runner.progressed.connect(self._progressed)
        self.settings_panel.changed.connect(self._preview_schedule)
        self.run_list.overlays_changed.connect(self._refresh)
        self.run_list.settings_wanted.connect(self.settings_panel.set_settings)
        self.route_table.city_picked.connect(self.canvas.reveal)

    def _arrange(self) -> None:
        route = boxed(column(label("Route", "heading"), self.route_table, margin=4))
        runs = boxed(column(label("Runs", "heading"), self.run_list, margin=4))
        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        right = _split(QSplitter(down), {route: 270, runs: 160}, stretching=route)
        top = _split(QSplitter(across), {self.canvas_frame: 720, right: 270}, self.canvas_frame)
        plots = _split(
            QSplitter(across), {self.length_plot: 440, self.schedule_plot: 290, self.q_plot: 260}
        )
        main = _split(QSplitter(down), {top: 430, plots: 200}, stretching=top)
        _split(self, {self.settings_panel: 280, main: 1000}, stretching=main)

    def set_theme(self, theme: Theme) -> None:
        plots = (self.length_plot, self.schedule_plot, self.q_plot)
        for view in (self.canvas, self.canvas_frame, self.run_list, *plots):
            view.set_theme(theme)
        self._refresh()

    def _state_changed(self) -> None:
        busy = self._runner.is_busy
        self.settings_panel.set_locked(busy)
        self.run_list.set_locked(busy)
        if not busy:
            self._live = None
        self._show_result_line()
        self._update_in_turns(*self._views())

    def _progressed(self, snapshot: Snapshot) -> None:
        self._live = snapshot
        self._show_result_line()
        self._update_in_turns(self._show_routes, self._show_lengths, self._show_schedule)
        if time.monotonic() >= self._slow_views_due or self._runner.state == State.PAUSED:
            self._slow_views_due = time.monotonic() + _SLOW_VIEW_SECONDS
            self._update_in_turns(self._show_table, self._show_q)

    def _update_in_turns(self, *views: Callable[[], None]) -> None:
        """One view for each turn of the event loop: painted together, they would stall it."""
        self._outdated |= dict.fromkeys(views)
        if not self._turns.isActive():
            self._turns.start()

    def _update_one_view(self) -> None:
        if self._outdated:
            del self._outdated[view := next(iter(self._outdated))]
            view()
            self._turns.start()

    def _views(self) -> list[Callable[[], None]]:
        plots = [self._show_lengths, self._show_schedule, self._show_q]
        return [self._show_routes, self._show_table, *plots]

    def _runs_changed(self) -> None:
        if not self._runner.is_busy:  # otherwise the views stay with the live run until it ends
            self._refresh()

    def _refresh(self) -> None:
        problem = self._document.problem
        title = [problem.name, count_text(problem.size, "city", "cities")]
        if not problem.symmetric:
            title.append("asymmetric")
        if problem.fixed_edges:
            title.append(count_text(len(problem.fixed_edges), "fixed edge"))
        self.canvas_frame.title.setText(" · ".join(filter(None, title)))
        self._show_result_line()
        self._outdated.clear()
        for view in self._views():
            view()

    def _show_result_line(self) -> None:
        document, live, optimum = self._document, self._live, self._optimum()
        if live:
            parts = [f"Best so far {length_text(live.best_length)}"]
            parts += [gap_text(live.best_length, optimum)] if optimum else []
            parts += ["paused"] if self._runner.state == State.PAUSED else []
            line = " · ".join(parts)
        elif self._runner.is_busy:
            line = "Getting ready…"
        elif document.shown:
            line = result_line(document.shown, optimum)
        else:
            line = "Press Solve to find a route" if document.problem.size else "No cities yet"
        self.canvas_frame.result.setText(line)

    def _show_routes(self) -> None:
        current, snapshot = self._live.tour if self._live else None, self._snapshot()
        self.canvas.show_routes(self._route(), current, snapshot.strong_edges if snapshot else None)

    def _show_table(self) -> None:
        self.route_table.show_route(self._route())

    def _show_lengths(self) -> None:
        if self._live:
            history, planned = self._live.history, self._runner.settings.iterations
        elif run := self._document.shown:
            history, planned = run.history, None
        else:
            history, planned = np.empty(0, dtype=ROW), None
        self.length_plot.show_lengths(history, planned, self._optimum(), self.run_list.overlays())

    def _show_schedule(self) -> None:
        run, snapshot = self._document.shown, self._snapshot()
        settings = self._runner.settings if self._live else run.settings if run else None
        if settings:
            self.schedule_plot.show_schedule(
                settings, snapshot.schedule_share if snapshot else None
            )
        else:
            self._preview_schedule()

    def _show_q(self) -> None:
        snapshot = self._snapshot()
        self.q_plot.show_table(snapshot.q_table if snapshot else None)

    def _route(self) -> Ints | None:
        run = self._document.shown
        return self._live.best_tour if self._live else run.tour if run else None

    def _optimum(self) -> KnownOptimum | None:
        optimum = self._document.optimum
        return (
            optimum.unless_beaten_by(self._live.best_length) if optimum and self._live else optimum
        )

    def _snapshot(self) -> Snapshot | None:
        run = self._document.shown
        return self._live or (self._document.last_snapshots.get(run) if run else None)

    def _preview_schedule(self) -> None:
        self.schedule_plot.show_schedule(self.settings_panel.last_valid, None)


def _split(
    splitter: QSplitter, sizes: dict[QWidget, int], stretching: QWidget | None = None
) -> QSplitter:
    splitter.setChildrenCollapsible(False)
    for place, widget in enumerate(sizes):
        splitter.addWidget(widget)
        if stretching is not None:
            splitter.setStretchFactor(place, int(widget is stretching))
    splitter.setSizes(list(sizes.values()))
    return splitter
