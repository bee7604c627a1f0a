"""Gives each plot of a window a button in its corner, which saves it as PNG, SVG or PDF."""

import re
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QSettings, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton, QWidget

from qtsp_gui.dialogs import messages
from qtsp_gui.drawing.picture_files import KINDS, ExportablePlot, write_drawing
from qtsp_gui.style.icons import icon
from solver import InputError

_SIDE = 22
# It stands out from the light and the dark theme alike.
_GREY = "#7d8793"


def offer_plot_exports(window: QWidget, preferences: QSettings) -> None:
    for widget in window.findChildren(QWidget):
        if isinstance(widget, ExportablePlot) and not widget.findChild(ExportButton):
            ExportButton(widget, preferences)


class ExportButton(QToolButton):
    def __init__(self, plot: QWidget, preferences: QSettings) -> None:
        super().__init__(plot, autoRaise=True)
        self._plot, self._preferences = plot, preferences
        action = QAction(icon("export_tour", _GREY, _GREY), "Export the plot…", self)
        action.setToolTip("Export the plot as PNG, SVG or PDF")
        action.triggered.connect(self._export)
        self.setDefaultAction(action)
        self.setAccessibleName("Export the plot")
        self.setFixedSize(_SIDE, _SIDE)
        plot.addAction(action)
        plot.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        plot.installEventFilter(self)

    def eventFilter(self, plot: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.move(self._plot.width() - _SIDE - 1, 1)
        return False

    def _export(self) -> None:
        assert isinstance(self._plot, ExportablePlot)
        window = self.window()
        try:
            if (drawing := self._plot.on_paper()) is None:
                raise InputError("This plot is still empty. Start a run first.")
            name = "-".join(re.findall(r"\w+", drawing.title.lower())[:3])
            proposal = Path(str(self._preferences.value("folder") or Path.cwd()), f"{name}.png")
            if path := messages.choose_file_to_write(window, "Export the plot", proposal, KINDS):
                write_drawing(path, drawing)
                self._preferences.setValue("folder", str(path.resolve().parent))
        except InputError as error:
            messages.show_failure(window, error)
