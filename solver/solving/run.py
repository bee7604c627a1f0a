"""One run from start to end: the loop over iterations, its clock and its record."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import closing
from typing import Any

import numpy as np

from solver.base.arrays import Ints
from solver.base.work import Work
from solver.engines.engine import Engine
from solver.runs.budget import Budget, Stopwatch
from solver.runs.history import Recorder
from solver.runs.move import Move
from solver.runs.observer import Observer, Snapshot
from solver.runs.result import Ending, Result
from solver.runs.schedule import Schedule
from solver.runs.settings import Settings

_SNAPSHOT_ROWS = 1500
# Real lengths that are kept up move by move drift in their last digits.
_DRIFT = 1e-12


class Run(ABC):
    _longest_real = math.inf

    def __init__(
        self,
        fingerprint: str,
        engine: Engine,
        settings: Settings,
        observer: Observer,
        watch: Stopwatch,
    ) -> None:
        self._fingerprint = fingerprint
        self._engine = engine
        self._settings = settings
        self._observer = observer
        self._watch = watch
        self._budget = Budget(settings.iterations, settings.time_limit)
        self._schedule = Schedule(settings)
        self._recorder, self._learned_lengths = Recorder(), Recorder(np.dtype(float))
        self._learned: tuple[Ints, float] | None = None
        self._share, self._rates = 0.0, self._schedule.at(0.0)
        self._steered: Mapping[str, float] = {}
        self._steerings: tuple[int, ...] = ()
        self._recorded_best = math.inf
        self.iteration = 0

    @property
    def progress(self) -> float:
        return self._budget.progress(self.iteration, self._watch.seconds)

    @property
    def best_length(self) -> float:
        return self._real(self._engine.best_length)

    @property
    def move(self) -> Move | None:
        return self._engine.move

    def _real(self, length: float) -> float:
        """Return the length, or NaN for a tour that takes a missing road."""
        return math.nan if length > self._longest_real else length

    @abstractmethod
    def snapshot(self) -> Snapshot: ...

    @abstractmethod
    def _conclude(self, ending: Ending) -> Result: ...

    def complete(self) -> Result:
        with closing(self._engine):
            return self._complete()

    def _complete(self) -> Result:
        ending = Ending.ITERATIONS
        self._engine.follows_moves = self._observer.follows_moves
        for _ in self._work():
            with self._watch.held():
                self._observer.observe(self)
            self._engine.follows_moves, self._engine.move = self._observer.follows_moves, None
            self._follow_steering()
            if reason := self._early_ending():
                ending = reason
                break
        self._engine.finish()
        if self.best_length < self._recorded_best:  # found after the last whole iteration
            self._record()
        result = self._conclude(ending)
        with self._watch.held():
            self._observer.finished(self)
        return result

    def _work(self) -> Work:
        yield from self._engine.prepare()
        self._learned = self._engine.learned_tour(self._rates)
        self._record()
        while True:
            self._share = self._budget.schedule_share(self.iteration, self._watch.seconds)
            self._rates, self._engine.steered_rates = self._schedule.at(self._share), None
            if self._steered:
                self._rates = self._rates._replace(**self._steered)
            yield from self._engine.iterate(self._rates, self._share)
            self.iteration += 1
            self._learned = self._engine.learned_tour(self._rates)
            self._record()
            if self.iteration == self._budget.iterations:
                return
            yield

    def _follow_steering(self) -> None:
        """A new rate holds from the next iteration, or from the next move while moves are shown."""
        if (steered := self._observer.steered) != self._steered:
            self._steered = dict(steered)
            if self.iteration not in self._steerings[-1:]:
                self._steerings += (self.iteration,)
            if self._engine.follows_moves:
                self._engine.steered_rates = self._rates = self._rates._replace(**steered)

    def _record(self) -> None:
        lengths = self._real(self._engine.length), self.best_length
        self._recorded_best = self._engine.best_length
        self._recorder.add((self.iteration, self._watch.seconds, *lengths, *self._rates))
        self._learned_lengths.add(self._real(self._learned[1]) if self._learned else math.nan)

    def _has_reached_target(self) -> bool:
        target = self._settings.target
        return target is not None and self.best_length <= target + min(target * _DRIFT, 0.5)

    def _early_ending(self) -> Ending | None:
        if self._has_reached_target():
            return Ending.TARGET
        has_own_tour = self.iteration > 0 or self._engine.has_early_tour
        if has_own_tour and self._budget.out_of_time(self._watch.seconds):
            return Ending.TIME_LIMIT
        return Ending.STOPPED if self._observer.should_stop() else None

    def _snapshot(self, **tours: Any) -> Snapshot:
        return Snapshot(
            iteration=self.iteration,
            seconds=self._watch.seconds,
            progress=self.progress,
            schedule_share=self._share,
            rates=self._rates,
            length=self._real(self._engine.length),
            best_length=self.best_length,
            history=self._recorder.rows(_SNAPSHOT_ROWS),
            learned_lengths=self._learned_lengths.rows(_SNAPSHOT_ROWS),
            forgettings=self._engine.forgettings,
            steerings=self._steerings,
            move=self.move,
            stage=self._engine.stage,
            handover=self._engine.handover,
            **tours,
        )

    def _result(self, ending: Ending, **findings: Any) -> Result:
        return Result(
            fingerprint=self._fingerprint,
            settings=self._settings,
            iterations=self.iteration,
            seconds=self._watch.seconds,
            ending=ending,
            history=self._recorder.rows(),
            learned_lengths=self._learned_lengths.rows(),
            forgettings=self._engine.forgettings,
            steerings=self._steerings,
            stage=self._engine.stage,
            handover=self._engine.handover,
            **findings,
        )
