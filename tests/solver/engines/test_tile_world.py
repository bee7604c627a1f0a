import math
from dataclasses import replace

import numpy as np
import pytest

from solver import InputError, Observer, Problem, Settings, TileMap, solve
from solver.base.bundled import resource
from solver.engines.tile_world import TileLearner
from solver.formats import read_problem, read_project, write
from solver.formats.scenario import read_rows
from solver.reporting.wording import result_line
from solver.runs.project import Project
from solver.runs.schedule import Rates
from solver.solving.solve import plan
from solver.spaces.grid.paths import PathFinder
from solver.spaces.grid.terrain import empty_map
from solver.spaces.grid.tile_map import MOVES
from tests.solver.engines.published.reference import SplitMix
from tests.solver.spaces.grid.test_paths import steps_from
from tests.support import GRIDMAPS, SAMPLES, needs_gridmaps, scattered

ROWS = ["......", ".@@@..", "...@..", ".@...."]
WORLD = Problem.from_map(TileMap.from_rows(ROWS), [(0, 0), (2, 2), (5, 3)])
both_methods = pytest.mark.parametrize("method", ["q-learning", "sarsa"])


def on_tiles(method="q-learning", **settings):
    return Settings(task="tile-world", method=method, seed=1, **settings)


def test_one_episode_by_hand():
    learner = TileLearner(TileMap.from_rows(["..."]), 0, 2, on_tiles())
    learner.q[:2, 0], learner.q[1, 2] = (-1, -2), -3  # moves 0 and 2 are right and left
    list(learner.iterate(Rates(rho=0.25, epsilon=0.0, theta=0.5), 0.0))
    assert learner.q[0, 0] == 0.75 * -1 + 0.25 * (-1 + 0.5 * -2)
    assert learner.q[1, 0] == 0.75 * -2 + 0.25 * -1
    assert (learner.length, learner.best_length) == (2, 2)


@both_methods
def test_agrees_with_plain_python_on_the_same_random_numbers(method):
    random, q, goal, lengths = SplitMix(1), {}, (5, 3), []

    def rated(tile):
        steps = dict(steps_from(ROWS, *tile, diagonal=True))
        targets = [(tile[0] + dx, tile[1] + dy) for dx, dy in MOVES.tolist()]
        return {target: q.get((tile, target), 0.0) for target in targets if target in steps}

    def choose(tile, epsilon):
        options = rated(tile)
        return (
            random.pick(list(options))
            if random.random() < epsilon
            else max(options, key=options.get)
        )

    for episode in range(30):
        rho = epsilon = 0.9 - (0.9 - 0.1) * (episode / 29)
        theta = 0.1 + (0.9 - 0.1) * (episode / 29)
        here, there, costs = (0, 0), choose((0, 0), epsilon), []
        while here != goal and len(costs) < 2 * "".join(ROWS).count("."):
            costs.append(math.dist(here, there))
            onward, outlook = None, 0
            if there != goal:
                onward = choose(there, epsilon)
                outlook = rated(there)[onward] if method == "sarsa" else max(rated(there).values())
            q[here, there] = (1 - rho) * rated(here)[there] + rho * (-costs[-1] + theta * outlook)
            here, there = there, onward
        lengths.append(sum(costs))
    result = solve(WORLD, on_tiles(method, preset="published", iterations=30))
    assert result.history["length"][1:] == pytest.approx(lengths)


@both_methods
def test_the_learner_does_not_use_the_exact_path(method, monkeypatch):
    honest = solve(WORLD, on_tiles(method))
    monkeypatch.setattr(PathFinder, "length", lambda *_: 1.0)
    misled = solve(WORLD, on_tiles(method))
    assert (honest.optimal, misled.optimal) == (True, False)
    assert np.array_equal(honest.history["length"], misled.history["length"], equal_nan=True)


