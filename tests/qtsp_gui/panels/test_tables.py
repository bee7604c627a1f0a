import subprocess
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from qtsp_gui.style.widgets import plain_tip
from qtsp_gui.window import recovery
from solver.formats import read_problem, write
from tests.support import SAMPLES


def pick(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def type_in(user, row, column, *texts):
    table = user.views.city_table
    user.press("learn_view")
    user.views.route_fold.setChecked(True)
    user.views.route_header.tabs.setCurrentIndex(1)
    user.focus()
    table.setCurrentIndex(table.cities.index(row, column))
    table.edit(table.currentIndex())
    for text in texts:
        user.qtbot.keyClicks(editor := QApplication.focusWidget(), text)
        user.qtbot.keyClick(editor, Qt.Key.Key_Return)
        user.qtbot.wait(10)


def test_a_spreadsheet_opens_without_a_question_and_its_route_goes_out(user, tmp_path):
    user.open(SAMPLES / "places_excel_de.csv")
    user.solve()
    assert not user.messages
    assert user.result_line.startswith("5 stops, 2,664.7 km in straight lines, not roads\n")
    user.press("learn_view")
    assert user.result_line.startswith(
        "Length 2,664.7 km in straight lines, not roads · the shortest possible, proven · found by "
    )
    pick(user.views.route_header.unit, "Miles")
    assert user.result_line.startswith("Length 1,655.7 mi")
    route = user.views.route_table.route
    assert [route.data(route.index(5, column)) for column in (1, 3)] == ["Zürich", "1,655.7"]
    user.export("tour", tmp_path / "route")
    assert sorted(read_problem(tmp_path / "route.xlsx").names) == sorted(
        user.document.problem.names
    )
    user.export("tour", tmp_path / "route.pdf")
    assert (tmp_path / "route.pdf").read_bytes().startswith(b"%PDF")
    user.key("Ctrl+C")
    assert QApplication.clipboard().text().startswith("stop\tName\tLongitude\tLatitude\tleg_mi")


def test_the_preview_asks_and_takes_the_roles(user):
    seen = []

    def choose(dialog):
        seen.append((dialog.verdict.text(), dialog.open_button.isEnabled()))
        pick(dialog.roles[1], "x")
        pick(dialog.roles[2], "y")
        pick(dialog.roles[2], "Latitude")
        seen.append((dialog.verdict.text(), dialog.roles[1].currentText()))

    QApplication.clipboard().setText("who\ta\tb\nAnn\t8.5\t47\nBob\t7\t51\n")
    user.fill_in = choose
    user.key("Ctrl+V")
    assert "not clear which columns among 'a' and 'b'" in seen[0][0]
    assert seen[0][1] is False
    assert seen[1] == (
        "2 places, latitude from 'b', longitude from 'a', names from 'who'.",
        "Longitude",
    )
    assert user.document.problem.data.tolist() == [[47, 8.5], [51, 7]]
    assert user.state.is_modified


def test_a_bad_cell_can_be_corrected_and_a_bad_row_left_out(user, tmp_path):
    seen = []

    def cure(dialog):
        seen.append(dialog.verdict.text())
        dialog.table.item(3, 1).setText("30")
        user.qtbot.waitUntil(lambda: "Row 4" in dialog.verdict.text())
        seen.append(dialog.leave_out.text())
        dialog.leave_out.click()
        seen.append(dialog.verdict.text())
        dialog.skip.click()
        seen.append([dialog.table.item(row, 0).font().strikeOut() for row in (3, 4, 5)])

    (path := tmp_path / "a.csv").write_text("name,x,y\nA,0,0\nB,,40\nC,?,1\nD,,\nE,5,5\n")
    user.fill_in = cure
    user.open(path)
    assert seen[0].startswith("Row 3: The city's x is missing")
    assert seen[1:] == ["&Leave out row 4", seen[0].replace("3", "5"), [False, True, True]]
    assert user.document.problem.data.tolist() == [[0, 0], [30, 40], [5, 5]]
    user.solve()
    assert "2 rows of the file left out" in user.result_line
    user.export("tour", tmp_path / "route.pdf")
    assert not user.messages


def test_a_point_without_a_position_can_be_left_out(user):
    user.answers = [QMessageBox.StandardButton.Yes]
    user.open(SAMPLES / "null_island_1.json")
    assert "Point 5 is at 0, 0" in user.messages[0] and "--" not in user.messages[0]
    assert len(user.document.problem.left_out) == 1


def test_typing_adds_renames_and_moves(user):
    user.window.commands["empty_globe"].trigger()
    type_in(user, 0, 0, "<b>Home", "47 30 N", "8,25")
    type_in(user, 1, 1, "-33.75, -70.125")
    type_in(user, 1, 0, "=1+1")
    type_in(user, 0, 1, "95")
    assert "off the globe" in user.window.statusBar().currentMessage()
    type_in(user, 0, 2, "9")
    assert user.document.problem.names == ("<b>Home", "=1+1")
    assert user.document.problem.data.tolist() == [[47.5, 9], [-33.75, -70.125]]
    cities = user.views.city_table.cities
    assert cities.data(cities.index(0, 0), Qt.ItemDataRole.ToolTipRole) == plain_tip("<b>Home")
    assert "<b>" not in plain_tip("<b>Home")
    user.press("undo")
    assert user.document.problem.data[0].tolist() == [47.5, 8.25]


def test_land_lies_under_the_places(user):
    QApplication.clipboard().setText("lat,lon\n0,-30\n20,10\n65,-175")
    user.window.choose_theme("light")
    user.key("Ctrl+V")
    picture = user.canvas.grab().toImage()
    under = [picture.pixelColor(int(x) - 1, int(y) + 22).name() for x, y in map(user.pixel, (0, 1))]
    assert under == ["#e2eef8", "#fbf8f0"]


def test_no_route_is_said_and_none_is_shown(user):
    user.open(SAMPLES / "star.csv")
    assert user.solve() is None
    assert "only by way of 'Hub'" in user.messages[0]


def test_unsaved_work_is_copied_until_it_is_saved(user, tmp_path):
    user.place_cities()
    user.qtbot.waitUntil(lambda: any(recovery._folder().glob("*.qtsp")))
    assert read_problem(next(recovery._folder().glob("*.qtsp"))) == user.document.problem
    user.will_choose(tmp_path / "a.qtsp")
    user.key("Ctrl+S")
    user.qtbot.waitUntil(lambda: not any(recovery._folder().glob("*.qtsp")))


@pytest.mark.parametrize("answer", ["Open", "Discard", "Cancel"])
def test_work_is_offered_only_once_its_program_is_gone(user, answer):
    recovery._folder().mkdir(parents=True)
    write(copy := recovery._folder() / "other.qtsp", read_problem(SAMPLES / "places.csv"))
    holding = (
        "from PySide6.QtCore import QLockFile as L; l = L(input()); l.lock(); print(); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-u", "-c", holding], **pipes) as other:
        print(copy.with_suffix(".lock"), file=other.stdin, flush=True)
        other.stdout.readline()
        user.window.begin_with(None)
        other.kill()
    assert not user.messages
    user.answers = [QMessageBox.StandardButton[answer]]
    user.window.begin_with(None)
    assert "places, 5 cities" in user.messages[0]
    assert (user.document.problem.size == 5) == user.state.is_modified == (answer == "Open")
    assert copy.exists() == (answer == "Cancel")


def test_rows_can_be_typed_or_pasted_one_after_another(user):
    user.window.commands["empty_globe"].trigger()
    table = user.views.city_table

    def cursor():
        return table.currentIndex().row(), table.currentIndex().column()

    type_in(user, 0, 0, "Home", "north")
    assert cursor() == (0, 1)
    type_in(user, 0, 1, "47", "8")
    assert cursor() == (1, 0)
    for text in ("Shop\t46,5\t7\n", "45.5, 9.25"):
        QApplication.clipboard().setText(text)
        user.key("Ctrl+V")
    assert user.document.problem.data.tolist() == [[47, 8], [46.5, 7], [45.5, 9.25]]
    assert user.document.problem.names[:2] == ("Home", "Shop")
    assert cursor() == (3, 0)


def test_a_file_opened_after_a_pasted_table_is_not_modified(user):
    QApplication.clipboard().setText("x,y\n1,2\n3,4")
    user.key("Ctrl+V")
    user.answers = [QMessageBox.StandardButton.Discard]
    user.open(SAMPLES / "places.csv")
    assert not user.state.is_modified
