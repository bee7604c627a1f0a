"""The route as a PDF to print: the picture, then the list of stops."""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np
from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextLayout,
    QTextOption,
)

from qtsp_gui.drawing.picture import fully_traced, paint_scene
from qtsp_gui.drawing.picture_files import application
from qtsp_gui.drawing.scene import Layers
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.spaces.registry import adapter_of
from qtsp_gui.style.theme import LIGHT
from solver import InputError
from solver.base.notices import Notify, warning
from solver.formats.addresses.book import Kind
from solver.formats.table.route import length_places, stops_table
from solver.problem.source_table import AXES, MATCH_TITLE, Role, Sheet
from solver.reporting.wording import ends_text, length_text, plan_lines, warning_lines
from solver.runs.project import Project

_MOST_STOPS = 10_000
_MOST_EXTRA_COLUMNS = 6
_LETTERS_A_LINE = 65
DOTS_PER_INCH = 96
_PICTURE_HEIGHT = 440
_ROW_PADDING = 2
_PADDING = 6
_DECIMALS = {"km": 2, "mi": 2, "min": 1}
_LONGEST_REPEATED_HEADER = 400


def check_printable(project: Project) -> None:
    """Raise `InputError` if the route cannot be put on paper."""
    if project.problem.size > _MOST_STOPS:
        raise InputError(f"A printout takes at most {_MOST_STOPS:,} stops. Use .xlsx or .csv.")
    if not project.route().solution.routes:
        raise InputError("The tile world's path has no stops to list. Export the picture.")


def print_pages(device: QPagedPaintDevice, project: Project, notify: Notify) -> None:
    """Paint the printout on a printer or into a PDF, whose resolution is `DOTS_PER_INCH`."""
    device.setPageMargins(QMarginsF(15, 15, 15, 15), QPageLayout.Unit.Millimeter)
    with QPainter(device) as painter:
        if not painter.isActive():
            raise InputError("The printer does not answer. Check it, or export a PDF.")
        pages = _Pages(device, painter)
        pages.heading(project)
        pages.picture(project)
        sheet = stops_table(project)
        pages.table(_columns(sheet, notify), len(length_places(sheet)))
        pages.remarks("Left out", [each.text for each in project.problem.left_out[:_MOST_STOPS]])
        pages.remarks("Hard to reach", warning_lines(project.problem))


def as_pdf(project: Project, notify: Notify) -> bytes:
    """Return the printout as a PDF."""
    check_printable(project)
    application()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(DOTS_PER_INCH)
    writer.setTitle(project.problem.name or "Route")
    writer.setCreator("QTSP")
    letter = QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    writer.setPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)
    print_pages(writer, project, notify)
    return bytes(buffer.data().data())


def _columns(sheet: Sheet, notify: Notify) -> list[list[str]]:
    """Return the columns with their titles. Coordinates give way to the user's other columns."""
    first = length_places(sheet).start
    # That every address was found is not worth a column.
    inner = [
        place
        for place in range(1, first)
        if sheet.header[place] != MATCH_TITLE or {*sheet.columns[place]} != {Kind.HOUSE}
    ]
    extras = [place for place in inner if sheet.roles[place] == Role.OTHER]
    if len(extras) > _MOST_EXTRA_COLUMNS:
        notify(warning("columns-cut", count=_MOST_EXTRA_COLUMNS))
    letters = sum(max(map(len, sheet.columns[place])) for place in inner)
    is_crowded = len(extras) > 2 or letters > _LETTERS_A_LINE
    shown = [
        place
        for place in (0, *inner)
        if place not in extras[_MOST_EXTRA_COLUMNS:]
        and not (sheet.roles[place] in AXES and is_crowded)
    ]
    columns = [[" ".join(c.split()) for c in (sheet.header[p], *sheet.columns[p])] for p in shown]
    for title, cells in zip(sheet.header[first:], sheet.columns[first:], strict=True):
        lengths, (name, _, unit) = (
            (float(c.replace(",", ".")) for c in cells),
            title.rpartition("_"),
        )
        if decimals := _DECIMALS.get(unit):
            columns.append([f"{name} ({unit})", *(f"{each:,.{decimals}f}" for each in lengths)])
        else:
            columns.append([title, *map(length_text, lengths)])
    return columns


