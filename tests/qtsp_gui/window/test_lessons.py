"""The first screen and the lessons, under the mouse."""

import shutil

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMessageBox

from qtsp_gui.state.arrangements import LEARN, PLAN
from solver.base.bundled import lesson_files, resource
from tests.qtsp_gui.conftest import LEFT, new_user


def click(user, widget):
    user.qtbot.wait(10)  # until it is laid out
    assert widget.isVisible()
    user.qtbot.mouseClick(widget, LEFT)


def test_a_click_through_the_first_screen_places_a_city(user):
    welcome = user.views.welcome
    assert list(welcome.buttons) == ["Start the lessons", "Plan my stops", "Open a file"]
    spot = welcome.sentence.mapTo(user.window, QPoint(20, 5))
    user.qtbot.mouseClick(user.window.windowHandle(), LEFT, pos=spot)
    assert user.state.problem.size == 1 and not welcome.isVisible()


def test_new_and_the_next_start_keep_the_view(qtbot, tmp_path, monkeypatch):
    with new_user(qtbot, tmp_path, monkeypatch) as user:
        click(user, user.views.welcome.buttons["Plan my stops"])
        user.press("new")
        assert user.state.arrangement is PLAN and not user.views.welcome.isVisible()
    with new_user(qtbot, tmp_path, monkeypatch) as user:
        assert user.state.arrangement is PLAN
        user.open(lesson_files()[0])
        assert user.state.arrangement is LEARN and user.views.lesson_panel.isVisible()


def test_a_lesson_does_not_widen_a_small_window(user):
    user.window.resize(800, 600)
    user.open(lesson_files()[0])
    user.views.lesson.go_to(2)
    user.qtbot.wait(50)
    assert user.views.lesson_panel.next.text() == "Next lesson"
    assert user.window.width() == 800


def test_a_lesson_asks_before_it_replaces_unsaved_work(user):
    user.place_cities()
    user.answers = [QMessageBox.StandardButton.Cancel]
    user.window.commands["lessons"].trigger()
    assert user.state.problem.size == 5 and not user.views.lesson_panel.isVisible()


def test_a_drawn_route_is_compared_with_the_learner(user):
    panel, own_settings = user.views.lesson_panel, user.state.settings.to_save()
    click(user, user.views.welcome.buttons["Start the lessons"])
    user.window.commands["draw_route"].trigger()
    for city in range(20):
        user.click(*user.pixel(city))
    assert f"{user.state.problem.length(list(range(20))):,}" in panel.outcome.plain_text
    click(user, panel.next)
    user.type_into("iterations", "5")
    user.press("solve")
    user.finish()
    assert "was 5" in panel.remark.text() and not panel.outcome.isVisible()
    click(user, panel.do_it)
    run = user.finish()
    assert f"{run.length:,}" in panel.outcome.plain_text
    assert "The learner wins" in panel.outcome.plain_text
    click(user, panel.close_button)
    assert not panel.isVisible() and user.state.settings.to_save() == own_settings


def test_single_moves_go_on_from_step_to_step(user):
    panel = user.views.lesson_panel
    user.open(lesson_files()[1])
    for presses, number in ((1, "−50"), (9, "−47.5")):
        for _ in range(presses):
            assert not panel.outcome.isVisible()
            with user.qtbot.waitSignal(user.state.runner.progressed, timeout=60_000):
                user.press("step")
        assert number in panel.outcome.plain_text
        click(user, panel.next)


def test_a_lessons_text_stays_text_and_a_broken_one_changes_nothing(user, tmp_path):
    shutil.copy(resource("lessons", "four-towns.tsp"), tmp_path)
    text = '<img src="a.png"> <b>bold</b> ![picture](a.png)'
    lesson = f"# <i>Mine</i>\n## One\n```qtsp\nopen: four-towns.tsp\n```\n{text}"
    (path := tmp_path / "mine.md").write_text(lesson)
    user.open(path)
    shown = user.views.lesson_panel.text
    assert shown.plain_text == text and "<img" not in shown.text()
    path.write_text(lesson.replace("open", "opne"))
    user.open(path)
    assert "mine.md, line 4" in user.messages[-1] and shown.isVisible()
    user.press("new")
    assert not shown.isVisible()
