"""The installer that `make app-windows` builds, under Wine in a prefix that has no Python.

The tests follow one installation from its start to its end, and so depend on their order.
"""

import json
import re
import shutil
import subprocess
import time
import zipfile

import pytest

from solver import Settings, __version__, solve
from solver.formats import read_problem
from tests.bundle.contents import check_osmium, check_pillow, check_pyvrp, check_secure_connections
from tests.support import ROOT

FOLDER = "C:\\My Prográms\\QTSP"
CLASSES = "HKCU\\Software\\Classes"
APP_KEY = "HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall\\QTSP"
EXAMPLES = ROOT / "resources/examples"
SETUP = ROOT / "dist" / f"qtsp-{__version__}-windows-setup.exe"


class Computer:
    def __init__(self, wine):
        self.wine = wine
        self.drive = wine.prefix / "drive_c"
        self.folder = self.drive / "My Prográms/QTSP"
        (desk := self.drive / "Schreibtisch ü").mkdir()
        self.desk = desk

    def run(self, *words):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with self.wine.start(*words, cwd=self.desk, **pipes) as process:
            try:
                out, err = process.communicate(timeout=600)
            finally:
                process.kill()
        return process.returncode, out.decode(errors="replace"), err.decode(errors="replace")

    def qtsp(self, *words):
        return self.run(f"{FOLDER}\\qtsp-console.exe", *words)

    def install(self, setup, folder=""):
        # The folder comes last and without quotes, so its words are given one by one.
        return self.run(setup, "/S", *(f"/D={folder}".split() if folder else ()))[0]

    def value(self, key, name=""):
        _, out, _ = self.run("reg", "query", key, *(("/v", name) if name else ("/ve",)))
        found = re.search(r"REG_SZ +(.*)", out)
        return found and found[1].strip().replace("(value not set)", "")

    def double_click(self, path):
        """As Explorer does it: by the shell, which hands on no standard streams."""
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with self.wine.start("start", "/unix", path, cwd=self.desk, **quiet) as shell:
            try:
                assert shell.wait(120) == 0  # it tells of a failure in a dialog, and waits
            finally:
                shell.kill()

    def merge_classes(self):
        """Windows merges the user's file types with the machine's, and Wine does not."""
        assert self.run("reg", "copy", CLASSES, "HKLM\\Software\\Classes", "/s", "/f")[0] == 0

    def xdotool(self, *words):
        command = ["xdotool", *words]
        return subprocess.run(
            command, env=self.wine.environment, capture_output=True
        ).stdout.split()

    def windows(self, title):
        return self.xdotool("search", "--onlyvisible", "--name", title)

    def close(self, title, key):
        wait_for(lambda: self.windows(title))

        def is_closed():
            for window in self.windows(title):
                self.xdotool("windowfocus", window, "key", key)
            return not self.windows(title)

        wait_for(is_closed)
        processes = "wmic", "process", "get", "name"
        wait_for(lambda: "qtsp.exe" not in self.run(*processes)[1].replace("\0", ""))

    def shortcuts(self):
        return list(self.drive.glob("users/*/**/Start Menu/Programs/QTSP.lnk"))


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.5)


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


@pytest.fixture(scope="module")
def computer(request, tmp_path_factory):
    if not request.config.getoption("--windows"):
        pytest.skip("needs the installer: run `make app-windows test-windows`")
    from tools.windows import downloads, wine

    with wine.running(tmp_path_factory.mktemp("wine"), downloads.python_with("app")) as running:
        yield Computer(running)
    shutil.rmtree(running.prefix)


def test_an_older_copy_is_upgraded_and_other_programs_keep_their_types(computer, tmp_path):
    from tools.bundle import installer

    for suffix in (".csv", ".tsp"):
        computer.run("reg", "add", f"{CLASSES}\\{suffix}", "/ve", "/d", "Other.File", "/f")
    (old := tmp_path / "old/_internal").mkdir(parents=True)
    (old / "obsolete.dll").write_text("old")
    assert computer.install(installer.make(old.parent, tmp_path / "old.exe", "0.0.1"), FOLDER) == 0
    assert computer.value(APP_KEY, "DisplayVersion") == "0.0.1"
    (computer.folder / "my route.qtsp").write_text("mine")

    assert computer.install(SETUP, "Z:\\proc\\QTSP") != 0  # where nobody can write
    assert (computer.folder / "_internal/obsolete.dll").exists()

    assert computer.install(SETUP) == 0
    assert computer.value(APP_KEY, "DisplayVersion") == __version__
    assert (computer.folder / "qtsp.exe").exists() and computer.shortcuts()
    assert not (computer.folder / "_internal/obsolete.dll").exists()
    owners = [computer.value(f"{CLASSES}\\{each}") for each in (".qtsp", ".csv", ".tsp", ".map")]
    assert owners == ["QTSP.Project", "Other.File", "Other.File", ""]
    assert "QTSP.Problem" in computer.run("reg", "query", f"{CLASSES}\\.map\\OpenWithProgids")[1]


