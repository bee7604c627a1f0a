import pytest
from PySide6.QtWidgets import QApplication, QFileDialog, QMenu, QMessageBox

from qtsp_gui.window.commands import COMMANDS, key_text
from solver import Settings
from solver.base.bundled import resource


def test_the_list_of_shortcuts_has_every_command_with_a_key(user):
    user.window.commands["controls"].trigger()
    shown = user.messages[-1].replace("\xa0", " ")
    assert "Export route: Ctrl+T" in shown
    for command in COMMANDS.values():
        assert not command.keys or f": {key_text(command.keys[0])}" in shown


def test_no_key_serves_two_commands(qapp):
    keys = [key_text(key) for command in COMMANDS.values() for key in command.keys]
    assert len(keys) == len(set(keys))


def test_every_command_is_in_one_menu(user):
    offered = [action for menu in user.window.findChildren(QMenu) for action in menu.actions()]
    for name, command in COMMANDS.items():
        action = user.window.commands[name]
        assert offered.count(action) == 1 + (command.table_menu_place is not None), name
        assert bool(action.menu()) != bool(command.handler or command.is_switch), name


# What must be done first, after an example is open, for a command to be possible and to matter.
EXAMPLES = {
    "export_phone": "7-capitals",
    "export_map": "6-park",
    "export_scenario": "6-park",
    "remove_streets": "8-town",
}
IN_PLAN = [name for name, each in COMMANDS.items() if each.menu == "order"]
IN_PLAN += ["vehicles", "not_today"]
BEFORE = {
    "undo": "delete", "redo": "delete undo", "learn_view": "plan_view", "fit": "zoom_in",
    "paste": "copy", "stop": "step", "pause": "slow", "by_move": "step",
    **dict.fromkeys(IN_PLAN, "plan_view"), "lock": "plan_view file_order",
    "unlock": "plan_view file_order lock",
    "export_phone": "finish",
    "take_back": "draw_route", "cancel_route": "draw_route", "export_animation": "finish",
    **dict.fromkeys(
        ["export_tour", "export_convergence", "export_q", "print", "replay", "prove"], "finish"
    ),
}  # fmt: skip


def prepare(user, name):
    (example,) = resource("examples").glob(f"{EXAMPLES.get(name, '1-villages')}.*")
    user.window.files.open_example(example)
    user.state.settings.use(Settings(method="sarsa", preset="published", seed=1))
    user.document.select([3])
    for step in BEFORE.get(name, "").split():
        user.set_speed(300.0 if step == "slow" else 0)
        user.window.commands["solve" if step in ("slow", "finish") else step].trigger()
        if step == "finish":
            user.finish()
        if step == "draw_route":
            user.click(*user.pixel(3))


def all_that_shows(user):
    """What a user can notice, apart from the tick of the command itself."""
    state, canvas = user.state, user.canvas
    windows = [each for each in QApplication.topLevelWidgets() if each.isVisible()]
    return (
        (state.problem, state.document.selection, state.arrangement, canvas.viewport),
        (state.runner.state, state.runner.steps_by_move, state.prover.is_busy),
        (state.playback.is_playing, user.views.settings_panel.isVisible(), len(windows)),
        (state.sketch.is_active, len(state.sketch.cities), state.result),
        (len(user.messages), user.window.statusBar().currentMessage()),
    )


@pytest.mark.parametrize(
    "name", [n for n, each in COMMANDS.items() if each.handler or each.is_switch]
)
def test_every_command_does_something(user, name, monkeypatch, tmp_path):
    def cancel(*_):
        user.messages.append("a dialog")
        return "", ""

    def close_dialog():
        if (dialog := QApplication.activeModalWidget()) and not isinstance(dialog, QMessageBox):
            cancel()
            dialog.reject()

    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    for dialog in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, dialog, cancel)
    prepare(user, name)
    action = user.window.commands[name]
    if not action.isVisible():
        pytest.skip("this system does not offer the command")
    user.qtbot.waitUntil(action.isEnabled, timeout=60_000)
    user.watcher.timeout.connect(close_dialog)
    before = all_that_shows(user)
    action.trigger()
    user.qtbot.waitUntil(lambda: all_that_shows(user) != before, timeout=20_000)
