import shutil
from pathlib import PureWindowsPath

import pytest

from solver import Project, Settings, solve
from solver.formats import read_project, write
from solver.formats.file_faults import windows_name_fault
from tests.support import SAMPLES, only_on_windows, scattered

LINE = SAMPLES / "line.csv"


def test_a_folder_is_called_one(qtsp, tmp_path):
    (tmp_path / "stops.csv").mkdir()
    assert "stops.csv: This is a folder" in qtsp("solve", "stops.csv")[2]
    assert "stops.csv: This is a folder" in qtsp("solve", LINE, "--output", "stops.csv")[2]


@pytest.mark.parametrize(
    ("name", "words"),
    [("C:/a/b.csv", ""), ("why?.csv", "'?'"), ("C:/a/12:30.csv", "':'"), ("aux.csv", "device")],
)
def test_names_that_windows_refuses(name, words):
    fault = windows_name_fault(PureWindowsPath(name))
    assert words in fault and bool(words) == bool(fault)


@only_on_windows
def test_a_forbidden_name_is_refused_before_the_work(qtsp):
    code, out, err = qtsp("solve", LINE, "--output", "why?.csv")
    assert (code, out) == (2, "") and "cannot contain '?'" in err


@only_on_windows
def test_a_file_that_another_program_holds_open(qtsp, tmp_path):
    (tmp_path / "route.csv").write_text("old")
    with (tmp_path / "route.csv").open():
        assert "has this file open" in qtsp("solve", LINE, "--output", "route.csv")[2]
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_name_with_brackets_is_no_pattern(qtsp, tmp_path):
    shutil.copy(SAMPLES / "two.tsp", tmp_path / "a1.tsp")
    shutil.copy(SAMPLES / "att.tsp", tmp_path / "a[1].tsp")
    assert qtsp("solve", "a[1].tsp")[1].startswith("Length 13 ")


def test_a_run_that_another_program_saves_meanwhile_is_kept(qtsp, tmp_path, monkeypatch):
    write(path := tmp_path / "a.qtsp", scattered(6))

    def solve_beside_another(problem, settings, observer):
        write(path, Project(problem, runs=(solve(problem, Settings(iterations=1, seed=1)),)))
        return solve(problem, settings, observer)

    monkeypatch.setattr("solver.cli.solve.solve", solve_beside_another)
    code, _, error = qtsp("solve", path, "--iterations", 1, "--seed", 2, "--output", "a.qtsp")
    assert code == 0 and "Another program has saved it" in error
    assert [run.settings.seed for run in read_project(path).runs] == [1, 2]
