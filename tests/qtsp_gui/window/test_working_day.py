"""A day in Plan: its hours and vehicles, the one list, and changes by hand."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from qtsp_gui.dialogs import vehicle_dialog
from qtsp_gui.panels.plan.rows import Kind
from qtsp_gui.style.theme import LIGHT
from solver import Settings
from solver.problem.source_table import Role

# At 60 km/h a step of 10 along x takes ten minutes.
PLAIN = "Name,x,y,Note\nDepot,0,0,\nAnn,10,0,Dog\nBob,20,0,\nCafé Cy,20,10,Key 12\nDi,0,10,\n"
FLEET = """\
Name,x,y,Boxes,Driver
Depot,0,0,,
Ann,10,0,2,Maria
Bob,20,0,3,Maria
Cy,-10,0,1,Tom
Di,-20,0,4,Tom
"""
ABOVE, BELOW = QPoint(0, -6), QPoint(0, 6)
LEFT = Qt.MouseButton.LeftButton


def opened(user, folder, text):
    (folder / "day.csv").write_text(text, encoding="utf-8")
    user.open(folder / "day.csv")
    user.enter(user.views.day_bar.speed, "60")
    user.enter(user.views.day_bar.departure, "8")
    user.window.commands["file_order"].trigger()
    return user


@pytest.fixture
def planner(user, tmp_path):
    return opened(user, tmp_path, PLAIN)


@pytest.fixture
def dispatcher(user, tmp_path):
    return opened(user, tmp_path, FLEET)


def names(user):
    return " ".join(name.split()[-1] for name in user.listed("Name"))


def wide_rows(user, kind):
    return [row.text for row in user.stop_table.stops.rows if row.kind is kind]


def set_term(user, name, role, text):
    user.click_in_list(name)
    user.enter(user.views.stop_list.form.fields[role], text)


def pick(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def test_a_departure_alone_gives_every_row_its_time_and_keeps_the_proof(user, tmp_path):
    (tmp_path / "day.csv").write_text(PLAIN, encoding="utf-8")
    user.open(tmp_path / "day.csv")
    user.solve()
    user.enter(user.views.day_bar.departure, "7:30")
    assert user.views.day_bar.speed.text() == "30"
    assert user.listed("Time")[::5] == ["07:30", "09:30"] and all(user.listed("Time"))
    user.enter(user.views.day_bar.service, "5")
    assert user.result_line.startswith("5 stops, 2 h 20 min, ") and "proven" in user.result_line
    user.enter(user.views.day_bar.departure, "half past")
    assert "not a time" in user.window.statusBar().currentMessage()
    assert user.state.problem.day.departure == 450

    before = names(user)
    user.drag_row(user.cell("Bob"), user.cell("Depot") + BELOW)
    assert names(user).startswith("Depot Bob") and "proven" not in user.result_line
    assert "Ordered by hand" in user.result_line
    user.key("Ctrl+Z")
    assert names(user) == before and "proven" in user.result_line


def test_a_dragged_row_makes_another_late_at_once_and_solve_mends_that(planner):
    set_term(planner, "Ann", Role.WINDOW, "until 8:15")
    assert planner.listed("Hours")[1] == "until 08:15" and "△" not in planner.result_line
    planner.drag_row(planner.cell("Bob"), planner.cell("Ann") + ABOVE)
    assert (names(planner), planner.listed("Time")[2]) == ("Depot Bob Ann Cy Di Depot", "08:30")
    assert wide_rows(planner, Kind.REMARK) == ["15 min late: it closes at 08:15"]
    late = planner.stop_table.indexAt(planner.cell("Ann", "Time"))
    assert late.data(Qt.ItemDataRole.ForegroundRole) == QColor(LIGHT.error)
    assert planner.canvas.scene().layers.late == (1,) and "△ 1 stop late" in planner.result_line

    planner.solve()
    assert names(planner) == "Depot Ann Bob Cy Di Depot"
    assert planner.result_line.splitlines()[1:] == ["Planned by PyVRP"]
    planner.key("Ctrl+Z")
    assert names(planner) == "Depot Bob Ann Cy Di Depot"


def test_a_stop_that_cannot_be_served_is_listed_with_its_reason(planner):
    set_term(planner, "Bob", Role.WINDOW, "8:05")
    planner.solve()
    assert wide_rows(planner, Kind.HEADING)[0] == "Not served (1)"
    assert wide_rows(planner, Kind.REMARK) == ["Is due at 08:05; the earliest arrival is 08:20"]
    assert (
        planner.result_line.startswith("3 of 4 stops")
        and "1 stop not served" in planner.result_line
    )
    planner.drag_row(planner.cell("Bob"), planner.cell("Depot") + BELOW)
    assert wide_rows(planner, Kind.REMARK) == ["15 min late: it is due at 08:05"]
    planner.press("learn_view")
    assert planner.result_line.endswith("1 stop late")


def test_hours_without_a_speed_are_not_ignored(planner):
    set_term(planner, "Ann", Role.WINDOW, "9-10")
    planner.enter(planner.views.day_bar.speed, "")
    assert "need a speed" in planner.result_line
    planner.press("solve")
    assert "speed" in planner.messages[-1] and not planner.state.runner.is_busy


def test_a_learning_preset_says_that_it_cannot_keep_hours(planner):
    set_term(planner, "Ann", Role.WINDOW, "9-10")
    planner.press("learn_view")
    planner.start(preset="fixed")
    assert "cannot keep hours or loads" in planner.views.settings_panel.methods.remark.text()
    assert "cannot keep hours or loads" in planner.messages[-1]
    planner.state.settings.use(Settings())
    assert "PyVRP" in planner.views.settings_panel.methods.remark.text()


def test_the_list_is_searched_sorted_and_filtered(planner):
    stop_list, header = planner.views.stop_list, planner.stop_table.horizontalHeader()
    planner.qtbot.keyClicks(stop_list.search, "cafe key")
    assert names(planner) == "Cy"
    stop_list.search.clear()
    for expected in ("Ann Bob Cy Depot Di", "Di Depot Cy Bob Ann"):
        header.sectionClicked.emit(planner.stop_table.stops.column_of("Name"))
        assert names(planner) == expected
    planner.drag_row(planner.cell("Bob"), planner.cell("Di") + ABOVE)
    assert "sorted" in planner.window.statusBar().currentMessage()
    header.sectionClicked.emit(planner.stop_table.stops.column_of("No."))
    assert names(planner) == "Depot Ann Bob Cy Di Depot"
    set_term(planner, "Di", Role.WINDOW, "8:01")
    pick(stop_list.filter, "To be checked")
    assert names(planner) == "Di"


def test_stops_go_and_come_without_upsetting_the_order(planner):
    planner.window.commands["reverse"].trigger()
    whole = planner.state.problem
    tick = planner.cell("Bob", "Today")
    planner.click_in_list("Bob", "Today")
    for event in (planner.qtbot.mouseDClick, planner.qtbot.mouseRelease):  # a double click
        event(planner.stop_table.viewport(), LEFT, pos=tick)
    planner.settle()
    assert names(planner) == "Depot Di Cy Ann Depot Bob"
    assert wide_rows(planner, Kind.HEADING) == ["Not today (1)"]
    planner.click_in_list("Bob", "Today")
    assert names(planner) == "Depot Di Cy Bob Ann Depot" and planner.state.problem == whole
    QApplication.clipboard().setText("Ed\t10\t11\t\n")
    planner.key("Ctrl+V")
    planner.click_in_list("Ann")
    planner.key("Del")
    assert names(planner) == "Depot Di Ed Cy Bob Depot"
    for _ in range(5):
        planner.key("Ctrl+Z")
    assert names(planner) == "Depot Ann Bob Cy Di Depot" and len(planner.results) == 1


def test_a_stop_is_typed_into_the_last_row(planner):
    table = planner.stop_table
    planner.focus()
    last = table.visualRect(table.stops.index(len(table.stops.rows) - 1, 2))
    planner.qtbot.mouseClick(table.viewport(), LEFT, pos=last.topLeft() + QPoint(9, 9))
    planner.enter(QApplication.focusWidget(), "Ed, 15, 0")
    assert names(planner) == "Depot Ann Ed Bob Cy Di Depot"


def test_a_row_that_could_not_be_read_is_mended_and_brought_back(user, tmp_path):
    user.fill_in = lambda dialog: (dialog.skip.click(), user.qtbot.wait(50))
    opened(user, tmp_path, PLAIN + "Ed,15,?,Bell\n")
    assert wide_rows(user, Kind.HEADING) == ["Left out of the file (1)"]

    def mend(dialog):
        dialog.table.item(dialog.table.rowCount() - 1, 2).setText("0")
        user.qtbot.waitUntil(dialog.open_button.isEnabled)

    user.fill_in = mend
    user.click_in_list("Ed", "Today")
    assert names(user) == "Depot Ann Ed Bob Cy Di Depot" and not user.state.problem.left_out
    assert user.listed("Note")[2] == "Bell"


def test_solve_plans_only_what_follows_the_locked_stops(planner):
    planner.click_in_list("Café Cy")
    planner.key("Alt+Home")
    planner.click_in_list("Ann")
    planner.key("Ctrl+L")
    planner.window.commands["reverse"].trigger()
    assert names(planner) == "Depot Cy Ann Di Bob Depot"
    planner.solve()
    assert names(planner) == "Depot Cy Ann Bob Di Depot" and "proven" not in planner.result_line
    planner.window.commands["unlock"].trigger()
    assert planner.state.problem.is_plain and names(planner) == "Depot Cy Ann Bob Di Depot"


def test_a_row_dragged_to_another_vehicle_takes_its_load_along(dispatcher):
    def limit_tom(dialog):
        dialog.table.item(1, vehicle_dialog.CAPACITY).setText("6")

    dispatcher.fill_in = limit_tom
    dispatcher.views.day_bar.vehicles.click()
    dispatcher.drag_row(dispatcher.cell("Bob"), dispatcher.cell("Di") + BELOW)
    assert names(dispatcher) == "Depot Ann Depot Depot Cy Di Bob Depot"
    assert dispatcher.listed("Vehicle")[6] == "Tom"
    assert "△ Tom: 2 boxes over its capacity" in dispatcher.result_line
    assert "08:00–09:20 · 1 h 20 min · 8 of 6 boxes" in wide_rows(dispatcher, Kind.HEADING)[1]

    bars = dispatcher.views.timetable.bars
    dispatcher.qtbot.wait(10)
    marias_bar = bars.mapToGlobal(QPoint(40, bars.top_of(0) + 5))
    viewport = dispatcher.stop_table.viewport()
    dispatcher.drag_row(dispatcher.cell("Bob"), viewport.mapFromGlobal(marias_bar))
    assert [each.load for each in bars.timetables] == [5, 5]


def test_a_vehicle_is_shown_alone_from_its_bar(dispatcher):
    bars = dispatcher.views.timetable.bars
    dispatcher.qtbot.mouseClick(bars, LEFT, pos=QPoint(20, bars.top_of(1) + 5))
    assert names(dispatcher) == "Depot Cy Di Depot"
    assert dispatcher.canvas.scene().layers.only_route == 1
    assert dispatcher.views.stop_list.filter.currentText() == "Tom"
    pick(dispatcher.views.stop_list.filter, "All stops")
    assert (
        dispatcher.canvas.scene().layers.only_route is None and len(names(dispatcher).split()) == 8
    )


def test_vehicles_are_renamed_removed_and_given_hours_and_ends(dispatcher):
    def change(dialog):
        dialog.count.setValue(3)
        dialog.table.setCurrentCell(0, vehicle_dialog.NAME)
        dialog.remove.click()
        dialog.table.item(0, vehicle_dialog.NAME).setText("Tim")
        dialog.table.item(1, vehicle_dialog.DEPARTURE).setText("soon")
        dialog.accept()
        assert dialog.error.text().startswith("Vehicle 2: 'soon' is not a time")
        dialog.table.item(1, vehicle_dialog.DEPARTURE).setText("9:30")
        dialog.table.setCurrentCell(1, vehicle_dialog.START)
        dialog.table.indexWidget(dialog.table.currentIndex()).setCurrentText("Bob")
        dialog.balance.setChecked(True)

    dispatcher.click_in_list("Di", "Today")
    dispatcher.fill_in = change
    dispatcher.window.commands["vehicles"].trigger()
    dispatcher.click_in_list("Di", "Today")
    day = dispatcher.state.problem.day
    assert [(v.name, v.departure, v.start) for v in day.vehicles] == [
        ("Tim", None, None),
        ("", 570, 2),
    ]
    assert [terms.vehicle for terms in day.terms] == ["", "", "", "Tim", "Tim"] and day.balance
    assert not dispatcher.state.result.solution.unserved


def test_a_project_keeps_the_order_the_locks_and_the_ticks(dispatcher, tmp_path):
    set_term(dispatcher, "Ann", Role.WINDOW, "until 8:15")
    dispatcher.click_in_list("Bob")
    dispatcher.key("Alt+Up")
    dispatcher.key("Ctrl+L")
    dispatcher.click_in_list("Di", "Today")
    before = dispatcher.stop_table.stops.rows, dispatcher.result_line
    assert "by hand" in before[1] and "1 stop late" in before[1]
    dispatcher.will_choose(tmp_path / "day.qtsp")
    dispatcher.key("Ctrl+S")
    dispatcher.key("Ctrl+N")
    dispatcher.open(tmp_path / "day.qtsp")
    assert (dispatcher.stop_table.stops.rows, dispatcher.result_line) == before
    dispatcher.click_in_list("Di", "Today")
    assert dispatcher.listed("Load (boxes)").count("4") == 1


def test_a_check_judges_an_order_by_hand_and_does_not_replace_it(planner):
    planner.click_in_list("Bob")
    planner.key("Alt+Home")
    planner.state.runner.kernels.start()
    planner.qtbot.waitUntil(planner.window.commands["prove"].isEnabled, timeout=60_000)
    planner.key("F9")
    planner.finish()
    assert names(planner) == "Depot Bob Ann Cy Di Depot"
    assert "Ordered by hand · at most 23.6% above the shortest" in planner.result_line
