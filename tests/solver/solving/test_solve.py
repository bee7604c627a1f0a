import itertools
from dataclasses import replace

import numpy as np
import pytest

from solver import InputError, Observer, Problem, Settings, solve
from solver.base.limits import MAX_TABLE_CITIES
from solver.engines.best.engine import BestEngine
from solver.runs import history
from solver.runs.catalogue import METHODS
from solver.runs.presets import PRESETS
from tests.support import one_way, scattered

every_way = pytest.mark.parametrize(("method", "preset"), list(itertools.product(METHODS, PRESETS)))


class StopAt(Observer):
    def __init__(self, iteration):
        self.iteration, self.seen = iteration, None

    def observe(self, run):
        self.seen = run.snapshot()

    def should_stop(self):
        return self.seen.iteration >= self.iteration


@every_way
def test_a_seed_repeats_the_run_with_or_without_an_observer(method, preset):
    problem = scattered(120)
    first = solve(problem, Settings(method=method, preset=preset, iterations=8))
    again = solve(problem, first.settings, StopAt(99))
    other = solve(problem, Settings(method=method, preset=preset, iterations=8, seed=2**32 - 1))
    assert np.array_equal(first.tour, again.tour)
    assert np.array_equal(first.history["length"], again.history["length"])
    assert not np.array_equal(first.history["length"], other.history["length"])
    assert first.length == problem.length(first.tour)
    assert first.tour[0] == 0


@every_way
@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_tiny_and_coincident_problems(method, preset, size):
    settings = Settings(method=method, preset=preset, iterations=5)
    assert solve(Problem.from_coordinates(np.ones((size, 2))), settings, StopAt(9)).length == 0
    assert solve(scattered(size), settings).optimal == (size <= 3 or preset == "best")
    assert sorted(solve(one_way(size), settings).tour) == list(range(size))


@every_way
@pytest.mark.parametrize("iteration", [0, 4])
def test_stop_keeps_the_best_route(method, preset, iteration):
    result = solve(scattered(40), Settings(method=method, preset=preset), stop := StopAt(iteration))
    assert result.ending == "stopped"
    assert result.iterations == stop.seen.iteration <= max(iteration, 1)
    assert result.length == pytest.approx(stop.seen.best_length)
    assert result.history["best"][-1] == stop.seen.best_length


def test_the_papers_iteration_counts_are_the_default():
    counts = {
        m: solve(scattered(5), Settings(method=m, preset="fixed")).iterations for m in METHODS
    }
    assert counts == {"ant-q": 10, "q-learning": 300, "sarsa": 300}


def test_target_ends_the_run():
    problem, settings = scattered(30), {"method": "sarsa", "preset": "published", "seed": 1}
    target = solve(problem, Settings(**settings)).history["best"][150]
    result = solve(problem, Settings(target=target, **settings))
    assert (result.ending, result.length) == ("target", pytest.approx(target))
    assert result.iterations <= 150


def test_a_time_limit_drives_the_schedule_and_leaves_out_the_observers_time():
    class Slow(Observer):
        now = 0.0

        def clock(self):
            self.now += 0.001
            return self.now

        def observe(self, run):
            self.now += 60

    result = solve(scattered(8), Settings(method="sarsa", preset="published", time_limit=5), Slow())
    assert result.ending == "time-limit"
    assert result.iterations > 300
    assert result.seconds == pytest.approx(5, abs=0.02)
    assert result.history["rho"][-1] == pytest.approx(0.1, abs=0.01)


@pytest.mark.parametrize("preset", ["published", "fixed"])
@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (scattered(MAX_TABLE_CITIES + 1), "5,000"),
        (scattered(5, fixed_edges=[(0, 2)]), "fixed edges"),
    ],
)
def test_what_a_table_preset_cannot_do_points_to_best(problem, cause, preset):
    with pytest.raises(InputError, match=f"{cause}.*'best'"):
        solve(problem, Settings(preset=preset))


def test_no_cities():
    with pytest.raises(InputError, match="no cities"):
        solve(Problem.from_coordinates([]))


def test_a_broken_route_is_never_returned(monkeypatch):
    def sabotage(engine, rates, share):
        engine.best_tour[1] = engine.best_tour[2]
        yield

    monkeypatch.setattr(BestEngine, "iterate", sabotage)
    with pytest.raises(RuntimeError, match="each city once"):
        solve(scattered(6), Settings(iterations=1))


def test_a_long_history_is_thinned_evenly_and_keeps_its_last_row(monkeypatch):
    monkeypatch.setattr(history, "MAX_ROWS", 8)
    recorder = history.Recorder()
    for iteration in range(27):
        recorder.add((iteration, 0, 0, 0, 0, 0, 0))
    assert recorder.rows()["iteration"].tolist() == [0, 4, 8, 12, 16, 20, 24, 26]


@pytest.mark.parametrize("method", METHODS)
def test_strongest_edges_are_the_best_rated_moves(method):
    settings = Settings(method=method, preset="published", iterations=300, seed=1)
    solve(scattered(12), settings, stop := StopAt(200))
    origins, targets, strengths = stop.seen.strong_edges
    values, top = stop.seen.ratings.values, strengths == 1
    assert set(origins) == set(range(12))
    assert np.array_equal(values[origins[top], targets[top]], np.nanmax(values[origins[top]], 1))


def test_a_preset_without_an_engine_is_an_error(monkeypatch):
    monkeypatch.setitem(PRESETS, "tuned", replace(PRESETS["tuned"], engine="absent"))
    with pytest.raises(LookupError, match="tuned names the unknown engine absent"):
        solve(scattered(6), Settings(preset="tuned"))


@pytest.mark.parametrize("preset", PRESETS)
def test_a_preset_has_the_abilities_that_it_states(preset):
    class Follower(Observer):
        follows_moves, saw_a_move = True, False

        def observe(self, run):
            self.saw_a_move |= run.move is not None

    settings = Settings(preset=preset, iterations=2)
    planned = solve(scattered(8), settings, follower := Follower()).settings
    assert follower.saw_a_move == settings.abilities.shows_moves
    assert (planned.threads is not None) == settings.abilities.uses_threads
    assert set(settings.abilities.parameters) <= set(settings.applicable())
