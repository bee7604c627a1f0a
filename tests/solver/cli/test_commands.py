import json
import os
import signal
import subprocess
import sys

import pytest

from qtsp_gui.desktop import system_libraries
from solver.formats import read_project
from tests.support import ROOT, SAMPLES, instance_path, needs_tsplib, table

ISLANDS = ROOT / "resources" / "examples" / "3-islands.tsp"
MAIN = [sys.executable, str(ROOT / "main.py")]
CAUSES = {
    "window_pairs_1.csv": "needs a street map",
    "star.csv": "only by way of 'Hub'",
    "off_globe.csv": "row 3: The latitude '120' is off the globe",
    "gap.csv": "row 3",
    "short.tsp": "declares 5 cities, but NODE_COORD_SECTION lists 4",
    "bad_number.tsp": "line 7",
    "nan.tsp": "line 7",
    "giant.tsp": "limit of 10,000",
    "null_island_1.json": "Point 5 is at 0, 0",
    "legs_bare_1.csv": "column 3 and column 4 could each be the distance",
    "kml_commas_1.kml": "decimal commas",
    "overpass_timeout.osm": "is incomplete: its server reported a time-out",
    "empty.tsp": "is empty",
    "error_as_zero.ods": "row 2: '#N/A' is not a distance",
    "squeeze.map": "City 2 at (1, 1) is cut off",
    "water.map": "City 2 at (2, 0) is cut off",
    "ragged.map": "line 6: The row y = 1 is too short",
}


@pytest.mark.parametrize("case", table(SAMPLES / "cases.tsv"), ids=lambda case: case["file"])
def test_cases(qtsp, monkeypatch, case):
    monkeypatch.chdir(SAMPLES)
    code, out, err = qtsp("solve", case["file"], "--json", *case["options"].split())
    if case["expected"] == "error":
        assert (code, out, err.count("\n")) == (2, "", 1)
        assert case["file"] in err
        assert CAUSES[case["file"]] in err
    elif case["expected"] == "says":
        assert any(words in err for file, words in CAUSES.items() if file in f"{case}")
    else:
        assert code == 0
        assert json.loads(out)["length"] == pytest.approx(float(case["expected"]), rel=1e-5)


@needs_tsplib
def test_json_for_a_known_instance(qtsp):
    _, out, err = qtsp("solve", instance_path("berlin52"), "--seed", 4, "--threads", 2, "--json")
    result = json.loads(out)
    assert sorted(result["tour"]) == list(range(1, 53))
    assert result["seconds"] > 0
    assert err == ""
    assert (
        result.items()
        >= {
            "length": 7542,
            "cities": 52,
            "method": "ant-q",
            "preset": "best",
            "seed": 4,
            "iterations": 300,
            "known_optimum": 7542,
            "lower_bound": None,
            "optimal": False,
        }.items()
    )


def test_outputs_length_and_convert_agree(qtsp, tmp_path):
    options = ["--method", "sarsa", "--preset", "published", "--set", "epsilon_max=0.2", "--json"]
    outputs = [word for name in ("a.tour", "a.csv", "a.qtsp") for word in ("--output", name)]
    length = json.loads(qtsp("solve", ISLANDS, *options, *outputs)[1])["length"]
    assert qtsp("convert", "a.qtsp", "b.tsp.gz")[0] == 0
    assert json.loads(qtsp("length", "b.tsp.gz", "a.tour", "--json")[1]) == {"length": length}
    assert qtsp("length", ISLANDS, "a.tour")[1] == f"{length}\n"
    assert (tmp_path / "a.csv").read_text().endswith(f",{length}\n")
    assert read_project("a.qtsp").route().history["epsilon"][1] == 0.2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "nowhere.tsp"], "nowhere.tsp: There is no such file"),
        (["solve", "."], "folder"),
        (["solve", ISLANDS, "--iterations", "0"], "iterations must be"),
        (["solve", ISLANDS, "--set", "rho"], "NAME=VALUE"),
        (["solve", ISLANDS, "--seed", "1", "--set", "seed=2"], "twice"),
        (["solve", ISLANDS, "--output", "a.docx"], ".tour"),
        (["solve", ISLANDS, "--output", "missing/a.tour"], "folder does not exist"),
        (["solve", SAMPLES / "fixed_edge.tsp", "--preset", "fixed"], "fixed edges"),
        (["convert", ISLANDS, "a.tour"], "no route"),
        (["sovle"], "No such command"),
    ],
)
def test_bad_input_exits_with_2(qtsp, tmp_path, arguments, message):
    code, out, err = qtsp(*arguments)
    assert (code, out) == (2, "")
    assert message in err
    assert not list(tmp_path.iterdir())


def test_an_output_never_replaces_the_input(qtsp, tmp_path):
    (tmp_path / "a.tsp").write_bytes(ISLANDS.read_bytes())
    assert "replace the input" in qtsp("solve", "a.tsp", "--output", "./a.tsp")[2]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system libraries")
def test_a_missing_library_is_named_with_its_install_line(qtsp, monkeypatch):
    monkeypatch.setitem(system_libraries._ALWAYS, "libabsent.so.9", "libabsent9")
    code, _, err = qtsp(ISLANDS)
    assert code == 2
    assert "sudo apt-get install libabsent9" in err


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["solve", ISLANDS, "--iterations", "1"], "PySide6"),
        (["convert", ISLANDS, "a.qtsp"], "numba"),
        (["convert", ISLANDS, "a.csv"], "openpyxl"),
        (["convert", ISLANDS, "a.tsp"], "osmium"),
    ],
)
def test_commands_load_only_what_they_need(tmp_path, arguments, absent):
    command = [sys.executable, "-X", "importtime", *MAIN[1:], *arguments]
    imports = subprocess.run(
        command, capture_output=True, text=True, check=True, cwd=tmp_path
    ).stderr
    assert "solver.formats" in imports
    assert absent not in imports


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_bar_and_ctrl_c_prints_the_best_route():
    screen, terminal = os.openpty()
    command = [*MAIN, "solve", ISLANDS, "--time-limit", "60", "--json"]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment) as run:
        os.close(terminal)
        shown = b""
        while b"iteration" not in shown:
            shown += os.read(screen, 1000)
        run.send_signal(signal.SIGINT)
        result = json.loads(run.communicate()[0])
    os.close(screen)
    assert (run.returncode, result["ending"], len(result["tour"])) == (0, "stopped", 80)
