"""Puts a day into PyVRP's terms, which are whole numbers, and reads its routes back.

Times and loads are rounded up and limits down, so what PyVRP takes for possible is possible.

- A stop with several windows is a group of clients, of which one is visited.
- A stop that asks for a vehicle has a load of a kind that only this vehicle carries.
- A vehicle with locked stops starts at the last of them, when it leaves there. A client on that
  spot, which only it can serve, makes its way to the end count even if it gets no other stop.
- A route with no fixed end finishes at a location that is no distance from any other.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solver.base.arrays import Floats2D
from solver.base.deferred import DeferredModule
from solver.problem import Problem
from solver.problem.reasons import Reasons
from solver.problem.timetable import departure_of, latest_end, windows_of
from solver.problem.travel import Travel, minimises_time

if TYPE_CHECKING:
    import pyvrp
else:
    pyvrp = DeferredModule("pyvrp")

# Of plans with the same working time, which waiting makes common, the least driving wins.
_TIME_BEFORE_DRIVING = 200
_LARGEST = 2e7
_ENDLESS = 2**44
_ROUNDING = 1e-7


class _Scale:
    """Turns values into whole numbers: exactly if it can, and otherwise as finely as is safe."""

    def __init__(self, *groups: ArrayLike) -> None:
        values = np.concatenate([np.ravel(group) for group in groups]).astype(float)
        values = values[np.isfinite(values)]
        largest = max(values.max(initial=0.0), 1e-9)
        # With a factor of 6, seconds are whole as well as decimal parts of a minute.
        self.factor = 6 * 10.0 ** math.floor(math.log10(_LARGEST / largest / 6))
        if largest <= 50 * _LARGEST and np.array_equal(values, values.round()):
            self.factor = 10.0 ** max(math.floor(math.log10(1e4 / max(largest, 1))), 0)

    def up(self, value: float) -> int:
        return math.ceil(value * self.factor - _ROUNDING)

    def down(self, value: float) -> int:
        return math.floor(min(value * self.factor + _ROUNDING, _ENDLESS))

    def matrix(self, values: Floats2D, missing: int) -> Any:
        """Return a matrix with one more location, which is no distance from any other."""
        scaled = np.where(np.isfinite(values), np.ceil(values * self.factor - _ROUNDING), missing)
        return np.pad(scaled.astype(np.int64), (0, 1))


class _Kind(NamedTuple):
    """Vehicles of one kind can stand in for each other. The times are PyVRP's."""

    start: int
    end: int
    first_leave: int
    last_leave: int
    end_opens: int
    end_closes: int
    shift: int
    worked: int
    """Its locked stops have taken this long."""
    capacity: int
    own: int | None
    """This is the vehicle itself, if it has stops that no other may serve."""


