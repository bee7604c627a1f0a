"""What the user can settle about a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.base.notices import Notice
from solver.formats.addresses.book import AddressBook, Match
from solver.formats.cells import errors
from solver.formats.cells.rows import WHITESPACE
from solver.problem.source_table import Role

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": WHITESPACE}
DECIMALS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class Choices:
    """How a table is to be read. What is None or empty is found out from the file."""

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header_row: int | None = None
    """The number of the row with the titles, from 1. It is 0 for a table without a header."""
    columns: Mapping[Role, str | int] = field(default_factory=dict)
    """The column for each role, by its title or its position from 1. The name's may be 0, for
    none, and an address may be several with + between them."""
    distances: bool = False
    zero_triangle: str | None = None
    """'empty' or 'real': what a triangle of zeros in a distance table is."""
    hidden_rows: str | None = None
    """'read' or 'skip': what becomes of the rows that a workbook hides."""
    skip_bad_rows: bool = False
    left_out: frozenset[int] = frozenset()
    """The numbers of rows to leave out."""
    corrections: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """Cells to read in place of the file's, by row number and column position, both from 1."""
    addresses: AddressBook | None = field(default=None, compare=False)
    """Where rows with an address and no coordinates are looked up."""
    placed: Mapping[int, Match] = field(default_factory=dict)
    """The places that the user has given to doubtful addresses, by row number."""

    @property
    def single_columns(self) -> Mapping[Role, str | int]:
        """The chosen columns apart from the address, which may be several."""
        return {role: column for role, column in self.columns.items() if role != Role.ADDRESS}


AS_FOUND = Choices()


# Released programs import these two names from here.
TableError = errors.TableError
Remark = Notice
