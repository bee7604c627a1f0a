"""Puts the driver's sheet on a printer or into a PDF."""

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

from qtsp_gui.drawing.picture_files import application
from qtsp_gui.export.driver_sheet import DriverSheet
from solver import InputError
from solver.runs.project import Project

_MOST_STOPS = 10_000
DOTS_PER_INCH = 96
_MARGINS = QMarginsF(15, 15, 15, 15)
_SMALLEST_PAGE = 380


def check_printable(project: Project) -> None:
    """Raise `InputError` if the route cannot be put on paper."""
    if project.problem.size > _MOST_STOPS:
        raise InputError(f"A printout takes at most {_MOST_STOPS:,} stops. Use .xlsx or .csv.")
    if not project.route().solution.routes:
        raise InputError("The tile world's path has no stops to list. Export the picture.")


def _usual_layout() -> QPageLayout:
    letter = QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    size = QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)
    upright, unit = QPageLayout.Orientation.Portrait, QPageLayout.Unit.Millimeter
    return QPageLayout(size, upright, _MARGINS, unit)


def page_size() -> tuple[int, int]:
    """Return the pixels inside the margins of the paper that is usual in the user's country."""
    area = _usual_layout().paintRectPixels(DOTS_PER_INCH)
    return area.width(), area.height()


def print_pages(device: QPagedPaintDevice, project: Project) -> None:
    """Paint the printout on a printer or into a PDF, whose resolution is `DOTS_PER_INCH`."""
    device.setPageMargins(_MARGINS, QPageLayout.Unit.Millimeter)
    if min(device.width(), device.height()) < _SMALLEST_PAGE:
        raise InputError("This paper is too small for the sheet. Choose A5 or a larger size.")
    pages = DriverSheet(project).pages(project.export_options, device.width(), device.height())
    with QPainter(device) as painter:
        if not painter.isActive():
            raise InputError("The printer does not answer. Check it, or export a PDF.")
        for page in range(len(pages.pages)):
            if page:
                device.newPage()
            pages.paint(painter, page)


def as_pdf(project: Project) -> bytes:
    """Return the printout as a PDF."""
    check_printable(project)
    application()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(DOTS_PER_INCH)
    writer.setTitle(project.problem.name or "Route")
    writer.setCreator("QTSP")
    writer.setPageLayout(_usual_layout())
    print_pages(writer, project)
    return bytes(buffer.data().data())
