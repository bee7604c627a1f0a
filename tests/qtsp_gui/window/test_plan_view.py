"""The view Plan: a map, the user's own table, and one button."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinterInfo
from PySide6.QtWidgets import QApplication

from qtsp_gui.drawing.pins import pins_of
from qtsp_gui.export import printout
from qtsp_gui.state.arrangements import LEARN, PLAN
from solver import Settings
from solver.formats import read_problem
from solver.formats.table.further_rows import under_header_of
from tests.support import ROOT, only_on_windows

STOPS = """\
Customer,Note,Latitude,Longitude,Phone
Depot,,47.37,8.54,007
Ann,Leave with neighbour,47.40,8.50,008
Bob,,47.35,8.60,009
Cy,Ring twice,47.42,8.58,010
"""
# Qt warns of this on a Windows that has no printer.
needs_no_printer = pytest.mark.qt_log_ignore("Cannot be used on non-native printers", extend=True)


@pytest.fixture
def planner(user, tmp_path):
    (tmp_path / "stops.csv").write_text(STOPS, encoding="utf-8")
    user.open(tmp_path / "stops.csv")
    return user


def test_the_file_chooses_the_view_and_the_toolbar_switches_it(planner):
    assert planner.state.arrangement is PLAN
    assert not planner.views.settings_panel.isVisible()
    assert not planner.views.length_plot.isVisible()
    planner.press("learn_view")
    assert planner.views.settings_panel.isVisible()
    planner.press("plan_view")
    planner.open(ROOT / "resources" / "examples" / "2-star.tsp")
    assert planner.state.arrangement is LEARN


def test_one_button_gives_the_proven_order_in_short_lines(planner):
    planner.state.settings.use(Settings(preset="fixed"))
    planner.set_speed(300)
    planner.press("solve")
    run = planner.finish()
    assert run.settings.preset == "best"
    first, second = planner.result_line.splitlines()
    assert first.startswith("4 stops, ")
    assert second.startswith("The shortest possible order, proven · saves ")
    assert planner.listed("Name") == [run.problem.names[stop] for stop in (*run.tour, 0)]
    assert planner.listed("No.") == ["1", "2", "3", "4", "back"]


def test_every_column_is_shown_and_can_be_edited(planner, tmp_path):
    titles = [column.title for column in planner.stop_table.stops.columns]
    assert titles == ["Today", "No.", "Name", "Note", "Phone", "Latitude", "Longitude"]
    assert [planner.listed(title)[1] for title in titles[-3:]] == ["008", "47.4", "8.5"]
    planner.type_in_list("Bob", "Note", "Dog")
    planner.type_in_list("Bob", "Latitude", "47.1, 8.2")
    assert planner.document.problem.data[2].tolist() == [47.1, 8.2]
    planner.export("problem", tmp_path / "out.csv")
    assert read_problem(tmp_path / "out.csv").sheet.columns[1][2] == "Dog"


@pytest.mark.parametrize(
    "text",
    [
        "Di\tBack door\t47.3\t8.4\t011\nEd\t\t47.2\t8.3\t012\n",
        "Customer\tNote\tLatitude\tLongitude\tPhone\n"
        "Di\tBack door\t47.3\t8.4\t011\nEd\t\t47.2\t8.3\t012",
        "lon,lat,name,phone,note\n8.4,47.3,Di,011,Back door\n8.3,47.2,Ed,012,",
    ],
)
def test_pasted_rows_are_appended_to_their_columns(planner, text):
    QApplication.clipboard().setText(text)
    planner.key("Ctrl+V")
    problem = planner.document.problem
    assert problem.names == ("Depot", "Ann", "Bob", "Cy", "Di", "Ed")
    assert problem.data[4:].tolist() == [[47.3, 8.4], [47.2, 8.3]]
    assert [column[4] for column in problem.sheet.columns] == [
        "Di",
        "Back door",
        "47.3",
        "8.4",
        "011",
    ]
    planner.key("Ctrl+Z")
    assert planner.document.problem.size == 4


def test_a_pair_from_an_online_map_is_not_read_by_the_columns(user, tmp_path):
    (tmp_path / "a.csv").write_text("lon,lat,name\n8.54,47.37,A\n8.5,47.4,B\n", encoding="utf-8")
    user.open(tmp_path / "a.csv")
    sheet = user.document.problem.sheet
    assert under_header_of(sheet, "47.3, 8.4", None) is None
    QApplication.clipboard().setText("8.4,47.3,C")
    user.key("Ctrl+V")
    assert user.document.problem.data[2].tolist() == [47.3, 8.4]


def test_no_click_or_drag_on_the_map_changes_a_stop(planner):
    before = planner.document.problem
    planner.click(*planner.pixel(1))
    assert planner.document.selection == [1]
    for _ in range(2):
        planner.click(20, 20)
    planner.drag(planner.pixel(2), planner.pixel(2) + 30)
    planner.click(*planner.pixel(2), Qt.MouseButton.RightButton)
    planner.window.context_menus.for_stops.close()
    assert planner.document.problem is before and planner.document.selection == [2]


def test_the_menu_of_the_map_adds_and_moves_a_stop(planner):
    menus = planner.window.context_menus
    planner.click(*planner.pixel(1))
    for action, stop, spot in ((menus.move_here, 1, (40, 50)), (menus.add_here, 4, (90, 60))):
        planner.click(*spot, Qt.MouseButton.RightButton)
        planner.qtbot.mouseClick(
            menus.for_ground,
            Qt.MouseButton.LeftButton,
            pos=menus.for_ground.actionGeometry(action).center(),
        )
        assert planner.pixel(stop) == pytest.approx(spot, abs=1)


@needs_no_printer
def test_the_key_prints_the_route(planner, tmp_path, monkeypatch):
    def choose_a_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        return True

    monkeypatch.setattr(QPrintDialog, "exec", choose_a_file)
    planner.solve()
    planner.fill_in = lambda preview: None
    planner.key("Ctrl+P")
    assert (tmp_path / "printed.pdf").read_bytes().startswith(b"%PDF")


@only_on_windows
@needs_no_printer
def test_windows_without_a_printer_says_so(planner, monkeypatch):
    monkeypatch.setattr(QPrintDialog, "exec", lambda dialog: False)
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    planner.solve()
    planner.fill_in = lambda preview: None
    planner.key("Ctrl+P")
    assert "Windows has no printer" in planner.messages[-1]


def test_the_printout_wraps_a_long_cell_and_cuts_nothing(planner, tmp_path, monkeypatch):
    note, drawn = " ".join(f"word{number}" for number in range(1500)), []

    class Recorder(printout.QPainter):
        def drawText(self, *arguments):
            drawn.append(arguments[-1])
            return super().drawText(*arguments)

    monkeypatch.setattr(printout, "QPainter", Recorder)
    planner.state.editor.set_cell(1, 1, note)
    planner.solve()
    planner.export("tour", tmp_path / "route.pdf")
    lines = [text for text in drawn if text.startswith("word") or ": word0" in text]
    assert " ".join(lines).endswith(note)
    assert max(map(len, lines)) < 120


def test_a_pin_that_stands_aside_is_clicked_where_it_is(planner):
    planner.state.editor.add_typed("Next door", [47.37, 8.54])
    planner.canvas.zoom(2000, planner.pixel(4))
    pixels = planner.canvas.viewport.to_pixels(planner.document.cities.positions)
    aside = pins_of(planner.canvas.scene(), planner.canvas.viewport).places[4]
    assert abs(aside - pixels[4]).max() > 10
    planner.click(*aside)
    assert (planner.document.problem.size, planner.document.selection) == (5, [4])
