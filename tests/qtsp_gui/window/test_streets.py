import shutil

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QMessageBox

from qtsp_gui.dialogs.address_dialog import AddressDialog
from qtsp_gui.drawing import backdrops
from qtsp_gui.state.arrangements import PLAN
from qtsp_gui.style.theme import DARK, LIGHT
from qtsp_gui.window import street_opener
from solver import Cancelled
from solver.base.bundled import resource
from solver.formats import read_problem, write
from solver.reporting.wording import check_text
from tests.qtsp_gui.conftest import LEFT

STOPS, TOWN = resource("alderwick-stops.csv"), resource("alderwick.osm.pbf")
EXAMPLE = resource("examples", "8-town.qtsp")


def matches(user):
    sheet = user.document.problem.sheet
    return sheet.columns[sheet.header.index("address_match")]


def test_addresses_and_their_map_in_one_drop(user, tmp_path):
    shutil.copy(TOWN, copy := tmp_path / "a.osm.pbf")
    user.window.files.open_paths([copy, STOPS])
    assert (user.document.problem.size, user.state.arrangement, user.messages) == (12, PLAN, [])
    user.press("solve")
    user.finish()
    line = user.result_line
    assert " min, " in line and "km by car" in line and "estimates without traffic" in line
    assert "The quickest possible order, proven" in line and "on the order in the file" in line
    proof = check_text(user.state.result, user.document.problem)
    assert (
        proof == f"Proven: no route has less than {round(user.state.result.length)} min of travel."
    )
    user.export("picture", picture := tmp_path / "a.svg")
    assert "© OpenStreetMap contributors" in picture.read_text(encoding="utf-8")
    assert "Baker Street" in picture.read_text(encoding="utf-8")
    user.export("tour", pdf := tmp_path / "a.pdf")
    assert pdf.read_bytes().startswith(b"%PDF")

    user.will_choose(project := tmp_path / "a.qtsp")
    user.key("Ctrl+S")
    copy.unlink()
    user.key("Ctrl+N")
    user.open(project)
    assert user.result_line == line and user.document.problem.roads.streets.name == "a.osm.pbf"


def test_a_changed_address_of_an_export_moves_when_the_map_is_added(user, tmp_path):
    write(places := tmp_path / "places.csv", example := read_problem(EXAMPLE))
    text = places.read_bytes().replace(b"10 Baker Street", b"15 School Lane")
    places.write_bytes(text.replace(b"2 Meadow Lane", b"1 Nowhere Gardens"))
    user.open(places)
    user.open(TOWN)
    data = user.document.problem.data
    assert data[:3].tolist() == example.data[[0, 2, 2]].tolist()
    assert set(matches(user)) == {"house"}
    user.key("Ctrl+Z")
    assert user.document.problem.data.tolist() == example.data.tolist()


def test_the_map_may_come_before_or_after_the_stops(user, tmp_path):
    write(places := tmp_path / "places.csv", read_problem(EXAMPLE))
    bar = user.views.road_bar
    user.open(places)
    assert user.views.steps.area.buttons[0].isVisible() and not bar.travel.isVisible()
    user.open(TOWN)
    assert user.document.problem.size == 12 and bar.travel.isVisible()
    with_map = user.document.problem.fingerprint
    user.window.commands["remove_streets"].trigger()
    assert user.document.problem.unit == "km"
    user.key("Ctrl+Z")
    assert user.document.problem.fingerprint == with_map

    user.answers = [QMessageBox.StandardButton.Discard]
    user.key("Ctrl+N")
    user.open(TOWN)
    assert user.document.problem.size == 0 and "Type an address" in user.result_line
    user.open(STOPS)
    assert user.document.problem.fingerprint == with_map
    user.open(resource("examples", "2-star.tsp"))
    assert user.document.problem.roads is None and not bar.isVisible()


def test_reading_a_map_can_be_cancelled(user, monkeypatch):
    def endless(path, progress):
        while not progress.should_stop():
            progress.measuring(0.5)
        raise Cancelled

    monkeypatch.setattr(street_opener, "read_streets", endless)
    user.place_cities()
    user.fill_in = lambda notice: user.qtbot.keyClick(notice, Qt.Key.Key_Escape)
    user.open(TOWN)
    assert (user.document.problem.size, user.messages) == (5, [])


def test_another_way_of_travel_is_an_edit(user):
    user.open(EXAMPLE)
    user.press("solve")
    by_car = user.finish()
    user.qtbot.keyClick(user.views.road_bar.travel, Qt.Key.Key_End)
    user.qtbot.keyClick(user.views.road_bar.minimise, Qt.Key.Key_End)
    assert user.state.result.is_kept and user.document.problem.unit == "km"
    user.press("solve")
    user.finish()
    assert "on foot" in user.result_line and "shortest possible" in user.result_line
    user.document.undo_stack.setIndex(0)
    assert user.state.result is by_car and user.views.road_bar.travel.currentText() == "By car"


