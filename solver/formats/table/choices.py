"""What the user can settle about a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from solver.base.notices import Notice
from solver.formats.addresses.book import AddressBook
from solver.formats.addresses.match import Match
from solver.formats.cells import errors
from solver.formats.cells.rows import WHITESPACE
from solver.problem.source_table import DAY_ROLES, Role

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": WHITESPACE}
DECIMALS = {"point": ".", "comma": ","}
TIME_NUMBERS = {
    "minutes": "minutes after midnight",
    "hhmm": "hours and minutes (830 is 8:30)",
    "hours": "hours (8.5 is 8:30)",
    "h.mm": "hours and minutes (8.30 is 8:30)",
    "seconds": "seconds after midnight",
    "days": "parts of a day (0.5 is 12:00)",
}
"""What a time of day can mean that is written as a bare number."""
CLOCKS = ("24", "12")
SERVICE_UNITS = {"minutes": 1.0, "seconds": 1 / 60, "hours": 60.0}
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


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
    none, and so may those of the day. An address and hours may be several with + between them."""
    distances: bool = False
    zero_triangle: str | None = None
    """'empty' or 'real': what a triangle of zeros in a distance table is."""
    hidden_rows: str | None = None
    """'read' or 'skip': what becomes of the rows that a workbook hides."""
    skip_bad_rows: bool = False
    left_out: frozenset[int] = frozenset()
    """The numbers of rows to leave out."""
    unplaced: frozenset[int] = frozenset()
    """Of those, these are left out since their addresses got no place."""
    corrections: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """Cells to read in place of the file's, by row number and column position, both from 1."""
    addresses: AddressBook | None = field(default=None, compare=False)
    """Where rows with an address and no coordinates are looked up."""
    placed: Mapping[int, Match] = field(default_factory=dict)
    """The places that the user has given to doubtful addresses, by row number."""
    reads_day: bool = field(default=False, compare=False)
    """Whether hours, service, loads and vehicles count. If not, a notice names their columns."""
    depots: str = field(default="propose", compare=False)
    """A day's start is found from its rows. Its end is too with 'take', is named in a notice with
    'propose', and is not looked for with 'start'. With 'none' the rows are all ordinary stops."""
    time_numbers: str | None = None
    """One of `TIME_NUMBERS`."""
    clock: str | None = None
    """With '12', times from 1:00 to 5:59 without AM or PM are in the afternoon. With '24', not."""
    service_unit: str | None = None
    """One of `SERVICE_UNITS`."""
    weekday: str | None = None
    """One of `WEEKDAYS`, for opening hours that differ from day to day."""

    @property
    def day_columns(self) -> Mapping[Role, str | int]:
        return {role: column for role, column in self.columns.items() if role in DAY_ROLES}

    @property
    def wants_day(self) -> bool:
        """If true, the day's columns are read. Any choice about them asks for that."""
        about_times = self.time_numbers or self.clock or self.service_unit or self.weekday
        return self.reads_day or bool(about_times or self.day_columns)

    def apart_from_day(self) -> "Choices":
        """Return the choices without those about hours, loads and vehicles."""
        columns = {role: each for role, each in self.columns.items() if role not in DAY_ROLES}
        return replace(
            self, columns=columns, time_numbers=None, clock=None, service_unit=None, weekday=None
        )

    @property
    def single_columns(self) -> Mapping[Role, str | int]:
        """The chosen columns apart from those of the address and the day, which may be several."""
        several = (Role.ADDRESS, *DAY_ROLES)
        return {role: column for role, column in self.columns.items() if role not in several}


AS_FOUND = Choices()


# Released programs import these two names from here.
TableError = errors.TableError
Remark = Notice
