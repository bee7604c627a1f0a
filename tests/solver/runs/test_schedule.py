import math
from itertools import count

import numpy as np
import pytest

from solver import InputError, Observer, Project, Settings, compare, solve
from solver.formats import read_project, write
from solver.runs.budget import Budget
from solver.runs.schedule import Schedule
from tests.support import scattered


def rates(**settings):
    history = solve(scattered(6), Settings(**settings)).history[1:]
    return [list(row) for row in history[["rho", "epsilon", "theta"]].tolist()]


@pytest.mark.parametrize("preset", ["published", "best", "tuned"])
def test_rates_run_straight_between_their_ends(preset):
    ends = {"rho_max": 0.9, "rho_min": 0.1, "epsilon_min": 0.1, "theta_min": 0.1, "theta_max": 0.9}
    found = rates(preset=preset, iterations=3, epsilon_max=0.5, **ends)
    expected = [[0.9, 0.5, 0.1], [0.5, 0.3, 0.5], [0.1, 0.1, 0.9]]
    assert found == [pytest.approx(row) for row in expected]


def test_a_single_iteration_has_the_starting_rates():
    assert rates(preset="published", iterations=1) == [[0.9, 0.9, 0.1]]


def test_fixed_holds_its_constants():
    assert rates(preset="fixed", iterations=2, theta=0.2) == [[0.5, 0.5, 0.2]] * 2


def test_the_larger_share_of_two_limits_counts():
    assert Budget(None, 10).schedule_share(done=500, elapsed=2) == 0.2
    assert Budget(11, 10).schedule_share(done=5, elapsed=2) == 0.5
    assert Budget(11, 10).schedule_share(done=5, elapsed=8) == 0.8


def test_the_default_shape_is_the_formula_of_the_paper_to_the_last_bit():
    schedule = Schedule(Settings(preset="published"))
    for f in np.linspace(0, 1, 300):
        falling, rising = 0.9 - (0.9 - 0.1) * f, 0.1 + (0.9 - 0.1) * f
        assert schedule.at(f) == (falling, falling, rising)


@pytest.mark.parametrize(
    ("schedule", "ways"),
    [
        ("linear", [0, 0.25, 0.5, 0.75, 1]),
        ("exponential", [0, 0.7183, 0.9241, 0.9831, 1]),
        ("cosine", [0, 0.1464, 0.5, 0.8536, 1]),
        ("step", [0, 1 / 3, 2 / 3, 1, 1]),
        (math.sqrt, [0, 0.5, 0.7071, 0.8660, 1]),
    ],
)
def test_each_shape_rises_or_falls_between_the_same_ends(schedule, ways):
    turned = {"epsilon_direction": "rising", "theta_direction": "falling", "epsilon_min": 0}
    found = rates(preset="published", iterations=5, schedule=schedule, **turned)
    expected = [[0.9 - 0.8 * way, 0.9 * way, 0.9 - 0.8 * way] for way in ways]
    assert np.array(found) == pytest.approx(np.array(expected), abs=1e-4)


@pytest.mark.parametrize(
    "function",
    [lambda f: {"epsilon": f / 2}, lambda f: np.array([0.9 - 0.8 * f, f / 2, 0.1 + 0.8 * f])],
)
def test_a_function_may_give_the_rates_themselves(function):
    found = rates(preset="published", iterations=2, schedule=function)
    assert found == [pytest.approx([0.9, 0, 0.1]), pytest.approx([0.1, 0.5, 0.9])]


def test_a_function_is_called_once_an_iteration_whoever_watches():
    class Watcher(Observer):
        def observe(self, run):
            run.snapshot()

    calls = count()
    settings = Settings(
        preset="published", iterations=4, schedule=lambda f: {"rho": next(calls) / 8}
    )
    assert list(8 * solve(scattered(6), settings, Watcher()).history["rho"][1:]) == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "answer", [None, "0.5", 1.5, -0.1, math.nan, 1j, 10**400, (0.1, 0.2), {"eps": 0}, {"rho": 2}]
)
def test_nonsense_from_a_function_is_named_with_its_place(answer):
    with pytest.raises(InputError, match=r"At the share 0\.5 .* returned .* from 0 to 1"):
        rates(iterations=3, schedule=lambda f: answer if f else 0)


def test_a_function_that_fails_is_named_with_its_error():
    with pytest.raises(InputError, match=r"At the share 0 .* ZeroDivisionError"):
        rates(schedule=lambda f: 1 / f)


def test_a_project_keeps_the_rates_of_a_function_and_no_code(tmp_path):
    run = solve(problem := scattered(6), Settings(iterations=3, schedule=lambda f: f * f))
    write(tmp_path / "a.qtsp", Project(problem, run.settings, (run,)))
    (back,) = read_project(tmp_path / "a.qtsp").runs
    assert back.settings.schedule == "own"
    assert np.array_equal(back.history, run.history)
    with pytest.raises(InputError, match="Give the function again"):
        solve(problem, back.settings)


def test_a_comparison_keeps_two_functions_apart():
    settings = [Settings(preset="published", schedule=lambda f, way=way: way) for way in (0, 1)]
    first, second = compare(scattered(30), settings, seeds=1, parallel=True).runs
    assert first["setting"] != second["setting"]
    assert first["length"] != second["length"]
