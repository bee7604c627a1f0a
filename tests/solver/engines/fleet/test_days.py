"""Days with hours, loads and vehicles, planned by PyVRP and compared with trying all plans."""

import math
import random
import subprocess
import sys

import numpy as np
import pytest

from solver import Ending, InputError, Observer, Problem, Settings, Stage, prove, solve
from solver.base.bundled import resource
from solver.formats import read_problem
from solver.problem.day import Day, Terms, Vehicle
from solver.reporting.day_report import balance_text
from solver.reporting.wording import result_line
from tests.solver.engines.fleet.days import all_plans, random_day, score
from tests.support import ROOT

QUICK = Settings(seed=1, threads=1, iterations=20)


def on_a_line(*terms, **day):
    """The depot is at 0, and each further stop is ten minutes further."""
    places = [(10 * stop, 0) for stop in range(len(terms) + 1)]
    return Problem.from_coordinates(places, day=Day((Terms(), *terms), speed=60, **day))


def scattered(size, **day):
    places = np.random.default_rng(size).uniform(0, 30, (size, 2))
    return Problem.from_coordinates(places, day=Day(speed=60, service=5, **day))


def reasons(problem):
    return dict(solve(problem, QUICK).solution.unserved)


@pytest.mark.parametrize("seed", range(20))
def test_a_small_day_serves_the_most_stops_at_the_least_cost(seed):
    problem = random_day(random.Random(seed))
    tables = [each for each in solve(problem, QUICK).solution.timetables(problem) if each.served]
    assert all(table.keeps_limits for table in tables)
    best = min(score(problem, plan) for plan in all_plans(problem))
    assert score(problem, tables) == pytest.approx(best, abs=0.02)


def test_each_stop_that_is_left_out_has_its_true_reason():
    problem = on_a_line(
        Terms(load=9),
        Terms(((300, 370),)),
        Terms(vehicle="Ida"),
        Terms(((700, 800),)),
        Terms(((420, 420),), service=30),
        Terms(((425, 425),), service=30),
        departure=360,
        vehicles=(Vehicle(capacity=8, latest=720),),
        load_unit="boxes",
    )
    assert reasons(problem) == {
        1: "has a load of 9 boxes; the largest vehicle carries 8 boxes",
        2: "closes at 06:10; the earliest arrival is 06:20",
        3: "asks for 'Ida', and no vehicle has that name",
        4: "would end the day at 12:20; it must end by 12:00",
        6: "does not fit beside the other stops: in its best place, stop 7 is 35 min late",
    }


def test_too_much_load_leaves_out_the_fewest_stops():
    loads = [Terms(load=load) for load in (5, 1, 1, 2, 2, 2, 2)]
    problem = on_a_line(*loads, vehicles=(Vehicle(capacity=5),) * 2, load_unit="boxes")
    assert reasons(problem) == {1: "5 boxes too many for 2 vehicles"}


def test_a_stop_that_is_reached_in_time_only_by_way_of_another_is_served():
    minutes = [[0, 1, 50], [1, 0, 1], [1, 1, 0]]
    day = Day((Terms(), Terms(), Terms(((0, 5),))), departure=0)
    assert solve(Problem.from_matrix(minutes, day=day), QUICK).tour.tolist() == [0, 1, 2]


def test_missing_roads_are_not_taken():
    no = math.inf
    minutes = [[0, 1, no, no], [no, 0, 9, no], [1, 1, 0, no], [1, 1, 1, 0]]
    result = solve(Problem.from_matrix(minutes, day=Day(vehicles=(Vehicle(),) * 2)), QUICK)
    assert (result.tour.tolist(), result.length) == ([0, 1, 2], 11)
    assert dict(result.solution.unserved) == {3: "has no road to it"}


def test_waiting_counts_unless_the_distance_is_asked_for():
    places = [(0, 0), (10, 0), (10, 10), (0, 10)]
    terms = (Terms(), Terms(service=30), Terms(((100, 200),)), Terms(service=30))
    problem = Problem.from_coordinates(places, day=Day(terms, departure=0, speed=60))
    assert solve(problem, QUICK).tour[-1] == 2
    assert solve(problem.with_day(minimise="distance"), QUICK).length == 40


@pytest.mark.parametrize("speed", [60, None])
def test_balance_gives_every_vehicle_a_day_within_a_tenth_of_the_others(speed):
    problem = scattered(31, vehicles=(Vehicle(),) * 3).with_day(speed=speed)
    assert len(solve(problem, QUICK).solution.routes) == 1
    tables = solve(problem.with_day(balance=True), QUICK).solution.timetables(problem)
    days = [table.working if speed else table.length for table in tables]
    assert len(days) == 3 and max(days) <= 1.1 * min(days)


