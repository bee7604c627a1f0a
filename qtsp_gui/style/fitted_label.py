"""A label whose room is given, and whose type gets smaller until the text fits."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

_SCALES = (1.15, 1.0, 0.9, 0.8)


class FittedLabel(QLabel):
    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._fonts = [QFont(self.font()) for _ in _SCALES]
        for font, scale in zip(self._fonts, _SCALES, strict=True):
            font.setPointSizeF(font.pointSizeF() * scale)
            font.setBold(scale > 1)
        self.full_metrics = QFontMetrics(self._fonts[0])
        self._fit()

    def height_for_lines(self, lines: int) -> int:
        """Return the height in which this many lines keep the full size of type."""
        return self.full_metrics.size(0, "\n".join("X" * lines)).height()

    def setText(self, text: str) -> None:
        super().setText(text)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        for font in self._fonts:
            needed = QFontMetrics(font).boundingRect(
                self.rect(), Qt.TextFlag.TextWordWrap, self.text()
            )
            if needed.height() <= self.height():
                break
        self.setFont(font)
