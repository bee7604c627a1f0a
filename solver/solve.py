"""The one way to solve a problem, for the window, the command line and other programs."""

import secrets
from dataclasses import replace

from solver.errors import InputError
from solver.limits import MAX_TABLE_CITIES
from solver.methods import METHODS
from solver.observer import Observer
from solver.problem import Problem
from solver.result import Result
from solver.settings import Settings


def solve(
    problem: Problem, settings: Settings | None = None, observer: Observer | None = None
) -> Result:
    """Find a short round trip. Raises `InputError` if the settings cannot serve the problem."""
    # These load numba, which reading and converting files can do without.
    from solver.run import Run
    from solver.warm_up import load_kernels

    observer = observer or Observer()
    settings = plan(problem, settings or Settings())
    load_kernels(observer.announce)
    return Run(problem, settings, observer).complete()


def plan(problem: Problem, settings: Settings) -> Settings:
    """The settings with every open choice made, once it is clear that they suit the problem."""
    _check(problem, settings)
    values = {name: settings.value(name) for name in settings.applicable()}
    if settings.seed is None:
        values["seed"] = secrets.randbelow(1_000_000)
    if settings.iterations is None and settings.time_limit is None:
        values["iterations"] = automatic_iterations(problem, settings)
    if "walks" in values and settings.walks is None:
        values["walks"] = min(max(problem.size // 3, 5), 500)
    return replace(settings, **values)


def automatic_iterations(problem: Problem, settings: Settings) -> int:
    if settings.preset == "best":
        return min(max(problem.size // 20, 300), 600)
    return METHODS[settings.method].paper_iterations


def _check(problem: Problem, settings: Settings) -> None:
    if problem.size == 0:
        raise InputError("There are no cities to visit. Add some, or open a file.")
    if settings.preset == "best":
        return
    if problem.size > MAX_TABLE_CITIES:
        raise InputError(
            f"The preset '{settings.preset}' keeps a value for every pair of cities, so it takes "
            f"at most {MAX_TABLE_CITIES:,} cities, not {problem.size:,}. Use the preset 'best'."
        )
    if problem.fixed_edges:
        raise InputError(
            f"The preset '{settings.preset}' cannot keep this problem's fixed edges. "
            "Use the preset 'best'."
        )
