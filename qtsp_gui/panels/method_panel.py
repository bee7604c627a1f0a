from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from qtsp_gui.widgets import column, label
from solver.methods import METHODS, PRESETS, Method, Preset


class Choice(QWidget):
    """A drop-down list, with a sentence on the chosen entry."""

    changed = Signal()

    def __init__(self, title: str, entries: Mapping[str, Method | Preset]) -> None:
        super().__init__()
        self._entries = entries
        self.box = QComboBox()
        self.box.setAccessibleName(title)
        for key, entry in entries.items():
            self.box.addItem(entry.label, key)
        self._summary = label(entries[self.key].summary, "note", wrap=True)
        self.box.currentIndexChanged.connect(self._chosen)
        self.setLayout(column(label(title, "heading"), self.box, self._summary))

    @property
    def key(self) -> str:
        return self.box.currentData()

    def choose(self, key: str) -> None:
        self.box.setCurrentIndex(self.box.findData(key))

    def _chosen(self) -> None:
        self._summary.setText(self._entries[self.key].summary)
        self.changed.emit()


class MethodPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.method = Choice("Method", METHODS)
        self.preset = Choice("Preset", PRESETS)
        self.setLayout(column(self.method, self.preset, spacing=10))
