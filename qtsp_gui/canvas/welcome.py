"""The first screen, which lies over the empty canvas and lets clicks through to it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QIcon, QResizeEvent
from PySide6.QtWidgets import QPushButton, QWidget

from qtsp_gui.canvas.view import CanvasView
from qtsp_gui.style.theme import Theme
from qtsp_gui.style.widgets import column, label, row
from solver.base.bundled import resource

_SENTENCE = "QTSP finds short routes through many places, and lets you watch it learn how."
_WAYS_IN = {"Start the lessons": "lessons", "Plan my stops": "plan_view", "Open a file": "open"}
_HINT = "Or click anywhere here to place cities of your own."
_LOGO_PIXELS = 56
_LEAST_HEIGHT_FOR_LOGO, _LEAST_WIDTH_FOR_ROW = 300, 520


class Welcome(QWidget):
    def __init__(self, canvas: CanvasView, actions: dict[str, QAction]) -> None:
        super().__init__()
        self._canvas = canvas
        self._logo = label()
        icon = QIcon(str(resource("icon.svg")))
        self._logo.setPixmap(icon.pixmap(_LOGO_PIXELS, _LOGO_PIXELS))
        self.sentence = label(_SENTENCE, "heading", wrap=True)
        hint = label(_HINT, "note", wrap=True)
        self.buttons = {title: QPushButton(title) for title in _WAYS_IN}
        self._ways = row(*self.buttons.values(), spacing=10)
        self._ways.setAlignment(Qt.AlignmentFlag.AlignCenter)
        for title, button in self.buttons.items():
            button.setCursor(Qt.CursorShape.PointingHandCursor)
            button.clicked.connect(actions[_WAYS_IN[title]].trigger)
        for each in (self._logo, self.sentence, hint):
            each.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = column(self._logo, self.sentence, hint, margin=16, spacing=16)
        layout.insertLayout(2, self._ways)
        layout.insertStretch(0)
        layout.addStretch()
        layout.setSizeConstraint(layout.SizeConstraint.SetNoConstraint)
        self.setLayout(layout)
        self.setMinimumSize(1, 1)
        canvas.setLayout(column(self))

    def set_shown(self, is_shown: bool) -> None:
        self.setVisible(is_shown)
        self._canvas.is_covered = is_shown
        self._canvas.update()

    def set_theme(self, theme: Theme) -> None:
        shape = "QPushButton { border-radius: 6px; padding: 9px 16px; font-weight: bold; }"
        shape += "QPushButton:focus { text-decoration: underline; }"
        plain = f"background: {theme.window}; color: {theme.text}; border: 1px solid {theme.border}"
        first = f"background: {theme.accent}; color: white; border: 1px solid {theme.accent}"
        hover = f"QPushButton:hover {{ border-color: {theme.text}; }}"
        for place, button in enumerate(self.buttons.values()):
            button.setStyleSheet(f"{shape} QPushButton {{ {plain if place else first}; }} {hover}")

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_wide, directions = self.width() >= _LEAST_WIDTH_FOR_ROW, self._ways.Direction
        self._ways.setDirection(directions.LeftToRight if is_wide else directions.TopToBottom)
        self._logo.setVisible(is_wide and self.height() >= _LEAST_HEIGHT_FOR_LOGO)
        font = self.sentence.font()
        font.setPointSizeF(self.font().pointSizeF() * (1.6 if is_wide else 1.1))
        self.sentence.setFont(font)
        spare = max(self.width() - _LEAST_WIDTH_FOR_ROW, 0) // 2
        self.sentence.setContentsMargins(spare, 0, spare, 0)
