"""The choice of the task, the method and the preset."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QPushButton, QWidget

from qtsp_gui.model.chosen_settings import ChosenSettings
from qtsp_gui.style.widgets import column, label, plain_tip
from solver import Problem
from solver.reporting.wording import caveat_text
from solver.runs.catalogue import Method, Task
from solver.runs.presets import PAPER_PRESET, PRESETS, Preset
from solver.runs.settings import PRESETS_BY_TASK

Entries = Mapping[str, Task | Method | Preset]


class Chooser(QWidget):
    """This drop-down list sets one field of the settings. Each entry has a tooltip."""

    def __init__(self, field: str, settings: ChosenSettings) -> None:
        super().__init__()
        self._field, self._settings = field, settings
        self._entries: Entries = {}
        self.box = QComboBox()
        self.box.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.box.setAccessibleName(field.capitalize())
        self.box.activated.connect(self._chosen)
        self.setLayout(column(label(field.capitalize(), "heading"), self.box))

    def offer(self, entries: Entries) -> None:
        """List these entries, with the chosen one in front."""
        if entries != self._entries:
            self._entries = entries
            self.box.clear()
            for place, (key, entry) in enumerate(entries.items()):
                self.box.addItem(entry.label, key)
                self.box.setItemData(place, plain_tip(entry.summary), Qt.ItemDataRole.ToolTipRole)
        chosen = getattr(self._settings.choices, self._field)
        self.box.setCurrentIndex(self.box.findData(chosen))
        self.setToolTip(plain_tip(entries[chosen].summary))
        self.setVisible(len(entries) > 1)

    def _chosen(self) -> None:
        self._settings.choose(**{self._field: self.box.currentData()})


class MethodPanel(QWidget):
    def __init__(self, settings: ChosenSettings) -> None:
        super().__init__()
        self._settings = settings
        choosers = [Chooser(field, settings) for field in ("task", "method", "preset")]
        self.task, self.method, self.preset = choosers
        self.remark = label(wrap=True)
        self.paper_button = QPushButton("The paper's exact method")
        self.paper_button.setCheckable(True)
        self.paper_button.setToolTip(PRESETS[PAPER_PRESET].summary)
        self.paper_button.clicked.connect(settings.set_as_published)
        self.setLayout(column(*choosers, self.paper_button, self.remark, spacing=6))

    def refresh(self, problem: Problem) -> None:
        choices = self._settings.choices
        self.task.offer(self._settings.tasks)
        self.method.offer(self._settings.methods)
        if choices.preset:
            self.preset.offer(PRESETS_BY_TASK[choices.task])
        else:
            self.preset.hide()
        self.paper_button.setVisible(bool(choices.preset))
        self.paper_button.setChecked(self._settings.is_as_published)
        has_caveat = choices.preset or not problem.is_plain
        remark = caveat_text(choices, problem) if has_caveat else choices.abilities.summary
        self.remark.setText(remark)
        self.remark.setVisible(bool(remark))
