import json
import os
import subprocess
import sys

import pytest

from solver.formats import read_project
from tests.support import ROOT, SAMPLES

PLACES = SAMPLES / "places.csv"
NEEDED_ON_WINDOWS = ("PATH", "SYSTEMROOT", "USERPROFILE", "LOCALAPPDATA")


def test_miles_and_ends_by_name(qtsp):
    answer = json.loads(qtsp("solve", PLACES, "--miles", "--start", "köln", "--json")[1])
    assert answer["length"] == pytest.approx(2664.665083 / 1.609344)
    assert (answer["unit"], answer["names"][0], answer["tour"][0]) == ("mi", "Köln", 2)
    assert "a name such as 'Köln'" in qtsp("solve", PLACES, "--start", "Koln")[2]


def test_columns_by_option(qtsp):
    command = ("solve", SAMPLES / "bare.txt", "--json")
    assert "--columns lat=1,lon=2" in qtsp(*command)[2]
    assert json.loads(qtsp(*command, "--columns", "lat=1,lon=2")[1])["unit"] == "km"
    assert qtsp(*command, "--columns", "lat=1")[0] == 2
    assert qtsp("solve", SAMPLES / "att.tsp", "--sheet", "A")[0] == 2


def test_a_project_brings_its_settings_and_keeps_its_runs(qtsp, tmp_path):
    first = ("--method", "sarsa", "--seed", 4, "--iterations", 7, "--end", "Lyon")
    qtsp("solve", PLACES, *first, "--set", "walks=3", "--output", "a.qtsp")
    again = json.loads(
        qtsp("solve", "a.qtsp", "--preset", "fixed", "--json", "--output", "a.qtsp")[1]
    )
    assert [again[key] for key in ("method", "preset", "seed", "iterations")] == [
        "sarsa",
        "fixed",
        4,
        7,
    ]
    assert again["names"][-1] == "Lyon"
    project = read_project(tmp_path / "a.qtsp")
    assert ([run.settings.preset for run in project.runs], project.shown) == (["best", "fixed"], 1)


def test_a_pdf_needs_no_screen(tmp_path):
    command = [sys.executable, ROOT / "main.py", "solve", PLACES, "--output", tmp_path / "a.pdf"]
    bare = {name: value for name, value in os.environ.items() if name in NEEDED_ON_WINDOWS}
    bare["HOME"] = str(tmp_path)
    subprocess.run(command, check=True, env=bare, capture_output=True)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    "command", [("solve", "a.csv"), ("compare", "a.json", "--seeds=1", "--iterations=1")]
)
def test_outputs_are_written_although_nobody_reads_the_result(tmp_path, command):
    name, output, *options = command
    reading, writing = os.pipe()
    os.close(reading)
    arguments = [name, PLACES, "--output", tmp_path / output, *options]
    subprocess.run([sys.executable, ROOT / "main.py", *arguments], stdout=writing, stderr=writing)
    os.close(writing)
    assert (tmp_path / output).stat().st_size > 100
