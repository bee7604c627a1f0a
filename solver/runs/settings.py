"""Declares each parameter of a run once, for the panel, `--set` and projects."""

import difflib
import math
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Real
from pathlib import PurePath
from typing import Any, Self

from solver.base.errors import InputError, quoted
from solver.runs.catalogue import METHODS, TASKS, TILE_WORLD, TOUR, Ranges
from solver.runs.methods import (
    DAY_METHOD,
    NETWORK,
    STANDALONE_METHODS,
    check_is_loaded,
    methods_for,
)
from solver.runs.presets import DEFAULT_PRESET, PRESETS, PUBLISHED_RANGES, TILE_PRESETS, Preset
from solver.runs.shapes import FALLING, OWN_SCHEDULE, PAPER_SHAPE, RISING, SHAPES

# The paper's methods. `methods_for` gives the others too.
METHODS_BY_TASK = {
    task: {name: METHODS[name] for name in methods_for(task) if name in METHODS} for task in TASKS
}
# A study or a script gives these to all its runs, so every method accepts them.
COMMON_PARAMETERS = ("iterations", "time_limit", "seed", "target", "threads")
PRESETS_BY_TASK = {TOUR: PRESETS, TILE_WORLD: TILE_PRESETS}


@dataclass(frozen=True)
class Parameter:
    label: str
    help: str
    kind: type[int] | type[float] | type[str]
    minimum: float = -math.inf
    maximum: float = math.inf
    default: Any = None
    choices: tuple[str, ...] = field(default=(), kw_only=True)
    """A parameter that is a word, and not a number, takes one of these."""
    unset: str = ""
    """These words say what happens when a parameter without a default has no value."""
    presets: tuple[str, ...] = tuple(PRESETS)
    methods: tuple[str, ...] = tuple(METHODS)
    tasks: tuple[str, ...] = tuple(TASKS)
    measured: Mapping[str, float | None] = field(default_factory=dict)
    """These values replace the default, for a preset, or for a task and a preset."""
    advanced: bool = True
    is_length: bool = False
    name: str = ""

    @property
    def is_file(self) -> bool:
        return self.kind is str and not self.choices

    def applies_to(self, settings: "Settings") -> bool:
        if settings.preset is None:
            return self.name in (*COMMON_PARAMETERS, *settings.abilities.parameters)
        return (
            settings.method in self.methods
            and settings.preset in self.presets
            and settings.task in self.tasks
        )

    def default_for(self, settings: "Settings") -> Any:
        if (preset := settings.effective_preset) is None:
            return getattr(settings.abilities.ranges, self.name, self.default)
        case = preset if settings.task == TOUR else f"{settings.task} {preset}"
        return self.measured.get(case, self.default)

    def checked(self, value: object, name: str) -> Any:
        """Return a value or its text as a valid value, or raise `InputError` about `name`."""
        if self.choices:
            _check_choice(name, value, self.choices)
            return value
        if self.is_file:
            if not isinstance(value, str | PurePath) or not str(value).isprintable():
                raise InputError(f"{name} must be the name of a file, not {quoted(value)}.")
            return str(value)
        try:
            if isinstance(value, bool) or not isinstance(value, str | Real):
                raise ValueError
            number = float(self._without_commas(value) if isinstance(value, str) else value)
        except (ValueError, OverflowError):
            number = math.nan
        if self.minimum <= number <= self.maximum and (self.kind is float or number.is_integer()):
            return self.kind(number)
        kind = "a whole number" if self.kind is int else "a number"
        raise InputError(
            f"{name} must be {kind} from {self.minimum:,.12g} to {self.maximum:,.12g}, "
            f"not {quoted(value)}."
        )

    def _without_commas(self, text: str) -> str:
        """Read a comma only where it can mean just one thing, or as lengths are shown."""
        if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", text):
            return text.replace(",", "") if self.kind is int or self.is_length else text
        return text.replace(",", ".")


def _declare(*description: Any, **details: Any) -> Any:
    return field(default=None, metadata={"parameter": Parameter(*description, **details)})


def _presets_taking(name: str) -> tuple[str, ...]:
    return tuple(key for key, preset in PRESETS.items() if name in preset.parameters)


def _preset_defaults(name: str) -> dict[str, int | None]:
    return {key: each.defaults[name] for key, each in PRESETS.items() if name in each.defaults}


def _scheduled(label: str, sentence: str, name: str) -> Any:
    cases: dict[str, Ranges | None] = {key: preset.ranges for key, preset in PRESETS.items()}
    presets = tuple(key for key, ranges in cases.items() if ranges)
    cases |= {f"{TILE_WORLD} {key}": preset.ranges for key, preset in TILE_PRESETS.items()}
    measured = {case: getattr(ranges, name) for case, ranges in cases.items() if ranges}
    default = getattr(PUBLISHED_RANGES, name)
    return _declare(label, sentence, float, 0, 1, default, presets=presets, measured=measured)


