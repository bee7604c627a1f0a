from dataclasses import replace

import numpy as np
import pytest

from solver import InputError, Metric, Observer, Problem, Settings, Stage, solve
from solver.formats.model_file import write_model
from solver.training.reinforce import untrained_model
from tests.support import one_way, scattered

NETWORK, NEAREST = Settings(method="network"), Settings(method="nearest-neighbour")
WITH_PRIOR = Settings(preset="tuned", prior="network", iterations=2, tours=3, seed=1)
ENDS = [{}, {"start": 1}, {"is_open": True}]
ENDS += [{"is_open": True} | ends for ends in ({"start": 1}, {"end": 0}, {"start": 1, "end": 0})]


class Last(Observer):
    def finished(self, run):
        self.snapshot = run.snapshot()


def mean_length(problems, settings):
    return np.mean([solve(problem, settings).length for problem in problems])


def test_the_shipped_model_reaches_its_targets_and_an_untrained_one_does_not(tmp_path):
    hundreds = [scattered(100, seed) for seed in range(100)]
    thousands = [scattered(1000, seed) for seed in range(5)]
    # These are the mean optima of random cities in a square with sides of 1,000.
    assert mean_length(hundreds, NETWORK) < 1.05 * 7764
    assert mean_length(thousands, NETWORK) < 1.08 * 23_120
    write_model(path := tmp_path / "untrained.npz", untrained_model(1))
    assert mean_length(hundreds[:5], replace(NETWORK, model=path)) > 1.5 * 7764


@pytest.mark.parametrize("settings", [NETWORK, WITH_PRIOR], ids=["alone", "prior"])
@pytest.mark.parametrize("ends", ENDS, ids=str)
def test_every_kind_of_ends_is_kept_at_every_small_size(ends, settings):
    for size in (2, 3, 4, 9, 10, 49, 50):
        problem = scattered(size, size, **ends)
        result = solve(problem, settings)
        assert problem.keeps_ends(result.tour) and sorted(result.tour) == list(range(size))
    assert result.length < 1.15 * solve(problem, Settings(iterations=5, seed=1)).length


@pytest.mark.parametrize("settings", [NETWORK, WITH_PRIOR], ids=["alone", "prior"])
def test_cities_on_one_spot_or_on_a_line(settings):
    assert solve(scattered(1), settings).length == 0
    assert solve(Problem.from_coordinates(np.ones((70, 2))), settings).length == 0
    line = np.column_stack([np.random.default_rng(1).permutation(60), np.zeros(60)])
    assert solve(Problem.from_coordinates(line), settings).length == pytest.approx(118, rel=0.1)


def test_the_route_does_not_depend_on_scale_place_rotation_or_order():
    problem, order = scattered(200), np.random.default_rng(1).permutation(200)
    turn = np.array([[np.cos(1), -np.sin(1)], [np.sin(1), np.cos(1)]])
    length = solve(problem, NETWORK).length
    for scale in (1e-9, 1e9):
        moved = Problem.from_coordinates((problem.data[order] @ turn + 5000) * scale)
        assert solve(moved, NETWORK).length == pytest.approx(length * scale)


@pytest.mark.parametrize("around", [(0, 0), (60, 180), (-89, 30)], ids=str)
def test_a_small_part_of_the_globe_is_like_the_plane(around):
    flat = scattered(120)
    east, north = (flat.data.T - 500) / 1000
    degrees = np.column_stack(
        [around[0] + north / 100, around[1] + east / 100 / np.cos(np.radians(around[0]))]
    )
    degrees[:, 1] = (degrees[:, 1] + 180) % 360 - 180
    tour = solve(Problem.from_coordinates(degrees, Metric.SPHERE), NETWORK).tour
    assert flat.length(tour) == pytest.approx(solve(flat, NETWORK).length, rel=0.03)


def test_places_all_over_the_globe():
    rng = np.random.default_rng(1)
    degrees = np.column_stack(
        [np.degrees(np.arcsin(rng.uniform(-1, 1, 500))), rng.uniform(-180, 180, 500)]
    )
    world = Problem.from_coordinates([*degrees, (90, 0), (-90, 0)], Metric.SPHERE)
    assert solve(world, NETWORK).length < 0.93 * solve(world, NEAREST).length


@pytest.mark.parametrize("settings", [NETWORK, WITH_PRIOR], ids=["alone", "prior"])
def test_it_says_why_it_cannot_apply(settings):
    in_space = Problem.from_coordinates(np.random.default_rng(1).random((9, 3)))
    for problem in (one_way(5), in_space):
        with pytest.raises(InputError, match="where the cities lie"):
            solve(problem, settings)
    with pytest.raises(InputError, match="fixed edges"):
        solve(scattered(9, fixed_edges=[(0, 1)]), settings)


def test_the_ratings_on_show_are_those_that_built_the_route():
    result = solve(problem := scattered(40), NETWORK, last := Last())
    moves = last.snapshot.moves
    assert result.stage is Stage.NETWORK and result.q is moves.q is last.snapshot.q_table is None
    rated = np.flatnonzero(~np.isnan(moves.ratings[:, 0]))
    assert np.nansum(moves.ratings[rated], axis=1) == pytest.approx(np.ones(problem.size - 1))
    following = dict(zip(result.tour, np.roll(result.tour, -1), strict=True))
    for city in rated:
        assert moves.targets[city, np.nanargmax(moves.ratings[city])] == following[city]


@pytest.mark.parametrize("method", ["ant-q", "q-learning", "sarsa"])
def test_as_a_prior_it_is_the_start_and_q_learns_on_top(method):
    problem, settings = scattered(200), replace(WITH_PRIOR, method=method, iterations=8, tours=None)
    alone, both = solve(problem, NETWORK), solve(problem, settings, last := Last())
    assert both.learned_lengths[0] == pytest.approx(alone.length)
    assert both.length < alone.length and both.stage is Stage.LEARNING
    assert np.array_equal(both.tour, solve(problem, settings).tour)
    assert both.q.values.max() > 5 * both.q.values.min()
    moves, (learned,) = last.snapshot.moves, last.snapshot.learned.routes
    following = dict(zip(learned, np.roll(learned, -1), strict=True))
    for city in np.flatnonzero(~np.isnan(moves.ratings[:, 0])):
        assert moves.targets[city, np.nanargmax(moves.ratings[city])] == following[city]
    frozen = solve(problem, replace(settings, rho_min=0, rho_max=0))
    assert frozen.learned_lengths == pytest.approx(alone.length)
