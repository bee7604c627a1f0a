"""Plots as files, and tables as LaTeX and on the clipboard."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from qtsp_gui.dialogs.plot_export import ExportButton
from qtsp_gui.drawing.picture_files import KINDS
from qtsp_gui.style.theme import DARK, LIGHT
from solver.base.bundled import example_files
from solver.study import claim
from solver.study.plan import Case
from tests.qtsp_gui.conftest import LEFT
from tests.qtsp_gui.jobs.test_proving import show
from tests.qtsp_gui.study.test_studies import run
from tests.support import scattered

PROBLEM = replace(scattered(12), name="=<b>A_1 & B")


def export_all(user, window, folder):
    """Press each plot's button for each kind of file, and return the SVG drawings."""
    drawings = []
    for place, button in enumerate(
        filter(ExportButton.isVisible, window.findChildren(ExportButton))
    ):
        paths = {suffix: folder / f"{place}{suffix}" for suffix in KINDS}
        for path in paths.values():
            user.will_choose(path)
            user.qtbot.mouseClick(button, LEFT)
        drawings.append(root := ElementTree.parse(paths[".svg"]).getroot())
        image = QImage(str(paths[".png"]))
        assert image.width() == 2 * int(root.get("width"))
        assert image.pixelColor(0, 0).name() == LIGHT.paper
        assert len(np.unique(np.frombuffer(image.constBits(), np.uint32))) > 100
        assert b"/Count 1" in paths[".pdf"].read_bytes()
    return drawings


def words(drawings):
    return " ".join(text for drawing in drawings for text in drawing.itertext())


def test_the_plots_of_the_main_window_export_in_light_colours_with_their_data(user, tmp_path):
    show(user, PROBLEM)
    user.window.choose_theme("dark")
    user.solve(method="sarsa", preset="fixed", iterations=20)
    user.views.run_table.row(0).setCheckState(0, Qt.CheckState.Checked)
    result = user.solve(method="sarsa", preset="published", iterations=20, schedule="cosine")
    drawings = export_all(user, user.views, tmp_path)
    for text in ("Route length", "best so far", "Run 1: SARSA", "Schedules", "from city"):
        assert text in words(drawings)
    by_title = {each.findtext("{*}title"): each for each in drawings}
    assert DARK.best not in ElementTree.tostring(by_title["Route length"], "unicode")
    (curve,) = by_title["Route length"].findall(f"{{*}}polyline[@stroke='{LIGHT.current}']")
    heights = np.array(re.split("[ ,]", curve.get("points"))[1::2], dtype=float)
    assert np.corrcoef(heights[-20:], result.history["length"][1:])[0, 1] == pytest.approx(
        -1, abs=1e-4
    )
    assert any(each.find("{*}image") is not None for each in drawings)


def test_an_empty_plot_says_so(user):
    user.views.q_plot.findChild(ExportButton).click()
    assert "still empty" in user.messages[0]


def test_the_plot_of_a_race_names_its_runs(user, tmp_path):
    show(user, PROBLEM)
    user.state.settings.set_values({"iterations": 30}, preset="published")
    user.key("F4")
    race = user.window.studies.racing
    user.qtbot.waitUntil(lambda: all(each.result for each in race.racing), timeout=60_000)
    text = words(export_all(user, race, tmp_path))
    assert all(each.title.text() in text for each in race.racing)


@pytest.mark.parametrize(("sweep", "text"), [(False, "1. Ant-Q, as published"), (True, "in rows")])
def test_a_comparison_exports_its_plots_and_its_table(user, tmp_path, sweep, text):
    show(user, PROBLEM)
    user.window.studies.compare(sweep)
    window = user.window.studies.comparing
    window.setup.seeds.setValue(3)
    run(user, window)
    assert text in words(export_all(user, window, tmp_path)[:1])
    window.activateWindow()
    user.qtbot.waitUntil(window.isActiveWindow)
    window.results.table.setFocus()
    user.qtbot.keySequence(window.results.table, "Ctrl+C")
    titles, first, *_ = (row.split("\t") for row in QApplication.clipboard().text().splitlines())
    series = window.results.findings.cases[0].series[0]
    assert first[:2] == [f"'{PROBLEM.name}", series.label]
    assert first[titles.index("Gap (%)")] == f"{series.gaps.mean():.2f}"
    assert "&lt;b&gt;" in QApplication.clipboard().mimeData().html()
    user.will_choose(tmp_path / "a.tex")
    user.qtbot.mouseClick(window.latex_button, LEFT)
    assert r"A\_1 \& B" in (tmp_path / "a.tex").read_text("utf-8")


def test_the_claim_exports_its_plot_and_its_table_with_the_shapes(user, tmp_path, monkeypatch):
    monkeypatch.setattr(claim, "example_cases", lambda: [Case("a_b", scattered(7))])
    user.window.studies.test_claim()
    window = user.window.studies.claim
    window.stop()
    user.tick(window.shapes)
    run(user, window)
    assert "cosine" in words(export_all(user, window, tmp_path))
    user.will_choose(tmp_path / "a.tex")
    user.qtbot.mouseClick(window.latex_button, LEFT)
    latex = (tmp_path / "a.tex").read_text("utf-8")
    assert "& exponential & cosine & step" in latex and r"a\_b (7)" in latex


@pytest.mark.parametrize(
    ("example", "settings", "text"),
    [
        (0, {"preset": "tuned", "iterations": 300}, "Q wiped"),
        (3, {"preset": "best", "iterations": 40}, "recombination"),
        (8, {"task": "tile-world", "method": "sarsa"}, "−100"),
    ],
)
def test_marks_and_special_axes_are_exported(user, tmp_path, example, settings, text):
    user.open(example_files()[example])
    user.solve(**settings)
    assert text in words(export_all(user, user.views, tmp_path))