class _Pages:
    def __init__(self, writer: QPagedPaintDevice, painter: QPainter) -> None:
        self._writer, self._painter = writer, painter
        self._width, self._y = writer.width(), 0.0
        self._length_count = 0  # the last columns, which are set flush right

    def _use_font(self, points: float, bold: bool = False) -> None:
        font = self._painter.font()
        font.setPointSizeF(points)
        font.setBold(bold)
        self._painter.setFont(font)
        self._painter.setPen(QColor(LIGHT.text))

    def heading(self, project: Project) -> None:
        problem = project.problem
        ends = ends_text(problem) or "round trip"
        for text, points in (
            (problem.name[:200] or "Route", 15),
            (
                " · ".join(
                    (*plan_lines(project.route(), problem), ends.capitalize()[0] + ends[1:])
                ),
                9.5,
            ),
        ):
            self._use_font(points, bold=points > 10)
            box = QRectF(0, self._y, self._width, 100)
            self._y += self._painter.boundingRect(box, Qt.TextFlag.TextWordWrap, text).height() + 5
            self._painter.drawText(box, Qt.TextFlag.TextWordWrap, text)

    def picture(self, project: Project) -> None:
        problem, painter = project.problem, self._painter
        layers, warned = Layers(project.route().solution), problem.space.warnings()
        scene = adapter_of(problem).scene(layers, warned=warned, is_numbered=True)
        frame = QRectF(0, 0, self._width, _PICTURE_HEIGHT)
        painter.save()
        painter.translate(0, self._y)
        painter.setClipRect(frame)
        viewport = Viewport(size=(self._width, _PICTURE_HEIGHT)).fitting(scene.outline())
        paint_scene(painter, fully_traced(scene), viewport)
        painter.setPen(QColor(LIGHT.border))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(frame)
        painter.restore()
        self._y += _PICTURE_HEIGHT + 12

    def table(self, columns: list[list[str]], length_count: int) -> None:
        self._length_count = length_count
        self._use_font(9, bold=True)
        measure = self._painter.fontMetrics().horizontalAdvance
        wanted = np.array(
            [max(measure(c[:200]) for c in each) + 2 * _PADDING + 2 for each in columns]
        )
        # The widest columns are brought down to one width, at which all fit, and their cells wrap.
        caps = range(self._width, 0, -2)
        widths = next(w for cap in caps if (w := np.minimum(wanted, cap)).sum() <= self._width)
        self._widths = (widths + (self._width - widths.sum()) / len(widths)).tolist()
        self._header, *rows = zip(*columns, strict=True)
        self._row(self._header, is_header=True)
        for row in rows:
            self._row(row)

    def remarks(self, title: str, lines: Sequence[str]) -> None:
        if lines:
            self._y += 2 * _PADDING
            self._header, self._widths, self._length_count = (title,), [self._width], 0
            self._row(self._header, is_header=True)
        for line in lines:
            self._row((line,))

    def _row(self, cells: tuple[str, ...], is_header: bool = False) -> None:
        """A row stays on one page, unless it is too high for any."""
        self._use_font(9, is_header)
        painter, step = self._painter, self._painter.fontMetrics().lineSpacing()
        wrapped = [
            self._wrapped(c, w - 2 * _PADDING) for c, w in zip(cells, self._widths, strict=True)
        ]
        lines, bottom = (
            list(zip_longest(*wrapped, fillvalue="")),
            self._writer.height() - _ROW_PADDING,
        )
        self._y += _ROW_PADDING
        for number, line in enumerate(lines):
            needed = step * (len(lines) if not number and step * len(lines) < bottom / 2 else 1)
            if self._y + needed > bottom:
                self._new_page(repeats_header=not is_header)
            left = 0.0
            for place, (text, width) in enumerate(zip(line, self._widths, strict=True)):
                is_length = place >= len(cells) - self._length_count
                side = Qt.AlignmentFlag.AlignRight if is_length else Qt.AlignmentFlag.AlignLeft
                box = QRectF(left + _PADDING, self._y, width - 2 * _PADDING, step)
                painter.drawText(box, side | Qt.TextFlag.TextDontClip, text)
                left += width
            self._y += step
        self._y += _ROW_PADDING
        painter.fillRect(QRectF(0, self._y, self._width, 0.6), QColor(LIGHT.border))

    def _new_page(self, repeats_header: bool) -> None:
        self._writer.newPage()
        self._y = 0.0
        if repeats_header and sum(map(len, self._header)) < _LONGEST_REPEATED_HEADER:
            self._row(self._header, is_header=True)
            self._use_font(9)
            self._y += _ROW_PADDING

    def _wrapped(self, text: str, width: float) -> list[str]:
        if self._painter.fontMetrics().horizontalAdvance(text) <= width:
            return [text]
        layout, option = QTextLayout(text, self._painter.font(), self._writer), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.beginLayout()
        lines, units = [], text.encode("utf-16-le", "replace")  # Qt counts in UTF-16
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            start, end = 2 * line.textStart(), 2 * (line.textStart() + line.textLength())
            lines.append(units[start:end].decode("utf-16-le", "replace").rstrip())
        layout.endLayout()
        return lines
