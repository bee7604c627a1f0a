"""How users know the cities and see their lengths. None of it affects a tour."""

from collections.abc import Iterable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from solver.base.arrays import Floats2D
from solver.base.errors import InputError, quoted
from solver.problem.source_table import Sheet
from solver.spaces.metrics import KM_PER_MILE
from solver.spaces.space import Space
from solver.spaces.validation import as_rows, checked_coordinates


@dataclass(frozen=True, eq=False)
class Labels:
    size: int
    ids: tuple[int, ...] | None
    names: tuple[str, ...] | None
    display: Floats2D | None
    sheet: Sheet | None
    unit: str
    """That of the lengths which users see, where it is known."""
    unit_length: float
    """What a length is divided by before it is shown."""
    distance_unit: tuple[str, float]
    """On the globe, the name and the kilometres of the unit, also where lengths are minutes."""

    @classmethod
    def checked(
        cls,
        space: Space,
        ids: Iterable[int] | None,
        names: Iterable[str] | None,
        display: ArrayLike | None,
        sheet: Sheet | None,
        in_miles: bool,
    ) -> "Labels":
        """Build them from a caller's values, or raise `InputError`."""
        size = space.size
        names = None if names is None else tuple(map(str, names))
        if names is not None and len(names) != size:
            raise InputError("Give each city one name.")
        if sheet:
            sheet.check(size)
        if in_miles and not space.hemispheres:
            raise InputError("Miles are for latitudes and longitudes. Leave them out.")
        places = None if display is None else checked_coordinates(as_rows(display), (2,))
        if places is not None and len(places) != size:
            raise InputError("Give one display position for each city.")
        if ids is not None:
            ids = tuple(int(number) for number in ids)
            if not len(ids) == len(set(ids)) == size:
                raise InputError("Give each city one id of its own.")
            ids = None if ids == tuple(range(1, size + 1)) else ids
        distance_unit = ("mi", KM_PER_MILE) if in_miles else ("km", 1)
        unit, unit_length = distance_unit if space.unit == "km" else (space.unit, 1)
        return cls(size, ids, names, places, sheet, unit, unit_length, distance_unit)

    @property
    def numbers(self) -> tuple[int, ...] | range:
        return self.ids or range(1, self.size + 1)

    def name_of(self, city: int) -> str:
        """Return a city's name on one line, or else its number."""
        return " ".join(self.names[city].split() if self.names else ()) or str(self.numbers[city])

    def mention(self, city: int) -> str:
        """Return a city as it stands in a sentence."""
        named = self.names and self.names[city].strip()
        return quoted(self.name_of(city)) if named else f"city {self.numbers[city]}"
