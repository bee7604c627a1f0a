"""The view Learn: its first settings, the sliders, the timeline and the race."""

import numpy as np
import pytest
from PySide6.QtCore import QPointF

from solver import Project, Settings, solve
from solver.formats import read_project, write
from tests.qtsp_gui.conftest import LEFT
from tests.qtsp_gui.jobs.test_proving import show
from tests.support import ROOT, scattered


def test_the_preset_follows_the_size_until_the_user_chooses_one(user, tmp_path):
    panel = user.views.settings_panel
    for size, preset in ((25, "gradual"), (500, "hybrid"), (30, "gradual")):
        show(user, scattered(size))
        assert user.state.settings.checked() == Settings(preset=preset)
    user.will_choose(tmp_path / "a.qtsp")
    user.key("Ctrl+S")
    assert read_project(tmp_path / "a.qtsp").settings == Settings()
    user.qtbot.keyClicks(panel.methods.preset.box, "Tuned")
    show(user, scattered(500))
    assert user.state.settings.checked().preset == "tuned"


def test_one_click_gives_the_exact_method_of_the_paper(user):
    panel = user.views.settings_panel
    panel.rates.sliders["rho"][0].setValue(50)
    user.qtbot.mouseClick(panel.methods.paper_button, LEFT)
    assert user.state.settings.checked() == Settings(preset="published")
    panel.rates.sliders["rho"][0].setValue(50)
    assert not panel.methods.paper_button.isChecked()


def test_the_sliders_set_the_schedules_and_the_plot_follows(user):
    panel = user.views.settings_panel
    user.state.settings.use(Settings(preset="published"))
    panel.rates.sliders["epsilon"][0].setValue(40)
    panel.rates.sliders["theta"][0].setValue(95)  # above its end, so that it falls
    expected = {"epsilon_max": 0.4, "epsilon_min": 0.1, "theta_min": 0.9, "theta_max": 0.95}
    expected["theta_direction"] = "falling"
    assert user.state.settings.checked() == Settings(preset="published", **expected)
    assert [slider.value() for slider in panel.rates.sliders["theta"]] == [95, 90]
    _, epsilon, theta = user.views.schedule_plot.curves[:3]
    assert np.interp([0, 50, 100], *epsilon.getData()) == pytest.approx([0.4, 0.25, 0.1])
    assert np.interp([0, 100], *theta.getData()) == pytest.approx([0.95, 0.9])
    user.qtbot.keyClicks(panel.parameters.choices["schedule"].box, "step")
    assert user.state.settings.checked().schedule == "step"
    assert np.interp([20, 30, 80], *epsilon.getData()) == pytest.approx([0.4, 0.3, 0.1])
    user.state.settings.use(Settings(preset="fixed"))
    panel.rates.sliders["rho"][1].setValue(20)
    assert user.state.settings.checked().rho == 0.2
    assert panel.rates.sliders["rho"][0].value() == 20


def test_a_run_with_its_own_schedule_opens_and_shows_the_rates_that_it_used(user, tmp_path):
    settings = Settings(preset="published", iterations=5, schedule=lambda f: {"epsilon": f * f})
    run = solve(problem := scattered(9), settings)
    write(tmp_path / "a.qtsp", Project(problem, settings, (run,), shown=0))
    user.window.files.open_paths([tmp_path / "a.qtsp"])
    plot = user.views.schedule_plot
    user.qtbot.waitUntil(lambda: "own schedule" in plot.title.text())
    shares = np.linspace(0, 1, 5)
    assert np.array(plot.curves[1].getData()) == pytest.approx(np.array([100 * shares, shares**2]))
    assert "with its own schedule" in user.views.canvas_frame.result.text()
    assert user.state.settings.checked() == Settings(preset="published", iterations=5)


def test_the_timeline_and_the_curve_lead_back_to_earlier_tours(user):
    show(user, problem := scattered(25))
    user.press("solve")
    run, views = user.finish(), user.views
    assert views.timeline.slider.maximum() > 100

    def check_frame():
        frame = user.state.playback.frame
        user.qtbot.waitUntil(lambda: user.canvas.scene().layers.current is frame.latest)
        assert problem.length(frame.tour) == pytest.approx(run.history["length"][frame.iteration])
        assert user.canvas.scene().layers.strong_edges is frame.strong_edges
        assert user.result_line.startswith(f"Iteration {frame.iteration} ")
        return frame.iteration

    views.timeline.slider.setValue(3)
    assert check_frame() < 20
    plot = views.length_plot.plot
    spot = plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(300, 1.05 * run.length)))
    user.qtbot.mouseClick(plot.viewport(), LEFT, pos=spot)
    assert check_frame() == pytest.approx(300, abs=12)
    user.set_speed(1)
    user.qtbot.mouseClick(views.timeline.button, LEFT)
    assert user.state.playback.is_playing
    user.qtbot.waitUntil(lambda: not user.state.playback.is_playing)
    assert user.result_line.startswith("Length")