def _word(label: str, sentence: str, choices: Collection[str], default: str, **details: Any) -> Any:
    """Declare a choice about the schedules."""
    details["presets"] = tuple(key for key, preset in PRESETS.items() if preset.ranges)
    return _declare(label, sentence, str, default=default, choices=tuple(choices), **details)


def _direction(symbol: str, default: str) -> Any:
    sentence = f"Whether {symbol} is falling from its maximum, or rising from its minimum."
    return _word(f"{symbol} direction", sentence, (FALLING, RISING), default)


def _constant(label: str, sentence: str) -> Any:
    presets = tuple(key for key, preset in PRESETS.items() if not preset.ranges)
    return _declare(label, sentence, float, 0, 1, 0.5, presets=presets)


_RHO = "How far one update moves a Q value; for Ant-Q also the evaporation."
_EPSILON = "The chance of exploring instead of taking the best-rated move."
_THETA = "The weight of future reward against the next move's own."
MAX_SEED = 2**32 - 1


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A parameter left at None takes its default."""

    method: str = "ant-q"
    preset: str | None = DEFAULT_PRESET
    """It becomes None if the method takes no preset."""
    task: str = TOUR

    iterations: int | None = _declare(
        "Iterations N",
        "How many rounds to run. A learner's ρ, ε and θ are spread over them.",
        int, 1, 10**9, unset="automatic", advanced=False,
    )  # fmt: skip
    time_limit: float | None = _declare(
        "Time limit (s)",
        "Stop after this many seconds of solving; such a run does not repeat exactly.",
        float, 0.001, 10**6, unset="none", advanced=False,
    )  # fmt: skip
    seed: int | None = _declare(
        "Seed",
        "The same seed and number of iterations give the same route again.",
        int, 0, MAX_SEED, unset="new each run", advanced=False,
    )  # fmt: skip

    rho_max: float | None = _scheduled("ρ max", _RHO, "rho_max")
    rho_min: float | None = _scheduled(
        "ρ min", "The lowest learning rate, which is the last unless it rises.", "rho_min"
    )
    epsilon_max: float | None = _scheduled("ε max", _EPSILON, "epsilon_max")
    epsilon_min: float | None = _scheduled(
        "ε min", "The lowest chance of exploring, which is the last unless it rises.", "epsilon_min"
    )
    theta_min: float | None = _scheduled("θ min", _THETA, "theta_min")
    theta_max: float | None = _scheduled(
        "θ max", "The highest weight, which is the last unless it falls.", "theta_max"
    )
    rho_direction: str | None = _direction("ρ", FALLING)
    epsilon_direction: str | None = _direction("ε", FALLING)
    theta_direction: str | None = _direction("θ", RISING)
    schedule: str | Callable[[float], Any] | None = _word(  # noqa: RUF009
        "Schedule",
        f"The shape in which ρ, ε and θ go from their start to their end: {', '.join(SHAPES)}.",
        SHAPES, PAPER_SHAPE, advanced=False,
    )  # fmt: skip
    """It may also be a function of the share of the run; see `solver.runs.schedule`."""
    rho: float | None = _constant("ρ learning rate", _RHO)
    epsilon: float | None = _constant("ε exploration", _EPSILON)
    theta: float | None = _constant("θ future weight", _THETA)

    ants: int | None = _declare(
        "Ants K",
        "How many ants build a route in each iteration.",
        int, 1, 1000, 20, presets=_presets_taking("ants"), methods=("ant-q",),
    )  # fmt: skip
    candidates: int | None = _declare(
        "Candidates",
        "How many nearby cities the learner and the search consider from each city.",
        int, 2, 50, 10, presets=_presets_taking("candidates"), tasks=(TOUR,),
        unset="all cities", measured=_preset_defaults("candidates"),
    )  # fmt: skip
    tours: int | None = _declare(
        "Routes",
        "How many routes the learner builds in each iteration.",
        int, 1, 1000, 20, presets=_presets_taking("tours"), tasks=(TOUR,),
        measured=_preset_defaults("tours"),
    )  # fmt: skip
    prior: str | None = _declare(
        "Prior",
        "What Q is weighed with: the closeness of a city, or the trained network's rating.",
        str, default="closeness", choices=("closeness", NETWORK), advanced=False,
        presets=_presets_taking("prior"), tasks=(TOUR,),
    )  # fmt: skip
    model: str | None = _declare(
        "Model",
        "The file of a network that you have trained, for the method or the prior network.",
        str, unset="ours", advanced=False, presets=_presets_taking("model"), tasks=(TOUR,),
    )  # fmt: skip
    walks: int | None = _declare(
        "Episodes",
        "How many stretches of the route each thread rebuilds in an iteration.",
        int, 1, 10_000, unset="automatic", presets=_presets_taking("walks"), tasks=(TOUR,),
    )  # fmt: skip
    target: float | None = _declare(
        "Target length",
        "Stop as soon as a route is this short. On the globe, the window takes kilometres.",
        float, 0, 1e21, unset="none", is_length=True,
    )  # fmt: skip
    threads: int | None = _declare(
        "Threads",
        "The most threads for the presets best and hybrid, PyVRP, and the distances on a map.",
        int, 1, 1024, unset="all cores",
    )  # fmt: skip

    def __post_init__(self) -> None:
        _check_choice("task", self.task, TASKS)
        self._check_method()
        for name, parameter in PARAMETERS.items():
            if (value := getattr(self, name)) is None:
                continue
            if name not in self.applicable():
                under = f" under the preset {self.preset}" if self.preset else ""
                raise InputError(
                    f"{name} does not apply to {self.method}{under}. "
                    f"These do: {', '.join(self.applicable())}."
                )
            if name != "schedule" or not self.has_own_schedule:
                object.__setattr__(self, name, parameter.checked(value, name))
        for rate in ("rho", "epsilon", "theta"):
            low, high = self.value(f"{rate}_min"), self.value(f"{rate}_max")
            if low > high:
                raise InputError(
                    f"{rate}_min ({low:g}) is above {rate}_max ({high:g}). "
                    "Lower the minimum or raise the maximum. To make the rate run the other "
                    f"way, change {rate}_direction."
                )

    def _check_method(self) -> None:
        check_is_loaded(self.method)
        preset = DEFAULT_PRESET if self.preset is None else self.preset
        _check_choice("preset", preset, PRESETS)
        object.__setattr__(self, "preset", preset if self.method in METHODS else None)
        is_day_method = (self.method, self.task) == (DAY_METHOD, TOUR)
        if self.method not in methods_for(self.task) and not is_day_method:
            usable = " or ".join(methods_for(self.task))
            raise InputError(f"{self.method} does not apply in the tile world. Use {usable}.")

    @property
    def has_own_schedule(self) -> bool:
        """Tell whether the schedule is a function, or was one before it was stored."""
        is_stored = isinstance(self.schedule, str) and self.schedule == OWN_SCHEDULE
        return is_stored or callable(self.schedule)

    @property
    def effective_preset(self) -> str | None:
        """A preset that the task does not have is accepted, and stands for the default one."""
        if self.preset is None or self.preset in PRESETS_BY_TASK[self.task]:
            return self.preset
        return DEFAULT_PRESET

    @property
    def abilities(self) -> Preset:
        """This says what a run can do. It is the preset, or the method if that takes none."""
        if (preset := self.effective_preset) is None:
            method = STANDALONE_METHODS[self.method]
            return method.for_task(self.task) or method
        return PRESETS_BY_TASK[self.task][preset]

    def uses(self, name: str) -> bool:
        """Tell whether a parameter has an effect. A method may accept one and not use it."""
        if self.preset is None:
            return name in self.abilities.parameters
        if name == "model":
            return self.uses_network
        return PARAMETERS[name].applies_to(self)

    @property
    def uses_network(self) -> bool:
        return NETWORK in (self.method, self.prior)

    def uses_threads(self, for_distances: bool) -> bool:
        """Tell whether `threads` has an effect, given whether distances take a search."""
        return self.abilities.uses_threads or (for_distances and self.task == TOUR)

    def value(self, name: str) -> Any:
        """Return the parameter's value, or its default.

        The default for one end of a range gives way to a value for the other end, but a maximum
        never rises above the preset's ceiling.
        """
        if (value := getattr(self, name)) is not None:
            return value
        default: Any = PARAMETERS[name].default_for(self)
        rate, _, end = name.partition("_")
        if end == "min" and (high := getattr(self, f"{rate}_max")) is not None:
            return min(default, high)
        if end == "max" and (low := getattr(self, f"{rate}_min")) is not None:
            return max(default, min(low, getattr(self.abilities.ceilings, name)))
        return default

    def applicable(self) -> list[str]:
        """Return the names of the parameters that this method and preset accept."""
        return [name for name, parameter in PARAMETERS.items() if parameter.applies_to(self)]

    def to_dict(self) -> dict[str, Any]:
        """Return the values that are set, as plain data. A function becomes the word "own"."""
        values = {entry.name: getattr(self, entry.name) for entry in fields(self)}
        if self.has_own_schedule:
            values["schedule"] = OWN_SCHEDULE
        return {name: value for name, value in values.items() if value is not None}

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        """Make settings from names and values. Numbers may be given as text."""
        for name in values:
            if name not in (*PARAMETERS, "method", "preset", "task"):
                similar = difflib.get_close_matches(name, PARAMETERS) or list(PARAMETERS)
                raise InputError(
                    f"There is no parameter {quoted(name)}. Use one of: {', '.join(similar)}."
                )
        return cls(**values)


def _check_choice(kind: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"There is no {kind} {quoted(value)}. Use one of: {', '.join(choices)}.")


PARAMETERS: dict[str, Parameter] = {
    entry.name: replace(entry.metadata["parameter"], name=entry.name)
    for entry in fields(Settings)
    if entry.metadata
}
