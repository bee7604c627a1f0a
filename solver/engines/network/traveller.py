"""Fits the network to a problem: its surface, its ends and the model that the settings name."""

from collections.abc import Generator
from typing import NamedTuple

from solver.base.arrays import NO_CITY
from solver.network.free_cities import free_cities_of
from solver.network.layers import Weights
from solver.network.model import load_model
from solver.network.routes import Builder, builder_for, outermost_city
from solver.problem import Problem
from solver.runs.settings import Settings
from solver.spaces.space import GLOBE


class Traveller(NamedTuple):
    problem: Problem
    weights: Weights
    builder: Builder

    def ends(self, free_start: int | None = None) -> tuple[int, int]:
        """Return where to start, and where to end or else NO_CITY.

        A route with only a fixed end is built backwards. Where any start will do, it is
        `free_start`, or else the outermost city.
        """
        problem = self.problem
        first = outermost_city(self.builder.free) if free_start is None else free_start
        if not problem.is_open:
            return first, first
        fixed = [city for city in (problem.start, problem.end) if city is not None]
        start, end, *_ = *(fixed or [first]), NO_CITY
        return start, end


def traveller_for(problem: Problem, settings: Settings) -> Generator[None, None, Traveller]:
    weights, points = (
        Weights.within(load_model(settings.model).weights),
        problem.space.ranking_points(),
    )
    assert points is not None
    free = yield from free_cities_of(points, on_globe=problem.space.surface == GLOBE)
    return Traveller(problem, weights, builder_for(free))
