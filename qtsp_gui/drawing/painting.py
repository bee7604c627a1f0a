"""Draws a scene, on the canvas and into picture files alike."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPolygonF

from qtsp_gui.drawing.map_painting import (
    paint_numbers,
    paint_path,
    paint_step,
    paint_value_legend,
    paint_values,
)
from qtsp_gui.drawing.pins import MOST_IN_DETAIL, PinPainter
from qtsp_gui.drawing.placing import LabelPlacer
from qtsp_gui.drawing.scene import Scene
from qtsp_gui.drawing.strokes import MOST_ROUND_DOTS, Strokes, faded
from qtsp_gui.drawing.walkers import paint_walkers
from qtsp_gui.style.theme import Theme
from solver.base.arrays import Ints
from solver.reporting.wording import value_text
from solver.runs.move import Move
from solver.runs.observer import StrongEdges
from solver.runs.solution import Solution
from solver.spaces.space import Lines, TracedLegs

_MOST_NUMBERS = 110
_MOST_NAMES = 400
_WIDEST_NAME = 150
_MOST_ARROWS = 200
_MOST_STRONG_EDGES = 30_000
_STRENGTH_LEVELS = 4
_FEW_EDGES = 12
_RING = 4
_MOST_SELECTED_PINS = 10


class ScenePainter:
    def __init__(self, strokes: Strokes, scene: Scene, theme: Theme) -> None:
        self._strokes = strokes
        self._painter = strokes.painter
        self._scene = scene
        self._theme = theme
        self._backdrop = scene.backdrop
        self._pixels = strokes.viewport.to_pixels(scene.positions)
        self._in_sight = strokes.beyond(self._pixels) == 0
        self._visible = np.flatnonzero(self._in_sight)
        self._radius = float(np.interp(len(self._visible), (30, 200, 1500), (4.2, 3.0, 1.7)))
        self._line_width = min(2.0, self._radius * 0.75)
        self._pin_painter = PinPainter(strokes, scene, theme) if scene.is_numbered else None
        self._has_pins = scene.is_numbered
        self._marks, self._is_named = self._pixels, np.ones(len(self._pixels), dtype=bool)
        self._radii = np.full(len(self._pixels), self._radius)
        if self._pin_painter:
            pins = self._pin_painter.pins
            self._marks, self._is_named, self._radius = pins.places, pins.has_pin, pins.radius
            self._radii = np.where(pins.has_pin, pins.radius, pins.dot_radius)

    def under_cities(self) -> None:
        scene, layers, theme, strokes = self._scene, self._scene.layers, self._theme, self._strokes
        self._backdrop.paint_ground(strokes, theme)
        if layers.values is not None:
            paint_values(strokes, layers.values, theme)
        if layers.strong_edges is not None:
            self._strong_edges(layers.strong_edges)
        if layers.learned is not None:
            origins, targets = layers.learned.edges(scene.problem)
            self._legs(origins, targets, QColor(theme.learned), 3 * self._line_width)
        if layers.current is not None:
            paint_path(strokes, layers.current.tiles, theme.current, 1.5)
            origins, targets = self._edges_beside(layers.current, layers.best)
            width = 2 if len(origins) <= _FEW_EDGES else 1
            self._legs(origins, targets, faded(theme.current, 0.75), width)
        if layers.best is not None:
            # A light rim sets a path off from any colour of the heat map.
            paint_path(strokes, layers.best.tiles, theme.paper, 5)
            paint_path(strokes, layers.best.tiles, theme.best, 2.6)
        is_directed = self._has_pins or not scene.problem.symmetric
        for vehicle, route in layers.routes_on_show():
            colour = theme.vehicle_colour(vehicle)
            origins, targets = scene.problem.edges(route)
            self._legs(origins, targets, QColor(colour), self._best_width())
            if is_directed and len(self._visible) <= _MOST_ARROWS:
                self._arrows(origins, targets, colour, legs=scene.legs)
        if (moves := layers.inspected) is not None:
            # Only the best few can be told apart.
            shares, origins = moves.shares**4, np.full_like(moves.free, moves.city)
            self._lines(origins, moves.free, faded(theme.strong, 0.2), 1)
            self._strong_edges(StrongEdges(origins, moves.free, np.where(shares > 0.1, shares, 0)))
        if layers.move is not None:
            self._move(layers.move)
        if layers.sketch is not None:
            self._sketch(layers.sketch)
        if scene.problem.fixed_edges:
            origins, targets = np.array(scene.problem.fixed_edges).T
            self._lines(origins, targets, QColor(theme.text), 3)

    def _best_width(self) -> float:
        """The best route runs as a core inside the learned one, and else is the boldest itself."""
        is_core = self._scene.layers.learned is not None
        is_plain = is_core or self._has_pins or self._backdrop.is_winding
        return self._line_width if is_plain else 2 * self._line_width

    def cities(self) -> None:
        problem, dots = self._scene.problem, self._marks[self._visible]
        if approaches := problem.space.approaches():
            self._draw(approaches, QColor(self._theme.muted), 1)
        if self._pin_painter:
            self._pin_painter.paint(self._visible)
        else:
            self._strokes.dots(dots, QColor(self._theme.text), self._radius)
        most_labels = _MOST_NAMES if problem.names else _MOST_NUMBERS
        if self._has_pins:  # among crowded stops, names would only hide the map
            most_labels = min(MOST_IN_DETAIL, 2 * int(self._is_named[self._visible].sum()))
        if len(dots) <= most_labels:
            self._labels(dots)
        self._backdrop.paint_legend(self._strokes, problem, self._theme)

    def over_cities(self) -> None:
        strokes, theme, ring = self._strokes, self._theme, self._radius + _RING
        if self._scene.layers.values is not None:
            paint_numbers(strokes, self._scene.layers.values, theme, self._scene.layers.step)
            paint_value_legend(strokes, self._scene.layers.values, theme)
        if self._scene.layers.step is not None:
            paint_step(strokes, self._scene.layers.step, theme)
        paint_walkers(strokes, self._scene, theme)
        chosen = self._pixels_of(list(self._scene.selection))
        if len(chosen) <= MOST_ROUND_DOTS:
            strokes.dots(chosen, faded(theme.selected, 0.3), self._radius + 6)
        if not self._pin_painter:
            strokes.dots(chosen, QColor(theme.selected), self._radius + 1)
        elif 0 < len(chosen) <= _MOST_SELECTED_PINS:
            self._pin_painter.paint_as_pins(np.array(self._scene.selection))

        start, end = self._scene.ends()
        strokes.outline_with(QColor(theme.start), 2.5)
        for x, y in self._pixels_of([] if start is None else [start]):
            self._painter.drawEllipse(QPointF(x, y), ring, ring)
        for x, y in self._pixels_of([] if end is None else [end]):
            self._painter.drawRect(QRectF(x - ring, y - ring, 2 * ring, 2 * ring))

        strokes.outline_with(QColor(theme.current), 3)
        for x, y in self._pixels_of(list(self._scene.warned)):
            corners = ((x, y - 1.6 * ring), (x + 1.5 * ring, y + ring), (x - 1.5 * ring, y + ring))
            self._painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))

        faulty = self._pixels_of(list(self._scene.faults))
        for colour, width in ((theme.paper, 5), (theme.error, 2.5)):
            for arm in np.array([(ring, ring), (ring, -ring)]):
                strokes.lines(faulty - arm, faulty + arm, QColor(colour), width)

    def _pixels_of(self, cities: list[int]) -> np.ndarray:
        return self._marks[cities][self._in_sight[cities]]

    def _strong_edges(self, edges: StrongEdges) -> None:
        if len(edges.origins) > _MOST_STRONG_EDGES:
            # So many are only a haze, which a sample draws as well. Zoomed in, all are drawn.
            seen = np.flatnonzero(self._in_sight[edges.origins])
            some = seen[:: 1 + len(seen) // _MOST_STRONG_EDGES]
            edges = StrongEdges(edges.origins[some], edges.targets[some], edges.strengths[some])
        levels = np.ceil(edges.strengths * _STRENGTH_LEVELS) / _STRENGTH_LEVELS
        for level in np.arange(1, _STRENGTH_LEVELS + 1) / _STRENGTH_LEVELS:
            chosen = levels == level
            colour = faded(self._theme.strong, 0.12 + 0.55 * level**2)
            width = 1 + 1.2 * self._line_width * level
            self._lines(edges.origins[chosen], edges.targets[chosen], colour, width)

    def _move(self, move: Move) -> None:
        theme, path = self._theme, move.path
        self._lines(np.full_like(move.free, path[-2]), move.free, faded(theme.strong, 0.3), 1)
        self._lines(path[:-2], path[1:-1], QColor(theme.current), 2)
        self._lines(path[-2:-1], path[-1:], QColor(theme.best), 3.5)
        self._arrows(path[-2:-1], path[-1:], theme.best, size=9)

    def _sketch(self, sketch: Solution) -> None:
        theme, last = self._theme, self._pixels_of(sketch.cities[-1:].tolist())
        self._legs(*sketch.edges(self._scene.problem), QColor(theme.best), 2 * self._line_width)
        self._strokes.dots(last, faded(theme.best, 0.35), self._radius + 9)

    def _edges_beside(self, solution: Solution, covering: Solution | None) -> tuple[Ints, Ints]:
        """Return the edges of a solution, less those that another will be drawn over."""
        problem = self._scene.problem
        origins, targets = solution.edges(problem)
        following = np.full(problem.size, -1)
        if covering is not None:
            np.put(following, *covering.edges(problem))
        apart = (following[origins] != targets) & (following[targets] != origins)
        return origins[apart], targets[apart]

    def _legs(self, origins: Ints, targets: Ints, colour: QColor, width: float) -> None:
        if legs := self._scene.legs:
            pairs = legs.pairs(self._scene.problem.data, origins, targets)
            if self._backdrop.is_winding:
                starts, ends = map(self._strokes.viewport.to_pixels, legs.lines(pairs))
                self._strokes.pieces(starts, ends, colour, width if width <= 1 else 1.6 * width)
            else:
                self._draw(legs.lines(pairs), colour, width)
        else:
            self._lines(origins, targets, colour, width)

    def _lines(self, origins: Ints, targets: Ints, colour: QColor, width: float) -> None:
        positions, space = self._scene.positions, self._scene.problem.space
        self._draw(
            space.lines(positions.take(origins, 0), positions.take(targets, 0)), colour, width
        )

    def _draw(self, lines: Lines, colour: QColor, width: float) -> None:
        starts, ends = map(self._strokes.viewport.to_pixels, lines)
        self._strokes.lines(starts, ends, colour, width)

    def _labels(self, dots: np.ndarray) -> None:
        """Paint each city's name or number, where there is room for it beside its own dot."""
        painter, problem = self._painter, self._scene.problem
        font = painter.font()
        font.setPointSizeF(8)
        painter.setFont(font)
        plain = not self._backdrop.is_patterned and not problem.names
        move = self._scene.layers.move or self._scene.layers.inspected
        theme, metrics = self._theme, painter.fontMetrics()
        values = dict(zip(move.free.tolist(), move.values.tolist(), strict=True)) if move else {}
        descent = metrics.descent() if problem.names else 0
        cities = self._visible.tolist()
        rings = np.array([_RING + 2 if city in self._scene.ends() else 0 for city in cities])
        placer = LabelPlacer(dots, self._radii[cities] + rings, self._strokes.viewport.size)
        placer.reserve_corner(self._backdrop.legend_size)
        for place, city in sorted(enumerate(cities), key=lambda each: each[1] not in values):
            has_name = problem.names and problem.names[city].strip()
            if self._has_pins and not (has_name and self._is_named[city]):
                continue
            name = "".join(filter(str.isprintable, problem.name_of(city)[:100]))
            text = metrics.elidedText(name, Qt.TextElideMode.ElideRight, _WIDEST_NAME)
            painter.setPen(QColor(theme.muted if plain or move else theme.text))
            if city in values:
                text += f": {value_text(values[city])}"
                painter.setPen(QColor(theme.text))
            size = np.array([metrics.horizontalAdvance(text), metrics.capHeight() + 2 * descent])
            if (low := placer.place(place, size)) is not None:
                plate = QRectF(*low, *size).adjusted(-1, -1.5, 1, 1.5)  # a line may run under it
                painter.fillRect(plate, faded(theme.paper, 0.75))
                painter.drawText(QPointF(low[0], low[1] + size[1] - descent), text)

    def _arrows(
        self,
        origins: Ints,
        targets: Ints,
        colour: str,
        size: float = 5,
        legs: TracedLegs | None = None,
    ) -> None:
        """Paint an arrow in the middle of each leg that is long enough."""
        positions, problem = self._scene.positions, self._scene.problem
        if legs and problem.symmetric:
            return  # such legs are traced in either direction
        if legs:
            size += 1
        self._strokes.fill_with(QColor(colour))
        apart = np.hypot(*(self._pixels[targets] - self._pixels[origins]).T)
        shown = self._in_sight[origins] & (apart > max(24, 2 * self._radius + 2 * size))
        origins, targets = origins[shown], targets[shown]
        ways = (
            (legs.lines([pair]) for pair in legs.pairs(problem.data, origins, targets))
            if legs
            else (
                problem.space.lines(positions[[origin]], positions[[target]])
                for origin, target in zip(origins, targets, strict=True)
            )
        )
        for starts, ends in (way for way in ways if len(way[0])):
            lengths = np.hypot(*(ends - starts).T).cumsum()
            half = np.searchsorted(lengths, lengths[-1] / 2)
            start, end = self._strokes.viewport.to_pixels(np.array([starts[half], ends[half]]))
            ahead = (end - start) * size / (np.hypot(*(end - start)) or 1)
            across, middle = np.array([-ahead[1], ahead[0]]) * 0.9, (start + end) / 2
            corners = (middle + ahead, middle - ahead + across, middle - ahead - across)
            self._painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
