"""Single moves under `gradual`, steering, and what the inspector is told of each move."""

from collections import Counter

import numpy as np
import pytest

from solver import Observer, Settings, solve
from tests.solver.engines.test_gradual import Watcher, every_method, gradual
from tests.support import one_way, scattered


class Follower(Watcher):
    follows_moves = True

    @property
    def with_moves(self):
        return [each for each in self.snapshots if each.move]


@every_method
@pytest.mark.parametrize("details", [{}, {"is_open": True}, {"end": 2, "fixed_edges": [(4, 5)]}])
@pytest.mark.parametrize("make", [scattered, one_way])
def test_following_gradual_shows_true_moves_and_changes_nothing(make, details, method):
    problem, settings = make(7, **details), gradual(method, iterations=3, tours=3, theta_min=0.1)
    followed = solve(problem, settings, follower := Follower())
    assert np.array_equal(followed.q.values, solve(problem, settings).q.values)
    assert len(follower.with_moves) == 9 * (6 if problem.is_open else 7)
    for now in follower.with_moves:
        (rho, _, theta), move, update = now.rates, now.move, now.move.update
        assert [update.origin, update.target] == move.path[-2:].tolist()
        assert update.target in move.free and not {*move.free} & {*move.path[1:-1]}
        assert move.explored or move.values[move.free == update.target] == move.values.max()
        expected = (1 - rho) * update.old + rho * (update.reward + theta * update.future)
        assert update.new == pytest.approx(expected) == now.moves.q[update.origin, update.target]


@every_method
@pytest.mark.parametrize("preset", ["gradual", "published"])
def test_the_tries_are_those_that_were_made(preset, method):
    ants = {"ants": 1} if (preset, method) == ("published", "ant-q") else {}
    settings = Settings(method=method, preset=preset, iterations=5, seed=1, **ants)
    follower = Follower()
    follower.finished = follower.observe
    solve(one_way(6), settings, follower)
    made = Counter(tuple(each.move.path[-2:]) for each in follower.with_moves)
    tries = follower.snapshots[-1].moves.tries
    assert {move: tries[move] for move in zip(*tries.nonzero(), strict=True)} == made


@every_method
@pytest.mark.parametrize("preset", ["gradual", "tuned"])
def test_the_stated_chances_are_those_of_the_next_moves(preset, method):
    """After some learning, ρ is steered to almost 0, and the first move of each route counted."""

    class Freezer(Observer):
        def observe(self, run):
            if run.iteration == 3:
                self.steered = {"rho": 1e-12, "epsilon": 0.5}
            if run.iteration == 4:
                self.before = run.snapshot().moves

        def finished(self, run):
            self.after = run.snapshot().moves

    settings = Settings(method=method, preset=preset, iterations=24, tours=200, seed=1)
    solve(one_way(5, start=0, is_open=True), settings, freezer := Freezer())
    counts, is_move = (freezer.after.tries - freezer.before.tries)[0], freezer.after.targets[0] >= 0
    chances = freezer.after.chances[0]
    assert chances[is_move].sum() == pytest.approx(1)
    assert counts[is_move] / counts[is_move].sum() == pytest.approx(chances[is_move], abs=0.03)


def test_steering_acts_from_the_next_iteration_and_is_recorded():
    class Steerer(Observer):
        def observe(self, run):
            if run.iteration == 20:
                self.steered = {"rho": 0.0}

    result = solve(scattered(20), gradual("sarsa", iterations=60), Steerer())
    assert result.steerings == (20,)
    assert result.history["rho"][:21].all() and not result.history["rho"][22:].any()
    assert np.ptp(result.learned_lengths[22:]) == 0 < np.ptp(result.learned_lengths[:21])


@pytest.mark.parametrize("preset", ["gradual", "published"])
def test_steering_acts_on_the_next_move_while_moves_are_followed(preset):
    class Steerer(Follower):
        def observe(self, run):
            super().observe(run)
            if len(self.with_moves) == 2:
                self.steered = {"rho": 1.0}

    settings = Settings(method="q-learning", preset=preset, iterations=1, theta_max=0, seed=1)
    solve(scattered(8), settings, steerer := Steerer())
    second, third = (each.move.update for each in steerer.with_moves[1:3])
    assert second.new != second.reward and third.new == third.reward
