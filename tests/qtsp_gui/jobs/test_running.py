import subprocess
import sys

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QProcess, QSettings
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from qtsp_gui.jobs import runner
from qtsp_gui.window.main_window import MainWindow
from solver import Settings, solve
from solver.compiled import cache
from tests.qtsp_gui.conftest import LEFT
from tests.support import ROOT, SAMPLES, instance_path, needs_tsplib

STAR = ROOT / "resources" / "examples" / "2-star.tsp"
ENDLESS = {"iterations": 10**8, "seed": 1}


@needs_tsplib
def test_the_main_job(user, tmp_path):
    user.open(instance_path("berlin52"))
    user.qtbot.keyClicks(user.views.settings_panel.methods.preset.box, "Best")
    user.type_into("seed", "1")
    user.key("F5")
    user.finish()
    assert user.result_line.startswith("Length 7,542 · the shortest possible, proven · ")
    assert user.views.length_plot.optimum.value() == 7542
    assert user.views.length_plot.best.getData()[1][-1] == 7542
    assert user.views.q_plot.image.isVisible()
    assert user.views.q_plot.image.image.shape == (52, 12)  # with two spare columns
    user.export("tour", tmp_path / "berlin")
    assert "Length 7542" in (tmp_path / "berlin.tour").read_text()

    user.drag(user.pixel(32), (30, 30))
    assert not user.views.length_plot.optimum.isVisible()
    assert "before an edit" in user.views.run_table.row(0).text(0)
    user.key("Ctrl+Z")
    assert "the shortest possible" in user.result_line


@pytest.mark.parametrize("preset", ["published", "best"])
def test_a_paced_run_is_watched_and_gives_the_same_route(user, preset):
    user.open(STAR)
    user.set_speed(1)
    seen = []
    user.state.runner.progressed.connect(lambda snapshot: seen.append(snapshot.iteration))
    run = user.solve(method="sarsa", preset=preset, seed=5)
    assert len(set(seen)) > 3
    assert user.views.q_plot.image.isVisible()
    plain = solve(user.document.problem, run.settings)
    assert np.array_equal(run.tour, plain.tour)
    assert np.array_equal(run.history["length"], plain.history["length"])


def test_step_pause_resume_and_stop(user):
    user.open(STAR)
    user.state.settings.use(Settings(preset="published", **ENDLESS))
    for iteration in (1, 2, 3):
        user.press("step")
        user.await_iteration(f"Iteration {iteration} of")
    user.qtbot.wait(100)
    assert "Iteration 3 of" in user.window.progress_text.text()
    assert user.views.schedule_plot.cursor_line.isVisible()
    assert user.result_line.endswith("paused")
    user.click(5, 5)
    assert user.document.problem.size == 40

    user.press("solve")
    user.qtbot.waitUntil(lambda: "Iteration 3 of" not in user.window.progress_text.text())
    user.press("pause")
    user.qtbot.wait(300)
    paused_at = user.window.progress_text.text()
    user.qtbot.wait(150)
    assert user.window.progress_text.text() == paused_at
    user.press("stop")
    run = user.finish()
    assert f"Iteration {run.iterations:,} of" in paused_at
    assert run.length == run.history["best"][-1]
    assert user.result_line.endswith("stopped early")


@pytest.mark.parametrize("paused", [False, True])
def test_opening_or_closing_mid_run(user, paused):
    user.open(STAR)
    for leave in (lambda: user.open(SAMPLES / "twins.tsp"), user.window.close):
        user.start(**ENDLESS)
        user.await_iteration()
        assert user.state.runner.is_busy
        if paused:
            user.press("pause")
        leave()
        user.qtbot.wait(80)
        assert not user.state.runner.is_busy
        assert all(len(run.tour) == 4 for run in user.results)


