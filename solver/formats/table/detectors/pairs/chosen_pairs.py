"""Detects pairs by the columns that the user has given."""

from solver.base.notices import Notify, propose
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Cells
from solver.formats.cells.titles import loosely
from solver.formats.cells.values import is_value
from solver.formats.table.choices import Choices
from solver.formats.table.detectors.pairs.network import header_of_pairs, pair_roles
from solver.formats.table.reading import Evidence, Kind, Reading
from solver.problem.source_table import PAIR_ROLES, Role


def detect(cells: Cells, choices: Choices, notify: Notify) -> Reading | None:
    """Return the reading, if the user has given any of from, to and the distance."""
    if not choices.columns.keys() & PAIR_ROLES:
        return None
    given = {role: each for role, each in choices.single_columns.items() if each}
    if given.keys() != set(PAIR_ROLES):
        example = propose("name-columns", columns=pair_roles(1, 2, 3))
        raise TableError("Choose a column each for from, to and the distance.", example)
    if (number := choices.header_row) is None:
        number = _last_row_above_data(cells, str(given[Role.DISTANCE]))
    header = header_of_pairs(cells, number)
    roles = {role: header.place_of(given[role]) for role in PAIR_ROLES}
    return Reading(Kind.PAIRS, Evidence.CHOSEN, header, cells.below(number), roles)


def _last_row_above_data(cells: Cells, column: str) -> int:
    """Return the number of the row with the distances' title, or of that above the first one."""
    number = 0
    for row in cells.possible_headers():
        if column.isdecimal() and (cell := row.at(int(column[:9]) - 1)).strip() and is_value(cell):
            break
        number = row.number
        if loosely(column) in map(loosely, row.cells):
            break
    return number
