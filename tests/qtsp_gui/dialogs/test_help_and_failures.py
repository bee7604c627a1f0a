import sys

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QApplication, QMessageBox

from qtsp_gui import entry
from qtsp_gui.desktop import failures, host, log
from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.help_window import HelpWindow
from tests.support import ROOT


def button_of(box, text):
    return next(each for each in box.buttons() if text in each.text())


def test_help_lists_only_the_manual(user):
    user.key("F1")
    reader = user.window.findChild(HelpWindow)
    assert reader.page.toPlainText().startswith("Getting started")
    assert reader.contents.count() == len(list((ROOT / "docs/manual").glob("*.md")))
    assert not reader.back.isEnabled()
    reader.page.anchorClicked.emit(QUrl("learn.md#follow-single-moves"))
    assert reader.contents.currentItem().text() == "Watch a method learn"
    assert reader.page.verticalScrollBar().value() > 0
    reader.close()


def test_help_follows_links_into_the_reference_and_comes_back(user):
    user.key("F1")
    reader = user.window.findChild(HelpWindow)
    reader.follow(QUrl("compare.md#work-from-a-script"))
    scrolled = reader.page.verticalScrollBar().value()
    reader.follow(QUrl("../command-line.md#paths"))
    assert reader.page.toPlainText().startswith("Command line")
    assert reader.contents.currentItem() is None
    reader.follow(QUrl("reference/limits.md"))
    assert reader.page.toPlainText().startswith("Limits")
    reader.back.click()
    reader.back.click()
    assert reader.contents.currentItem().text() == "Compare methods"
    assert reader.page.verticalScrollBar().value() == scrolled > 0
    reader.close()


def test_about_leads_to_the_licences(user, monkeypatch):
    monkeypatch.setattr(QMessageBox, "exec", lambda box: button_of(box, "Licences").click())
    user.window.commands["about"].trigger()
    reader = user.window.findChild(HelpWindow)
    assert "Lesser General Public License" in reader.page.toPlainText()
    reader.close()


def test_an_unexpected_error_is_logged_and_its_details_can_be_copied(user, monkeypatch):
    def copy(box):
        box.show()
        user.qtbot.mouseClick(button_of(box, "Copy details"), Qt.MouseButton.LeftButton)
        assert box.isVisible()
        assert box.text().startswith("Something went wrong")
        box.hide()

    monkeypatch.setattr(QMessageBox, "exec", copy)
    messages.show_failure(user.window, ZeroDivisionError("<b>oops"))
    assert "ZeroDivisionError: <b>oops" in QApplication.clipboard().text()
    assert "ZeroDivisionError: <b>oops" in log.path().read_text("utf-8")


def test_a_command_that_breaks_gives_a_sentence_and_logs_the_traceback(monkeypatch, capsys):
    monkeypatch.setattr("solver.cli.solve.solve", lambda *_: 1 / 0)
    example = ROOT / "resources/examples/1-villages.tsp"
    monkeypatch.setattr(sys, "argv", ["qtsp", "solve", str(example)])
    with pytest.raises(SystemExit, match="1"):
        entry.main()
    printed = capsys.readouterr().err
    assert "Traceback" not in printed
    assert str(log.path()) in printed
    assert "Traceback" in log.path().read_text("utf-8")


def test_without_qt_the_system_shows_the_failure(monkeypatch):
    def run(*command):
        if command[0] != "xmessage":
            raise FileNotFoundError
        shown.append(command[-1])

    shown = []
    monkeypatch.setattr(host, "run", run)
    if sys.platform == "win32":
        box = "ctypes.windll.user32.MessageBoxW"
        monkeypatch.setattr(box, lambda owner, text, *_: shown.append(text))
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(sys, "argv", ["qtsp"])
    monkeypatch.setitem(sys.modules, "qtsp_gui.desktop.failure_dialog", None)
    failures.report_fatal(ImportError("libEGL.so.1"))
    assert [text.split("\n")[:2] for text in shown] == [
        [failures.CANNOT_START, "ImportError: libEGL.so.1"]
    ]


def test_a_log_that_cannot_be_written_stops_nothing(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    for name in ("XDG_STATE_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
        monkeypatch.setenv(name, str(tmp_path / "file"))
    assert "ValueError: odd" in failures.record(ValueError("odd"))
    assert failures.log_notice() == ""


def test_a_program_with_no_standard_streams_still_runs(monkeypatch):
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    monkeypatch.setattr(sys, "argv", ["qtsp", "solve", "missing.tsp"])
    with pytest.raises(SystemExit, match="2"):
        entry.main()
    assert not host.has_terminal()


def test_pictures_fit_the_page_and_links_can_be_read_in_the_dark(user):
    user.window.choose_theme("dark")
    user.key("F1")
    reader = user.window.findChild(HelpWindow)
    reader.follow(QUrl("compare.md"))
    document = reader.page.document()
    assert document.resource(document.ResourceType.ImageResource, QUrl("../pictures/compare.png"))
    assert reader.page.document().size().width() <= reader.page.width()
    assert reader.page.palette().link().color().lightness() > 150
    reader.close()
