"""A run that plans a day with hours, loads or several vehicles."""

from solver.engines.fleet.engine import FleetEngine
from solver.problem import Problem
from solver.problem.reasons import adds_no_fault, broken_limits
from solver.problem.travel import travel_between_all
from solver.runs.budget import Stopwatch
from solver.runs.observer import Observer, Snapshot
from solver.runs.result import Ending, Result
from solver.runs.settings import Settings
from solver.solving.run import Run


class FleetRun(Run):
    _engine: FleetEngine

    def __init__(self, problem: Problem, settings: Settings, observer: Observer) -> None:
        self._problem, watch = problem, Stopwatch(observer.clock)
        self._travel = travel_between_all(problem, observer)
        self._distance_seconds = watch.seconds if problem.space.needs_search else 0.0
        engine = FleetEngine(problem, settings, self._travel)
        super().__init__(problem.fingerprint, engine, settings, observer, watch)

    def snapshot(self) -> Snapshot:
        routes = self._engine.routes(with_reasons=False)
        return self._snapshot(latest=routes, best=routes, q_table=None)

    def _has_reached_target(self) -> bool:
        """A plan that leaves stops out is short, but has reached no target."""
        return super()._has_reached_target() and self._engine.serves_all

    def _conclude(self, ending: Ending) -> Result:
        problem, routes = self._problem, self._engine.routes()
        for table in routes.timetables(problem, self._travel):
            if not adds_no_fault(problem, table):
                raise RuntimeError(f"The solver broke a limit: {broken_limits(problem, table)}.")
        return self._result(
            ending,
            solution=routes,
            length=Result.of_routes(problem, routes).length,
            distance_seconds=self._distance_seconds,
        )
