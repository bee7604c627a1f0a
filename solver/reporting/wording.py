"""Results in plain words, alike in the window and on the command line."""

import math
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import Any

import numpy as np

from solver.base.arrays import Ints
from solver.base.clock import duration_text
from solver.base.errors import listed
from solver.base.limits import MAX_PROOF_CITIES
from solver.problem import Problem
from solver.reporting.optima import KnownOptimum
from solver.runs.catalogue import METHODS
from solver.runs.history import Stage
from solver.runs.presets import epsilon_factor
from solver.runs.result import Ending, Result
from solver.runs.settings import PARAMETERS, Settings
from solver.spaces.space import Journey, sentences

_STAGES = {
    Stage.START: "found by local search alone",
    # Where there is local search, Q does no more than mark the route that it starts from again.
    Stage.LEARNING: "found by iterated local search",
    Stage.RECOMBINATION: "found by recombination",
}
_EXACT_SOLVERS = {
    "highs": "found by the exact solver HiGHS",
    "dynamic-programming": "found by dynamic programming",
}
# The time for the distances is named once it is this share of a run.
_NOTABLE_SHARE = 0.2


def count_text(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def length_text(length: float) -> str:
    """Write whole numbers in full, and others to six significant digits or one decimal."""
    if not math.isfinite(length):
        return "none"
    if float(length).is_integer():
        return f"{int(length):,}"
    return f"{length:,.{decimals_for(length)}f}"


def decimals_for(length: float) -> int:
    """Return how many decimals show a length to six significant digits; at least one."""
    return max(1, 5 - math.floor(math.log10(abs(length)))) if 0 < abs(length) < math.inf else 1


def value_text(value: float) -> str:
    """Write a Q value or a rate to four digits, with a true minus sign."""
    text = f"{value:,.0f}" if abs(value) >= 1000 else f"{value + 0.0:.4g}"
    return text.replace("-", "−")


def time_left_text(seconds_spent: float, first_share: float, share: float) -> str:
    """Estimate what is left of long work from its pace, or return nothing while that is unsure."""
    if seconds_spent < 3 or not first_share < share < 1:
        return ""
    left = seconds_spent * (1 - share) / (share - first_share)
    for unit, name in ((3600, "hour"), (60, "minute")):
        if left >= 1.5 * unit:
            return f"about {count_text(round(left / unit), name)} left"
    return f"about {5 * math.ceil(left / 5)} seconds left"


def distance_text(length: float, problem: Problem) -> str:
    """Write a length in the unit of the problem, where it has one."""
    if not problem.unit or not math.isfinite(length):
        return length_text(length)
    return _in_unit(length / problem.unit_length, problem.unit)


def _in_unit(shown: float, unit: str) -> str:
    return f"{shown:,.{1 if shown >= 100 or unit == 'min' else 2}f} {unit}"


def journey_facts(journey: Journey | None) -> dict[str, Any]:
    """Return a route's kilometres, minutes and any ferries for JSON, where it follows streets."""
    if journey is None:
        return {}
    facts = {"kilometres": math.fsum(journey.kilometres), "minutes": math.fsum(journey.minutes)}
    return {**facts, "ferries": ferries} if (ferries := journey.ferries_taken) else facts


def total_text(result: Result, problem: Problem) -> str:
    """Return a route's length with what it takes to understand it."""
    remark = problem.space.length_remark
    if not (facts := journey_facts(result.solution.journey(problem))):
        return f"{distance_text(result.length, problem)} {remark}".strip()
    unit, kilometres = problem.distance_unit
    both = _in_unit(facts["kilometres"] / kilometres, unit), _in_unit(facts["minutes"], "min")
    if ferries := facts.get("ferries"):
        remark += f", taking {listed(ferries, 3)}"
    return f"{' and '.join(both)} {remark} (times are estimates without traffic)"


def warning_lines(problem: Problem) -> list[str]:
    """Return a sentence for each stop that no public street leads close to."""
    warnings = problem.space.warnings().items()
    return [sentences({city: text}, problem.mention, 1) for city, text in warnings]


def file_order(problem: Problem) -> Ints:
    """Return the tour through the user's own table from top to bottom."""
    order = list(range(problem.size))
    if problem.is_open:
        order.sort(key=lambda city: (city == problem.end, city != problem.start))
    return np.array(order, dtype=np.int32)


def saving_text(length: float, problem: Problem, in_hours: bool = False) -> str:
    """Say how a route compares with going through the user's own table from top to bottom."""
    if problem.sheet is None or problem.size < 3 or not problem.is_plain:
        return ""
    before = math.fsum(problem.legs(file_order(problem)).tolist())
    if math.isinf(before):
        return "the order in the file takes a missing road"
    if math.isclose(length, before, rel_tol=1e-9):
        return "as long as the order in the file"
    difference = abs(before - length)
    change = duration_text(difference) if in_hours else distance_text(difference, problem)
    if length > before:
        return f"{change} longer than the order in the file"
    share = 100 * (before - length) / before
    return f"saves {change} ({'under 1' if share < 1 else round(share)}%) on the order in the file"


def seconds_text(seconds: float) -> str:
    if seconds < 0.01:
        return "under 0.01 s"
    return f"{seconds:.2f} s" if seconds < 1 else f"{seconds:,.1f} s"


def gap_text(length: float, optimum: KnownOptimum, problem: Problem) -> str:
    shortest = "the shortest possible"
    if not optimum.by_content:
        shortest = f"the optimum published for the name {optimum.name}"
    if math.isclose(length, optimum.length, rel_tol=1e-15 if problem.integral else 1e-11):
        return shortest if optimum.by_content else f"equal to {shortest}"
    known = distance_text(optimum.length, problem)
    return f"{_share_text(length, optimum.length)} above {shortest} ({known})"


def bound_text(result: Result, least: str = "shortest") -> str:
    """Say how far a route can be from the best, rounded up so that it stays true."""
    if not result.lower_bound:
        return ""
    gap = 100 * (result.length - result.lower_bound) / result.lower_bound
    decimals = 2 if gap < 0.1 else 1
    shown = math.ceil(gap * 10**decimals) / 10**decimals
    return f"at most {shown:,.{decimals}f}% above the {least} possible"


def policy_text(length: float, shortest: float) -> str:
    """Say how a learned path of tiles compares with the shortest one."""
    if not math.isfinite(length):
        return f"The policy does not reach the goal · the shortest path is {length_text(shortest)}"
    gap = "the shortest possible"
    if not math.isclose(length, shortest, rel_tol=1e-10):
        gap = f"{_share_text(length, shortest)} above {gap} ({length_text(shortest)})"
    return f"Path length {length_text(length)} · {gap}"


def _share_text(length: float, shortest: float) -> str:
    gap = 100 * (length - shortest) / shortest
    return "under 0.01%" if gap < 0.01 else f"{gap:,.{2 if gap < 1 else 1}f}%"


def ends_text(problem: Problem) -> str:
    """Say where the route starts and ends, or nothing for a plain round trip."""
    words = ["one way" if problem.is_open else "round trip"]
    for word, city in (("from", problem.start), ("to", problem.end)):
        if city is not None:
            words.append(f"{word} {problem.name_of(city)}")
    return "" if words == ["round trip"] else " ".join(words)


def check_text(result: Result, problem: Problem) -> str:
    """Say what a check of this route has shown."""

    def beats(length: float) -> str:
        if problem.unit == "min":
            return f"has less than {duration_text(length)} of travel"
        return f"is shorter than {distance_text(length, problem)}"

    if result.optimal:
        return f"Proven: no route {beats(result.length)}."
    if not result.lower_bound:
        return "The check ended before it had a bound. Check again, and give it longer."
    # A bound in minutes is rounded down, so that it stays true.
    bound = math.floor(result.lower_bound) if problem.unit == "min" else result.lower_bound
    found = f"No route {beats(bound)}"
    if problem.size > MAX_PROOF_CITIES:
        nouns = "stops" if problem.unit or problem.has_day else "cities"
        return f"{found}. Proofs are tried up to {MAX_PROOF_CITIES} {nouns}."
    return f"{found}. There is no proof yet."


def changed_parameters(settings: Settings) -> list[str]:
    """Return the parameters of the method that are not at their defaults."""
    defaults = {name: PARAMETERS[name].default_for(settings) for name in settings.applicable()}
    return [name for name, usual in defaults.items() if usual not in (None, settings.value(name))]


def setting_text(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:g}"


def parameters_text(settings: Settings, names: Sequence[str]) -> str:
    """Return these parameters with their values, as in "ρ max 0.5, ants 10"."""
    values = {name: settings.value(name) for name in names} | settings.to_dict()
    return ", ".join(f"{_name_text(name)} {setting_text(values[name])}" for name in names)


def _name_text(name: str) -> str:
    return name.replace("rho", "ρ").replace("epsilon", "ε").replace("theta", "θ").replace("_", " ")


def method_text(settings: Settings) -> str:
    """Return the method and the preset, under a name that is true of the parameters."""
    preset = settings.abilities
    model = f" ({PurePath(settings.model).name})" if settings.model else ""
    if settings.preset is None:
        return preset.label + model
    name = (changed_parameters(settings) and preset.edited_label) or preset.label
    prior = f" with the network{model}" if settings.uses_network else ""
    return f"{METHODS[settings.method].label}, {name.lower()}{prior}"


def stage_text(result: Result) -> str:
    """Say what found the route, unless that can only have been the method itself."""
    if result.exact_solver:
        return _EXACT_SOLVERS[result.exact_solver]
    if result.stage == Stage.ROUTING:
        return "found by PyVRP"
    if result.stage == Stage.NETWORK and result.settings and result.settings.prior:
        return "found by the network alone"
    has_stages = result.settings and result.settings.abilities.has_local_search
    if not has_stages:
        is_unbuilt = result.settings and not result.settings.abilities.learns and not result.stage
        return "the order as given" if is_unbuilt else ""
    if not result.iterations and not result.optimal:
        return "a first route, not yet polished" if result.stage else "the order as given"
    return _STAGES[result.stage] if result.stage else ""


def time_text(result: Result) -> str:
    """Say how long a run and its check took, and what the distances on a map took of that."""
    text = seconds_text(result.seconds)
    if result.distance_seconds > max(_NOTABLE_SHARE * result.seconds, 0.01):
        text += f", of which {seconds_text(result.distance_seconds)} for the distances"
    if result.proof_seconds:
        text += f", checked in {seconds_text(result.proof_seconds)}"
    return text


def used_up_text(result: Result) -> str:
    """Say that the distances on a map left the search no time, if that is so."""
    limit = result.settings and result.settings.time_limit
    if not limit or result.distance_seconds < limit or result.optimal:
        return ""
    return "the distances used up the time limit, so allow more time for a shorter route"


def epsilon_scale(settings: Settings, problem: Problem) -> float:
    """Return what the preset multiplies ε by on this problem."""
    if settings.preset is None:
        return 1.0
    explorations, rule = settings.abilities.explorations, METHODS[settings.method].rule
    return epsilon_factor(explorations, rule.by_weight, problem.size + problem.is_open)


def caveat_text(settings: Settings, problem: Problem) -> str:
    """Say what the preset does that the three rates do not show."""
    if not (problem.is_plain or settings.abilities.plans_days):
        return (
            "This cannot keep hours or loads, or share stops among vehicles, which these stops "
            "ask for. Switch to Plan, where PyVRP does that."
        )
    scale = epsilon_scale(settings, problem)
    scaling = f"At this size, ε is multiplied by {scale:.2g}. " if scale < 1 else ""
    return no_learning_text(settings, problem) or scaling + settings.abilities.caveat


def no_learning_text(settings: Settings, problem: Problem) -> str:
    """Say that the method has no effect, if that is so."""
    if not problem.is_plain and settings.abilities.plans_days:
        return (
            "No learner keeps hours or loads. PyVRP plans this day, and the method has no effect."
        )
    most = settings.abilities.most_cities_with_learning
    if problem.size <= most:
        return ""
    return (
        f"Above {most:,} cities the method has no effect, unless the budget is too small for "
        "recombination. Hybrid learns at any size."
    )


def _length_and_quality(
    result: Result, problem: Problem, optimum: KnownOptimum | None
) -> Iterator[str]:
    if (shortest := result.solution.shortest) is not None:
        yield policy_text(result.length, shortest)
        return
    yield f"Length {total_text(result, problem)}"
    if unserved := result.solution.unserved:
        yield f"{count_text(len(unserved), 'stop')} not served"
    if result.optimal:
        yield f"the {problem.space.least} possible, proven"
        return
    if optimum and optimum.unless_beaten_by(result.length):
        yield gap_text(result.length, optimum, problem)
    if not (optimum and optimum.by_content):
        yield bound_text(result, problem.space.least)
    elif result.lower_bound and result.lower_bound < optimum.length < result.length:
        yield f"lower bound {distance_text(result.lower_bound, problem)}"


def _nearest_text(nearest: float, result: Result, optimum: KnownOptimum | None) -> str:
    if math.isclose(nearest, result.length, rel_tol=1e-9):
        return "nearest neighbour does as well"
    shortest = optimum.length if optimum and optimum.by_content else None
    if shortest := result.length if result.optimal else shortest:
        if math.isclose(nearest, shortest, rel_tol=1e-9):
            return "nearest neighbour finds the shortest"
        return f"nearest neighbour is {_share_text(nearest, shortest)} above"
    if nearest < result.length:
        return f"{_share_text(result.length, nearest)} longer than by nearest neighbour"
    return (
        f"nearest neighbour is {_share_text(nearest, result.length)} longer"
        if result.length
        else ""
    )


def result_line(
    result: Result,
    problem: Problem,
    optimum: KnownOptimum | None = None,
    nearest: float | None = None,
) -> str:
    """`nearest` is the length by nearest neighbour, if the line is to compare with that."""
    parts = [*_length_and_quality(result, problem, optimum)]
    if nearest and result.solution.routes:
        parts.append(_nearest_text(nearest, result, optimum))
    parts += [stage_text(result), saving_text(result.length, problem)]
    if result.settings is None and result.proof_seconds:
        parts.append(seconds_text(result.proof_seconds))
    if result.settings:
        own_schedule = "with its own schedule" if result.settings.has_own_schedule else ""
        steered = "steered by hand" if result.steerings else ""
        parts += [own_schedule, steered, time_text(result), used_up_text(result)]
    if result.ending == Ending.STOPPED:
        parts.append("stopped early")
    return " · ".join(filter(None, parts))
