import json
import shlex
import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QFileDialog

from solver import Settings
from tests.qtsp_gui.conftest import LEFT
from tests.support import ROOT, SAMPLES


@pytest.fixture
def compare(user):
    user.place_cities()
    for spot in [(300, 150), (180, 200), (330, 300), (520, 120), (560, 280), (60, 160)]:
        user.click(*spot)
    user.key("Ctrl+K")
    window = user.window.studies.comparing
    window.setup.seeds.setValue(4)
    return window


def run(user, window):
    user.qtbot.mouseClick(window.run_button, LEFT)
    user.qtbot.waitUntil(lambda: not window.is_busy, timeout=120_000)
    assert not user.messages


def column(table, place):
    return [table.model().index(row, place).data() for row in range(table.model().rowCount())]


def saved_and_repeated(user, window, path):
    """Save a study's report, and return its runs and those that its command line gives."""
    user.will_choose(path)
    user.qtbot.mouseClick(window.save_button, LEFT)
    saved = json.loads(path.with_name(f"{path.stem}-runs.json").read_text("utf-8"))
    command = [sys.executable, ROOT / "main.py", *shlex.split(saved["command"])[1:], "--json"]
    return saved, json.loads(subprocess.check_output(command))


def test_compare_sort_pick_and_save(user, compare, tmp_path):
    user.state.settings.use(Settings(method="sarsa", preset="fixed", epsilon=1))
    compare.setup.methods.custom.setChecked(True)
    run(user, compare)
    results = compare.results
    assert column(results.table, 0)[-1] == "7. SARSA, textbook (fixed rates), ε 1"
    results.table.setCurrentIndex(results.table.model().index(0, 5))
    user.qtbot.keyClick(results.table, Qt.Key.Key_Space)
    gaps = [float(text[:-1]) for text in column(results.table, 5)]
    assert gaps == sorted(gaps) and column(results.table, 0)[0][3:] in results.verdict.text()

    spot = results.boxes.drawing().spots[-1]
    user.qtbot.mouseClick(results.boxes, LEFT, pos=QPoint(round(spot.x), round(spot.y)))
    picked = results.findings.cases[0].series[6].runs[spot.seed]
    assert (
        results.route.scene.layers.best.cities is picked.tour and results.seed.value() == spot.seed
    )

    saved, again = saved_and_repeated(user, compare, tmp_path / "my report.html")
    assert [each["tour"] for each in again["runs"]] == [each["tour"] for each in saved["runs"]]


def test_the_winner_of_a_sweep_goes_to_the_main_window(user, compare):
    user.window.commands["sweep"].trigger()
    fields = compare.setup.sweep
    fields.method.setCurrentText("Q-learning")
    for (_, values), text in zip(fields.axes, ("0.5 0.75", "0.1 1"), strict=True):
        values.setText(text)
    run(user, compare)
    assert len(compare.results.curves.drawing().spots) == 4
    user.qtbot.mouseClick(compare.results.use_button, LEFT)
    chosen = user.state.settings.checked()
    assert (chosen.method, chosen.preset, chosen.epsilon) == ("q-learning", "fixed", 0.1)


def test_stop_keeps_what_has_finished_and_closing_ends_the_runs(user, compare):
    compare.setup.seeds.setValue(5000)
    compare.run_button.click()
    user.qtbot.waitUntil(lambda: compare.results.findings.finished > 0, timeout=60_000)
    compare.stop_button.click()
    done = compare.results.findings.finished
    assert 0 < done < 30_000 and "stopped" in compare.status.text()
    compare.run_button.click()
    assert compare.results.findings.finished >= done


def test_bad_choices_and_files_are_named(user, compare, monkeypatch):
    files = ["missing.tsp", str(SAMPLES / "places.csv")]
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (files, ""))
    compare.setup.cases.add_button.click()
    assert "missing.tsp" in user.messages[0] and len(compare.setup.cases.ticked()) == 2
    compare.setup.budget.setCurrentText("Iterations")
    compare.setup.amount.setText("many")
    compare.run_button.click()
    assert "The budget must be a whole number" in user.messages[1] and not compare.is_busy


def test_the_claim_runs_on_the_examples_from_the_menu(user):
    user.window.commands["claim"].trigger()
    window = user.window.studies.claim
    user.qtbot.waitUntil(window.save_button.isEnabled, timeout=120_000)
    assert "Park, tile world" in window.page.toPlainText()


def test_compare_and_sweep_in_the_tile_world(user, tmp_path):
    user.window.files.open_example(ROOT / "resources" / "examples" / "9-cliff.qtsp")
    user.key("Ctrl+K")
    window = user.window.studies.comparing
    window.setup.seeds.setValue(3)
    assert len(window.setup.methods.boxes) == 2 * 3
    run(user, window)
    results = window.results
    q_learning, sarsa = map(float, column(results.table, 2))
    assert "“SARSA, textbook (tuned rates)” has the highest mean reward" in results.verdict.text()
    assert q_learning < sarsa and results.curves.drawing().title.startswith("Reward")
    assert len(results.route.scene.layers.best.tiles) == 14
    saved, again = saved_and_repeated(user, window, tmp_path / "r.html")
    assert [each["reward"] for each in again["runs"]] == [each["reward"] for each in saved["runs"]]

    user.window.commands["sweep"].trigger()
    for (_, values), text in zip(window.setup.sweep.axes, ("0.3 0.5", "0.1 0.2"), strict=True):
        values.setText(text)
    run(user, window)
    assert len(results.curves.drawing().spots) == 4
