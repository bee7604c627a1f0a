import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from qtsp_gui.dialogs.messages import Button
from qtsp_gui.style.theme import LIGHT
from solver import Problem
from solver.formats import read_problem, write
from solver.spaces.grid.placement import on_map
from solver.spaces.grid.terrain import WALL, empty_map
from tests.qtsp_gui.conftest import LEFT
from tests.support import GRIDMAPS, ROOT, SAMPLES, needs_gridmaps

PARK = ROOT / "resources" / "examples" / "6-park.qtsp"


def at(user, x, y):
    return user.canvas.viewport.to_pixels(on_map((x, y)))


def colour_at(user, x, y):
    return user.canvas.grab().toImage().pixelColor(*at(user, x, y).round().astype(int)).name()


def new_map(user, width, height):
    user.fill_in = lambda dialog: (dialog.columns.setValue(width), dialog.rows.setValue(height))
    user.key("Ctrl+M")


def take_tool(user, name):
    user.qtbot.mouseClick(user.views.map_bar.tools[name], LEFT)


def test_paint_a_wall_and_the_route_goes_round_it(user, tmp_path):
    assert not user.views.map_bar.isVisible()
    new_map(user, 9, 5)
    assert "place cities" in user.result_line
    user.click(*at(user, 1, 0))
    user.click(*at(user, 7, 0))
    take_tool(user, "Wall")
    user.drag(at(user, 4, 0), at(user, 4, 4))
    assert colour_at(user, 4, 2) == LIGHT.wall
    assert "City 2 at (7, 0) is cut off" in user.result_line
    assert colour_at(user, 7, 0) == LIGHT.error
    user.press("solve")
    assert "cut off" in user.messages[0]

    user.click(*at(user, 4, 4), Qt.MouseButton.RightButton)
    assert user.solve(iterations=2).length == pytest.approx(2 * (6 + 4 * 2**0.5))
    user.qtbot.waitUntil(lambda: LIGHT.best in [colour_at(user, 4, y) for y in (3.99, 4, 4.01)])
    user.qtbot.waitUntil(lambda: user.views.route_table.route.index(2, 3).data() == "23.3137")
    user.tick(user.views.map_bar.diagonal)
    assert user.solve(iterations=2).length == 28

    user.export("map", tmp_path / "a.map")
    assert read_problem(tmp_path / "a.map").grid.terrain[:, 4].tobytes() == b"@@@@."
    for walls in (4, 5, 0):
        user.key("Ctrl+Z")
        assert (user.document.problem.grid.terrain == WALL).sum() == walls
    user.key("Ctrl+Y")
    assert (user.document.problem.grid.terrain == WALL).sum() == 5


def test_a_city_is_not_clicked_onto_a_wall_and_is_marked_when_dragged_there(user):
    user.open(SAMPLES / "hook.map")
    user.click(*at(user, 0, 1))
    assert "passable" in user.window.statusBar().currentMessage()
    user.click(*at(user, 0, 0))
    user.drag(at(user, 0, 0), at(user, 1.2, 0.9))
    assert user.document.problem.data.tolist() == [[1, 1]]
    assert user.document.cities.faults == {0: "is on a blocked tile"}


def test_painted_terrain_counts_as_unsaved_work(user):
    new_map(user, 9, 5)
    take_tool(user, "Water")
    user.click(*at(user, 2, 2))
    user.answers = [Button.Cancel]
    user.press("new")
    assert colour_at(user, 2, 2) == LIGHT.water


def test_a_random_map_with_scattered_cities_is_kept_by_its_project(user, tmp_path):
    user.fill_in = lambda dialog: None
    user.window.commands["random_map"].trigger()
    user.window.menus.on_map.trigger()
    problem = user.document.problem
    assert (problem.size, user.document.cities.faults) == (30, {})
    assert (problem.grid.terrain == WALL).any()
    run = user.solve(iterations=3)
    user.export("picture", tmp_path / "a.png")
    assert not QImage(str(tmp_path / "a.png")).isNull()
    user.will_choose(tmp_path / "a.qtsp")
    user.key("Ctrl+S")
    user.press("new")
    user.open(tmp_path / "a.qtsp")
    assert (user.document.problem, user.state.result.length) == (problem, run.length)


def test_a_table_of_tiles_opens_onto_the_map(user):
    user.open(SAMPLES / "hook.map")
    user.open(SAMPLES / "ends_3_1.csv")
    assert user.solve().length == 8


@needs_gridmaps
def test_a_scenario_opens_with_its_map(user):
    user.open(SAMPLES / "hook.map")
    user.fill_in = lambda dialog: dialog.setIntValue(12)
    user.open(GRIDMAPS / "arena.map.scen")
    assert user.views.canvas_frame.title.text() == "arena · 49 × 49 · 12 cities"
    assert "Left out" in user.messages[0]


