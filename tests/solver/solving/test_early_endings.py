"""A run that ends at once still has a route of its own, and says what it is."""

import numpy as np
import pytest

from solver import Ending, Observer, Problem, Settings, Stage, TileMap, solve
from solver.reporting.plan_wording import plan_lines
from solver.reporting.wording import result_line
from solver.runs.presets import PRESETS
from solver.spaces.grid import distance_matrix
from tests.support import all_distances, scattered


class SlowDistances(Observer):
    """By its clock, the distances take a minute and all else takes no time."""

    now = 0.0

    def clock(self):
        return self.now

    def measuring(self, share):
        self.now = 60.0


class Impatient(Observer):
    def should_stop(self):
        return True


def on_a_map(size=300):
    distance_matrix.forget()
    tiles = np.random.default_rng(1).integers(0, 60, (size, 2))
    return Problem.from_map(TileMap.from_rows(["." * 60] * 60), tiles)


@pytest.mark.parametrize("preset", PRESETS)
def test_a_time_limit_that_the_distances_use_up_leaves_one_whole_iteration(preset):
    problem, chosen = on_a_map(), {"preset": preset, "seed": 1, "threads": 1}
    result = solve(problem, Settings(time_limit=1, **chosen), SlowDistances())
    assert (result.ending, result.iterations) == (Ending.TIME_LIMIT, 1)
    assert result.length < problem.length(problem.any_tour()) / 2 or preset == "fixed"
    line = result_line(result, problem)
    assert "60.0 s, of which 60.0 s for the distances · the distances used up the time" in line
    assert any("used up the time limit" in each for each in plan_lines(result, problem))


@pytest.mark.parametrize("preset", ["best", "hybrid"])
def test_a_short_time_limit_waits_for_the_greedy_route_of_a_large_problem(preset):
    problem = scattered(30_000)
    result = solve(problem, Settings(preset=preset, time_limit=0.001, seed=1))
    assert result.length < 1.25 * 0.7124 * 1000 * 30_000**0.5
    assert "a first route, not yet polished" in result_line(result, problem)


def test_stop_waits_for_the_greedy_route_unless_that_would_take_long():
    small = Problem.from_matrix(all_distances(scattered(400)))
    result = solve(small, Settings(seed=1), Impatient())
    assert result.stage == Stage.START
    assert result.length < 1.35 * 0.7124 * 1000 * 400**0.5
    large = scattered(30_000)
    result = solve(large, Settings(seed=1), Impatient())
    assert result.stage is None
    assert "the order as given" in result_line(result, large)


def test_an_order_that_was_given_is_not_credited_to_the_search():
    problem = scattered(300)
    tour = solve(problem, Settings(seed=1, threads=1)).tour
    ordered = Problem.from_matrix(all_distances(problem)[np.ix_(tour, tour)])
    result = solve(ordered, Settings(seed=1, iterations=1))
    assert result.tour.tolist() == list(range(300))
    assert "found by" not in result_line(result, ordered)
