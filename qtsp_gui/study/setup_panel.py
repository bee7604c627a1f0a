from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QSpinBox,
    QTabWidget,
    QWidget,
)

from qtsp_gui.study.case_list import CaseList
from qtsp_gui.style.widgets import boxed, choice_box, column, label, plain_tip, row
from solver import Settings
from solver.reporting.wording import setting_text
from solver.runs.catalogue import TASKS
from solver.runs.methods import all_methods, methods_for
from solver.runs.settings import METHODS_BY_TASK, PARAMETERS, PRESETS_BY_TASK
from solver.study import plan

_BUDGETS = {"": "Each method's own", "iterations": "Iterations", "time_limit": "Seconds"}
_USUAL_BUDGETS = {"": "", "iterations": "300", "time_limit": "0.2"}


class MethodTicks(QWidget):
    def __init__(self, task: str) -> None:
        super().__init__()
        methods, presets = METHODS_BY_TASK[task], PRESETS_BY_TASK[task]
        self.boxes: dict[Settings, QCheckBox] = {}
        grid = QGridLayout(self)
        for place, method in enumerate(methods.values(), 1):
            grid.addWidget(label(method.label, "note"), 0, place)
        for line, (preset, choice) in enumerate(presets.items(), 1):
            grid.addWidget(label(choice.label), line, 0)
            for place, (name, method) in enumerate(methods.items(), 1):
                self.boxes[Settings(task=task, method=name, preset=preset)] = box = QCheckBox()
                box.setAccessibleName(f"{method.label}, {choice.label}")
                box.setChecked(preset in TASKS[task].presets_to_compare)
                grid.addWidget(box, line, place)
        self.custom = QCheckBox("Add the &main window's settings")
        self._task, self._standalone = task, QGridLayout()
        grid.addLayout(self._standalone, len(presets) + 1, 0, 1, -1)
        grid.addWidget(self.custom, len(presets) + 2, 0, 1, -1)
        self.list_methods()

    def list_methods(self) -> None:
        """Give one box to each method that takes no preset."""
        for name, method in methods_for(self._task).items():
            if (settings := Settings(task=self._task, method=name)).preset:
                continue
            if settings not in self.boxes:
                self.boxes[settings] = box = QCheckBox()
                self._standalone.addWidget(box, *divmod(self._standalone.count(), 2))
            self.boxes[settings].setText(method.label.replace("&", "&&"))
            self.boxes[settings].setToolTip(plain_tip(method.summary))

    def ticked(self) -> list[Settings]:
        chosen = (settings for settings, box in self.boxes.items() if box.isChecked())
        return sorted(chosen, key=lambda each: list(all_methods()).index(each.method))


class SweepFields(QWidget):
    def __init__(self, task: str) -> None:
        super().__init__()
        self._task, presets = task, PRESETS_BY_TASK[task]
        self.method = choice_box("Method", {})
        self.list_methods()
        self.preset = choice_box("Preset", {key: each.label for key, each in presets.items()})
        self.preset.setCurrentIndex(self.preset.findData(TASKS[task].presets_to_compare[-1]))
        self.axes: list[tuple[QComboBox, QLineEdit]] = []
        for axis, which in enumerate(("First", "Second")):
            name, values = choice_box(f"{which} parameter", {}), QLineEdit()
            values.setAccessibleName(f"{which} parameter's values")
            name.activated.connect(lambda _, axis=axis: self._propose_values(axis))
            self.axes.append((name, values))
        fields = [field for axis in self.axes for field in axis]
        self.setLayout(column(boxed(row(self.method, self.preset)), *fields, margin=8))
        for box in (self.method, self.preset):
            box.currentIndexChanged.connect(self._offer_parameters)
        self._offer_parameters()

    def list_methods(self) -> None:
        """List each method that has a parameter to sweep."""
        for name, method in methods_for(self._task).items():
            if self.method.findData(name) < 0 and Settings(method=name).uses("iterations"):
                self.method.addItem(method.label, name)

    def base(self) -> Settings:
        method, preset = self.method.currentData(), self.preset.currentData()
        return Settings(task=self._task, method=method, preset=preset)

    def chosen_axes(self) -> tuple[plan.Axis, ...]:
        chosen = ((name.currentData(), values.text()) for name, values in self.axes)
        return tuple(plan.Axis.of(name, text) for name, text in chosen if name)

    def _offer_parameters(self) -> None:
        self.preset.setHidden(self.base().preset is None)
        names = [name for name in self.base().applicable() if name not in plan.SET_BY_THE_STUDY]
        names.sort(key=lambda name: not PARAMETERS[name].advanced)
        for axis, (box, _) in enumerate(self.axes):
            before = box.currentData()
            box.clear()
            for name in names:
                box.addItem(PARAMETERS[name].label, name)
            if axis:
                box.addItem("No second parameter", "")
            if box.findData(before) < 0:
                second = 1 if "rho" in names else 2  # ε, as a constant or as a range
                box.setCurrentIndex(second if axis else 0)
                self._propose_values(axis)
            else:
                box.setCurrentIndex(box.findData(before))

    def _propose_values(self, axis: int) -> None:
        box, field = self.axes[axis]
        field.setEnabled(bool(name := box.currentData()))
        values: Sequence[float | str] = []
        if name and PARAMETERS[name].choices:
            values = PARAMETERS[name].choices
        elif name and PARAMETERS[name].maximum == 1:
            values = [0.01, 0.1, 0.3, 0.5, 0.7, 0.9]
        elif name and not PARAMETERS[name].is_file:
            values = (np.array([2, 5, 10, 20, 50]) / (100 if name == "time_limit" else 1)).tolist()
        field.setText("  ".join(map(setting_text, values)))


