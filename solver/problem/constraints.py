"""What a tour must keep to: whether it goes home, its ends, and fixed edges.

A circuit is a tour as a closed loop. For an open tour it passes a dummy city, numbered `size`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.base.arrays import NO_CITY, Ints
from solver.base.errors import InputError
from solver.problem.fixed_edges import Edge, order_keeping


@dataclass(frozen=True)
class Constraints:
    size: int
    is_open: bool = False
    """An open tour goes one way, with no edge home. A fixed `end` implies it."""
    start: int | None = None
    end: int | None = None
    fixed_edges: tuple[Edge, ...] = ()
    """Every tour keeps these edges. They are directed if the distances are asymmetric."""

    def __post_init__(self) -> None:
        object.__setattr__(
            self, "fixed_edges", tuple((int(a), int(b)) for a, b in self.fixed_edges)
        )
        if any(not 0 <= city < self.size for edge in self.fixed_edges for city in edge):
            raise InputError("A fixed edge names a city that does not exist. Remove it.")
        for name, city in (("start", self.start), ("end", self.end)):
            if city is not None and city not in range(self.size):
                raise InputError(f"The route's {name} is not one of the cities. Choose one.")
            object.__setattr__(self, name, None if city is None else int(city))
        if self.end is not None and self.end == self.start and self.size > 1:
            raise InputError("The start and the end are one city. For a round trip, set no end.")
        object.__setattr__(self, "is_open", bool(self.is_open) or self.end is not None)

    def only(self, kept: np.ndarray) -> "Constraints":
        """Return what holds for the cities whose flag is set, once they are numbered afresh."""
        moved_to = kept.cumsum() - 1
        start, end = (
            moved_to[city] if city is not None and kept[city] else None
            for city in (self.start, self.end)
        )
        edges = tuple((moved_to[a], moved_to[b]) for a, b in self.fixed_edges if kept[[a, b]].all())
        return Constraints(int(kept.sum()), self.is_open, start, end, edges)

    def stops(self, tour: Ints) -> Ints:
        """Return the cities as they are passed: on a round trip, the first again at the end."""
        return tour if self.is_open else np.append(tour, tour[:1])

    def edges(self, tour: Ints) -> tuple[Ints, Ints]:
        """Return the origin and the target of each edge; a round trip's last one leads home."""
        stops = self.stops(tour)
        return stops[:-1], stops[1:]

    def allow_one_tour(self, symmetric: bool) -> bool:
        """Tell whether there is no choice, other than of a direction that makes no difference."""
        if not self.is_open:
            return self.size <= (3 if symmetric else 2)
        loose = self.size - len({self.start, self.end} - {None})
        return loose <= 1 or (self.size == 2 and symmetric)

    def keeps_ends(self, tour: Ints) -> bool:
        """Tell whether a tour begins and ends where it must."""
        return self.start in (None, tour[0]) and self.end in (None, tour[-1])

    def missing_fixed_edges(self, tour: Ints, symmetric: bool) -> list[Edge]:
        """Return the fixed edges that a tour lacks."""
        origins, targets = self.edges(tour)
        following = np.full_like(tour, NO_CITY)
        following[origins] = targets
        return [
            (a, b)
            for a, b in self.fixed_edges
            if following[a] != b and not (symmetric and following[b] == a)
        ]

    @property
    def start_and_goal(self) -> tuple[int, int]:
        """A path of tiles joins the fixed ends, or else the first and the last city."""
        others = [city for city in range(self.size) if city not in (self.start, self.end)] or [0]
        start = others[0] if self.start is None else self.start
        return start, others[-1] if self.end is None else self.end

    @property
    def circuit_edges(self) -> tuple[Edge, ...]:
        """The circuit keeps the fixed edges, and those between a fixed end and the dummy."""
        ends = [(self.size, self.start), (self.end, self.size)] if self.is_open else []
        return (*self.fixed_edges, *((a, b) for a, b in ends if a is not None and b is not None))

    def tour_of_circuit(self, circuit: Ints) -> Ints:
        """Return a circuit that keeps `circuit_edges` as a tour from its first city to its last."""
        first = self.size if self.is_open else self.start or 0
        tour = np.roll(circuit, -int((circuit == first).argmax()))
        if self.is_open:
            tour = tour[1:]
        return tour if self.keeps_ends(tour) else tour[::-1].copy()

    def any_tour(self, symmetric: bool, numbers: Sequence[int]) -> Ints:
        """Return a valid tour that took no search. An error calls the cities by these numbers."""
        order: Sequence[int] = range(self.size)
        if self.fixed_edges:
            order = order_keeping(self.fixed_edges, numbers, not symmetric)
        if self.is_open:
            try:
                order = order_keeping(self.circuit_edges, range(self.size + 1), not symmetric)
            except InputError:
                raise InputError(
                    "No open route with these ends keeps all the fixed edges. Choose other ends."
                ) from None
        return self.tour_of_circuit(np.array(order, dtype=np.int32))
