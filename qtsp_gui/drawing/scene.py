"""All that a picture of the problem shows."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from qtsp_gui.drawing.backdrops import Backdrop
from solver import Problem
from solver.base.arrays import Floats, Floats2D, Ints
from solver.runs.move import Move, TileMove
from solver.runs.observer import MoveTable, StrongEdges, TileState
from solver.runs.solution import Solution
from solver.spaces.space import TracedLegs

Ends = tuple[int | None, int | None]


@dataclass(frozen=True, eq=False)
class CityMoves:
    """These are the moves from one city, the best-rated first. See `MoveTable` for the fields."""

    city: int
    free: Ints
    values: Floats
    q: Floats | None
    distances: Floats
    tries: Ints | None
    chances: Floats | None

    @classmethod
    def of(cls, table: MoveTable, city: int) -> "CityMoves":
        columns = np.flatnonzero(~np.isnan(table.ratings[city]))
        columns = columns[np.argsort(-table.ratings[city, columns], kind="stable")]
        parts = (table.targets, table.ratings, table.q, table.distances, table.tries, table.chances)
        rows: list[Any] = [None if part is None else part[city, columns] for part in parts]
        return cls(city, *rows)

    @property
    def shares(self) -> Floats:
        """Each rating lies this far from the lowest to the highest. Equal ones are all at 0."""
        if not len(self.values):
            return self.values
        return (self.values - self.values.min()) / (np.ptp(self.values) or 1)


@dataclass(frozen=True, eq=False)
class Layers:
    """A run adds these to the picture of the cities."""

    best: Solution | None = None
    current: Solution | None = None
    strong_edges: StrongEdges | None = None
    values: TileState | None = None
    move: Move | None = None
    step: TileMove | None = None
    learned: Solution | None = None
    sketch: Solution | None = None
    """The user is drawing this route."""
    inspected: CityMoves | None = None
    only_route: int | None = None
    """If given, the route at this place in `routes` is shown alone."""
    late: tuple[int, ...] = ()
    """These stops are reached after their hours."""
    unserved: tuple[int, ...] = ()
    """These stops are on no route."""

    @property
    def routes(self) -> tuple[Ints, ...]:
        return self.best.routes if self.best else ()

    def routes_on_show(self) -> list[tuple[int, Ints]]:
        """Return each route that is drawn, after the vehicle whose colour it has."""
        driven = zip(self.best.vehicles, self.routes, strict=True) if self.best else ()
        return [each for place, each in enumerate(driven) if self.only_route in (None, place)]


@dataclass(frozen=True, eq=False)
class Scene:
    problem: Problem
    positions: Floats2D
    backdrop: Backdrop
    layers: Layers
    legs: TracedLegs | None = None
    task_ends: Ends | None = None
    """These cities are marked as the start and the end, if the task has ends of its own."""
    faults: Collection[int] = ()
    warned: Collection[int] = ()
    """No public street leads close to these stops."""
    selection: Sequence[int] = ()
    walked: float = 1.0
    """Whoever makes a single move has come this far along it, from 0 to 1."""
    is_numbered: bool = False
    """If true, each city is a pin with its number in its route."""
    most_metres_aside: float = 30
    """Neighbours' pins may stand this far from their stops, each with a line to its own."""
    orientation: tuple[int, ...] = (1, 0, 0, 1)
    """An exported picture is turned and flipped as the canvas is."""

    def ends(self) -> Ends:
        """Return the cities to mark as the start and the end."""
        problem, routes = self.problem, self.layers.routes
        if not problem.size:
            return None, None
        if self.task_ends:
            return self.task_ends
        if not problem.is_open:
            return problem.start or 0, None
        return (int(routes[0][0]), int(routes[-1][-1])) if routes else (problem.start, problem.end)

    def outline(self) -> Floats2D:
        """Return places that a view of everything must contain."""
        edges = self.layers.best.edges(self.problem) if self.layers.best else None
        return self.problem.space.outline(self.positions, edges)