@pytest.mark.parametrize("speed", [60, None])
def test_locked_stops_stay_first_and_the_rest_is_planned_from_there(speed):
    vehicles = (Vehicle(locked=(2, 1)), Vehicle(locked=(5,)), Vehicle())
    problem = on_a_line(*[Terms()] * 6, vehicles=vehicles).with_day(speed=speed)
    result = solve(problem, QUICK)
    first, second, third = result.solution.served(problem)
    assert (first, second[0], third, result.length) == ([2, 1], 5, [], 160)


def test_a_locked_stop_that_is_late_stays_and_the_day_goes_on():
    problem = on_a_line(Terms(((0, 15),)), Terms(), Terms(), departure=0)
    problem = problem.with_day(vehicles=(Vehicle(locked=(2, 1)),))
    (table,) = solve(problem, QUICK).solution.timetables(problem)
    assert [(call.stop, call.late) for call in table.served] == [(2, 0), (1, 15), (3, 0)]


def test_the_result_is_credited_to_pyvrp_and_is_never_called_proven():
    problem = on_a_line(Terms(((50, 60),)))
    result = prove(problem, solve(problem, QUICK))
    assert (result.settings.method, result.stage) == ("pyvrp", Stage.ROUTING)
    assert (result.optimal, result.lower_bound) == (False, None)
    assert "found by PyVRP" in result_line(result, problem)
    plain = solve(on_a_line(Terms(), departure=360), result.settings)
    assert plain.settings.method == "ant-q" and plain.optimal


@pytest.mark.parametrize(
    "choice", [{"preset": "gradual"}, {"preset": "hybrid"}, {"method": "greedy"}]
)
def test_learners_and_baselines_say_that_they_cannot_keep_hours(choice):
    with pytest.raises(InputError, match="cannot keep hours or loads"):
        solve(on_a_line(Terms(((50, 60),))), Settings(**choice))


def test_hours_on_straight_lines_need_a_speed():
    with pytest.raises(InputError, match="a speed for straight lines"):
        solve(on_a_line(Terms(((50, 60),))).with_day(speed=None))


def test_a_seed_repeats_a_run_on_several_threads():
    problem = scattered(60, vehicles=(Vehicle(),) * 6, shift=120)
    first, again, other = (
        solve(problem, Settings(seed=seed, threads=2, iterations=2)).tour.tolist()
        for seed in (5, 5, 6)
    )
    assert first == again != other


def test_a_stopped_run_has_a_plan_that_keeps_the_limits():
    class Stopping(Observer):
        def observe(self, run):
            self.snapshot = run.snapshot()

        def should_stop(self):
            return True

    problem, observer = scattered(60, vehicles=(Vehicle(),) * 3, shift=120), Stopping()
    result = solve(problem, Settings(seed=1), observer)
    assert result.ending == Ending.STOPPED and result.iterations <= 1
    for routes in (result.solution, observer.snapshot.best):
        routes.check_fits(problem)
        assert routes.unserved and all(each.keeps_limits for each in routes.timetables(problem))


def test_pyvrp_prints_nothing_and_loads_no_plotting():
    program = (
        "import sys; from tests.solver.engines.fleet.test_days import *\n"
        "solve(on_a_line(*[Terms(((70, 70),))] * 3), QUICK)\n"
        "assert 'pyvrp' in sys.modules and 'matplotlib' not in sys.modules"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, check=True, cwd=ROOT
    )
    assert (done.stdout, done.stderr) == (b"", b"")


def test_a_day_that_an_appointment_makes_long_is_matched_by_the_other():
    problem = read_problem(resource("examples", "9-town-day.qtsp"))
    short, long = sorted(
        each.working for each in solve(problem, QUICK).solution.timetables(problem)
    )
    assert long <= 1.1 * short


def test_stops_that_ask_for_their_vehicles_get_no_detour_for_the_sake_of_balance():
    terms = [Terms(vehicle=name) for name in ("Eva", "Eva", "Eva", "Tom", "Tom")]
    problem = on_a_line(*terms, vehicles=(Vehicle("Eva"), Vehicle("Tom")), balance=True)
    tables = solve(problem, QUICK).solution.timetables(problem)
    assert balance_text(problem, tables).endswith("They run from 1 h to 1 h 40 min.")


def test_every_vehicle_works_even_where_the_days_cannot_be_balanced():
    problem = on_a_line(Terms(), Terms(), vehicles=(Vehicle(),) * 2, balance=True)
    tables = solve(problem, QUICK).solution.timetables(problem)
    assert sorted(table.working for table in tables) == [20, 40]
