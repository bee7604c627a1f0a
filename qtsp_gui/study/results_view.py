from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QPushButton, QSpinBox, QWidget

from qtsp_gui.drawing.picture import fully_traced
from qtsp_gui.drawing.scene import Layers
from qtsp_gui.spaces.adapter import SpaceAdapter
from qtsp_gui.spaces.registry import adapter_of
from qtsp_gui.state.task_views import TASK_VIEWS
from qtsp_gui.study.pictures import Chart, RoutePicture
from qtsp_gui.study.results_table import ResultsTable
from qtsp_gui.style.theme import Theme
from qtsp_gui.style.widgets import ElidedLabel, boxed, choice_box, column, label, row
from solver import Problem, Settings
from solver.base.svg import Spot
from solver.reporting.wording import distance_text
from solver.study.findings import CaseFindings, Findings
from solver.study.outcome import Outcome
from solver.study.report import charts, summary
from solver.study.verdict import verdict

_HINT = "Tick the problems and the methods on the left, then press Run."
_POOLED, _REWARDS = "pooled", "rewards"
_AGAINST = {"iterations": "Against iterations", "seconds": "Against time"}


class ResultsView(QWidget):
    settings_wanted = Signal(Settings)

    def __init__(self) -> None:
        super().__init__()
        self.findings: Findings | None = None
        self._leader: int | None = None
        self._picked: int | None = None
        self._picked_seed: int | None = None
        self._shown_run: Outcome | None = None
        self._adapters: dict[Problem, SpaceAdapter] = {}
        self.verdict = label(_HINT, "heading", wrap=True)
        self.faults = label(role="error", wrap=True)
        self.case = choice_box("Problem on show", {})
        self.against = choice_box("Plot", {})
        self.reference = ElidedLabel("note")
        self.use_button = QPushButton("&Use these settings")
        self.curves, self.boxes = Chart("Convergence"), Chart("Final gaps")
        self.table, self.route = ResultsTable(), RoutePicture()
        self.caption = ElidedLabel("note")
        self.seed = QSpinBox(prefix="Seed ")
        self.seed.setAccessibleName("Seed of the route on show")
        self._arrange()
        for box in (self.case, self.against):
            box.activated.connect(self._show_case)
        for chart in (self.curves, self.boxes):
            chart.picked.connect(self._pick_spot)
        self.table.picked.connect(self._pick)
        self.seed.valueChanged.connect(self._pick_seed)
        self.use_button.clicked.connect(self._send_settings)

    def _arrange(self) -> None:
        controls = self.case, self.against, self.reference, self.use_button
        choices = row(*controls, stretch=(0, 0, 1, 0))
        caption = row(self.caption, self.seed, stretch=(1, 0))
        route = column(self.route, boxed(caption), stretch=(1, 0))
        plots, lower = row(self.curves, self.boxes), row(self.table, boxed(route), stretch=(7, 2))
        results = column(boxed(choices), boxed(plots), boxed(lower), spacing=6, stretch=(0, 6, 5))
        self._results = boxed(results)
        self._results.hide()
        self.faults.hide()
        layout = column(self.verdict, self.faults, self._results, spacing=6, stretch=(0, 0, 1))
        self.setLayout(layout)
        self.verdict.setAlignment(Qt.AlignmentFlag.AlignCenter)

    def set_theme(self, theme: Theme) -> None:
        for picture in (self.curves, self.boxes, self.route):
            picture.theme = theme
            picture.update()

    def show_findings(self, findings: Findings) -> None:
        study = findings.study
        is_new = not self.findings or self.findings.study is not study
        self.findings = findings
        if is_new:
            self._picked = self._picked_seed = None
            self._adapters.clear()
            self.table.clearSelection()
            self.case.clear()
            self.case.addItems([case.name[:40] for case in study.cases])
            self.case.setVisible(len(study.cases) > 1)
            self.against.clear()
            sweeps = {"sweep": "The sweep"} if study.axes else {}
            if study.axes and len(study.cases) > 1:
                sweeps[_POOLED] = "The sweep over all problems"
            rewards = {_REWARDS: "Reward of an episode"} if study.task.is_one_path else {}
            for key, text in (sweeps | rewards | _AGAINST).items():
                self.against.addItem(text, key)
            self._results.show()
            self.verdict.setAlignment(Qt.AlignmentFlag.AlignLeft)
        text, self._leader = verdict(findings.cases)
        if self._leader is None and not findings.is_complete:
            text = "No verdict yet."
        elif len(study.cases) > 1:
            text = f"Over {len(study.cases)} problems: {text}"
        if not findings.is_complete and self._leader is not None:
            text = f"So far: {text}"
        self.verdict.setText(text)
        self.faults.setText("\n".join(fault[:300] for fault in findings.faults()[:2]))
        self.faults.setVisible(bool(self.faults.text()))
        self._show_case()

    @property
    def _shown_case(self) -> CaseFindings:
        assert self.findings
        return self.findings.cases[self.case.currentIndex()]

    @property
    def _shown_contender(self) -> int | None:
        return self._leader if self._picked is None else self._picked

    def _show_case(self) -> None:
        assert self.findings
        study, found = self.findings.study, self._shown_case
        if (against := self.against.currentData()) in _AGAINST:
            self.curves.show_drawing(partial(charts.convergence, found, against))
        elif against == _REWARDS:
            self.curves.show_drawing(partial(charts.rewards, found))
        else:
            cases = self.findings.cases if against == _POOLED else [found]
            self.curves.show_drawing(partial(charts.sweep, study, cases))
        self.boxes.show_drawing(partial(charts.boxes, found))
        rows = [summary.cells(study, found, series) for series in found.series]
        self.table.show_cells(summary.titles(study), rows)
        self.reference.setText(summary.reference_text(found))
        self._show_route()

    def _pick_spot(self, spot: Spot) -> None:
        self.table.select(spot.place)
        self._pick(spot.place, spot.seed)

    def _pick(self, place: int, seed: int | None = None) -> None:
        self._picked, self._picked_seed = place, seed
        self._show_route()

    def _pick_seed(self, seed: int) -> None:
        self._picked_seed = seed
        self._show_route()

    def _show_route(self) -> None:
        """Show the route of the chosen seed, or else the contender's best route."""
        found, place = self._shown_case, self._shown_contender
        series = found.series[place] if place is not None and place < len(found.series) else None
        self.use_button.setEnabled(series is not None)
        self.use_button.setToolTip(f"Put “{series.label}” into the main window" if series else "")
        self.seed.setEnabled(bool(series and series.runs))
        if not (series and series.runs):
            self._shown_run = None
            self.route.show_scene(None)
            self.caption.clear()
            return
        seed = self._picked_seed if self._picked_seed in series.runs else series.best_seed
        problem, run = found.case.problem, series.runs[seed]
        with QSignalBlocker(self.seed):
            self.seed.setRange(min(series.runs), max(series.runs))
            self.seed.setValue(seed)
        self.caption.setText(f"No. {series.place + 1}: length {distance_text(run.length, problem)}")
        if run is not self._shown_run or not self._adapters:
            self._shown_run = run
            if problem not in self._adapters:
                self._adapters[problem] = adapter_of(problem)
            ends = TASK_VIEWS[run.solution.task].ends(problem)
            scene = self._adapters[problem].scene(Layers(run.solution), task_ends=ends)
            self.route.show_scene(fully_traced(scene))

    def _send_settings(self) -> None:
        if self.findings and (place := self._shown_contender) is not None:
            self.settings_wanted.emit(self.findings.study.contenders[place])
