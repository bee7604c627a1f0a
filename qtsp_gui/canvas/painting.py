"""Draws routes and cities, on the canvas and into picture files alike."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from qtsp_gui.canvas.viewport import Viewport
from qtsp_gui.theme import Theme
from solver import Problem
from solver.arrays import FloatTable, Ints
from solver.observer import StrongEdges

# Wide and smooth lines cost by the pixel, and an early route is nearly random and very long.
_MOST_WIDE_LINES = 1500
_MOST_WIDE_PIXELS = 30_000
_MOST_SMOOTH_LINES = 4000
_MOST_SMOOTH_PIXELS = 100_000
_MOST_PIXELS = 600_000
_MOST_ROUND_DOTS = 1500
_MOST_LABELS = 110
_MOST_ARROWS = 150
_STRENGTH_LEVELS = 4
_FEW_EDGES = 12
_RING = 4
_CORNERS = np.array([(1, -1), (-1, -1), (1, 1), (-1, 1)])


@dataclass(frozen=True, eq=False)
class Scene:
    problem: Problem
    positions: FloatTable
    best: Ints | None = None
    current: Ints | None = None
    strong_edges: StrongEdges | None = None
    selection: Sequence[int] = ()


class ScenePainter:
    def __init__(
        self, painter: QPainter, scene: Scene, viewport: Viewport, theme: Theme, hurried: bool
    ) -> None:
        """When `hurried`, detail gives way so that a frame takes milliseconds."""
        self._painter = painter
        self._scene = scene
        self._theme = theme
        self._hurried = hurried
        self._size = np.array(viewport.size)
        self._pixels = pixels = viewport.to_pixels(scene.positions)
        # A bit for each side of the picture that a city lies beyond.
        x, y = pixels.T
        self._beyond = (
            (x < -8) * 1 | (x > self._size[0] + 8) * 2 | (y < -8) * 4 | (y > self._size[1] + 8) * 8
        )
        self._visible = np.flatnonzero(self._beyond == 0)
        self._radius = float(np.interp(len(self._visible), (30, 200, 1500), (4.2, 3.0, 1.7)))

    def routes(self) -> None:
        scene, theme = self._scene, self._theme
        if scene.strong_edges is not None:
            origins, targets, strengths = scene.strong_edges
            levels = np.ceil(strengths * _STRENGTH_LEVELS) / _STRENGTH_LEVELS
            for level in np.arange(1, _STRENGTH_LEVELS + 1) / _STRENGTH_LEVELS:
                chosen = levels == level
                colour = _faded(theme.strong, 0.08 + 0.5 * level**2)
                self._lines(
                    origins[chosen], targets[chosen], colour, 1 + 1.2 * self._radius * level
                )
        if scene.current is not None:
            origins, targets = _edges_beside(scene.current, scene.best)
            width = 2 if len(origins) <= _FEW_EDGES else 1
            self._lines(origins, targets, _faded(theme.current, 0.75), width)
        if scene.best is not None:
            following = np.roll(scene.best, -1)
            self._lines(scene.best, following, QColor(theme.best), min(2.0, self._radius * 0.75))
            if not scene.problem.symmetric and len(self._visible) <= _MOST_ARROWS:
                self._arrows(scene.best, following)
        if scene.problem.fixed_edges:
            origins, targets = np.array(scene.problem.fixed_edges).T
            self._lines(origins, targets, QColor(theme.text), 3)

    def cities(self) -> None:
        painter, theme, count = self._painter, self._theme, len(self._visible)
        self._dots(self._visible, QColor(theme.text), self._radius)
        if count <= _MOST_LABELS:
            self._labels()
        if count and self._visible[0] == 0:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme.start), 2.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            ring = self._radius + _RING
            painter.drawEllipse(QPointF(*self._pixels[0]), ring, ring)

    def selection(self) -> None:
        chosen = np.array(self._scene.selection, dtype=int)
        chosen = chosen[self._beyond[chosen] == 0]
        if len(chosen) <= _MOST_ROUND_DOTS:
            self._dots(chosen, _faded(self._theme.selected, 0.3), self._radius + 6)
        self._dots(chosen, QColor(self._theme.selected), self._radius + 1)

    def _labels(self) -> None:
        """Each city's number, at the first of its corners where it covers nothing."""
        painter, labels = self._painter, self._scene.problem.labels
        font = painter.font()
        font.setPointSizeF(8)
        painter.setFont(font)
        painter.setPen(QColor(self._theme.muted))
        metrics, dots = painter.fontMetrics(), self._pixels[self._visible]
        radii = np.where(self._visible == 0, self._radius + _RING + 1, self._radius)[:, None] * 0.9
        taken = np.hstack([dots - radii, dots + radii])
        for city, dot, gap in zip(self._visible.tolist(), dots, radii + 1, strict=True):
            text = str(labels[city])
            size = np.array([metrics.horizontalAdvance(text), metrics.capHeight()])
            for corner in _CORNERS:
                low = dot + corner * (gap + size / 2) - size / 2
                if not ((low - 1 < taken[:, 2:]) & (low + size + 1 > taken[:, :2])).all(1).any():
                    painter.drawText(QPointF(low[0], low[1] + size[1]), text)
                    taken = np.vstack([taken, [*low, *(low + size)]])
                    break

    def _dots(self, cities: np.ndarray, colour: QColor, radius: float) -> None:
        painter = self._painter
        if not len(cities):
            return
        if len(cities) <= _MOST_ROUND_DOTS or not self._hurried:
            radius = radius if len(cities) <= _MOST_ROUND_DOTS else 0.8
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            for x, y in self._pixels[cities].tolist():
                painter.drawEllipse(QPointF(x, y), radius, radius)
            return
        # Single pixels are by far the fastest thing to draw.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(QPen(colour, 0))
        x, y = np.ascontiguousarray(self._pixels[cities].T)
        step = 1 / painter.device().devicePixelRatio()
        square = ((0, 0), (step, 0), (0, step), (step, step))
        for right, down in square if len(cities) < 6000 / step**2 else square[:1]:
            painter.drawPointsNp(x + right, y + down)  # type: ignore[arg-type, unused-ignore]

    def _lines(
        self, origins: np.ndarray, targets: np.ndarray, colour: QColor, width: float
    ) -> None:
        seen = (self._beyond[origins] & self._beyond[targets]) == 0
        starts, ends = self._pixels.take(origins[seen], 0), self._pixels.take(targets[seen], 0)
        count, smooth = len(starts), True
        if not count:
            return
        if self._hurried:
            ink = np.minimum(np.abs(ends - starts), self._size).sum()
            ink *= self._painter.device().devicePixelRatio()
            smooth = count <= _MOST_SMOOTH_LINES and ink <= _MOST_SMOOTH_PIXELS
            if width <= 1 or count > _MOST_WIDE_LINES or ink > _MOST_WIDE_PIXELS:
                width = 0
            # So many long lines are a solid blot, which a share of them draws as well.
            stride = 1 + int(ink // _MOST_PIXELS)
            starts, ends = starts[::stride], ends[::stride]
        elif count > _MOST_WIDE_LINES:
            width = 0.6
        lines = PrimitiveArray(QLineF, 4)
        lines.resize(len(starts))
        lines.ndarray()[:] = np.hstack([starts, ends])
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, bool(smooth))
        self._painter.setPen(QPen(colour, width, c=Qt.PenCapStyle.FlatCap))
        self._painter.drawLines(*lines.drawargs())

    def _arrows(self, origins: Ints, targets: Ints) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(QColor(self._theme.best))
        seen = self._beyond[origins] == 0
        for start, end in zip(
            self._pixels[origins[seen]], self._pixels[targets[seen]], strict=True
        ):
            if (length := np.hypot(*(end - start))) > 24:
                ahead = (end - start) * 5 / length
                across, middle = np.array([-ahead[1], ahead[0]]) * 0.9, (start + end) / 2
                corners = (middle + ahead, middle - ahead + across, middle - ahead - across)
                self._painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))


def _edges_beside(tour: Ints, covering: Ints | None) -> tuple[Ints, Ints]:
    """The edges of a tour, less those that another tour will be drawn over."""
    targets = np.roll(tour, -1)
    if covering is None:
        return tour, targets
    following = np.empty_like(covering)
    following[covering] = np.roll(covering, -1)
    apart = (following[tour] != targets) & (following[targets] != tour)
    return tour[apart], targets[apart]


def _faded(name: str, opacity: float) -> QColor:
    colour = QColor(name)
    colour.setAlphaF(opacity)
    return colour
