"""Edits to the order of the stops, and fitting changes into it."""

import random

import numpy as np
import pytest

from solver import InputError, Problem, Project
from solver.formats import read_project, write
from solver.formats.table.day.edits import term_text, with_term_typed
from solver.formats.table.route import sheet_of
from solver.problem.day import Day, Terms, Vehicle
from solver.problem.editing import with_city_at, with_coordinates, without_cities
from solver.problem.not_today import with_stops_absent, with_stops_back
from solver.problem.source_table import Role
from solver.runs.fitting_in import carried_over, given_to
from solver.runs.route_edits import StopOrder

LINE = [(x, 0) for x in (0, 10, 20, 30, 40, 50)]


def on_line(terms=(), vehicles=1, **day):
    """A kilometre takes a minute, and the day begins at 08:00."""
    vehicles = (Vehicle(),) * vehicles if isinstance(vehicles, int) else vehicles
    day = Day(tuple(terms), tuple(vehicles), departure=480, speed=60, **day)
    return Problem.from_coordinates(LINE, day=day)


def routes(order):
    return [route.tolist() for route in order.result().solution.routes]


def test_each_edit_gives_the_order_that_it_names():
    order = StopOrder.as_in_file(Problem.from_coordinates(LINE))
    assert routes(order.moved([4, 1], 0, 2)) == [[0, 2, 1, 4, 3, 5]]
    assert routes(order.made_first([3])) == [[0, 3, 1, 2, 4, 5]]
    assert routes(order.made_last([1])) == [[0, 2, 3, 4, 5, 1]]
    assert routes(order.shifted([2], is_later=True)) == [[0, 1, 3, 2, 4, 5]]
    assert routes(order.shifted([2], is_later=False)) == [[0, 2, 1, 3, 4, 5]]
    assert routes(order.reversed(0)) == [[0, 5, 4, 3, 2, 1]]
    assert routes(order.reversed(0).in_file_order()) == [[0, 1, 2, 3, 4, 5]]
    assert order.made_first([3]).result().length == 30 + 20 + 10 + 20 + 10 + 50


def test_fixed_ends_stay_and_free_ones_move():
    free = StopOrder.as_in_file(Problem.from_coordinates(LINE, is_open=True))
    assert routes(free.made_first([3])) == [[3, 0, 1, 2, 4, 5]]
    fixed = StopOrder.as_in_file(Problem.from_coordinates(LINE, start=2, end=3))
    assert routes(fixed.reversed(0)) == [[2, 5, 4, 1, 0, 3]]
    with pytest.raises(InputError, match="starts or ends at stop 4"):
        fixed.made_first([3])


def test_an_edit_keeps_to_fixed_edges_and_roads():
    tied = StopOrder.as_in_file(Problem.from_coordinates(LINE, fixed_edges=[(1, 2)]))
    with pytest.raises(InputError, match="fixed edge"):
        tied.made_last([2]).result()
    one_way = Problem.from_matrix([[0, 1, np.inf], [1, 0, 1], [1, 1, 0]])
    with pytest.raises(InputError, match="no road"):
        StopOrder.as_in_file(one_way).reversed(0).result()


def test_locked_stops_stay_through_every_edit():
    order = StopOrder.as_in_file(on_line()).made_first([4]).locked_up_to([1])
    assert order.problem.day.vehicles[0].locked == (4, 1)
    assert routes(order.reversed(0)) == [[0, 4, 1, 5, 3, 2]]
    assert routes(order.made_first([5])) == [[0, 4, 1, 5, 2, 3]]
    assert routes(order.reversed(0).in_file_order()) == [[0, 4, 1, 2, 3, 5]]
    assert routes(carried_over(order, with_city_at(order.problem, (39, 0))))[0][:3] == [0, 4, 1]
    for edit in (lambda: order.made_last([1]), lambda: order.moved([5], 0, 1)):
        with pytest.raises(InputError, match=r"(?i)unlock"):
            edit()


def test_locking_settles_a_start_that_was_free():
    order = StopOrder.as_in_file(Problem.from_coordinates(LINE, is_open=True)).made_first([3])
    locked = order.locked_up_to([1])
    assert locked.problem.start == 3 and routes(locked) == routes(order)


@pytest.mark.parametrize("ends", [{}, {"is_open": True}, {"start": 2}, {"start": 1, "end": 4}])
def test_a_new_stop_gets_the_cheapest_of_all_places(ends):
    rng = np.random.default_rng(5)
    for _ in range(10):
        problem = Problem.from_coordinates(rng.uniform(0, 100, (7, 2)), **ends)
        order, grown = StopOrder.as_in_file(problem), with_city_at(problem, rng.uniform(0, 100, 2))
        (own,) = order.served
        tried = [StopOrder(grown, ((*own[:at], 7, *own[at:]),)) for at in range(len(own) + 1)]
        carried = carried_over(order, grown)
        assert carried.without([7]).served == order.served
        assert carried.result().length == pytest.approx(min(o.result().length for o in tried))


