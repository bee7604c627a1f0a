"""A table with columns of addresses: its text and its places stay together."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from qtsp_gui.dialogs.messages import Button
from qtsp_gui.window import recovery
from solver.formats import read_project, write
from tests.qtsp_gui.conftest import LEFT
from tests.tiny_maps import STREET, osm_text, place

HOUSES = {"1": (0, 0.1), "2": (1, 0.1), "3": (2, 0.1)}
ASH, ELM = "addr:postcode=1001 addr:city=Ash", "addr:postcode=1002 addr:city=Elm"
TWO_TOWNS = osm_text(
    {"A": (0, 0), "B": (2, 0), "C": (50, 0), "D": (52, 0)}
    | {n: (*at, f"addr:street=High~Street addr:housenumber={n} {ASH}") for n, at in HOUSES.items()}
    | {"E": (50, 0.1, f"addr:street=High~Street addr:housenumber=2 {ELM}")},
    {"AB": f"{STREET} name=High~Street", "BC": STREET, "CD": f"{STREET} name=High~Street"},
)
TABLE = """\
Customer,Street,Postcode,Town,Phone,Notes
Ann,High Street 1,1001,Ash,007,
Bob,High Street 2,,Ash,008,Ring twice
"""
TOWN_COLUMN = 3


def open_table(user, folder, text=TABLE):
    (folder / "towns.osm").write_text(TWO_TOWNS, encoding="utf-8")
    (folder / "stops.csv").write_text(text, encoding="utf-8")
    user.window.files.open_paths([folder / "stops.csv", folder / "towns.osm"])


@pytest.fixture
def planner(user, tmp_path):
    open_table(user, tmp_path)
    assert not user.state.is_modified
    return user


def stop(user, city):
    """Return the cells that the user's file has, the match, and the place."""
    problem = user.document.problem
    cells = [column[city] for column in problem.sheet.columns]
    assert len(cells) == 9
    return cells[:6], cells[-1], tuple(problem.data[city].tolist())


def change_town(user, town, in_dialog=None):
    user.fill_in = in_dialog
    user.state.editor.set_cell(1, TOWN_COLUMN, town)
    QApplication.processEvents()
    assert user.fill_in is None


BOB = ["Bob", "High Street 2", "", "Ash", "008", "Ring twice"], "house", place(1, 0.1)
MOVED = ["Bob", "High Street 2", "", "Elm", "008", "Ring twice"], "house", place(50, 0.1)


def test_a_town_and_its_place_change_in_one_step(planner):
    change_town(planner, "Elm")
    assert stop(planner, 1) == MOVED
    planner.key("Ctrl+Z")
    assert stop(planner, 1) == BOB and not planner.state.is_modified


def test_a_cancelled_look_up_changes_nothing(planner):
    change_town(planner, "Oak", lambda dialog: dialog.reject())
    assert stop(planner, 1) == BOB and not planner.state.is_modified


def respell(user, text):
    def in_dialog(dialog):
        dialog.spelling.setText(text)
        user.qtbot.keyClick(dialog.spelling, Qt.Key.Key_Return)
        dialog.ok.setFocus()

    return in_dialog


def test_a_changed_address_can_be_respelt(planner):
    change_town(planner, "Oak", respell(planner, "High Street 2, Elm"))
    assert stop(planner, 1) == MOVED


def test_a_stop_can_keep_its_place_on_purpose(planner):
    def keep(dialog):
        planner.qtbot.mouseClick(dialog.keep_place, LEFT)
        dialog.ok.setFocus()

    change_town(planner, "Oak", keep)
    cells, match, where = stop(planner, 1)
    assert (cells[TOWN_COLUMN], match, where) == ("Oak", "placed by hand", BOB[2])


def test_an_exported_table_is_looked_up_too(planner, tmp_path):
    write(tmp_path / "out.csv", planner.document.problem)
    planner.window.files.open_paths([tmp_path / "out.csv", tmp_path / "towns.osm"])
    change_town(planner, "Elm")
    assert stop(planner, 1) == MOVED


def test_without_a_map_the_user_is_asked(planner):
    planner.window.commands["remove_streets"].trigger()
    planner.answers = [Button.No]
    change_town(planner, "Elm")
    assert stop(planner, 1) == BOB and "cannot be looked up" in planner.messages[0]
    planner.answers = [Button.Yes]
    change_town(planner, "Elm")
    assert stop(planner, 1) == (MOVED[0], "address changed since", BOB[2])


