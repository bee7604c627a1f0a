"""The one way to solve a problem, for the window, the command line and other programs."""

import secrets
from dataclasses import replace

import numpy as np

from solver.base.cores import usable_cores
from solver.base.errors import InputError
from solver.base.limits import MAX_DAY_STOPS, MAX_TILE_WORLD_TILES
from solver.network.model import NO_SURFACE, load_model
from solver.problem import Problem
from solver.problem.missing_edges import check_tour_can_exist
from solver.problem.travel import check_has_times
from solver.runs.catalogue import METHODS, TILE_WORLD
from solver.runs.methods import DAY_METHOD, NETWORK, check_is_loaded
from solver.runs.observer import Observer
from solver.runs.presets import DEFAULT_PRESET
from solver.runs.result import Result
from solver.runs.settings import COMMON_PARAMETERS, Settings
from solver.spaces.grid.placement import check_reachable

_FEWEST_EPISODES, _MOST_EPISODES = 2000, 150_000
# A move takes about this many times as long when the network rates it.
_COST_OF_NETWORK = 30


def solve(
    problem: Problem, settings: Settings | None = None, observer: Observer | None = None
) -> Result:
    """Find a short tour. Raises `InputError` if the settings cannot serve the problem."""
    # These load numba, which reading and converting files can do without.
    from solver.solving.fleet_run import FleetRun
    from solver.solving.tile_run import TileRun
    from solver.solving.tour_run import TourRun
    from solver.solving.warm_up import load_kernels

    observer = observer or Observer()
    settings = plan(problem, settings or Settings())
    load_kernels(observer.announce)
    tour_run = TourRun if problem.is_plain else FleetRun
    run = TileRun if settings.task == TILE_WORLD else tour_run
    return replace(run(problem, settings, observer).complete(), problem=problem)


def plan(problem: Problem, settings: Settings) -> Settings:
    """Check that the settings suit the problem, and return them with every open choice made."""
    _check(problem, settings)
    if settings.task != TILE_WORLD and problem.is_plain == (settings.method == DAY_METHOD):
        method = Settings.method if problem.is_plain else DAY_METHOD
        common = {name: getattr(settings, name) for name in COMMON_PARAMETERS}
        settings = Settings(method=method, **common)
    values = {name: settings.value(name) for name in settings.applicable()}
    if settings.seed is None:
        values["seed"] = secrets.randbelow(1_000_000)
    if settings.iterations is None and settings.time_limit is None:
        values["iterations"] = automatic_iterations(problem, settings)
    if not settings.uses("iterations"):  # the method makes a single pass
        values |= {"iterations": 1, "time_limit": None, "target": None}
    if settings.abilities.uses_threads and settings.threads is None:
        values["threads"] = usable_cores()
    if "walks" in values and settings.walks is None:
        values["walks"] = min(max(problem.size // 2, 30), 2000)
    return replace(settings, **values)


def automatic_iterations(problem: Problem, settings: Settings) -> int:
    """Return the number of iterations of a run that is given no limit."""
    preset = settings.abilities
    if preset.episodes_a_tile and problem.grid:
        passable = int(np.count_nonzero(problem.grid.kinds))
        return min(max(preset.episodes_a_tile * passable, _FEWEST_EPISODES), _MOST_EPISODES)
    if preset.iterations and settings.prior == NETWORK:
        return preset.iterations(problem.size) // _COST_OF_NETWORK
    if preset.iterations:
        return preset.iterations(problem.size)
    return METHODS[settings.method].paper_iterations


def _check(problem: Problem, settings: Settings) -> None:
    check_is_loaded(settings.method)
    if problem.size == 0:
        raise InputError("There are no cities to visit. Add some, or open a file.")
    if settings.task != TILE_WORLD:
        problem.check_reachable()
        check_tour_can_exist(problem)
        if not problem.is_plain:
            check_day(problem)
    check_preset(problem, settings)


def check_day(problem: Problem) -> None:
    """Raise `InputError` if a day with hours, loads or vehicles cannot be planned at all."""
    if problem.size > MAX_DAY_STOPS:
        raise InputError(
            f"{problem.size:,} stops are more than the limit of {MAX_DAY_STOPS:,} for a day with "
            "hours, loads or several vehicles. Split them into smaller groups."
        )
    if problem.fixed_edges:
        raise InputError(
            "Fixed edges cannot be kept together with hours, loads or several vehicles. "
            "Remove one or the other."
        )
    for vehicle in range(len(problem.day.vehicles)):
        if locked := problem.constraints.locked_stops(vehicle):
            passed = problem.constraints.route_of(vehicle, locked)[: len(locked) + 1]
            problem.length_of_legs(passed[:-1], passed[1:])  # it refuses a missing road
    if problem.day.has_time_limits:
        check_has_times(problem)


def check_preset(problem: Problem, settings: Settings) -> None:
    """Raise `InputError` if the preset, or a method without one, cannot take this problem."""
    if settings.task == TILE_WORLD:
        check_tile_world(problem)
        return
    check_is_loaded(settings.method)
    preset = settings.abilities
    subject, cure = f"The preset '{settings.preset}'", f"Use the preset '{DEFAULT_PRESET}'."
    if settings.preset is None:
        subject = f"The method '{settings.method}'"
        cure = f"Use the method '{Settings.method}' with the preset '{DEFAULT_PRESET}'."
    if not problem.is_plain and not preset.plans_days:
        raise InputError(
            f"{subject} cannot keep hours or loads, or share stops among vehicles. {cure} "
            "It leaves such a day to PyVRP."
        )
    if problem.size > preset.most_cities:
        raise InputError(
            f"{subject} takes at most {preset.most_cities:,} cities, not {problem.size:,}. {cure}"
        )
    if settings.uses_network:
        _check_network(problem, settings)
    if problem.fixed_edges and not preset.keeps_fixed_edges:
        raise InputError(f"{subject} cannot keep this problem's fixed edges. {cure}")


def _check_network(problem: Problem, settings: Settings) -> None:
    cure = "Use the prior 'closeness'." if settings.prior else "Use another method."
    if not problem.space.surface:
        raise InputError(f"{NO_SURFACE} {cure}")
    if problem.fixed_edges:
        raise InputError(f"The network cannot keep this problem's fixed edges. {cure}")
    load_model(settings.model)


def check_tile_world(problem: Problem) -> None:
    """Raise `InputError` unless the problem has a map with a way from its start to its goal."""
    if problem.grid is None:
        raise InputError("The tile world needs a grid map. Open one, or start a new one.")
    if problem.size < 2:
        raise InputError("The tile world needs two cities, as its start and its goal. Add one.")
    if problem.grid.terrain.size > MAX_TILE_WORLD_TILES:
        raise InputError(
            "The tile world keeps a value for every move, so it takes maps of at most "
            f"{MAX_TILE_WORLD_TILES:,} tiles (1024 × 1024). Use a smaller map."
        )
    check_reachable(problem.grid, problem.data, among=problem.start_and_goal)
