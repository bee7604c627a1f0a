"""Runs a training that can be watched, stopped and taken up again."""

import math
import secrets
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Ints
from solver.base.cores import usable_cores
from solver.base.work import completed
from solver.network.free_cities import free_cities_of
from solver.network.layers import Weights
from solver.network.model import Model
from solver.network.routes import builder_for, greedy_route, outermost_city
from solver.problem import Problem
from solver.runs.observer import Observer
from solver.runs.settings import Settings
from solver.solving.solve import solve
from solver.solving.warm_up import load_kernels
from solver.training.problems import Source
from solver.training.reinforce import PROBLEMS_A_STEP, Reinforce, untrained_model

_UNSEEN_CITIES, _MOST_UNSEEN_PROBLEMS = 3000, 40
_RIVALS = {
    "nearest neighbour": Settings(method="nearest-neighbour"),
    "2-opt": Settings(method="two-opt", seed=1),
    "a short run of best": Settings(iterations=10, seed=1, threads=1),
}


class Measurement(NamedTuple):
    steps: int
    seconds: float
    length: float
    """This is the mean length of the routes on the unseen problems."""
    route: Ints
    """This is the route on the first of them."""


class Training:
    """One thread runs it, and any other may read its attributes meanwhile."""

    def __init__(self, source: Source, seed: int | None = None, start: Model | None = None) -> None:
        self.seed = secrets.randbelow(1_000_000) if seed is None else seed
        self._learner = Reinforce(source, self.seed, start or untrained_model(self.seed))
        # Training draws its problems from the steps 1 and up, so it never meets these.
        rng = np.random.default_rng([0, 0, 1])
        count = min(_UNSEEN_CITIES // source.cities, _MOST_UNSEEN_PROBLEMS)
        self.unseen = [
            Problem.from_coordinates(source.draw_unseen(source.cities, rng)) for _ in range(count)
        ]
        self.rivals: dict[str, float] = {}
        """Other methods have these mean lengths on the unseen problems. They are only shown."""
        self.curve: tuple[Measurement, ...] = ()
        self.seconds = 0.0

    @property
    def model(self) -> Model:
        return self._learner.model

    def run(
        self,
        observer: Observer,
        steps: float = math.inf,
        seconds: float = math.inf,
        threads: int | None = None,
        after_step: Callable[[], None] = lambda: None,
    ) -> None:
        """Train for so many further steps or seconds, or until the observer says stop."""
        load_kernels(observer.announce)
        if not self.curve:
            self.rivals = {name: self._mean_length(each) for name, each in _RIVALS.items()}
            self._measure()
        last_step, last_second = self.model.steps + steps, self.seconds + seconds
        with ThreadPoolExecutor(min(threads or usable_cores(), PROBLEMS_A_STEP)) as thread_pool:
            while self.model.steps < last_step and self.seconds < last_second:
                if observer.should_stop():
                    break
                began = time.perf_counter()
                self._learner.step(thread_pool)
                # Most is learned at first, so measuring becomes rarer as the training goes on.
                since, in_all = (self.model.steps - self.curve[place].steps for place in (-1, 0))
                if since**2 >= in_all / 2:
                    self._measure()
                self.seconds += time.perf_counter() - began
                after_step()
        if self.curve[-1].steps < self.model.steps:
            self._measure()

    def _mean_length(self, settings: Settings) -> float:
        return float(np.mean([solve(problem, settings).length for problem in self.unseen]))

    def _measure(self) -> None:
        weights, routes = Weights.within(self.model.weights), []
        for problem in self.unseen:
            builder = builder_for(completed(free_cities_of(problem.space.points, on_globe=False)))
            start = outermost_city(builder.free)
            routes.append(completed(greedy_route(weights, builder, start, start)))
        length = float(np.mean([*map(Problem.length, self.unseen, routes)]))
        self.curve += (Measurement(self.model.steps, self.seconds, length, routes[0]),)
