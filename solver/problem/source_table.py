"""The user's own table, kept beside the cities so that a tour can give the rows back."""

import json
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple, Self

import numpy as np

from solver.base.arrays import Ints
from solver.base.errors import InputError, quoted
from solver.problem.address_cells import AddressCell, spread_address
from solver.problem.day import Terms


class Role(StrEnum):
    """A role says what a column is used for. One with a hyphen has both coordinates in a cell."""

    OTHER = ""
    NAME = "name"
    X = "x"
    Y = "y"
    LATITUDE = "lat"
    LONGITUDE = "lon"
    LAT_LON = "lat-lon"
    LON_LAT = "lon-lat"
    X_Y = "x-y"
    ORIGIN = "from"
    DESTINATION = "to"
    DISTANCE = "distance"
    ADDRESS = "address"
    EARLIEST = "earliest"
    LATEST = "latest"
    WINDOW = "window"
    APPOINTMENT = "appointment"
    SERVICE = "service"
    LOAD = "load"
    VEHICLE = "vehicle"


AXES = {
    Role.X: (0,),
    Role.Y: (1,),
    Role.LATITUDE: (0,),
    Role.LONGITUDE: (1,),
    Role.LAT_LON: (0, 1),
    Role.LON_LAT: (1, 0),
    Role.X_Y: (0, 1),
}
"""A cell of each role holds these columns of `Problem.data`, in this order."""
ON_GLOBE = (Role.LATITUDE, Role.LONGITUDE, Role.LAT_LON, Role.LON_LAT)
PAIR_ROLES = (Role.ORIGIN, Role.DESTINATION, Role.DISTANCE)
HOUR_ROLES = (Role.EARLIEST, Role.LATEST, Role.WINDOW, Role.APPOINTMENT)
DAY_ROLES = (*HOUR_ROLES, Role.SERVICE, Role.LOAD, Role.VEHICLE)
MATCH_TITLE = "address_match"
"""The column with this title says how each address got its coordinates."""
BY_HAND, OUTDATED = "placed by hand", "address changed since"


class Typed(str):
    """This is the text of a workbook's number, date or truth value, which can be written back."""

    value: float
    number_format: str

    @classmethod
    def of(cls, text: str, value: float, number_format: str) -> Self:
        cell = cls(text)
        cell.value, cell.number_format = value, number_format
        return cell


class JsonValue(str):
    """This is the text of a JSON value that is no string. It is empty for null."""

    @classmethod
    def of(cls, value: object) -> Self:
        """Return the cell for a parsed value."""
        text = "" if value is None else json.dumps(value, ensure_ascii=False)
        return cls(text.encode("utf-8", "replace").decode())

    @property
    def value(self) -> object:
        return json.loads(self or "null")


Column = tuple[str, ...]


class AbsentStop(NamedTuple):
    """This is what it takes to bring back a stop that is out for today."""

    position: int
    """It has this place among all stops, the absent ones too."""
    name: str
    data: tuple[float, ...]
    """These are its coordinates, or in a matrix its distances to all stops, the absent too."""
    distances_here: tuple[float, ...]
    """In a matrix, these are the distances from all stops."""
    display: tuple[float, ...]
    terms: Terms

    def after_removing(self, positions: Collection[int]) -> Self:
        """Return the record as it must be once the stops at these positions are gone for good."""
        moved = self._replace(position=self.position - sum(p < self.position for p in positions))
        if not self.distances_here:
            return moved
        data, here = (
            tuple(each for position, each in enumerate(part) if position not in positions)
            for part in (self.data, self.distances_here)
        )
        return moved._replace(data=data, distances_here=here)


class LeftOut(NamedTuple):
    """This row of the user's file is no city."""

    row: int
    """It is 0 for a stop that was taken out later."""
    reason: str
    cells: tuple[tuple[str, str], ...]
    """Each cell comes after the title of its column."""
    absent: AbsentStop | None = None

    @property
    def explanation(self) -> str:
        return f"Row {self.row}: {self.reason}" if self.row else self.reason

    @property
    def text(self) -> str:
        content = ", ".join(" ".join(cell.split()) for _, cell in self.cells if cell.strip())
        if not self.row:
            return f"{quoted(content, 60)}: {self.reason}"
        return f"Row {self.row} ({quoted(content, 60)}): {self.reason}"


