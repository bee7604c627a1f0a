import shutil
import subprocess
import sys

import pytest
from platformdirs import user_data_path

from qtsp_gui.desktop import file_types, menu_entry

pytestmark = pytest.mark.skipif(not menu_entry.is_supported(), reason="menu entries are for Linux")
needs_desktop_tools = pytest.mark.skipif(
    not all(map(shutil.which, ("gio", "desktop-file-validate", "update-mime-database"))),
    reason="needs libglib2.0-bin, desktop-file-utils and shared-mime-info",
)


def test_the_help_menu_adds_and_removes_the_entry(user):
    action = user.window.commands["menu_entry"]
    action.trigger()
    assert action.isChecked()
    assert (user_data_path() / "icons/hicolor/scalable/apps/qtsp.svg").exists()
    action.trigger()
    assert not action.isChecked()
    assert not list(user_data_path().rglob("*qtsp*"))


@needs_desktop_tools
@pytest.mark.parametrize("folder", ["My Téléchargements", 'a"b$HOME`c\\d', "100%f"])
def test_a_desktop_starts_the_program_from_any_folder(folder, tmp_path, monkeypatch):
    (program := tmp_path / folder / "qtsp").parent.mkdir()
    program.write_text('#!/bin/sh\necho "opened $1"\n')
    program.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(program))
    monkeypatch.setattr(menu_entry, "FROZEN", True)
    menu_entry.set_installed(True)
    entry = user_data_path() / "applications/qtsp.desktop"
    assert subprocess.check_output(["desktop-file-validate", entry]) == b""
    launched = subprocess.check_output(["gio", "launch", entry, tmp_path / "a b.tsp"], text=True)
    assert launched == f"opened {tmp_path}/a b.tsp\n"


@needs_desktop_tools
def test_a_desktop_knows_our_files_and_leaves_other_maps_alone(tmp_path):
    def is_ours(name, content):
        (tmp_path / name).write_text(content)
        facts = subprocess.check_output(
            ["gio", "info", "-a", "standard::content-type", tmp_path / name]
        )
        entry = (user_data_path() / "applications/qtsp.desktop").read_bytes()
        return facts.split()[-1] + b";" in entry

    menu_entry.set_installed(True)
    assert is_ours("a.tsp", "NAME: a\n")
    assert is_ours("a.map", "type octile\nheight 1\n")
    for suffix in file_types.SHARED.keys() - {".map"}:
        assert is_ours(f"a{suffix}", "a\n"), suffix
    assert not is_ours("linker.map", "Memory Configuration\n")


@needs_desktop_tools
@pytest.mark.skipif(not shutil.which("xdg-mime"), reason="needs xdg-utils")
def test_a_spreadsheet_still_opens_in_its_usual_program(tmp_path, monkeypatch):
    (system := tmp_path / "system/applications").mkdir(parents=True)
    entry = "[Desktop Entry]\nType=Application\nName=Calc\nExec=true %f\nMimeType=text/csv;\n"
    (system / "calc.desktop").write_text(entry)
    subprocess.check_call(["update-desktop-database", system])
    (settings := tmp_path / "settings").mkdir()
    monkeypatch.setenv("XDG_CONFIG_HOME", str(settings))
    monkeypatch.setenv("XDG_DATA_DIRS", str(system.parent))
    menu_entry.set_installed(True)
    usual, *offered = subprocess.check_output(["gio", "mime", "text/csv"], text=True).splitlines()
    assert usual.endswith("calc.desktop") and "\tqtsp.desktop" in offered
