"""What a look-up says of an address."""

from enum import StrEnum
from typing import NamedTuple

from solver.problem.source_table import BY_HAND

TOWN_ASSUMED = "town assumed"


class Kind(StrEnum):
    """How an address got its place, or why it has none. Exports hold these words."""

    HOUSE = "house"
    PLACE = "named place"
    STREET = "street only"
    SEVERAL = "several candidates"
    NONE = "not found"
    PICKED = "picked from candidates"
    CLICKED = BY_HAND


class Candidate(NamedTuple):
    label: str
    place: tuple[float, float]


class Match(NamedTuple):
    address: str
    kind: Kind
    candidates: tuple[Candidate, ...] = ()
    """The places that may be meant. If the address has a place, it is the first."""
    other_towns: tuple[str, ...] = ()
    """The other towns with a street of this name, if the address names no town."""
    respelt: str = ""
    """What the user has typed in place of the address."""
    changes: tuple[str, ...] = ()
    """What was corrected or assumed, such as "street corrected"."""
    reason: str = ""
    """Why the first candidate was not taken, as a sentence."""
    is_a_kind: bool = False
    """This is true if the text is a kind of place, such as "cathedral"."""
    is_remembered: bool = False
    """This is true if the user has settled this address before."""

    @property
    def is_certain(self) -> bool:
        """Tell whether the user need not be asked."""
        is_settled = self.is_remembered or self.kind in (Kind.PICKED, Kind.CLICKED)
        return is_settled or (self.kind in (Kind.HOUSE, Kind.PLACE) and not self.changes)

    @property
    def place(self) -> tuple[float, float] | None:
        return None if self.kind in (Kind.SEVERAL, Kind.NONE) else self.candidates[0].place

    @property
    def state(self) -> str:
        """Return the kind of match, with what was corrected or assumed."""
        return ", ".join((self.kind.value, *self.changes, *["remembered"] * self.is_remembered))

    @property
    def entry(self) -> str:
        """Return the cell for `address_match`. It names what was taken, unless that was typed."""
        was_respelt = self.is_remembered and bool(self.respelt)
        if self.kind in (Kind.HOUSE, Kind.STREET) and not (self.changes or was_respelt):
            return self.kind.value
        label = self.candidates[0].label if self.place else ""
        return f"{self.state}: {label}" if label else self.state
