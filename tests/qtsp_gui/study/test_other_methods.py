from PySide6.QtWidgets import QMessageBox

from solver import Settings
from solver.formats import read_project
from solver.runs.methods import BASELINES
from tests.qtsp_gui.study.test_studies import column, run
from tests.support import EXPECTED_SARSA, unload_plugins


def choose(user, label):
    box = user.views.settings_panel.methods.method.box
    box.setCurrentText(label)
    box.activated.emit(box.currentIndex())


def test_a_baseline_shows_only_what_it_uses(user):
    user.place_cities()
    views, panel = user.views, user.views.settings_panel
    user.state.settings.choose(preset="tuned")
    panel.parameters.fold.click()
    of_learning = [panel.rates, panel.methods.preset, panel.methods.paper_button]
    of_learning += [views.schedule_plot, views.q_plot, views.canvas_frame.layers["strong_edges"]]
    for name, method in BASELINES.items():
        choose(user, method.label)
        user.press("solve")
        assert user.finish().settings.method == name
        user.qtbot.waitUntil(lambda: not any(view.isVisible() for view in of_learning))
        shown = {name for name, field in panel.parameters.fields.items() if field.isVisible()}
        assert shown <= set(method.parameters) and ("seed" in shown) == bool(method.parameters)
    choose(user, "SARSA")
    user.press("solve")
    assert user.finish().settings.preset == "tuned"
    user.qtbot.waitUntil(lambda: all(view.isVisible() for view in of_learning))


def test_each_baseline_stands_once_in_a_race_and_a_comparison(user):
    user.place_cities()
    labels = [method.label for method in BASELINES.values()]
    user.state.settings.use(Settings(method="annealing", iterations=5))
    user.window.studies.race()
    race = user.window.studies.racing
    race.speed.slider.setValue(race.speed.slider.maximum())
    race.kind.setCurrentText("Against the baselines")
    race.start()
    user.qtbot.waitUntil(lambda: not race.is_busy, timeout=60_000)
    assert sorted(each.title.text() for each in race.racing if each.result) == sorted(labels)

    user.window.studies.compare(sweep=False)
    compare = user.window.studies.comparing
    compare.setup.seeds.setValue(2)
    for settings, box in compare.setup.methods.boxes.items():
        box.setChecked(settings.preset is None)
    run(user, compare)
    assert [text[3:] for text in column(compare.results.table, 0)] == [*labels, "Trained network"]


def load(user, path):
    user.will_choose(path)
    user.window.commands["plugin"].trigger()


def test_a_plugin_appears_wherever_a_method_does(user):
    user.place_cities()
    user.window.studies.compare(sweep=False)
    load(user, EXPECTED_SARSA)
    user.type_into("iterations", "20")
    user.press("solve")
    assert user.finish().settings.method == "expected-sarsa"
    assert user.views.settings_panel.rates.isVisible() and user.views.q_plot.image.isVisible()
    setup = user.window.studies.comparing.setup
    assert Settings(method="expected-sarsa") in setup.methods.boxes
    assert setup.sweep.method.findText("Expected SARSA") > 0
    user.window.studies.race()
    assert user.window.studies.racing.racing[-1].title.text() == "Expected SARSA"


def test_a_faulty_plugin_gets_a_message(user, tmp_path):
    user.place_cities()
    for fault in ("-cost +", "-cots"):
        text = EXPECTED_SARSA.read_text("utf-8").replace("-cost", fault)
        (tmp_path / "own.py").write_text(text, "utf-8")
        load(user, tmp_path / "own.py")
    user.press("solve")
    user.qtbot.waitUntil(lambda: len(user.messages) == 2)
    assert all("own.py, line 18" in message for message in user.messages)


def test_a_project_of_a_missing_method_opens_with_its_runs(user, tmp_path):
    user.place_cities()
    load(user, EXPECTED_SARSA)
    length = user.solve(method="expected-sarsa", iterations=9, rho_max=0.7).length
    user.will_choose(path := tmp_path / "own.qtsp")
    user.key("Ctrl+S")
    user.state.settings.use(Settings())
    user.state.runs.remove(user.state.runs.shown)
    unload_plugins()
    saved = read_project(path)
    user.answers = [QMessageBox.StandardButton.Discard]
    user.open(path)
    assert user.finish().length == length
    assert "expected-sarsa (not loaded)" in user.views.run_table.row(0).text(0)
    again = user.state.as_project()
    assert (again.settings, again.runs[0].settings) == (saved.settings, saved.runs[0].settings)
    user.press("solve")
    assert "load its file first" in user.messages[-1]
    load(user, EXPECTED_SARSA)
    assert "Expected SARSA" in user.views.run_table.row(0).text(0)
    user.press("solve")
    assert user.finish().settings.rho_max == 0.7
