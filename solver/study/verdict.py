import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats
from solver.base.errors import listed
from solver.study.findings import CaseFindings
from solver.study.significance import paired_test

_FEWEST_SEEDS = 3
_LEVEL = 0.05


class Verdict(NamedTuple):
    text: str
    leader: int | None = None
    """This is the place of the contender with the smallest mean gap."""


def mean_gaps(cases: Sequence[CaseFindings]) -> dict[int, Floats]:
    """Return each contender's mean gap over the problems, for each seed that all have finished.

    A contender that failed somewhere is left out: its mean would count only its good runs.
    """
    cases = [case for case in cases if case.measured]
    contenders = zip(*(case.series for case in cases), strict=True)
    whole = [each for each in contenders if not any(series.faults for series in each)]
    finished = [set(series.runs) for each in whole for series in each]
    seeds = sorted(set.intersection(*finished)) if finished else []
    return {
        each[0].place: np.mean([[s.gap_of(s.runs[seed].length) for seed in seeds] for s in each], 0)
        for each in whole
        if seeds
    }


def verdict(cases: Sequence[CaseFindings]) -> Verdict:
    text, leader = _by_length(cases)
    return Verdict(f"{text} {_by_reward(cases)}".strip(), leader)


def _by_reward(cases: Sequence[CaseFindings]) -> str:
    """Name the contender with the highest reward, which on a cliff has not the shortest path."""
    contenders = zip(*(case.series for case in cases if case.has_results), strict=True)
    rewards = {
        each[0].label: sum(series.late_reward for series in each)
        for each in contenders
        if all(series.walks for series in each)
    }
    best = [label for label, reward in rewards.items() if reward == max(rewards.values())]
    if len(rewards) < 2 or len(best) > 1:
        return ""
    return f"“{best[0]}” has the highest mean reward while it explores."


def _by_length(cases: Sequence[CaseFindings]) -> Verdict:
    gaps = mean_gaps(cases)
    if not gaps:
        return Verdict("There is no verdict: no setting has a route for every run so far.")
    leader, *others = sorted(gaps, key=lambda place: gaps[place].mean())
    names = [f"“{series.label}”" for series in cases[0].series]
    seeds = len(gaps[leader])
    mean = f"on average {_figure(gaps[leader].mean())}% above the shortest known"
    if not others:
        return Verdict(f"{names[leader]} ends {mean}, with nothing to compare it to.", leader)
    if seeds < _FEWEST_SEEDS:
        text = f"{names[leader]} leads, but it takes {_FEWEST_SEEDS} seeds to tell that from noise."
        return Verdict(text, leader)
    tests = {other: paired_test(gaps[other], gaps[leader]) for other in others}
    # The leader is picked after the fact, so every pair counts as a test (Bonferroni).
    level = _LEVEL / math.comb(len(gaps), 2)
    close = [o for o in others if tests[o].p_value >= level or tests[o].mean < 1e-9]
    if close:
        rest = " It is better than the rest." if len(close) < len(others) else ""
        return Verdict(
            f"{names[leader]} ends {mean}, but over {seeds} seeds its difference from "
            f"{listed([names[other] for other in close], 3)} is within noise.{rest}",
            leader,
        )
    next_best = tests[others[0]]
    rank, rival = "better", names[others[0]]
    if len(others) > 1:
        rank, rival = "the best", f"the next, {rival},"
    return Verdict(
        f"{names[leader]} is {rank}, {mean}. It beats {rival} by {_figure(next_best.mean)} ± "
        f"{_figure(next_best.margin)} percentage points over {seeds} seeds, which is more than "
        "noise.",
        leader,
    )


def _figure(value: float) -> str:
    size = abs(value)
    decimals = 1 if size >= 1 else 2 if size >= 0.01 else 3
    return f"{size:,.{decimals}f}" if size else "0"
