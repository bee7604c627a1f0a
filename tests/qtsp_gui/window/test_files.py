import csv
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage
from PySide6.QtWidgets import QApplication

from qtsp_gui.dialogs.messages import Button
from solver import Settings, solve
from solver.formats import read_problem, read_project, read_tour, write
from solver.runs.project import Project
from tests.qtsp_gui.conftest import LEFT, NO_KEY
from tests.support import SAMPLES, scattered


def test_a_saved_project_reopens_from_the_recent_files(user, tmp_path):
    user.place_cities()
    run, problem = user.solve(method="sarsa", seed=3, rho_max=0.7), user.document.problem
    user.will_choose(tmp_path / "mine & yours")
    user.key("Ctrl+S")
    assert not user.window.isWindowModified()
    user.key("Ctrl+N")
    user.state.settings.use(Settings())
    assert (user.document.problem.size, user.messages) == (0, [])

    user.window.menus.recent.aboutToShow.emit()
    user.window.menus.recent.actions()[0].trigger()
    assert user.document.problem == problem
    assert np.array_equal(user.state.result.tour, run.tour)
    assert user.state.settings.checked() == Settings(method="sarsa", seed=3, rho_max=0.7)


@pytest.mark.parametrize(
    "leave",
    [
        lambda user: user.press("new"),
        lambda user: user.open(SAMPLES / "two.tsp"),
        lambda user: user.window.menus.examples.actions()[0].trigger(),
        lambda user: user.window.menus.random.actions()[1].trigger(),
        lambda user: user.key("Ctrl+Q"),
    ],
)
def test_unsaved_cities_are_never_dropped_without_asking(user, leave):
    user.place_cities()
    user.answers = [Button.Cancel]
    leave(user)
    assert "not been saved" in user.messages[0]
    assert user.document.problem.size == 5
    assert user.window.isVisible()


def test_a_save_that_fails_keeps_the_cities(user, tmp_path):
    user.place_cities()
    user.answers = [Button.Save]
    user.will_choose(tmp_path / "missing" / "a.qtsp")
    user.press("new")
    assert "folder does not exist" in user.messages[1]
    assert user.state.is_modified


def test_a_bad_file_leaves_the_work_and_the_run_as_they_were(user):
    user.place_cities()
    user.start(iterations=10**8)
    user.open(SAMPLES / "bad_number.tsp")
    assert "bad_number.tsp, line 7" in user.messages[0]
    assert user.document.problem.size == 5
    assert user.state.runner.is_busy


def test_examples_and_random_cities(user):
    menus = user.window.menus
    for action in menus.examples.actions():
        action.trigger()
        assert f"({user.document.problem.size} cities)" in action.text()
    menus.random_count.setValue(17)
    for action, pattern in zip(
        menus.patterns.values(), ("uniform", "clustered", "circle"), strict=True
    ):
        action.trigger()
        assert user.views.canvas_frame.title.text() == f"{pattern}17 · 17 cities"
    assert user.messages == []
    assert user.state.is_modified


def test_dropping_a_problem_with_its_tour(user, tmp_path):
    (tour := tmp_path / "solution.txt").write_text("TYPE: TOUR\nTOUR_SECTION\n1 3 2 4 -1")
    user.open(tour)
    assert "Open the problem that it belongs to first" in user.messages[0]
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(path) for path in (tour, SAMPLES / "loose_header.tsp")])
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(QPointF(500, 300), Qt.DropAction.CopyAction, content, LEFT, NO_KEY)
        QApplication.sendEvent(user.window, event)
    user.qtbot.waitUntil(lambda: user.result_line == "Length 16")


def test_exports(user, tmp_path):
    user.place_cities()
    run = user.solve(iterations=7)
    user.export("problem", tmp_path / "a.tsp")
    assert "multiplied by 10,000" in user.messages[0]
    assert read_problem(tmp_path / "a.tsp").length(run.tour) == pytest.approx(
        1e4 * run.length, abs=3
    )
    user.export("convergence", tmp_path / "a.csv")
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))
    assert [row["iteration"] for row in rows] == list("01234567")
    assert float(rows[-1]["best"]) == pytest.approx(run.length)
    user.export("picture", tmp_path / "a.png")
    assert QImage(str(tmp_path / "a.png")).width() == 1800


def test_a_name_stays_text_in_labels_and_svg(user, tmp_path):
    write(tmp_path / "a.qtsp", scattered(5, name="<b>A & B</b>\x07"))
    user.open(tmp_path / "a.qtsp")
    assert user.views.canvas_frame.title.textFormat() == Qt.TextFormat.PlainText
    user.solve(iterations=1)
    user.export("picture", tmp_path / "a.svg")
    drawing = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert "<b>A & B</b>" in "".join(drawing.itertext())
    assert len(drawing.findall(".//{*}polyline")) == 2 * 5  # the best and the learned route


def test_a_run_in_progress_is_saved_exported_and_asked_about(user, tmp_path):
    user.place_cities()
    user.press("step")
    user.await_iteration("Iteration 1 of")
    user.will_choose(tmp_path / "a.qtsp")
    user.key("Ctrl+S")
    assert read_project(tmp_path / "a.qtsp").route().iterations == 1
    assert not user.state.is_modified
    user.export("tour", tmp_path / "a.tour")
    assert len(read_tour(tmp_path / "a.tour", user.document.problem)) == 5

    user.press("step")
    user.await_iteration("Iteration 2 of")
    user.answers = [Button.Save]
    user.press("new")
    assert [run.iterations for run in read_project(tmp_path / "a.qtsp").runs] == [2]


def test_an_open_tour_opens_as_one(user, tmp_path):
    problem = read_problem(SAMPLES / "loose_header.tsp")
    problem = replace(problem, is_open=True)
    write(tmp_path / "a.tour", Project(problem, runs=(solve(problem),), shown=0))
    user.open(SAMPLES / "loose_header.tsp")
    user.open(tmp_path / "a.tour")
    assert (user.result_line, user.messages) == ("Length 10", [])


@pytest.mark.parametrize(
    ("answer", "sizes"),
    [
        (Button.Save, {"a.qtsp": 7, "b.qtsp": 5}),
        (Button.Discard, {"a.qtsp": 5}),
        (Button.Cancel, {"a.qtsp": 7}),
    ],
)
def test_a_project_that_another_program_has_saved_is_not_replaced_unasked(
    user, tmp_path, answer, sizes
):
    write(path := tmp_path / "a.qtsp", scattered(6))
    user.open(path)
    for _ in range(2):  # its own saves are no change
        user.solve(iterations=1)
        user.key("Ctrl+S")
    assert user.messages == []
    user.state.editor.remove([0])
    write(path, scattered(7))
    user.answers = [answer]
    user.will_choose(tmp_path / "b.qtsp")
    user.key("Ctrl+S")
    assert "Another program has changed a.qtsp" in user.messages[0]
    assert {each.name: read_problem(each).size for each in tmp_path.glob("*.qtsp")} == sizes
    assert user.state.is_modified == (answer == Button.Cancel)
