"""Adds PDF to the formats. It is drawn by Qt, which is loaded only when one is written."""

from typing import IO

from solver.base.notices import Notify
from solver.formats import registry
from solver.runs.project import Project


def _write(file: IO[bytes], project: Project, notify: Notify) -> None:
    from qtsp_gui.export.printout import as_pdf

    file.write(as_pdf(project))


PDF = registry.Format(
    "PDF to print", (".pdf",), _write, holds_tour=True, needs_routes=True, packable=False
)


def register() -> None:
    if PDF not in registry.FORMATS:
        registry.FORMATS.insert(registry.FORMATS.index(registry.TOUR), PDF)
