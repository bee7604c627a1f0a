"""Sends the printout to a printer."""

import sys

from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QWidget

from qtsp_gui.export.printout import DOTS_PER_INCH, print_pages
from solver import InputError, Project


def print_route(parent: QWidget, project: Project) -> None:
    """Ask for a printer, and print the route on it."""
    printer = QPrinter()
    printer.setDocName(project.problem.name or "Route")
    dialog = QPrintDialog(printer, parent)
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
    is_accepted = dialog.exec()
    dialog.deleteLater()
    if is_accepted:
        printer.setResolution(DOTS_PER_INCH)
        print_pages(printer, project)
    elif sys.platform == "win32" and not QPrinterInfo.availablePrinterNames():
        raise InputError("Windows has no printer. Add one, or export a PDF.")  # no dialog came
