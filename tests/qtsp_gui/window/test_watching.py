"""Walking, the inspector, live sliders and the judgement, as a student meets them."""

from solver import Project, Settings
from solver.formats import read_project, write
from tests.support import scattered


def test_at_the_slowest_speeds_the_learner_walks_and_each_move_is_told(user):
    user.state.open(Project(scattered(8)))
    user.window.speed.slider.setValue(-1)
    user.press("solve")
    for number in (1, 2):
        user.qtbot.waitUntil(
            lambda n=number: f"Ant 1, move {n}:" in user.result_line, timeout=30_000
        )
    user.qtbot.waitUntil(lambda: 0 < user.canvas.scene().walked < 1)
    assert "\nQ(" in user.result_line
    user.set_speed(0)
    walked = user.finish()
    assert walked.length == user.solve(preset="gradual", seed=walked.settings.seed).length


def test_the_inspector_lists_a_citys_moves_and_follows_the_timeline(user):
    user.state.open(Project(scattered(8)))
    user.solve(method="q-learning", preset="gradual", seed=1)
    inspector = user.views.inspector
    assert not inspector.isVisible()
    user.click(*user.pixel(3))
    user.qtbot.waitUntil(lambda: user.canvas.scene().layers.inspected is not None)

    def rows():
        items = map(inspector.table.topLevelItem, range(inspector.table.topLevelItemCount()))
        return [[item.text(column) for column in (0, 3, 5, 4)] for item in items]

    late, q = rows(), user.state.result.q.values[3]
    assert inspector.isVisible() and len(late) == 7
    assert int(late[0][0]) - 1 == max((city for city in range(8) if city != 3), key=q.__getitem__)
    assert [row[3] for row in late[:2]] == ["98.3%", "0.3%"]  # ε is 0.02, shared by 7 moves
    user.state.playback.go_to(0)
    user.qtbot.waitUntil(lambda: rows() != late)
    assert sum(int(row[2]) for row in rows()) == 2 * 10  # a city has two legs in each route
    assert user.views.q_plot.entry_text(3, 0).startswith("4 → 1: ")
    assert user.views.q_plot.entry_text(3, 3) == ""


def test_a_slider_steers_the_run_and_leaves_the_settings(user, tmp_path):
    user.state.open(Project(scattered(12)))
    user.set_speed(300.0)
    user.start(preset="gradual", seed=1)
    user.await_iteration()
    slider = user.views.settings_panel.rates.sliders["epsilon"][0]
    assert slider.isEnabled() and not user.views.settings_panel.methods.isEnabled()
    slider.setValue(90)
    user.set_speed(0)
    run = user.finish()
    assert run.history["epsilon"][-1] == 0.9 and len(user.views.length_plot.steerings.xvals) == 1
    assert "steered by hand" in user.views.run_table.row(0).text(0)
    assert slider.value() == 30 and user.state.settings.checked() == Settings(
        preset="gradual", seed=1
    )
    write(tmp_path / "a.qtsp", user.state.as_project())
    assert read_project(tmp_path / "a.qtsp").route().steerings == run.steerings


def test_a_run_ends_with_a_judgement_and_stays_on_show(user):
    user.state.open(Project(problem := scattered(30)))
    poor = user.solve(preset="fixed", iterations=2, seed=1)
    line = user.result_line
    assert user.results == [poor]
    nearest = user.solve(method="nearest-neighbour").length
    shortest = user.solve(seed=1).length
    assert f"{100 * (poor.length / shortest - 1):.1f}% above the shortest possible" in line
    assert f"nearest neighbour is {100 * (nearest / shortest - 1):.1f}% above" in line
    assert problem.length(poor.tour) == poor.length