def test_a_new_stop_makes_nobody_late_or_else_is_unserved_with_a_reason():
    problem = on_line([Terms(), Terms(), Terms(), Terms(), Terms(), Terms(((0, 530),))])
    order, grown = StopOrder.as_in_file(problem), with_city_at(problem, (25, 5))
    assert routes(carried_over(order, grown)) == [[0, 1, 2, 3, 4, 5, 6]]
    early = grown.with_constraints(day=grown.day.with_terms(6, Terms(((0, 490),))))
    ((stop, reason),) = carried_over(order, early).result().solution.unserved
    assert (stop, reason) == (6, "closes at 08:10; the earliest arrival is 08:25")


def test_a_new_load_goes_to_the_vehicle_with_room():
    problem = on_line([Terms(), *[Terms(load=1)] * 5], [Vehicle(capacity=4), Vehicle(capacity=2)])
    order, grown = StopOrder.as_in_file(problem), with_city_at(problem, (45, 0))
    grown = grown.with_constraints(day=grown.day.with_terms(6, Terms(load=1)))
    assert order.served == ((1, 2, 3), (4, 5)) and carried_over(order, grown).vehicle_of(6) == 0
    overloaded = given_to(order, [2], 1).result().solution.timetables(problem)
    assert [each.overload for each in overloaded] == [0, 1]


def test_the_others_keep_their_order_when_a_stop_goes_or_moves_or_the_start_changes():
    problem = Problem.from_coordinates(LINE)
    order = StopOrder(problem, ((3, 1, 5, 2, 4),))
    assert routes(carried_over(order, without_cities(problem, [1]), [0, 2, 3, 4, 5])) == [
        [0, 2, 4, 1, 3]
    ]
    moved = carried_over(order, with_coordinates(problem, [4], (1, 0)))
    assert moved.without([4]).served == ((3, 1, 5, 2),)
    assert routes(carried_over(order, problem.with_constraints(start=5))) == [[5, 2, 4, 0, 3, 1]]
    one_way = StopOrder(problem.with_constraints(is_open=True), ((3, 1, 0, 5, 2, 4),))
    assert routes(carried_over(one_way, problem)) == [[0, 5, 2, 4, 3, 1]]


def test_the_stops_of_a_vehicle_that_is_gone_go_to_the_others():
    vehicles = [Vehicle(name) for name in ("Ann", "Bob", "Cy")]
    order = StopOrder(on_line(vehicles=vehicles), ((1,), (2, 3), (5, 4)))
    carried = carried_over(order, on_line(vehicles=vehicles[::2]))
    assert carried.without([2, 3]).served == ((1,), (5, 4)) and not carried.unserved


def with_table(problem):
    named = problem.with_stops(names=tuple("ABCDEF"))
    return named.with_stops(sheet=sheet_of(named))


@pytest.mark.parametrize("is_matrix", [False, True])
def test_stops_come_back_as_they_were_whatever_happened_meanwhile(is_matrix, tmp_path):
    rng = random.Random(3)
    terms = [Terms(), *(Terms(((500 + n, np.inf),), n, n) for n in range(1, 6))]
    problem = on_line(terms)
    if is_matrix:
        problem = Problem.from_matrix(np.arange(36).reshape(6, 6), day=problem.day)
    problem = with_table(problem)
    for _ in range(8):
        first, second, gone = rng.sample("BCDEF", 3)
        fewer = with_stops_absent(problem, [problem.names.index(first)])
        fewer = without_cities(fewer, [fewer.names.index(gone)])
        fewer = with_stops_absent(fewer, [fewer.names.index(second)])
        write(tmp_path / "day.qtsp", Project(fewer))
        back = read_project(tmp_path / "day.qtsp").problem
        assert back == fewer and back.size == 3
        for place in (rng.randrange(2), 0):
            back, _ = with_stops_back(back, [place])
        assert back == without_cities(problem, [problem.names.index(gone)])


def test_an_export_names_the_stops_that_are_out_for_today(tmp_path):
    problem = with_table(Problem.from_coordinates(LINE, start=0))
    write(tmp_path / "day.csv", with_stops_absent(problem, [2]))
    assert (tmp_path / "day.csv").read_text("utf-8-sig").splitlines()[-1] == "C,20,0,Not today."
    with pytest.raises(InputError, match="starts or ends at"):
        with_stops_absent(problem, [0])


def test_hours_without_a_clock_are_shown_and_typed_as_numbers():
    problem = with_term_typed(
        on_line(has_clock=False), 1, Role.WINDOW, "until 90, 120-700, from 900"
    )
    assert problem.day.terms_of(1).windows == ((0, 90), (120, 700), (900, np.inf))
    assert term_text(problem, 1, Role.WINDOW) == "until 90, 120–700, from 900"
