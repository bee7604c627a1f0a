import html
from collections.abc import Mapping, Sequence

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QMenu,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

_COLOURS = {"note": QPalette.ColorRole.PlaceholderText, "error": QPalette.ColorRole.BrightText}


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """Return a label that shows its text as it is; `role` is heading, note or error."""
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    _style(made, role)
    return made


def _style(target: QLabel, role: str) -> None:
    font = target.font()
    font.setBold(role == "heading")
    if role == "note":
        font.setPointSizeF(font.pointSizeF() * 0.92)
    target.setFont(font)
    target.setForegroundRole(_COLOURS.get(role, QPalette.ColorRole.WindowText))


class ElidedLabel(QLabel):
    """Shows one line of plain text that gives way instead of widening the window."""

    def __init__(self, role: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        _style(self, role)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        room = self.contentsRect()
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, room.width())
        with QPainter(self) as painter:
            painter.drawText(room, self.alignment(), text)


def choice_box(name: str, entries: Mapping[str, str]) -> QComboBox:
    """Return a drop-down list of the entries' texts, each with its key as its data."""
    box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setAccessibleName(name)
    for key, text in entries.items():
        box.addItem(text, key)
    return box


def action_button(action: QAction) -> QToolButton:
    """Return a button that is on show only while its action is offered."""
    button = QToolButton()
    button.setDefaultAction(action)
    if not action.isVisible():
        button.hide()
    action.visibleChanged.connect(lambda: button.setVisible(action.isVisible()))
    return button


def column(
    *widgets: QWidget, margin: int = 0, spacing: int = 4, stretch: Sequence[int] = ()
) -> QBoxLayout:
    """Stack the widgets. `stretch` gives each one's share of the spare room, in their order."""
    return _filled(QVBoxLayout(), widgets, margin, spacing, stretch)


def row(
    *widgets: QWidget, margin: int = 0, spacing: int = 8, stretch: Sequence[int] = ()
) -> QBoxLayout:
    return _filled(QHBoxLayout(), widgets, margin, spacing, stretch)


def boxed(layout: QBoxLayout) -> QWidget:
    box = QWidget()
    box.setLayout(layout)
    return box


def _filled(
    layout: QBoxLayout, widgets: Sequence[QWidget], margin: int, spacing: int, shares: Sequence[int]
) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for place, widget in enumerate(widgets):
        layout.addWidget(widget, shares[place] if shares else 0)
    return layout


class PopupGuard(QObject):
    """Lets the click that closes a menu or a list do nothing else."""

    def watch(self, window: QWidget) -> None:
        """Guard each menu and drop-down list that the window has now."""
        lists = (box.view().window() for box in window.findChildren(QComboBox))
        for popup in (*window.findChildren(QMenu), *lists):
            popup.installEventFilter(self)

    def eventFilter(self, popup: QObject, event: QEvent) -> bool:
        # Qt clears this each time that the popup opens.
        if event.type() == QEvent.Type.MouseButtonPress and isinstance(popup, QWidget):
            popup.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)
        return False


def plain_tip(text: str, limit: int = 200) -> str:
    """Return a tooltip that stays text, though Qt takes one for HTML if it looks like it."""
    return f"<p style='white-space:pre'>{html.escape(text[:limit])}</p>" if text else ""
