import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from solver import Problem, Project, Result, Settings, TileMap, solve
from solver.base.bundled import example_files
from solver.formats import read_problem, read_project, write

QUICK = Settings(iterations=3, threads=1, seed=1)


def drawn(result):
    """The picture, the dots of its cities, and the pieces of each path in it."""
    root = ElementTree.fromstring(result._repr_svg_())
    dots = np.array([(c.get("cx"), c.get("cy")) for c in root.iterfind("{*}circle")], dtype=float)
    numbers = (re.findall(r"-?[\d.]+", path.get("d")) for path in root.iterfind("{*}path"))
    return root, dots, [np.array(each, dtype=float).reshape(-1, 2, 2) for each in numbers]


def test_the_picture_joins_the_cities_in_the_order_of_the_route_and_keeps_its_name_as_text():
    problem = replace(read_problem(example_files()[0]), name="<b>A & B\x01")
    root, dots, (legs,) = drawn(result := solve(problem, QUICK))
    assert legs[:, 0] == pytest.approx(dots[result.tour], abs=0.06)
    assert root.find("{*}title").text == f"<b>A & B  · length {result.length:,}"


@pytest.mark.parametrize("path", example_files(), ids=lambda path: path.name)
def test_every_example_fits_its_picture_also_after_saving(path, tmp_path):
    problem = read_problem(path)
    write(tmp_path / "a.qtsp", Project(problem, QUICK, (solve(problem, QUICK),)))
    root, dots, paths = drawn(read_project(tmp_path / "a.qtsp").runs[0])
    assert len(dots) == problem.size
    assert 0 < paths[-1].min() < paths[-1].max() < float(root.get("height"))


def test_a_path_of_tiles_is_drawn_around_its_wall():
    world = Problem.from_map(TileMap.from_rows([".@.", "..."], False), [(0, 0), (2, 0)])
    _, dots, (walls, steps) = drawn(solve(world, Settings(task="tile-world", method="q-learning")))
    assert len(steps) == 4
    assert np.array([steps[0, 0], steps[-1, 1]]) == pytest.approx(dots, abs=0.06)
    assert walls[0, 0] == pytest.approx(dots.mean(axis=0), abs=0.06)


def test_one_city_with_no_run_has_a_picture():
    assert len(drawn(Result.of_tour(Problem.from_coordinates([(1, 1)]), [0]))[1]) == 1
