"""The timetable, against a clock that ticks minute by minute, and the day through edits."""

import pickle
import random

import numpy as np
import pytest

from solver import InputError, Problem, Result
from solver.base.clock import clock_text, duration_text
from solver.problem.day import Day, Terms, Vehicle
from solver.problem.editing import with_city_at, without_cities
from solver.problem.timetable import timetable
from solver.runs.solution import Routes, Unserved


def random_day(rng, size, departure):
    minutes = [[rng.randint(1, 15) for _ in range(size)] for _ in range(size)]
    terms = [Terms()]
    for _ in range(size - 1):
        opens = [rng.randint(1, 150) for _ in range(rng.randint(0, 3))]
        windows = tuple((time, time + rng.choice((0, 10, 40))) for time in opens)
        terms.append(Terms(windows, rng.choice((None, 0, 7)), rng.randint(0, 3)))
    day = Day(tuple(terms), (Vehicle(capacity=6),), departure, service=2)
    return Problem.from_matrix(minutes, day=day, is_open=rng.random() < 0.3, start=0)


def by_ticking(problem, route, now):
    """Return each start, the end and the minutes late, by waiting a minute at a time."""
    starts, late = [], 0
    for before, stop in zip(*problem.edges(route), strict=True):
        now += problem.data[before, stop]
        if stop == 0:
            break
        terms = problem.day.terms_of(stop)
        closing = max((latest for _, latest in terms.windows), default=None)
        while terms.windows and now < closing and not any(a <= now <= b for a, b in terms.windows):
            now += 1
        late += max(now - closing, 0) if terms.windows else 0
        starts.append(now)
        now += 2 if terms.service is None else terms.service
    return starts, now, late


def test_times_and_loads_are_those_of_a_ticking_clock():
    rng = random.Random(1)
    for _ in range(300):
        problem = random_day(rng, 6, departure=rng.randint(0, 30))
        route = np.array([0, *rng.sample(range(1, 6), 5)])
        starts, end, late = by_ticking(problem, route, problem.day.departure)
        table = timetable(problem, route)
        assert [call.start for call in table.served] == starts
        assert (table.end, sum(call.late for call in table.calls)) == (end, late)
        load = sum(terms.load for terms in problem.day.terms)
        assert (table.load, table.overload) == (load, max(load - 6, 0))
        assert table.keeps_limits == (not late and load <= 6)
        service = sum(call.leave - call.start for call in table.calls)
        assert table.working == table.driving + table.waiting + service


def test_with_no_departure_the_day_is_as_short_as_any_departure_makes_it():
    rng, checked = random.Random(2), 0
    for _ in range(150):
        problem, route = random_day(rng, 4, departure=None), np.arange(4)
        days = [(leave, *by_ticking(problem, route, leave)) for leave in range(200)]
        if on_time := [end - leave for leave, _, end, late in days if not late]:
            table = timetable(problem, route)
            assert not table.late_calls
            assert table.working == pytest.approx(min(on_time), abs=1e-3)
            checked += 1
    assert checked > 50


def line(**day):
    return Problem.from_coordinates([(x, 0) for x in (0, 10, 20, 30)], day=Day(speed=60, **day))


def test_a_departure_alone_leaves_the_tour_plain_and_gives_it_times():
    problem = line(departure=360, service=5)
    assert problem.is_plain and problem.fingerprint == line().fingerprint
    assert [call.arrival for call in timetable(problem, np.arange(4)).calls] == [
        360,
        370,
        385,
        400,
        435,
    ]


def test_a_window_after_midnight_is_on_the_next_day_but_one_just_missed_is_not():
    terms = (Terms(), Terms(((60, 90),)), Terms(((1200, 1260),)))
    _, night, missed, *_ = timetable(line(departure=1320, terms=terms), np.arange(4)).calls
    assert (clock_text(night.start), night.late) == ("01:00 +1", 0)
    assert duration_text(missed.late) == "4 h 10 min"


def test_straight_lines_with_no_speed_have_loads_but_no_times():
    problem = line(terms=(Terms(), Terms(((1, 2),), load=4))).with_day(speed=None)
    table = timetable(problem, np.arange(4))
    assert (table.has_times, table.load, table.late_calls) == (False, 4, ())


def test_vehicles_have_their_own_ends():
    problem = line(vehicles=(Vehicle(), Vehicle("Eva", end=3)))
    routes = Routes.of_served(problem, [[1], [2]])
    assert routes.visits(problem).cities.tolist() == [0, 1, 0, 0, 2, 3]
    assert Result.of_routes(problem, routes).length == 50
    assert routes.served(problem) == [[1], [2]]
    Routes.of_served(problem, [[], [2]], [Unserved(1, "shut")]).check_fits(problem)
    with pytest.raises(ValueError, match="served once"):
        Routes.of_served(problem, [[], [2]]).check_fits(problem)


def test_the_day_follows_its_stops_through_edits():
    terms = (Terms(), Terms(load=1), Terms(load=2, vehicle="Eva"))
    problem = line(terms=terms, vehicles=(Vehicle("Eva", end=3, locked=(1, 2)),))
    edited = with_city_at(without_cities(problem, [1]), (5, 5))
    assert [edited.day.terms_of(stop).load for stop in range(4)] == [0, 2, 0, 0]
    assert edited.day.vehicles == (Vehicle("Eva", end=2, locked=(1,)),)
    assert edited.day.with_vehicle(0, Vehicle("Ida")).terms_of(1).vehicle == "Ida"
    assert pickle.loads(pickle.dumps(edited)) == edited != edited.with_day(departure=1)


@pytest.mark.parametrize("terms", [{"windows": ((9, 8),)}, {"load": -1}, {"service": np.nan}])
def test_terms_that_make_no_sense_are_refused(terms):
    with pytest.raises(InputError):
        Terms(**terms)
