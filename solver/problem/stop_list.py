"""How users know the cities, and the table that they came from. None of it affects a tour."""

from dataclasses import dataclass
from itertools import compress

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.errors import InputError, quoted
from solver.problem.source_table import Sheet
from solver.spaces.validation import as_rows, checked_coordinates


@dataclass(frozen=True, eq=False)
class StopList:
    size: int
    ids: tuple[int, ...] | None = None
    """These are the numbers that the cities had in their file, unless those were 1, 2, 3, …"""
    names: tuple[str, ...] | None = None
    """A city with an empty name goes by its number."""
    display: Floats2D | None = None
    """The cities are drawn here, which has no effect on their distances."""
    sheet: Sheet | None = None
    """The cities came from this table."""
    in_miles: bool = False
    """If true, lengths on the globe are shown in miles. They are always computed in kilometres."""

    def __post_init__(self) -> None:
        if self.names is not None:
            object.__setattr__(self, "names", tuple(map(str, self.names)))
            if len(self.names) != self.size:
                raise InputError("Give each city one name.")
        if self.sheet:
            self.sheet.check(self.size)
        if self.display is not None:
            object.__setattr__(self, "display", checked_coordinates(as_rows(self.display), (2,)))
            if len(self.display) != self.size:
                raise InputError("Give one display position for each city.")
        if self.ids is not None:
            ids = tuple(int(number) for number in self.ids)
            if not len(ids) == len(set(ids)) == self.size:
                raise InputError("Give each city one id of its own.")
            object.__setattr__(self, "ids", None if ids == tuple(range(1, self.size + 1)) else ids)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, StopList)
            and (self.size, self.ids, self.names) == (other.size, other.ids, other.names)
            and (self.sheet, self.in_miles) == (other.sheet, other.in_miles)
            and np.array_equal(np.asarray(self.display), np.asarray(other.display))
        )

    @property
    def numbers(self) -> tuple[int, ...] | range:
        return self.ids or range(1, self.size + 1)

    def name_of(self, city: int) -> str:
        """Return a city's name on one line, or else its number."""
        return " ".join(self.names[city].split() if self.names else ()) or str(self.numbers[city])

    def mention(self, city: int, noun: str = "city") -> str:
        """Return a city as it stands in a sentence."""
        named = self.names and self.names[city].strip()
        return quoted(self.name_of(city)) if named else f"{noun} {self.numbers[city]}"

    def only(self, kept: np.ndarray) -> "StopList":
        """Return the list of the cities whose flag is set. They are numbered afresh."""
        return StopList(
            int(kept.sum()),
            names=self.names and tuple(compress(self.names, kept)),
            display=None if self.display is None else self.display[kept],
            sheet=self.sheet and self.sheet.only(kept),
            in_miles=self.in_miles,
        )
