"""Plots route length against iterations; in the tile world, the reward against episodes."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from qtsp_gui.plots import rewards
from qtsp_gui.plots.card import PlotCard
from qtsp_gui.state.task_views import TaskView
from solver import Problem, Result
from solver.base.arrays import Floats
from solver.reporting.wording import distance_text, method_text
from solver.runs.history import History, thinned

_MOST_POINTS = 600
_MOST_MARKED = 30
_EMPTY_ITERATIONS = 100


class LengthPlot(PlotCard):
    iteration_picked = Signal(float)

    def __init__(self) -> None:
        super().__init__("Route length", "iteration")
        self.each = self.add_curve(smooth=False)
        self.mean = self.add_curve()
        self.learned = self.add_curve()
        self.best = self.add_curve()
        self.forgettings, self.steerings = (pg.VTickGroup(yrange=(0, 1)) for _ in range(2))
        for ticks in (self.forgettings, self.steerings):
            self.plot.addItem(ticks, ignoreBounds=True)
        self.marks = pg.ScatterPlotItem(size=5, pen=None)
        self.optimum = pg.InfiniteLine(angle=0)
        self.handover = pg.InfiniteLine(angle=90)
        self._handover_label = pg.InfLineLabel(
            self.handover, "recombination →", position=0.92, anchors=[(0, 0.5), (0, 0.5)]
        )
        self.handover.hide()
        self.plot.addItem(self.handover, ignoreBounds=True)
        self.cursor_line = pg.InfiniteLine(angle=90)
        self.cursor_line.hide()
        self.plot.addItem(self.cursor_line, ignoreBounds=True)
        self.plot.scene().sigMouseClicked.connect(self._clicked)
        self.overlays: list[pg.PlotCurveItem] = []
        self._plots_rewards = False
        self._unit_length = 1.0
        self.plot.addItem(self.marks)
        self.plot.addItem(self.optimum, ignoreBounds=True)

    def show_lengths(
        self,
        history: History,
        learned_lengths: Floats,
        planned: int | None,
        shortest: tuple[str, float] | None,
        overlays: list[tuple[Result, int]],
        task: TaskView,
        problem: Problem,
    ) -> None:
        """`shortest` is the length to compare with, and what to call it."""
        self._plots_rewards, self._unit_length = task.plots_rewards, problem.unit_length
        theme, all_rows, history = self.theme, history, self._plotted(history)
        iterations = history["iteration"]
        faint = f"{theme.current}77" if task.plots_rewards else theme.current
        self.each.setData(iterations, history["length"], pen=pg.mkPen(faint))
        self.best.setData(*_steps(history), pen=pg.mkPen(theme.best, width=2))
        marked = history[~np.isnan(history["length"]) & (len(history) <= _MOST_MARKED)]
        self.marks.setData(marked["iteration"], marked["length"], brush=pg.mkBrush(theme.current))
        while len(self.overlays) < len(overlays):
            self.overlays.append(self.add_curve())
        while len(self.overlays) > len(overlays):
            self.plot.removeItem(self.overlays.pop())
        # The starting route is far longer than all others, and would flatten the curve.
        framed = history[1:] if len(history) > 2 else history
        lengths, last = [framed["length"], framed["best"]], [planned or 0, *iterations[-1:]]
        for curve, (run, place) in zip(self.overlays, overlays, strict=True):
            earlier = self._plotted(run.history)
            line = _mean_rewards(run.history) if task.plots_rewards else _steps(earlier)
            colour, dashes = theme.run_style(place)
            pen = pg.mkPen(colour, width=2, dash=[each / 2 + 0.5 for each in dashes])
            name = f"Run {place + 1}: {method_text(run.settings)}" if run.settings else None
            curve.setData(*line, pen=pen, name=name)
            lengths.append(line[1][2:] if len(line[1]) > 2 else line[1])
            last.append(earlier["iteration"][-1])

        legend = [(theme.current, "—", f"each {task.step}"), (theme.best, "▬", task.best_title)]
        self.mean.setVisible(task.plots_rewards)
        if task.plots_rewards:
            self.mean.setData(*_mean_rewards(all_rows), pen=pg.mkPen(theme.text, width=2))
            legend.insert(1, (theme.text, "▬", "mean"))
        learned = self._scaled(thinned(learned_lengths, _MOST_POINTS))
        self.learned.setVisible("learned" in task.layers and not np.isnan(learned).all())
        if self.learned.isVisible():
            self.learned.setData(iterations, learned, pen=pg.mkPen(theme.learned, width=4))
            lengths.append(learned[1:])
            legend.insert(1, (theme.learned, "▬", "learned"))
        if len(self.forgettings.xvals):
            legend.append((theme.error, "┆", "Q wiped"))
        if len(self.steerings.xvals):
            legend.append((theme.selected, "┆", "steered"))
        self.optimum.setVisible(shortest is not None)
        if shortest:
            name, length = shortest
            self.optimum.setPen(pg.mkPen(theme.start, style=Qt.PenStyle.DashLine))
            self.optimum.setValue(float(self._scaled(np.array(length))))
            lengths.append(np.array([self.optimum.value()]))
            legend.append((theme.start, "- -", f"{name} {distance_text(length, problem)}"))
        self.title.setText(task.plot_title(problem))
        self.name_axis("bottom", task.step)
        self.set_legend(*legend)
        self._fit_axes(max(last) or _EMPTY_ITERATIONS, np.concatenate(lengths))

    def mark_frame(self, iteration: int | None) -> None:
        """Mark the earlier point that is on show, if there is one."""
        self.cursor_line.setVisible(iteration is not None)
        if iteration is not None:
            self.cursor_line.setPen(pg.mkPen(self.theme.text))
            self.cursor_line.setValue(iteration)

    def _clicked(self, event: Any) -> None:
        self.iteration_picked.emit(self.plot.getViewBox().mapSceneToView(event.scenePos()).x())

    def mark_handover(self, iteration: int | None) -> None:
        """Mark where recombination took over, if it did."""
        self.handover.setVisible(iteration is not None)
        if iteration is not None:
            self.handover.setPen(pg.mkPen(self.theme.muted, style=Qt.PenStyle.DotLine))
            self._handover_label.setColor(self.theme.muted)
            self.handover.setValue(iteration)

    def mark_events(self, forgettings: tuple[int, ...], steerings: tuple[int, ...]) -> None:
        """Mark wipes of Q and changes by hand. Call it before `show_lengths` writes the legend."""
        for ticks, colour, iterations in (
            (self.forgettings, self.theme.error, forgettings),
            (self.steerings, self.theme.selected, steerings),
        ):
            ticks.setPen(pg.mkPen(colour, style=Qt.PenStyle.DotLine))
            ticks.setXVals(list(iterations))

    def _plotted(self, history: History) -> History:
        rows = thinned(history, _MOST_POINTS)
        rows["length"], rows["best"] = self._scaled(rows["length"]), self._scaled(rows["best"])
        return rows

    def _scaled(self, lengths: np.ndarray) -> np.ndarray:
        if self._plots_rewards:
            return rewards.heights(lengths)
        return lengths / self._unit_length

    def _fit_axes(self, last_iteration: float, lengths: np.ndarray) -> None:
        lengths = lengths[~np.isnan(lengths)]
        low, high = (lengths.min(), lengths.max()) if len(lengths) else (0.0, 1.0)
        margin = max(0.06 * (high - low), 0.002 * abs(high)) or 1.0
        axis = self.plot.getAxis("left")
        axis.setStyle(showValues=bool(len(lengths)))
        axis.setTicks([rewards.ticks(low - margin, high + margin)] if self._plots_rewards else None)
        # An iteration is a whole number.
        self.plot.getAxis("bottom").setTickSpacing(*((1, 1) if last_iteration < 10 else ()))
        area = {"xRange": (0, last_iteration), "yRange": (low - margin, high + margin)}
        self.plot.setRange(**area, padding=0.01)


def _mean_rewards(history: History) -> tuple[Floats, Floats]:
    heights = rewards.heights(rewards.running_mean(history["length"]))
    return thinned(history["iteration"], _MOST_POINTS), thinned(heights, _MOST_POINTS)


def _steps(history: History) -> tuple[np.ndarray, np.ndarray]:
    """Return the corners of the best-so-far line, which holds each value until it changes."""
    if not len(history):
        return np.zeros(0), np.zeros(0)
    changed = history[np.diff(history["best"], prepend=np.inf) != 0]
    iterations = np.append(changed["iteration"].repeat(2)[1:], history["iteration"][-1])
    return iterations, changed["best"].repeat(2)
