"""Builds routes with the network, one city after the other, and never takes a move back."""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Floats2D, Ints, Ints2D, RandomState, wide
from solver.compiled.kernel import helper, inline, kernel
from solver.compiled.rng import uniform
from solver.network.free_cities import FreeCities, free_all, take
from solver.network.inputs import Surroundings, describe_moves, empty_surroundings
from solver.network.layers import Activations, Weights, backward, empty_activations, forward
from solver.network.model import MOVES

_MOVES_AT_A_TIME = 1000
# A move that is this likely has next to no gradient, and most moves of a trained network are.
_CERTAIN = 0.98


class Builder(NamedTuple):
    """Holds a route under construction, and the buffers for choosing its next move."""

    free: FreeCities
    around: Surroundings
    values: Activations
    route: Ints


class Choices(NamedTuple):
    """For each city, these were the moves from it when the route stood there."""

    targets: Ints2D
    chances: Floats2D


def builder_for(free: FreeCities) -> Builder:
    route = np.empty(len(free.is_free), dtype=np.int32)
    return Builder(free, empty_surroundings(), empty_activations(), route)


def no_choices(size: int) -> Choices:
    return Choices(np.full((size, MOVES), NO_CITY, dtype=np.int32), np.zeros((size, MOVES)))


@kernel
def begin(builder: Builder, start: int, end: int) -> None:
    """Start a route. Its `end` is the start again, another city, or NO_CITY if any will do."""
    free_all(builder.free)
    take(builder.free, start)
    builder.route[0] = start
    if end != start and end != NO_CITY:
        take(builder.free, end)
        builder.route[-1] = end


@helper
def rate_moves(weights: Weights, builder: Builder, step: int, end: int) -> int:
    """Rate the moves that could fill a place of the route, and return how many there are.

    They lead to `builder.around.nearby.cities`, and have `builder.values.chances`.
    """
    here = wide(builder.route[step - 1])
    before = wide(builder.route[step - 2]) if step > 1 else NO_CITY
    moves = describe_moves(builder.free, builder.around, before, here, end, builder.values.inputs)
    forward(weights, builder.values, moves)
    return moves


@inline
def note_choice(builder: Builder, here: int, moves: int, choices: Choices) -> None:
    """Keep the moves that were just rated, unless `choices` has no rows."""
    for move in range(moves if len(choices.targets) else 0):
        choices.targets[here, move] = builder.around.nearby.cities[move]
        choices.chances[here, move] = builder.values.chances[move]


@inline
def go(builder: Builder, step: int, move: int) -> None:
    builder.route[step] = builder.around.nearby.cities[move]
    take(builder.free, builder.route[step])


def greedy_route(
    weights: Weights, builder: Builder, start: int, end: int, choices: Choices | None = None
) -> Generator[None, None, Ints]:
    """Always take the move with the highest chance. Fill in `choices`, if they are given."""
    begin(builder, start, end)
    choices, step = choices or no_choices(0), 1
    while step := _extend_greedily(weights, builder, step, end, choices):
        yield
    return builder.route.copy()


@kernel
def _extend_greedily(
    weights: Weights, builder: Builder, first: int, end: int, choices: Choices
) -> int:
    """Add cities for a while. Return the next place to fill, or 0 once the route is whole."""
    chances = builder.values.chances
    for step in range(first, first + _MOVES_AT_A_TIME):
        if builder.free.counts[1] == 0:
            return 0
        best, moves = 0, rate_moves(weights, builder, step, end)
        note_choice(builder, builder.route[step - 1], moves, choices)
        for move in range(moves):
            if chances[move] > chances[best]:
                best = move
        go(builder, step, best)
    return first + _MOVES_AT_A_TIME


@kernel
def sample_route(
    weights: Weights,
    transposed: Weights,
    builder: Builder,
    start: int,
    end: int,
    rng: RandomState,
    gradient: Weights,
) -> float:
    """Draw each move by its chance, and return the length of the route.

    The gradient of the logarithm of the whole route's chance is added to `gradient`.
    """
    begin(builder, start, end)
    chances, step, length = builder.values.chances, 1, 0.0
    while builder.free.counts[1]:
        moves = rate_moves(weights, builder, step, end)
        move, remaining = 0, uniform(rng) - chances[0]
        while remaining >= 0 and move < moves - 1:
            move += 1
            remaining -= chances[move]
        if chances[move] < _CERTAIN:
            backward(transposed, builder.values, moves, move, gradient)
        length += builder.around.nearby.distances[move]
        go(builder, step, move)
        step += 1
    if end != NO_CITY:
        last, goal = (
            builder.free.tree.points[builder.route[step - 1]],
            builder.free.tree.points[end],
        )
        dx, dy, dz = goal[0] - last[0], goal[1] - last[1], goal[2] - last[2]
        length += math.sqrt(dx * dx + dy * dy + dz * dz)
    return length


def outermost_city(free: FreeCities) -> int:
    """Return the city that is farthest from the middle, which is a good place to start."""
    return int(np.square(free.tree.points).sum(axis=1).argmax())
