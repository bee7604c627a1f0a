import pytest
from PySide6.QtWidgets import QAbstractButton, QComboBox, QSlider

from solver.base.bundled import example_files
from solver.compiled import cache


def open_example(user, name):
    user.window.files.open_example(next(each for each in example_files() if name in each.name))


def test_the_canvas_has_nearly_half_of_a_small_screen_and_the_rest_stays_in_sight(user):
    open_example(user, "star")
    user.window.resize(1366, 768)
    user.qtbot.waitUntil(lambda: user.canvas.width() * user.canvas.height() >= 0.45 * 1366 * 768)
    panel = user.views.settings_panel
    plots = user.views.length_plot, user.views.q_plot, user.views.schedule_plot
    views = (panel.methods, panel.rates, panel.parameters, *plots)
    user.qtbot.waitUntil(
        lambda: all(view.visibleRegion().boundingRect() == view.rect() for view in views)
    )
    assert not user.views.route_table.isVisible()
    user.views.route_fold.click()
    user.qtbot.waitUntil(lambda: user.views.route_table.height() > 200)


@pytest.mark.parametrize("size", [(800, 600), (910, 490)], ids=["narrow", "scale 1.5"])
@pytest.mark.parametrize("example", ["star", "park"])
def test_no_control_is_cut_off_in_a_small_window(user, example, size):
    open_example(user, example)
    user.views.settings_panel.parameters.fold.click()
    user.type_into("seed", "1")
    user.state.sketch.begin()
    for _ in range(2):  # the narrow form may need less height
        user.window.resize(*size)
        user.qtbot.wait(30)
    assert user.window.size().toTuple() == size
    assert user.window.menus.button("race").isVisible()
    for kind in (QAbstractButton, QComboBox, QSlider):
        for control in filter(kind.isVisible, user.views.findChildren(kind)):
            if shown := control.visibleRegion().boundingRect().width():  # else it is scrolled away
                assert shown == control.width(), control
            if control in (*user.views.canvas_frame.sketch_buttons, user.views.draw_button):
                assert control.width() >= control.sizeHint().width()


def test_the_current_route_stays_after_a_run(user):
    open_example(user, "star")
    user.solve(preset="fixed", method="q-learning", iterations=3, seed=1)
    box = user.views.canvas_frame.layers["current"]
    with_route = user.canvas.grab().toImage()
    user.tick(box)
    assert not box.isChecked() and user.canvas.grab().toImage() != with_route


def test_the_canvas_tells_how_far_the_compiling_has_come(user, monkeypatch):
    notice, kernels = user.views.compile_notice, user.state.runner.kernels
    monkeypatch.setattr(cache, "is_complete", lambda: False)  # the other process only loads them
    shares = []
    notice.bar.valueChanged.connect(shares.append)
    kernels.start()
    assert notice.isVisible() and "Compiling" in notice.text.text()
    user.qtbot.waitUntil(lambda: kernels.is_ready, timeout=60_000)
    assert len(shares) > 5 and shares == sorted(shares) and shares[-1] == 100
    assert not notice.isVisible()
