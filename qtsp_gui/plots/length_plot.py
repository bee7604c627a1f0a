"""Route length against iterations."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from qtsp_gui.plots.card import PlotCard
from solver import Result
from solver.history import History, thinned
from solver.optima import KnownOptimum
from solver.wording import length_text

_MOST_POINTS = 600
_MOST_MARKED = 30
_EMPTY_ITERATIONS = 100


class LengthPlot(PlotCard):
    def __init__(self) -> None:
        super().__init__("Route length", "iteration")
        self.each = self.add_curve(smooth=False)
        self.best = self.add_curve()
        self.marks = pg.ScatterPlotItem(size=5, pen=None)
        self.optimum = pg.InfiniteLine(angle=0)
        self.overlays: list[pg.PlotCurveItem] = []
        self.plot.addItem(self.marks)
        self.plot.addItem(self.optimum, ignoreBounds=True)

    def show_lengths(
        self,
        history: History,
        planned: int | None,
        optimum: KnownOptimum | None,
        overlays: list[tuple[Result, str]],
    ) -> None:
        theme, history = self.theme, thinned(history, _MOST_POINTS)
        iterations = history["iteration"]
        self.each.setData(iterations, history["length"], pen=pg.mkPen(theme.current))
        self.best.setData(*_steps(history), pen=pg.mkPen(theme.best, width=2))
        marked = history if len(history) <= _MOST_MARKED else history[:0]
        self.marks.setData(marked["iteration"], marked["length"], brush=pg.mkBrush(theme.current))
        while len(self.overlays) < len(overlays):
            self.overlays.append(self.add_curve())
        while len(self.overlays) > len(overlays):
            self.plot.removeItem(self.overlays.pop())
        lengths, last = [history["length"], history["best"]], [planned or 0, *iterations[-1:]]
        for curve, (run, colour) in zip(self.overlays, overlays, strict=True):
            earlier = thinned(run.history, _MOST_POINTS)
            curve.setData(*_steps(earlier), pen=pg.mkPen(colour, width=2))
            lengths.append(earlier["best"])
            last.append(earlier["iteration"][-1])

        legend = [(theme.current, "—", "each iteration"), (theme.best, "▬", "best so far")]
        self.optimum.setVisible(optimum is not None)
        if optimum:
            self.optimum.setPen(pg.mkPen(theme.start, style=Qt.PenStyle.DashLine))
            self.optimum.setValue(optimum.length)
            lengths.append(np.array([optimum.length]))
            name = "optimum" if optimum.by_content else "published for this name:"
            legend.append((theme.start, "- -", f"{name} {length_text(optimum.length)}"))
        self.set_legend(*legend)
        self._frame(max(last) or _EMPTY_ITERATIONS, np.concatenate(lengths))

    def _frame(self, last_iteration: float, lengths: np.ndarray) -> None:
        low, high = (lengths.min(), lengths.max()) if len(lengths) else (0.0, 1.0)
        margin = max(0.06 * (high - low), 0.002 * high) or 1.0
        self.plot.getAxis("left").setStyle(showValues=bool(len(lengths)))
        self.plot.setRange(
            xRange=(0, last_iteration), yRange=(low - margin, high + margin), padding=0.01
        )


def _steps(history: History) -> tuple[np.ndarray, np.ndarray]:
    """The corners of the best-so-far line, which holds each value until the next improvement."""
    if not len(history):
        return np.zeros(0), np.zeros(0)
    improved = history[np.diff(history["best"], prepend=np.inf) != 0]
    iterations = np.append(improved["iteration"].repeat(2)[1:], history["iteration"][-1])
    return iterations, improved["best"].repeat(2)
