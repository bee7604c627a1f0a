"""Proves an installation: the real window solves an example with each method and preset."""

import sys
import tempfile
import time
import traceback
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings, QTimer

from qtsp_gui.application import Application, open_window
from qtsp_gui.canvas.picture import KINDS, write_picture
from qtsp_gui.main_window import MainWindow
from solver import Settings
from solver.bundled import resource
from solver.cli.output import notify
from solver.formats import read_problem, registry, write
from solver.methods import METHODS, PRESETS
from solver.wording import method_text, result_line

_RUN_TIMEOUT_SECONDS = 600


class SelfTestError(Exception):
    pass


def run_self_test(screenshot: Path | None) -> int:
    application = Application()
    failures: list[BaseException] = []
    sys.excepthook = lambda kind, error, trace: failures.append(error)
    with tempfile.TemporaryDirectory() as folder:
        preferences = QSettings(str(Path(folder, "preferences.ini")), QSettings.Format.IniFormat)
        window = open_window(application, preferences)
        window.runner.kernels.announced.connect(notify)
        window.runner.failed.disconnect()  # its dialog would wait for a click
        window.runner.failed.connect(failures.append)
        try:
            _solve_with_everything(window)
            _write_every_format(window, Path(folder))
            if screenshot and not window.grab().save(str(screenshot)):
                raise SelfTestError(f"Cannot write {screenshot}. Name a .png file in a folder.")
        except Exception as error:
            failures.append(error)
        window.runner.close()
        window.hide()
        preferences.sync()
    for failure in failures:
        plain = isinstance(failure, SelfTestError)
        notify(str(failure) if plain else "".join(traceback.format_exception(failure)))
    print("Self-test failed." if failures else "Self-test passed.")
    return 1 if failures else 0


def _solve_with_everything(window: MainWindow) -> None:
    document = window.document
    window.files.open_example(resource("examples", "3-islands.tsp"))
    window.runner.set_pace(0)
    unsolved = document.problem.length(document.problem.any_route())
    for preset in reversed(PRESETS):
        for method in reversed(METHODS):
            settings = Settings(method=method, preset=preset, seed=1)
            window.workspace.settings_panel.set_settings(settings)
            earlier = document.shown
            window.commands["solve"].trigger()
            _wait_for_run(window)
            run = document.shown
            if run is None or run is earlier or not run.length < unsolved:
                raise SelfTestError(f"{method_text(settings)} did not find a route.")
            print(f"{method_text(settings)}: {result_line(run, None)}")


def _wait_for_run(window: MainWindow) -> None:
    deadline = time.monotonic() + _RUN_TIMEOUT_SECONDS
    loop = QEventLoop()
    while window.runner.is_busy:
        if time.monotonic() > deadline:
            raise SelfTestError("A run did not end.")
        QTimer.singleShot(50, loop.quit)
        loop.exec()


def _write_every_format(window: MainWindow, folder: Path) -> None:
    project = window.document.as_project(Settings())
    for each in registry.FORMATS:
        write(path := folder / f"example{each.suffixes[0]}", project)
        if each.read and read_problem(path) != project.problem:
            raise SelfTestError(f"A {each.label} did not read back equal.")
    for suffix in KINDS:
        write_picture(folder / f"example{suffix}", window.workspace.canvas.scene(), "Self-test")
