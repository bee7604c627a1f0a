"""A run that looks for a tour through all cities."""

import numpy as np

from solver.engines.engine import TourEngine
from solver.problem import Problem, missing_edges
from solver.runs.budget import Stopwatch
from solver.runs.observer import Observer, Snapshot
from solver.runs.result import Ending, Result
from solver.runs.settings import Settings
from solver.runs.solution import Routes
from solver.solving.engine_table import engine_for
from solver.solving.q_views import move_table, q_table, rating_table, strong_edges, whole_q
from solver.solving.run import Run


class TourRun(Run):
    _engine: TourEngine

    def __init__(self, problem: Problem, settings: Settings, observer: Observer) -> None:
        given, fingerprint, watch = problem, problem.fingerprint, Stopwatch(observer.clock)
        self._problem = problem = problem.measured(observer, settings.threads)
        self._distance_seconds = 0.0 if problem is given else watch.seconds
        if problem.has_missing_edges:
            problem = missing_edges.with_penalties(problem)
            self._longest_real = 0.75 * problem.space.penalty
        super().__init__(fingerprint, engine_for(problem, settings), settings, observer, watch)

    def snapshot(self) -> Snapshot:
        engine, view = self._engine, self._engine.ratings_view()
        learned = (
            self._learned if self._learned and self._learned[1] <= self._longest_real else None
        )
        return self._snapshot(
            learned=learned and Routes.of_tour(engine.as_tour(learned[0])),
            latest=Routes.of_tour(engine.as_tour(engine.tour)),
            best=Routes.of_tour(engine.as_tour(engine.best_tour)),
            q_table=q_table(engine.q_view()),
            ratings=rating_table(view),
            moves=move_table(view, self._problem, self._rates.epsilon),
            strong_edges=strong_edges(view),
        )

    def _conclude(self, ending: Ending) -> Result:
        problem, tour = self._problem, self._engine.as_tour(self._engine.best_tour)
        if not np.array_equal(np.sort(tour), np.arange(problem.size)):
            raise RuntimeError("The solver produced a route that does not visit each city once.")
        if problem.missing_fixed_edges(tour) or not problem.keeps_ends(tour):
            raise RuntimeError("The solver produced a route that lacks a fixed edge or end.")
        if problem.has_missing_edges and np.isinf(problem.legs(tour)).any():
            raise missing_edges.none_found(problem, tour, self._engine.is_optimal)
        return self._result(
            ending,
            solution=Routes.of_tour(tour),
            length=problem.length(tour),
            optimal=problem.has_one_tour or self._engine.is_optimal,
            q=whole_q(self._engine.q_view(), problem.size),
            distance_seconds=self._distance_seconds,
        )