def test_earlier_runs_can_be_shown_overlaid_and_repeated(user):
    user.open(STAR)
    first, _ = user.solve(method="sarsa", preset="published"), user.solve(iterations=5)
    runs = user.views.run_table
    place = runs.visualItemRect(runs.row(0))
    user.qtbot.mouseClick(runs.viewport(), LEFT, pos=QPoint(10, place.center().y()))
    assert user.views.length_plot.overlays[0].getData()[1][-1] == first.length
    user.qtbot.mouseClick(runs.viewport(), LEFT, pos=place.center())
    assert user.state.result is first
    runs.customContextMenuRequested.emit(runs.visualItemRect(runs.row(0)).center())
    menu = QApplication.activePopupWidget()
    menu.actions()[0].trigger()
    menu.close()
    user.press("solve")
    assert np.array_equal(user.finish().tour, first.tour)
    assert runs.topLevelItemCount() == 3


def test_parameters_are_validated_used_and_reset(user):
    user.open(STAR)
    panel = user.views.settings_panel.parameters
    user.type_into("rho_min", "0.95")
    assert "is above ρ max" in panel.fields["rho_min"].error.text()
    user.type_into("iterations", "many")
    user.press("solve")
    assert "Iterations N must be a whole number" in user.messages[0]
    user.type_into("iterations", "4")
    user.type_into("rho_min", "0,25")
    user.press("solve")
    assert user.finish().history["rho"][-1] == pytest.approx(0.25)
    user.qtbot.mouseClick(panel.reset_button, LEFT)
    assert user.state.settings.checked() == Settings(preset="gradual")


def test_only_the_parameters_that_apply_are_shown(user):
    panel = user.views.settings_panel
    panel.parameters.fold.click()
    user.qtbot.keyClicks(panel.methods.preset.box, "Textbook")
    shown = [name for name, field in panel.parameters.fields.items() if field.isVisible()]
    assert shown == [
        "iterations",
        "time_limit",
        "seed",
        "rho",
        "epsilon",
        "theta",
        "ants",
        "target",
    ]


def test_a_refusal_or_a_failure_is_a_dialog(user, monkeypatch):
    user.open(SAMPLES / "fixed_edge.tsp")
    user.start(preset="published")
    assert "cannot keep this problem's fixed edges" in user.messages[0]
    monkeypatch.setattr(runner, "solve", lambda *_: 1 / 0)
    assert user.solve() is None
    assert "Something went wrong" in user.messages[1]


def test_the_first_compilation_is_announced_and_holds_nothing_up(qtbot, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(cache, "is_complete", lambda: False)
    window = MainWindow(QSettings(str(tmp_path / "p.ini"), QSettings.Format.IniFormat))
    qtbot.addWidget(window)
    window.files.open_example(STAR)
    window.commands["solve"].trigger()
    assert "Compiling" in window.hint.text()
    assert window.state.runner.is_busy
    window.commands["stop"].trigger()
    assert not window.state.runner.is_busy
    assert window.close()
    assert window.findChild(QProcess).state() == QProcess.ProcessState.NotRunning


def test_self_test(tmp_path):
    command = [sys.executable, ROOT / "main.py", "self-test", "--screenshot", tmp_path / "a.png"]
    assert "Self-test passed" in subprocess.check_output(command, text=True)
    assert QImage(str(tmp_path / "a.png")).width() > 600


@pytest.mark.parametrize("method", ["q-learning", "sarsa", "ant-q"])
def test_step_by_single_moves(user, method):
    user.place_cities()
    box = user.views.canvas_frame.by_move
    assert box.isVisible()
    user.state.settings.choose(preset="tuned")
    assert not box.isVisible()
    plain = user.solve(method=method, preset="published", seed=5)
    user.tick(box)
    for move in range(1, 5):
        user.press("step")
        user.qtbot.waitUntil(lambda move=move: f"ove {move}:" in user.result_line)
        assert ("no other choice" if move == 4 else "Explo") in user.result_line
        assert move in (1, 4) or ") ← (1 − 0.9)·0 + 0.9·" in user.result_line
    user.qtbot.waitUntil(lambda: user.canvas.scene().layers.move is not None)
    user.press("step")
    user.qtbot.waitUntil(lambda: user.result_line.startswith("Best so far"))
    assert user.window.progress_text.text().startswith("Iteration 1 of")
    user.press("step")
    user.qtbot.waitUntil(lambda: "ove 1:" in user.result_line)
    user.press("solve")
    assert user.finish().history["length"].tolist() == plain.history["length"].tolist()
