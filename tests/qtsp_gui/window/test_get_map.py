import shutil
import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from qtsp_gui.dialogs.get_map_dialog import GetMapDialog
from solver.base.bundled import resource
from solver.formats import read_problem, write
from solver.formats.downloads import kept
from solver.formats.downloads.server import MapServer
from solver.spaces.roads.area import Area
from tests.map_server import closed_address

LEFT = Qt.MouseButton.LeftButton
TOWN, STOPS = resource("alderwick.osm.pbf"), resource("alderwick-stops.csv")
TOWN_AREA = Area(55.4, 2.9, 55.6, 3.1)


@pytest.fixture
def dialog(qtbot, tmp_path, map_site):
    qtbot.addWidget(made := GetMapDialog(None, MapServer(), tmp_path, ""))
    made.show()
    yield made
    made.reject()


def search(qtbot, finder, name):
    qtbot.keyClicks(finder.name, f"{name}\r")
    qtbot.waitUntil(lambda: not finder.job.is_busy)


def test_the_server_is_named_and_not_asked_before_the_search(qtbot, dialog, map_site):
    qtbot.keyClicks(dialog.finder.name, "Alder")
    qtbot.wait(100)
    assert map_site.address.removeprefix("https://") in dialog.finder.promise.text()
    assert not map_site.requests
    search(qtbot, dialog.finder, "")
    assert " kB." in dialog.finder.status.text() and dialog.isVisible()


def test_a_region_past_the_limit_offers_its_parts(qtbot, dialog):
    search(qtbot, finder := dialog.finder, "Northland")
    assert "Choose one of its parts" in finder.status.text()
    assert finder.list.currentItem().isExpanded() and not finder.download_button.isEnabled()
    qtbot.keyClick(finder.list, Qt.Key.Key_Down)
    qtbot.waitUntil(finder.download_button.isEnabled)
    assert finder.list.currentItem().text(0) == "Älderwick (Alder Town)"


def test_a_stalled_download_stops_at_once_and_resumes(qtbot, dialog, map_site):
    going_on = threading.Event()

    def stalling(body):
        for start in (0, 2000):
            going_on.wait(0.15)
            yield body[start : start + 2000]
        going_on.wait(20)

    search(qtbot, finder := dialog.finder, "Alderwick")
    map_site.pieces = stalling
    qtbot.mouseClick(finder.download_button, LEFT)
    qtbot.waitUntil(lambda: finder.bar.value() > 0)
    qtbot.mouseClick(finder.stop_button, LEFT)
    assert finder.download_button.text() == "&Resume"
    assert dialog.kept.topLevelItem(0).text(2) == "unfinished"
    map_site.pieces = lambda body: [body]
    with qtbot.waitSignal(dialog.accepted):
        qtbot.mouseClick(finder.download_button, LEFT)
    going_on.set()
    assert dialog.path.read_bytes() == TOWN.read_bytes() and map_site.ranges()


def test_with_no_connection_it_gives_the_link(qtbot, tmp_path):
    qtbot.addWidget(dialog := GetMapDialog(None, MapServer(closed_address()), tmp_path, ""))
    search(qtbot, finder := dialog.finder, "Alderwick")
    assert "no connection" in finder.status.text()
    assert f'href="{closed_address()}/"' in finder.link.text() and not finder.link.isHidden()


def test_a_newcomer_takes_the_three_steps(user, map_site):
    def download(dialog):
        search(user.qtbot, dialog.finder, "Alderwick")
        with user.qtbot.waitSignal(dialog.accepted):
            user.qtbot.mouseClick(dialog.finder.download_button, LEFT)

    user.key("Alt+2")
    steps = user.views.steps
    assert steps.isVisible() and user.document.problem.unit == "km"
    assert not steps.plan.buttons[0].isEnabled()
    user.fill_in = download
    user.qtbot.mouseClick(steps.area.buttons[0], LEFT)
    assert steps.area.is_done and not steps.stops.is_done
    user.will_choose(STOPS)
    user.qtbot.mouseClick(steps.stops.buttons[0], LEFT)
    assert steps.stops.text.text() == "The list has 11 stops."
    user.qtbot.mouseClick(steps.plan.buttons[0], LEFT)
    assert user.finish() and not steps.isVisible()


def test_a_table_or_a_typed_address_asks_for_its_map(user):
    reasons = []

    def choose_file(dialog):
        reasons.append(dialog.reason.text())
        user.qtbot.mouseClick(dialog.file_button, LEFT)

    user.will_choose(TOWN)
    user.fill_in = choose_file
    user.window.files.open_paths([STOPS])
    assert user.document.problem.roads and user.document.problem.size == 12
    user.window.commands["remove_streets"].trigger()
    user.answers = [QMessageBox.StandardButton.Discard]
    user.key("Ctrl+N")
    user.fill_in = choose_file
    user.views.road_bar.address_entered.emit("5 Willow Walk")
    assert user.document.problem.size == 1
    assert [each.endswith("needs a street map of the area.") for each in reasons] == [True, True]


def test_the_last_map_opens_by_itself(user, tmp_path):
    kept.remember(TOWN, TOWN_AREA)
    user.key("Alt+2")
    assert user.document.adapter.map_name == TOWN.name and not user.state.is_modified
    user.key("Alt+1")
    assert user.views.welcome.isVisible()
    write(places := tmp_path / "places.csv", read_problem(resource("examples", "8-town.qtsp")))
    write(far := tmp_path / "far.csv", read_problem(resource("examples", "7-capitals.qtsp")))
    for table in (STOPS, places):
        user.open(far)
        assert not user.document.problem.roads
        user.open(table)
        assert user.document.problem.roads and user.document.problem.size == 12
    assert not user.messages


def test_a_last_map_that_is_damaged_is_passed_over(user, tmp_path):
    kept.remember(shutil.copy(STOPS, tmp_path / "map.osm.pbf"), TOWN_AREA)
    user.key("Alt+2")
    assert not user.views.steps.area.is_done and not user.messages and not kept.last_map()


def test_an_emptied_canvas_becomes_a_plan_and_keeps_its_undo(user):
    user.place_cities()
    user.state.editor.remove(list(range(5)))
    user.key("Alt+2")
    assert user.views.steps.isVisible() and user.document.problem.unit == "km"
    for _ in range(2):
        user.document.undo_stack.undo()
    assert user.document.problem.size == 5