def test_typing_an_address_adds_a_stop(user):
    user.open(TOWN)
    field = user.views.road_bar.address
    user.qtbot.keyClicks(field, "5 willow walk\r")

    def click_the_house(dialog):
        user.qtbot.mouseClick(dialog.map, LEFT, pos=QPoint(40, 40))
        dialog.ok.setFocus()

    user.fill_in = click_the_house
    user.qtbot.keyClicks(field, "500 Baker St\r")
    assert user.document.problem.names == ("5 willow walk", "500 Baker St")
    assert (matches(user), field.text()) == (("house", "placed by hand"), "")


def test_pasted_lines_and_a_changed_address_are_looked_up(user):
    user.open(EXAMPLE)
    user.views.road_bar.address.setText("5 Willow Walk\n7 Hill Road\n")
    user.qtbot.keyClick(user.views.road_bar.address, Qt.Key.Key_Return)
    problem = user.document.problem
    assert (problem.size, problem.sheet.address(13)) == (14, "7 Hill Road")
    user.state.editor.set_cell(1, problem.sheet.address_places[0], "7 Hill Rd")
    user.qtbot.waitUntil(lambda: user.document.problem.sheet.address(1) == "7 Hill Rd")
    assert matches(user)[1] == "house"
    assert user.document.problem.data[1].tolist() == problem.data[13].tolist()


def test_doubtful_addresses_are_reviewed(user, tmp_path):
    rows = ["1 Baker St", "99 Hill Rd", "3 Baker Road", "7 Nowhere Lane", "<b>Moon</b>"]
    (table := tmp_path / "a.csv").write_text("\n".join(["name;address", *(f"x;{r}" for r in rows)]))

    def review(dialog):
        assert isinstance(dialog, AddressDialog) and not dialog.ok.isEnabled()
        assert dialog.summary.text().startswith("3 addresses need a place")
        first = dialog.table.topLevelItem(0)
        assert [*map(first.text, range(4))] == ["4", "x", "3 Baker Road", "not found"]
        dialog.candidates.setCurrentRow(0)
        user.qtbot.mouseClick(dialog.go_on, LEFT)
        dialog.spelling.setText("7 Quarry Lane")
        user.qtbot.keyClick(dialog.spelling, Qt.Key.Key_Return)
        user.qtbot.mouseClick(dialog.go_on, LEFT)
        user.qtbot.mouseClick(dialog.leave_out, LEFT)
        dialog.ok.setFocus()

    user.fill_in = review
    user.window.files.open_paths([table, TOWN])
    picked = "picked from candidates: 3 Baker Street, Alderwick"
    assert matches(user) == ("house", "street only", picked, "house")
    assert user.document.problem.sheet.address(3) == "7 Quarry Lane"
    assert [each.explanation for each in user.document.problem.left_out] == [
        "Row 6: Its address got no place on the map."
    ]
    assert "1 row left out" in user.views.canvas_frame.title.text()


def test_a_stop_far_from_the_streets_is_marked_and_named(user):
    user.open(EXAMPLE)
    user.state.editor.set_coordinates(1, [55.5105, 3.0])
    assert "'Bakery' is far from any street" in user.views.road_bar.warnings.text()
    assert list(user.canvas.scene().warned) == [1]
    user.state.editor.set_coordinates(1, [56, 3])
    assert "'Bakery' is off the map" in user.result_line and 1 in user.canvas.scene().faults


@pytest.mark.parametrize(("choice", "theme"), [("light", LIGHT), ("dark", DARK)])
def test_streets_and_water_are_drawn_once_for_a_drag(user, monkeypatch, choice, theme):
    user.window.choose_theme(choice)
    user.open(EXAMPLE)
    image = user.canvas.grab().toImage()
    seen = {
        image.pixel(x, y) for x in range(0, image.width(), 3) for y in range(0, image.height(), 3)
    }
    assert seen >= {QColor(each).rgb() for each in (theme.water, theme.street, theme.main_street)}
    user.qtbot.wait(300)
    drawings = []
    monkeypatch.setattr(backdrops, "paint_streets", lambda *_: drawings.append(1))
    for step in range(5):
        user.canvas.look_through(user.canvas.viewport.panned((step + 1.0, 0.0)))
        user.canvas.repaint()
    assert not drawings
    user.qtbot.waitUntil(lambda: drawings == [1])


def test_a_new_stop_out_of_reach_waits_aside_and_the_order_lasts_until_it_is_moved(user):
    user.open(EXAMPLE)
    state = user.state
    state.routes.keep_file_order()
    state.routes.reverse()
    order, length = state.routes.order().served[0], state.result.length
    state.editor.add_typed("Far", [10.0, 10.0])
    assert (state.result.length, state.problem.size) == (length, 12)
    assert [row.reason for row in state.problem.left_out] == ["It is off the map."]

    state.day.bring_back([0])
    assert "off the map" in user.result_line
    state.editor.set_coordinates(12, state.problem.data[3].tolist())
    assert tuple(stop for stop in state.routes.order().served[0] if stop != 12) == order
    assert "Ordered by hand" in user.result_line
