"""Paints runs side by side as an animated GIF, on white."""

from collections.abc import Sequence
from io import BytesIO
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter

from qtsp_gui.drawing.painting import ScenePainter
from qtsp_gui.drawing.picture_files import application
from qtsp_gui.drawing.scene import Scene
from qtsp_gui.drawing.strokes import MOST_ROUND_DOTS, Strokes
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.style.theme import LIGHT
from solver.base.deferred import DeferredModule

if TYPE_CHECKING:
    from PIL import Image
else:
    Image = DeferredModule("PIL.Image")

_FRAME_MS, _LAST_FRAME_MS = 140, 2500
_WIDTH_ALONE, _WIDTH_IN_A_RACE, _MOST_IN_A_ROW = 800, 480, 3
_LINE, _MARGIN = 28, 12
_COLOURS = 128


class Still(NamedTuple):
    scene: Scene
    caption: str
    progress: float


class Clip(NamedTuple):
    title: str
    stills: Sequence[Still]
    legend: Sequence[tuple[str, str]]
    """Each entry has a colour and its meaning."""


def as_gif(clips: Sequence[Clip]) -> bytes:
    """The clips show the same cities. They all begin together and end together."""
    application()
    panel = _Panel(clips[0].stills[-1].scene, _WIDTH_IN_A_RACE if clips[1:] else _WIDTH_ALONE)
    count = max(len(clip.stills) for clip in clips)
    shares = np.linspace(1, 0, count)[::-1]
    frames = [_frame(panel, clips, share) for share in shares]
    durations = [_FRAME_MS] * (count - 1) + [_LAST_FRAME_MS]
    file = BytesIO()
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
    return file.getvalue()


def _frame(panel: "_Panel", clips: Sequence[Clip], share: float) -> "Image.Image":
    rows, columns = -(-len(clips) // _MOST_IN_A_ROW), min(len(clips), _MOST_IN_A_ROW)
    size = columns * panel.width, rows * panel.height + _LINE
    image = QImage(*size, QImage.Format.Format_RGBX8888)
    image.fill(QColor(LIGHT.paper))
    with QPainter(image) as painter:
        for place, clip in enumerate(clips):
            row, column = divmod(place, _MOST_IN_A_ROW)
            painter.save()
            painter.translate(column * panel.width, row * panel.height)
            panel.paint(painter, clip.title, clip.stills[round(share * (len(clip.stills) - 1))])
            painter.restore()
        legend = dict.fromkeys(entry for clip in clips for entry in clip.legend)
        _paint_legend(painter, list(legend), size[1] - _LINE)
    pixels = Image.frombytes("RGB", size, bytes(image.constBits()), "raw", "RGBX")
    return pixels.quantize(_COLOURS, Image.Quantize.FASTOCTREE)


def _paint_legend(painter: QPainter, legend: Sequence[tuple[str, str]], top: int) -> None:
    _set_type(painter, 13, LIGHT.muted)
    left = _MARGIN
    for colour, text in legend:
        painter.fillRect(left, top + _LINE // 2 - 2, 18, 4, QColor(colour))
        box = QRect(left + 24, top, painter.fontMetrics().horizontalAdvance(text) + 18, _LINE)
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)
        left = box.right()


def _set_type(painter: QPainter, pixels: int, colour: str, is_bold: bool = False) -> None:
    font = painter.font()
    font.setPixelSize(pixels)
    font.setBold(is_bold)
    painter.setFont(font)
    painter.setPen(QColor(colour))


class _Panel:
    """A panel has a title, the cities, a caption, and a bar that grows with the run."""

    def __init__(self, scene: Scene, width: int) -> None:
        outline = scene.outline()
        across, up = Viewport(orientation=scene.orientation).fitting(outline).frame
        height = int(np.clip(width * up / across, 240, 460))
        self.width, self.height = width, height + 2 * _LINE + 4
        self._viewport = Viewport(size=(width, height), orientation=scene.orientation).fitting(
            outline
        )
        self._scenery = QImage(width, height, QImage.Format.Format_RGB32)
        self._scenery.fill(QColor(LIGHT.paper))
        with QPainter(self._scenery) as painter:
            scene.backdrop.paint_scenery(Strokes(painter, self._viewport, hurried=False), LIGHT)

    def paint(self, painter: QPainter, title: str, still: Still) -> None:
        self._write(painter, title, 0, is_title=True)
        self._write(painter, still.caption, self.height - _LINE - 4)
        room = self.width - 2 * _MARGIN
        for share, colour in ((1, LIGHT.border), (still.progress, LIGHT.accent)):
            painter.fillRect(_MARGIN, self.height - 4, round(share * room), 3, QColor(colour))
        painter.translate(0, _LINE)
        painter.setClipRect(self._scenery.rect())
        painter.drawImage(0, 0, self._scenery)
        strokes = Strokes(painter, self._viewport, still.scene.problem.size > MOST_ROUND_DOTS)
        drawing = ScenePainter(strokes, still.scene, LIGHT)
        drawing.under_cities()
        still.scene.backdrop.paint_lettering(strokes, LIGHT, still.scene.positions)
        drawing.cities()
        drawing.over_cities()
        _set_type(painter, 11, LIGHT.muted)
        corner = Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignLeft
        painter.drawText(
            self._scenery.rect().adjusted(4, 0, 0, -2), corner, still.scene.backdrop.credit
        )

    def _write(self, painter: QPainter, text: str, top: int, is_title: bool = False) -> None:
        _set_type(painter, 16 if is_title else 14, LIGHT.text, is_bold=is_title)
        box = QRect(_MARGIN, top, self.width - 2 * _MARGIN, _LINE)
        printable = "".join(filter(str.isprintable, text[:200]))
        line = painter.fontMetrics().elidedText(printable, Qt.TextElideMode.ElideRight, box.width())
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, line)
        painter.setFont(QFont())
