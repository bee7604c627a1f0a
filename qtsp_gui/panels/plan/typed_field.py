"""A small field whose text takes effect when it is complete."""

from collections.abc import Callable

from PySide6.QtWidgets import QLineEdit


class TypedField(QLineEdit):
    """Enter, or leaving the field, hands a changed text on. A text that is refused stays."""

    def __init__(self, name: str, letters: int, take: Callable[[str], bool], tip: str) -> None:
        super().__init__()
        self._take = take
        self.setAccessibleName(name)
        self.setToolTip(tip)
        width = self.fontMetrics().horizontalAdvance("0" * letters) + 14
        self.setMinimumWidth(width * 2 // 3)
        self.setMaximumWidth(width)
        self.editingFinished.connect(self.finish)

    def show_text(self, text: str, placeholder: str = "") -> None:
        self.setText(text)
        self.setCursorPosition(0)
        self.setPlaceholderText(placeholder)
        self._mark(is_wrong=False)

    def finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self._mark(is_wrong=not self._take(self.text().strip()))

    def _mark(self, is_wrong: bool) -> None:
        colour = self.palette().brightText().color().name()
        self.setStyleSheet(f"color: {colour}" if is_wrong else "")