def test_a_name_that_is_the_address_is_looked_up(user, tmp_path):
    open_table(user, tmp_path, "Address;Town\nHigh Street 1;Ash\nHigh Street 2;Ash\n")
    assert user.document.problem.names == ("High Street 1", "High Street 2")
    user.state.editor.rename(1, "High Street 3")
    QApplication.processEvents()
    problem = user.document.problem
    assert (problem.names[1], *problem.data[1]) == ("High Street 3", *place(2, 0.1))


def test_a_review_is_unsaved_work_and_its_respelling_is_kept(user, tmp_path):
    user.fill_in = respell(user, "High Street 3, 1001 Ash")
    open_table(user, tmp_path, TABLE + "Cy,Hihg Stret 3,1001,Ahs,009,\n")
    cy = ["Cy", "High Street 3", "1001", "Ash", "009", ""]
    assert stop(user, 2) == (cy, "house", place(2, 0.1))
    user.qtbot.waitUntil(lambda: any(recovery._folder().glob("*.qtsp")))
    assert read_project(next(recovery._folder().glob("*.qtsp"))).problem == user.document.problem
    user.answers = [Button.Cancel]
    user.key("Ctrl+Q")
    assert "not been saved" in user.messages[0] and user.window.isVisible()


@pytest.mark.parametrize(
    ("text", "phone", "notes"),
    [
        ("Cy\tHigh Street 3\t1001\tAsh\t009\t\r\n", "009", ""),
        ("Cy\tHigh Street 3\t1001\tAsh", "", ""),
        ("Cy\tHigh Street 3\t1001\tAsh\t009\tDog\t\t\t\t\t\n", "009", "Dog"),
        ('Cy\tHigh Street 3\t1001\tAsh\t009\t"Dog\nCat"\n', "009", "Dog\nCat"),
        ("Cy,High Street 3,1001,Ash,009,Dog\n", "009", "Dog"),
        ("Cy;High Street 3;1001;Ash;009;Dog, cat\n", "009", "Dog, cat"),
        ("Town\tStreet\tCustomer\tPostcode\nAsh\tHigh Street 3\tCy\t1001\n", "", ""),
        ("Name\tAddress\nCy\tHigh Street 3, 1001 Ash\n", "", ""),
    ],
)
@pytest.mark.parametrize("on_new_row", [False, True])
def test_pasted_rows_land_in_the_columns_of_the_table(planner, text, phone, notes, on_new_row):
    if on_new_row:
        (table := planner.stop_table).setFocus()
        table.setCurrentIndex(table.stops.index(2, 2))
    QApplication.clipboard().setText(text)
    planner.key("Ctrl+V")
    cy = ["Cy", "High Street 3", "1001", "Ash", phone, notes]
    assert (stop(planner, 2), planner.messages) == ((cy, "house", place(2, 0.1)), [])
    assert planner.document.problem.names == ("Ann", "Bob", "Cy")


def test_a_pasted_row_in_doubt_is_reviewed_or_cancelled(planner):
    QApplication.clipboard().setText("Cy\tHihg Stret 3\t1001\tAsh\t009\t\n")
    planner.fill_in = lambda dialog: dialog.reject()
    planner.key("Ctrl+V")
    assert planner.document.problem.size == 2 and not planner.state.is_modified
    planner.fill_in = respell(planner, "High Street 3, 1001, Ash")
    planner.key("Ctrl+V")
    assert stop(planner, 2)[0] == ["Cy", "High Street 3", "1001", "Ash", "009", ""]


def test_a_pasted_row_keeps_its_own_coordinates(planner):
    QApplication.clipboard().setText("Cy\tFarm\t\t\t009\t\t0.011\t10.003\tplaced by hand\n")
    planner.key("Ctrl+V")
    assert stop(planner, 2) == (["Cy", "Farm", "", "", "009", ""], "placed by hand", place(3, 1))


def test_a_typed_address_goes_into_the_columns(planner):
    planner.qtbot.keyClicks(planner.views.road_bar.address, "High Street 3, 1001 Ash\r")
    assert stop(planner, 2)[0][1:4] == ["High Street 3", "1001", "Ash"]
