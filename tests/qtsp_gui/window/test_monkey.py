"""A seeded random user. For a long run: pytest tests/qtsp_gui/test_monkey.py --monkey-steps 6000"""

import gc
import os
import random
import shutil
import sys
import threading
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from solver import Settings
from solver.base.bundled import example_files, resource
from solver.formats import read_project
from solver.runs.catalogue import METHODS, TILE_WORLD
from solver.runs.presets import PRESETS
from tests.qtsp_gui.conftest import new_user
from tests.support import SAMPLES

Button = QMessageBox.StandardButton
FILES = [*example_files(), *(SAMPLES / n for n in ("places.csv", "star.csv", "fixed_edge.tsp"))]
FILES.append(resource("alderwick.osm.pbf"))
COMMANDS = {
    **dict.fromkeys(("solve", "step", "undo", "stop"), 4),
    **dict.fromkeys(("learn_view", "plan_view", "replay", "rotate", "race", "canvas_only"), 1),
    **dict.fromkeys(("pause", "redo", "prove", "by_move", "delete", "start_here", "end_here"), 2),
    **dict.fromkeys(
        ("select_all", "fit", "zoom_in", "zoom_out", "copy", "new", "empty_globe"), 0.5
    ),
}
STEPS_A_WINDOW = 250


class Monkey:
    def __init__(self, user, rng, folder):
        self.user, self.rng, self.saved = user, rng, folder / "saved.qtsp"
        self.files = [Path(shutil.copy(path, folder)) for path in FILES]  # it may save over them
        self.acts = {
            self.command: 12, self.click: 6, self.wait: 4, self.choose_settings: 3, self.drag: 2,
            self.open: 2, self.remove: 1, self.pick: 1, self.save: 0.5, self.look: 1,
            self.save_and_reopen: 1,
        }  # fmt: skip

    def act(self):
        self.user.answers = []
        self.rng.choices(list(self.acts), list(self.acts.values()))[0]()
        self.user.qtbot.wait(1)
        document = self.user.document
        assert all(city < document.problem.size for city in document.selection)
        if (run := self.user.state.result) and run.path is None:
            assert sorted(run.tour) == list(range(document.problem.size))
        assert not [text for text in self.user.messages if "went wrong" in text]

    def spot(self):
        size = self.user.document.problem.size
        if size and self.rng.random() < 0.5:
            return self.user.pixel(self.rng.randrange(size)).clip(1, 2000)
        return self.rng.uniform(1, 600), self.rng.uniform(1, 300)

    def may_be_asked(self):
        if self.user.state.is_modified:
            self.user.answers = [self.rng.choice([Button.Discard] * 3 + [Button.Cancel])]

    def command(self):
        (name,) = self.rng.choices(list(COMMANDS), list(COMMANDS.values()))
        if name in ("new", "empty_globe"):
            self.may_be_asked()
        self.user.window.commands[name].trigger()

    def click(self):
        self.user.click(*self.spot())

    def drag(self):
        self.user.drag(self.spot(), self.spot())

    def remove(self):
        self.user.click(*self.spot(), Qt.MouseButton.RightButton)

    def wait(self):
        self.user.qtbot.wait(self.rng.choice([10, 40, 150]))

    def choose_settings(self):
        if self.user.state.runner.is_busy:
            return
        method, preset = self.rng.choice(list(METHODS)), self.rng.choice(list(PRESETS))
        task = {"task": TILE_WORLD} if method != "ant-q" and self.rng.random() < 0.4 else {}
        iterations = self.rng.choice([1, 20, 20, 2000])
        settings = Settings(method=method, preset=preset, iterations=iterations, seed=1, **task)
        self.user.state.settings.use(settings)

    def open(self):
        self.may_be_asked()
        path = self.rng.choice([*self.files, *[self.saved] * self.saved.exists()])
        self.user.window.files.open_paths([path])

    def save(self):
        self.user.will_choose(self.saved)
        self.user.window.commands["save_as"].trigger()
        assert read_project(self.saved).problem == self.user.document.problem

    def save_and_reopen(self):
        user, document = self.user, self.user.document
        user.state.runner.stop_and_wait()
        user.state.prover.stop()
        before, asked = user.state.as_project(), len(user.messages)
        self.save()
        user.window.files.open_paths([self.saved])
        assert user.messages[asked:] == [] and document.undo_stack.count() == 0
        assert (document.problem, user.state.is_modified) == (before.problem, False)
        assert [run.tour.tolist() for run in user.results] == [
            run.tour.tolist() for run in before.runs
        ]

    def pick(self):
        if runs := self.user.results:
            table = self.user.views.run_table
            table.setCurrentItem(table.row(self.rng.randrange(len(runs))))

    def look(self):
        self.user.set_speed(self.rng.choice([0, 0, 1]))
        self.user.window.choose_theme(self.rng.choice(["light", "dark"]))
        self.user.views.canvas_frame.layers["strong_edges"].toggle()


def pool_threads():
    return [
        each
        for each in threading.enumerate()
        if each.name.startswith(("search", "proof", "ThreadPool"))
    ]


def system_threads():
    """Qt keeps a few for painting, and ends them when they are idle."""
    return len(list(Path("/proc/self/task").iterdir()))


def megabytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6


def test_a_random_user(qtbot, tmp_path, monkeypatch, pytestconfig):
    rng, steps = random.Random(2026), pytestconfig.getoption("monkey_steps")
    used = []
    windows = max(steps // STEPS_A_WINDOW, 3)
    for _ in range(windows):
        with new_user(qtbot, tmp_path, monkeypatch) as user:  # closed in whatever state it is
            user.state.runner.kernels.start()
            monkey = Monkey(user, rng, tmp_path)
            for _ in range(steps // windows):
                monkey.act()
        del user, monkey
        qtbot.waitUntil(lambda: not pool_threads(), timeout=30_000)
        gc.collect()
        from_proc = (round(megabytes()), system_threads()) if sys.platform == "linux" else ()
        used.append((len(gc.get_objects()), *from_proc))
    print("Objects, MB and threads after each window:", used)
    settled, last = used[len(used) // 2], used[-1]
    assert last[0] < 1.05 * settled[0]
    if sys.platform == "linux":
        assert last[1] < settled[1] + 60 and last[2] <= settled[2] + 2
