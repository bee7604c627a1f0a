"""VRPLIB's problems and solutions."""

import math

import pytest

from solver import InputError, Project, Result, Terms
from solver.formats import read_problem, write
from solver.formats.registry import read_routes
from solver.runs.solution import Routes, Unserved
from tests.support import SAMPLES, TSPLIB

SAMPLE = SAMPLES / "windows.vrp"
TEXT = SAMPLE.read_text(encoding="utf-8")


def read(tmp_path, text, name="a.vrp"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return read_problem(tmp_path / name)


@pytest.mark.parametrize("name", ["a.vrp", "a.txt", "a.tsp", "a"])
def test_loads_windows_and_vehicles_are_read_under_any_name(tmp_path, name):
    day = read(tmp_path, TEXT, name).day
    assert day.terms_of(1) == Terms(((20, 30),), None, 4)
    assert [each.capacity for each in day.vehicles] == [7.5, 7.5]
    assert (day.service, day.minimise, day.has_clock) == (2, "distance", False)


def test_with_no_count_a_fleet_is_unlimited_and_a_tour_has_one_vehicle(tmp_path):
    text = TEXT.replace("VEHICLES : 2\n", "")
    assert len(read(tmp_path, text).day.vehicles) == 4
    assert len(read(tmp_path, text.replace("VRPTW", "TSPTW")).day.vehicles) == 1


def test_vehicles_may_have_their_own_depots_and_capacities(tmp_path):
    more = "DEPOT_SECTION\n1 5 -1\nVEHICLES_DEPOT_SECTION\n1 5\n2 1\nCAPACITY_SECTION\n1 3\n2 9\n"
    problem = read(tmp_path, f"DISTANCE: 80\n{TEXT.split('DEPOT_SECTION')[0]}{more}")
    assert [(each.start, each.capacity) for each in problem.day.vehicles] == [(4, 3), (0, 9)]
    assert problem.day.shift == 80


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 20 30", "2 30 20", "line 23.*ends before it begins"),
        ("2 20 30", "2 20", "line 23.*needs 3 numbers"),
        ("2 20 30\n", "", "no line for city 2"),
        ("2 20 30", "9 20 30", "There is no city 9"),
        ("\n2 4\n", "\n2 -4\n", "A load must be"),
        ("DEPOT_SECTION\n1", "DEPOT_SECTION\n1\n2", "A depot has no vehicle"),
        ("DEPOT_SECTION", "PRIZE_SECTION", "cannot keep PRIZE_SECTION"),
        ("SERVICE_TIME :", "VEHICLES_MAX_DISTANCE :", "cannot keep VEHICLES_MAX_DISTANCE"),
        ("VEHICLES : 2", "VEHICLES : 1000000000", "from 1 to 2,000 vehicles"),
    ],
)
def test_what_cannot_be_read_or_kept_is_refused(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"(?i){message}"):
        read(tmp_path, TEXT.replace(old, new))


@pytest.mark.skipif(not TSPLIB.is_dir(), reason="the public TSPLIB files are not in ../shared")
def test_the_vrp_file_of_tsplib():
    problem = read_problem(TSPLIB / "eil22.vrp")
    assert math.fsum(each.load for each in problem.day.terms) == 22_500
    assert (problem.start, problem.day.vehicles[0].capacity) == (0, 6000)


def test_a_solution_keeps_its_vehicles_and_says_what_it_leaves_out(tmp_path):
    problem, notices = read_problem(SAMPLE), []
    routes = Routes.of_served(problem, [[], [2, 1, 4]], [Unserved(3, "is shut")])
    project = Project(problem, runs=(Result.of_routes(problem, routes),), shown=0)
    write(path := tmp_path / "a.sol", project, notices.append)
    assert path.read_text(encoding="utf-8") == "Route #1:\nRoute #2: 2 1 4\nCost 60\n"
    assert notices == ["The file leaves out 1 stop that is not served."]
    back = read_routes(path, problem)
    assert (back.served(problem), back.unserved[0].stop) == ([[], [2, 1, 4]], 3)
    with pytest.raises(InputError, match="one route through all stops"):
        write(tmp_path / "a.tour", project)


@pytest.mark.parametrize(
    ("text", "message"),
    [("Route #1: 1 2\nRoute #2: 2", "also on line 1"), ("Route #1: 5", "no stop 5")],
)
def test_a_solution_of_another_problem_is_refused(tmp_path, text, message):
    (path := tmp_path / "a.sol").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_routes(path, read_problem(SAMPLE))
