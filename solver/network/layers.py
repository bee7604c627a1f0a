"""The network itself: from the inputs of the moves to their chances, and the gradient back.

    first   = relu(inputs · W_first)                        a row for each move
    context = the mean of the rows of first
    second  = relu(first · W_second + context · W_context)
    scores  = second · w_score
    chances = softmax(scores)

One input is always 1, and so serves as a bias. Every sum has a fixed order, which keeps a result
the same on any number of threads.
"""

import math
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Singles, Singles2D
from solver.compiled.kernel import helper, inline, kernel
from solver.network.model import INPUTS, LAYER_ROWS, MOVES, WIDTH


class Weights(NamedTuple):
    first: Singles2D
    second: Singles2D
    context: Singles2D
    score: Singles2D

    @classmethod
    def within(cls, stacked: Singles2D) -> "Weights":
        """Name the parts of one array, in which the layers stand below each other."""
        return cls(*(stacked[first:end] for first, end in pairwise((0, *accumulate(LAYER_ROWS)))))

    def transposed(self) -> "Weights":
        return Weights(*(np.ascontiguousarray(layer.T) for layer in self))


class Activations(NamedTuple):
    """These buffers hold the values of one decision, and its gradient on the way back."""

    inputs: Singles2D
    first: Singles2D
    second: Singles2D
    context: Singles2D
    """The rows are the context, what it adds to the second layer, and the gradients of both."""
    first_gradient: Singles2D
    second_gradient: Singles2D
    column: Singles
    chances: Floats


def empty_activations() -> Activations:
    first, second, first_gradient, second_gradient = np.zeros((4, MOVES, WIDTH), np.float32)
    return Activations(
        inputs=np.zeros((MOVES, INPUTS), np.float32),
        first=first,
        second=second,
        context=np.zeros((4, WIDTH), np.float32),
        first_gradient=first_gradient,
        second_gradient=second_gradient,
        column=np.zeros(MOVES, np.float32),
        chances=np.zeros(MOVES),
    )


@inline
def _add_product(total: Singles, vector: Singles, matrix: Singles2D) -> None:
    """Add vector · matrix to the total. Eight rows at a time keep the processor busy."""
    for block in range(len(vector) // 8):
        v, m = vector[8 * block :], matrix[8 * block :]
        v0, v1, v2, v3, v4, v5, v6, v7 = v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]
        for unit in range(WIDTH):
            low = (v0 * m[0, unit] + v1 * m[1, unit]) + (v2 * m[2, unit] + v3 * m[3, unit])
            high = (v4 * m[4, unit] + v5 * m[5, unit]) + (v6 * m[6, unit] + v7 * m[7, unit])
            total[unit] += low + high


@inline
def _clear(values: Singles) -> None:
    for unit in range(WIDTH):
        values[unit] = 0


@kernel
def forward(weights: Weights, values: Activations, moves: int) -> None:
    """Compute the chances of the first `moves` rows of inputs."""
    context, shift, zero = values.context[0], values.context[1], np.float32(0)
    _clear(context)
    share = np.float32(1 / moves)
    for move in range(moves):
        first = values.first[move]
        _clear(first)
        _add_product(first, values.inputs[move], weights.first)
        for unit in range(WIDTH):
            first[unit] = max(first[unit], zero)
            context[unit] += first[unit] * share
    _clear(shift)
    _add_product(shift, context, weights.context)
    highest, total = -np.inf, 0.0
    for move in range(moves):
        second, score = values.second[move], zero
        _clear(second)
        _add_product(second, values.first[move], weights.second)
        for unit in range(WIDTH):
            second[unit] = max(second[unit] + shift[unit], zero)
        for unit in range(WIDTH):
            score += second[unit] * weights.score[0, unit]
        values.chances[move], highest = score, max(highest, float(score))
    for move in range(moves):
        values.chances[move] = math.exp(values.chances[move] - highest)
        total += values.chances[move]
    for move in range(MOVES):
        values.chances[move] = values.chances[move] / total if move < moves else 0.0


@kernel
def backward(
    transposed: Weights, values: Activations, moves: int, chosen: int, gradient: Weights
) -> None:
    """After `forward`, add the gradient of the logarithm of the chosen move's chance."""
    context, shift_gradient, context_gradient = (
        values.context[0],
        values.context[2],
        values.context[3],
    )
    zero, share = np.float32(0), np.float32(1 / moves)
    _clear(shift_gradient)
    for move in range(MOVES):  # a move that is not there has no chance, and so no gradient
        score_gradient = np.float32((move == chosen) - values.chances[move])
        second, second_gradient = values.second[move], values.second_gradient[move]
        for unit in range(WIDTH):
            gradient.score[0, unit] += score_gradient * second[unit]
            passed_back = score_gradient * transposed.score[unit, 0]
            second_gradient[unit] = passed_back if second[unit] > 0 else zero
            shift_gradient[unit] += second_gradient[unit]
    for row in range(WIDTH):
        value = context[row]
        for unit in range(WIDTH):
            gradient.context[row, unit] += value * shift_gradient[unit]
    _clear(context_gradient)
    _add_product(context_gradient, shift_gradient, transposed.context)
    for move in range(MOVES):
        first, first_gradient = values.first[move], values.first_gradient[move]
        _clear(first_gradient)
        if move < moves:
            _add_product(first_gradient, values.second_gradient[move], transposed.second)
            for unit in range(WIDTH):
                passed_back = first_gradient[unit] + context_gradient[unit] * share
                first_gradient[unit] = passed_back if first[unit] > 0 else zero
    _add_layer_gradient(gradient.second, values.first, values.second_gradient, values.column)
    _add_layer_gradient(gradient.first, values.inputs, values.first_gradient, values.column)


@helper
def _add_layer_gradient(
    total: Singles2D, inputs: Singles2D, output_gradient: Singles2D, column: Singles
) -> None:
    """Add inputsᵀ · output_gradient to the total."""
    for row in range(len(total)):
        for move in range(MOVES):
            column[move] = inputs[move, row]
        _add_product(total[row], column, output_gradient)
