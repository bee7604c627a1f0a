"""What all spaces can be asked. The defaults are those of a plain plane."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints
from solver.base.errors import InputError
from solver.base.work import Progress
from solver.spaces.metrics import Metric, as_points
from solver.spaces.validation import bands

Pair = tuple[int, int]
Lines = tuple[Floats2D, Floats2D]
"""The starts and the ends of straight lines in the picture."""
Mention = Callable[[int], str]
"""Gives a city as it stands in a sentence."""


class Journey(NamedTuple):
    """The legs of a route along real streets."""

    kilometres: Floats
    minutes: Floats
    tracks: list[Floats2D]
    """The latitudes and longitudes that each leg passes."""

    @property
    def track(self) -> Floats2D:
        """All legs as one line, to a centimetre."""
        places = np.vstack([np.zeros((0, 2)), *self.tracks]).round(7)
        return places[np.diff(places, axis=0, prepend=np.nan).any(axis=1)]


def by_position(city: int) -> str:
    """Mention a city by its position from 1."""
    return f"city {city + 1}"


def sentences(remarks: dict[int, str], mention: Mention, most: int) -> str:
    """Return the first few remarks, each after the name of its city."""
    named = [f"{mention(city)} {remarks[city]}." for city in list(remarks)[:most]]
    named += [f"There are {len(remarks) - most:,} more such cases."] * (len(remarks) > most)
    return " ".join(each[0].upper() + each[1:] for each in named)


class TracedLegs(Protocol):
    """The paths of legs that take a search to find. One thread may trace while another reads."""

    @property
    def key(self) -> str:
        """Equal for two that would find the same paths."""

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
    """The cities and the distances between them. It is immutable."""

    description = "with x and y"
    """Completes "12 stops …"."""
    invitation = "No cities yet"
    """What the window says while it is empty."""
    axes: tuple[str, ...] = ("x", "y")
    """The titles of the coordinates that users edit."""
    hemispheres: tuple[str, ...] = ()
    """Where the coordinates are angles, the letters that may follow each."""
    unit = ""
    length_remark = ""
    """Follows a tour's length, where it could be misunderstood."""
    least = "shortest"
    """What the tour of least length is called."""
    matrix_remark = ""
    """Says what the distances are, in a file that can hold them only as a matrix."""
    credit = ""
    """Whose data the distances come from. Whatever shows that data must name it."""
    has_coordinates = True
    """Whether `data` has a position for each city, or else only distances."""
    has_geometry = True
    """Whether a distance is 0 on one spot and grows along each axis of `points`."""
    is_slow_to_measure = False
    """Whether looking a distance up is much quicker than its formula."""
    needs_search = False
    """Whether distances take a search, and so compiled code. Engines then get a `matrix`."""
    is_named_after_map = False
    """Whether a problem's name is that of a map, whatever cities stand on it."""
    wraps_around = False
    """Whether an edit can move other cities to the far side of the picture."""
    place_decimals: int | None = None
    """Those of a position in the picture, where it cannot be just any."""

    def __init__(self, metric: Metric, data: Floats2D) -> None:
        self.metric, self.data = metric, data

    @property
    def size(self) -> int:
        return len(self.data)

    # Measuring

    @abstractmethod
    def distances(self, origins: np.ndarray, targets: np.ndarray) -> Floats:
        """Return the distance from each origin to its target, with numpy's broadcasting."""

    @cached_property
    @abstractmethod
    def integral(self) -> bool:
        """Whether every distance is a whole number."""

    @cached_property
    def symmetric(self) -> bool:
        return True

    @cached_property
    def has_missing_edges(self) -> bool:
        return False

    @property
    def fingerprint(self) -> str:
        """What decides the distances, besides the metric and the data."""
        return ""

    def matrix(self, progress: Progress | None = None, threads: int | None = None) -> Floats2D:
        """Return all distances, from row to column."""
        cities, matrix = np.arange(self.size), np.empty((self.size, self.size))
        for band in bands(self.size):
            matrix[band] = self.distances(cities[band, None], cities)
        return matrix

    @cached_property
    def points(self) -> Floats2D:
        """The cities as `metrics.measure` takes them."""
        points = as_points(self.metric, self.data)
        points.flags.writeable = False
        return points

    @property
    def kernel_data(self) -> Floats2D:
        """What compiled code measures in."""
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

    def refusal(self, place: Floats) -> str:
        """Return why no city can be put at this place of the picture, or else nothing."""
        return ""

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

    def leg_tracer(self) -> TracedLegs | None:
        """Return a new tracer if legs do not run along `lines`."""
        return None

    # In words and tables

    @property
    def extent_text(self) -> str:
        """The size of the space itself, where it has one."""
        return ""

    def columns(self) -> dict[str, Floats]:
        """Return the coordinates as a spreadsheet would hold them, by title."""
        return dict(zip("xyz", self.data.T, strict=False))
