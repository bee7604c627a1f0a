import json

import pytest

from tests.support import GRIDMAPS, SAMPLES, needs_gridmaps

HOOK = SAMPLES / "hook.map"
SQUARE = SAMPLES / "loose_header.tsp"


@pytest.mark.parametrize(
    ("options", "length", "first", "last"),
    [
        (["--start", 3], 14, 3, None),
        (["--open"], 10, None, None),
        (["--end", 1], 10, None, 1),
        (["--start", 1, "--end", 3], 11, 1, 3),
    ],
)
def test_ends(qtsp, options, length, first, last):
    result = json.loads(qtsp("solve", SQUARE, *options, "--json", "--output", "a.tour")[1])
    assert result["length"] == length
    assert first in (None, result["tour"][0])
    assert last in (None, result["tour"][-1])
    assert qtsp("length", SQUARE, "a.tour", *options)[1:] == (f"{length}\n", "")


def test_four_neighbours(qtsp, tmp_path):
    (tmp_path / "a.map").write_text("type octile\nheight 2\nwidth 2\nmap\n..\n..")
    command = ["solve", "a.map", "--cities", SAMPLES / "ends_1_1.csv", "--open", "--json"]
    assert json.loads(qtsp(*command)[1])["length"] == pytest.approx(2**0.5)
    assert json.loads(qtsp(*command, "--neighbours", 4)[1])["length"] == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", HOOK], "Add --cities FILE"),
        (["solve", HOOK, "--cities", SAMPLES / "ends_1_1.csv"], "City 2 at (1, 1) is on a blocked"),
        (["solve", HOOK, "--cities", SAMPLES / "ends_3_1.csv", "--city-count", 1], "scenario"),
        (["solve", SQUARE, "--cities", SAMPLES / "ends_1_1.csv"], "are for grid maps"),
        (["solve", SQUARE, "--start", 5], "from 1 to 4"),
        (["solve", SQUARE, "--start", 2, "--end", 2], "round trip"),
        (["solve", SQUARE, "--output", "a.map"], "needs a grid map"),
        (["paths", SQUARE, "a.scen"], "needs a grid map"),
        (["paths", "a.scen", HOOK], "Give the map first"),
        (["paths", HOOK, "a.scen", "--seed", 1], "Add --method"),
    ],
)
def test_bad_input_exits_with_2(qtsp, arguments, message):
    code, out, err = qtsp(*arguments)
    assert (code, out) == (2, "")
    assert message in err


@needs_gridmaps
def test_cities_from_a_scenario(qtsp):
    files = [GRIDMAPS / "den312d.map", "--cities", GRIDMAPS / "den312d.map.scen"]
    _, out, err = qtsp("solve", *files, "--iterations", 2, "--json")
    assert json.loads(out)["cities"] == 50
    assert "Left out" in err
    assert qtsp("convert", files[0], "a.tsp", *files[1:], "--city-count", 7)[0] == 0
    assert json.loads(qtsp("solve", "a.tsp", "--json")[1])["cities"] == 7


def test_paths_exact_and_learned(qtsp, tmp_path):
    (tmp_path / "a.map").write_text(
        f"type octile\nheight 2\nwidth 40\nmap\n{'.' * 38}@.\n{'.' * 38}@."
    )
    rows = ["0 0 1 1 1.41", "0 0 39 0 0", "0 0 37 0 30", "3 1 3 1 0"]
    (tmp_path / "a.scen").write_text("".join(f"0 a.map 40 2 {row}\n" for row in rows))
    _, out, err = qtsp("paths", "a.map", "a.scen", "--json")
    assert json.loads(out)["lengths"] == [pytest.approx(2**0.5), None, 37, 0]
    assert "another length in 1 row: line 3" in err
    assert qtsp("paths", "a.map", "a.scen")[1].splitlines()[:2] == ["1.41421356", "no path"]

    learn = ["paths", "a.map", "a.scen", "--method", "q-learning", "--seed", 1]
    report = json.loads(qtsp(*learn, "--json", "--iterations", 5000)[1])
    assert [report[key] for key in ("exact", "missed", "no_path")] == [3, 0, 1]
    assert report["mean_squared_relative_error"] == pytest.approx(0)
    assert "goal missed" in qtsp(*learn, "--iterations", 20)[1]
