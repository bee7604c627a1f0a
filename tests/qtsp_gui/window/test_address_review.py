"""Suggestions, remembered addresses, and a map of another area."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from qtsp_gui.dialogs.messages import Button
from qtsp_gui.dialogs.remembered_addresses import RememberedDialog, remembered_addresses
from qtsp_gui.window import street_opener
from solver.base.bundled import resource
from tests.qtsp_gui.conftest import LEFT
from tests.tiny_maps import SMALL_TOWN

TOWN = resource("alderwick.osm.pbf")
TABLE = "name,address\nAnn,2 Meadow Lane\nBob,3 Bakker Street\nCy,15 Baker Road\n"


def entries(user):
    sheet = user.document.problem.sheet
    return sheet.columns[sheet.header.index("address_match")]


def test_a_suggestion_adds_its_stop_once(user):
    user.open(TOWN)
    box = user.views.road_bar.address
    user.focus()
    box.setFocus()
    user.qtbot.keyClicks(box, "10 bak")
    user.qtbot.waitUntil(lambda: box.suggestions.stringList() == ["10 Baker Street, Alderwick"])
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
        user.qtbot.keyClick(QApplication.activePopupWidget(), key)
    user.qtbot.waitUntil(lambda: user.document.problem.size == 1 and not box.text())
    assert (user.document.problem.names, entries(user)) == (
        ("10 Baker Street, Alderwick",),
        ("house",),
    )


def test_what_was_settled_is_not_asked_again_until_it_is_forgotten(user, tmp_path):
    (table := tmp_path / "a.csv").write_text(TABLE)

    def pick_the_first(dialog):
        assert dialog.table.topLevelItem(1).text(4) == "3 Baker Street, Alderwick"
        dialog.candidates.setCurrentRow(0)
        dialog.ok.setFocus()

    user.fill_in = pick_the_first
    user.window.files.open_paths([table, TOWN])
    places = user.document.problem.data.tolist()
    user.answers = [Button.Discard] * 2

    user.fill_in = never = lambda dialog: dialog.reject()
    table.write_text(TABLE.upper())
    user.window.files.open_paths([table])
    assert user.fill_in is never and user.document.problem.data.tolist() == places
    assert entries(user)[1] == "house, street corrected, remembered: 3 Baker Street, Alderwick"

    dialog = RememberedDialog(user.window, remembered_addresses())
    assert dialog.table.topLevelItemCount() == 2
    user.qtbot.mouseClick(dialog.forget_all, LEFT)
    user.window.files.open_paths([table])
    assert user.fill_in is None


def test_a_map_of_another_area_can_be_changed(user, tmp_path, monkeypatch):
    (other := tmp_path / "other.osm").write_text(SMALL_TOWN)
    reasons = []
    monkeypatch.setattr(street_opener, "get_map", lambda *asked: reasons.append(asked[-1]) or TOWN)
    user.window.files.open_paths([resource("alderwick-stops.csv"), other])
    assert (
        len(reasons) == 1
        and "other.osm does not have" in reasons[0]
        and "another area" in reasons[0]
    )
    assert (user.document.problem.size, user.document.problem.roads.streets.name) == (12, TOWN.name)
