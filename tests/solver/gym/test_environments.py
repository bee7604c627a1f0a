import subprocess
import sys
from itertools import permutations

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from hypothesis import assume, given
from hypothesis import strategies as st

import solver.gym  # noqa: F401
from solver import InputError, Problem, TileMap
from solver.base.bundled import example_files, resource
from solver.formats import read_problem
from tests.support import ROOT, SAMPLES, scattered

CLIFF, PARK = (resource("examples", name) for name in ("9-cliff.qtsp", "6-park.qtsp"))
GAPS = [[0, 1, np.inf, 4], [1, 0, 2, np.inf], [np.inf, 2, 0, 3], [4, np.inf, 3, 0]]


def make(name, problem):
    return gymnasium.make(f"qtsp/{name}-v0", problem=problem)


def play(env, choose):
    """Return the tour and the sum of the rewards."""
    (_, info), total, is_over = env.reset(seed=1), 0.0, False
    while not is_over:
        observation, reward, is_over, _, info = env.step(choose(info["action_mask"]))
        assert observation in env.observation_space
        total += reward
    return info["tour"], total


@pytest.mark.parametrize(
    "source",
    [
        *(path for path in example_files() if "day" not in path.name),
        SAMPLES / "fixed_edge.tsp",
        scattered(1),
        scattered(2),
    ],
    ids=lambda source: getattr(source, "stem", None),
)
def test_a_tour_passes_the_checker_and_earns_minus_its_length(source):
    env = make("Tour", source)
    check_env(env.unwrapped)
    problem = env.unwrapped.problem
    tour, total = play(env, env.action_space.sample)
    assert tour[0] == 0
    assert total == pytest.approx(-problem.length(tour))


def test_a_missing_road_costs_more_than_any_real_tour():
    env = make("Tour", Problem.from_matrix(GAPS))
    check_env(env.unwrapped)
    real, broken = iter([1, 2, 3]), iter([2, 1, 3])
    assert play(env, lambda _: next(real))[1] == -10
    assert -np.inf < play(env, lambda _: next(broken))[1] < -20


def test_a_visited_city_leads_nowhere_and_is_no_bargain():
    env = make("Tour", Problem.from_coordinates([(0, 0), (3, 0), (3, 4)]))
    env.reset()
    env.step(1)
    observation, reward, is_over, _, _ = env.step(0)
    assert (observation["city"], reward, is_over) == (1, -4, False)
    assert env.unwrapped.action_masks().tolist() == [False, False, True]
    with pytest.raises(InputError, match="from 0 to 2"):
        env.step(-1)


CITY = st.integers(0, 4)


@given(st.booleans(), st.booleans(), st.none() | CITY, st.none() | CITY, st.data())
def test_the_masks_lead_to_the_valid_tours(symmetric, is_open, start, end, data):
    distances = np.arange(1, 26).reshape(5, 5)
    order = data.draw(st.permutations(range(5)))
    edges = [(order[at - 1], order[at]) for at in data.draw(st.sets(CITY, max_size=4))]
    try:
        details = {"is_open": is_open, "start": start, "end": end, "fixed_edges": edges}
        problem = Problem.from_matrix(distances + symmetric * distances.T, **details)
    except InputError:
        assume(False)
    env = make("Tour", problem)

    def tours_after(actions):
        observation, info = env.reset()
        for action in actions:
            observation, *_, info = env.step(action)
        if observation["visited"].all():
            return {tuple(info["tour"])}
        assert info["action_mask"].any()
        return set().union(*(tours_after([*actions, a]) for a in info["action_mask"].nonzero()[0]))

    first = env.reset()[0]["city"]
    valid = {
        tour
        for tour in permutations(range(5))
        if tour[0] == first
        and problem.keeps_ends(tour)
        and not problem.missing_fixed_edges(np.array(tour))
    }
    found = tours_after([])
    if symmetric and not problem.is_open:  # a fixed edge at the start settles the direction
        found |= {(first, *tour[:0:-1]) for tour in found}
    assert found == valid


@pytest.mark.parametrize("source", [CLIFF, PARK], ids=lambda path: path.stem)
def test_a_tile_world_passes_the_checker(source):
    check_env(make("TileWorld", source).unwrapped)


def test_the_cliff_is_that_of_gymnasium_step_by_step():
    grid = TileMap(read_problem(SAMPLES / "cliff.map").grid.terrain, diagonal=False)
    ours = make("TileWorld", Problem.from_map(grid, [(0, 3), (11, 3)]))
    theirs = gymnasium.make("CliffWalking-v1")
    assert ours.action_space == theirs.action_space
    assert ours.observation_space == theirs.observation_space
    tried, is_over = set(), True
    for action in np.random.default_rng(1).choice(4, 20_000, p=(0.35, 0.35, 0.15, 0.15)).tolist():
        if is_over:
            state = ours.reset()[0]
            assert state == theirs.reset()[0]
        tried.add((state, action))
        state, _, is_over, _ = step = ours.step(action)[:4]
        assert step == theirs.step(action)[:4]
    assert len(tried) == 37 * 4  # every move from every tile on which one can stand


def test_diagonal_actions_go_clockwise_from_up_right():
    env = make("TileWorld", Problem.from_map(TileMap.from_rows(["...."] * 3), [(1, 1), (3, 0)]))
    for action, tile in enumerate([1, 6, 9, 4, 2, 10, 8, 0]):
        env.reset()
        assert env.step(action)[:2] == (tile, -1 if action < 4 else -(2**0.5))


@pytest.mark.parametrize(
    ("name", "problem", "message"),
    [
        ("TileWorld", scattered(4), "needs a grid map"),
        ("Tour", Problem.from_coordinates([]), "no cities"),
        ("Tour", 7, "no problem"),
    ],
)
def test_what_is_refused(name, problem, message):
    with pytest.raises(InputError, match=message):
        make(name, problem)


def test_without_gymnasium_the_import_names_the_extra():
    code = "import sys; sys.modules['gymnasium'] = None; import solver.gym"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert "qtsp[gym]" in done.stderr.splitlines()[-1]
