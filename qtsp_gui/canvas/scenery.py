"""Keeps the picture behind the cities between frames."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from qtsp_gui.drawing.backdrops import Backdrop
from qtsp_gui.drawing.strokes import Strokes
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.style.theme import Theme
from solver.base.arrays import Floats2D

_REST_MS = 150
_SPARE_PIXELS = 250
_MOST_STRETCH = 6


def drawn(viewport: Viewport, ratio: float, paint: Callable[[Strokes], None]) -> QPixmap:
    """Return a transparent picture of the view, with what is painted on it."""
    picture = QPixmap(QSize(*viewport.size) * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        paint(Strokes(painter, viewport, hurried=True))
    return picture


class Scenery(QObject):
    """A slow picture is drawn larger than the view, and only shifted until the view rests."""

    def __init__(self, widget: QWidget) -> None:
        super().__init__(widget)
        self._widget = widget
        self._key: object = None
        self._picture, self._drawn_for, self._covers = QPixmap(), Viewport(), Viewport()
        self._lettering, self._target = QPixmap(), QRectF()
        self._last_seen = Viewport()
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._outdate)

    def paint(
        self,
        painter: QPainter,
        backdrop: Backdrop,
        viewport: Viewport,
        theme: Theme,
        stops: Floats2D,
    ) -> None:
        """Paint the scenery, which is drawn anew only when needed. Its names avoid the stops."""
        ratio = self._widget.devicePixelRatioF()
        key = backdrop, theme, ratio, backdrop.is_slow and stops.tobytes()
        stretch = viewport.scale / self._covers.scale
        is_usable = backdrop.is_slow and 1 / _MOST_STRETCH < stretch < _MOST_STRETCH
        if key != self._key or not (viewport == self._drawn_for or is_usable):
            self._covers = viewport.with_margin(_SPARE_PIXELS) if backdrop.is_slow else viewport
            paint = partial(backdrop.paint_scenery, theme=theme)
            self._picture = drawn(self._covers, ratio, paint)
            write = partial(backdrop.paint_lettering, theme=theme, stops=stops)
            self._lettering = drawn(self._covers, ratio, write) if backdrop.is_slow else QPixmap()
            self._key, self._drawn_for = key, viewport
        corners = viewport.to_pixels(self._covers.to_plane(np.array([(0, 0), self._covers.size])))
        if viewport != self._drawn_for:
            painter.fillRect(self._widget.rect(), QColor(theme.ground))
            if viewport != self._last_seen:
                self._rest.start()
        self._last_seen = viewport
        self._target = QRectF(*(QPointF(*corner) for corner in corners.round()))
        painter.drawPixmap(self._target, self._picture, QRectF(self._picture.rect()))

    def paint_lettering(self, painter: QPainter) -> None:
        """Paint the names of the scenery that was painted last."""
        painter.drawPixmap(self._target, self._lettering, QRectF(self._lettering.rect()))

    def _outdate(self) -> None:
        self._key = None
        self._widget.update()
