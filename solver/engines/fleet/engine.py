"""Runs a search in each thread, and keeps the best plan that passes our own timetable."""

import math
from typing import NamedTuple

from solver.base.work import Work
from solver.engines.engine import Engine
from solver.engines.fleet.balancing import Balancing, days_of
from solver.engines.fleet.search import Rank, Search, rank
from solver.engines.fleet.translation import Translation
from solver.problem import Problem
from solver.problem.reasons import Reasons, adds_no_fault
from solver.problem.timetable import TOLERANCE, Timetable
from solver.problem.travel import Travel, minimises_time
from solver.runs.history import Stage
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.runs.solution import Routes, Unserved
from solver.tours.parallel import ThreadPool

# Optional stops from the start now and then lose one that could be served.
_SHARE_WITH_ALL_REQUIRED = 0.35
_SHARE_BEFORE_BALANCING, _BALANCING_STEPS = 0.4, 60
_SHARES_TO_JOIN = (0.6, 0.75, 0.9)
# Further threads would mostly wait for the interpreter, and each may keep its own matrices.
_MOST_THREADS = 16


class _Plan(NamedTuple):
    served: list[list[int]]
    rank: Rank
    length: float


class FleetEngine(Engine):
    """Its best plan keeps every limit at every moment, and leaves out what stops it must."""

    has_early_tour = True

    def __init__(self, problem: Problem, settings: Settings, travel: Travel) -> None:
        self._problem, self._travel, self._reasons = problem, travel, Reasons(problem, travel)
        day, constraints = problem.day, problem.constraints
        locked = [*map(constraints.locked_stops, range(len(day.vehicles)))]
        settled = constraints.depots.union(*locked)
        self._stops = [stop for stop in range(problem.size) if stop not in settled]
        possible = [stop for stop in self._stops if not self._reasons.impossible(stop)]
        self._translation = Translation(problem, travel, self._reasons, possible)
        self._balances = day.balance and len(day.vehicles) > 1
        self._pool = ThreadPool(min(settings.value("threads"), _MOST_THREADS))
        self._searches = [
            Search(self._translation, self._balances, _MOST_THREADS * settings.value("seed") + each)
            for each in range(self._pool.count if self._translation.stops else 0)
        ]
        loads = (day.terms_of(stop).load for stops in (possible, *locked) for stop in stops)
        capacity = math.fsum(vehicle.capacity for vehicle in day.vehicles)
        self._is_optional = math.fsum(loads) > capacity + TOLERANCE
        self._balancing = Balancing(
            problem, travel, self._reasons, self._cost, settings.value("seed")
        )
        self._joins = list(_SHARES_TO_JOIN)
        self._checked: dict[Search, tuple[object, Rank]] = {}
        self.stage = Stage.ROUTING
        self._best = self._checked_plan(locked)
        self.length = self.best_length = self._best.length

    def routes(self, with_reasons: bool = True) -> Routes:
        served = self._best.served
        unserved = [
            Unserved(
                stop, self._reasons.why(served, stop) if with_reasons else "is not planned yet"
            )
            for stop in self._left_out(served)
        ]
        return Routes.of_served(self._problem, served, unserved)

    @property
    def serves_all(self) -> bool:
        return not self._best.rank[0]

    def _left_out(self, served: list[list[int]]) -> list[int]:
        return sorted(set(self._stops).difference(*served))

    def prepare(self) -> Work:
        if self._searches:
            data = self._translation.data(self._is_optional)
            yield from self._pool.run(
                [each.begin(data, self._is_optional) for each in self._searches]
            )
            self._collect()

    def iterate(self, rates: Rates, share: float) -> Work:
        found = [search for search in self._searches if search.best is not None]
        if not found and not self._is_optional and share >= _SHARE_WITH_ALL_REQUIRED:
            self._is_optional = True
            yield from self.prepare()
        elif found and self._joins and share >= self._joins[0]:
            del self._joins[0]
            best = min(found, key=lambda search: self._checked[search][1]).best
            assert best is not None
            for search in self._searches:
                search.go_on_from(best)
        yield from self._pool.run([search.iterate(share) for search in self._searches])
        self._collect()
        if share >= _SHARE_BEFORE_BALANCING and (self._is_unbalanced or self._balancing.stop_count):
            yield from self._balance(share)

    @property
    def _is_unbalanced(self) -> bool:
        return bool(self._best.rank[1])

    def _balance(self, share: float) -> Work:
        if self._balancing.stop_count != sum(map(len, self._best.served)):
            self._balancing.go_on_from(self._best.served)
        for tables in self._balancing.steps(_BALANCING_STEPS, share):
            if tables:
                self._offer(self._plan_of(tables))
            yield

    def _collect(self) -> None:
        """Check each search's plan if it is new. One that breaks limits loses stops."""
        for search in self._searches:
            solution = search.current if search.best is None else search.best
            if search not in self._checked or self._checked[search][0] is not solution:
                plan = self._checked_plan(self._translation.served(solution))
                self._checked[search] = solution, plan.rank
                self._offer(plan)

    def _offer(self, plan: _Plan) -> None:
        if plan.rank < self._best.rank:
            self._best, self.length, self.best_length = plan, plan.length, plan.length

    def _checked_plan(self, served: list[list[int]]) -> _Plan:
        tables = [
            self._within_limits(vehicle, stops) for vehicle, stops in enumerate(served) if stops
        ]
        return self._plan_of(tables)

    def _plan_of(self, tables: list[Timetable]) -> _Plan:
        tables = [table for table in tables if table.served]
        served: list[list[int]] = [[] for _ in self._problem.day.vehicles]
        for table in tables:
            served[table.vehicle] = [call.stop for call in table.served]
        days = days_of(tables, len(served)) if self._balances else []
        ranked = rank(len(self._left_out(served)), days, round(sum(map(self._cost, tables)), 6))
        driving = sum(table.driving for table in tables)
        return _Plan(served, (*ranked, driving), math.fsum(table.length for table in tables))

    def _cost(self, table: Timetable) -> float:
        if minimises_time(self._problem):
            return table.working
        if (kilometres := self._travel.kilometres) is None:
            return table.length
        passed = [call.stop for call in table.calls]
        return float(kilometres[passed[:-1], passed[1:]].sum())

    def _within_limits(self, vehicle: int, stops: list[int]) -> Timetable:
        """Time a route, after dropping stops until it keeps every limit."""
        locked = len(self._problem.constraints.locked_stops(vehicle))
        while not adds_no_fault(self._problem, table := self._reasons.timed(vehicle, stops)):
            free = table.served[locked:]
            faulty = [call.stop for call in free if call.late or call.stop in table.misplaced]
            count = 1 + len(free) // 20  # one at a time would take too long on a long route
            dropped = faulty[:count] or stops[-count:]
            stops = [stop for stop in stops if stop not in dropped]
        return table

    def finish(self) -> None:
        """Take what a stopped iteration found, and fit in any stop for which there is room."""
        self._collect()
        for stop in self._left_out(self._best.served):
            served = list(self._best.served)
            if not self._reasons.can_try_every_place(served):
                break
            trials = self._reasons.trials(served, stop)
            if fitting := [table for table in trials if adds_no_fault(self._problem, table)]:
                table = min(fitting, key=lambda table: self._added_cost(served, table))
                served[table.vehicle] = [call.stop for call in table.served]
                self._offer(self._checked_plan(served))

    def _added_cost(self, served: list[list[int]], table: Timetable) -> float:
        before = served[table.vehicle]
        return self._cost(table) - (
            self._cost(self._reasons.timed(table.vehicle, before)) if before else 0
        )

    def close(self) -> None:
        self._pool.close()
