"""The faults of a table."""

from solver.base.notices import Remedy
from solver.formats.files import LineError


class TableError(LineError):
    """A fault of a table, or a question that its cells leave open."""

    unit = "row"

    def __init__(self, message: str, remedy: Remedy | None = None, row: int = 0) -> None:
        super().__init__(row, message, remedy)


class BadRow(TableError):
    """A fault that leaving one row out would cure."""

    def __init__(self, row: int, fault: str, cure: str, remedy: Remedy | None = None) -> None:
        super().__init__(f"{fault} {cure}".strip(), remedy or Remedy("skip-row"), row)
        self.fault = fault
