"""Runs several settings on the same cities at once, and shows them side by side."""

import math
from dataclasses import replace
from functools import partial
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from qtsp_gui.canvas.frame import swatch
from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.waiting import wait_for
from qtsp_gui.drawing.animation import as_gif
from qtsp_gui.drawing.scene import Layers
from qtsp_gui.jobs.kernel_loader import KernelLoader
from qtsp_gui.jobs.leg_tracer import LegTracer
from qtsp_gui.jobs.runner import Runner
from qtsp_gui.model.document import Document
from qtsp_gui.model.runs import RunEntry
from qtsp_gui.panels.speed_slider import SpeedSlider
from qtsp_gui.plots import rewards
from qtsp_gui.plots.card import PlotCard
from qtsp_gui.state.app_state import AppState
from qtsp_gui.state.clips import clip_of
from qtsp_gui.state.task_views import TASK_VIEWS, TaskView
from qtsp_gui.study.pictures import RoutePicture
from qtsp_gui.study.study_window import WorkWindow
from qtsp_gui.style import theme
from qtsp_gui.style.widgets import ElidedLabel, boxed, choice_box, column, label, row
from solver import Ending, InputError, Result, Settings, Snapshot
from solver.formats.files import atomic_file, naming
from solver.reporting.wording import method_text, no_learning_text
from solver.runs.history import ROW, History, late_reward, thinned
from solver.runs.methods import BASELINES, NETWORK, methods_for
from solver.runs.plugins import plugins
from solver.runs.presets import BASELINE_PRESET, PAPER_PRESET, preset_to_watch
from solver.runs.settings import PARAMETERS
from solver.solving.solve import plan
from solver.study.plan import crossed, with_applicable

_RACES = {
    "methods": "The learning methods",
    "schedules": "Schedules against fixed parameters",
    "baselines": "Against the baselines",
    NETWORK: "Against the trained network",
}
_MOST_IN_A_ROW = 3
_MOST_POINTS = 300


class Entrant(QWidget):
    """Shows one run of a race, with its picture."""

    def __init__(self, document: Document, kernels: KernelLoader) -> None:
        super().__init__()
        self._document = document
        self.runner, self.tracer = Runner(self, kernels), LegTracer(kernels)
        self.result: Result | None = None
        self.snapshot: Snapshot | None = None
        self.replay: tuple[Snapshot, ...] = ()
        self.key, self.title, self.length = label(), ElidedLabel("heading"), ElidedLabel()
        self.picture = RoutePicture()
        heading = boxed(row(self.key, self.title, stretch=(0, 1)))
        self.setLayout(column(heading, self.picture, self.length, stretch=(0, 1, 0)))
        self.tracer.traced.connect(self.picture.update)

    def show_snapshot(self, snapshot: Snapshot) -> None:
        """Show the solutions of this moment, over the Q trails or the values of the tiles."""
        self.snapshot, cities, task = snapshot, self._document.cities, TASK_VIEWS[snapshot.task]
        best, latest = snapshot.presentable()
        current = None if self.result else latest
        layers = Layers(
            best, current, snapshot.strong_edges, snapshot.tiles, learned=snapshot.learned
        )
        self.tracer.follow(cities.problem, layers.best, layers.learned, layers.current)
        ends = task.ends(cities.problem)
        self.picture.show_scene(cities.adapter.scene(layers, legs=self.tracer.legs, task_ends=ends))
        self.length.setText(task.standing(snapshot, cities.problem))


