"""The registry of all methods: the paper's, which run under a preset, and those that take none."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.base.errors import InputError, quoted
from solver.base.limits import MAX_BASELINE_CITIES, MAX_CITIES, MAX_DAY_STOPS
from solver.runs.catalogue import METHODS, TOUR, Method, Ranges
from solver.runs.presets import Preset

NETWORK = "network"
"""This names both a method, and the prior that puts the network in place of closeness."""


@dataclass(frozen=True, kw_only=True)
class StandaloneMethod(Preset):
    """A method that takes no preset states its own engine, defaults, limits and abilities.

    Its `parameters` are all those that have an effect on it.
    """

    ranges: Ranges | None = None
    other_tasks: Mapping[str, "StandaloneMethod"] = field(default_factory=dict)
    """Besides finding tours, it does these tasks, with these abilities."""

    def for_task(self, task: str) -> "StandaloneMethod | None":
        """Return the method as it is for a task, or None if it cannot do that task."""
        return {TOUR: self, **self.other_tasks}.get(task)


def _baseline(
    label: str,
    summary: str,
    engine: str,
    iterations: int | None = None,
    most_cities: int = MAX_BASELINE_CITIES,
) -> StandaloneMethod:
    """Describe a baseline. One without a default number of iterations makes a single pass."""
    return StandaloneMethod(
        label,
        summary,
        engine=engine,
        parameters=("iterations", "time_limit", "seed", "target") if iterations else (),
        iterations=lambda size: iterations or 1,
        most_cities=most_cities,
        learns=False,
        keeps_fixed_edges=True,
    )


BASELINES = {
    "random": _baseline(
        "Random routes",
        "Draws a route at random in each iteration, and keeps the shortest.",
        "random",
        iterations=300,
        most_cities=MAX_CITIES,
    ),
    "nearest-neighbour": _baseline(
        "Nearest neighbour",
        "Always goes on to the nearest city that has not been visited.",
        "nearest-neighbour",
    ),
    "greedy": _baseline(
        "Greedy edge",
        "Takes the shortest edge that can still be part of a route, until the route is whole.",
        "greedy",
    ),
    "two-opt": _baseline(
        "2-opt",
        "Reverses stretches of a route until none makes it shorter. Each iteration starts afresh.",
        "two-opt",
        iterations=1,
    ),
    "annealing": _baseline(
        "Simulated annealing",
        "Changes a route at random, and accepts changes for the worse ever more rarely.",
        "annealing",
        iterations=300,
    ),
}
DAY_METHOD = "pyvrp"
"""Nobody chooses this method. It takes the place of the default on a day that needs it."""
_PYVRP = StandaloneMethod(
    "PyVRP",
    "Plans hours, loads and several vehicles by local search. Nothing is learned.",
    engine=DAY_METHOD,
    parameters=("iterations", "time_limit", "seed", "target", "threads"),
    iterations=lambda size: min(max(size // 3, 40), 400),
    most_cities=MAX_DAY_STOPS,
    learns=False,
    plans_days=True,
    uses_threads=True,
)
_NETWORK = StandaloneMethod(
    "Trained network",
    "A small neural network, trained on other cities, builds the route in one pass. It does "
    "not search, and learns nothing here.",
    engine="network",
    parameters=("model",),
    iterations=lambda size: 1,
    most_cities=MAX_CITIES,
    learns=False,
)
STANDALONE_METHODS = {**BASELINES, NETWORK: _NETWORK, DAY_METHOD: _PYVRP}
"""`solver.runs.plugins` adds to these."""


def all_methods() -> dict[str, Method | StandaloneMethod]:
    """Return the methods that a user can choose."""
    offered = {name: each for name, each in STANDALONE_METHODS.items() if name != DAY_METHOD}
    return {**METHODS, **offered}


def check_is_loaded(name: object) -> None:
    if not isinstance(name, str) or name not in (*all_methods(), DAY_METHOD):
        raise InputError(
            f"There is no method {quoted(name)}. Use one of: {', '.join(all_methods())}. "
            "If it is a plug-in, load its file first, with --plugin or from the Study menu."
        )


def methods_for(task: str) -> dict[str, Method | StandaloneMethod]:
    """Return the methods that can do a task, each with its summary for that task."""
    found = {name: method.for_task(task) for name, method in all_methods().items()}
    return {name: method for name, method in found.items() if method}
