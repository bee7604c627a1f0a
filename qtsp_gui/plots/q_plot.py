import math
from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QToolTip

from qtsp_gui.plots.card import PlotCard
from qtsp_gui.style.widgets import plain_tip
from solver.reporting.wording import value_text
from solver.runs.observer import QTable

Describe = Callable[[int, int], str]
"""Such a function names the move at a row and a column of the picture."""
_COLUMNS = {"city": "to city", "candidate": "to its nth candidate", "move": "move"}


class QPlot(PlotCard):
    def __init__(self) -> None:
        super().__init__("Q table", "move", "state")
        colours = pg.colormap.get("viridis")
        self.image = pg.ImageItem(axisOrder="row-major", lut=colours.getLookupTable(nPts=255))
        self._scale = "".join(
            f'<span style="color:{colours.mapToQColor(share).name()}">█</span>'
            for share in np.linspace(0, 1, 7)
        )
        self.plot.addItem(self.image)
        self.plot.invertY()
        self._table: QTable | None = None
        self._describe: Describe | None = None
        self.title.setToolTip(
            "A row for each city or tile, a column for each move from it.\n"
            "The learner prefers the yellow ones. A blank entry is no move."
        )
        self.plot.scene().sigMouseMoved.connect(self._hovered)

    def _hovered(self, place: QPointF) -> None:
        entry = self.image.mapFromScene(place)
        text = self.entry_text(math.floor(entry.y()), math.floor(entry.x()))
        self.image.setToolTip(plain_tip(text) if text else "")  # or a resting mouse would hide it
        QToolTip.showText(QCursor.pos(), self.image.toolTip(), self.plot)

    def entry_text(self, row: int, column: int) -> str:
        """Say which move a pixel of the picture stands for, and how it is rated."""
        if not (self._table and self._describe):
            return ""
        rows, columns = self._table.values.shape
        if not (0 <= row < rows and 0 <= column < columns):
            return ""
        value = self._table.values[row, column]
        return "" if np.isnan(value) else f"{self._describe(row, column)}: {value_text(value)}"

    def show_table(self, table: QTable | None, absence: str, describe: Describe) -> None:
        self._table, self._describe = table, describe
        known = np.zeros(0) if table is None else table.values[~np.isnan(table.values)]
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setStyle(showValues=bool(len(known)))
        self.image.setVisible(bool(len(known)))
        if table is None or not len(known):
            self.title.setText("Q table")
            self.name_axis("bottom", "move")
            self.name_axis("left", "state")
            self.set_legend((self.theme.muted, "", absence))
            return
        # In a large table, a few extreme values would otherwise take all the colours.
        sample = known[:: 1 + len(known) // 5000]
        low = float(np.percentile(sample, 1, method="lower"))
        high = float(np.percentile(sample, 99, method="higher"))
        self.image.setImage(table.values, levels=(low, high if high > low else low + 1))
        rows, columns = table.values.shape
        width = columns * (table.stride if table.columns == "city" else 1)
        area = QRectF(0.5, 0.5, width, rows * table.stride)
        self.image.setRect(area)
        self.plot.setRange(area, padding=0)
        self.name_axis("bottom", _COLUMNS[table.columns])
        self.name_axis("left", f"from {table.rows}")
        thinning = f", one {table.rows} in {table.stride}" if table.stride > 1 else ""
        self.title.setText(f"{table.meaning}{thinning}")
        low = low if abs(low) > abs(high) / 1000 else 0.0  # evaporated to next to nothing
        self.set_legend((self.theme.text, "", f"{_short(low)} {self._scale} {_short(high)}"))


def _short(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
