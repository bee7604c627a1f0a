"""The window's inside: lays out the views, and keeps them showing the document or the live run."""

import time
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QStackedWidget, QToolButton, QWidget

from qtsp_gui.canvas.canvas import Canvas
from qtsp_gui.canvas.end_buttons import EndButtons
from qtsp_gui.canvas.frame import CanvasFrame
from qtsp_gui.canvas.map_bar import MapBar
from qtsp_gui.canvas.road_bar import RoadBar
from qtsp_gui.jobs.leg_tracer import LegTracer
from qtsp_gui.jobs.prover import Prover
from qtsp_gui.jobs.runner import Runner, State
from qtsp_gui.model.display import Display
from qtsp_gui.model.document import Document
from qtsp_gui.model.editor import Editor
from qtsp_gui.model.playback import Playback
from qtsp_gui.model.scene import Layers
from qtsp_gui.panels.city_table import CityTable
from qtsp_gui.panels.route_header import RouteHeader
from qtsp_gui.panels.route_table import RouteTable, Stops
from qtsp_gui.panels.run_table import RunTable
from qtsp_gui.panels.settings_panel import SettingsPanel
from qtsp_gui.panels.speed_slider import SpeedSlider
from qtsp_gui.panels.timeline import Timeline
from qtsp_gui.plots.length_plot import LengthPlot
from qtsp_gui.plots.q_plot import QPlot
from qtsp_gui.plots.schedule_plot import SchedulePlot
from qtsp_gui.style.theme import Theme
from qtsp_gui.style.widgets import boxed, column, label, row
from solver import Snapshot
from solver.reporting.wording import no_learning_text
from solver.runs.catalogue import METHODS, TOUR

# The table and the heat map are read more than watched, and cost most to paint.
_SLOW_VIEW_SECONDS = 0.15
_BOUND_MS = 200


