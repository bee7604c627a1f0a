"""Detects the route that was exported from a square: it lists stops, but has no distances."""

from solver.base.notices import Notify
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Cells
from solver.formats.table.choices import Choices
from solver.formats.table.route import own_columns


def detect(cells: Cells, choices: Choices, notify: Notify) -> None:
    """Raise for a table with a route's columns, whose legs would otherwise pass for points."""
    if own_columns(cells.rows[0].cells):
        raise TableError("This is a route's list of stops, with no coordinates. Open its table.")
