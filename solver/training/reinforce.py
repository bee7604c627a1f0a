"""Trains the network by REINFORCE (Williams, 1992), from the lengths of its own routes alone.

In each step it draws several routes on each of a few new problems. The moves of a route that is
shorter than the mean of its problem become more likely, and those of a longer one less:

    gradient = Σ over the routes of  advantage · ∇ log(chance of the route)
    advantage = (mean length − length) / spread of the lengths

Nothing depends on the clock or on the threads, so a seed and a number of steps repeat a training.
"""

import math
from concurrent.futures import Executor
from functools import partial

import numpy as np

from solver.base.arrays import NO_CITY, Singles2D
from solver.base.work import completed
from solver.compiled.rng import seeded
from solver.network.free_cities import free_cities_of
from solver.network.layers import Weights
from solver.network.model import LAYER_ROWS, SHAPE, WIDTH, Model
from solver.network.routes import builder_for, outermost_city, sample_route
from solver.spaces.metrics import Metric, as_points
from solver.training.optimizer import Soap
from solver.training.problems import FEWEST_CITIES, Source

PROBLEMS_A_STEP, ROUTES_A_PROBLEM = 16, 4
_LEARNING_RATE, _WARM_UP_STEPS, _DECAY_STEPS = 0.006, 10, 300
_FIRST_CITIES, _STEPS_A_CITY = 20, 6


def untrained_model(seed: int) -> Model:
    rng = np.random.default_rng(seed)
    scales = (*(rows**-0.5 for rows in LAYER_ROWS[:-1]), 0.05)
    layers = [
        rng.normal(0, scale, (rows, WIDTH)) for rows, scale in zip(LAYER_ROWS, scales, strict=True)
    ]
    return Model(np.vstack(layers).astype(np.float32), 0)


class Reinforce:
    def __init__(self, source: Source, seed: int, start: Model) -> None:
        self._source, self._seed = source, seed
        self._first_step, self._weights = start.steps, start.weights.copy()
        self._optimizers = [Soap(rows, WIDTH) for rows in LAYER_ROWS]
        self.model = start
        """This is a mean of the latest weights, which builds better routes than any of them."""

    def step(self, thread_pool: Executor) -> None:
        step = self.model.steps + 1
        own_steps = step - self._first_step
        weights = Weights.within(self._weights)
        of_problem = partial(self._gradient, weights, weights.transposed(), step)
        gradient = np.sum(list(thread_pool.map(of_problem, range(PROBLEMS_A_STEP))), axis=0)

        rate = _LEARNING_RATE / math.sqrt(1 + step / _DECAY_STEPS)
        rate *= min(own_steps / _WARM_UP_STEPS, 1)
        for layer, optimizer, part in zip(
            weights, self._optimizers, Weights.within(gradient), strict=True
        ):
            layer += rate * optimizer.direction(part)

        mean = self.model.weights
        self.model = Model(mean + (self._weights - mean) * (10 / (own_steps + 9)), step)

    def _gradient(self, weights: Weights, transposed: Weights, step: int, number: int) -> Singles2D:
        """Draw one problem and routes on it, and return the way to make such routes shorter."""
        rng = np.random.default_rng([self._seed, step, number])
        # Small problems teach the first lessons more cheaply.
        largest = min(_FIRST_CITIES + step // _STEPS_A_CITY, self._source.cities)
        size = max(round(largest / 4 ** rng.random()), FEWEST_CITIES)
        points = as_points(Metric.EUCLIDEAN, self._source.draw(size, rng))
        builder = builder_for(completed(free_cities_of(points, on_globe=False)))

        one, other = rng.choice(size, 2, replace=False).tolist()
        start = one if rng.random() < 0.3 else outermost_city(builder.free)
        end = rng.choice([start, other, NO_CITY], p=[0.84, 0.08, 0.08])

        gradients = np.zeros((ROUTES_A_PROBLEM, *SHAPE), dtype=np.float32)
        dice = seeded(int(rng.integers(2**63)))
        lengths = np.array([
            sample_route(weights, transposed, builder, start, end, dice, Weights.within(gradient))
            for gradient in gradients
        ])  # fmt: skip
        # Among routes that are nearly alike, a tiny difference should not count as a large one.
        spread = lengths.std() + 0.02 * lengths.mean() or 1.0
        advantages = ((lengths.mean() - lengths) / spread).astype(np.float32)
        return np.einsum("r,rij->ij", advantages, gradients)