def test_sizes_and_rights(computer):
    assert SETUP.stat().st_size <= 125e6
    assert sum(path.stat().st_size for path in files_in(computer.folder)) < 380e6
    assert b'level="asInvoker"' in SETUP.read_bytes()[:500_000]
    with zipfile.ZipFile(ROOT / "dist" / f"qtsp-{__version__}-windows-amd64.zip") as archive:
        assert archive.read("qtsp/qtsp.exe") == (computer.folder / "qtsp.exe").read_bytes()


def test_each_dll_has_a_licence_and_none_is_a_cure_for_wine(computer):
    names = {path.name.lower() for path in files_in(computer.folder)}
    assert not [name for name in names if re.match(r"(icu|ucrtbase|api-ms-).*dll", name)]
    licences = computer.folder / "_internal/solver/resources/licences"
    listed = {path.stem.split()[0] for path in licences.iterdir()}
    assert {"Python", "vc14_runtime", "libffi", "bzip2", "libexpat", "PySide6_Essentials"} <= listed


def test_osmium_is_there(computer):
    check_osmium(computer.folder)
    check_secure_connections(computer.folder)
    check_pillow(computer.folder)
    check_pyvrp(computer.folder)


def test_self_test(computer):
    code, out, err = computer.qtsp("self-test", "--screenshot", "window.png")
    assert (code, err) == (0, ""), out
    shutil.copy(computer.desk / "window.png", ROOT / "build/windows")


def test_a_solve_gives_the_route_that_linux_gives(computer):
    shutil.copy(source := EXAMPLES / "3-islands.tsp", computer.desk / "städte[1].tsp")
    options = "--json", "--seed=1", "--preset=published", "--output=größe.xlsx"
    code, out, err = computer.qtsp("solve", "städte[1].tsp", *options)
    assert (code, err) == (0, "")
    native = solve(read_problem(source), Settings(seed=1, preset="published"))
    assert json.loads(out)["tour"] == (native.tour + 1).tolist()
    assert read_problem(computer.desk / "größe.xlsx").size == 80


def test_the_start_menu_opens_the_window(computer):
    computer.double_click(computer.shortcuts()[0])
    computer.close("Untitled.*QTSP", "ctrl+q")
    (log,) = computer.drive.glob("users/*/AppData/Local/qtsp/Logs/qtsp.log")
    assert f"QTSP {__version__}" in log.read_text("utf-8") and "ERROR" not in log.read_text("utf-8")


def test_a_project_opens_by_its_file_type_and_a_running_copy_is_not_replaced(computer):
    shutil.copy(EXAMPLES / "7-capitals.qtsp", project := computer.desk / "my journey.qtsp")
    computer.merge_classes()
    computer.double_click(project)
    wait_for(lambda: computer.windows("my journey.*QTSP"))
    assert computer.install(SETUP) != 0
    computer.close("my journey.*QTSP", "ctrl+q")


def test_a_copy_whose_qt_cannot_load_says_so(computer):
    library = computer.folder / "_internal/PySide6/Qt6Core.dll"
    aside = library.rename(computer.desk / "aside")
    try:
        computer.double_click(computer.folder / "qtsp.exe")
        computer.close("^QTSP$", "Return")
    finally:
        aside.rename(library)


def test_uninstalling_leaves_only_the_files_of_the_user(computer):
    assert computer.run(f"{FOLDER}\\uninstall.exe", "/S")[0] == 0
    wait_for(lambda: computer.value(APP_KEY, "DisplayName") is None)  # it goes on as a copy
    assert [path.name for path in computer.folder.iterdir()] == ["my route.qtsp"]
    assert (computer.desk / "my journey.qtsp").exists() and not computer.shortcuts()
    assert "QTSP" not in computer.run("reg", "query", CLASSES, "/s")[1]
    assert computer.value(f"{CLASSES}\\.csv") == computer.value(f"{CLASSES}\\.tsp") == "Other.File"
