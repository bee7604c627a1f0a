"""Builds the table that a comparison exports: each mean gap with its 95% interval."""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from solver.base.arrays import Floats
from solver.study.findings import CaseFindings, Findings, Series
from solver.study.report import summary
from solver.study.report.table import Row, Table
from solver.study.significance import paired_test
from solver.study.verdict import mean_gaps, verdict

_TITLES = ("Setting", "Runs", "Best", "Mean", "Time (s)", "Gap (%)", "±")
_NONE = "–"


def interval_table(findings: Findings) -> Table:
    cases, seeds = findings.cases, findings.study.seeds
    groups = [(found.case.name, _rows(found)) for found in cases]
    if len(cases) > 1 and (rows := _pooled_rows(cases)):
        groups.append(("Mean of the problems", rows))
    notes = [
        verdict(cases).text,
        f"± is the 95% interval of the mean gap over the seeds {seeds[0]} to {seeds[-1]}.",
        *(f"{each.case.name}: {summary.reference_text(each)}" for each in cases if each.measured),
        *findings.faults(),
    ]
    if not findings.is_complete:
        notes.append(f"Stopped after {findings.finished:,} of {findings.study.run_count:,} runs.")
    if not findings.study.task.is_one_path:
        return Table(_TITLES, groups, "Problem", notes)
    notes += [f"{title}: {meaning}." for title, meaning in summary.REWARD_TITLE.items()]
    return Table(
        (*_TITLES, *summary.REWARD_TITLE, "±"), _with_rewards(groups, cases), "Problem", notes
    )


def _with_rewards(
    groups: list[tuple[str, list[Row]]], cases: Sequence[CaseFindings]
) -> list[tuple[str, list[Row]]]:
    """Add two columns, which stay empty for the mean of the problems."""
    extended: list[tuple[str, list[Row]]] = []
    for (name, rows), found in zip_longest(groups, cases):
        rewards = [_reward(series) for series in found.series] if found else [("", "")] * len(rows)
        extended.append((name, [[*row, *own] for row, own in zip(rows, rewards, strict=True)]))
    return extended


def _reward(series: Series) -> tuple[str, str]:
    rewards = np.array([run.late_reward for run in series.walks.values()])
    return _mean_and_margin(rewards) if len(rewards) else (_NONE, _NONE)


def _rows(found: CaseFindings) -> list[Row]:
    """Figures have no commas, which some spreadsheets would read as decimal marks."""
    decimals, unit_length = summary.length_decimals(found), found.case.problem.unit_length
    rows: list[Row] = []
    for series in found.series:
        figures = [_NONE] * (len(_TITLES) - 2)
        if series.runs:
            lengths = series.lengths / unit_length
            figures = [f"{each:.{decimals}f}" for each in (lengths.min(), lengths.mean())]
            figures += [f"{series.mean_seconds:.3f}", *_mean_and_margin(series.gaps)]
        rows.append([series.label, str(len(series.runs)), *figures])
    return rows


def _pooled_rows(cases: Sequence[CaseFindings]) -> list[Row]:
    count = sum(bool(found.measured) for found in cases)
    return [
        [cases[0].series[place].label, str(count * len(gaps)), "", "", "", *_mean_and_margin(gaps)]
        for place, gaps in mean_gaps(cases).items()
    ]


def _mean_and_margin(gaps: Floats) -> tuple[str, str]:
    if len(gaps) < 2:
        return f"{gaps.mean():.2f}", _NONE
    test = paired_test(gaps, np.zeros_like(gaps))
    return f"{test.mean:.2f}", f"{test.margin:.2f}"
