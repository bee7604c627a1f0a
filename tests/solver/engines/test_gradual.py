"""`gradual` is a plain learner: what it shows and what its sliders say is all there is."""

from functools import cache

import numpy as np
import pytest

from solver import Observer, Problem, Settings, solve
from tests.support import all_distances, scattered

LEARNERS = ("q-learning", "sarsa", "ant-q")
every_method = pytest.mark.parametrize("method", LEARNERS)


class Watcher(Observer):
    def __init__(self):
        self.snapshots = []

    def observe(self, run):
        self.snapshots.append(run.snapshot())


def gradual(method, **values):
    return Settings(method=method, preset="gradual", **{"seed": 1} | values)


@cache
def problems_with_optima():
    problems = [scattered(25, seed) for seed in range(100, 120)]
    return [(each, solve(each, Settings(seed=1, iterations=30)).length) for each in problems]


@every_method
def test_the_learned_route_improves_and_ends_near_the_optimum(method):
    ratios = []
    for seed, (problem, optimum) in enumerate(problems_with_optima()):
        result = solve(problem, gradual(method, seed=seed))
        early, last = result.learned_lengths[1:101].mean(), result.learned_lengths[-1]
        assert (
            not result.forgettings and result.length <= 1.000001 * result.learned_lengths[1:].min()
        )
        ratios.append((early / last, last / optimum, result.length / optimum, last / result.length))
    early, last, best, beside_best = np.mean(ratios, axis=0)
    assert early >= (1.05 if method == "ant-q" else 1.15)
    assert last <= 1.08 and best <= 1.03 and beside_best <= 1.01


@every_method
def test_with_no_learning_nothing_improves_and_no_trail_shows(method):
    problem, optimum = problems_with_optima()[0]
    result = solve(problem, gradual(method, rho_max=0, iterations=200), watcher := Watcher())
    assert np.ptp(result.learned_lengths) == 0 and result.length > 1.8 * optimum
    first, *_, last = np.array_split(result.history["length"][1:], 10)
    assert last.mean() > 0.95 * first.mean()
    assert not result.q.values.any() and not len(watcher.snapshots[-1].strong_edges.origins)


@pytest.mark.parametrize("size", [10, 60])
@pytest.mark.parametrize("epsilon", [0.2, 1.0])
def test_the_chance_of_exploring_is_epsilon_at_any_size(size, epsilon):
    """With Q at 0, the best-rated move is to the free city with the lowest number."""
    rates = {"rho_max": 0, "epsilon_max": epsilon, "epsilon_min": epsilon}
    solve(
        scattered(size, start=0, is_open=True), gradual("sarsa", tours=1, **rates), w := Watcher()
    )
    tours = [snapshot.tour for snapshot in w.snapshots if snapshot.iteration]
    departs = [tour[step] != tour[step:].min() for tour in tours for step in range(1, 5)]
    expected = epsilon * np.mean([1 - 1 / (size - step) for step in range(1, 5)])
    assert np.mean(departs) == pytest.approx(expected, abs=0.025)


def test_one_update_is_the_stated_rule():
    problem = Problem.from_matrix([[0, 1, 9], [5, 0, 2], [3, 4, 0]])
    rates = {"rho_max": 0.5, "rho_min": 0.5, "epsilon_max": 0, "theta_max": 0}
    result = solve(problem, gradual("q-learning", iterations=1, tours=1, **rates))
    built = result.q.values.nonzero()
    # The route becomes the best one, so each of its moves is updated again, with the bonus.
    rewards = -all_distances(problem)[built] / 4
    assert len(rewards) == 3 and result.q.values[built] == pytest.approx(
        0.25 * rewards + 0.5 * (rewards + 0.8)
    )


def test_candidates_restrict_the_moves_only_if_they_are_asked_for():
    problem, wild = scattered(40), {"epsilon_max": 1, "epsilon_min": 1, "iterations": 20}
    free, near = (solve(problem, gradual("sarsa", candidates=n, **wild)) for n in (None, 4))
    assert free.settings.candidates is None and near.length < 0.7 * free.length
