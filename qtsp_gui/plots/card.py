import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from qtsp_gui.drawing.picture_files import ExportablePlot
from qtsp_gui.plots.redrawing import Redrawing
from qtsp_gui.style.theme import LIGHT, Theme
from qtsp_gui.style.widgets import ElidedLabel, column
from solver.base.svg import Drawing

_LOW_HEIGHT = 124

Ticks = list[tuple[float, str]]


class NumberAxis(pg.AxisItem):
    """Writes ticks as people write numbers: 250,000, not 2.5e+05."""

    _given_ticks: list[Ticks] | None = None

    def setTicks(self, ticks: list[Ticks] | None) -> None:
        self._given_ticks = ticks
        super().setTicks(ticks)

    def labelled_ticks(self, low: float, high: float, pixels: int) -> Ticks:
        """Return the ticks that the axis would have at another length."""
        if self._given_ticks:
            return self._given_ticks[0]
        spacing, values = self.tickValues(low, high, pixels)[0]
        return list(zip(values, self.tickStrings(values, 1, spacing), strict=True))

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{round(value, 12) + 0.0:,.12g}" for value in values]


class PlotCard(QWidget, ExportablePlot):
    def __init__(self, title: str, x_label: str, y_label: str = "") -> None:
        super().__init__()
        self.theme = LIGHT
        self._is_low = False
        self.title = ElidedLabel("heading")
        self.title.setText(title)
        self.title.setContentsMargins(0, 0, 18, 0)  # for the button that exports the plot
        self.legend = QLabel("&nbsp;", textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.legend.setMinimumWidth(1)
        axes = {side: NumberAxis(side, maxTickLength=-3) for side in ("left", "bottom")}
        self.plot = pg.PlotWidget(axisItems=axes, enableMenu=False)
        self.plot.setAccessibleName(title)
        self.plot.setMinimumSize(170, 110)
        self.plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.disableAutoRange()
        self.plot.getPlotItem().layout.setContentsMargins(2, 8, 14, 2)
        for axis, text in zip(axes.values(), (y_label, x_label), strict=True):
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTextLevel=1, maxTickLevel=1)
            if text:
                axis.setLabel(text)
        self.setLayout(
            column(self.title, self.legend, self.plot, margin=4, spacing=1, stretch=(0, 0, 1))
        )

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.plot.setBackground(theme.paper)
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setPen(theme.border)
            self.plot.getAxis(side).setTextPen(theme.muted)

    def on_paper(self) -> Drawing | None:
        if not self.plot.getAxis("left").style["showValues"]:
            return None
        redrawing = Redrawing(self.plot, self.title.text(), self.theme)
        redrawing.add_legend(self.legend.text())
        return redrawing.drawing

    def save_height(self) -> None:
        """Hide the title of the bottom axis, where the legend tells it. An export still has it."""
        self._is_low = True
        self.setMinimumHeight(_LOW_HEIGHT)
        self.plot.setMinimumHeight(70)
        self.plot.getAxis("bottom").showLabel(False)
        self.plot.getPlotItem().layout.setContentsMargins(2, 6, 14, 0)

    def name_axis(self, side: str, text: str) -> None:
        if self.plot.getAxis(side).labelText != text:
            self.plot.getAxis(side).setLabel(text)
            self.plot.getAxis(side).showLabel(not (self._is_low and side == "bottom"))
            self.plot.getAxis(side).resizeEvent()  # or the new title keeps the old one's place

    def add_curve(self, smooth: bool = True) -> pg.PlotCurveItem:
        """A curve that is given a `name` with its data gets a key in an exported plot."""
        curve = pg.PlotCurveItem(antialias=smooth, connect="finite")
        self.plot.addItem(curve)
        return curve

    def set_legend(self, *entries: tuple[str, str, str]) -> None:
        """Each entry is a colour, the mark drawn in it, and our own text: never the user's."""
        parts = (
            f'<b style="color:{colour}">{mark}</b>&nbsp;{text}' for colour, mark, text in entries
        )
        self.legend.setText("&nbsp; ".join(parts) or "&nbsp;")