class Translation:
    def __init__(
        self, problem: Problem, travel: Travel, reasons: Reasons, stops: list[int]
    ) -> None:
        """`stops` are those that are left to plan."""
        self._problem, self._reasons, self.stops = problem, reasons, stops
        day, self._has_times = problem.day, travel.minutes is not None
        minutes = travel.lengths if travel.minutes is None else travel.minutes
        vehicles = range(len(day.vehicles))
        # Closing times set no scale, since files write a huge number for "never".
        openings = [w.earliest for each in day.terms for w in windows_of(problem, each.windows)]
        departures = [departure_of(problem, each) or 0.0 for each in vehicles]
        services = [*map(day.service_at, range(problem.size))]
        self._time = _Scale(minutes, openings, departures, services)
        loads = [terms.load for terms in day.terms]
        self._load = _Scale(loads, [min(each.capacity, sum(loads)) for each in day.vehicles])

        self._by_time = minimises_time(problem)
        lengths = travel.lengths if travel.kilometres is None else travel.kilometres
        lengths = minutes if self._by_time else lengths
        scale = self._time if self._by_time else _Scale(lengths)
        longest = scale.up(lengths[np.isfinite(lengths)].max())
        self._most_distance = (problem.size + 1) * max(longest, 1)
        self._distances = scale.matrix(lengths, missing=2 * self._most_distance)
        self._durations = self._time.matrix(minutes, missing=0)

        self._kinds: dict[_Kind, list[int]] = defaultdict(list)
        asked = {day.terms_of(stop).vehicle for stop in stops}
        for vehicle in vehicles:
            kind = self._kind_of(vehicle, day.vehicle_name(vehicle) in asked)
            if kind.first_leave <= kind.last_leave and kind.end_opens <= kind.end_closes:
                self._kinds[kind].append(vehicle)
        self._owners = [kind.own for kind in self._kinds if kind.own is not None]
        self._has_capacity = day.has_loads and any(v.capacity < math.inf for v in day.vehicles)
        usable = {day.vehicle_name(each) for group in self._kinds.values() for each in group}
        self.stops = [s for s in stops if usable and day.terms_of(s).vehicle in ("", *usable)]
        # Each client is a stop with one of its windows.
        self._visits = [(stop, window) for stop in self.stops for window in self._windows(stop)]
        self._clients_of = defaultdict(list)
        for client, (stop, _) in enumerate(self._visits):
            self._clients_of[stop].append(client)
        self._resumed = [kind for kind in self._kinds if self._locked(kind)]
        self._measure_costs(longest)

    def _locked(self, kind: _Kind) -> list[int]:
        return [] if kind.own is None else self._problem.constraints.locked_stops(kind.own)

    def _windows(self, stop: int) -> list[tuple[int, int]]:
        windows = windows_of(self._problem, self._problem.day.terms_of(stop).windows)
        rounded = [(self._time.up(a), self._time.down(b)) for a, b in windows]
        return [(min(opens, closes), closes) for opens, closes in rounded]

    def _service(self, stop: int) -> int:
        return self._time.up(self._problem.day.service_at(stop)) if self._has_times else 0

    def _kind_of(self, vehicle: int, is_asked_for: bool) -> _Kind:
        problem, time = self._problem, self._time
        start, end = problem.constraints.ends_of(vehicle)
        opens, closes = 0, time.down(latest_end(problem, vehicle))
        if end is not None:
            opens = 0 if end == start else self._windows(end)[0][0]
            closes = min(closes, self._windows(end)[-1][1])
        first, last, worked = 0, self._windows(start)[-1][1], 0
        if (departure := departure_of(problem, vehicle)) is not None:
            first = time.up(departure)
            last = min(first, last)
        room = problem.day.vehicles[vehicle].capacity
        if locked := problem.constraints.locked_stops(vehicle):
            table = self._reasons.timed(vehicle, locked)
            start, leave, room = locked[-1], table.served[-1].leave, max(room - table.load, 0.0)
            first = last = time.up(leave)
            worked = time.up(leave - table.departure)
            if not self._has_times:
                worked = sum(self._durations[[table.calls[0].stop, *locked[:-1]], locked].tolist())
            if table.overtime or (end is not None and table.calls[-1].late):
                last = -1  # it is too late for any further stop
        shift = max(time.down(problem.day.shift) - worked, 0)
        own = vehicle if locked or is_asked_for else None
        end = problem.size if end is None else end
        times = first, min(last, closes), opens, closes, shift, worked
        return _Kind(start, end, *times, self._load.down(room), own)

    def _measure_costs(self, longest: int) -> None:
        """Find the sizes of things, by which the search sets its temperature and penalties."""
        self.time_cost = _TIME_BEFORE_DRIVING if self._by_time else 0
        roads = self._distances[self._distances <= self._most_distance]
        leg, leg_time = max(float(roads.mean()), 1.0), max(float(self._durations.mean()), 1.0)
        self.cost_of_distance = 1 + self.time_cost
        self.usual_leg = float(leg * self.cost_of_distance)
        self.cost_of_time = self.usual_leg / leg_time
        loads = [self._load.up(self._problem.day.terms_of(stop).load) for stop in self.stops]
        services = [*map(self._service, self.stops)]
        opening = max((opens for _, (opens, _) in self._visits), default=0)
        opening = max([opening, *(kind.end_opens for kind in self._kinds)])
        added = 2 * int(self._durations.max()) + max(services, default=0) + opening
        self.prize = 20 * (2 * longest + self.time_cost * added + 1)
        """It is worth more to serve a stop than it can cost."""
        kinds_of_load = [max(float(np.mean(loads or [0])), 1.0)] if self._has_capacity else []
        self.usual_excesses = [*kinds_of_load, *[1.0] * len(self._owners), leg_time, leg]
        """A limit is broken by about this much: each kind of load, the time, and the distance."""
        count, latest = self._problem.size + 1, max((k.first_leave for k in self._kinds), default=0)
        worst = [sum(loads) + 1] * len(kinds_of_load) + [count] * len(self._owners)
        worst += [count * (added + latest + 1), 2 * count * self._most_distance]
        self.most_penalties = [2e18 / len(worst) / each for each in worst]
        """Higher penalties could overflow."""

    def data(self, is_optional: bool) -> "pyvrp.ProblemData":
        """Return the problem. If the stops are optional, each has a prize."""
        day, prize = self._problem.day, self.prize if is_optional else 0
        shared = [clients for clients in self._clients_of.values() if len(clients) > 1]
        group_of = {client: group for group, clients in enumerate(shared) for client in clients}
        clients = []
        for client, (stop, window) in enumerate(self._visits):
            terms, group = day.terms_of(stop), group_of.get(client)
            kinds = [terms.vehicle == day.vehicle_name(owner) for owner in self._owners]
            load = self._loads(self._load.up(terms.load), kinds)
            is_required = not is_optional and group is None
            details = self._service(stop), *window, 0, prize, is_required, group
            clients.append(pyvrp.Client(stop, load, [], *details))
        for kind in self._resumed:
            load = self._loads(0, [owner == kind.own for owner in self._owners])
            clients.append(pyvrp.Client(kind.start, load, tw_late=kind.first_leave))
        depots = []
        for kind in self._kinds:
            depots += [pyvrp.Depot(kind.start), pyvrp.Depot(kind.end, kind.end_opens)]
        return pyvrp.ProblemData(
            [pyvrp.Location(0, 0) for _ in self._distances],
            clients,
            depots,
            self.vehicle_types(),
            [self._distances],
            [self._durations],
            [pyvrp.ClientGroup(members, required=not is_optional) for members in shared],
        )

    def _loads(self, load: int, own_kinds: Iterable[int]) -> list[int]:
        return [*([load] if self._has_capacity else []), *map(int, own_kinds)]

    def vehicle_types(self, fair_day: float = math.inf, weight: float = 0.0) -> list[Any]:
        """Return the vehicles. Work beyond `fair_day` costs `weight` times as much again."""
        types = []
        for place, (kind, vehicles) in enumerate(self._kinds.items()):
            own_kinds = [self._problem.size * (owner == kind.own) for owner in self._owners]
            usual = int(min(max(fair_day - kind.worked, 0), kind.shift))
            types.append(
                pyvrp.VehicleType(
                    min(len(vehicles), len(self.stops) + 1),
                    self._loads(kind.capacity, own_kinds),
                    start_depot=2 * place,
                    end_depot=2 * place + 1,
                    tw_early=kind.first_leave,
                    start_late=kind.last_leave,
                    tw_late=kind.end_closes,
                    shift_duration=usual,
                    max_overtime=kind.shift - usual,
                    unit_overtime_cost=math.ceil(weight * self.cost_of_time),
                    max_distance=self._most_distance,
                    unit_duration_cost=self.time_cost,
                )
            )
        return types

    def working_times(self, solution: "pyvrp.Solution") -> list[int]:
        """Return the day of each vehicle that could work, from the longest to the shortest."""
        kinds = list(self._kinds)
        days = [r.duration() + kinds[r.vehicle_type()].worked for r in solution.routes()]
        count = min(sum(map(len, self._kinds.values())), len(self.stops) + len(self._resumed))
        return sorted(days, reverse=True) + [0] * (count - len(days))

    def unserved_count(self, solution: "pyvrp.Solution") -> int:
        return len(self.stops) + len(self._resumed) - solution.num_clients()

    def served(self, solution: "pyvrp.Solution") -> list[list[int]]:
        """Return the stops of each of the day's vehicles, the locked ones included."""
        problem = self._problem
        served = [*map(problem.constraints.locked_stops, range(len(problem.day.vehicles)))]
        free = [iter(vehicles) for vehicles in self._kinds.values()]
        for route in solution.routes():
            clients = [each.idx for each in route if each.is_client()]
            stops = [self._visits[each][0] for each in clients if each < len(self._visits)]
            served[next(free[route.vehicle_type()])] += stops
        return served


def copied(solution: "pyvrp.Solution", data: "pyvrp.ProblemData") -> "pyvrp.Solution":
    """Return the same routes, with the costs that they have under other data."""
    routes: Sequence[Any] = [
        pyvrp.Route(data, [each.idx for each in route if each.is_client()], route.vehicle_type())
        for route in solution.routes()
    ]
    return pyvrp.Solution(data, list(routes))
