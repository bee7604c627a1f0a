"""What every space promises, and that a problem's released form is as it was."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from solver import Metric, Problem, TileMap
from solver.base.bundled import resource
from solver.formats import read_problem
from solver.problem.editing import with_coordinates, without_cities
from solver.spaces.plane import FormulaSpace
from solver.spaces.space import Space
from tests.support import all_distances

PLACES = [(0, 0), (3, 0), (3, 2), (0, 2)]
MAP = TileMap.from_rows(["....", ".@@.", "...."])
# With the fingerprints that the first release gave them, which saved projects hold.
PROBLEMS = {
    "71a63032c600e3023faa69af738438cb": Problem.from_coordinates(PLACES),
    "6dfbedb4e028df26e222addce76dd5aa": Problem(Metric.ROUNDED, PLACES, fixed_edges=[(2, 0)]),
    "afcc459c139df005302168646ccc671b": Problem(Metric.GEO, PLACES, start=1),
    "03592bc087adc46b02927c0faf23dae3": Problem(Metric.SPHERE, PLACES, is_open=True),
    "204eecae91640a02767f208665f3a369": Problem.from_matrix(np.arange(16).reshape(4, 4)),
    "798a97a855296f35f77f9df558b03e8b": Problem.from_map(MAP, PLACES),
}
TOWN = read_problem(resource("examples", "8-town.qtsp"))
ON_ROADS = Problem.from_coordinates(TOWN.data[:4], Metric.SPHERE).on_roads(TOWN.roads)
SPACES = [*PROBLEMS.values(), ON_ROADS]
every_space = pytest.mark.parametrize("problem", SPACES, ids=lambda p: type(p.space).__name__)


def test_no_space_is_left_out():
    def kinds(kind):
        return {kind}.union(*map(kinds, kind.__subclasses__()))

    assert {type(problem.space) for problem in SPACES} == kinds(Space) - {Space, FormulaSpace}


@pytest.mark.parametrize(("fingerprint", "problem"), PROBLEMS.items())
def test_fingerprints_are_those_of_the_first_release(fingerprint, problem):
    assert problem.fingerprint == fingerprint


@every_space
def test_a_space_describes_its_own_distances(problem):
    space, distances = problem.space, all_distances(problem)
    assert np.array_equal(space.matrix(), distances)
    assert np.array_equal(all_distances(problem.measured()), distances)
    assert space.symmetric == np.array_equal(distances, distances.T)
    assert not space.integral or np.array_equal(distances, distances.round())
    assert not space.faults()


@every_space
def test_a_city_lands_where_it_is_drawn(problem):
    positions = problem.positions()
    assert positions.shape == (problem.size, 2)
    if problem.space.has_coordinates:
        assert problem.space.coordinates_at(positions) == pytest.approx(problem.data)


@every_space
def test_the_parts_follow_replace_and_pickle(problem):
    changed = pickle.loads(pickle.dumps(replace(problem, end=2, names="abcd")))
    assert (changed.constraints.is_open, changed.constraints.end) == (True, 2)
    assert changed.labelling.name_of(1) == "b"
    assert changed.space.data is changed.data
    assert not changed.data.flags.writeable


@every_space
def test_a_change_to_one_part_keeps_the_others(problem):
    assert replace(problem, is_open=True).space is problem.space
    assert replace(problem, is_open=True).stop_list is problem.stop_list
    assert replace(problem, data=problem.data).constraints is problem.constraints
    assert replace(problem, data=problem.data) == problem


@every_space
def test_an_edit_stays_in_its_space(problem):
    smaller = without_cities(problem, [3])
    assert type(smaller.space) is type(problem.space)
    assert np.array_equal(all_distances(smaller), all_distances(problem)[:3, :3])
    if problem.space.has_coordinates:
        assert with_coordinates(problem, [1], problem.data[0]).distances([0], [1]) <= 1


@every_space
def test_lengths_and_times_come_together(problem):
    lengths, minutes = problem.space.lengths_and_times()
    assert (minutes is not None) == (problem is ON_ROADS)
    assert np.array_equal(minutes if problem.unit == "min" else lengths, all_distances(problem))


@every_space
def test_released_attributes_keep_working(problem):
    assert problem.is_matrix == (problem.metric == Metric.MATRIX)
    assert problem.on_globe == (problem.unit in ("km", "min"))
    assert len(problem.points) == (0 if problem.is_matrix else 4)
    assert sorted(problem.any_route()) == [0, 1, 2, 3]
    assert not (problem.has_one_route or problem.has_missing_roads)
    assert list(problem.labels) == [1, 2, 3, 4]
    circuit = np.array([4, 1, 0, 2, 3] if problem.is_open else [2, 3, 0, 1])
    assert problem.keeps_ends(problem.route_of_circuit(circuit))
