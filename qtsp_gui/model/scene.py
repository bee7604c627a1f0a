"""All that a picture of the problem shows."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from solver import Problem
from solver.base.arrays import Floats2D, Ints, Ints2D
from solver.runs.move import Move
from solver.runs.observer import StrongEdges, TileState
from solver.spaces.space import TracedLegs


@dataclass(frozen=True, eq=False)
class Layers:
    """What a run adds to the cities: the first four for a tour, the others in the tile world."""

    best: Ints | None = None
    current: Ints | None = None
    strong_edges: StrongEdges | None = None
    move: Move | None = None
    path: Ints2D | None = None
    walk: Ints2D | None = None
    values: TileState | None = None


@dataclass(frozen=True, eq=False)
class Scene:
    problem: Problem
    positions: Floats2D
    layers: Layers
    on_tiles: bool = False
    painted_terrain: np.ndarray | None = None
    """Takes the place of the map's own while a brush is dragged."""
    legs: TracedLegs | None = None
    faults: Collection[int] = ()
    warned: Collection[int] = ()
    """The stops that no public street leads close to."""
    selection: Sequence[int] = ()
    is_numbered: bool = False
    """Whether each city is a pin with its number in the route."""
    orientation: tuple[int, ...] = (1, 0, 0, 1)
    """That of the canvas, which an exported picture keeps."""

    def ends(self) -> tuple[int | None, int | None]:
        """The cities to mark as the start and the end."""
        problem, best = self.problem, self.layers.best
        if not problem.size:
            return None, None
        if self.on_tiles:
            return problem.start_and_goal if problem.size > 1 else (0, None)
        if not problem.is_open:
            return problem.start or 0, None
        return (problem.start, problem.end) if best is None else (int(best[0]), int(best[-1]))

    def stop_numbers(self) -> np.ndarray:
        """Return each city's place in the route from 1, or with no route its place in the table."""
        best = self.layers.best
        return 1 + (np.arange(self.problem.size) if best is None else best.argsort())

    def outline(self) -> Floats2D:
        """Places that a view of everything must contain."""
        best = self.layers.best
        edges = None if best is None else self.problem.edges(best)
        return self.problem.space.outline(self.positions, edges)