class SetupPanel(QWidget):
    def __init__(self, folder: Callable[[], Path]) -> None:
        super().__init__()
        self.cases = CaseList(folder)
        self.task = choice_box("Task", {key: each.label for key, each in TASKS.items()})
        self.task.currentIndexChanged.connect(self._offer_methods)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Kind of study")
        self._offer_methods()
        self.seeds = QSpinBox(minimum=1, maximum=10_000)
        self.seeds.setValue(plan.USUAL_SEEDS)
        self.budget, self.amount = choice_box("Budget", _BUDGETS), QLineEdit()
        self.amount.setAccessibleName("Budget of a run")
        self.budget.currentIndexChanged.connect(self._budget_chosen)
        self.within = QDoubleSpinBox(suffix=" % above the shortest", maximum=1000, decimals=1)
        self.within.setValue(plan.USUAL_TARGET_GAP)
        self.within.setToolTip("The table counts the iterations until a run comes this close.")
        form = QFormLayout()
        form.addRow("Tas&k", self.task)
        form.addRow("See&ds", self.seeds)
        form.addRow("Budget", boxed(row(self.budget, self.amount)))
        form.addRow("Tar&get", self.within)
        layout = column(self.cases, self.tabs, spacing=8, stretch=(1, 0))
        layout.addLayout(form)
        self.setLayout(layout)
        self._budget_chosen()

    def study(self, custom: Callable[[], Settings]) -> plan.Study:
        """Return the study, or raise `InputError` if the choices do not make one."""
        axes = self.sweep.chosen_axes() if self.tabs.currentIndex() else ()
        contenders = [self.sweep.base()] if axes else self.methods.ticked()
        if not axes and self.methods.custom.isChecked():
            contenders.append(custom())
        if name := self.budget.currentData():
            amount = PARAMETERS[name].checked(self.amount.text().strip(), "The budget")
            budget = {"iterations": None, "time_limit": None, name: amount}
            contenders = [replace(each, **budget) for each in contenders]  # type: ignore[arg-type]
        return plan.Study(
            self.cases.ticked(),
            plan.swept(contenders[0], axes) if axes else tuple(contenders),
            range(1, self.seeds.value() + 1),
            self.within.value(),
            axes,
        )

    def _offer_methods(self) -> None:
        """Fill both tabs anew, since each task has its own methods and presets."""
        in_front, task = self.tabs.currentIndex(), self.task.currentData()
        while page := self.tabs.widget(0):
            self.tabs.removeTab(0)
            page.setParent(None)
        self.methods, self.sweep = MethodTicks(task), SweepFields(task)
        self.tabs.addTab(self.methods, "Compare methods")
        self.tabs.addTab(self.sweep, "Sweep parameters")
        self.tabs.setCurrentIndex(in_front)

    def _budget_chosen(self) -> None:
        self.amount.setVisible(bool(name := self.budget.currentData()))
        self.amount.setText(_USUAL_BUDGETS[name])
