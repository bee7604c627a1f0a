import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError, Metric, Problem, Settings, solve
from solver.formats import read_problem
from solver.reporting.wording import result_line
from solver.spaces import mercator
from tests.support import SAMPLES, brute_force


@given(st.integers(0, 10**6), st.integers(2, 7), st.booleans(), st.sampled_from([0, 1, 2, 3]))
def test_a_route_keeps_to_the_roads_or_there_is_none(seed, size, symmetric, ends):
    random = np.random.default_rng(seed)
    table = np.where(random.random((size, size)) < 0.3, np.inf, random.random((size, size)))
    table = np.triu(table, 1) + np.triu(table, 1).T if symmetric else table
    details = [{}, {"is_open": True}, {"is_open": True, "start": 1}, {"start": 1, "end": 0}][ends]
    problem = Problem.from_matrix(table, **details)
    assert np.isfinite(problem.positions()).all()
    if math.isinf(shortest := brute_force(problem)):
        with pytest.raises(InputError, match="No route"):
            solve(problem, Settings(seed=1))
    else:
        result = solve(problem, Settings(seed=1))
        assert result.length == pytest.approx(shortest)
        assert np.nanmax(result.history["length"]) < size


@pytest.mark.parametrize(
    ("roads", "message"),
    [
        ("AB BC CA", "no road leads to 'D' and 'E'"),
        ("AB BC CA DE", "between 'D' and 'E' and the other stops"),
        ("AB BC CD DA DE", "'E' can be reached and left only by way of 'D'"),
        ("AB BC CA CD DE EC", "'C' is the only link"),
        ("AC AD AE BC BD BE", "closest try lacks a road from '[CDE]' to '[CDE]'"),
    ],
)
def test_the_stops_at_fault_are_named(roads, message):
    table = np.full((5, 5), np.inf)
    for a, b in (map("ABCDE".index, road) for road in roads.split()):
        table[a, b] = table[b, a] = 1
    with pytest.raises(InputError, match=message):
        solve(Problem.from_matrix(table, names=tuple("ABCDE")))


def test_great_circles_agree_with_the_haversine():
    places = np.random.default_rng(1).uniform((-90, -180), (90, 180), (50, 2))
    (a, b), (c, d) = np.radians(places[:-1]).T, np.radians(places[1:]).T
    haversine = np.sin((a - c) / 2) ** 2 + np.cos(a) * np.cos(c) * np.sin((b - d) / 2) ** 2
    problem = Problem.from_coordinates(places, Metric.SPHERE, is_open=True)
    assert problem.legs(np.arange(50)) == pytest.approx(2 * 6371.0088 * np.arcsin(haversine**0.5))
    assert problem.space.coordinates_at(problem.positions()) == pytest.approx(places, abs=1e-6)


def test_the_180th_meridian_is_crossed_the_short_way():
    east, west = read_problem(SAMPLES / "date_line.csv").positions()
    assert (west - east).tolist() == [1, 0]
    arc = mercator.great_circles(np.array([(170.0, 50.0)]), np.array([(-170.0, 50.0)]), 2)[0]
    assert arc[:, 0] == pytest.approx([170, 180, 190])
    assert arc[1, 1] > 50


def test_the_result_line_tells_the_saving():
    problem = read_problem(SAMPLES / "places.csv")
    line = result_line(solve(problem), problem)
    assert line.startswith("Length 2,664.7 km in straight lines, not roads · the shortest possible")
    saved = problem.length(range(5)) - 2664.665083
    assert f" · saves {saved:.1f} km" in line
