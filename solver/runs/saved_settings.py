"""Keeps settings whose method is a plug-in that has not been loaded, since a file has no code."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from solver.runs.learner import Learner
from solver.runs.methods import DAY_METHOD, all_methods
from solver.runs.plugins import NAME, plugin_method
from solver.runs.presets import Preset
from solver.runs.settings import Settings

_NOT_LOADED = "This method is a plug-in. To run it, first load its file."


class _SettingsOfMissingMethod(Settings):
    """They can be shown and saved again, but `solve` refuses them."""

    def _check_method(self) -> None:
        object.__setattr__(self, "preset", None)

    @property
    def abilities(self) -> Preset:
        if self.method in all_methods():  # it has been loaded since
            return super().abilities
        method = plugin_method(f"{self.method} (not loaded)", _NOT_LOADED, Learner)
        parameters = (*method.parameters, *self.to_dict())
        return replace(method.for_task(self.task) or method, parameters=parameters)


def saved_settings(values: Mapping[str, Any]) -> Settings:
    """Make settings as `Settings.from_dict` does, but accept a method that is not there."""
    name = values.get("method")
    is_missing = (
        isinstance(name, str) and NAME.fullmatch(name) and name not in (*all_methods(), DAY_METHOD)
    )
    return (_SettingsOfMissingMethod if is_missing else Settings).from_dict(values)
