"""The numbers of a run, a drawn route or a move, which a lesson can quote and compare."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Floats
from solver.problem import Problem
from solver.reporting.wording import distance_text, value_text
from solver.runs.history import late_reward
from solver.runs.move import Update
from solver.runs.result import Result
from solver.runs.schedule import Rates


class Event(StrEnum):
    """A step of a lesson waits for one of these."""

    RUN = "run"
    ROUTE = "route"
    MOVE = "move"


class Fact(NamedTuple):
    value: float
    text: str


Facts = Mapping[str, Fact]

FACT_NAMES = {
    Event.RUN: (
        *("length", "initial", "learned", "shortest", "typical", "reward", "value"),
        *("iterations", "settled", "changes", *Rates._fields),
    ),
    Event.ROUTE: ("length",),
    Event.MOVE: (*Update._fields, *Rates._fields),
}
COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}
PLACEHOLDER = re.compile(r"\{\s*(\w+\.\w+)(?:\s+above\s+(\w+\.\w+))?\s*\}")


class Condition(NamedTuple):
    """Each side is a number, or the name of a fact such as `first.length`."""

    left: str | float
    sign: str
    right: str | float

    def holds(self, facts: Facts) -> bool:
        """Raise `KeyError` for a fact that is not known yet."""
        sides = (self.left, self.right)
        left, right = (facts[side].value if isinstance(side, str) else side for side in sides)
        if math.isclose(left, right):  # the order of a sum changes its last digits
            right = left
        return COMPARISONS[self.sign](left, right)


def filled(text: str, facts: Facts) -> str:
    """Put the facts into Markdown. Raise `KeyError` for one that is not known yet."""

    def wording(match: re.Match[str]) -> str:
        fact = facts[match[1]]
        plain = _excess_text(fact.value, facts[match[2]].value) if match[2] else fact.text
        return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", " ".join(plain.split()))

    return PLACEHOLDER.sub(wording, text)


def _excess_text(value: float, base: float) -> str:
    if not base or not math.isfinite(value - base):
        return "none"
    return f"{value_text(float(f'{100 * (value - base) / abs(base):.2g}'))}%"


def route_facts(result: Result, problem: Problem) -> Facts:
    return {"length": _length(result.length, problem)}


def run_facts(result: Result, problem: Problem) -> Facts:
    """Return the facts of a run that went to its end."""
    history, reward = result.history, late_reward(result.history)
    learned: Floats = np.where(np.isnan(result.learned_lengths), np.inf, result.learned_lengths)
    changed_in = history["iteration"][1:][~np.isclose(learned[1:], learned[:-1], rtol=1e-9)]
    return {
        "length": _length(result.length, problem),
        "initial": _length(learned[0], problem),
        "learned": _length(learned[-1], problem),
        "shortest": _length(result.solution.shortest or math.inf, problem),
        "typical": _length(round(-reward, 0), problem),
        "reward": _number(round(reward, 1)),
        "value": _number(_start_value(result, problem)),
        "iterations": _number(result.iterations),
        "settled": _number(changed_in.max(initial=0)),
        "changes": _number(len(changed_in[changed_in > result.iterations / 2])),
        **{rate: _number(history[rate][-1]) for rate in Rates._fields},
    }


def _start_value(result: Result, problem: Problem) -> float:
    """Return the highest Q of a move from the start, or NaN if there is none."""
    if result.q is None:
        return math.nan
    start = result.solution.first_state(problem)
    is_move = ~np.isin(result.q.targets[start], (NO_CITY, start))
    return float(np.fmax.reduce(result.q.values[start][is_move], initial=math.nan))


def move_facts(update: Update, rates: Rates, name_of: Callable[[int], str]) -> Facts:
    facts = {name: _number(value) for name, value in (update._asdict() | rates._asdict()).items()}
    for name, state in (("origin", update.origin), ("target", update.target)):
        facts[name] = Fact(state + 1, name_of(state))
    return facts


def _length(length: float, problem: Problem) -> Fact:
    return Fact(length, distance_text(length, problem))


def _number(value: float) -> Fact:
    return Fact(math.inf, "none") if math.isnan(value) else Fact(value, value_text(value))
