"""What all spaces can be asked. The defaults are those of a plain plane."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints
from solver.base.errors import InputError, listed
from solver.base.work import Progress
from solver.spaces.metrics import Metric, as_points
from solver.spaces.validation import bands

PLANE, GLOBE = "plane", "globe"
Pair = tuple[int, int]
Lines = tuple[Floats2D, Floats2D]
"""Straight lines in the picture are given as their starts and their ends."""
Mention = Callable[[int], str]
"""Such a function gives a city as it stands in a sentence."""


class Journey(NamedTuple):
    """A journey has the legs of a route along real streets."""

    kilometres: Floats
    minutes: Floats
    tracks: list[Floats2D]
    """Each leg passes these latitudes and longitudes."""
    ferries: Sequence[tuple[str, ...]] = ()
    """Each leg takes these ferries or car trains, in words such as "the ferry 'Calais - Dover'"."""

    @property
    def ferries_taken(self) -> list[str]:
        """These are the ferries of all legs, each once."""
        return [*dict.fromkeys(ferry for leg in self.ferries for ferry in leg)]

    @property
    def ferry_text(self) -> str:
        """These words name the ferries. They are empty if there are none."""
        taken = self.ferries_taken
        return f"the route takes {listed(taken, 3)}, and any wait is extra" if taken else ""

    @property
    def track(self) -> Floats2D:
        """This is all legs as one line, rounded to a centimetre."""
        places = np.vstack([np.zeros((0, 2)), *self.tracks]).round(7)
        return places[np.diff(places, axis=0, prepend=np.nan).any(axis=1)]


def by_position(city: int) -> str:
    """Mention a city by its position from 1."""
    return f"city {city + 1}"


def sentences(remarks: dict[int, str], mention: Mention, most: int) -> str:
    """Return the first few remarks, each after the name of its city."""
    named = [f"{mention(city)} {remarks[city]}." for city in list(remarks)[:most]]
    if len(remarks) > most:
        named.append(f"There are {len(remarks) - most:,} more such cases.")
    return " ".join(each[0].upper() + each[1:] for each in named)


class TracedLegs(Protocol):
    """This keeps the paths that take a search. One thread may trace while another reads."""

    @property
    def key(self) -> str:
        """Two tracers that would find the same paths have the same key."""

    def pairs(self, data: Floats2D, origins: Ints, targets: Ints) -> list[Pair]:
        """Return what the legs between these cities are known by."""

    def missing(self, pairs: list[Pair]) -> list[Pair]:
        """Return those that are not traced yet."""

    def trace(self, pairs: list[Pair], seconds: float = math.inf) -> None:
        """Trace those that are missing, in order, until the time is up."""

    def lengths(self, pairs: list[Pair]) -> Floats:
        """Return their lengths, with NaN for a leg that is not traced yet."""

    def lines(self, pairs: list[Pair]) -> Lines:
        """Return the lines of those that are traced."""


class Space(ABC):
    """A space holds the cities and gives the distances between them. It never changes."""

    unit = ""
    length_remark = ""
    """This follows a tour's length, where that could be misunderstood."""
    least = "shortest"
    """The tour of least length is called this."""
    matrix_remark = ""
    """This says what the distances are, in a file that can hold them only as a matrix."""
    credit = ""
    """The distances come from this source of data, which whatever shows the data must name."""
    travel = ""
    """This is the way of travel, such as "car", where distances depend on one."""
    penalty = 0.0
    """In a matrix that is made for the engines, a missing edge costs this much."""
    has_coordinates = True
    """If false, `data` has only distances, and no position for each city."""
    has_geometry = True
    """If true, a distance is 0 on one spot and grows along each axis of `points`."""
    surface = ""
    """This is PLANE or GLOBE if the cities lie on one, and go straight from one to the other."""
    is_slow_to_measure = False
    """If true, looking a distance up is much quicker than its formula."""
    needs_search = False
    """If true, distances take a search, and so compiled code. Engines then get a `matrix`."""
    is_named_after_map = False
    """If true, a problem's name is that of a map, whatever cities stand on it."""

    def __init__(self, metric: Metric, data: Floats2D) -> None:
        self.metric, self.data = metric, data

    @property
    def size(self) -> int:
        return len(self.data)

    def with_data(self, data: Floats2D) -> "Space":
        """Return the same space with other cities."""
        return type(self)(self.metric, data)

    # Measuring

    @abstractmethod
    def distances(self, origins: np.ndarray, targets: np.ndarray) -> Floats:
        """Return the distance from each origin to its target, with numpy's broadcasting."""

    @cached_property
    @abstractmethod
    def integral(self) -> bool:
        """If true, every distance is a whole number."""

    @cached_property
    def symmetric(self) -> bool:
        return True

    @cached_property
    def has_missing_edges(self) -> bool:
        return False

    @property
    def fingerprint(self) -> str:
        """This stands for whatever decides the distances besides the metric and the data."""
        return ""

    def matrix(self, progress: Progress | None = None, threads: int | None = None) -> Floats2D:
        """Return all distances, from row to column."""
        cities, matrix = np.arange(self.size), np.empty((self.size, self.size))
        for band in bands(self.size):
            matrix[band] = self.distances(cities[band, None], cities)
        return matrix

    def lengths_and_times(
        self, progress: Progress | None = None
    ) -> tuple[Floats2D, Floats2D | None]:
        """Return the length of each way from row to column and, if they are known, its minutes."""
        return self.matrix(progress), None

    @cached_property
    def points(self) -> Floats2D:
        """These are the cities as `metrics.measure` takes them."""
        points = as_points(self.metric, self.data)
        points.flags.writeable = False
        return points

    @property
    def kernel_data(self) -> Floats2D:
        """Compiled code takes its distances from this array."""
        return self.points

    def ranking_points(self) -> Floats2D | None:
        """Return new points whose straight distances rank like the real ones, if there are such."""
        return self.points.copy()

    def data_of(self, kept: np.ndarray) -> Floats2D:
        """Return the `data` of some of the cities."""
        return self.data[kept]

    def journey(self, origins: Ints, targets: Ints) -> Journey | None:
        """Return these legs in kilometres and minutes, where they follow real streets."""
        return None

    # Reach

    def faults(self) -> dict[int, str]:
        """Return why no tour can reach a city, for each such city."""
        return {}

    def warnings(self) -> dict[int, str]:
        """Return what is amiss with the way to a city, for each city that is reached even so."""
        return {}

    def fault_text(self, faults: dict[int, str], mention: Mention, most: int = 5) -> str:
        """Return the first few of these faults as sentences, with their cure."""
        return sentences(faults, mention, most)

    def check_reachable(self, mention: Mention = by_position) -> None:
        """Raise `InputError` if a city is out of reach."""
        if faults := self.faults():
            raise InputError(self.fault_text(faults, mention))

    # The picture, in which x runs to the right and y upwards

    def positions(self) -> Floats2D:
        """Return where to draw each city."""
        return self.data[:, :2]

    def coordinates_at(self, places: Floats2D) -> Floats2D:
        """Return the first two coordinates of cities drawn there; it inverts `positions`."""
        return places

    def outline(self, positions: Floats2D, edges: tuple[Ints, Ints] | None) -> Floats2D:
        """Return places that a view of all cities and of these edges must contain."""
        return positions

    def lines(self, starts: Floats2D, ends: Floats2D) -> Lines:
        """Return the direct ways between positions, as straight pieces."""
        return starts, ends

    def approaches(self) -> Lines | None:
        """Return the way from each city to where legs meet it, if that is elsewhere."""
        return None

    def walls(self) -> tuple[Floats2D, Floats2D, float] | None:
        """Return what legs must go around, if anything: the starts, ends and width of lines."""
        return None

    def leg_tracer(self) -> TracedLegs | None:
        """Return a new tracer if legs do not run along `lines`."""
        return None

    # In tables

    def columns(self) -> dict[str, Floats]:
        """Return the coordinates as a spreadsheet would hold them, by title."""
        return dict(zip("xyz", self.data.T, strict=False))
