import numpy as np
import pytest

from solver import InputError, Observer, Problem
from solver.training.problems import random_source, source_like
from solver.training.training import Training
from tests.support import one_way, scattered


def trained(*stretches, seed=1, threads=1, source=None):
    training = Training(source or random_source(12), seed)
    for steps in stretches:
        training.run(Observer(), steps, threads=threads)
    return training


def test_training_from_nothing_passes_nearest_neighbour_on_unseen_problems():
    training = trained(100, source=random_source(30))
    first, last = training.curve[0].length, training.curve[-1].length
    assert first > 1.4 * last and last < training.rivals["nearest neighbour"]
    assert last > training.rivals["a short run of best"]


def test_a_seed_and_steps_repeat_on_any_threads_and_across_a_stop():
    weights = trained(12).model.weights
    assert np.array_equal(weights, trained(5, 7, threads=3).model.weights)
    assert not np.array_equal(weights, trained(12, seed=2).model.weights)


def test_problems_like_another_keep_its_kind_and_are_never_the_same():
    rng = np.random.default_rng(1)
    rows = Problem.from_coordinates([(x, 50 * y) for x in range(100) for y in range(30)])
    part = source_like(rows, 40).draw(40, rng)
    assert np.abs(part[:, 1] / 50 - (part[:, 1] / 50).round()).max() < 0.05
    small = source_like(problem := scattered(15))
    assert small.cities == 15 and not np.isin(small.draw(15, rng), problem.data).any()
    on_one_spot = source_like(Problem.from_coordinates(np.ones((12, 2))))
    assert np.isfinite(trained(2, source=on_one_spot).model.weights).all()
    for unfit, words in ((one_way(20), "straight distances"), (scattered(5), "at least 10")):
        with pytest.raises(InputError, match=words):
            source_like(unfit)
