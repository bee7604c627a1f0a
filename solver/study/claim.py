"""Tests the paper's claim: an error of 0.05 by its N, and 7 to 10 times sooner than with constants.

The error is the mean over seeds of ((length − optimum) / optimum)². That is our reading: the
paper does not define it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count, product, takewhile
from typing import NamedTuple

import numpy as np

from solver.base.errors import Cancelled
from solver.problem import Problem
from solver.runs.catalogue import METHODS, TILE_WORLD, TOUR
from solver.runs.observer import Observer
from solver.runs.settings import METHODS_BY_TASK, Settings
from solver.runs.shapes import PAPER_SHAPE, SHAPES
from solver.solving.solve import plan
from solver.study.journal import Journal
from solver.study.outcome import Reference, run_once
from solver.study.plan import USUAL_SEEDS, Case, examples
from solver.study.pool import Job, run_jobs
from solver.study.running import prepared, reference_jobs

CLAIMED_ERROR = 0.05
CLAIMED_FACTORS = {"ant-q": 10, "q-learning": 7, "sarsa": 7}
WAYS = ("schedules", "mid-range", "well-chosen")
OTHER_SHAPES = tuple(shape for shape in SHAPES if shape != PAPER_SHAPE)
"""Each is a further way, which goes through the paper's ranges in that shape."""
# The report calls a row of each task by the first words, and opens its verdict with the second.
TASK_WORDS = {TOUR: ("problem", ""), TILE_WORLD: ("tile world", "In the tile world: ")}
WELL_CHOSEN = {
    "ant-q": {"rho": 0.1, "epsilon": 0.1, "theta": 0.3},
    "q-learning": {"rho": 0.75, "epsilon": 0.01, "theta": 0.15},
    "sarsa": {"rho": 0.75, "epsilon": 0.01, "theta": 0.15},
    TILE_WORLD: {"rho": 1.0, "epsilon": 0.01, "theta": 1.0},
}
_EXAMPLE_CITIES = range(14, 101)
_MOST_TILES = 10_000
_PAST_THE_PAPER = 100


class Finding(NamedTuple):
    reached_at: int | None
    """This is the first N of `ladder` that reaches the claimed error, if any does."""
    error: float
    """This is the error at the paper's own N. It is infinite if a run missed the goal."""
    missed: int


@dataclass(frozen=True, eq=False)
class Row:
    name: str
    problem: Problem
    task: str
    reference: Reference
    findings: dict[tuple[str, str], Finding] = field(default_factory=dict)
    """The key is the method and the way of setting its parameters."""

    @property
    def methods(self) -> list[str]:
        return list(METHODS_BY_TASK[self.task])


def example_cases() -> list[Case]:
    cases = (case for case in examples() if case.problem.size in _EXAMPLE_CITIES)
    return sorted(cases, key=lambda case: case.problem.size)


def check_case(case: Case) -> None:
    """Raise `InputError` for a problem that the paper's methods cannot take."""
    plan(case.problem, Settings(preset="published"))


def settings_of(task: str, method: str, way: str) -> Settings:
    if way in OTHER_SHAPES:
        return Settings(task=task, method=method, preset="published", schedule=way)
    chosen = WELL_CHOSEN[method if task == TOUR else task] if way == "well-chosen" else {}
    preset = "published" if way == "schedules" else "fixed"
    return Settings.from_dict({"task": task, "method": method, "preset": preset} | chosen)


def ladder(method: str) -> list[int]:
    last = _PAST_THE_PAPER * METHODS[method].paper_iterations
    rungs = (digit * 10**power for power in count() for digit in (1, 2, 5))
    return [*takewhile(lambda rung: rung < last, rungs), last]


def climb(problem: Problem, settings: Settings, shortest: float, seeds: range) -> Finding:
    def squares(iterations: int) -> Iterator[float]:
        for seed in seeds:
            length = run_once(problem, replace(settings, iterations=iterations), seed).length
            yield math.inf if math.isnan(length) else ((length - shortest) / (shortest or 1)) ** 2

    def reaches(iterations: int) -> bool:
        # Squares only add up, so the remaining seeds cannot save a sum that is too large.
        total = 0.0
        return all((total := total + each) <= allowed for each in squares(iterations))

    allowed = CLAIMED_ERROR * len(seeds)
    own = np.array(list(squares(METHODS[settings.method].paper_iterations)))
    reached_at = next(filter(reaches, ladder(settings.method)), None)
    return Finding(reached_at, float(own.mean()), int(np.isinf(own).sum()))


class ClaimStudy:
    def __init__(
        self, cases: Sequence[Case], seed_count: int = USUAL_SEEDS, compares_shapes: bool = False
    ) -> None:
        self.cases = list(cases)
        self.compares_shapes = compares_shapes
        self.seeds = range(1, seed_count + 1)
        self.rows: list[Row] = []
        """Another thread may read the rows while they fill."""
        self.faults: list[str] = []

    @property
    def ways(self) -> tuple[str, ...]:
        return (*WAYS, *OTHER_SHAPES) if self.compares_shapes else WAYS

    @property
    def progress(self) -> float:
        ways = self.ways
        done = [key in row.findings for row in self.rows for key in product(row.methods, ways)]
        return sum(done) / max(len(done), 1)

    def run(self, observer: Observer, processes: int | None = None) -> None:
        """Make the runs that are still missing."""
        try:
            self.rows = self.rows or self._planned_rows(observer, processes)
        except Cancelled:
            return
        run_jobs(self._jobs(), observer.should_stop, processes)

    def _planned_rows(self, observer: Observer, processes: int | None) -> list[Row]:
        problems, journal = prepared(self.cases, observer), Journal()
        run_jobs(reference_jobs(self.cases, problems, journal), observer.should_stop, processes)
        if observer.should_stop():
            raise Cancelled
        tours: list[Row] = []
        paths: list[Row] = []
        for case, problem in zip(self.cases, problems, strict=True):
            if reference := journal.references[case.problem.fingerprint]:
                tours.append(Row(f"{case.name} ({problem.size})", problem, TOUR, reference))
                paths += _tile_worlds(case, problem)
            else:
                self.faults.append(f"{case.name}: no route keeps to the roads. It was left out.")
        return tours + paths

    def _jobs(self) -> Iterator[Job]:
        for row in self.rows:
            for key in product(row.methods, self.ways):
                if key not in row.findings:
                    settings = settings_of(row.task, *key)
                    task = partial(climb, row.problem, settings, row.reference.length, self.seeds)
                    yield Job(task, partial(row.findings.__setitem__, key))


def _tile_worlds(case: Case, measured: Problem) -> Iterator[Row]:
    """Yield tile worlds from a small map's first city to the nearest and the farthest other."""
    grid = case.problem.grid
    if grid is None or np.count_nonzero(grid.kinds) > _MOST_TILES:
        return
    distances = measured.data[0]
    others = [city for city in distances.argsort(kind="stable").tolist() if distances[city]]
    for goal in dict.fromkeys(others[:1] + others[-1:]):
        world = Problem.from_map(grid, case.problem.data[[0, goal]])
        name = f"{case.name}, tile world, path of {distances[goal]:.0f}"
        yield Row(name, world, TILE_WORLD, Reference(float(distances[goal]), "proven optimum"))
