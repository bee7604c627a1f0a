"""A field for each declared parameter. An empty field takes the default that it shows."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QLineEdit, QToolButton, QWidget

from qtsp_gui.model.chosen_settings import ChosenSettings
from qtsp_gui.style.folding import FoldButton
from qtsp_gui.style.widgets import boxed, choice_box, column, label, row
from solver import Problem
from solver.formats.numbers import number_text
from solver.runs.schedule import Rates
from solver.runs.settings import PARAMETERS, Parameter
from solver.solving.solve import automatic_iterations


class Field(QWidget):
    def __init__(self, parameter: Parameter) -> None:
        super().__init__()
        self.parameter = parameter
        self.edit = QLineEdit()
        self.edit.setAccessibleName(parameter.label)
        self.edit.setAccessibleDescription(parameter.help)
        self.edit.setFixedWidth(self.fontMetrics().horizontalAdvance("auto: 30000") + 12)
        self.error = label(role="error", wrap=True)
        self.setToolTip(parameter.help)
        self._line = row(label(parameter.label, wrap=True), self.edit, spacing=2)
        layout = column(self.error, spacing=2)
        layout.insertLayout(0, self._line)
        self.setLayout(layout)


class FileField(Field):
    def __init__(self, parameter: Parameter) -> None:
        super().__init__(parameter)
        self.browse_button = QToolButton()
        self.browse_button.setText("…")
        self.browse_button.setAccessibleName(f"Choose the file of the {parameter.label.lower()}")
        self.browse_button.clicked.connect(self._browse)
        self._line.insertWidget(1, self.browse_button)

    def _browse(self) -> None:
        folder = Path(self.edit.text()).parent
        if path := QFileDialog.getOpenFileName(
            self, "Open", str(folder), "Trained network (*.npz)"
        )[0]:
            self.edit.textEdited.emit(path)


class ChoiceField(QWidget):
    def __init__(self, parameter: Parameter) -> None:
        super().__init__()
        self.parameter = parameter
        self.box = choice_box(parameter.label, {each: each for each in parameter.choices})
        self.box.setAccessibleDescription(parameter.help)
        self.setToolTip(parameter.help)
        self.setLayout(row(label(parameter.label, wrap=True), self.box, spacing=2))


class ParameterPanel(QWidget):
    def __init__(self, settings: ChosenSettings) -> None:
        super().__init__()
        self._settings = settings
        self.fields = {
            name: (FileField if each.is_file else Field)(each)
            for name, each in PARAMETERS.items()
            if not each.choices
        }
        self.choices = {
            name: ChoiceField(each) for name, each in PARAMETERS.items() if each.choices
        }
        for name, choice in self.choices.items():
            choice.box.textActivated.connect(partial(settings.set_text, name))
        for name, field in self.fields.items():
            field.edit.textEdited.connect(partial(settings.set_text, name))
        self.reset_button = QToolButton()
        self.reset_button.setText("Reset")
        self.reset_button.setToolTip("Put every parameter back to its default")
        self.reset_button.clicked.connect(self._reset)

        fields = [self.fields.get(name) or self.choices[name] for name in PARAMETERS]
        content = boxed(column(*sorted(fields, key=lambda field: field.parameter.advanced)))
        self.fold = FoldButton("Parameters", content)
        header = row(self.fold, self.reset_button, spacing=0)
        header.insertStretch(1)
        layout = column(content)
        layout.insertLayout(0, header)
        self.setLayout(layout)

    def _reset(self) -> None:
        self._settings.set_values(dict.fromkeys(PARAMETERS))

    def refresh(self, problem: Problem) -> None:
        """Show the fields that apply, and unfold those that the user needs to see."""
        settings = self._settings
        for name, field in self.fields.items():
            text, error = settings.texts[name], settings.errors.get(name, "")
            is_new = text != field.edit.text()
            if is_new:
                field.edit.setText(text)
            has_slider = name.startswith(Rates._fields)
            if error or (field.parameter.advanced and text and is_new and not has_slider):
                self.fold.setChecked(True)
            default, unset = field.parameter.default_for(settings.choices), field.parameter.unset
            field.edit.setPlaceholderText(unset if default is None else number_text(default))
            field.setVisible(settings.applies(name))
            field.error.setText(error)
            field.error.setVisible(bool(error))
        for name, choice in self.choices.items():
            choice.box.setCurrentText(settings.texts[name] or choice.parameter.default)
            choice.setVisible(settings.applies(name))
        used = [PARAMETERS[name] for name in PARAMETERS if settings.applies(name)]
        self.setVisible(bool(used))
        typed = [name for name in PARAMETERS if settings.applies(name) and settings.texts[name]]
        count = sum(not name.startswith(Rates._fields) for name in typed)
        self.fold.setText(f"Parameters ({count})" if count else "Parameters")
        self.fold.setToolTip(f"Iterations, the seed and more. {count} of them are set.")
        automatic = f"auto: {automatic_iterations(problem, settings.last_valid)}"
        has_limit = settings.last_valid.time_limit is not None
        self.fields["iterations"].edit.setPlaceholderText("no limit" if has_limit else automatic)