class RaceWindow(WorkWindow):
    def __init__(self, parent: QWidget, state: AppState, preferences: QSettings) -> None:
        super().__init__(parent, "Race")
        self._preferences = preferences
        self._state, self._document, self._theme = state, state.document, theme.LIGHT
        self._fingerprint, self._task_view = "", TaskView()
        self.kind, self.speed = choice_box("What to race", _RACES), SpeedSlider()
        self.start_button, self.stop_button = QPushButton("&Race"), QPushButton("S&top")
        self.gif_button = QPushButton("&Animation…")
        self.gif_button.setToolTip("Save the race as an animated GIF")
        self.gif_button.setEnabled(False)
        self.verdict = ElidedLabel("heading")
        self.entrants: list[Entrant] = []
        self._pictures = QGridLayout()
        self.racing: list[Entrant] = []
        self.plot = PlotCard("Route length", "% of the run")
        self._curves: list[tuple[pg.PlotCurveItem, pg.PlotCurveItem]] = []
        self._arrange()
        self.kind.activated.connect(self.start)
        self.start_button.clicked.connect(self.start)
        self.stop_button.clicked.connect(self.stop)
        self.gif_button.clicked.connect(self._export_animation)
        state.document.cities_changed.connect(self._drop_if_outdated)

    def _make_room(self, count: int) -> None:
        """Add entrants until there are this many."""
        while (place := len(self.entrants)) < count:
            self.entrants.append(entrant := Entrant(self._document, self._state.runner.kernels))
            self._pictures.addWidget(entrant, *divmod(place, _MOST_IN_A_ROW))
            self._curves.append((self.plot.add_curve(False), self.plot.add_curve()))
            entrant.runner.progressed.connect(entrant.show_snapshot)
            entrant.runner.progressed.connect(self._show_curves)
            entrant.runner.completed.connect(partial(self._finish, entrant))
            entrant.runner.failed.connect(self._fail)
            entrant.runner.state_changed.connect(self._show_state)
            self.speed.changed.connect(entrant.runner.set_pace)
        self.set_theme(self._theme)

    def _arrange(self) -> None:
        controls = self.kind, self.start_button, self.stop_button, self.verdict, self.speed
        bar = boxed(row(*controls, self.gif_button, stretch=(0, 0, 0, 1, 0, 0)))
        self._pictures.setContentsMargins(0, 0, 0, 0)
        pictures = QWidget()
        pictures.setLayout(self._pictures)
        self.setLayout(column(bar, pictures, self.plot, margin=8, spacing=8, stretch=(0, 5, 3)))

    @property
    def is_busy(self) -> bool:
        return any(entrant.runner.is_busy for entrant in self.entrants)

    def set_theme(self, colours: theme.Theme) -> None:
        self._theme = colours
        self.plot.set_theme(colours)
        self.start_button.setStyleSheet(theme.prominent_button(colours))
        for entrant, colour in zip(self.entrants, cycle(colours.runs)):
            entrant.key.setPixmap(swatch(colour).pixmap(24, 6))
            entrant.picture.theme = colours
            entrant.picture.update()
        self._show_curves()

    def start(self) -> None:
        """Begin a new race, with the main window's settings and one seed for all."""
        self.stop()
        self._offer_races()
        try:
            entries = self._entries()
        except InputError as error:
            self._fail(error)
            return
        self._task_view = TASK_VIEWS[entries[0].task]
        self._make_room(len(entries))
        self._clear(self.entrants[: len(entries)])
        for entrant, settings in zip(self.racing, entries, strict=True):
            entrant.title.setText(method_text(settings))
            entrant.runner.set_pace(self.speed.seconds)
            entrant.runner.start(self._document.problem, settings)

    def stop(self) -> None:
        """End the race. Each run keeps its best route."""
        for entrant in self.entrants:
            entrant.runner.stop()
        for entrant in self.entrants:
            entrant.runner.stop_and_wait()

    def shut_down(self) -> None:
        """End all work in other threads, for good."""
        self.close()
        for entrant in self.entrants:
            entrant.tracer.close()

    def _offer_races(self) -> None:
        """Offer a race against other methods only if they can do the chosen task."""
        usable = methods_for(self._state.settings.choices.task).keys()
        for kind, rivals in (("baselines", BASELINES.keys()), (NETWORK, {NETWORK})):
            place = self.kind.findData(kind)
            if rivals <= usable and place < 0:
                self.kind.addItem(_RACES[kind], kind)
            elif not rivals <= usable and place >= 0:
                if self.kind.currentIndex() == place:
                    self.kind.setCurrentIndex(0)
                self.kind.removeItem(place)

    def _entries(self) -> list[Settings]:
        problem, chosen = self._document.problem, self._state.settings.checked()
        values: dict[str, Any] = chosen.to_dict() | {"threads": 1}
        if chosen.preset is None or no_learning_text(chosen, problem):
            values["preset"] = preset_to_watch(problem.size)
        usable = list(methods_for(chosen.task))
        outgrown = [name for name, each in plugins().items() if problem.size > each.most_cities]
        left_out = {*BASELINES, NETWORK, *outgrown} - {chosen.method}
        methods = [name for name in usable if name not in left_out]
        if self.kind.currentData() == "baselines":
            methods = [chosen.method, *BASELINES]
        kinds = crossed(methods, [values["preset"]], {}, chosen.task)
        if self.kind.currentData() == NETWORK:
            learner = chosen.method if chosen.preset else usable[0]
            priors = PARAMETERS["prior"].choices
            kinds = [Settings(method=learner, preset="tuned", prior=prior) for prior in priors]
            kinds.insert(1, Settings(method=NETWORK))
            values = {
                name: values.get(name) for name in ("iterations", "time_limit", "seed", "model")
            }
        if self.kind.currentData() == "schedules":
            presets = PAPER_PRESET, BASELINE_PRESET
            kinds = crossed(
                [chosen.method if chosen.preset else usable[0]], presets, {}, chosen.task
            )
            values = {name: values.get(name) for name in ("iterations", "time_limit", "seed")}
        values["seed"] = plan(problem, replace(kinds[0], seed=values.get("seed"))).seed
        return [plan(problem, with_applicable(kind, values)) for kind in kinds]

    def _clear(self, racing: list[Entrant]) -> None:
        self.racing, self._fingerprint = racing, self._document.cities.fingerprint
        for entrant in self.entrants:
            entrant.result, entrant.snapshot, entrant.replay = None, None, ()
            entrant.picture.show_scene(None)
            entrant.length.clear()
            entrant.setVisible(entrant in racing or not racing)
        self.gif_button.setEnabled(False)
        for place in range(_MOST_IN_A_ROW):
            self._pictures.setColumnStretch(place, int(place < len(racing)))
        self._show_curves()

    def _drop_if_outdated(self) -> None:
        if self.racing and self._fingerprint != self._document.cities.fingerprint:
            self._clear([])
            self.stop()
            self.verdict.setText("The cities have changed. Press Race.")

    def _finish(self, entrant: Entrant, entry: RunEntry) -> None:
        if entrant in self.racing and entry.snapshot:
            entrant.result, entrant.replay = entry.result, entry.replay
            self.gif_button.setEnabled(all(each.replay for each in self.racing))
            entrant.show_snapshot(entry.snapshot)
            self._state.runs.add(entry)
            self._show_curves()

    def _export_animation(self) -> None:
        problem = self._document.problem
        runs = [(entrant.title.text(), entrant.replay) for entrant in self.racing]

        def write(path: Path) -> None:
            with naming(path), atomic_file(path) as file:
                file.write(as_gif([clip_of(problem, *run) for run in runs]))

        proposal = Path(str(self._preferences.value("folder") or Path.cwd()), "race.gif")
        kinds = {".gif": "Animated GIF"}
        if path := messages.choose_file_to_write(self, "Export the animation", proposal, kinds):
            try:
                wait_for(self, f"Writing {path.name}…", partial(write, path))
                self._preferences.setValue("folder", str(path.resolve().parent))
            except InputError as error:
                messages.show_failure(self, error)

    def _fail(self, error: BaseException) -> None:
        self._clear([])
        self.stop()
        messages.show_failure(self, error)

    def _show_state(self) -> None:
        self.stop_button.setEnabled(self.is_busy)
        results = {entrant: entrant.result for entrant in self.racing if entrant.result}
        if self.is_busy or not results:
            self.verdict.clear()
            return
        shortest = min(result.length for result in results.values())
        winners = [each for each in results if math.isclose(results[each].length, shortest)]
        text = "A tie" if len(winners) > 1 else f"Shortest: {winners[0].title.text()}"
        if math.isinf(shortest):
            text = "None reaches the goal"
        if self._task_view.plots_rewards:
            earner = max(results, key=lambda each: late_reward(results[each].history))
            text += f". Most reward: {earner.title.text()}"
        if any(result.ending == Ending.STOPPED for result in results.values()):
            text += ", so far"
        self.verdict.setText(f"{text}. The next seed may differ.")

    def _show_curves(self) -> None:
        lengths, problem, task = [np.zeros(0)], self._document.problem, self._task_view
        for entrant, curves, colour in zip(self.entrants, self._curves, cycle(self._theme.runs)):
            share, rows = _shares_and_rows(entrant.snapshot)
            pens = pg.mkPen(f"{colour}55"), pg.mkPen(colour, width=2.5)
            lines = rows["length"] / problem.unit_length, rows["best"] / problem.unit_length
            if task.plots_rewards:
                mean = rewards.running_mean(rows["length"])
                lines = rewards.heights(rows["length"]), rewards.heights(mean)
            names = None, entrant.title.text()
            for curve, line, pen, name in zip(curves, lines, pens, names, strict=True):
                lengths.append(thinned(line, _MOST_POINTS))
                curve.setData(thinned(share, _MOST_POINTS), lengths[-1], pen=pen, name=name)
        known = np.concatenate(lengths)
        known = known[~np.isnan(known)]
        low, high = (known.min(), known.max()) if len(known) else (0, 1)
        self.plot.plot.setRange(xRange=(0, 100), yRange=(low, high), padding=0.03)
        ticks = [rewards.ticks(low, high)] if task.plots_rewards else None
        self.plot.plot.getAxis("left").setTicks(ticks)
        self.plot.title.setText(task.plot_title(problem))
        bold = "mean" if task.plots_rewards else task.best_title
        self.plot.set_legend(
            (self._theme.muted, "—", f"each {task.step}"), (self._theme.muted, "▬", bold)
        )


def _shares_and_rows(snapshot: Snapshot | None) -> tuple[np.ndarray, History]:
    """Methods differ in their number of iterations, so they are plotted by the share of the run."""
    if snapshot is None or len(snapshot.history) < 2:
        return np.zeros(0), np.zeros(0, dtype=ROW)
    # The starting route would flatten a curve, but a single iteration needs it to make a line.
    rows = snapshot.history[int(len(snapshot.history) > 2) :]
    return 100 * snapshot.progress * rows["iteration"] / max(snapshot.iteration, 1), rows
