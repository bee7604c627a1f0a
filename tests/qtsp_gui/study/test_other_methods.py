from solver import Settings
from solver.runs.methods import BASELINES
from tests.qtsp_gui.study.test_studies import column, run


def choose(user, label):
    box = user.views.settings_panel.methods.method.box
    box.setCurrentText(label)
    box.activated.emit(box.currentIndex())


def test_a_baseline_shows_only_what_it_uses(user):
    user.place_cities()
    views, panel = user.views, user.views.settings_panel
    user.state.settings.choose(preset="tuned")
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
    assert [text[3:] for text in column(compare.results.table, 0)] == labels