def test_a_missed_goal_is_reported_and_saved_as_such(tmp_path):
    problem = Problem.from_map(empty_map(40, 40), [(0, 0), (39, 39)])
    result = solve(problem, on_tiles(iterations=2))
    assert (result.length, result.optimal) == (math.inf, False)
    assert result_line(result, problem).startswith("The policy does not reach the goal")
    write(tmp_path / "a.qtsp", Project(problem, runs=(result,), shown=0))
    back = read_project(tmp_path / "a.qtsp").route()
    assert back.length == math.inf
    assert np.array_equal(back.path, result.path)


def test_the_routes_ends_are_the_start_and_the_goal():
    path = solve(Problem.from_map(WORLD.grid, WORLD.data, start=2, end=1), on_tiles()).path
    assert path[[0, -1]].tolist() == [[5, 3], [2, 2]]


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (scattered(4), "needs a grid map"),
        (Problem.from_map(WORLD.grid, [(0, 0)]), "two cities"),
        (Problem.from_map(WORLD.grid, [(0, 0), (1, 1)]), "City 2 .* blocked"),
        (Problem.from_map(empty_map(1025, 1024), [(0, 0), (1, 1)]), "at most"),
    ],
)
def test_what_the_tile_world_refuses(problem, message):
    with pytest.raises(InputError, match=message):
        solve(problem, on_tiles())


def test_ant_q_does_not_apply():
    with pytest.raises(InputError, match="q-learning or sarsa"):
        on_tiles("ant-q")


@needs_gridmaps
@both_methods
def test_the_defaults_find_the_exact_length_on_arena(method):
    """Every eighth row; the benchmark runs them all."""
    grid, rows = read_problem(GRIDMAPS / "arena.map").grid, read_rows(GRIDMAPS / "arena.map.scen")
    pairs = zip(rows.starts[7::8], rows.goals[7::8], strict=True)
    lengths = [solve(Problem.from_map(grid, pair), on_tiles(method)).length for pair in pairs]
    assert np.isclose(lengths, rows.lengths[7::8], rtol=0, atol=0.01).mean() >= 0.95


def test_both_methods_have_the_same_defaults_and_explore():
    q_learning, sarsa = (plan(WORLD, on_tiles(method)) for method in ("q-learning", "sarsa"))
    assert replace(q_learning, method="sarsa") == sarsa
    assert sarsa.epsilon_min > 0
    assert on_tiles(rho_min=1).value("rho_max") == 1


@pytest.mark.parametrize("epsilon", [0.3, 0.5])
def test_sarsa_reaches_the_goal_when_it_explores_more(epsilon):
    park = read_problem(resource("examples", "6-park.qtsp"))
    settings = on_tiles("sarsa", epsilon_min=epsilon, epsilon_max=epsilon)
    for seed in range(3):
        result = solve(park, replace(settings, seed=seed))
        assert result.length < 1.2 * result.lower_bound


@pytest.mark.parametrize("preset", ["hybrid", "tuned", "gradual"])
def test_a_preset_for_tours_alone_stands_for_the_default(preset):
    usual, named = solve(WORLD, on_tiles()), solve(WORLD, on_tiles(preset=preset))
    assert np.array_equal(usual.rewards, named.rewards, equal_nan=True)
    assert named.settings.preset == preset


def cliff():
    grid = replace(read_problem(SAMPLES / "cliff.map").grid, diagonal=False)
    return Problem.from_map(grid, [(0, 3), (11, 3)])


def test_the_cliff_gives_the_result_of_sutton_and_barto():
    """Example 6.6: Q-learning finds the edge and often falls; SARSA keeps away and earns more."""
    rates = {"preset": "fixed", "rho": 0.5, "epsilon": 0.1, "theta": 1, "iterations": 500}
    q_learning, sarsa = (
        [solve(cliff(), replace(on_tiles(method, **rates), seed=seed)) for seed in range(40)]
        for method in ("q-learning", "sarsa")
    )
    assert {run.length for run in q_learning} == {13}
    assert min(run.length for run in sarsa) >= 15
    assert np.median([run.length for run in sarsa]) == 17
    assert -65 < np.mean([run.rewards[-200:] for run in q_learning]) < -40
    assert -35 < np.mean([run.rewards[-200:] for run in sarsa]) < -18


