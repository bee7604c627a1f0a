"""The cities and the distances between them."""

import hashlib
import math
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from solver.base.arrays import Floats, Floats2D, Ints
from solver.base.errors import InputError
from solver.base.work import Progress
from solver.problem.constraints import Constraints
from solver.problem.fixed_edges import Edge
from solver.problem.labels import Labels
from solver.problem.source_table import LeftOut, Sheet
from solver.spaces.grid.tile_map import TileMap
from solver.spaces.metrics import Metric
from solver.spaces.registry import space_of
from solver.spaces.roads.roads import Roads
from solver.spaces.space import Journey, Space
from solver.spaces.validation import (
    as_rows,
    bands,
)


@dataclass(frozen=True, eq=False)
class Problem:
    """An immutable problem. Cities are positions from 0; build one with a `from_` method.

    The fields are its flat form, which `dataclasses.replace` changes. From them it builds its three
    parts: a `space`, `constraints` and a `labelling`.
    """

    metric: Metric
    data: Floats2D
    """The coordinates, a row a city, or under `Metric.MATRIX` the distances from row to column."""
    name: str = ""
    comment: str = ""
    display: Floats2D | None = None
    """Where to draw the cities; it has no effect on distances."""
    fixed_edges: tuple[Edge, ...] = ()
    """Edges that every tour keeps; they are directed if the distances are asymmetric."""
    ids: tuple[int, ...] | None = None
    """The numbers that the cities had in their file, unless those were 1, 2, 3, …"""
    grid: TileMap | None = None
    """Under `Metric.GRID`, the map on whose tiles the cities stand."""
    is_open: bool = False
    """Whether the tour goes one way, with no edge home. A fixed `end` implies it."""
    start: int | None = None
    end: int | None = None
    names: tuple[str, ...] | None = None
    """What users call the cities. One with an empty name goes by its number."""
    sheet: Sheet | None = None
    """The table that the cities came from."""
    in_miles: bool = False
    """Whether lengths on the globe are shown in miles. They are always computed in kilometres."""
    penalty: float = 0.0
    """In a matrix made for the engines, what a missing edge costs. It may pass the usual limit."""
    roads: Roads | None = None
    """Under `Metric.SPHERE`, the streets along which distances run, if not straight."""

    @classmethod
    def from_coordinates(
        cls, coordinates: ArrayLike, metric: Metric = Metric.EUCLIDEAN, **details: Any
    ) -> Self:
        return cls(metric, as_rows(coordinates), **details)

    @classmethod
    def from_matrix(cls, distances: ArrayLike, **details: Any) -> Self:
        """The diagonal is ignored, and an infinite distance is a missing road."""
        return cls(Metric.MATRIX, as_rows(distances), **details)

    @classmethod
    def from_map(cls, grid: TileMap, tiles: ArrayLike = (), **details: Any) -> Self:
        """Cities may be out of reach, so that they can be shown; `solve` refuses them."""
        return cls(Metric.GRID, as_rows(tiles), grid=grid, **details)

    def __post_init__(self) -> None:
        """Build and check the three parts, and take the fields back in their usual form."""
        self._adopt(self.space, "data")
        self._adopt(self.labelling, "ids", "names", "display")
        self._adopt(self.constraints, "fixed_edges", "is_open", "start", "end")
        if self.fixed_edges:
            self.any_tour()

    def _adopt(self, part: object, *names: str) -> None:
        for name in names:
            object.__setattr__(self, name, getattr(part, name))

    @cached_property
    def space(self) -> Space:
        return space_of(self.metric, as_rows(self.data), self.grid, self.penalty, self.roads)

    @cached_property
    def constraints(self) -> Constraints:
        return Constraints.checked(self.size, self.is_open, self.start, self.end, self.fixed_edges)

    @cached_property
    def labelling(self) -> Labels:
        details = self.ids, self.names, self.display, self.sheet, self.in_miles
        return Labels.checked(self.space, *details)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Problem)
            and (self.name, self.comment, self.ids) == (other.name, other.comment, other.ids)
            and (self.fingerprint, self.grid) == (other.fingerprint, other.grid)
            and (self.names, self.sheet, self.in_miles)
            == (other.names, other.sheet, other.in_miles)
            and np.array_equal(np.asarray(self.display), np.asarray(other.display))
        )

    def __reduce__(self) -> tuple[Any, ...]:
        """Built anew, since a pickled array comes back writeable."""
        return type(self), tuple(getattr(self, each.name) for each in fields(self))

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    @property
    def size(self) -> int:
        return len(self.data)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for problems with the same tours and lengths, whatever their names."""
        edges = {edge if not self.symmetric else tuple(sorted(edge)) for edge in self.fixed_edges}
        digest = hashlib.sha256(repr((self.metric.name, self.data.shape, sorted(edges))).encode())
        if self.is_open or self.start is not None:
            digest.update(repr((self.is_open, self.start, self.end)).encode())
        digest.update(self.space.fingerprint.encode())
        for band in bands(self.size):
            digest.update((self.data[band] + 0.0).astype("<f8").tobytes())  # -0.0 + 0.0 is 0.0
        return digest.hexdigest()[:32]

    def legs(self, tour: Ints) -> Floats:
        return self.distances(*self.edges(tour))

    def length(self, tour: ArrayLike) -> float:
        """The length of a tour; an `int` where distances are whole numbers."""
        self.check_reachable()
        order = self.checked_tour(tour)
        legs = self.legs(order).tolist()
        if (total := math.fsum(legs)) == math.inf:
            a, b = (self.mention(ends[legs.index(total)]) for ends in self.edges(order))
            raise InputError(f"The route goes from {a} to {b}, where there is no road. Change it.")
        if not self.integral:
            return total
        return int(total) if total < 2**53 else sum(map(int, legs))

    def checked_tour(self, tour: ArrayLike) -> Ints:
        order = np.asarray(tour)
        if order.shape != (self.size,) or not np.array_equal(np.sort(order), np.arange(self.size)):
            raise InputError(f"A tour must visit each of the {self.size:,} cities exactly once.")
        return order.astype(np.int32)

    def measured(self, progress: Progress | None = None, threads: int | None = None) -> "Problem":
        """Return the problem as engines take it: as a matrix, if its distances take a search."""
        if not self.space.needs_search:
            return self
        matrix = self.space.matrix(progress, threads)
        return replace(
            self, metric=Metric.MATRIX, data=matrix, grid=None, roads=None, in_miles=False
        )

    def on_roads(self, roads: Roads | None) -> Self:
        """Return the problem with distances along these roads, or with None in straight lines."""
        fits = roads and self.metric == Metric.SPHERE
        return replace(self, roads=roads.around(self.data) if roads and fits else roads)

    def journey(self, tour: Ints) -> Journey | None:
        """Return a tour's legs in kilometres and minutes, where they follow real streets."""
        return self.space.journey(*self.edges(tour))

    def positions(self) -> Floats2D:
        """Return where to draw each city, with x to the right and y upwards."""
        return self.space.positions() if self.display is None else self.display

    @property
    def is_schematic(self) -> bool:
        """Whether the positions are only estimated from the distances."""
        return not self.space.has_coordinates and self.display is None

    # Short cuts to the space

    @property
    def symmetric(self) -> bool:
        return self.space.symmetric

    @property
    def integral(self) -> bool:
        return self.space.integral

    @property
    def has_missing_edges(self) -> bool:
        return self.space.has_missing_edges

    def distances(self, origins: ArrayLike, targets: ArrayLike) -> Floats:
        """Return the distance from each origin to its target, with numpy's broadcasting."""
        return self.space.distances(np.asarray(origins), np.asarray(targets))

    def check_reachable(self) -> None:
        """Raise `InputError` if a city is out of reach."""
        self.space.check_reachable(self.mention)

    # Short cuts to the constraints

    @property
    def has_one_tour(self) -> bool:
        return self.constraints.allow_one_tour(self.symmetric)

    @property
    def start_and_goal(self) -> tuple[int, int]:
        return self.constraints.start_and_goal

    @property
    def circuit_edges(self) -> tuple[Edge, ...]:
        return self.constraints.circuit_edges

    def stops(self, tour: Ints) -> Ints:
        """Return the cities as they are passed, with the way home if there is one."""
        return self.constraints.stops(tour)

    def edges(self, tour: Ints) -> tuple[Ints, Ints]:
        """Return the origin and the target of each edge of a tour."""
        return self.constraints.edges(tour)

    def keeps_ends(self, tour: Ints) -> bool:
        """Tell whether a tour begins and ends where it must."""
        return self.constraints.keeps_ends(tour)

    def missing_fixed_edges(self, tour: Ints) -> list[Edge]:
        """Return the fixed edges that a tour lacks."""
        return self.constraints.missing_fixed_edges(tour, self.symmetric)

    def tour_of_circuit(self, circuit: Ints) -> Ints:
        """Return a closed loop as a tour from its first city to its last."""
        return self.constraints.tour_of_circuit(circuit)

    def any_tour(self) -> Ints:
        """Return a valid tour that took no search."""
        return self.constraints.any_tour(self.symmetric, self.labels)

    # Short cuts to the labels

    @property
    def labels(self) -> tuple[int, ...] | range:
        return self.labelling.numbers

    @property
    def unit(self) -> str:
        return self.labelling.unit

    @property
    def unit_length(self) -> float:
        return self.labelling.unit_length

    @property
    def left_out(self) -> tuple[LeftOut, ...]:
        """The rows of the user's file that are no cities."""
        return self.sheet.left_out if self.sheet else ()

    def name_of(self, city: int) -> str:
        """Return a city's name on one line, or else its number."""
        return self.labelling.name_of(city)

    def mention(self, city: int) -> str:
        """Return a city as it stands in a sentence."""
        return self.labelling.mention(city)

    # For released programs only

    @property
    def is_matrix(self) -> bool:
        return self.metric == Metric.MATRIX

    @property
    def on_globe(self) -> bool:
        return self.metric == Metric.SPHERE

    @property
    def points(self) -> Floats2D:
        return self.space.points

    any_route, route_of_circuit = any_tour, tour_of_circuit
    has_one_route, has_missing_roads = has_one_tour, has_missing_edges
