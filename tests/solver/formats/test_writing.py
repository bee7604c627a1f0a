import os
import string
import sys

import numpy as np
import pytest
import tsplib95
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError, Metric, Problem, Result
from solver.formats import read_problem, read_tour, write
from solver.formats.files import atomic_file
from solver.formats.tsplib.vocabulary import WEIGHT_TYPES
from solver.runs.project import Project
from tests.support import TSPLIB, all_distances, instance, needs_tsplib, scattered


@st.composite
def tsplib_problems(draw):
    size = draw(st.integers(3, 9))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    metric, columns = draw(st.sampled_from([*WEIGHT_TYPES.values(), *[(Metric.MATRIX, size)] * 4]))
    data = random.uniform(-80, 80, (size, columns))
    if metric == Metric.MATRIX:
        data = np.abs(data).round()
        data = data + data.T if draw(st.booleans()) else data
    return Problem(
        metric,
        data,
        name=draw(st.text(string.ascii_lowercase + "äρ:<#", min_size=1, max_size=9)),
        comment=draw(st.sampled_from(["", "one: line", "two\nlines"])),
        display=random.random((size, 2)) if draw(st.booleans()) else None,
        fixed_edges=[(0, 2)] if draw(st.booleans()) else [],
        ids=None if metric == Metric.MATRIX or draw(st.booleans()) else random.permutation(size),
    )


def with_route(problem, tour):
    return Project(problem, runs=(Result.of_tour(problem, np.array(tour)),), shown=0)


@given(tsplib_problems(), st.sampled_from(["a.tsp", "a.ATSP", "a.tsp.gz", "a.qtsp"]))
def test_written_problems_and_tours_read_back_equal(tmp_path, problem, name):
    write(tmp_path / name, problem)
    assert read_problem(tmp_path / name) == problem
    tour = np.random.default_rng(1).permutation(problem.size)
    write(tmp_path / "a.tour", with_route(problem, tour))
    assert np.array_equal(read_tour(tmp_path / "a.tour", problem), tour)


@given(tsplib_problems())
def test_tsplib95_finds_the_same_distances_and_tour(tmp_path, problem):
    write(tmp_path / "a.tsp", problem)
    write(tmp_path / "a.tour", with_route(problem, problem.any_tour()))
    theirs = tsplib95.parse((tmp_path / "a.tsp").read_text("utf-8"))
    nodes = problem.ids or list(theirs.get_nodes())
    distances = [[theirs.get_weight(a, b) if a != b else 0 for b in nodes] for a in nodes]
    # tsplib95 takes the exact π for GEO, where TSPLIB takes 3.141592.
    assert distances == pytest.approx(all_distances(problem), abs=int(problem.metric == Metric.GEO))
    tour = [problem.labels[city] for city in problem.any_tour()]
    assert tsplib95.parse((tmp_path / "a.tour").read_text("utf-8")).tours == [tour]


@needs_tsplib
def test_public_files_survive_a_round_trip(tmp_path):
    for path in TSPLIB.glob("*.*tsp"):
        write(tmp_path / path.name, problem := instance(path.stem))
        assert read_problem(tmp_path / path.name) == problem, path.name


@pytest.mark.parametrize(
    ("problem", "scale"),
    [
        (Problem.from_coordinates([(0, 0), (0.3, 0), (0.3, 0.41)]), 10**7),
        (scattered(50), 10**4),
        (Problem.from_matrix([[0, 0.25, 1.1], [0.25, 0, 3], [1.1, 3, 0]]), 100),
        (Problem.from_matrix([[0, 1 / 3, 1e9], [1 / 3, 0, 3], [1 / 7, 3, 0]]), 10**5),
    ],
)
def test_real_distances_are_scaled_and_say_so(tmp_path, problem, scale):
    notices = []
    write(tmp_path / "a.tsp", problem, notices.append)
    back = read_problem(tmp_path / "a.tsp")
    assert f"multiplied by {scale:,}." in notices[0]
    assert notices[0] in back.comment
    assert back.integral
    assert all_distances(back) / scale == pytest.approx(all_distances(problem), rel=1e-4)


def test_the_route_as_a_table(tmp_path):
    problem = Problem.from_coordinates([(0, 0), (4, 3), (4, 0)])
    write(tmp_path / "a.csv", with_route(problem, [0, 2, 1]))
    assert (tmp_path / "a.csv").read_text().split() == [
        "stop,city,x,y,leg,total",
        "1,1,0,0,0,0",
        "2,3,4,0,4,4",
        "3,2,4,3,3,7",
        "4,1,0,0,5,12",
    ]


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "a.tsp").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match=r"a\.tsp: No space left"):
        write(path, scattered(5))
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no Unix permissions")
def test_writing_keeps_a_link_and_the_permissions(tmp_path):
    (real := tmp_path / "real").touch(mode=0o600)
    (link := tmp_path / "link").symlink_to(real)
    with atomic_file(link) as file:
        file.write(b"new")
    assert link.is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o600)
