"""Whatever is saved opens again, and no save loses what another program has saved."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import InputError, Metric, Problem, Result, Roads, Settings, solve
from solver.base.notices import ignore
from solver.formats import project_revisions, read_problem, read_project, write
from solver.formats.project_revisions import (
    ChangedElsewhere,
    revision_of,
    save_new_run,
    save_project,
)
from solver.problem import editing
from solver.problem.source_table import JsonValue, LeftOut, Role, Sheet, Typed
from solver.runs.catalogue import TILE_WORLD
from solver.runs.project import Project
from solver.spaces.grid.tile_map import TileMap
from solver.spaces.roads import cropping
from tests.support import scattered
from tests.tiny_maps import STREET, place, tiny_map

TEXTS = st.text(max_size=6)
CELLS = st.one_of(
    TEXTS,
    st.builds(Typed.of, TEXTS, st.integers() | st.booleans() | st.floats(allow_nan=False), TEXTS),
    st.builds(JsonValue.of, st.none() | st.lists(st.integers() | TEXTS, max_size=2)),
)
PLANES = [each for each in Metric if each not in (Metric.MATRIX, Metric.GRID, Metric.SPHERE)]
# Near one town, near the other, between them where there is no street, and off the map.
SPOTS = [place(0, 0), place(1, 0), place(2000, 2000), place(1000, 1000), place(1001, 1000), (0, 0)]


@pytest.fixture
def two_towns(tmp_path):
    nodes = {"A": (0, 0), "B": (1, 0), "C": (1999, 2000), "D": (2000, 2000)}
    return tiny_map(tmp_path, nodes, {"AB": f"{STREET} name=High~Street", "CD": STREET})


def test_stops_with_no_street_near_them_open_again(tmp_path, monkeypatch, two_towns):
    monkeypatch.setattr(cropping, "MOST_POINTS_SAVED_WHOLE", 3)
    problem = Problem.from_coordinates(SPOTS[3:5], Metric.SPHERE).on_roads(Roads(two_towns))
    write(tmp_path / "a.qtsp", problem)
    back = read_problem(tmp_path / "a.qtsp")
    assert len(back.roads.streets.points) == 0 and list(back.space.faults()) == [0, 1]


def rows(draw, size, width, values):
    return np.reshape([draw(values) for _ in range(size * width)], (size, width))


def any_space(draw, streets):
    size = draw(st.integers(0, 5))
    kind = draw(st.sampled_from(["plane", "globe", "matrix", "grid", "roads"]))
    if kind == "plane":
        return Problem(draw(st.sampled_from(PLANES)), rows(draw, size, 2, st.floats(-80, 80)))
    if kind == "matrix":
        return Problem.from_matrix(rows(draw, size, size, st.sampled_from([0, 2, 7.5, math.inf])))
    if kind == "grid":
        terrain = rows(draw, 3, 4, st.sampled_from(b"....@SW")).astype(np.uint8)
        grid = TileMap(terrain, draw(st.booleans()))
        return Problem.from_map(grid, rows(draw, size, 2, st.integers(0, 2)))
    places = [draw(st.sampled_from(SPOTS)) for _ in range(size)]
    problem = Problem.from_coordinates(places, Metric.SPHERE, in_miles=draw(st.booleans()))
    ways = draw(st.sampled_from(["car", "foot"])), draw(st.sampled_from(["time", "distance"]))
    return problem.on_roads(Roads(streets, *ways)) if kind == "roads" else problem


def any_change(draw, problem):
    size = problem.size
    city = draw(st.integers(0, max(size - 1, 0)))

    def column(cells):
        return tuple(draw(cells) for _ in range(size))

    def sheet():
        left_out = (LeftOut(3, draw(TEXTS), ((draw(TEXTS), draw(CELLS)),)),)
        header, columns = ("street", draw(CELLS)), (column(CELLS), column(CELLS))
        return Sheet(header, (Role.OTHER,) * 2, columns, ";", ",", left_out, (("street",),))

    changes = [
        lambda: replace(problem, name=draw(TEXTS), comment=draw(TEXTS), names=column(TEXTS)),
        lambda: replace(problem, ids=range(10, 10 + size)),
        lambda: replace(problem, display=rows(draw, size, 2, st.floats(-9, 9))),
        lambda: replace(problem, sheet=sheet()),
        lambda: replace(problem, is_open=True),
        lambda: replace(problem, fixed_edges=[*problem.fixed_edges, (city, size - 1)]),
    ]
    if size:
        changes += [
            lambda: editing.with_end_toggled(problem, "start", city),
            lambda: editing.with_end_toggled(problem, "end", city),
            lambda: editing.with_city_named(problem, city, draw(TEXTS)),
            lambda: editing.without_cities(problem, range(city + 1)),
        ]
    if editing.can_place_cities(problem):
        spot = draw(st.sampled_from(SPOTS)) if problem.on_globe else (1, 2)
        changes.append(lambda: editing.with_city_at(problem, spot, draw(TEXTS)))
        changes += [lambda: editing.with_coordinates(problem, [city], spot)] * bool(size)
    return draw(st.sampled_from(changes))()


@settings(max_examples=300)
@given(st.data())
def test_whatever_is_saved_opens_as_it_was(tmp_path, two_towns, data):
    draw, runs = data.draw, []
    problem = any_space(draw, two_towns)
    for _ in range(draw(st.integers(0, 6))):
        with suppress(InputError):  # the window, too, refuses some edits and some runs
            if draw(st.integers(0, 2)):
                problem = any_change(draw, problem)
            else:
                task = {"task": TILE_WORLD} if problem.grid and draw(st.booleans()) else {}
                runs.append(solve(problem, Settings(iterations=2, seed=1, **task)))
    fitting = [at for at, run in enumerate(runs) if run.fingerprint == problem.fingerprint]
    project = Project(problem, Settings(seed=2), tuple(runs), max(fitting, default=None))
    write(tmp_path / "a.qtsp", project)
    back = read_project(tmp_path / "a.qtsp")
    assert (back.problem, back.settings, back.shown) == (problem, project.settings, project.shown)
    assert [(run.tour.tolist(), run.length, run.settings) for run in back.runs] == [
        (run.tour.tolist(), run.length, run.settings) for run in runs
    ]


def test_a_project_that_would_not_open_replaces_no_file(tmp_path):
    write(path := tmp_path / "a.qtsp", problem := scattered(4))
    before = path.read_bytes()
    twice = Result(np.zeros(4, np.int32), 0, problem.fingerprint)
    with pytest.raises(InputError, match=r"a\.qtsp: The project was not saved"):
        write(path, Project(problem, runs=(twice,)))
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]


def with_run(problem, seed):
    return Project(problem, runs=(solve(problem, Settings(iterations=1, seed=seed)),), shown=0)


def seeds(path):
    return sorted(run.settings.seed for run in read_project(path).runs)


def test_a_file_that_has_changed_is_left_as_it_is(tmp_path):
    path, problem = tmp_path / "a.qtsp", scattered(5)
    first = save_project(path, Project(problem), None, ignore)
    path.write_bytes(path.read_bytes())  # as a program that only copies files would
    second = save_project(path, with_run(problem, 1), first, ignore)
    with pytest.raises(ChangedElsewhere):
        save_project(path, with_run(problem, 2), first, ignore)
    assert (seeds(path), revision_of(path), list(tmp_path.iterdir())) == ([1], second, [path])
    path.unlink()
    save_project(path, with_run(problem, 2), first, ignore)
    assert seeds(path) == [2]


def test_runs_that_end_at_the_same_moment_are_all_kept(tmp_path):
    write(path := tmp_path / "a.qtsp", problem := scattered(5))
    revision, projects = revision_of(path), [with_run(problem, seed) for seed in range(6)]
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda project: save_new_run(path, project, revision, ignore), projects))
    assert seeds(path) == [0, 1, 2, 3, 4, 5]


def test_a_run_goes_beside_a_project_whose_cities_have_changed(tmp_path):
    write(path := tmp_path / "a.qtsp", problem := scattered(5))
    revision, notices = revision_of(path), []
    write(path, with_run(scattered(6), 1))
    write(tmp_path / "a-2.qtsp", with_run(problem, 2))
    save_new_run(path, with_run(problem, 3), revision, notices.append)
    assert [seeds(tmp_path / f"{name}.qtsp") for name in ("a", "a-2", "a-3")] == [[1], [2], [3]]
    assert notices[0].values["copy"].name == "a-3.qtsp"


def test_the_lock_of_a_killed_program_is_taken_over(tmp_path, monkeypatch):
    monkeypatch.setattr(project_revisions, "_LOCK_WAIT_SECONDS", 0.05)
    path = tmp_path / "a.qtsp"
    with project_revisions._locked(path):
        save_project(path, with_run(scattered(5), 1), None, ignore)
    assert seeds(path) == [1] and list(tmp_path.iterdir()) == [path]
