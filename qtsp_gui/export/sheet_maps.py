"""The maps of one round on paper: the whole of it, and closer views where its stops crowd."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter

from qtsp_gui.drawing.picture import fully_traced, paint_scene
from qtsp_gui.drawing.pins import pins_of
from qtsp_gui.drawing.scene import Layers, Scene
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.export.pages import Picture
from qtsp_gui.spaces.registry import adapter_of
from qtsp_gui.style.theme import LIGHT
from solver import Problem
from solver.base.arrays import Ints
from solver.formats.table.itinerary import Round
from solver.runs.solution import Routes

_HEIGHTS = 320, 520
_CLOSE_HEIGHT = 440
_MOST_CLOSE_MAPS = 6
_MOST_STOPS_FOR_CLOSE_MAPS = 200
_MOST_CENTRES = 12
_ZOOMS = 1.6 ** np.arange(1, 12)
_EDGE = 24
_STREET_SCALE = 12
"""At up to this many metres a pixel, the streets of a town can be told apart."""
_METRES_ASIDE = 250
"""Paper cannot be zoomed, so a pin may stand further from its stop than on the screen."""


class RoundMaps(NamedTuple):
    whole: Picture
    closer: list[tuple[list[int], Picture]]
    """Each comes with the numbers of the stops that it was added for."""
    unnumbered: list[int]
    """The stops with these numbers are only dots on all the maps."""


def maps_of(problem: Problem, own: Round, width: int, most_height: int) -> RoundMaps:
    layers = Layers(Routes((own.route,), (own.vehicle,)), only_route=0)
    scene = adapter_of(problem).scene(layers, warned=problem.space.warnings(), is_numbered=True)
    scene = replace(fully_traced(scene), most_metres_aside=_METRES_ASIDE)
    outline = scene.outline()
    if len(own.route) < problem.size:
        outline = _outline_of_round(scene, own.route)
    across, down = Viewport().fitting(outline).frame
    height = min(int(np.clip(width * down / across, *_HEIGHTS)), most_height)
    view = Viewport(size=(width, height)).fitting(outline)
    missing = ~_numbered(scene, view, own.route)
    closer: list[tuple[list[int], Picture]] = []
    may_add = len(own.route) <= _MOST_STOPS_FOR_CLOSE_MAPS
    while may_add and missing.any() and len(closer) < _MOST_CLOSE_MAPS:
        close = _best_view(scene, view, own.route, missing, min(_CLOSE_HEIGHT, most_height))
        if not (gained := missing & _numbered(scene, close, own.route)).any():
            break
        closer.append(((np.flatnonzero(gained) + 1).tolist(), _picture(scene, close)))
        missing &= ~gained
    closer.sort(key=lambda each: each[0])
    return RoundMaps(_picture(scene, view), closer, (np.flatnonzero(missing) + 1).tolist())


def _outline_of_round(scene: Scene, route: Ints) -> np.ndarray:
    """Return the round's own stops, and some room for the ways between them."""
    places = scene.positions[route]
    margin = 0.06 * np.ptp(places, axis=0).max()
    if not margin:
        return scene.outline()
    return np.array([places.min(axis=0) - margin, places.max(axis=0) + margin])


def _numbered(scene: Scene, view: Viewport, route: Ints) -> np.ndarray:
    """Tell for each stop of the route whether the view shows its whole pin."""
    pins = pins_of(scene, view)
    places = pins.places[route]
    is_inside = ((places >= _EDGE) & (places <= np.subtract(view.size, _EDGE))).all(axis=1)
    return np.asarray(pins.has_pin[route] & is_inside)


def _best_view(
    scene: Scene, whole: Viewport, route: Ints, missing: np.ndarray, height: int
) -> Viewport:
    """Return the closer view that numbers most of the missing stops, and of equals the closest."""
    places = scene.positions[route[missing]]
    views, size = [], (whole.size[0], height)
    for zoom in _ZOOMS[::-1]:
        frame = np.divide(size, whole.scale * zoom)
        centres = set()
        for place in places[:: 1 + len(places) // _MOST_CENTRES]:
            near = places[(np.abs(places - place) <= frame / 2).all(axis=1)]
            centres.add(tuple((near.min(axis=0) + near.max(axis=0)) / 2))
        views += [Viewport(centre, tuple(frame), size) for centre in sorted(centres)]
    # A view of less than a few hundred metres shows too little to find one's way by.
    wide = [view for view in views if (scene.backdrop.metres_per_pixel(view) or 1) >= 0.6]

    def worth(view: Viewport) -> float:
        shows_streets = (scene.backdrop.metres_per_pixel(view) or 1) <= _STREET_SCALE
        return float((missing & _numbered(scene, view, route)).sum() * (2 if shows_streets else 1))

    return max(wide or views[-1:], key=worth)


def _picture(scene: Scene, view: Viewport) -> Picture:
    return Picture(0, view.size[1], partial(_paint, scene, view))


def _paint(scene: Scene, view: Viewport, painter: QPainter) -> None:
    frame = QRectF(0, 0, *view.size)
    painter.setClipRect(frame, Qt.ClipOperation.IntersectClip)
    font = QFont()
    font.setPixelSize(12)
    painter.setFont(font)
    paint_scene(painter, scene, view)
    painter.setPen(QColor(LIGHT.border))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(frame)
