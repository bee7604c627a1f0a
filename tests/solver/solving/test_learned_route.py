"""The learned route, the whole Q and the pictures of Q tell what a learner really does."""

import csv

import numpy as np
import pytest

from solver import InputError, Problem, Settings, TileMap, solve
from solver.formats import write_q_table
from solver.reporting.wording import caveat_text
from tests.solver.engines.test_gradual import Watcher, every_method
from tests.support import all_distances, one_way, scattered

ALONE = ("published", "fixed", "gradual", "tuned")


def greedy_tour(ratings):
    tour = [0]
    while len(tour) < len(ratings):
        free = [city for city in range(len(ratings)) if city not in tour]
        tour.append(max(free, key=ratings[tour[-1]].__getitem__))
    return tour


@every_method
@pytest.mark.parametrize("preset", ["published", "fixed", "gradual"])
@pytest.mark.parametrize("make", [scattered, one_way])
def test_the_learned_route_follows_the_pictured_ratings(make, preset, method):
    problem = make(12)
    settings = Settings(method=method, preset=preset, iterations=9, seed=2)
    result = solve(problem, settings, watcher := Watcher())
    assert len(result.learned_lengths) == len(result.history)
    for snapshot in {
        each.iteration: each for each in watcher.snapshots[::-1] if each.iteration
    }.values():
        ratings = snapshot.ratings.values
        assert np.array_equal(np.isnan(ratings)[:, 1:], np.eye(12, dtype=bool)[:, 1:])
        length = problem.length(snapshot.learned.cities)
        assert length == pytest.approx(result.learned_lengths[snapshot.iteration])
        assert snapshot.learned.cities.tolist() == greedy_tour(ratings)


@every_method
@pytest.mark.parametrize("preset", [*ALONE, "hybrid"])
@pytest.mark.parametrize("ends", [{}, {"is_open": True}, {"start": 3, "end": 0}])
def test_with_no_learning_the_learned_route_stands_still(ends, preset, method):
    rho = {"rho": 0} if preset == "fixed" else {"rho_max": 0}
    settings = Settings(method=method, preset=preset, iterations=30, seed=1, **rho)
    assert np.ptp(solve(scattered(20, **ends), settings).learned_lengths[1:]) == 0


@every_method
@pytest.mark.parametrize(
    ("preset", "ends"),
    [
        ("published", {}),
        ("published", {"start": 0, "end": 5, "is_open": True}),
        ("gradual", {"start": 0, "is_open": True}),
        ("gradual", {"start": 0, "end": 5, "is_open": True}),
    ],
)
def test_no_trail_leads_to_a_city_that_is_never_chosen(preset, ends, method):
    settings = Settings(method=method, preset=preset, iterations=60, seed=1)
    solve(scattered(8, **ends), settings, watcher := Watcher())
    last, never_chosen = watcher.snapshots[-1], {0, ends.get("end", 0)}
    assert not never_chosen & set(last.strong_edges.targets)
    assert not last.moves.chances[:, list(never_chosen)].any()
    assert set(np.isnan(last.ratings.values).all(axis=0).nonzero()[0]) == never_chosen


def test_published_q_learning_is_seen_to_prefer_untried_moves():
    settings = Settings(method="q-learning", preset="published", iterations=9, seed=1)
    solve(scattered(8), settings, watcher := Watcher())
    last = watcher.snapshots[-1]
    origins, targets, strengths = last.strong_edges
    assert np.nanmax(last.ratings.values) == 0
    assert (last.ratings.values[origins, targets][strengths == 1] == 0).any()


def test_tuned_tells_that_it_scales_epsilon_and_forgets():
    settings = Settings(method="sarsa", preset="tuned", seed=1, iterations=400)
    assert "ε is multiplied by 0.3." in caveat_text(settings, scattered(100))
    assert caveat_text(Settings(preset="gradual"), scattered(100)) == ""
    result = solve(scattered(10), settings)
    assert len(result.forgettings) >= 3 and min(np.diff(result.forgettings)) > 50


@pytest.mark.parametrize("preset", [*ALONE, "hybrid", "best"])
def test_a_result_has_its_whole_table_and_where_each_entry_leads(preset, tmp_path):
    problem = scattered(300, names=[f"=stop {n}" for n in range(300)])
    settings = Settings(method="sarsa", preset=preset, iterations=12, seed=1, threads=1)
    values, targets = (result := solve(problem, settings)).q
    assert values.shape == targets.shape and len(values) == 300 and np.ptp(values) > 0
    if targets.shape[1] < 300:  # the columns are candidates
        legs = np.take_along_axis(all_distances(problem), targets[:, :3], axis=1)
        assert legs.mean() < 100
    write_q_table(tmp_path / "q.npz", result, problem)
    with np.load(tmp_path / "q.npz") as arrays:
        assert np.array_equal(arrays["values"], values) and np.array_equal(
            arrays["targets"], targets
        )
    write_q_table(tmp_path / "q.csv", result, problem)
    with (tmp_path / "q.csv").open(encoding="utf-8-sig") as file:
        *_, last = csv.DictReader(file)
    column = np.flatnonzero((targets[-1] >= 0) & (targets[-1] != 299))[-1]
    assert (last["from"], last["to"]) == ("'=stop 299", f"'=stop {targets[-1, column]}")
    assert float(last["q"]) == values[-1, column]


def test_the_table_of_the_tile_world_names_tiles(tmp_path):
    problem = Problem.from_map(TileMap.from_rows(["..", "@."], diagonal=False), [(0, 0), (1, 1)])
    result = solve(problem, Settings(task="tile-world", method="q-learning", seed=1))
    assert result.learned_lengths[-1] == result.length == 2
    write_q_table(tmp_path / "q.csv", result, problem)
    with (tmp_path / "q.csv").open() as file:
        moves = {(row["from"], row["to"]): float(row["q"]) for row in csv.DictReader(file)}
    assert len(moves) == 4 and moves["(0, 0)", "(1, 0)"] == pytest.approx(-2)
    with pytest.raises(InputError, match=r"\.csv or \.npz"):
        write_q_table(tmp_path / "q.txt", result, problem)
