import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from solver.base.arrays import Floats
from solver.study.journal import Journal
from solver.study.outcome import Outcome, Reference
from solver.study.plan import Case, Study

Against = Literal["iterations", "seconds"]
_CURVE_POINTS = 80


class Band(NamedTuple):
    """Holds the quartiles, over the seeds, of the best gap so far."""

    x: Floats
    low: Floats
    median: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class Series:
    """Holds one contender's runs on one problem. A gap is in percent above the reference."""

    place: int
    label: str
    runs: dict[int, Outcome]
    """These are the runs that gave a route, by seed."""
    faults: list[str]
    reference: float
    walks: dict[int, Outcome] = field(default_factory=dict)
    """These are the runs in the tile world, by seed, with those that missed the goal."""

    def gap_of(self, length: Any) -> Any:
        return 100 * (length - self.reference) / (self.reference or 1)

    @cached_property
    def lengths(self) -> Floats:
        return np.array([run.length for run in self.runs.values()], dtype=float)

    @cached_property
    def gaps(self) -> Floats:
        return self.gap_of(self.lengths)

    @property
    def best_seed(self) -> int:
        return min(self.runs, key=lambda seed: self.runs[seed].length)

    @property
    def deviation(self) -> float:
        return float(self.lengths.std(ddof=1)) if len(self.runs) > 1 else math.nan

    @property
    def mean_squared_error(self) -> float:
        return float(np.mean((self.gaps / 100) ** 2))

    @property
    def mean_seconds(self) -> float:
        return float(np.mean([run.seconds for run in self.runs.values()]))

    @property
    def late_reward(self) -> float:
        return float(np.mean([run.late_reward for run in self.walks.values()]))

    def reward_curve(self) -> tuple[Floats, Floats]:
        """Return episodes and their mean reward over the seeds, as far as all runs have come."""
        curves = [run.rewards for run in self.walks.values()]
        episodes = min(curves, key=lambda curve: curve[-1, 0])[:, 0]
        return episodes, np.mean([np.interp(episodes, *curve.T) for curve in curves], axis=0)

    def iterations_to(self, gap: float) -> Floats:
        """Return when each run came within the gap, or infinity if it never did."""
        firsts = []
        for run in self.runs.values():
            iterations, _, lengths = run.records.T
            firsts.append(iterations.min(where=self.gap_of(lengths) <= gap + 1e-9, initial=np.inf))
        return np.array(firsts)

    def band(self, against: Against) -> Band:
        """Return the quartiles on a log scale of x, from when three in four runs have a route.

        A run that has none yet ranks last, and one that has ended keeps its gap.
        """
        runs, column = list(self.runs.values()), int(against == "seconds")
        openings = np.array([run.records[0] for run in runs])
        first = max(np.percentile(openings[:, column], 75, method="higher"), 1e-5 if column else 1)
        last = max(*(getattr(run, against) for run in runs), first)
        x = np.geomspace(first, last, _CURVE_POINTS)
        x = x.clip(first, last) if column else np.unique(x.round())
        worst = openings[:, 2].max()
        lengths = [
            np.append(worst, run.records[:, 2])[run.records[:, column].searchsorted(x, "right")]
            for run in runs
        ]
        return Band(x, *np.percentile(self.gap_of(np.array(lengths)), (25, 50, 75), axis=0))


@dataclass(frozen=True, eq=False)
class CaseFindings:
    case: Case
    reference: Reference
    series: list[Series]
    """There is one series for each contender."""

    @property
    def measured(self) -> list[Series]:
        return [each for each in self.series if each.runs]

    @property
    def has_results(self) -> bool:
        """Runs that missed their goal are a result too, though nothing is measured."""
        return any(each.runs or each.walks for each in self.series)


class Findings:
    def __init__(self, study: Study, journal: Journal) -> None:
        """Take a copy of the journal, to which another thread may be adding."""
        self.study = study
        outcomes, references = dict(journal.outcomes), dict(journal.references)
        self.cases = [
            _of_case(study, case, keys, outcomes, references.get(case.problem.fingerprint))
            for case, keys in zip(study.cases, study.keys, strict=True)
        ]
        self.finished = sum(len(s.runs) + len(s.faults) for c in self.cases for s in c.series)
        has_references = study.task.is_one_path or all(
            case.problem.fingerprint in references for case in study.cases
        )
        self.is_complete = has_references and self.finished == study.run_count

    def faults(self) -> list[str]:
        """Return a sentence for each problem and cause."""
        sentences = []
        for found in self.cases:
            labels: dict[str, list[str]] = {}
            for each in filter(lambda each: each.faults, found.series):
                total = len(each.faults) + len(each.runs)
                count = f" ({len(each.faults)} of {total} runs)" if each.runs else ""
                labels.setdefault(each.faults[0], []).append(each.label + count)
            for cause, failed in labels.items():
                sentences.append(f"{found.case.name}: no route from {'; '.join(failed)}. {cause}")
        return sentences


def _of_case(
    study: Study,
    case: Case,
    keys: list[str],
    outcomes: dict[tuple[str, int], Outcome],
    reference: Reference | None,
) -> CaseFindings:
    ended = [{s: outcomes[key, s] for s in study.seeds if (key, s) in outcomes} for key in keys]
    lengths = [run.length for runs in ended for run in runs.values() if not run.fault]
    shortest = min(lengths, default=math.inf)
    if study.task.is_one_path:
        exact = (
            run.shortest for runs in ended for run in runs.values() if run.shortest is not None
        )
        reference = Reference(next(exact, math.inf), "proven optimum")
    if reference is None or shortest < reference.length * (1 - 1e-9):
        reference = Reference(shortest, "shortest route found")
    series = [
        Series(
            place,
            label,
            {seed: run for seed, run in runs.items() if not run.fault},
            [run.fault for run in runs.values() if run.fault],
            min(reference.length, shortest),
            {seed: run for seed, run in runs.items() if len(run.rewards)},
        )
        for place, (label, runs) in enumerate(zip(study.labels, ended, strict=True))
    ]
    return CaseFindings(case, reference, series)
