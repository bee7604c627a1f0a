import sys
import textwrap
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import click

from solver.base.errors import InputError, quoted
from solver.cli.output import FILE, notify
from solver.runs.catalogue import METHODS, TOUR
from solver.runs.methods import methods_for
from solver.runs.plugins import load_plugin, plugins
from solver.runs.presets import PRESETS
from solver.runs.settings import PARAMETERS, Settings

_OWN_OPTIONS = {
    "seed": "N",
    "iterations": "N",
    "time_limit": "SECONDS",
    "threads": "N",
    "target": "LENGTH",
}
_BUDGET = {"iterations", "time_limit"}


class MethodChoice(click.Choice[str]):
    """Offers the methods that there are when the option is read."""

    def __init__(self, task: str = TOUR) -> None:
        self._task, self.case_sensitive = task, True

    @property
    def choices(self) -> tuple[str, ...]:  # type: ignore[override]
        return tuple(methods_for(self._task))

    def get_invalid_choice_message(self, value: Any, ctx: click.Context | None) -> str:
        return f"{super().get_invalid_choice_message(value, ctx)} A plug-in needs --plugin FILE.py."


def _load_plugins(context: click.Context, option: click.Parameter, paths: Iterable[Path]) -> None:
    with redirect_stdout(sys.stderr):  # what a plug-in prints must not spoil the JSON
        for path in paths:
            load_plugin(path)


plugin_option = click.option(
    "--plugin",
    metavar="FILE.py",
    type=FILE,
    multiple=True,
    is_eager=True,
    expose_value=False,
    callback=_load_plugins,
    help="Run this Python file, which adds methods of your own. Repeatable.",
)
model_option = click.option("--model", metavar="FILE.npz", help=PARAMETERS["model"].help)


def settings_options(command: Callable[..., None]) -> Callable[..., None]:
    options = [
        plugin_option,
        click.option("--preset", type=click.Choice(PRESETS), help=f"Default: {Settings.preset}."),
        *(
            click.option(f"--{name.replace('_', '-')}", metavar=kind, help=PARAMETERS[name].help)
            for name, kind in _OWN_OPTIONS.items()
        ),
        click.option(
            "--set", "assignments", metavar="NAME=VALUE", multiple=True, help="Any parameter."
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def assigned(
    assignments: Iterable[str], option: str, earlier: dict[str, Any] | None = None
) -> dict[str, Any]:
    values = dict(earlier or {})
    for assignment in assignments:
        name, equals, value = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise InputError(f"{option} takes NAME=VALUE, such as rho_max=0.8, not {quoted(name)}.")
        if values.setdefault(name := name.replace("-", "_"), value) != value:
            raise InputError(f"{name} is given twice, differently. Keep one.")
    return values


def settings_from(
    options: dict[str, Any], task: str = TOUR, saved: Settings | None = None
) -> Settings:
    """Return the settings. A project's `saved` ones fill in what the options leave open."""
    values = {name: value for name, value in options.items() if value is not None} | {"task": task}
    values = assigned(values.pop("assignments"), "--set", values)
    if saved and saved.task == task:
        values = {"method": saved.method, "preset": saved.preset} | values
        kind = Settings(method=values["method"], preset=values["preset"], task=task)
        kept = set(kind.applicable())
        if values.keys() & _BUDGET:
            kept -= _BUDGET
        values = {name: value for name, value in saved.to_dict().items() if name in kept} | values
    settings = Settings.from_dict(values)
    if options["preset"] and settings.preset is None:
        notify(f"The method {settings.method} takes no preset, so --preset has no effect.")
    if settings.model and not settings.uses_network:
        notify("The model is not used. Add --set prior=network, or choose --method network.")
    if plugins() and not options["method"] and settings.method not in plugins():
        notify(f"The plug-in is not used. To run it, add --method {' or '.join(plugins())}.")
    return settings


def parameter_help() -> str:
    lines = ["\b", "Names for --set:"]
    for name, parameter in PARAMETERS.items():
        scope: list[str] = []
        for own, every in ((parameter.methods, METHODS), (parameter.presets, PRESETS)):
            if len(own) < len(every):
                scope += own
        others = [(each, parameter.measured.get(each)) for each in PRESETS]
        text = f"{parameter.help} Default: {parameter.unset or parameter.default}"
        text += "".join(f", under {each} {value}" for each, value in others if value is not None)
        text += f". For: {', '.join(scope)}." if scope else "."
        lines += textwrap.wrap(text, 76, initial_indent=f"{name:13}", subsequent_indent=" " * 13)
    return "\n".join(lines)
