"""Keeps what a newcomer does not need behind a title that opens it."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QToolButton, QWidget


class FoldButton(QToolButton):
    """Shows its content while it is checked. At first it is not."""

    def __init__(self, title: str, content: QWidget) -> None:
        super().__init__(autoRaise=True)
        self._content = content
        self.setText(title)
        self.setCheckable(True)
        self.setIconSize(QSize(10, 10))
        self.setMinimumWidth(1)  # its padding gives way before a narrow panel is cut off
        font = self.font()
        font.setBold(True)
        self.setFont(font)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggled.connect(self._unfold)
        self._unfold(False)

    def _unfold(self, is_open: bool) -> None:
        self._content.setVisible(is_open)
        self.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
