"""The settings for the next run, as the user has chosen and typed them."""

import re
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QObject, Signal

from qtsp_gui.model.document import Document
from solver import InputError, Project, Settings
from solver.formats.numbers import number_text
from solver.reporting.wording import changed_parameters
from solver.runs.catalogue import TASKS, Method, Task
from solver.runs.methods import NETWORK, all_methods, methods_for
from solver.runs.presets import PAPER_PRESET, Preset, preset_to_watch
from solver.runs.saved_settings import saved_settings
from solver.runs.settings import PARAMETERS

_RANGE_ENDS = re.compile(r"\b(?:rho|epsilon|theta)_(?:min|max|direction)\b")


class ChosenSettings(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.choices = Settings()
        """This has only the task, the method and the preset."""
        self.texts = dict.fromkeys(PARAMETERS, "")
        """A parameter with an empty text takes its default."""
        self.errors: dict[str, str] = {}
        self.last_valid = Settings()
        self._preset: str | None = None
        """The user chose this preset. Until then, the preset follows the size of the problem."""
        document.cities_changed.connect(self._update)
        self._update()

    @property
    def tasks(self) -> dict[str, Task]:
        """These tasks can be set for the open problem."""
        metric = self._document.problem.metric
        return {key: task for key, task in TASKS.items() if metric in task.metrics}

    @property
    def methods(self) -> dict[str, Method | Preset]:
        """These methods can do the task. The chosen one is listed even if it is not loaded."""
        methods: dict[str, Method | Preset] = {**methods_for(self.choices.task)}
        methods.setdefault(self.choices.method, self.choices.abilities)
        return methods

    @property
    def is_as_published(self) -> bool:
        return self.last_valid.preset == PAPER_PRESET and not changed_parameters(self.last_valid)

    def applies(self, name: str) -> bool:
        """Tell whether a parameter has any effect on the next run."""
        if name == "threads":
            return self.choices.uses_threads(self._document.problem.space.needs_search)
        if name == "model" and self.choices.uses("prior"):
            return self.texts["prior"] == NETWORK
        return self.choices.uses(name)

    def checked(self) -> Settings:
        """Return the settings, or raise `InputError` while a text is wrong."""
        if self.errors:
            raise InputError(next(iter(self.errors.values())))
        return self.last_valid

    def to_save(self) -> Settings:
        """Return the settings without a preset that was only proposed, if nothing depends on it."""
        plain = _plain(self.last_valid)
        is_untouched = self._preset is None and self.last_valid == self.choices
        return plain if is_untouched else self.last_valid

    def choose(self, **choices: str | None) -> None:
        """Change the task, the method or the preset."""
        self._preset = choices.pop("preset", None) or self._preset
        self._update(**choices)

    def set_text(self, name: str, text: str) -> None:
        self.texts[name] = text
        self._update()

    def set_values(self, values: Mapping[str, float | str | None], **choices: str | None) -> None:
        """Change several parameters at once. None puts one back to its default."""
        for name, value in values.items():
            if value is None or isinstance(value, str):
                self.texts[name] = value or ""
            else:
                self.texts[name] = number_text(value)
        self.choose(**choices)

    def use(self, settings: Settings) -> None:
        """Take these settings, as if the user had chosen them."""
        values = {name: getattr(settings, name) for name in PARAMETERS}
        if settings.has_own_schedule:  # the window runs no function
            values["schedule"] = None
        for name, parameter in PARAMETERS.items():
            if values[name] == parameter.default_for(settings):
                values[name] = None
        self.set_values(values, task=settings.task, method=settings.method, preset=settings.preset)

    def restore(self, project: Project) -> None:
        """Take a project's settings. Its preset counts as chosen unless it was never used."""
        self.use(settings := project.settings)
        used_presets = {run.settings.preset for run in project.runs if run.settings}
        is_plain = settings == _plain(settings)
        if is_plain and settings.preset not in used_presets:
            self._propose_preset()

    def set_as_published(self, is_wanted: bool) -> None:
        if is_wanted:
            own = [name for name, each in PARAMETERS.items() if each.default is not None]
            self.set_values(dict.fromkeys([*own, "iterations"]), preset=PAPER_PRESET)
        else:
            self._propose_preset()

    def _propose_preset(self) -> None:
        self._preset = None
        self._update()

    def _update(self, **choices: str | None) -> None:
        wanted: dict[str, Any] = self.choices.to_dict() | choices
        if wanted["task"] not in self.tasks:
            wanted["task"] = Settings.task
        methods = methods_for(wanted["task"])
        if wanted["method"] in all_methods().keys() - methods.keys():
            wanted["method"] = next(iter(methods))
        wanted["preset"] = self._preset or preset_to_watch(self._document.problem.size)
        wanted["preset"] = saved_settings(wanted).effective_preset
        self.choices = saved_settings(wanted)
        self._read_texts()
        self.changed.emit()

    def _read_texts(self) -> None:
        values, self.errors = self.choices.to_dict(), {}
        for name, parameter in PARAMETERS.items():
            try:
                if (text := self.texts[name].strip()) and self.applies(name):
                    values[name] = parameter.checked(text, parameter.label)
            except InputError as error:
                self.errors[name] = str(error)
        try:
            settings = saved_settings(values)
        except InputError as error:  # the two ends of a range are the wrong way round
            message = _RANGE_ENDS.sub(lambda name: PARAMETERS[name[0]].label, str(error))
            self.errors.setdefault(_RANGE_ENDS.findall(str(error))[0], message)
        if not self.errors:
            self.last_valid = settings


def _plain(settings: Settings) -> Settings:
    return saved_settings({"method": settings.method, "task": settings.task})
