"""The settings that a step prepares and asks for, and whether a run had them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from solver.lessons.facts import COMPARISONS
from solver.problem import Problem
from solver.reporting.wording import method_text, setting_text
from solver.runs.schedule import Rates, Schedule
from solver.runs.settings import PARAMETERS, Settings
from solver.solving.solve import plan

_CHOICES = ("task", "method", "preset")
_SYMBOLS = {"rho": "ρ", "epsilon": "ε", "theta": "θ"}
_BOUNDS = {"=": "", "<=": " or less", ">=": " or more"}
SIGNS = tuple(_BOUNDS)


def with_values(settings: Settings, values: Mapping[str, str]) -> Settings:
    """Return changed settings, without the earlier parameters that no longer apply.

    A value for ρ, ε or θ holds that rate constant, whatever the preset.
    """
    earlier, given = settings.to_dict(), dict(values)
    kind = Settings.from_dict(
        {key: each for key, each in (earlier | given).items() if key in _CHOICES}
    )
    if kind.preset and kind.abilities.ranges:
        for rate in given.keys() & _SYMBOLS:
            constant = PARAMETERS[rate].checked(given.pop(rate), rate)
            given |= {f"{rate}_min": constant, f"{rate}_max": constant}
    kept = {name: each for name, each in earlier.items() if name in (*_CHOICES, *kind.applicable())}
    return Settings.from_dict(kept | given)


@dataclass(frozen=True)
class Assignment:
    problem: Problem
    prepared: Settings
    wanted: Settings
    """These are the prepared settings with the changes that the student is asked to make."""
    signs: Mapping[str, str]
    """A parameter with the sign <= or >= may be anywhere on that side of its wanted value."""

    def difference(self, used: Settings) -> str:
        """Say how the settings of a run differ from the wanted ones, or nothing if they do not."""
        wanted = plan(self.problem, self.wanted)
        if (used.task, used.method, used.abilities) != (
            wanted.task,
            wanted.method,
            wanted.abilities,
        ):
            kind = Settings(task=wanted.task, method=wanted.method, preset=wanted.preset)
            if used.task != wanted.task:
                return "That run had another task than this step has."
            return f"That run had another method or preset. This step needs {method_text(kind)}."
        free = ("threads", "seed") if self.wanted.seed is None else ("threads",)
        used_values = _values(used)
        for name, values in _values(wanted).items():
            sign = self.signs.get(name, "=")
            pairs = zip(used_values[name], values, strict=True)
            if name not in free and not all(_meets(one, sign, other) for one, other in pairs):
                label = _SYMBOLS.get(name) or PARAMETERS[name].label
                had, needed = _text(used_values[name]), _text(values) + _BOUNDS[sign]
                return f"In that run, {label} was {had}. This step needs {needed}."
        return ""


def _values(settings: Settings) -> dict[str, tuple[Any, ...]]:
    """Return what shapes a run. A rate has a value at the start and one at the end."""
    names = (name for name in settings.applicable() if not name.startswith(Rates._fields))
    values: dict[str, tuple[Any, ...]] = {name: (settings.value(name),) for name in names}
    if settings.abilities.learns:
        first, last = (Schedule(settings).at(share) for share in (0, 1))
        for rate, *ends in zip(Rates._fields, first, last, strict=True):
            values[rate] = tuple(round(end, 9) for end in ends)
    return values


def _meets(value: Any, sign: str, bound: Any) -> bool:
    return value == bound or (value is not None and COMPARISONS[sign](value, bound))


def _text(values: tuple[Any, ...]) -> str:
    texts = ("not set" if each is None else setting_text(each) for each in dict.fromkeys(values))
    return " → ".join(texts)
