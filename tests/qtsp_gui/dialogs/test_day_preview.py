from PySide6.QtWidgets import QApplication

from tests.qtsp_gui.panels.test_tables import pick

TABLE = """\
name,lat,lon,From,Until,Kunde möchte,Driver
Depot,47.1,9.5,,,,
Ann,47.2,9.5,900,1030,,Tom
Bob,47.3,9.5,1000,1130,10:45,Eva
"""


def test_the_preview_asks_about_times_and_takes_the_roles_of_the_day(user, tmp_path):
    def answer(dialog):
        seen.append((dialog.verdict.text(), dialog.fields["time_numbers"].isVisible()))
        pick(dialog.fields["time_numbers"], "Hours and minutes (830 is 8:30)")
        seen.append([box.currentText() for box in dialog.roles[3:]])
        seen.append(dialog.remarks.text() + dialog.table.item(3, 3).toolTip())
        pick(dialog.roles[5], "Appointment")
        pick(dialog.roles[6], "Keep as it is")

    seen = []
    (path := tmp_path / "day.csv").write_text(TABLE, "utf-8")
    user.fill_in = answer
    user.open(path)
    assert seen[0][0].startswith("Row 3: Times such as '900' could be") and seen[0][1]
    assert seen[1] == ["Earliest time", "Latest time", "Keep as it is", "Vehicle"]
    assert "'Kunde möchte'" in seen[2] and "Read as 09:00–10:30" in seen[2]
    day = user.state.problem.day
    assert [day.terms_of(stop).windows for stop in (1, 2)] == [((540, 630),), ((645, 645),)]
    assert len(day.vehicles) == 1

    QApplication.clipboard().setText("Cy\t47.4\t9.5\t13:00\t14:00\t\tTom\n")
    user.key("Ctrl+V")
    terms = user.state.problem.day.terms_of(3)
    assert (terms.windows, terms.vehicle) == (((780, 840),), "")
