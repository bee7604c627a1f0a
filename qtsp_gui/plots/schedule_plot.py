import pyqtgraph as pg
from PySide6.QtCore import Qt

from qtsp_gui.drawing.strokes import faded
from qtsp_gui.plots.card import PlotCard
from qtsp_gui.style.theme import Theme
from solver import Settings
from solver.runs.schedule import Schedule


class SchedulePlot(PlotCard):
    def __init__(self) -> None:
        super().__init__("Schedules", "% of the run")
        self.curves = [self.add_curve() for _ in range(3)]
        self.cursor_line = pg.InfiniteLine(angle=90)
        self._settings: Settings | None = None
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

    def show_schedule(self, settings: Settings, share: float | None) -> None:
        schedule, theme = Schedule(settings), self.theme
        first, last = schedule.at(0), schedule.at(1)
        if settings != self._settings:
            self._settings = settings
            for curve, start, end in zip(self.curves, first, last, strict=True):
                curve.setData([0, 100], [start, end])
        self.cursor_line.setVisible(share is not None)
        texts = ["ρ learning", "ε exploring", "θ future"]
        if share is not None:
            self.cursor_line.setValue(100 * share)
            rates = zip("ρεθ", schedule.at(share), strict=True)
            texts = [f"{name} {rate:.2f}" for name, rate in rates]
        colours = (theme.best, theme.current, theme.start)
        self.set_legend(*zip(colours, ("▬", "- -", "—"), texts, strict=True))
