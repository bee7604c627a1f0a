import json
import math
import subprocess
import sys
from dataclasses import fields, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Day, InputError, Problem, Result, Settings, Terms, Vehicle, prove, solve
from solver.formats import project_file, read_project, write
from solver.runs.project import Project
from tests.archives import repacked
from tests.support import SAMPLES, scattered

VERSION_1 = SAMPLES / "version1.qtsp"


def test_a_project_reads_back_whole(tmp_path):
    problem = scattered(9, name="<b>Ünï</b>\n", fixed_edges=[(1, 2)])
    runs = (
        solve(scattered(7), Settings(iterations=2)),
        solve(problem, Settings(method="sarsa", iterations=4)),
        Result.of_tour(problem, problem.any_tour()),
    )
    project = Project(problem, Settings(preset="fixed", rho=0.25), runs, shown=1)
    write(tmp_path / "a.qtsp", project)
    back = read_project(tmp_path / "a.qtsp")
    assert (back.problem, back.settings, back.shown) == (problem, project.settings, 1)
    assert [run.problem for run in back.runs] == [None, problem, problem]
    for saved, read in zip(runs, back.runs, strict=True):
        stored = {field.name for field in fields(Result)} - {
            "solution",
            "problem",
            "q",
            "learned_lengths",
        }
        for name in stored | {"tour", "path"}:
            assert np.array_equal(getattr(saved, name), getattr(read, name))
        assert np.array_equal(saved.learned_lengths, read.learned_lengths, equal_nan=True)
        assert np.array_equal(saved.q, read.q)


def test_an_empty_project(tmp_path):
    write(tmp_path / "a.qtsp", Problem.from_coordinates([]))
    assert read_project(tmp_path / "a.qtsp").problem.size == 0


def test_the_version_1_sample_opens():
    project = read_project(VERSION_1)
    assert project.problem.data.tolist() == [[0, 0], [4, 0], [4, 3], [0, 3]]
    assert project.problem.fixed_edges == ((0, 2),)
    assert project.settings == Settings(method="sarsa", seed=3, iterations=5, rho_max=0.8)
    assert (project.route().length, len(project.route().history)) == (16, 6)


def test_the_version_2_sample_opens():
    project = read_project(SAMPLES / "version2.qtsp")
    problem = project.problem
    assert (problem.names[1], problem.data[1].tolist(), problem.unit) == (
        "Köln",
        [50.94, 6.96],
        "mi",
    )
    assert (problem.sheet.header, problem.sheet.decimal) == (("Name", "Longitude", "Latitude"), ",")
    assert (problem.start, project.settings.seed) == (1, 3)
    assert project.route().length == pytest.approx(2664.665083)


def test_the_version_5_sample_opens_with_its_day_its_routes_and_the_stop_left_out(tmp_path):
    project = read_project(SAMPLES / "version5.qtsp")
    problem, routes = project.problem, project.route().solution
    terms = (
        Terms(),
        Terms(((480, 500), (1400, math.inf)), 7.5, 2, "Eva"),
        Terms(((0, 451),), load=9),
    )
    vans = (Vehicle("Idle", 0), Vehicle("Eva", 4, 470, 900, end=4, locked=(3,)), Vehicle(start=5))
    assert problem.day == Day(terms, vans, 450, 3, 30, 200, "distance", True, "boxes")
    assert (routes.vehicles, routes.served(problem)) == ((1, 2), [[], [3, 1], [6]])
    assert routes.unserved == ((2, "closes at 07:31; the earliest arrival is 07:53"),)
    assert project.route().settings.method == "pyvrp"
    write(tmp_path / "a.qtsp", project)
    again = read_project(tmp_path / "a.qtsp")
    assert (again.problem, again.route().length) == (problem, project.route().length)
    assert again.route().solution.timetables(problem) == routes.timetables(problem)


def test_a_false_proof_of_version_2_is_withdrawn_and_a_new_one_is_kept(tmp_path):
    notices = []
    project = read_project(SAMPLES / "version2_false_proof.qtsp", notices.append)
    run = project.route()
    assert (run.length, run.optimal, run.lower_bound) == (744, False, None)
    assert "Prove them again" in notices.pop()
    write(tmp_path / "a.qtsp", replace(project, runs=(prove(project.problem, run),)))
    run = read_project(tmp_path / "a.qtsp", notices.append).route()
    assert (run.length, run.optimal, notices) == (691, True, [])


