"""A study runs each contender on each problem, with each seed."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple, Self

from solver.base.bundled import example_files
from solver.base.errors import InputError, quoted
from solver.formats import read_problem
from solver.network.model import load_model
from solver.problem import Problem
from solver.reporting.wording import method_text, parameters_text
from solver.runs.catalogue import TASKS, TOUR, Task
from solver.runs.plugins import PluginMethod, plugins
from solver.runs.settings import PARAMETERS, Settings
from solver.solving.solve import check_preset
from solver.version import __version__

USUAL_SEEDS = 30
USUAL_TARGET_GAP = 25.0
MAX_RUNS = 100_000
MAX_SWEEP_VALUES = 12
SET_BY_THE_STUDY = ("seed", "threads", "target")
_BUDGET = ("iterations", "time_limit")


@dataclass(frozen=True)
class Case:
    name: str
    problem: Problem
    path: Path | None = None
    """This file reads as exactly this problem, if there is such a file."""


def distinct(cases: Iterable[Case]) -> tuple[Case, ...]:
    """Return each problem once, under a name of its own."""
    found: dict[str, Case] = {}
    for case in cases:
        names, name, copies = {each.name for each in found.values()}, case.name, 1
        while name in names:
            name = f"{case.name} ({(copies := copies + 1)})"
        found.setdefault(case.problem.fingerprint, replace(case, name=name))
    return tuple(found.values())


def examples() -> list[Case]:
    problems = map(read_problem, example_files())
    return [Case(each.name, each) for each in problems if each.is_plain]


class Axis(NamedTuple):
    name: str
    values: tuple[float | str, ...]

    @classmethod
    def of(cls, name: str, text: str) -> Self:
        """Read values that are parted by spaces or semicolons or, failing those, by commas."""
        if name not in PARAMETERS or name in SET_BY_THE_STUDY:
            usable = ", ".join(each for each in PARAMETERS if each not in SET_BY_THE_STUDY)
            raise InputError(f"{quoted(name)} cannot be swept. Use one of: {usable}.")
        words = [word.strip(",") for word in text.replace(";", " ").split()]
        words = words[0].split(",") if len(words) == 1 else words
        values = sorted({PARAMETERS[name].checked(word, name) for word in words if word})
        if not 2 <= len(values) <= MAX_SWEEP_VALUES:
            example = ",".join(PARAMETERS[name].choices) or "0.1,0.5,0.9"
            raise InputError(f"Give {name} from 2 to {MAX_SWEEP_VALUES} values, as in {example}.")
        return cls(name, tuple(values))


@dataclass(frozen=True)
class Study:
    cases: tuple[Case, ...]
    contenders: tuple[Settings, ...]
    seeds: range = range(1, USUAL_SEEDS + 1)
    target_gap: float = USUAL_TARGET_GAP
    """The table counts the iterations until a run is within this many percent."""
    axes: tuple[Axis, ...] = ()
    """In a sweep, the contenders differ in these parameters."""
    names: tuple[str, ...] = ()
    """If the user has named the contenders, these are their labels."""

    def __post_init__(self) -> None:
        if not (self.cases and self.contenders):
            raise InputError("There is nothing to compare. Choose a problem and a method.")
        for case in self.cases:
            if not case.problem.is_plain:
                raise InputError(
                    f"{case.name}: The methods cannot keep hours or loads, or share stops among "
                    "vehicles, so there is nothing to compare. Solve it instead."
                )
        if self.run_count > MAX_RUNS:
            raise InputError(
                f"{self.run_count:,} runs are more than the limit of {MAX_RUNS:,}. Use fewer "
                "seeds, problems or settings."
            )
        if len({each.task for each in self.contenders}) > 1:
            raise InputError("The settings are for different tasks. Compare one task at a time.")
        PARAMETERS["seed"].checked(self.seeds[-1], "The last seed")
        plain = (
            replace(each, preset=each.effective_preset, seed=None, threads=None, target=None)
            for each in self.contenders
        )
        object.__setattr__(self, "contenders", tuple(dict.fromkeys(plain)))
        if len(self.names) > len(self.contenders):
            raise InputError(
                "Two names stand for the same settings, since a comparison sets the seed, the "
                "threads and the target itself. Change one of them, or leave it out."
            )

    @property
    def task(self) -> Task:
        return TASKS[self.contenders[0].task]

    @property
    def run_count(self) -> int:
        return len(self.cases) * len(self.contenders) * len(self.seeds)

    @property
    def plugins(self) -> dict[str, PluginMethod]:
        """These plug-ins take part."""
        methods = {each.method for each in self.contenders}
        return {name: plugin for name, plugin in plugins().items() if name in methods}

    def refusals(self) -> list[str]:
        """Return a sentence for each problem and preset that do not go together.

        Raises `InputError` if that leaves no run to make.
        """
        presets = {
            (each.preset or each.method, each.uses_network, each.model): each
            for each in self.contenders
        }.values()
        found = []
        for case, settings in product(self.cases, presets):
            try:
                check_preset(case.problem, settings)
            except InputError as error:
                found.append(f"{case.name}: {error}")
        if len(found) == len(self.cases) * len(presets):
            raise InputError("\n".join(found))
        return found

    @cached_property
    def labels(self) -> list[str]:
        """Return a label for each contender that names what sets it apart."""
        if self.names:
            return list(self.names)
        if self.axes:
            swept_names = [axis.name for axis in self.axes]
            return [parameters_text(each, swept_names) for each in self.contenders]
        shared = [n for n in _BUDGET if len({getattr(each, n) for each in self.contenders}) == 1]
        labels = []
        for each in self.contenders:
            own = [name for name in each.to_dict() if name in PARAMETERS and name not in shared]
            own = [name for name in own if not (name == "prior" and each.uses_network)]
            labels.append(", ".join(filter(None, (method_text(each), parameters_text(each, own)))))
        # Settings that differ only in their functions read alike.
        repeated = {label for label in labels if labels.count(label) > 1}
        return [f"{each} ({at})" if each in repeated else each for at, each in enumerate(labels, 1)]

    @cached_property
    def keys(self) -> list[list[str]]:
        """Return a key by case and contender. A run with the same key and seed is not repeated."""
        return [[_key(case.problem, each) for each in self.contenders] for case in self.cases]


def _key(problem: Problem, settings: Settings) -> str:
    values = settings.to_dict()
    if settings.has_own_schedule:
        values["schedule"] = id(settings.schedule)  # two functions have the same name in `to_dict`
    if plugin := plugins().get(settings.method):
        values["revision"] = plugin.revision
    if settings.model:
        with suppress(InputError):  # such runs are refused, and say why
            values["weights"] = hashlib.sha256(load_model(settings.model).weights.data).hexdigest()
    facts = json.dumps([__version__, problem.fingerprint, values], sort_keys=True)
    return hashlib.sha256(facts.encode()).hexdigest()[:20]


def crossed(
    methods: Iterable[str], presets: Iterable[str], values: Mapping[str, Any], task: str = TOUR
) -> list[Settings]:
    """Return each method under each preset, with those of the values that apply to it.

    A method that takes no preset stands once.
    """
    pairs = product(methods, presets)
    kinds = list(
        dict.fromkeys(Settings(task=task, method=method, preset=preset) for method, preset in pairs)
    )
    for name, value in values.items():
        if kinds and not any(name in kind.applicable() for kind in kinds):
            Settings.from_dict(kinds[0].to_dict() | {name: value})  # raises, and says why
    return [with_applicable(kind, values) for kind in kinds]


def with_applicable(settings: Settings, values: Mapping[str, Any]) -> Settings:
    """Return the settings with those of the values that apply to their method and preset."""
    own = {name: values[name] for name in settings.applicable() if name in values}
    return Settings.from_dict(settings.to_dict() | own)


def swept(base: Settings, axes: Sequence[Axis]) -> tuple[Settings, ...]:
    """Return every combination of the values, except those with a minimum above its maximum."""
    names = [axis.name for axis in axes]
    if len(set(names)) != len(names) or len(names) > 2:
        raise InputError("A sweep takes one parameter, or two different ones.")
    found, faults = [], []
    for values in product(*(axis.values for axis in axes)):
        try:
            found.append(Settings.from_dict(base.to_dict() | dict(zip(names, values, strict=True))))
        except InputError as error:
            faults.append(error)
    if not found:
        raise faults[0]
    return tuple(found)
