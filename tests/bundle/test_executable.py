"""The smoke test of the archive that `make app` builds."""

import json
import os
import re
import shutil
import subprocess
import time

import pytest

from solver import Settings, __version__, solve
from solver.formats import read_problem
from tests.bundle.contents import check_osmium, check_pillow, check_pyvrp, check_secure_connections
from tests.bundle.stranger import stranger
from tests.support import ROOT, SAMPLES, TSPLIB
from tools.bundle.archive import archive_path

EXAMPLE = ROOT / "resources/examples/3-islands.tsp"


@pytest.fixture(scope="module")
def unpacked(request):
    if not request.config.getoption("--bundle"):
        pytest.skip("needs the executable: run `make app test-app`")
    with stranger() as made:
        yield made


@pytest.fixture
def user(unpacked):
    unpacked.move_house()
    return unpacked


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file() and not path.is_symlink()]


def test_sizes(user):
    assert sum(path.stat().st_size for path in files_in(user.folder)) < 380e6
    assert archive_path().stat().st_size < 125e6


@pytest.mark.parametrize("source", [TSPLIB / "kroA100.tsp", EXAMPLE], ids=lambda path: path.stem)
def test_the_first_solve_compiles_nothing_and_gives_the_route_of_native_code(user, source):
    if not source.exists():
        pytest.skip("the public TSPLIB files are not in ../shared")
    shutil.copyfile(source, user.desk / "städte.tsp")
    done = user.run("solve", "städte.tsp", "--json", "--seed=1", "--output=größe.tour")
    assert (done.returncode, done.stderr) == (0, "")
    native = solve(read_problem(source), Settings(seed=1))
    assert json.loads(done.stdout)["tour"] == (native.tour + 1).tolist()
    assert (user.desk / "größe.tour").exists()
    assert files_in(user.home) == []


@pytest.mark.parametrize("name", ["long_times.xlsx", "long_times.xls", "long_times.ods"])
def test_every_kind_of_workbook_is_read(user, name):
    shutil.copy(SAMPLES / name, user.desk)
    done = user.run("solve", name, "--json")
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["length"] == pytest.approx(15.7 + 1440 + 1590.0125)


def test_the_users_numba_settings_do_not_void_the_kernels(user):
    shutil.copy(EXAMPLE, user.desk)
    odd = {"NUMBA_CPU_NAME": "haswell", "NUMBA_DISABLE_JIT": "1", "NUMBA_CACHE_DIR": user.home}
    done = user.run("solve", EXAMPLE.name, environment=odd)
    assert (done.returncode, done.stderr, files_in(user.home)) == (0, "", [])


def test_a_terminal_gets_a_progress_bar(user):
    shutil.copy(EXAMPLE, user.desk)
    ours, theirs = os.openpty()
    words = ("solve", EXAMPLE.name, "--time-limit=0.3")
    done = user.run(*words, stderr=theirs, environment={"TERM": "xterm"})
    os.close(theirs)
    assert done.returncode == 0
    assert b"iteration" in os.read(ours, 100_000)
    os.close(ours)


def test_self_test(user):
    done = user.run("self-test", "--screenshot", "window.png")
    assert (done.returncode, done.stderr) == (0, "")
    assert (user.desk / "window.png").stat().st_size > 20_000


def test_self_test_fails_if_a_kernel_is_missing(user):
    done = user.run("self-test", folder=user.copy_without("_internal/solver/kernels/rng.*"))
    assert done.returncode == 1
    assert "A kernel is missing" in done.stderr


def test_the_window_opens_logs_and_quits(user):
    with user.window("Untitled.*QTSP") as process:
        user.tool("xdotool", "key", "ctrl+q")
        assert process.wait(60) == 0
    assert f"QTSP {__version__}" in (user.home / ".local/state/qtsp/log/qtsp.log").read_text()


def test_a_damaged_copy_says_so_in_a_dialog_whose_details_can_be_copied(user):
    damaged = user.copy_without("_internal/numpy/_core/_multiarray_umath*")
    with user.window("^QTSP$", folder=damaged) as process:
        user.tool("xdotool", "key", "alt+c")
        deadline = time.monotonic() + 30
        while "numpy" not in user.tool("xclip", "-out", "-selection", "clipboard"):
            assert time.monotonic() < deadline
        user.tool("xdotool", "key", "Escape")
        assert process.wait(60) == 1
        assert "QTSP could not start" in process.stderr.read()


def test_the_menu_entry_names_this_copy(user):
    assert user.run("menu-entry").returncode == 0
    entry = (user.home / ".local/share/applications/qtsp.desktop").read_text("utf-8")
    assert f'Exec="{user.folder}/qtsp" %f' in entry
    assert user.run("menu-entry", "--remove").returncode == 0
    assert not list(user.home.rglob("qtsp.*"))


def test_qt_is_in_shared_libraries_and_the_licences_are_there(user):
    names = {path.name for path in files_in(user.folder)}
    assert {"libQt6Core.so.6", "libxcb-cursor.so.0"} <= names
    assert not [name for name in names if re.search(r"Qt6?(Qml|Quick|Network|Pdf)|\.qm$", name)]
    licences = user.folder / "_internal/solver/resources/licences"
    texts = {path.stem.split()[0]: path.read_text("utf-8") for path in licences.iterdir()}
    assert {"Python", "numpy", "numba", "llvmlite", "pyqtgraph", "libxcb-cursor0"} <= set(texts)
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in texts["PySide6_Essentials"]


def test_osmium_is_there(user):
    check_osmium(user.folder)
    check_secure_connections(user.folder)
    check_pillow(user.folder)
    check_pyvrp(user.folder)


def test_no_part_needs_a_newer_glibc_than_the_docs_state(user):
    libraries = [path for path in files_in(user.folder) if ".so" in path.name]
    headers = subprocess.check_output(["objdump", "-p", user.folder / "qtsp", *libraries])
    newest = max(map(int, re.findall(rb"GLIBC_2\.(\d+)", headers)))
    stated = re.search(
        r"glibc 2\.(\d+)", (ROOT / "docs/reference/installing.md").read_text("utf-8")
    )
    assert newest <= int(stated[1])