@dataclass(frozen=True)
class Sheet:
    header: tuple[str, ...]
    roles: tuple[Role, ...]
    columns: tuple[Column, ...]
    """A column has a cell for each city, as it was typed."""
    separator: str = ","
    decimal: str = "."
    left_out: tuple[LeftOut, ...] = ()
    address_titles: tuple[tuple[str, ...], ...] = ()
    """These titles make up an address that was looked up. Commas stand between the groups."""

    def check(self, size: int) -> None:
        same_width = len(self.header) == len(self.roles) == len(self.columns)
        if not same_width or any(len(column) != size for column in self.columns):
            raise InputError("Give each column a title, a role and one cell for each city.")
        absent = [row.absent.position for row in self.left_out if row.absent]
        if len({place for place in absent if 0 <= place < size + len(absent)}) < len(absent):
            raise InputError("Give each stop that is out for today a place of its own.")

    def number(self, value: float) -> str:
        return repr(float(value) + 0.0).removesuffix(".0").replace(".", self.decimal)

    def with_rows(self, rows: Iterable[int]) -> Self:
        rows = list(rows)
        return replace(self, columns=tuple(tuple(each[r] for r in rows) for each in self.columns))

    def positions(self) -> Ints:
        """Return each row's place among all stops, with those that are out for today."""
        absent = [row.absent.position for row in self.left_out if row.absent]
        return np.delete(np.arange(len(self.columns[0]) + len(absent), dtype=np.int32), absent)

    def cells_of(self, row: LeftOut) -> Column:
        """Return the cells of a row that is left out, in the order of this table's columns."""
        rest, cells = list(row.cells), []
        for title in self.header:
            found = next((each for each in rest if each[0] == title), None)
            cells.append(found[1] if found else "")
            if found:
                rest.remove(found)
        return tuple(cells)

    def only(self, kept: np.ndarray) -> Self:
        """Return the table with only the rows whose flag is set. The others are gone for good."""
        gone = set(self.positions()[~kept].tolist())
        left_out = tuple(
            row._replace(absent=row.absent.after_removing(gone)) if row.absent else row
            for row in self.left_out
        )
        return replace(self.with_rows(np.flatnonzero(kept)), left_out=left_out)

    def with_blank_row(self) -> Self:
        return replace(self, columns=tuple((*column, "") for column in self.columns))

    def with_coordinates(self, coordinates: Mapping[int, Iterable[float]]) -> Self:
        columns = list(self.columns)
        for place, role in enumerate(self.roles):
            if role in AXES:
                cells = list(columns[place])
                for row, values in coordinates.items():
                    texts = [self.number(value) for value in values]
                    joint = ", " if self.decimal == "." else "; "
                    cells[row] = joint.join(texts[axis] for axis in AXES[role])
                columns[place] = tuple(cells)
        return replace(self, columns=tuple(columns))

    @property
    def other_places(self) -> list[int]:
        """The columns at these places hold no names, no coordinates and nothing of the day."""
        return [place for place, role in enumerate(self.roles) if role == Role.OTHER]

    def with_column(self, title: str, role: Role, cells: Column) -> Self:
        """Return the table with a further column at its end."""
        header, roles = (*self.header, title), (*self.roles, role)
        return replace(self, header=header, roles=roles, columns=(*self.columns, cells))

    def with_cell(self, row: int, place: int, text: str) -> Self:
        """Return the table with one cell changed."""
        cells = (*self.columns[place][:row], text, *self.columns[place][row + 1 :])
        return replace(self, columns=(*self.columns[:place], cells, *self.columns[place + 1 :]))

    @property
    def address_places(self) -> list[int]:
        """The columns at these places hold the address, beginning with the street."""
        titles = (title for part in self.address_titles for title in part)
        return [self.header.index(title) for title in titles if title in self.header]

    def address(self, row: int) -> str:
        """Return a row's address on one line."""
        cells = {self.header[place]: self.columns[place][row] for place in self.address_places}
        parts = (" ".join(cells.get(title, "") for title in part) for part in self.address_titles)
        return ", ".join(filter(None, (" ".join(part.split()) for part in parts)))

    def with_address(self, row: int, address: str) -> Self:
        """Return the table with an address on one line spread over a row's cells."""
        sheet, places = self, self.address_places
        if not places or address == self.address(row):
            return self
        cells = [
            AddressCell.of(
                self.columns[place][row],
                self.columns[place],
                follows_comma=self.header[place] not in self.address_titles[0],
            )
            for place in places
        ]
        for place, text in zip(places, spread_address(address, cells), strict=True):
            sheet = sheet.with_cell(row, place, text)
        return sheet

    def with_match(self, rows: Iterable[int], match: str) -> Self:
        """Return the table with these rows' entries under `MATCH_TITLE`, if it has that column."""
        sheet = self
        for row in rows if MATCH_TITLE in self.header else ():
            sheet = sheet.with_cell(row, self.header.index(MATCH_TITLE), match)
        return sheet

    def with_rows_of(self, other: "Sheet") -> Self:
        """Append another table's names and other columns, by title. Coordinates stay blank.

        Addresses under other titles go into this table's columns of addresses.
        """
        count, more = len(self.columns[0]), len(other.columns[0])
        header, roles = list(self.header), list(self.roles)
        columns = [(*column, *[""] * more) for column in self.columns]
        free = list(range(len(header)))
        known = {title.strip().casefold() for title in self.header}
        spread = other.address_places if self.address_places else []
        if all(other.header[place].strip().casefold() in known for place in spread):
            spread = []
        others = zip(other.header, other.roles, other.columns, strict=True)
        for origin, (title, role, cells) in enumerate(others):
            if role in AXES or (origin in spread and role != Role.NAME):
                continue
            alike = (p for p in free if roles[p] == role)
            key = title.strip().casefold()
            place = next((p for p in alike if role or header[p].strip().casefold() == key), None)
            if place is None:
                header, roles = [*header, title], [*roles, role]
                columns.append((*[""] * count, *cells))
            else:
                free.remove(place)
                columns[place] = (*columns[place][:count], *cells)
        grown = replace(self, header=tuple(header), roles=tuple(roles), columns=tuple(columns))
        for row in range(more if spread else 0):
            grown = grown.with_address(count + row, other.address(row))
        return replace(grown, left_out=self.left_out + other.left_out)

    def with_names(self, names: Column) -> Self:
        if Role.NAME not in self.roles:
            header, roles = ("name", *self.header), (Role.NAME, *self.roles)
            return replace(self, header=header, roles=roles, columns=(names, *self.columns))
        place = self.roles.index(Role.NAME)
        return replace(self, columns=(*self.columns[:place], names, *self.columns[place + 1 :]))