class Workspace(QSplitter):
    def __init__(
        self, document: Document, editor: Editor, runner: Runner, actions: dict[str, QAction]
    ) -> None:
        super().__init__()
        self._document = document
        self._runner = runner
        self._live: Snapshot | None = None
        self._measuring = False
        self.tracer = LegTracer(runner.kernels)
        self.prover = Prover(document)
        self.playback = Playback(self)
        self._is_canvas_only = False
        self._bounds = QTimer(self, interval=_BOUND_MS)
        self._bounds.timeout.connect(self._show_bound)
        self._slow_views_due = 0.0
        self._outdated: dict[Callable[[], None], None] = {}
        self._turns = QTimer(self, singleShot=True, interval=1)
        self._turns.timeout.connect(self._update_one_view)
        self.settings_panel = SettingsPanel(document)
        self.canvas = Canvas(document, editor)
        self.end_buttons = EndButtons(self.canvas, actions["start_here"], actions["end_here"])
        self.map_bar = MapBar(self.canvas, editor)
        self.road_bar = RoadBar(document, actions["open_streets"], actions["remove_streets"])
        self.speed = SpeedSlider()
        self.timeline = Timeline(self.playback, actions["replay"])
        self.canvas_frame = CanvasFrame(
            self.canvas, (self.map_bar, self.road_bar), self.timeline, self.speed, actions
        )
        self.route_header = RouteHeader(document, editor)
        self.route_table = RouteTable(document)
        self.city_table = CityTable(document, editor)
        self.run_table = RunTable(document)
        self.length_plot = LengthPlot()
        self.schedule_plot = SchedulePlot()
        self.q_plot = QPlot()
        self._arrange(actions["compare"])

        document.cities_changed.connect(self._refresh)
        document.runs_changed.connect(self._runs_changed)
        runner.state_changed.connect(self._state_changed)
        self.prover.state_changed.connect(self._show_bound)
        runner.measuring.connect(self._show_measuring)
        self.playback.changed.connect(self._show_frame)
        self.speed.changed.connect(self.playback.set_pace)
        self.length_plot.iteration_picked.connect(self._go_to_iteration)
        document.view_changed.connect(self._apply_view)
        self.tracer.traced.connect(self._traced)
        runner.progressed.connect(self._progressed)
        self.settings_panel.changed.connect(self._preview_schedule)
        self.run_table.overlays_changed.connect(self._refresh)
        self.run_table.settings_wanted.connect(self.settings_panel.set_settings)
        self.route_table.city_picked.connect(self.canvas.reveal)
        self.city_table.city_picked.connect(self.canvas.reveal)
        self.city_table.cities.placed.connect(self.canvas.fit)
        self._apply_view()

    def _arrange(self, compare: QAction) -> None:
        tables = QStackedWidget()
        tables.addWidget(self.route_table)
        tables.addWidget(self.city_table)
        self.route_header.tabs.currentChanged.connect(tables.setCurrentIndex)
        route = boxed(column(self.route_header, tables, margin=4))
        compare_button = QToolButton()
        compare_button.setDefaultAction(compare)
        heading = boxed(row(label("Runs", "heading"), compare_button))
        runs = boxed(column(heading, self.run_table, margin=4))
        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        right = _split(QSplitter(down), {route: 270, runs: 160}, stretching=route)
        top = _split(QSplitter(across), {self.canvas_frame: 660, right: 330}, self.canvas_frame)
        plots = _split(
            QSplitter(across), {self.length_plot: 440, self.schedule_plot: 290, self.q_plot: 260}
        )
        main = _split(QSplitter(down), {top: 470, plots: 170}, stretching=top)
        _split(self, {self.settings_panel: 250, main: 1030}, stretching=main)
        self._top, self._right = top, right
        self._for_learning = self.settings_panel, plots, runs

    def keep_route_in_sight(self) -> None:
        """A route by road may swing out beyond a view of all its stops."""
        document, viewport = self._document, self.canvas.viewport
        if document.problem.roads and document.shown:
            scene = replace(self.canvas.scene(), layers=Layers(document.shown.tour))
            if viewport.shows(scene.positions) and not viewport.shows(outline := scene.outline()):
                self.canvas.look_through(viewport.fitting(outline))

    def set_canvas_only(self, is_alone: bool) -> None:
        """Give the canvas the whole window, or bring the panels back."""
        self._is_canvas_only = is_alone
        self._show_panels()

    def _show_panels(self) -> None:
        is_planning = self._document.is_planning
        for panel in self._for_learning:
            panel.setVisible(not (is_planning or self._is_canvas_only))
        self._right.setVisible(not self._is_canvas_only)

    def _apply_view(self) -> None:
        is_planning = self._document.is_planning
        self._show_panels()
        self.canvas_frame.set_planning(is_planning)
        self.route_header.set_planning(is_planning)
        self.playback.go_to(len(self.playback.frames))
        self._top.setSizes([820, 460] if is_planning else [700, 330])
        if is_planning:
            self.settings_panel.methods.task.choose(TOUR)
        self._refresh()

    def set_theme(self, theme: Theme) -> None:
        plots = (self.length_plot, self.schedule_plot, self.q_plot)
        for view in (self.canvas, self.canvas_frame, self.map_bar, self.run_table, *plots):
            view.set_theme(theme)
        self._refresh()

    def _state_changed(self) -> None:
        busy = self._runner.is_busy
        self.settings_panel.set_locked(busy)
        self.run_table.set_locked(busy)
        self.route_header.set_locked(busy)
        self.road_bar.set_locked(busy)
        if not busy:
            self._live, self._measuring = None, False
        self._follow_recording()
        self._show_result_line()
        self._update_in_turns(*self._views())

    def _progressed(self, snapshot: Snapshot) -> None:
        self._live = snapshot
        self.timeline.refresh()
        self._show_result_line()
        self._update_in_turns(self._show_tours, self._show_lengths, self._show_schedule)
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
        return [self._show_tours, self._show_table, *plots]

    def _runs_changed(self) -> None:
        if not self._runner.is_busy:  # otherwise the views stay with the live run until it ends
            if (run := self._document.shown) and run.task != self._document.task:
                self.settings_panel.methods.task.choose(run.task)
            self._refresh()

    def _follow_recording(self) -> None:
        shown = self._document.shown
        kept = self._document.recordings.get(shown) if shown else None
        self.playback.follow(self._runner.recording if self._runner.is_busy else kept)
        self.timeline.refresh()

    def _go_to_iteration(self, iteration: float) -> None:
        self.playback.go_to(self.playback.place_of(iteration))

    def _show_frame(self) -> None:
        self._show_result_line()
        self._update_in_turns(*self._views())

    def _refresh(self) -> None:
        self._follow_recording()
        self.canvas_frame.title.setText(self._display().title())
        self._show_result_line()
        self._outdated.clear()
        for view in self._views():
            view()

    def _traced(self) -> None:
        self.canvas.is_tracing = self.tracer.is_behind and not self._live
        self.canvas.update()
        self._update_in_turns(self._show_table)

    def _display(self) -> Display:
        return Display(
            self._document,
            self._live,
            self._runner.settings,
            self.prover.so_far,
            self.playback.frame,
        )

    def _show_result_line(self) -> None:
        line, move = self._display().result(), self._live and self._live.move
        self.canvas_frame.show_rule(METHODS[self._runner.settings.method].formula if move else "")
        if self._runner.is_busy and not self._live:
            line = "Finding the paths between the cities…" if self._measuring else "Getting ready…"
        elif self._runner.state == State.PAUSED and not move:
            line += " · paused"
        self.canvas_frame.result.setText(line)

    def _show_bound(self) -> None:
        if self.prover.is_busy:
            self._bounds.start()
        else:
            self._bounds.stop()
        self._show_result_line()
        self._update_in_turns(self._show_lengths)

    def _show_measuring(self) -> None:
        self._measuring = True
        self._show_result_line()

    def _show_tours(self) -> None:
        display = self._display()
        layers = display.layers()
        self.tracer.follow(self._document.problem, layers.best, layers.current)
        self.canvas.is_tracing = self.tracer.is_behind and not self._live
        self.canvas.show_layers(layers, self.tracer.legs, display.on_tiles)
        self.canvas_frame.set_task(display.on_tiles)

    def _show_table(self) -> None:
        problem, layers = self._document.problem, self._display().layers()
        self.city_table.show_stop_numbers(layers.best, self._document.is_planning)
        if layers.path is None:
            self.route_table.show_stops(Stops.of_tour(problem, layers.best, self.tracer.legs))
        else:
            self.route_table.show_stops(Stops.of_path(problem, layers.path))

    def _show_lengths(self) -> None:
        display = self._display()
        planned = self._runner.settings.iterations if self._live else None
        overlays = self.run_table.overlays(display.task)
        self.length_plot.show_lengths(
            display.history,
            planned,
            display.shortest(),
            overlays,
            display.on_tiles,
            self._document.problem,
        )
        self.length_plot.mark_handover(display.handover)
        self.length_plot.mark_frame(display.frame.iteration if display.frame else None)

    def _show_schedule(self) -> None:
        display = self._display()
        if display.settings:
            share = display.snapshot.schedule_share if display.snapshot else None
            self.schedule_plot.show_schedule(display.settings, share)
        else:
            self._preview_schedule()

    def _show_q(self) -> None:
        snapshot = (display := self._display()).snapshot
        is_unused = display.settings and no_learning_text(display.settings, self._document.problem)
        absence = "Not used at this size" if is_unused else "Fills in during a run"
        self.q_plot.show_table(snapshot.q_table if snapshot else None, absence)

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
