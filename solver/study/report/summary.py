"""Builds the table of a study, for the window, the report and the terminal."""

import math
from typing import NamedTuple

import numpy as np

from solver.reporting.wording import decimals_for, distance_text
from solver.study.findings import CaseFindings, Series
from solver.study.plan import Study

REWARD_TITLE = {
    "Reward": "The mean reward of an episode in the last quarter of a run, exploring included"
}


class Cell(NamedTuple):
    text: str
    value: float
    """The column is sorted by this value."""


def titles(study: Study) -> dict[str, str]:
    """Return the titles of the columns, each with its explanation."""
    return {
        "Setting": "The method and its parameters",
        "Runs": "How many runs gave a route",
        **(REWARD_TITLE if study.task.is_one_path else {}),
        "Best": "The shortest length",
        "Mean": "The mean length",
        "SD": "The standard deviation of the length",
        "Gap": "How far the mean is above the shortest known",
        "MSE": "Mean squared error: the mean of ((length − shortest) / shortest)²",
        "Time": "The mean seconds of a run",
        f"≤ {study.target_gap:g}%": f"How many runs came within {study.target_gap:g}% of the "
        "shortest known",
        f"To {study.target_gap:g}%": "The median iterations until a run came that close, if more "
        "than half of them did",
    }


def length_decimals(found: CaseFindings) -> int:
    """Return the decimals for all rows alike, so that a column can be read at a glance."""
    return max(decimals_for(found.reference.length / found.case.problem.unit_length) - 2, 0)


def cells(study: Study, found: CaseFindings, series: Series) -> list[Cell]:
    def length(value: float) -> Cell:
        value /= unit_length
        return Cell("–" if math.isnan(value) else f"{value:,.{decimals}f}", value)

    unit_length, decimals = found.case.problem.unit_length, length_decimals(found)
    start = [
        Cell(f"{series.place + 1}. {series.label}", series.place),
        Cell(f"{len(series.runs):,}", len(series.runs)),
    ]
    if series.walks:
        start.append(Cell(f"{series.late_reward:,.1f}", series.late_reward))
    if not series.runs:
        return [*start, *[Cell("–", math.inf)] * (len(titles(study)) - len(start))]
    needed = series.iterations_to(study.target_gap)
    median, reached = float(np.median(needed)), int(np.isfinite(needed).sum())
    return [
        *start,
        length(series.lengths.min()),
        length(series.lengths.mean()),
        length(series.deviation),
        Cell(f"{series.gaps.mean():,.2f}%", series.gaps.mean()),
        Cell(f"{series.mean_squared_error:.4f}", series.mean_squared_error),
        Cell(f"{series.mean_seconds:,.3f} s", series.mean_seconds),
        Cell(f"{reached} of {len(needed)}", reached),
        Cell(f"{math.ceil(median):,}" if math.isfinite(median) else "–", median),
    ]


def reference_text(found: CaseFindings) -> str:
    length = distance_text(found.reference.length, found.case.problem)
    return f"Gaps are measured from the {found.reference.kind}, {length}." if found.measured else ""
