import numpy as np
from PySide6.QtWidgets import QMessageBox

from solver import Settings
from solver.base.bundled import resource
from solver.formats import read_project
from solver.network.model import load_model
from tests.qtsp_gui.study.test_other_methods import choose


def visible_fields(user):
    parameters = user.views.settings_panel.parameters
    fields = parameters.fields | parameters.choices
    return {name for name, field in fields.items() if field.isVisibleTo(field.parentWidget())}


def test_the_inspector_shows_ratings_and_no_q(user):
    user.place_cities()
    choose(user, "Trained network")
    user.press("solve")
    assert user.finish().settings.method == "network" and visible_fields(user) == {"model"}
    assert user.views.q_plot.title.text() == "The network's ratings"
    assert not user.views.schedule_plot.isVisible()
    moves = user.state.display().snapshot.moves
    user.click(*user.pixel(int(np.isfinite(moves.ratings).sum(axis=1).argmax())))
    table = user.views.inspector.table
    user.qtbot.waitUntil(lambda: table.topLevelItemCount() == 4)
    titles = [table.headerItem().text(at) for at in range(7) if not table.isColumnHidden(at)]
    assert titles == ["To", "Rating", "Distance"]


def test_a_model_is_asked_for_only_where_it_is_used(user):
    user.state.settings.choose(preset="tuned")
    assert visible_fields(user) & {"prior", "model"} == {"prior"}
    user.state.settings.set_text("prior", "network")
    assert "model" in visible_fields(user) and user.state.settings.checked().uses_network


def test_the_race_against_the_network(user):
    user.place_cities()
    user.state.settings.use(Settings(method="sarsa", preset="fixed", iterations=3))
    user.window.studies.race()
    race = user.window.studies.racing
    race.speed.slider.setValue(race.speed.slider.maximum())
    race.kind.setCurrentText("Against the trained network")
    race.start()
    user.qtbot.waitUntil(lambda: not race.is_busy, timeout=60_000)
    assert [each.title.text() for each in race.racing if each.result] == [
        "SARSA, tuned learner",
        "Trained network",
        "SARSA, tuned learner with the network",
    ]


def test_train_stop_go_on_save_and_use(user, tmp_path):
    user.window.commands["train"].trigger()
    window = user.window.studies.training
    window.source.setCurrentIndex(1)
    window.train_button.click()
    assert "at least 10 cities" in user.messages.pop() and not window.is_busy
    user.open(resource("examples", "2-star.tsp"))
    window.cities.setValue(12)
    steps = 0
    for _ in range(2):
        window.train_button.click()
        user.qtbot.waitUntil(
            lambda goal=steps + 5: window.training.model.steps > goal, timeout=60_000
        )
        window.stop_button.click()
        steps = window.training.model.steps
        assert window.train_button.text() == "&Go on" and window.plot.curve.xData[-1] == steps
    assert window.picture.scene.problem.size == 12 and len(window.plot.lines) == 3

    window.training.seconds = 100
    user.answers.append(QMessageBox.StandardButton.Cancel)
    assert not user.window.close() and "not been saved" in user.messages.pop()
    user.will_choose(path := tmp_path / "my_rho.npz")
    window.save_button.click()
    assert load_model(path).steps == steps and user.window.studies.may_discard()
    window.use_button.click()
    user.press("solve")
    assert user.finish().settings.model == str(path)
    user.will_choose(project := tmp_path / "star.qtsp")
    user.window.commands["save_as"].trigger()
    path.unlink()
    assert read_project(project).runs[0].settings.model == str(path)
