"""Small random days, and their best plans by trying all."""

import math
from functools import cache
from itertools import permutations, product

from solver import Problem
from solver.problem.day import Day, Terms, Vehicle
from solver.problem.timetable import timetable
from solver.problem.travel import minimises_time, travel_between_all


def random_day(rng, stops=5, is_tight=True):
    """Return a day that may have any of the constraints. Stop 0 is the depot, and 1 may be one."""
    names = ("Eva", "Tom")[: rng.randint(1, 2)]
    terms = [Terms()]
    for _ in range(stops):
        opens = [rng.randint(480, 640) for _ in range(rng.choice((0, 1, 1, 2)))]
        windows = tuple((at, at + rng.choice((0, 20, 60) if is_tight else (200,))) for at in opens)
        vehicle = rng.choice(("", "", "", *names))
        terms.append(Terms(windows, rng.choice((None, 12.5)), rng.randint(0, 4), vehicle))
    vehicles = tuple(
        Vehicle(
            name,
            capacity=rng.choice((math.inf, 5, 8)),
            departure=rng.choice((None, None, 510)),
            latest=rng.choice((math.inf, 680)),
            end=rng.choice((None, None, None, 1)),
        )
        for name in names
    )
    day = Day(
        tuple(terms),
        vehicles,
        departure=rng.choice((None, 480)),
        service=5,
        speed=60,
        shift=rng.choice((math.inf, 150)),
        minimise=rng.choice(("time", "distance")),
    )
    places = [(rng.uniform(0, 40), rng.uniform(0, 40)) for _ in terms]
    return Problem.from_coordinates(places, day=day, is_open=rng.random() < 0.25, start=0)


def cost(problem, table):
    return table.working if minimises_time(problem) else table.length


def all_plans(problem):
    """Yield the timetables of each way to share or leave out the stops, in the best order."""
    travel, constraints = travel_between_all(problem), problem.constraints
    stops = [stop for stop in range(problem.size) if stop not in constraints.depots]
    vehicles = range(len(problem.day.vehicles))

    @cache
    def best(vehicle, share):
        routes = (constraints.route_of(vehicle, order) for order in permutations(share))
        tables = (timetable(problem, route, vehicle, travel) for route in routes)
        possible = (table for table in tables if table.keeps_limits)
        return min(possible, key=lambda table: cost(problem, table), default=None)

    for owners in product((*vehicles, None), repeat=len(stops)):
        shares = [tuple(s for s, o in zip(stops, owners, strict=True) if o == v) for v in vehicles]
        tables = [best(vehicle, share) for vehicle, share in enumerate(shares) if share]
        if None not in tables:
            yield tables


def score(problem, tables):
    return -sum(len(table.served) for table in tables), sum(cost(problem, t) for t in tables)
