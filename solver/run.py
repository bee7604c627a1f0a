"""One run from start to end: the loop over iterations, its clock and its record."""

import numpy as np

from solver.arrays import Ints
from solver.budget import Budget, Stopwatch
from solver.engine import Engine, Work
from solver.history import Recorder
from solver.learning.insight import q_table, strong_edges
from solver.learning.schedule import Rates, Schedule
from solver.methods import METHODS
from solver.observer import Observer, Snapshot
from solver.problem import Problem
from solver.result import Ending, Result
from solver.search.engine import SearchEngine
from solver.settings import Settings

_SNAPSHOT_ROWS = 1500


class Run:
    def __init__(self, problem: Problem, settings: Settings, observer: Observer) -> None:
        self._problem = problem
        self._settings = settings
        self._observer = observer
        self._budget = Budget(settings.iterations, settings.time_limit)
        self._schedule = Schedule(settings)
        self._recorder = Recorder()
        self._fingerprint = problem.fingerprint
        self._watch = Stopwatch()
        self._engine = _engine(problem, settings)
        self._share = 0.0
        self.iteration = 0

    @property
    def progress(self) -> float:
        return self._budget.progress(self.iteration, self._watch.seconds)

    @property
    def best_length(self) -> float:
        return self._engine.best_length

    def snapshot(self) -> Snapshot:
        engine = self._engine
        return Snapshot(
            iteration=self.iteration,
            seconds=self._watch.seconds,
            progress=self.progress,
            schedule_share=self._share,
            rates=self._schedule.at(self._share),
            tour=_from_first_city(engine.tour),
            length=engine.length,
            best_tour=_from_first_city(engine.best_tour),
            best_length=engine.best_length,
            history=self._recorder.rows(_SNAPSHOT_ROWS),
            q_table=q_table(engine),
            strong_edges=strong_edges(engine),
        )

    def complete(self) -> Result:
        ending = Ending.ITERATIONS
        for _ in self._work():
            with self._watch.held():
                self._observer.observe(self)
            if reason := self._early_ending():
                ending = reason
                break
        result = self._result(ending)
        with self._watch.held():
            self._observer.finished(self)
        return result

    def _work(self) -> Work:
        engine = self._engine
        yield from engine.prepare()
        self._record(self._schedule.at(0.0))
        while True:
            self._share = self._budget.schedule_share(self.iteration, self._watch.seconds)
            rates = self._schedule.at(self._share)
            yield from engine.iterate(rates, self._share)
            self.iteration += 1
            self._record(rates)
            if self.iteration == self._budget.iterations:
                return
            yield

    def _record(self, rates: Rates) -> None:
        lengths = self._engine.length, self._engine.best_length
        self._recorder.add((self.iteration, self._watch.seconds, *lengths, *rates))

    def _early_ending(self) -> Ending | None:
        target = self._settings.target
        # Real lengths that are kept up move by move drift in their last digits.
        slack = 1.0 if self._problem.integral else 1.0 + 1e-12
        if target is not None and self.best_length <= target * slack:
            return Ending.TARGET
        if self._budget.out_of_time(self._watch.seconds):
            return Ending.TIME_LIMIT
        return Ending.STOPPED if self._observer.should_stop() else None

    def _result(self, ending: Ending) -> Result:
        problem = self._problem
        tour = _from_first_city(self._engine.best_tour)
        if not np.array_equal(np.sort(tour), np.arange(problem.size)):
            raise RuntimeError("The solver produced a route that does not visit each city once.")
        if problem.missing_fixed_edges(tour):
            raise RuntimeError("The solver produced a route that lacks a fixed edge.")
        return Result(
            tour=tour,
            length=problem.length(tour),
            fingerprint=self._fingerprint,
            settings=self._settings,
            iterations=self.iteration,
            seconds=self._watch.seconds,
            ending=ending,
            history=self._recorder.rows(),
            # So few cities have only one round trip.
            optimal=problem.size <= (3 if problem.symmetric else 2),
        )


def _engine(problem: Problem, settings: Settings) -> Engine:
    method = METHODS[settings.method].module()
    if settings.preset == "best":
        return SearchEngine(problem, settings, method.CandidateLearner)
    return method.TableLearner(problem, settings)


def _from_first_city(tour: Ints) -> Ints:
    return np.roll(tour, -int(tour.argmin()))
