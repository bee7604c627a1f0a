"""The window's inside: lays out the views, and keeps them showing the state."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from qtsp_gui.canvas.canvas import Canvas
from qtsp_gui.canvas.compile_notice import CompileNotice
from qtsp_gui.canvas.end_buttons import EndButtons
from qtsp_gui.canvas.frame import CanvasFrame
from qtsp_gui.canvas.map_bar import MapBar
from qtsp_gui.canvas.plan_steps import PlanSteps
from qtsp_gui.canvas.road_bar import RoadBar, street_invitation
from qtsp_gui.canvas.welcome import Welcome
from qtsp_gui.dialogs.waiting import wait_for
from qtsp_gui.drawing.scene import Layers
from qtsp_gui.jobs.runner import State
from qtsp_gui.model.runs import RunEntry
from qtsp_gui.panels.city_table import CityTable
from qtsp_gui.panels.inspector import Inspector
from qtsp_gui.panels.lesson_panel import LessonPanel
from qtsp_gui.panels.plan.day_bar import DayBar
from qtsp_gui.panels.plan.stop_list import StopList
from qtsp_gui.panels.plan.timetable_view import TimetableView
from qtsp_gui.panels.route_header import RouteHeader
from qtsp_gui.panels.route_table import RouteRows, RouteTable
from qtsp_gui.panels.run_table import RunTable
from qtsp_gui.panels.settings_panel import SettingsPanel
from qtsp_gui.panels.speed_slider import SpeedSlider
from qtsp_gui.panels.timeline import Timeline
from qtsp_gui.plots.length_plot import LengthPlot
from qtsp_gui.plots.q_plot import QPlot
from qtsp_gui.plots.schedule_plot import SchedulePlot
from qtsp_gui.state.app_state import AppState
from qtsp_gui.state.lesson_session import LessonSession
from qtsp_gui.style.folding import FoldButton
from qtsp_gui.style.theme import Theme
from qtsp_gui.style.widgets import action_button, boxed, column, label, row
from solver.reporting.wording import no_learning_text
from solver.runs.history import ROW

# The table and the heat map are read more than watched, and cost most to paint.
_SLOW_VIEW_SECONDS = 0.15
_BOUND_MS = 200
_ANY_HEIGHT = 100_000


class Workspace(QSplitter):
    def __init__(self, state: AppState, actions: dict[str, QAction]) -> None:
        super().__init__()
        self._state, self._runner = state, state.runner
        document, editor = state.document, state.editor
        self._is_canvas_only = False
        self._bounds = QTimer(self, interval=_BOUND_MS)
        self._bounds.timeout.connect(self._show_bound)
        self._slow_views_due = 0.0
        self._outdated: dict[Callable[[], None], None] = {}
        self._turns = QTimer(self, singleShot=True, interval=1)
        self._turns.timeout.connect(self._update_one_view)
        self.settings_panel = SettingsPanel(state)
        self.canvas = Canvas(document, editor, state.sketch)
        self.welcome = Welcome(self.canvas, actions)
        self.lesson = LessonSession(state)
        self.lesson_panel = LessonPanel(self.lesson)
        self.end_buttons = EndButtons(self.canvas, actions["start_here"], actions["end_here"])
        self.compile_notice = CompileNotice(self.canvas, state.runner.kernels)
        self.map_bar = MapBar(self.canvas, editor)
        self.road_bar = RoadBar(document, actions["remove_streets"])
        self.street_invitation = street_invitation(actions["get_map"])
        self.steps = PlanSteps(actions)
        self._bars = {"tiles": self.map_bar, "streets": self.road_bar}
        self.speed = SpeedSlider()
        self.timeline = Timeline(state.playback, actions["replay"])
        bars = (self.steps, *self._bars.values(), self.street_invitation)
        self.length_plot = LengthPlot()
        self.length_plot.save_height()
        self.timetable = TimetableView(state)
        self.canvas_frame = CanvasFrame(
            self.canvas, bars, self.timeline, self.speed, self.length_plot, self.timetable, actions
        )
        self.route_header = RouteHeader(state)
        self.route_table = RouteTable(document)
        self.city_table = CityTable(document, editor)
        self.day_bar = DayBar(state, actions["vehicles"])
        self.stop_list = StopList(state, actions["order"])
        self.inspector = Inspector()
        self.run_table = RunTable(state)
        self.schedule_plot = SchedulePlot()
        self.q_plot = QPlot()
        self._lay_out(actions)

        document.cities_changed.connect(self._refresh)
        state.runs.changed.connect(self._runs_changed)
        state.sketch.changed.connect(self._refresh)
        state.arranged.connect(self._arrange)
        state.settings.changed.connect(self._settings_changed)
        state.runner.state_changed.connect(self._state_changed)
        state.runner.measuring.connect(self._show_result_line)
        state.runner.progressed.connect(self._progressed)
        state.runner.completed.connect(self._keep_in_sight)
        state.runner.completed.connect(self.stop_list.show_top)
        state.prover.state_changed.connect(self._show_bound)
        state.playback.changed.connect(self._show_frame)
        state.tracer.traced.connect(self._traced)
        self.lesson.changed.connect(self._show_panels)
        self.lesson.prepared.connect(actions["by_move"].setChecked)
        self.speed.changed.connect(state.set_pace)
        self.speed.walking_changed.connect(state.runner.set_walking_pace)
        state.changed.connect(self._offer_walking)
        state.judge.judged.connect(self._show_bound)
        document.selection_changed.connect(self._show_inspection)
        self.length_plot.iteration_picked.connect(self._go_to_iteration)
        self.run_table.overlays_changed.connect(self._refresh)
        self.route_table.city_picked.connect(self.canvas.reveal)
        self.city_table.city_picked.connect(self.canvas.reveal)
        self.city_table.cities.placed.connect(self.canvas.fit)
        self.stop_list.table.city_picked.connect(self.canvas.reveal)
        self.stop_list.table.dropped_outside.connect(self.timetable.take_drop)
        state.shown_alone.connect(self._refresh)
        state.routes.wait_for = partial(wait_for, self, "Fitting the change in…")
        self._arrange()

    def _lay_out(self, actions: dict[str, QAction]) -> None:
        self._tables = tables = QStackedWidget()
        tables.addWidget(self.route_table)
        tables.addWidget(self.city_table)
        self.route_header.tabs.currentChanged.connect(tables.setCurrentIndex)
        route = boxed(column(self.day_bar, self.route_header, tables, self.stop_list))
        self.route_fold = FoldButton("Route and cities", route)
        self.route_fold.toggled.connect(self._fit_route)
        self._route = boxed(column(self.route_fold, route, margin=4, stretch=(0, 1)))
        self.draw_button = action_button(actions["draw_route"])
        buttons = self.draw_button, action_button(actions["compare"])
        heading = boxed(row(label("Runs", "heading"), *buttons, spacing=4))
        runs = boxed(column(heading, self.run_table, margin=4))
        heights = {self.lesson_panel: 480, self.inspector: 260, runs: 160, self._route: 300}
        self._right = _split(QSplitter(Qt.Orientation.Vertical), heights)
        self.settings_panel.add_plots(self.q_plot, self.schedule_plot)
        columns = {self.settings_panel: 0, self.canvas_frame: 0, self._right: 0}
        _split(self, columns, stretching=self.canvas_frame)
        self._panels = {"settings": self.settings_panel, "runs": runs}

    def _fit_route(self) -> None:
        """While the tables are folded away, the views above them get their room."""
        is_open = self.route_fold.isChecked()
        folded_height = self.route_fold.sizeHint().height() + 8
        self._route.setMaximumHeight(_ANY_HEIGHT if is_open else folded_height)
        if is_open:
            self._right.setSizes([*self._right.sizes()[:-1], self._right.height()])

    def _keep_in_sight(self, entry: RunEntry) -> None:
        """A winding route may swing out beyond a view of all its stops."""
        scene, viewport = self.canvas.scene(), self.canvas.viewport
        if scene.backdrop.is_winding and viewport.shows(scene.positions):
            outline = replace(scene, layers=Layers(entry.result.solution)).outline()
            if not viewport.shows(outline):
                self.canvas.look_through(viewport.fitting(outline))

    def set_canvas_only(self, is_alone: bool) -> None:
        """Give the canvas the whole window, or bring the panels back."""
        self._is_canvas_only = is_alone
        self._show_panels()

    def _show_panels(self) -> None:
        views, adapter = self._state.arrangement.views, self._state.document.adapter
        for name, panel in self._panels.items():
            panel.setVisible(name in views and not self._is_canvas_only)
        self.canvas_frame.show_curves("plots" in views and not self._is_canvas_only)
        self._right.setVisible(not self._is_canvas_only)
        has_lesson = "lessons" in views and self.lesson.attempt is not None
        self.lesson_panel.setVisible(has_lesson)
        is_blank = adapter.is_empty and adapter.backdrop.is_blank
        self.welcome.set_shown("lessons" in views and is_blank and not has_lesson)
        for name, bar in self._bars.items():
            bar.setVisible(name == adapter.bar)
        is_for_streets = "street invitation" in views and (
            adapter.takes_streets or adapter.is_empty
        )
        has_steps = is_for_streets and not (self._state.runs.entries or self._runner.is_busy)
        self.steps.setVisible(has_steps and not self._is_canvas_only)
        self.street_invitation.setVisible(is_for_streets and not has_steps and not adapter.bar)
        if has_steps:
            self.canvas.is_covered |= is_blank
            self.steps.show_progress(adapter.map_name, self._state.problem.stop_count)

    def _arrange(self) -> None:
        self._show_panels()
        arrangement = self._state.arrangement
        self.canvas.guards_cities = arrangement.guards_cities
        has_day = "day" in arrangement.views
        self.day_bar.setVisible(has_day)
        self.stop_list.setVisible(has_day)
        self._tables.setVisible(not has_day)
        self.stop_list.table.is_in_use, self.route_table.is_in_use = has_day, not has_day
        self.route_fold.setVisible(not arrangement.is_table_first)
        self.route_fold.setChecked(arrangement.is_table_first)
        self._fit_route()
        self._share_width()
        self._refresh()

    def _share_width(self) -> None:
        left = 0 if self.settings_panel.isHidden() else self.settings_panel.minimumWidth()
        right = self._state.arrangement.right_letters * self.fontMetrics().horizontalAdvance("n")
        right = min(right, round(self._state.arrangement.most_right_share * (self.width() - left)))
        self.setSizes([left, self.width() - left - right - 2 * self.handleWidth(), right])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._share_width()

    def set_theme(self, theme: Theme) -> None:
        plots = (self.length_plot, self.schedule_plot, self.q_plot)
        for view in (self.canvas, self.canvas_frame, self.map_bar, self.run_table, *plots):
            view.set_theme(theme)
        self.stop_list.set_theme(theme)
        self.timetable.bars.theme = theme
        self.welcome.set_theme(theme)
        self.steps.set_theme(theme)
        self.lesson_panel.set_theme(theme)
        self._refresh()

    def _state_changed(self) -> None:
        for view in (self.settings_panel, self.route_header, self.road_bar):
            view.set_locked(self._runner.is_busy)
        self.day_bar.setEnabled(not self._runner.is_busy)
        self.timeline.refresh()
        self._show_panels()
        self._show_frame()

    def _progressed(self) -> None:
        self.timeline.refresh()
        self._show_result_line()
        self._update_in_turns(self._show_tours, self._show_lengths, self._show_schedule)
        if time.monotonic() >= self._slow_views_due or self._runner.state == State.PAUSED:
            self._slow_views_due = time.monotonic() + _SLOW_VIEW_SECONDS
            self._update_in_turns(self._show_table, self._show_q, self._show_inspector)

    def _update_in_turns(self, *views: Callable[[], None]) -> None:
        """Update one view for each turn of the event loop, which all together would stall."""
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
        return [self._show_tours, self._show_table, self._show_inspector, *plots]

    def _runs_changed(self) -> None:
        if not self._runner.is_busy:  # otherwise the views stay with the live run until it ends
            self._refresh()

    def _go_to_iteration(self, iteration: float) -> None:
        self._state.playback.go_to(self._state.playback.place_of(iteration))

    def _show_frame(self) -> None:
        self._show_result_line()
        self._update_in_turns(*self._views())

    def _refresh(self) -> None:
        self._show_panels()
        self.canvas_frame.title.setText(self._state.display().title())
        self._show_result_line()
        self._outdated.clear()
        for view in self._views():
            view()

    def _traced(self) -> None:
        self.canvas.is_tracing = self._state.tracer.is_behind and not self._runner.snapshot
        self.canvas.update()
        self._update_in_turns(self._show_table)

    def _show_result_line(self) -> None:
        display = self._state.display()
        self.timeline.setVisible(display.settings is None or display.settings.uses("iterations"))
        self.canvas_frame.show_rule(display.rule())
        self.canvas_frame.show_result(display.result())

    def _show_bound(self) -> None:
        if self._state.prover.is_busy:
            self._bounds.start()
        else:
            self._bounds.stop()
        self._show_result_line()
        self._update_in_turns(self._show_lengths)

    def _show_tours(self) -> None:
        state, display = self._state, self._state.display()
        layers, ends = display.layers(), display.task_view.ends(state.problem)
        state.tracer.follow(
            state.problem, layers.best, layers.learned, layers.current or layers.sketch
        )
        self.canvas.is_tracing = state.tracer.is_behind and not display.live
        self.canvas.walking.setDuration(round(800 * state.runner.seconds_of_a_move))
        self.canvas.show_layers(
            layers, legs=state.tracer.legs, task_ends=ends, is_numbered=state.arrangement.has_pins
        )
        self.end_buttons.follow()
        self.canvas_frame.arrange(state.arrangement, display.task_view)

    def _offer_walking(self) -> None:
        self.speed.offer_walking(self._state.has_single_moves)

    def _show_inspection(self) -> None:
        self._update_in_turns(self._show_inspector, self._show_tours)

    def _show_inspector(self) -> None:
        city = (display := self._state.display()).inspected_city
        self.inspector.setVisible(city is not None)
        if city is not None:
            self.inspector.show_moves(self._state.problem, city, display.inspected_moves())

    def _show_table(self) -> None:
        state = self._state
        if "day" in state.arrangement.views:
            self.stop_list.refresh()
            self.timetable.show_timetables(state.runs.timetables)
        else:
            best = state.display().layers().best
            self.route_table.show_rows(RouteRows(state.problem, best, state.tracer.legs))

    def _show_lengths(self) -> None:
        display = self._state.display()
        self.length_plot.mark_events(display.forgettings, display.steerings)
        self.length_plot.show_lengths(
            display.history,
            display.learned_lengths,
            self._runner.settings.iterations if display.live else None,
            display.shortest(),
            display.overlays(),
            display.task_view,
            self._state.problem,
        )
        self.length_plot.mark_handover(display.handover)
        self.length_plot.mark_frame(display.frame.iteration if display.frame else None)

    def _show_schedule(self) -> None:
        display = self._state.display()
        if not display.settings:
            self._preview_schedule()
            return
        self.schedule_plot.setVisible(display.shows_learning)
        if display.shows_learning:
            self.schedule_plot.show_schedule(
                display.settings,
                display.history,
                display.snapshot,
                self._state.problem,
                bool(display.steerings),
            )

    def _show_q(self) -> None:
        snapshot = (display := self._state.display()).snapshot
        is_unused = display.settings and no_learning_text(display.settings, self._state.problem)
        absence = "Not used at this size" if is_unused else "Fills in during a run"
        self.q_plot.setVisible(display.shows_ratings)
        self.q_plot.show_table(
            (snapshot.ratings or snapshot.q_table) if snapshot else None, absence, display.move_name
        )

    def _settings_changed(self) -> None:
        self.speed.setVisible(self._state.settings.applies("iterations"))
        self._preview_schedule()
        self._update_in_turns(self._show_tours, self._show_q)

    def _preview_schedule(self) -> None:
        settings, problem = self._state.settings.last_valid, self._state.problem
        self.schedule_plot.setVisible(settings.abilities.learns)
        if settings.abilities.learns:
            self.schedule_plot.show_schedule(settings, np.empty(0, ROW), None, problem)


def _split(
    splitter: QSplitter, sizes: dict[QWidget, int], stretching: QWidget | None = None
) -> QSplitter:
    splitter.setChildrenCollapsible(False)
    splitter.setHandleWidth(2)
    for place, widget in enumerate(sizes):
        splitter.addWidget(widget)
        if stretching is not None:
            splitter.setStretchFactor(place, 1 if widget is stretching else 0)
    splitter.setSizes(list(sizes.values()))
    return splitter
