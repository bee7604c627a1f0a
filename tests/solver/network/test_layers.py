import numpy as np
import pytest

from solver.network.layers import Weights, backward, empty_activations, forward
from solver.network.model import INPUTS, MOVES, SHAPE
from solver.training.reinforce import untrained_model


def plain_chances(stacked, inputs):
    """The formula of the module, in double precision."""
    weights = Weights.within(stacked)
    first = np.maximum(inputs @ weights.first, 0)
    second = np.maximum(first @ weights.second + first.mean(axis=0) @ weights.context, 0)
    odds = np.exp(second @ weights.score[0])
    return odds / odds.sum()


@pytest.mark.parametrize("moves", [MOVES, 3, 1])
def test_the_gradient_agrees_with_finite_differences(moves):
    rng = np.random.default_rng(moves)
    stacked, values, chosen = 1.5 * untrained_model(1).weights, empty_activations(), moves // 2
    weights, gradient = Weights.within(stacked), np.zeros(SHAPE, np.float32)
    values.inputs[:] = rng.normal(size=(MOVES, INPUTS))
    forward(weights, values, MOVES)  # what is left in the buffers must not matter
    forward(weights, values, moves)
    backward(weights.transposed(), values, moves, chosen, Weights.within(gradient))

    exact, inputs = stacked.astype(float), values.inputs[:moves].astype(float)
    assert values.chances[:moves] == pytest.approx(plain_chances(exact, inputs), abs=1e-5)
    differences = np.empty(SHAPE)
    for entry in np.ndindex(SHAPE):
        logs = []
        for step in (1e-7, -1e-7):
            exact[entry] = float(stacked[entry]) + step
            logs.append(np.log(plain_chances(exact, inputs)[chosen]))
        exact[entry], differences[entry] = stacked[entry], (logs[0] - logs[1]) / 2e-7
    assert gradient == pytest.approx(differences, abs=1e-4)
    assert moves == 1 or all(np.abs(layer).max() > 0.01 for layer in Weights.within(gradient))
