"""One way to read a table, as plain data: its region, its columns' roles and its evidence."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum

from solver.base.notices import Notice
from solver.formats.addresses.columns import AddressColumns
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import NO_ROW, Row
from solver.problem.source_table import Role

Roles = Mapping[Role, int]
"""The place of the column that has each role, from 0."""


class Kind(StrEnum):
    """What a table holds, in the words of a message."""

    PLACES = "coordinates"
    ADDRESSES = "addresses"
    SQUARE = "distances"
    PAIRS = "distances pair by pair"


class Evidence(IntEnum):
    """What speaks for a reading. The less likely it is to arise by chance, the higher it ranks."""

    CHOSEN = 18
    """The user has named the columns of pairs or of addresses."""
    NAMES_ON_BOTH_SIDES = 17
    """The same names run along the top and down the side, even if they are x and y."""

    TITLES = 16
    """Titles name the coordinates, or repeat the names in one of several columns."""
    TITLED_NETWORK = 15
    """Titles say from and to, and most pairs of the stops are listed."""
    ROUTE_TITLES = 14
    """Titles say from and to, or are those of an exported route."""

    CERTAIN_PATTERN = 13
    """Numbers mirror each other along a diagonal of zeros, or two columns link named stops."""
    EMPTY_DIAGONAL = 12
    """A square of numbers has nothing on its diagonal."""
    PATTERN = 11
    """A square has one number all along its diagonal, or all pairs of numbered stops are listed."""
    POSITIONS = 10
    """Cells are written as angles or as pairs of coordinates, or the user has pointed at them."""
    STREETS_OF_MAP = 9
    """A column names streets of the map, whatever its title."""
    TWO_NUMBERS = 8
    """Each row has just two numbers, apart from an id."""
    WEAK_PATTERN = 7
    """Numbers form a network or a square, but numbered points would look the same."""
    SOME_NUMBERS = 6
    """Most rows have just two numbers."""

    ADDRESSES = 5
    """A title says address, and each row has its own, with a house number or a town."""
    SIZE_TITLES = 4
    """The titles of the coordinates also mean length and width, and the cells could be sizes."""
    TITLED_PAIRS_BESIDE_TEXT = 3
    """Titles say from and to, but beside other text these may be opening hours."""
    PAIRS_BESIDE_TEXT = 2
    """Two columns form a network, but beside other text they may be a vehicle and its stop."""
    ADDRESS_TITLE = 1
    """A title says address or street."""
    NONE = 0


@dataclass(frozen=True)
class Reading:
    """What a detector makes of a table."""

    kind: Kind
    evidence: Evidence
    header: Row = NO_ROW
    body: list[Row] = field(default_factory=list)
    """The rows of data. Those of a square have nothing but a cell for each stop."""
    roles: Roles = field(default_factory=dict)
    names: list[str] | None = None
    """The names of a square's stops."""
    address: AddressColumns | None = None
    """Where a row's address is, for the rows that lack coordinates."""
    day_roles: Mapping[int, Role] = field(default_factory=dict)
    """The role of each column of hours, service, loads or vehicles, by its place."""
    notices: tuple[Notice, ...] = ()
    """What the user is told if this reading wins."""
    fault: TableError | None = None
    """Why the table cannot be read in this way, although the evidence is there."""


def as_chosen(roles: Roles) -> dict[Role, int]:
    """Return the columns as a user would choose them, by their positions from 1."""
    return {role: place + 1 for role, place in roles.items()}
