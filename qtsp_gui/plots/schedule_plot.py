import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from qtsp_gui.drawing.strokes import faded
from qtsp_gui.plots.card import PlotCard
from qtsp_gui.style.theme import Theme
from solver import Problem, Settings, Snapshot
from solver.reporting.wording import epsilon_scale
from solver.runs.history import History
from solver.runs.schedule import rate_curves


class SchedulePlot(PlotCard):
    def __init__(self) -> None:
        super().__init__("Schedules", "% of the run")
        self.curves = [self.add_curve() for _ in range(3)]
        self.cursor_line = pg.InfiniteLine(angle=90)
        self._plotted: tuple[Settings, float] | None = None
        self.plot.addItem(self.cursor_line)
        self.plot.setRange(xRange=(0, 100), yRange=(0, 1), padding=0.03)
        self.setToolTip("ρ: learning rate\nε: chance of exploring\nθ: weight of future reward")

    def set_theme(self, theme: Theme) -> None:
        super().set_theme(theme)
        # The lines often coincide, so the others lie on a wide, pale ρ.
        rho, epsilon, theta = self.curves
        rho.setPen(pg.mkPen(faded(theme.best, 0.55), width=6))
        epsilon.setPen(pg.mkPen(theme.current, width=2.5, style=Qt.PenStyle.DashLine))
        theta.setPen(pg.mkPen(theme.start, width=1.5))
        self.cursor_line.setPen(pg.mkPen(theme.text))

    def show_schedule(
        self,
        settings: Settings,
        history: History,
        now: Snapshot | None,
        problem: Problem,
        is_steered: bool = False,
    ) -> None:
        """Plot the rates as the learner uses them, which may be with a scaled ε."""
        theme, scale = self.theme, epsilon_scale(settings, problem)
        if (settings, scale) != self._plotted or settings.has_own_schedule or is_steered:
            self._plotted = None if is_steered else (settings, scale)
            shares, rates = rate_curves(settings, history, is_steered)
            for curve, values in zip(self.curves, (rates * (1, scale, 1)).T, strict=True):
                curve.setData(100 * shares, values)
        title = "The run's own schedule" if settings.has_own_schedule else "Schedules"
        self.title.setText("Rates, steered by hand" if is_steered else title)
        self.cursor_line.setVisible(now is not None)
        texts = ["ρ learning", "ε exploring", "θ future"]
        if now is not None:
            self.cursor_line.setValue(100 * now.schedule_share)
            used = np.multiply(now.rates, (1, scale, 1))
            texts = [f"{name} {rate:.2f}" for name, rate in zip("ρεθ", used, strict=True)]
        if scale < 1:
            texts[1] += f" (×{scale:.2g})"
        colours = (theme.best, theme.current, theme.start)
        self.set_legend(*zip(colours, ("▬", "- -", "—"), texts, strict=True))