def test_the_defaults_show_the_difference_on_the_example_of_the_cliff():
    example = read_project(resource("examples", "9-cliff.qtsp"))
    assert example.problem.fingerprint == cliff().fingerprint
    q_learning, sarsa = (solve(example.problem, on_tiles(m)) for m in ("q-learning", "sarsa"))
    assert q_learning.length == 13 < sarsa.length < 20
    assert q_learning.rewards[-200:].mean() < sarsa.rewards[-200:].mean()


def test_for_tours_a_cliff_is_a_wall_but_the_map_is_another():
    cliffs, walls = (
        Problem.from_map(TileMap.from_rows(["...", f".{letter}."]), [(0, 1), (2, 1)])
        for letter in "C@"
    )
    assert solve(cliffs).length == solve(walls).length == 8
    assert solve(cliffs, on_tiles()).length == 4  # no corner of the cliff is cut
    assert cliffs.fingerprint != walls.fingerprint
    assert walls.grid.fingerprint == "7c22b949264fc8db28112dd292c03c6c"  # as released


def test_a_fall_costs_100_and_the_episode_goes_on_from_the_start():
    learner = TileLearner(TileMap.from_rows(["..C", "@.."], diagonal=False), 0, 5, on_tiles())
    list(learner.iterate(Rates(rho=1.0, epsilon=0.0, theta=1.0), 0.0))
    assert learner.tour.tolist() == [0, 1, 2, 0, 1, 4, 5]
    assert (learner.length, learner.q[1, 0]) == (104, -101)


def test_the_whole_q_has_the_steps_onto_a_cliff():
    q, start = solve(cliff(), on_tiles()).q, 3 * 12
    assert (q.targets[start, 0], q.values[start, 0]) == (start + 1, pytest.approx(-113))


class Follower(Observer):
    """Follows the first moves, so that one episode is followed only in part."""

    follows_moves = True

    def __init__(self, count):
        self.count, self.seen = count, []

    def observe(self, run):
        if run.move:
            self.seen.append(run.snapshot())
        self.follows_moves = len(self.seen) < self.count


@both_methods
def test_single_moves_tell_the_truth_and_leave_the_run_as_it_is(method):
    settings = on_tiles(method, iterations=20)
    followed = solve(cliff(), settings, follower := Follower(400))
    assert np.array_equal(followed.rewards, solve(cliff(), settings).rewards, equal_nan=True)
    assert len(follower.seen) == 400
    assert any(snapshot.move.fell for snapshot in follower.seen)
    for snapshot in follower.seen:
        move, (rho, _, theta) = snapshot.move, snapshot.rates
        _, target, old, reward, future, new = move.update
        assert reward == (-100 if move.fell else -1)
        assert new == pytest.approx((1 - rho) * old + rho * (reward + theta * future))
        assert move.explored or target == move.free[move.values.argmax()]


def test_pictures_of_q_show_untried_moves_as_the_best():
    problem = Problem.from_map(TileMap.from_rows(["....@."], diagonal=False), [(1, 0), (3, 0)])
    rates = {"preset": "fixed", "rho": 1, "epsilon": 0, "iterations": 1}
    solve(problem, on_tiles(**rates), follower := Follower(2))
    table, tiles, none = follower.seen[-1].q_table, follower.seen[-1].tiles, np.nan
    rows = [[0, none, none, none], [-1, none, 0, none], [-1, none, 0, none], [none] * 4]
    assert np.array_equal(table.values[:4], rows, equal_nan=True)
    assert np.array_equal(tiles.values, [[0, 0, 0, 0, none, none]], equal_nan=True)
    assert tiles.moves.tolist() == [[0, 2, 2, -1, -1, -1]]  # 2 is left
