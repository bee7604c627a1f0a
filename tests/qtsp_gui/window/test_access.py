"""Without a mouse, and with a screen reader."""

import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QMenu,
    QSlider,
    QTabBar,
    QToolButton,
    QWidget,
)

from tests.support import ROOT

CONTROLS = (
    QAbstractButton
    | QAbstractItemView
    | QAbstractSpinBox
    | QComboBox
    | QLineEdit
    | QSlider
    | QTabBar
)


def controls(window):
    return [
        each
        for each in window.findChildren(QWidget)
        if isinstance(each, CONTROLS)
        and each.isVisible()
        and each.isEnabled()
        and each.window() is window
        and not isinstance(each, QHeaderView)
        and not isinstance(each.parent(), CONTROLS)
    ]


@pytest.fixture(params=["main", "plan", "compare", "sweep"])
def window(request, user):
    if request.param == "plan":
        user.open(ROOT / "resources" / "examples" / "7-capitals.qtsp")
        user.document.select([1])
        return user.window
    user.open(ROOT / "resources" / "examples" / "6-park.qtsp")
    user.solve(preset="published", rho_max=0.8)
    if request.param == "main":
        return user.window
    user.window.commands[request.param].trigger()
    study = user.window.studies.comparing
    study.run_button.click()
    study.stop_button.click()
    return study


def test_every_control_has_a_name(window):
    def name(control):
        if isinstance(control, QComboBox):  # on Linux, Qt gives its text instead
            return control.accessibleName()
        return QAccessible.queryAccessibleInterface(control).text(QAccessible.Text.Name)

    assert len(found := controls(window)) > 10
    assert [each for each in found if not name(each)] == []


def test_tab_or_a_menu_reaches_every_control(user, window):
    window.activateWindow()
    user.qtbot.waitUntil(window.isActiveWindow)
    reached = set()
    for _ in range(150):
        user.qtbot.keyClick(QApplication.focusWidget() or window, Qt.Key.Key_Tab)
        reached.add(QApplication.focusWidget())
    for button in [each for each in reached if isinstance(each, QToolButton) and each.group()]:
        button.setFocus()
        for _ in button.group().buttons():  # arrow keys go through a group
            user.qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Right)
            reached.add(QApplication.focusWidget())
    in_menus = {action for menu in user.window.findChildren(QMenu) for action in menu.actions()}
    assert [
        (type(each).__name__, each.accessibleName() or each.toolTip())
        for each in controls(window)
        if each not in reached
        and not (isinstance(each, QToolButton) and each.defaultAction() in in_menus)
    ] == []


def test_no_menu_has_a_letter_twice(user):
    for menu in (user.window.menuBar(), *user.window.findChildren(QMenu)):
        texts = " ".join(action.text() for action in menu.actions() if action.isVisible())
        letters = re.findall(r"&(\w)", texts.lower())
        assert len(letters) == len(set(letters)), texts


def test_the_keys_place_and_select_cities(user):
    for keys in ("Right", "Space", "Right", "Right", "Space", "Up", "Up", "Space", "Space"):
        user.key(keys)
    assert (user.document.problem.size, user.document.selection) == (3, [2])
    assert (user.pixel(1) - user.pixel(0)).round().tolist() == [32, 0]
