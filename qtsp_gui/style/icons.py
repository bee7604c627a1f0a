"""Draws the toolbar's icons. An icon package would add half a second to the start."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

# Paths in a 20 × 20 box.
_OUTLINES = {
    "new": "M4.5 2.5h7l4 4v11h-11zM11.5 2.5v4h4",
    "open": "M2.5 15.5v-11h5l2 2h6v2.5M2.5 15.5l2.5-6.5h13l-2.5 6.5z",
    "save": "M3.5 3.5h10l3 3v10h-13zM6.5 3.5v4h6v-4M6.5 16.5v-5h7v5",
    "export_tour": "M10 12.5v-10M6.5 6l3.5-3.5l3.5 3.5M3.5 10.5v6h13v-6",
    "examples": "M10 5.5q-3-2.5-7.5-1.5v11q4.5-1 7.5 1.5q3-2.5 7.5-1.5v-11q-4.5-1-7.5 1.5v11",
    "random": "M3.5 3.5h13v13h-13zM7 7h.3v.3h-.3zM13 13h.3v.3h-.3zM10 10h.3v.3h-.3z",
    "undo": "M7 4l-4 4l4 4M3 8h9.5a4 4 0 0 1 0 8h-4",
    "redo": "M13 4l4 4l-4 4M17 8h-9.5a4 4 0 0 0 0 8h4",
    "replay": "M4 10a6 6 0 1 0 2-4.5l-2 2M4 3.5v4h4",
    "race": "M5 17v-14M5 4h11l-3 3.5l3 3.5h-11",
    "print": "M6 7v-4h8v4M6 14h-3v-7h14v7h-3M6 11.5h8v5.5h-8z",
    "padlock": "M5 9h10v8h-10zM7 9v-3a3 3 0 0 1 6 0v3",
    "overflow": "M4 4l6 6l-6 6M11 4l6 6l-6 6",
    "fit": "M3 7v-4h4M13 3h4v4M17 13v4h-4M7 17h-4v-4M7.5 7.5h5v5h-5z",
}
_SOLIDS = {
    "solve": "M6 4.5l9 5.5l-9 5.5z",
    "pause": "M6 5h2v10h-2zM12 5h2v10h-2z",
    "step": "M5 5l7 5l-7 5zM15 5v10",
    "stop": "M5.5 5.5h9v9h-9z",
}
OVERFLOW, LOCK = "overflow", "padlock"
NAMES = tuple(name for name in (*_OUTLINES, *_SOLIDS) if name not in (OVERFLOW, LOCK))
"""These icons belong to the commands of the same names."""


def icon(name: str, colour: str, disabled_colour: str) -> QIcon:
    made = QIcon()
    for size in (20, 40, 60):
        made.addPixmap(_drawn(name, size, colour, 1.0))
        made.addPixmap(_drawn(name, size, disabled_colour, 0.5), QIcon.Mode.Disabled)
    return made


def _drawn(name: str, size: int, colour: str, opacity: float) -> QPixmap:
    drawing = (
        f'<svg viewBox="0 0 20 20"><path d="{(_OUTLINES | _SOLIDS)[name]}" stroke="{colour}" '
        f'fill="{colour if name in _SOLIDS else "none"}" opacity="{opacity}" stroke-width="1.4" '
        'stroke-linejoin="round" stroke-linecap="round"/></svg>'
    )
    pixmap = QPixmap(size, size)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(drawing.encode()).render(painter)
    return pixmap
