from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from PySide6.QtCore import Qt

from qtsp_gui.model.document import Cities, Document
from qtsp_gui.model.route_sketch import RouteSketch
from solver import Problem, Project
from solver.base.bundled import resource
from solver.formats import read_project, write
from tests.support import scattered

HOUSE = Problem.from_coordinates([(0, 0), (40, 0), (40, 30), (20, 45), (0, 30)])


def test_a_route_is_clicked_taken_back_finished_and_saved(user, tmp_path):
    user.state.open(Project(HOUSE))
    user.views.draw_button.click()
    for city in (0, 1, 3):
        user.click(*user.pixel(city))
    user.click(3, 3, Qt.MouseButton.RightButton)
    user.click(3, 3)
    user.click(*user.pixel(2))
    assert user.result_line.startswith("Your route so far: 70 · 2 cities to go")
    user.click(*user.pixel(1))
    assert "You have been to city 2" in user.result_line
    user.key("Ctrl+Z")
    assert user.canvas.scene().layers.sketch.cities.tolist() == [0, 1]
    for city in (2, 3, 4):
        user.click(*user.pixel(city))
    assert user.state.problem == HOUSE and not user.views.draw_button.isChecked()
    assert user.views.run_table.row(0).text(0) == "1. Your route\ndrawn by hand"
    write(tmp_path / "mine.qtsp", user.state.as_project())
    (run,) = read_project(tmp_path / "mine.qtsp").runs
    assert run.is_drawn and run.length == 150

    user.key("Ctrl+D")
    assert user.canvas.scene().layers.best is None
    user.key("Esc")
    assert user.canvas.scene().layers.best and len(user.results) == 1


def sketch_of(problem):
    document = Document()
    document.set_cities(Cities.of(problem), [])
    return RouteSketch(document)


ONE_WAY = Problem.from_matrix(np.arange(25.0).reshape(5, 5) * (1 - np.eye(5)))


@pytest.mark.parametrize("problem", [HOUSE, ONE_WAY])
@pytest.mark.parametrize(
    "constraints",
    [
        {"start": 2, "end": 0},
        {"fixed_edges": ((3, 0), (1, 2))},
        {"is_open": True, "fixed_edges": ((1, 2), (2, 4))},
        {"end": 4, "fixed_edges": ((2, 4),)},
    ],
)
def test_exactly_the_routes_that_keep_the_constraints_can_be_drawn(qapp, problem, constraints):
    problem = replace(problem, **constraints)
    sketch, drawn = sketch_of(problem), []
    sketch.finished.connect(lambda result: drawn.append(tuple(result.tour)))
    tours = [each for each in permutations(range(5)) if problem.is_open or each[0] == 0]
    tours = [each for each in tours if problem.start in (None, each[0])]
    valid = [
        each
        for each in tours
        if problem.keeps_ends(each) and not problem.missing_fixed_edges(np.array(each))
    ]
    for tour in tours:
        sketch.begin()
        for count, city in enumerate(tour, 1):
            sketch.visit(city)
            can_go_on = any(each[:count] == tour[:count] for each in valid)
            assert can_go_on == (not sketch.refusal)
            if sketch.refusal:
                assert "must end at" in sketch.refusal or "fixed edge from" in sketch.refusal
                break
    assert drawn == valid


def test_a_missing_road_is_refused(qapp):
    distances = 1 - np.eye(4)
    distances[0, 2] = distances[2, 0] = np.inf
    sketch = sketch_of(Problem.from_matrix(distances))
    sketch.begin()
    sketch.visit(2)
    assert sketch.refusal == "No road leads from city 1 to city 3."
    for city in (1, 3, 2):
        sketch.visit(city)
    assert sketch.cities == [0, 1, 3] and "no road" in sketch.refusal


def test_on_a_map_the_route_goes_round_the_walls_once_the_solver_is_ready(user):
    user.window.files.open_example(resource("examples", "6-park.qtsp"))
    assert user.state.can_draw_route == user.state.runner.kernels.is_ready
    user.state.runner.kernels.start()
    user.qtbot.waitUntil(user.views.draw_button.isEnabled, timeout=60_000)
    user.views.draw_button.click()
    user.click(*user.pixel(13))
    problem, legs = user.state.problem, user.state.tracer.legs
    assert user.state.sketch.length > np.hypot(*(problem.data[13] - problem.data[0]))
    pairs = legs.pairs(problem.data, *user.canvas.scene().layers.sketch.edges(problem))
    user.qtbot.waitUntil(lambda: len(legs.lines(pairs)[0]) > 1)


@pytest.mark.parametrize(("size", "is_missed"), [(20, False), (21, True)])
def test_a_long_drawn_route_counts_as_unsaved_work(user, size, is_missed):
    user.state.open(Project(scattered(size)))
    user.views.draw_button.click()
    for city in range(size):
        user.state.sketch.visit(city)
    assert len(user.results) == 1 and user.state.is_modified == is_missed
