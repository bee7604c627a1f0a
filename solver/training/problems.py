"""Draws the problems that the network trains on, as points in a plane."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.errors import InputError
from solver.network.model import NO_SURFACE
from solver.problem import Problem

FEWEST_CITIES, USUAL_CITIES, MOST_CITIES = 10, 100, 1000
Draw = Callable[[int, np.random.Generator], Floats2D]


class Source(NamedTuple):
    cities: int
    """The largest problems have this many cities, and so have the unseen ones."""
    draw: Draw
    draw_unseen: Draw


def random_source(cities: int | None = None) -> Source:
    """Train on cities that are spread evenly, in clusters or in rows; measure on the first kind."""
    return Source(cities or USUAL_CITIES, _mixed, _uniform)


def source_like(problem: Problem, cities: int | None = None) -> Source:
    """Train on parts of a problem, as its picture shows them."""
    if not problem.space.surface:
        raise InputError(f"{NO_SURFACE} Train on random cities, or like another problem.")
    if problem.size < FEWEST_CITIES:
        raise InputError(
            f"To train on problems like this one, it needs at least {FEWEST_CITIES} cities. "
            "Add some, or train on random cities."
        )
    points = problem.positions()

    def draw(count: int, rng: np.random.Generator) -> Floats2D:
        return _part_of(points, count, rng)

    return Source(min(cities or USUAL_CITIES, problem.size), draw, draw)


def _uniform(count: int, rng: np.random.Generator) -> Floats2D:
    return rng.random((count, 2))


def _clusters(count: int, rng: np.random.Generator) -> Floats2D:
    clusters = rng.integers(2, 4 + count // 12)
    widths = rng.uniform(0.03, 0.3, (clusters, 1)) ** 1.2 * rng.uniform(0.5, 1.5, (clusters, 2))
    member_of = rng.integers(clusters, size=count)
    scatter = rng.normal(size=(count, 2)) * widths[member_of] / clusters**0.5
    return rng.random((clusters, 2))[member_of] + scatter


def _rows(count: int, rng: np.random.Generator) -> Floats2D:
    """Return rows and blocks of evenly spaced cities, like the holes in a circuit board."""
    pitch = rng.uniform(0.15, 0.9) / count**0.5
    blocks: list[Floats2D] = []
    while sum(map(len, blocks)) < 1.1 * count:
        shape = rng.permutation([rng.integers(1, 4), rng.integers(1, 4 + count // 10)])
        block = np.argwhere(np.ones(shape)) * rng.integers(1, 3, size=2)
        blocks.append(pitch * (block + rng.integers(1 / pitch, size=2)))
    return rng.permutation(np.vstack(blocks))[:count]


def _mixed(count: int, rng: np.random.Generator) -> Floats2D:
    layout = (_uniform, _uniform, _uniform, _clusters, _rows)[rng.integers(5)]
    return layout(count, rng)


def _part_of(points: Floats2D, count: int, rng: np.random.Generator) -> Floats2D:
    """Pick cities from around one of them, and shift them so that no part comes up twice."""
    around = min(len(points), round(count * rng.uniform(1, 2)))
    away = np.square(points - points[rng.integers(len(points))]).sum(axis=1)
    part = points[rng.choice(away.argpartition(around - 1)[:around], count, replace=False)]
    gaps = np.linalg.norm(part[:, None] - part, axis=2)
    nearest = np.partition(gaps, 1, axis=1)[:, 1:2]
    # A large problem has parts enough, and its rows should stay straight.
    return part + rng.normal(size=part.shape) * nearest * 0.5 * count / len(points)
