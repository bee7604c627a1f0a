"""A problem is a space, a list of stops, and the constraints on their tour."""

import hashlib
import json
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from solver.base.arrays import Floats, Floats2D, Ints
from solver.base.errors import InputError
from solver.base.released import also_taking
from solver.base.work import Progress
from solver.problem.constraints import Constraints
from solver.problem.day import NO_DAY, Day
from solver.problem.day_record import as_record
from solver.problem.fixed_edges import Edge
from solver.problem.released import FLAT_ORDER, ReleasedProblem, in_parts
from solver.problem.source_table import LeftOut, Sheet
from solver.problem.stop_list import StopList
from solver.spaces.grid.tile_map import TileMap
from solver.spaces.matrix import Matrix
from solver.spaces.metrics import KM_PER_MILE, Metric
from solver.spaces.space import Journey, Space
from solver.spaces.validation import bands


@also_taking(FLAT_ORDER, in_parts)
@dataclass(frozen=True, eq=False, kw_only=True)
class Problem(ReleasedProblem):
    """A problem never changes. Its cities are positions from 0.

    Build one with a `from_` method, whose details are `name`, `comment` and any field of
    `StopList` or `Constraints`.
    """

    space: Space
    stop_list: StopList
    constraints: Constraints
    name: str = ""
    comment: str = ""

    @classmethod
    def from_coordinates(
        cls, coordinates: ArrayLike, metric: Metric = Metric.EUCLIDEAN, **details: Any
    ) -> Self:
        details.update(metric=metric, data=coordinates)
        return cls(**details)

    @classmethod
    def from_matrix(cls, distances: ArrayLike, **details: Any) -> Self:
        """The diagonal is ignored, and an infinite distance is a missing road."""
        return cls.from_coordinates(distances, Metric.MATRIX, **details)

    @classmethod
    def from_map(cls, grid: TileMap, tiles: ArrayLike = (), **details: Any) -> Self:
        """Cities may be out of reach, so that they can be shown; `solve` refuses them."""
        return cls.from_coordinates(tiles, Metric.GRID, grid=grid, **details)

    def __post_init__(self) -> None:
        if self.in_miles and not self.space.unit:
            raise InputError("Miles are for latitudes and longitudes. Leave them out.")
        if self.fixed_edges:
            self.any_tour()

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Problem)
            and (self.name, self.comment) == (other.name, other.comment)
            and (self.fingerprint, self.grid) == (other.fingerprint, other.grid)
            and (self.stop_list, self.day) == (other.stop_list, other.day)
        )

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def with_stops(self, **changes: Any) -> Self:
        """Return the problem with these fields of its `stop_list` changed."""
        return replace(self, stop_list=replace(self.stop_list, **changes))

    def with_constraints(self, **changes: Any) -> Self:
        """Return the problem with these fields of its `constraints` changed."""
        return replace(self, constraints=replace(self.constraints, **changes))

    def with_day(self, **changes: Any) -> Self:
        """Return the problem with these fields of its `day` changed."""
        return self.with_constraints(day=replace(self.day, **changes))

    @cached_property
    def fingerprint(self) -> str:
        """Problems with the same tours and lengths share this text, whatever their names."""
        edges = {edge if not self.symmetric else tuple(sorted(edge)) for edge in self.fixed_edges}
        digest = hashlib.sha256(repr((self.metric.name, self.data.shape, sorted(edges))).encode())
        if self.is_open or self.start is not None:
            digest.update(repr((self.is_open, self.start, self.end)).encode())
        if not self.is_plain:
            digest.update(json.dumps(as_record(self.day), sort_keys=True).encode())
        digest.update(self.space.fingerprint.encode())
        for band in bands(self.size):
            digest.update((self.data[band] + 0.0).astype("<f8").tobytes())  # -0.0 + 0.0 is 0.0
        return digest.hexdigest()[:32]

    def legs(self, tour: Ints) -> Floats:
        return self.distances(*self.edges(tour))

    def length(self, tour: ArrayLike) -> float:
        """Return the length of a tour, as an `int` where distances are whole numbers."""
        self.check_reachable()
        return self.length_of_legs(*self.edges(self.checked_tour(tour)))

    def length_of_legs(self, origins: Ints, targets: Ints) -> float:
        legs = self.distances(origins, targets).tolist()
        if (total := math.fsum(legs)) == math.inf:
            a, b = (self.mention(ends[legs.index(total)]) for ends in (origins, targets))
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
        matrix = Matrix(self.space.matrix(progress, threads))
        return replace(self.with_stops(in_miles=False), space=matrix)

    def journey(self, tour: Ints) -> Journey | None:
        """Return a tour's legs in kilometres and minutes, where they follow real streets."""
        return self.space.journey(*self.edges(tour))

    def positions(self) -> Floats2D:
        """Return where to draw each city, with x to the right and y upwards."""
        return self.space.positions() if self.display is None else self.display

    @property
    def is_schematic(self) -> bool:
        """If true, the positions are only estimated from the distances."""
        return not self.space.has_coordinates and self.display is None

    # Short cuts to the space, where each is explained

    @property
    def size(self) -> int:
        return self.space.size

    @property
    def data(self) -> Floats2D:
        """Each row has a city's coordinates, or in a matrix its distances to all cities."""
        return self.space.data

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
        return self.space.distances(np.asarray(origins), np.asarray(targets))

    def check_reachable(self) -> None:
        self.space.check_reachable(self.mention)

    # Short cuts to the constraints

    @property
    def is_open(self) -> bool:
        return self.constraints.is_open

    @property
    def start(self) -> int | None:
        return self.constraints.start

    @property
    def end(self) -> int | None:
        return self.constraints.end

    @property
    def fixed_edges(self) -> tuple[Edge, ...]:
        return self.constraints.fixed_edges

    @property
    def day(self) -> Day:
        return self.constraints.day

    @property
    def has_day(self) -> bool:
        """If true, something is said of hours, loads or vehicles, if only a departure."""
        return self.day != NO_DAY

    @property
    def is_plain(self) -> bool:
        return self.constraints.is_plain

    @property
    def has_one_tour(self) -> bool:
        return self.constraints.allow_one_tour(self.symmetric)

    @property
    def start_and_goal(self) -> tuple[int, int]:
        return self.constraints.start_and_goal

    @property
    def circuit_size(self) -> int:
        return self.size + 1 if self.is_open else self.size

    @property
    def circuit_edges(self) -> tuple[Edge, ...]:
        return self.constraints.circuit_edges

    def stops(self, tour: Ints) -> Ints:
        return self.constraints.stops(tour)

    def edges(self, tour: Ints) -> tuple[Ints, Ints]:
        return self.constraints.edges(tour)

    def keeps_ends(self, tour: Ints) -> bool:
        return self.constraints.keeps_ends(tour)

    def missing_fixed_edges(self, tour: Ints) -> list[Edge]:
        return self.constraints.missing_fixed_edges(tour, self.symmetric)

    def tour_of_circuit(self, circuit: Ints) -> Ints:
        return self.constraints.tour_of_circuit(circuit)

    def any_tour(self) -> Ints:
        return self.constraints.any_tour(self.symmetric, self.labels)

    # Short cuts to the list of stops

    @property
    def names(self) -> tuple[str, ...] | None:
        return self.stop_list.names

    @property
    def ids(self) -> tuple[int, ...] | None:
        return self.stop_list.ids

    @property
    def labels(self) -> tuple[int, ...] | range:
        return self.stop_list.numbers

    @property
    def display(self) -> Floats2D | None:
        return self.stop_list.display

    @property
    def sheet(self) -> Sheet | None:
        return self.stop_list.sheet

    @property
    def left_out(self) -> tuple[LeftOut, ...]:
        """These rows of the user's file are no cities."""
        return self.sheet.left_out if self.sheet else ()

    def name_of(self, city: int) -> str:
        return self.stop_list.name_of(city)

    @property
    def stop_count(self) -> int:
        """A driver counts so many stops: all but those where a route is set to start or end."""
        ends = {self.start, self.end} - {None} if self.is_plain else self.constraints.depots
        return self.size - len(ends)

    def mention(self, city: int, noun: str = "") -> str:
        """Without a name or a noun, it is a stop in a day or on streets, and otherwise a city."""
        usual = "stop" if self.has_day or self.space.travel else "city"
        return self.stop_list.mention(city, noun or usual)

    # The unit in which users see lengths

    @property
    def in_miles(self) -> bool:
        return self.stop_list.in_miles

    @property
    def distance_unit(self) -> tuple[str, float]:
        """On the globe, distances are shown in the unit with this name and these kilometres."""
        return ("mi", KM_PER_MILE) if self.in_miles else ("km", 1)

    @property
    def unit(self) -> str:
        """Lengths are shown in this unit, which is empty where it is not known."""
        return self.distance_unit[0] if self.space.unit == "km" else self.space.unit

    @property
    def unit_length(self) -> float:
        """A length is divided by this before it is shown."""
        return self.distance_unit[1] if self.space.unit == "km" else 1
