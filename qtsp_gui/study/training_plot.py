"""Plots how a network does on unseen problems while it trains, beside other methods."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import pyqtgraph as pg
from PySide6.QtCore import Qt

from qtsp_gui.plots.card import PlotCard
from solver.reporting.wording import value_text

if TYPE_CHECKING:
    from solver.training.training import Measurement


class TrainingPlot(PlotCard):
    def __init__(self) -> None:
        super().__init__("Mean length on unseen problems", "step of the training")
        self.curve = self.add_curve()
        self.lines: dict[str, pg.PlotCurveItem] = {}

    def show_curve(self, curve: Sequence["Measurement"], rivals: Mapping[str, float]) -> None:
        for line in (self.curve, *self.lines.values()):
            line.setData([], [])
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setStyle(showValues=bool(curve))
        if not curve:
            self.set_legend((self.theme.muted, "", "Fills in during the training"))
            return
        steps, lengths = [each.steps for each in curve], [each.length for each in curve]
        span = steps[0], max(steps[-1], steps[0] + 10)
        self.curve.setData(steps, lengths, pen=pg.mkPen(self.theme.best, width=2.5), name="network")
        legend = [(self.theme.best, "▬", f"network {value_text(lengths[-1])}")]
        for (name, length), colour in zip(rivals.items(), self.theme.runs, strict=False):
            if name not in self.lines:
                self.lines[name] = self.add_curve()
            pen = pg.mkPen(colour, width=1.5, style=Qt.PenStyle.DashLine)
            self.lines[name].setData(list(span), [length] * 2, pen=pen, name=name)
            legend.append((colour, "╌", f"{name} {value_text(length)}"))
        self.set_legend(
            *((colour, mark, text.replace(" ", "&nbsp;")) for colour, mark, text in legend)
        )
        # The first routes are so long that they would flatten the rest, so the view closes in.
        low, longest_rival = min(*lengths, *rivals.values()), max(rivals.values())
        high = max(longest_rival + (longest_rival - low) / 3, *lengths[len(lengths) // 2 :])
        self.plot.setRange(xRange=span, yRange=(low, high), padding=0.03)