def test_stop_cancels_the_distances(user, tmp_path):
    tiles = np.random.default_rng(1).integers(0, 1024, (3000, 2))
    write(tmp_path / "a.qtsp", Problem.from_map(empty_map(1024, 1024), tiles))
    user.open(tmp_path / "a.qtsp")
    user.start()
    user.await_iteration("Distances")
    user.press("stop")
    assert (user.finish(), user.messages) == (None, [])


def test_the_tile_world(user, tmp_path):
    user.open(PARK)
    methods = user.views.settings_panel.methods
    user.qtbot.keyClicks(methods.task.box, "Tile")
    assert methods.method.box.count() == 2
    assert "from city 1 to city 14" in user.result_line
    user.type_into("seed", "1")
    user.press("step")
    user.await_iteration("Episode 1 of")
    assert user.result_line.startswith("The policy does not reach the goal")
    user.press("solve")
    run = user.finish()
    assert "the shortest possible" in user.result_line
    assert 10 ** -user.views.length_plot.optimum.value() == pytest.approx(run.length)
    assert user.views.route_table.route.rowCount() == len(run.path)

    with_values = colour_at(user, 44.3, 20.3)
    user.tick(user.views.canvas_frame.layers["values"])
    assert with_values != colour_at(user, 44.3, 20.3) == LIGHT.ground
    user.export("tour", tmp_path / "path.csv")
    assert len((tmp_path / "path.csv").read_text().split()) == len(run.path) + 1

    user.answers = [Button.Discard]
    user.open(SAMPLES / "twins.tsp")
    assert not methods.task.isVisible()
    assert user.solve().length == 12


def test_the_example_of_the_cliff_step_by_step_and_its_rewards(user, tmp_path):
    user.window.files.open_example(PARK.with_name("9-cliff.qtsp"))
    presets = user.views.settings_panel.methods.preset.box
    assert list(map(presets.itemData, range(presets.count()))) == ["best", "published", "fixed"]
    assert colour_at(user, 5.2, 3.2) == LIGHT.cliff
    user.type_into("seed", "1")
    user.tick(user.views.canvas_frame.by_move)
    user.press("step")
    user.qtbot.waitUntil(lambda: user.result_line.startswith("Step 1"), timeout=60_000)
    assert "right from (0, 3), off the cliff" in user.result_line
    assert user.result_line.endswith("(1 − 0.3)·0 + 0.3·(−100 + 1·0) = −30")
    user.qtbot.waitUntil(lambda: user.canvas.scene().layers.step is not None)
    assert user.canvas.scene().layers.step.fell and not user.canvas.grab().isNull()
    user.press("solve")
    run = user.finish()

    plot = user.views.length_plot
    user.qtbot.waitUntil(lambda: plot.mean.getData()[0][-1] == run.iterations)
    assert plot.title.text().startswith("Reward")
    assert -(10 ** -plot.mean.getData()[1][-1]) == pytest.approx(run.rewards[-51:].mean())
    user.export("convergence", tmp_path / "run.csv")
    table = np.genfromtxt(tmp_path / "run.csv", delimiter=",", names=True)
    assert np.array_equal(table["reward"], run.rewards, equal_nan=True)


def test_end_here_keeps_the_start_that_the_ring_showed(user):
    user.place_cities()
    assert user.canvas.scene().ends() == (0, None)
    user.click(*user.pixel(1))
    user.key("Ctrl+2")
    assert user.views.route_header.ends.text() == "From city 1 to city 2"
    assert user.solve().tour[[0, -1]].tolist() == [0, 1]

    user.key("Ctrl+Z")
    user.click(*user.pixel(0))
    user.key("Ctrl+2")
    assert user.views.route_header.ends.text() == "From any city to city 1"
    assert "start was city 1. It may now start anywhere" in user.window.statusBar().currentMessage()


def test_start_here_and_end_here(user):
    user.place_cities()
    buttons, header = user.views.end_buttons, user.views.route_header
    assert not buttons.isVisible()
    for city, button in ((2, buttons.start), (3, buttons.end)):
        user.click(*user.pixel(city))
        user.qtbot.mouseClick(button, LEFT)
    assert (header.kind.currentText(), header.ends.text()) == ("One way", "From city 3 to city 4")
    assert user.solve().tour[[0, -1]].tolist() == [2, 3]
    assert user.views.route_table.route.rowCount() == 5
    user.document.select([])
    user.finish()
    middle = (user.pixel(2) + user.pixel(3)) / 2
    assert user.canvas.grab().toImage().pixelColor(*middle.astype(int)).name() == LIGHT.paper

    user.qtbot.keyClicks(header.kind, "Round")
    assert (user.document.problem.is_open, user.document.problem.start) == (False, 2)
    user.key("Ctrl+Z")
    assert user.document.problem.end == 3
