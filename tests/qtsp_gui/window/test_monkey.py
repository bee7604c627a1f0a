"""A seeded random user. For a long run: pytest THIS_FILE --monkey-steps 6000"""

import gc
import os
import random
import shutil
import sys
import threading
from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QComboBox, QMessageBox

from solver import Settings
from solver.base.bundled import example_files, resource
from solver.formats import read_project
from solver.runs.catalogue import METHODS, TILE_WORLD
from solver.runs.presets import PRESETS
from tests.qtsp_gui.conftest import LEFT, NO_KEY, new_user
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
PLAN_COMMANDS = (
    "make_first", "make_last", "move_up", "move_down", "reverse", "file_order", "lock", "unlock",
    "not_today", "delete", "start_here", "end_here", "undo", "undo", "redo",
)  # fmt: skip
DAY = """\
Name,Latitude,Longitude,Window,Boxes,Driver,Note
Depot,47.37,8.54,,,,
Ann,47.40,8.50,08:00-09:00,2,Maria,Dog
Bob,47.35,8.60,,3,Tom,
Cy,47.42,8.58,09:00-12:00,1,,
Di,47.33,8.52,,4,,
Ed,47.39,8.57,,2,Tom,
Flo,47.36,8.49,,1,,
"""
TYPED = ("", "5", "40", "8:30", "8-9", "until 8:05", "22:00-2:00", "Tom", "?", "-1", "47.4")
STEPS_A_WINDOW = 250


class Monkey:
    def __init__(self, user, rng, folder):
        self.user, self.rng, self.saved = user, rng, folder / "saved.qtsp"
        self.files = [Path(shutil.copy(path, folder)) for path in FILES]  # it may save over them
        self.day = folder / "day.csv"
        self.day.write_text(DAY, encoding="utf-8")
        self.acts = {
            self.command: 12, self.click: 6, self.wait: 4, self.choose_settings: 3, self.drag: 2,
            self.open: 2, self.remove: 1, self.pick: 1, self.save: 0.5, self.look: 1,
            self.save_and_reopen: 1,
        }  # fmt: skip

    def plan_a_day(self):
        """From now on it works mostly on the list of a day that has a route."""
        self.user.window.files.open_paths([self.day])
        self.user.state.day.set_departure("8:00")
        self.user.state.routes.keep_file_order()
        self.acts = {
            self.plan_command: 10, self.click_row: 8, self.drag_row: 5, self.type_in_field: 5,
            self.type_in_cell: 1, self.sift: 2, self.change_vehicles: 2, self.add_stop: 2,
            self.solve_briefly: 1, self.click: 1, self.command: 0.5, self.save_and_reopen: 0.5,
        }  # fmt: skip

    def act(self):
        self.user.answers = []
        self.rng.choices(list(self.acts), list(self.acts.values()))[0]()
        self.user.qtbot.wait(1)
        document = self.user.document
        assert all(city < document.problem.size for city in document.selection)
        if (run := self.user.state.result) and run.path is None:
            run.solution.check_fits(document.problem)
            assert run.fingerprint == document.problem.fingerprint
            for times in run.solution.timetables(document.problem):
                locked = document.problem.constraints.locked_stops(times.vehicle)
                assert [call.stop for call in times.served[: len(locked)]] == locked
        assert not [text for text in self.user.messages if "went wrong" in text]

    def plan_command(self):
        self.user.window.commands[self.rng.choice(PLAN_COMMANDS)].trigger()

    def point_in_list(self):
        table, rng = self.user.stop_table, self.rng
        y = rng.randrange((len(table.stops.rows) + 1) * table.verticalHeader().defaultSectionSize())
        return QPoint(rng.choice([10, 120, 120, 300]), y + 1)

    def click_row(self):
        key = self.rng.choice([NO_KEY, NO_KEY, Qt.KeyboardModifier.ControlModifier])
        self.user.qtbot.mouseClick(self.user.stop_table.viewport(), LEFT, key, self.point_in_list())
        self.user.settle()

    def drag_row(self):
        self.user.drag_row(self.point_in_list(), self.point_in_list())
        self.user.settle()

    def type_in_field(self):
        bar, form = self.user.views.day_bar, self.user.views.stop_list.form
        field = self.rng.choice([bar.departure, bar.service, bar.speed, *form.fields.values()])
        self.user.enter(field, self.rng.choice(TYPED))

    def type_in_cell(self):
        model = self.user.stop_table.stops
        row, column = (self.rng.randrange(n or 1) for n in (model.rowCount(), model.columnCount()))
        if (cell := model.index(row, column)).flags() & Qt.ItemFlag.ItemIsEditable:
            model.setData(cell, self.rng.choice(TYPED))
            self.user.settle()

    def sift(self):
        stop_list, table, rng = self.user.views.stop_list, self.user.stop_table, self.rng
        stop_list.search.setText(rng.choice(["", "", "", "o"]))
        stop_list.filter.activated.emit(rng.choice([0, rng.randrange(stop_list.filter.count())]))
        column = rng.choice([1, 1, rng.randrange(table.stops.columnCount())])
        table.horizontalHeader().sectionClicked.emit(column)

    def change_vehicles(self):
        def fill_in(dialog):
            dialog.count.setValue(self.rng.randint(1, 3))
            if self.rng.random() < 0.3:
                dialog.table.setCurrentCell(0, 0)
                dialog.remove.click()
            dialog.table.setCurrentCell(dialog.count.value() - 1, self.rng.randrange(6))
            if isinstance(
                editor := dialog.table.indexWidget(dialog.table.currentIndex()), QComboBox
            ):
                editor.setCurrentIndex(self.rng.randrange(editor.count()))
            elif editor:
                editor.setText(self.rng.choice(TYPED))
            dialog.balance.setChecked(self.rng.random() < 0.3)
            dialog.accept()
            dialog.close()

        self.user.fill_in = fill_in
        self.user.window.commands["vehicles"].trigger()
        self.user.fill_in = None

    def add_stop(self):
        place = [self.rng.uniform(47.3, 47.4), self.rng.uniform(8.5, 8.6)]
        self.user.state.editor.add_typed("", place)

    def solve_briefly(self):
        self.user.window.commands["solve"].trigger()
        self.wait()
        self.user.state.runner.stop_and_wait()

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
    for window in range(windows):
        with new_user(qtbot, tmp_path, monkeypatch) as user:  # closed in whatever state it is
            user.state.runner.kernels.start()
            monkey = Monkey(user, rng, tmp_path)
            if window % 3 == 1:
                monkey.plan_a_day()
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