@pytest.mark.parametrize(
    ("cost", "far", "is_kept"),
    [
        (5, 9_999_999, True),
        (5, np.inf, True),
        (5.5, 999, True),
        (5.5, 9_999_999, False),
        (10**12, 10**12, False),
    ],
)
def test_old_proofs_stay_unless_their_numbers_are_huge(tmp_path, monkeypatch, cost, far, is_kept):
    matrix = np.full((4, 4), float(cost))
    matrix[0, 2] = far
    problem = Problem.from_matrix(matrix)
    run = prove(problem, Result.of_tour(problem, problem.any_tour()))
    monkeypatch.setattr(project_file, "FORMAT_VERSION", 2)
    write(tmp_path / "a.qtsp", Project(problem, Settings(), (run,), 0))
    assert run.optimal and read_project(tmp_path / "a.qtsp").route().optimal == is_kept


def test_the_version_3_sample_opens():
    project = read_project(SAMPLES / "version3.qtsp")
    problem, roads = project.problem, project.problem.roads
    assert (problem.names, problem.sheet.columns[-1]) == (("A", "B"), ("house", "street only"))
    assert [each.row for each in problem.left_out] == [4]
    assert (roads.travel, roads.minimise, roads.streets.name) == ("bike", "distance", "a.osm")
    assert (len(roads.streets.turns), len(roads.streets.gates), len(roads.streets.waters)) == (
        1,
        1,
        1,
    )
    assert project.route().length == problem.length(project.route().tour) == 0.444781


def test_the_version_4_sample_opens():
    project = read_project(SAMPLES / "version4.qtsp")
    learned, annealed, by_plugin, drawn = project.runs
    assert (project.settings.schedule, learned.steerings) == ("cosine", (4,))
    assert (learned.q.values.shape, len(learned.learned_lengths)) == ((5, 5), 9)
    assert (annealed.settings.method, by_plugin.settings.method) == ("annealing", "expected-sarsa")
    assert drawn.is_drawn and drawn.length == project.problem.length(drawn.tour)


@pytest.mark.parametrize("blow", ["os.kill(os.getpid(), 9)", "exec('raise OSError(28, \"Full\")')"])
def test_a_save_that_fails_leaves_the_old_file_whole(tmp_path, blow):
    (path := tmp_path / "a.qtsp").write_bytes(VERSION_1.read_bytes())
    saving = (
        "import os, sys, zipfile; from solver.formats import *\n"
        f"zipfile.ZipFile.writestr = lambda *_: {blow}\n"
        "write(sys.argv[1], read_problem(sys.argv[1]))"
    )
    ended = subprocess.run([sys.executable, "-c", saving, path], capture_output=True, text=True)
    assert abs(ended.returncode) == 9 or "a.qtsp: Full. Check" in ended.stderr
    assert path.read_bytes() == VERSION_1.read_bytes()


def altered(path, change):
    def rewritten(text):
        change(manifest := json.loads(text))
        return json.dumps(manifest)

    path.write_bytes(repacked(VERSION_1.read_bytes(), "project.json", rewritten))
    return path


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda manifest: manifest.update(version=99), "newer QTSP"),
        (lambda manifest: manifest.pop("settings"), "'settings' is missing"),
        (lambda manifest: manifest.update(shown=4), "damaged"),
        (lambda manifest: manifest["problem"]["data"].update(shape=[10**9, 2]), "limit"),
        (lambda manifest: manifest["problem"]["data"].update(shape=[9, 2]), "wrong size"),
        (lambda manifest: manifest["runs"][0].update(seconds="1"), "damaged"),
    ],
)
def test_bad_projects(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        read_project(altered(tmp_path / "a.qtsp", change))


@given(st.integers(0, 10**6), st.integers(1, 255))
def test_a_damaged_byte_is_never_a_silent_misread(tmp_path, place, flip):
    content = bytearray(VERSION_1.read_bytes())
    content[place % len(content)] ^= flip
    (path := tmp_path / "a.qtsp").write_bytes(content)
    try:
        project = read_project(path)
    except InputError as error:
        assert "a.qtsp" in str(error)
    else:
        assert project.problem == read_project(VERSION_1).problem
