import gc
from contextlib import contextmanager
from multiprocessing import active_children

import pytest
from PySide6.QtCore import QEvent, QPoint, QSettings, Qt, QThread, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from qtsp_gui.panels.plan.stop_model import WIDE_KINDS
from qtsp_gui.panels.speed_slider import DURATIONS
from qtsp_gui.window.main_window import MainWindow
from solver import Settings

LEFT = Qt.MouseButton.LeftButton
NO_KEY = Qt.KeyboardModifier.NoModifier


class User:
    """Drives the window with mouse and key events, and answers its message boxes."""

    def __init__(self, window, qtbot, monkeypatch):
        self.window, self.qtbot, self.monkeypatch = window, qtbot, monkeypatch
        self.state, self.document, self.views = (
            window.state,
            window.state.document,
            window.workspace,
        )
        self.canvas = self.views.canvas
        self.messages, self.answers = [], []
        self.fill_in = None
        self.watcher = QTimer(interval=5)
        self.watcher.timeout.connect(self._answer)
        self.watcher.start()

    def _answer(self):
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            assert box.textFormat() == Qt.TextFormat.PlainText
            self.messages.append(box.text())
            button = box.button(self.answers.pop(0)) if self.answers else box.buttons()[0]
            self.qtbot.mouseClick(button, LEFT)
        elif box and self.fill_in:
            fill_in, self.fill_in = self.fill_in, None
            fill_in(box)
            self.qtbot.keyClick(box, Qt.Key.Key_Return)

    def focus(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def key(self, keys):
        self.focus()
        self.qtbot.keySequence(QApplication.focusWidget() or self.canvas, keys)

    def press(self, name):
        self.qtbot.mouseClick(self.window.menus.button(name), LEFT)

    def tick(self, box):
        self.qtbot.mouseClick(box, LEFT, pos=QPoint(8, box.height() // 2))

    def click(self, x, y, button=LEFT, key=NO_KEY):
        self.qtbot.mouseClick(self.canvas, button, key, QPoint(round(x), round(y)))

    def drag(self, start, end, key=NO_KEY):
        start, end = (QPoint(round(x), round(y)) for x, y in (start, end))
        self.qtbot.mousePress(self.canvas, LEFT, key, start)
        self.qtbot.mouseMove(self.canvas, (start + end) / 2)
        self.qtbot.mouseMove(self.canvas, end)
        self.qtbot.mouseRelease(self.canvas, LEFT, key, end)

    def pixel(self, city):
        return self.canvas.viewport.to_pixels(self.document.cities.positions[city])

    @property
    def stop_table(self):
        return self.views.stop_list.table

    def listed(self, title):
        """Return a column of Plan's list, without its headings and remarks."""
        model = self.stop_table.stops
        places = (at for at, row in enumerate(model.rows) if row.kind not in WIDE_KINDS)
        return [model.index(place, model.column_of(title)).data() for place in places]

    def cell(self, name, title="Name"):
        """Return the middle of a cell of Plan's list, in the first row with this name."""
        table, model = self.stop_table, self.stop_table.stops
        names = (model.index(at, model.column_of("Name")).data() for at in range(len(model.rows)))
        index = model.index([*names].index(name), model.column_of(title))
        table.scrollTo(index)
        return table.visualRect(index).center()

    def click_in_list(self, name, title="Name", key=NO_KEY):
        self.qtbot.mouseClick(self.stop_table.viewport(), LEFT, key, self.cell(name, title))
        self.settle()

    def type_in_list(self, name, title, text):
        self.focus()
        self.click_in_list(name, title)
        self.qtbot.keyClick(self.stop_table, Qt.Key.Key_F2)
        self.enter(QApplication.focusWidget(), text)

    def enter(self, field, text):
        field.selectAll()
        self.qtbot.keyClick(field, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(field, text + "\r")
        self.settle()

    def settle(self):
        """An edit in a cell passes through the event queue more than once."""
        for _ in range(4):
            QApplication.processEvents()

    def drag_row(self, start, end):
        viewport = self.stop_table.viewport()
        self.qtbot.mousePress(viewport, LEFT, NO_KEY, start)
        for point in (start + QPoint(15, 0), end):
            self.qtbot.mouseMove(viewport, point)
        self.qtbot.mouseRelease(viewport, LEFT, NO_KEY, end)

    def place_cities(self):
        for spot in [(100, 80), (400, 240), (400, 80), (100, 240), (250, 60)]:
            self.click(*spot)

    def type_into(self, name, text):
        edit = self.views.settings_panel.parameters.fields[name].edit
        edit.selectAll()
        self.qtbot.keyClicks(edit, text)

    def will_choose(self, path):
        for dialog in ("getOpenFileName", "getSaveFileName"):
            self.monkeypatch.setattr(QFileDialog, dialog, lambda *_: (str(path), ""))

    def open(self, path):
        self.will_choose(path)
        self.key("Ctrl+O")

    def export(self, what, path):
        self.will_choose(path)
        self.window.commands[f"export_{what}"].trigger()

    def set_speed(self, seconds):
        self.window.speed.slider.setValue(DURATIONS.index(seconds))

    def start(self, **settings):
        self.state.settings.use(Settings(**settings))
        self.press("solve")

    def solve(self, **settings):
        self.start(**settings)
        return self.finish()

    def finish(self):
        self.qtbot.waitUntil(lambda: not self.window.state.runner.is_busy, timeout=60_000)
        self.qtbot.waitUntil(lambda: not self.window.state.prover.is_busy, timeout=60_000)
        self.qtbot.waitUntil(lambda: not self.state.judge.is_busy, timeout=60_000)
        self.qtbot.waitUntil(lambda: not self.views._outdated)
        return self.state.result

    def await_iteration(self, text="Iteration"):
        self.qtbot.waitUntil(lambda: text in self.window.progress_text.text(), timeout=30_000)

    @property
    def results(self):
        return [entry.result for entry in self.state.runs.entries]

    @property
    def result_line(self):
        return self.views.canvas_frame.result.text()


@pytest.fixture
def user(qtbot, tmp_path, monkeypatch):
    with new_user(qtbot, tmp_path, monkeypatch) as driver:
        yield driver


@contextmanager
def new_user(qtbot, tmp_path, monkeypatch):
    gc.disable()  # as the application does: Qt objects must not be collected in a worker
    window = MainWindow(QSettings(str(tmp_path / "preferences.ini"), QSettings.Format.IniFormat))
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1280, 720)
    window.show()
    qtbot.waitExposed(window)
    driver = User(window, qtbot, monkeypatch)
    driver.set_speed(0)
    yield driver
    driver.answers = [QMessageBox.StandardButton.Discard]
    assert window.close()
    driver.watcher.stop()
    assert not [each for each in gc.get_objects() if isinstance(each, QThread) and each.isRunning()]
    assert not active_children()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not [each for each in QApplication.topLevelWidgets() if each.isVisible()]
    gc.enable()
    gc.collect()
