"""No proof and no bound may be false, however large or small the numbers are."""

from fractions import Fraction
from itertools import pairwise, permutations

import numpy as np
import pytest

from solver import InputError, Metric, Problem, Result, Settings, prove, solve
from solver.formats import read_problem, write
from tests.solver.bounds.test_prove import Bounds
from tests.support import SAMPLES, all_distances

SIZE = 7


def little(rng):
    return rng.integers(1, 100, (SIZE, SIZE)).astype(float)


def some(rng, share, value, others):
    return np.where(rng.random((SIZE, SIZE)) < share, value, others)


PROVABLE = {
    "no road": lambda rng, huge: some(rng, 0.5, huge - 1, little(rng)),
    "hardly a road": lambda rng, huge: some(rng, 0.85, huge - 1, little(rng)),
    "plus a little": lambda rng, huge: huge - little(rng),
    "plus a fraction": lambda rng, huge: huge - little(rng) / 8,
    "fractions and no road": lambda rng, huge: some(rng, 0.6, huge, little(rng) / 8),
    "missing too": lambda rng, huge: some(rng, 0.3, np.inf, some(rng, 0.5, huge, little(rng))),
    "tiny": lambda rng, huge: little(rng) / huge**2,
}
OTHERS = {
    "three tiers": lambda rng, huge: rng.integers(0, 3, (SIZE, SIZE)) * (huge // 3) + little(rng),
    "all magnitudes": lambda rng, huge: np.floor(huge ** rng.random((SIZE, SIZE))),
    "a dear city": lambda rng, huge: little(rng) + (np.arange(SIZE) == 2) * (huge // 2),
}


def ranked(problem):
    """The exact length of each tour that keeps to the roads, shortest first."""
    costs = [[c < np.inf and Fraction(c) for c in row] for row in all_distances(problem).tolist()]
    found = []
    for rest in permutations(range(1, SIZE)):
        legs = [costs[a][b] for a, b in pairwise((0, *rest, 0)[: SIZE + 1 - problem.is_open])]
        if not any(leg is False for leg in legs):
            found.append((sum(legs), (0, *rest)))
    return sorted(found)


def check(problem, must_prove):
    tours = ranked(problem)
    length_of = {tour: length for length, tour in tours}
    for _, start in (tours[-1], tours[len(tours) // 2], tours[min(2, len(tours) - 1)]):
        result = prove(problem, Result.of_tour(problem, np.array(start)), None, watch := Bounds())
        length, shortest = length_of[tuple(result.tour.tolist())], tours[0][0]
        assert all(bound <= shortest for bound in watch.seen)
        if result.optimal:
            assert length - shortest <= (0 if problem.integral else min(shortest * 1e-9, 0.01))
        else:
            assert result.lower_bound <= shortest and not must_prove


@pytest.mark.parametrize("kind", PROVABLE | OTHERS)
@pytest.mark.parametrize("exponent", [4, 8, 10, 12, 14, 15])
def test_matrices_against_brute_force(kind, exponent):
    for seed in range(4):
        rng = np.random.default_rng([seed, exponent])
        costs = (PROVABLE | OTHERS)[kind](rng, 10.0**exponent)
        ring = np.arange(SIZE), np.roll(np.arange(SIZE), -1)
        costs[ring] = np.minimum(costs[ring], 10.0**exponent)
        costs = np.minimum(costs, costs.T) if seed % 2 else costs
        check(Problem.from_matrix(costs, start=0, is_open=seed > 1), kind in PROVABLE)


@pytest.mark.parametrize("metric", [Metric.EUCLIDEAN, Metric.ROUNDED])
@pytest.mark.parametrize("exponent", [3, 6, 9, 11, 13, 15])
def test_a_city_far_from_the_others(metric, exponent):
    points = np.random.default_rng(exponent).integers(0, 100, (SIZE, 2)).astype(float)
    points[3] = 10.0**exponent
    check(Problem.from_coordinates(points, metric, start=0), exponent < 7)


def test_a_huge_number_for_no_road():
    problem = read_problem(SAMPLES / "no_road_number.atsp")
    result = prove(problem, solve(problem, Settings(preset="published", seed=1)), None)
    assert (result.length, result.optimal) == (691, True)


@pytest.mark.parametrize("preset", ["best", "hybrid", "published"])
def test_a_missing_road_outweighs_any_costs(preset, tmp_path):
    problem = read_problem(SAMPLES / "large_costs.csv")
    result = prove(problem, solve(problem, Settings(preset=preset, seed=1)), None)
    assert (result.length, result.optimal) == (1_800_000_000_000_002, True)
    with pytest.raises(InputError, match="too large"):
        write(tmp_path / "a.tsp", problem)
