"""The cities and their route as a PNG, SVG or PDF file."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter

from qtsp_gui.drawing.painting import ScenePainter
from qtsp_gui.drawing.picture_files import write_painted
from qtsp_gui.drawing.scene import Scene
from qtsp_gui.drawing.strokes import Strokes
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.style.theme import LIGHT, Theme

_WIDTH = 900
_CAPTION_HEIGHT = 54


def write_picture(path: Path, scene: Scene, caption: str) -> None:
    """The picture has all the cities, whatever the zoom, and is on white, whatever the theme."""
    scene = fully_traced(scene)
    width, height = Viewport(orientation=scene.orientation).fitting(scene.outline()).frame
    drawing = (_WIDTH, int(np.clip(_WIDTH * height / width, 300, _WIDTH)))
    viewport = Viewport(size=drawing, orientation=scene.orientation).fitting(scene.outline())
    size = QSize(_WIDTH, drawing[1] + _CAPTION_HEIGHT)
    write_painted(path, size, lambda painter: _paint(painter, scene, viewport, caption))


def fully_traced(scene: Scene) -> Scene:
    """Return the scene with all its legs, which the canvas may not have traced yet."""
    problem = scene.problem
    if (legs := problem.space.leg_tracer()) is None:
        return scene
    for solution in filter(None, (scene.layers.best, scene.layers.learned, scene.layers.current)):
        legs.trace(legs.pairs(problem.data, *solution.edges(problem)))
    return replace(scene, legs=legs)


def _paint(painter: QPainter, scene: Scene, viewport: Viewport, caption: str) -> None:
    width, height = viewport.size
    painter.fillRect(0, 0, width, height + _CAPTION_HEIGHT, QColor(LIGHT.paper))
    painter.setPen(QColor(LIGHT.text))
    # XML forbids control characters.
    printable = "".join(filter(str.isprintable, caption.replace("\n", " · ")))
    room = round(2.5 * width)  # three lines, less what wrapping wastes
    text = painter.fontMetrics().elidedText(printable, Qt.TextElideMode.ElideMiddle, room)
    box = QRect(10, height, width - 20, _CAPTION_HEIGHT)
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)
    painter.setClipRect(0, 0, width, height)
    paint_scene(painter, scene, viewport)


def paint_scene(
    painter: QPainter, scene: Scene, viewport: Viewport, theme: Theme = LIGHT, hurried: bool = False
) -> None:
    strokes = Strokes(painter, viewport, hurried)
    scene.backdrop.paint_scenery(strokes, theme)
    drawing = ScenePainter(strokes, scene, theme)
    drawing.under_cities()
    scene.backdrop.paint_lettering(strokes, theme, scene.positions)
    drawing.cities()
    drawing.over_cities()
