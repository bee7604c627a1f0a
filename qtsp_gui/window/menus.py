"""The menu bar and the toolbar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import (
    QMainWindow,
    QMenu,
    QSpinBox,
    QToolBar,
    QToolButton,
    QWidgetAction,
)

from qtsp_gui.style import icons, theme
from qtsp_gui.style.widgets import boxed, label, row
from qtsp_gui.window.commands import COMMANDS, MENU_BAR
from qtsp_gui.window.file_commands import FileCommands, examples
from solver.base.limits import MAX_CITIES
from solver.problem.random_cities import PATTERNS

_TOOLBAR_LETTERS = 150
_PATTERN_TEXTS = {"uniform": "&Uniform", "clustered": "&Clustered", "circle": "C&ircle"}


class Menus:
    def __init__(
        self,
        window: QMainWindow,
        actions: dict[str, QAction],
        files: FileCommands,
        choose_theme: Callable[[str], None],
    ) -> None:
        self._actions = actions
        self._files = files
        self.examples = QMenu(window)
        for name, path in examples().items():
            self.examples.addAction(name, partial(files.open_example, path))
        self.random_count = QSpinBox(minimum=1, maximum=MAX_CITIES)
        self.random_count.setAccessibleName("How many")
        self.random = self._random_menu(window)
        self.recent = QMenu(window)
        self.recent.aboutToShow.connect(self._list_recent)
        self.themes: dict[str, QAction] = {}
        themes, group = QMenu(window), QActionGroup(window)
        for choice in theme.CHOICES:
            action = themes.addAction(f"&{choice.capitalize()}", partial(choose_theme, choice))
            action.setCheckable(True)
            self.themes[choice] = group.addAction(action)

        submenus = {"examples": self.examples, "random": self.random, "recent": self.recent}
        self._fill(
            window, submenus | {"theme": themes, "export": QMenu(window), "order": QMenu(window)}
        )
        self.toolbar = self._toolbar(window)
        self._full_width = self.toolbar.fontMetrics().horizontalAdvance("n" * _TOOLBAR_LETTERS)

    def button(self, name: str) -> QToolButton:
        button = self.toolbar.widgetForAction(self._actions[name])
        assert isinstance(button, QToolButton)
        return button

    def fit_toolbar(self, width: int) -> None:
        """Drop the words from the buttons for files and the race if the toolbar would overflow."""
        styles = Qt.ToolButtonStyle
        has_room = width >= self._full_width
        style = styles.ToolButtonTextBesideIcon if has_room else styles.ToolButtonIconOnly
        for name in (name for name, each in COMMANDS.items() if each.toolbar_group in (0, 1, 4)):
            self.button(name).setToolButtonStyle(style)

    def set_theme(self, colours: theme.Theme) -> None:
        """Colour the view switch, and the overflow arrow, which Qt draws black on any ground."""
        for name in ("learn_view", "plan_view"):
            self.button(name).setStyleSheet(theme.view_switch(colours))
        if arrow := self.toolbar.findChild(QToolButton, "qt_toolbar_ext_button"):
            arrow.setIcon(icons.icon(icons.OVERFLOW, colours.text, colours.muted))

    def _fill(self, window: QMainWindow, submenus: dict[str, QMenu]) -> None:
        menus = {name: window.menuBar().addMenu(title) for name, title in MENU_BAR.items()}
        menus |= submenus
        for name, command in COMMANDS.items():
            if command.starts_group:
                menus[command.menu].addSeparator()
            if name in submenus:
                self._actions[name].setMenu(submenus[name])
            menus[command.menu].addAction(self._actions[name])

    def _toolbar(self, window: QMainWindow) -> QToolBar:
        self.toolbar = toolbar = window.addToolBar("Toolbar")
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)
        toolbar.setIconSize(QSize(20, 20))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for group in sorted({each.toolbar_group or 0 for each in COMMANDS.values()}):
            if toolbar.actions():
                toolbar.addSeparator()
            names = (name for name, each in COMMANDS.items() if each.toolbar_group == group)
            toolbar.addActions([self._actions[name] for name in names])
        for name in ("undo", "redo"):
            self.button(name).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        # Wide enough for "Resume", so that the buttons beside it stay under the mouse.
        self.button("solve").setMinimumWidth(toolbar.fontMetrics().horizontalAdvance("Resume") + 76)
        for name, menu in (("examples", self.examples), ("random", self.random)):
            button = self.button(name)
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
            # Qt misses the mouse leaving while the menu is open, and keeps the button lit.
            unlight = partial(button.setAttribute, Qt.WidgetAttribute.WA_UnderMouse, False)
            menu.aboutToHide.connect(unlight)
        return toolbar

    def _random_menu(self, window: QMainWindow) -> QMenu:
        menu = QMenu(window)
        self.random_count.setValue(30)
        count = QWidgetAction(menu)
        count.setDefaultWidget(boxed(row(label("How many"), self.random_count, margin=6)))
        menu.addAction(count)
        self.patterns = {
            pattern: menu.addAction(_PATTERN_TEXTS[pattern], partial(self._scatter, pattern))
            for pattern in PATTERNS
        }
        self.on_map = menu.addAction("&Scatter on this map", self._scatter_on_map)
        return menu

    def offer_scattering(self, is_on_map: bool) -> None:
        self.on_map.setVisible(is_on_map)
        for action in self.patterns.values():
            action.setVisible(not is_on_map)

    def _scatter_on_map(self) -> None:
        self.random_count.interpretText()
        self._files.scatter_on_map(self.random_count.value())

    def _scatter(self, pattern: str) -> None:
        self.random_count.interpretText()
        self._files.scatter(pattern, self.random_count.value())

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._files.recent():
            text = f"{path.name}  ({path.parent})".replace("&", "&&")
            self.recent.addAction(text, partial(self._files.open_paths, [path]))
        if self.recent.isEmpty():
            self.recent.addAction("No recent files").setEnabled(False)
