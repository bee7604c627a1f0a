"""Writes a picture as PNG, SVG or PDF, by the ending of the file's name."""

import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRect, QRectF, QSize, QSizeF
from PySide6.QtGui import QGuiApplication, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator, QSvgRenderer

from solver import InputError
from solver.base.svg import Drawing
from solver.formats.files import atomic_file, naming

KINDS = {".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF drawing"}
_PIXELS_AN_INCH = 96
_PNG_SCALE = 2

Paint = Callable[[QPainter], None]


class ExportablePlot:
    """A widget with this base gets a button that exports it."""

    def on_paper(self) -> Drawing | None:
        """Return the plot as it is now, on white and with its legend, unless it is empty."""
        raise NotImplementedError


@cache
def application() -> object:
    """Return an application object, which fonts need and the command line lacks."""
    platform = ["-platform", "offscreen"] if sys.platform == "linux" else []
    return QGuiApplication.instance() or QGuiApplication(["qtsp", *platform])


def write_drawing(path: Path, drawing: Drawing) -> None:
    svg, size = drawing.svg(stands_alone=True).encode(), QSize(drawing.width, drawing.height)
    if path.suffix.lower() == ".svg":
        with naming(path), atomic_file(path) as file:
            file.write(svg)
    else:
        area = QRectF(0, 0, drawing.width, drawing.height)
        write_painted(path, size, lambda painter: QSvgRenderer(svg).render(painter, area))


def write_painted(path: Path, size: QSize, paint: Paint) -> None:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    with naming(path):
        if path.suffix.lower() == ".svg":
            generator = QSvgGenerator()
            generator.setOutputDevice(buffer)
            generator.setSize(size)
            generator.setResolution(_PIXELS_AN_INCH)
            generator.setViewBox(QRect(0, 0, size.width(), size.height()))
            _paint_on(generator, paint)
        elif path.suffix.lower() == ".pdf":
            writer = QPdfWriter(buffer)
            writer.setResolution(_PIXELS_AN_INCH)
            inches, exactly = QSizeF(size) / _PIXELS_AN_INCH, QPageSize.SizeMatchPolicy.ExactMatch
            writer.setPageSize(QPageSize(inches, QPageSize.Unit.Inch, "", exactly))
            writer.setPageMargins(QMarginsF())
            _paint_on(writer, paint)
        elif path.suffix.lower() == ".png":
            image = QImage(size * _PNG_SCALE, QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(_PNG_SCALE)
            _paint_on(image, paint)
            image.save(buffer, "PNG")  # type: ignore[call-overload]
        else:
            raise InputError("End the name with .png, .svg or .pdf.")
        with atomic_file(path) as file:
            file.write(buffer.data().data())


def _paint_on(device: QPaintDevice, paint: Paint) -> None:
    with QPainter(device) as painter:
        paint(painter)
