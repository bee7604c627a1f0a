"""Hours, loads and vehicles on the command line."""

import json
from pathlib import Path

import pytest

from solver.base.bundled import resource
from tests.support import SAMPLES

QUICK = ("--seed", 1, "--iterations", 10, "--threads", 1)
VRP = SAMPLES / "windows.vrp"
ROUND = """\
name,x,y,from,until,boxes
Depot,0,0,,,
Early,10,0,06:00,06:05,1
Late,0,10,07:00,07:30,2
Any time,10,10,,,3
"""


@pytest.fixture
def table(qtsp):
    Path("round.csv").write_text(ROUND, encoding="utf-8")
    return "round.csv"


def solved(qtsp, *arguments):
    code, out, _ = qtsp("solve", *arguments, *QUICK, "--json")
    assert code == 0
    return json.loads(out)


def test_a_released_command_names_what_it_ignores_and_gains_no_key(qtsp, table):
    code, out, err = qtsp("solve", table, *QUICK, "--json")
    assert (code, json.loads(out)["length"], "routes" in json.loads(out)) == (0, 40, False)
    assert "'until'" in err and "--depart" in err


def test_the_json_has_the_routes_and_the_reasons(qtsp, table):
    found = solved(qtsp, table, "--depart", "6:00", "--speed", 60, "--service", 5, "--prove")
    (route,) = found["routes"]
    assert (route["vehicle"], route["stops"], route["load"]) == ("1", [4, 3], 5)
    assert (route["starts"], route["end"]) == (pytest.approx([374.142, 420], abs=1e-3), 435)
    assert route["length"] == found["length"] == pytest.approx(34.142, abs=1e-3)
    reason = "closes at 06:05; the earliest arrival is 06:10"
    assert found["unserved"] == [{"stop": 2, "reason": reason}]
    assert (found["found_by"], found["optimal"], found["lower_bound"]) == ("pyvrp", False, None)


@pytest.mark.parametrize(
    ("hours", "options", "starts", "is_next_day"),
    [
        (("22:00,23:00", "12:30 AM,2:00 AM"), (), [1380, 1470], True),
        (("22:00,23:00", "00:30,02:00"), ("--depart", "21:00"), [1320, 1470], True),
        (("04:00,05:00", "18:00,19:00"), ("--depart", "3:30"), [240, 1080], False),
        (("23:00,01:00", "00:30,02:00"), ("--depart", "0:10"), [20, 30], False),
    ],
)
def test_the_departure_says_whether_the_small_hours_are_the_next_day(
    qtsp, hours, options, starts, is_next_day
):
    text = "name,x,y,from,until\nDepot,0,0,,\nA,10,0,{}\nB,20,0,{}\n".format(*hours)
    Path("night.csv").write_text(text, encoding="utf-8")
    _, out, err = qtsp("solve", "night.csv", "--speed", 60, *options, *QUICK, "--json")
    assert json.loads(out)["routes"][0]["starts"] == starts
    assert ("'B' are taken to follow the evening" in err) == is_next_day


def test_the_routes_add_up_to_the_length_when_no_stop_is_served(qtsp, table):
    found = solved(qtsp, table, "--depart", "9:00", "--speed", 60, "--end", "Any time")
    (route,) = found["routes"]
    assert (route["stops"], route["length"]) == ([], found["length"])


def test_the_timetable_is_printed(qtsp, table):
    options = ("--depart", "5:50", "--speed", 60, "--capacity", 3, "--shift", "2:00")
    assert qtsp("solve", table, *QUICK, *options)[1].splitlines()[3:] == [
        "Vehicle 1: 2 stops · 1 h 20 min, of which 46 min waiting · length 34.1421 · "
        "load 3 of 3 boxes",
        "  05:50  Depot",
        "  06:00  Early  (06:00–06:05, 1 box)",
        "  07:00  Late  (07:00–07:30, waits 46 min, 2 boxes)",
        "  07:10  Depot",
        "",
        "Not served: Any time: 3 boxes too many for one vehicle",
    ]


def test_a_departure_alone_keeps_the_plain_engine_and_its_proof(qtsp):
    found = solved(qtsp, resource("examples", "8-town.qtsp"), "--depart", "23:50", "--service", 5)
    (route,) = found["routes"]
    assert found["optimal"] and found["method"] == "ant-q"
    assert route["end"] == pytest.approx(1430 + 55 + found["minutes"])


def test_the_town_has_a_day_for_two_vans_by_time_or_by_distance(qtsp):
    day = resource("examples", "9-town-day.qtsp")
    quick, short = solved(qtsp, day), solved(qtsp, day, "--minimise", "distance")
    assert [route["vehicle"] for route in quick["routes"]] == ["Ann's van", "Ben's van"]
    assert (quick["unserved"], quick["unit"], short["unit"]) == ([], "min", "km")
    assert short["kilometres"] < quick["kilometres"]


def test_a_vrplib_file_is_solved_measured_and_converted(qtsp):
    found = solved(qtsp, VRP, "--output", "a.sol")
    assert found["length"] == 74 and sorted(r["starts"] for r in found["routes"])[0] == [10, 26]
    assert qtsp("length", VRP, "a.sol") == (0, "74\n", "")
    assert qtsp("length", VRP, "a.sol", "--capacity", 6)[2].count("carries 1 too many") == 2
    assert "only the distances" in qtsp("convert", VRP, "a.tsp")[2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("solve", "round.csv", "--depart", "6:00"), "--speed 30"),
        (("solve", "round.csv", "--depart", "soon"), "--depart"),
        (("solve", "round.csv", "--shift", "8"), "such as 7:30"),
        (("solve", "round.csv", "--speed", "0"), "above 0"),
        (("solve", VRP, "--preset", "tuned"), "cannot keep hours or loads"),
        (("compare", VRP), "nothing to compare"),
    ],
)
def test_what_cannot_be_done_is_refused_with_its_cure(qtsp, table, arguments, message):
    code, out, err = qtsp(*arguments)
    assert (code, out) == (2, "") and message in err


def test_an_end_is_proposed_only_until_one_is_given(qtsp, table):
    Path(table).write_text(ROUND + "Office,5,5,,,\n", encoding="utf-8")
    command = "solve", table, "--speed", 60, *QUICK
    assert "could be the end" in qtsp(*command)[2]
    assert "could be the end" not in qtsp(*command, "--end", "Office")[2]