def test_a_recording_stays_within_its_memory_and_spans_the_run(user, monkeypatch):
    monkeypatch.setattr("solver.runs.recording.MOST_BYTES", 100_000)
    show(user, scattered(25))
    user.press("solve")
    user.finish()
    recording = user.state.runs.shown.recording
    assert 50_000 <= recording.size_in_bytes <= 100_000
    assert recording.frames[0].iteration < 10 < 500 < recording.frames[-1].iteration


def test_a_race_runs_the_methods_or_the_schedules_on_one_seed(user):
    show(user, scattered(20))
    user.press("race")
    race = user.window.studies.racing
    race.speed.slider.setValue(race.speed.slider.maximum())
    user.qtbot.waitUntil(lambda: not race.is_busy, timeout=60_000)
    runs = user.results
    assert {run.settings.method for run in runs} == {"ant-q", "q-learning", "sarsa"}
    assert len({run.settings.seed for run in runs}) == 1
    for entrant in race.racing:
        assert np.array_equal(entrant.picture.scene.layers.best.cities, entrant.result.tour)
    user.qtbot.keyClicks(race.kind, "Sched")
    user.qtbot.waitUntil(lambda: not race.is_busy, timeout=60_000)
    assert sorted(run.settings.preset for run in user.results[3:]) == ["fixed", "published"]
    assert race.verdict.text().startswith(("Shortest: Ant-Q", "A tie"))


def test_a_race_in_the_tile_world_is_about_paths_and_rewards(user):
    user.window.files.open_example(ROOT / "resources" / "examples" / "9-cliff.qtsp")
    user.type_into("seed", "1")
    user.press("race")
    race = user.window.studies.racing
    race.speed.slider.setValue(race.speed.slider.maximum())
    user.qtbot.waitUntil(lambda: not race.is_busy, timeout=60_000)
    q_learning, sarsa = (entrant.result for entrant in race.racing)
    assert len(q_learning.path) == 14 < len(sarsa.path)
    assert race.verdict.text().startswith("Shortest: Q-learning")
    assert "Most reward: SARSA" in race.verdict.text()
    assert race.plot.title.text().startswith("Reward") and race.kind.findData("baselines") < 0


def test_an_edit_ends_a_race_and_adds_no_run(user):
    show(user, scattered(20))
    user.press("race")
    user.click(20, 20)
    assert not user.window.studies.racing.is_busy
    assert not user.results


def test_one_key_gives_the_canvas_the_window(user):
    user.key("F11")
    user.qtbot.waitUntil(lambda: user.canvas.width() * user.canvas.height() > 0.65 * 1280 * 720)
    user.key("F11")
    assert user.views.settings_panel.isVisible()


def test_the_canvas_keeps_its_size_while_single_moves_come_and_go(user):
    show(user, scattered(8))
    user.qtbot.wait(20)
    size = user.canvas.size()
    user.state.settings.use(Settings(preset="published"))
    user.window.commands["by_move"].setChecked(True)
    user.press("step")
    user.qtbot.waitUntil(user.views.canvas_frame.rule.isVisible, timeout=30_000)
    user.qtbot.wait(20)
    assert user.canvas.size() == size


def test_the_window_can_be_narrow_with_a_map_open(user):
    user.open(ROOT / "resources" / "examples" / "6-park.qtsp")
    user.qtbot.wait(20)
    assert user.window.minimumSizeHint().width() <= 950
    user.window.resize(850, 700)
    user.qtbot.wait(50)
    assert user.window.menus.button("stop").isVisible()


def test_a_turned_picture_is_still_edited_where_the_mouse_is(user):
    user.place_cities()
    across = user.pixel(2) - user.pixel(0)
    assert across[0] > 0 and abs(across[1]) < 1
    user.key("Ctrl+R")
    down = user.pixel(2) - user.pixel(0)
    assert down[1] > 0 and abs(down[0]) < 1
    user.window.commands["flip"].trigger()
    user.click(30, 40)
    assert user.pixel(5) == pytest.approx((30, 40), abs=1)
    user.drag((60, 200), (90, 180))
    assert user.pixel(5) == pytest.approx((60, 20), abs=1)
