"""A route that the user draws by clicking from city to city."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QObject, Signal

from qtsp_gui.model.document import Document
from solver import InputError, Problem, Result
from solver.base.arrays import Ints
from solver.runs.solution import Routes


class UnfinishedRoute(Routes):
    """It passes only some of the cities, and does not go home."""

    def edges(self, problem: Problem) -> tuple[Ints, Ints]:
        return self.cities[:-1], self.cities[1:]


class RouteSketch(QObject):
    changed = Signal()
    finished = Signal(Result)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.is_active = False
        self.cities: list[int] = []
        self.refusal = ""
        """This says why the latest click added no city, if it did not."""
        self._legs: list[float] = []
        document.cities_changed.connect(self.cancel)

    @property
    def length(self) -> float:
        return math.fsum(self._legs)

    @property
    def route(self) -> UnfinishedRoute:
        return UnfinishedRoute((np.array(self.cities, dtype=np.int32),))

    @property
    def can_take_back(self) -> bool:
        return len(self.cities) > len(self._given_start())

    def begin(self) -> None:
        self._document.select([])
        self.is_active, self.cities, self._legs = True, self._given_start(), []
        self._announce()

    def cancel(self) -> None:
        if self.is_active:
            self.is_active, self.cities = False, []
            self._announce()

    def take_back(self) -> None:
        if self.can_take_back:
            del self.cities[-1], self._legs[-1:]
            self._announce()

    def visit(self, city: int) -> None:
        """Go on to a city, or say why not. The last city finishes the route."""
        if self.cities[-1:] == [city]:
            return  # a double click, or a click on the start
        problem, cities = self._document.problem, [*self.cities, city]
        try:
            _check_beginning(problem, cities)
            legs = [_leg(problem, *cities[-2:])] if self.cities else []
            if len(cities) == problem.size:
                result = replace(Result.of_tour(problem, np.array(cities)), is_drawn=True)
                self.cancel()
                self.finished.emit(result)
                return
        except InputError as error:
            self._announce(str(error))
            return
        self.cities, self._legs = cities, self._legs + legs
        self._announce()

    def _given_start(self) -> list[int]:
        """A round trip begins where the learner's does. Only a free start is the user's choice."""
        problem = self._document.problem
        if problem.start is not None:
            return [problem.start]
        return [] if problem.is_open else [0]

    def _announce(self, refusal: str = "") -> None:
        self.refusal = refusal
        self.changed.emit()


def _leg(problem: Problem, origin: int, target: int) -> float:
    length = float(problem.distances(*np.array([[origin], [target]], dtype=np.int32))[0])
    if math.isinf(length):
        raise InputError(
            f"No road leads from {problem.mention(origin)} to {problem.mention(target)}."
        )
    return length


def _check_beginning(problem: Problem, cities: list[int]) -> None:
    """Raise `InputError` if the last of these cities leaves no way to keep the constraints."""
    city, legs = cities[-1], tuple(pairwise(cities))
    if city in cities[:-1]:
        raise InputError(f"You have been to {problem.mention(city)}. Each city is visited once.")
    if city == problem.end and len(cities) < problem.size:
        raise InputError(f"The route must end at {problem.mention(city)}, so keep it for last.")
    if not problem.fixed_edges:
        return
    begun = replace(problem.constraints, start=cities[0], fixed_edges=problem.fixed_edges + legs)
    try:
        begun.any_tour(problem.symmetric, problem.labels)
    except InputError:
        drawn = {frozenset(leg) for leg in legs[:-1]}
        at_stake = [
            f"from {problem.mention(a)} to {problem.mention(b)}"
            for a, b in problem.fixed_edges
            if {a, b} & set(cities[-2:]) and {a, b} not in drawn
        ]
        raise InputError(
            f"Going to {problem.mention(city)} now leaves no way to keep the fixed edge "
            f"{' and the one '.join(at_stake)}."
        ) from None
