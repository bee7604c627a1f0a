"""Works the real window as a user does, who knows its menus and controls only by their names."""

import time
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QAction, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QLineEdit,
    QMenu,
    QMessageBox,
    QWidget,
)

from qtsp_gui.window.main_window import MainWindow

Control = TypeVar("Control", bound=QWidget)

_PATIENCE_SECONDS = 300
_SETTLING_MS = 1000


class User:
    def __init__(self, window: MainWindow) -> None:
        self.window = window

    def command(self, *path: str) -> QAction:
        """Return the entry at this path of the menu bar, such as "File", "Examples", "Park"."""
        entries = self.window.menuBar().actions()
        for title in path:
            found = {_plain(entry.text()): entry for entry in entries}[title]
            entries = menu.actions() if isinstance(menu := found.menu(), QMenu) else []
        return found

    def pick(self, *path: str) -> None:
        self.command(*path).trigger()
        pause(100)

    def controls(self, kind: type[Control]) -> dict[str, Control]:
        """Return the visible controls of the front window, by what a screen reader calls them."""
        shown = (each for each in self.front.findChildren(kind) if each.isVisible())
        return {
            each.accessibleName() or _plain(each.property("text") or ""): each for each in shown
        }

    @property
    def front(self) -> QWidget:
        others = (each for each in self.window.findChildren(QWidget) if each.isWindow())
        return next((each for each in others if each.isVisible()), self.window)

    def choose(self, name: str, text: str) -> None:
        box = self.controls(QComboBox)[name]
        box.setCurrentIndex(place := [box.itemText(row) for row in range(box.count())].index(text))
        box.activated.emit(place)

    def fill_in(self, name: str, text: str) -> None:
        self.click("Parameters")
        QTest.keyClicks(field := self.controls(QLineEdit)[name], text)
        QTest.keyClick(field, Qt.Key.Key_Tab)
        self.click("Parameters")  # folds them away again

    def click(self, name: str) -> None:
        self.controls(QAbstractButton)[name].click()
        pause(100)

    def solve(self) -> None:
        """Solve, and wait for the run and for any check that follows it."""
        self.pick("Run", "Solve")
        wait_while(self.command("Run", "Stop").isEnabled)

    def picture(self) -> QImage:
        pause(_SETTLING_MS)  # the views are repainted one by one
        return self.front.grab().toImage()

    def picture_of_dialog(self, *path: str) -> QImage:
        """Pick a command that opens a dialog, take its picture, and cancel it."""
        pictures = []

        def look() -> None:
            if dialog := QApplication.activeModalWidget():
                pictures.append(dialog.grab().toImage())
                dialog.close()

        timer = QTimer(interval=_SETTLING_MS)
        timer.timeout.connect(look)
        timer.start()
        self.pick(*path)
        timer.stop()
        return pictures[-1]

    def leave(self) -> None:
        """Close the window without saving."""

        def discard() -> None:
            if isinstance(question := QApplication.activeModalWidget(), QMessageBox):
                question.button(QMessageBox.StandardButton.Discard).click()

        QTimer.singleShot(100, discard)
        self.window.close()
        pause(200)


def pause(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_while(is_busy: Callable[[], bool]) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    pause(_SETTLING_MS)
    while is_busy():
        if time.monotonic() > deadline:
            raise TimeoutError("The window is still busy.")
        pause(_SETTLING_MS)


def _plain(text: str) -> str:
    """Return a title without its marks, and without a remark such as "(40 cities)"."""
    return text.replace("&", "").removesuffix("…").partition(" (")[0]
