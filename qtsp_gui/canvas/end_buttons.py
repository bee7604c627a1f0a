"""The buttons that appear beside a selected city."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QToolButton

from qtsp_gui.canvas.canvas import Canvas
from qtsp_gui.style.widgets import row

_BELOW_CITY = 16


class EndButtons(QFrame):
    def __init__(self, canvas: Canvas, start_here: QAction, end_here: QAction) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._action = start_here
        self.start, self.end = QToolButton(), QToolButton()
        for button, action in ((self.start, start_here), (self.end, end_here)):
            button.setDefaultAction(action)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setLayout(row(self.start, self.end, margin=2, spacing=2))
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.hide()
        canvas.moved.connect(self.follow)
        canvas.document.cities_changed.connect(self.follow)
        canvas.document.selection_changed.connect(self.follow)
        start_here.enabledChanged.connect(self.follow)

    def follow(self) -> None:
        canvas, selection = self._canvas, self._canvas.document.selection
        wanted = (
            len(selection) == 1 and self._action.isEnabled() and canvas.dragged_positions is None
        )
        if canvas.guards_cities and canvas.scene().layers.routes:
            wanted = False  # they would cover the route, and invite a stray click
        if wanted:
            x, y = canvas.viewport.to_pixels(canvas.document.cities.positions[selection[0]])
            wanted = canvas.rect().toRectF().contains(x, y)
        if wanted:
            self.adjustSize()
            left = min(max(x - self.width() / 2, 0), canvas.width() - self.width())
            fits_below = y + _BELOW_CITY + self.height() <= canvas.height()
            top = y + _BELOW_CITY if fits_below else y - _BELOW_CITY - self.height()
            self.move(QPoint(round(left), round(top)))
        self.setVisible(wanted)
