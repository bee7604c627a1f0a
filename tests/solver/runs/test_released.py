"""Results and snapshots still take and give a `tour`, as they did when they were released."""

import pickle
from dataclasses import replace

import numpy as np

from solver import Observer, Problem, Result, Settings, TileMap, solve
from tests.support import scattered


class Last(Observer):
    def finished(self, run):
        self.snapshot = run.snapshot()


def test_a_result_is_built_and_changed_by_its_tour():
    tour, path = np.array([0, 2, 1]), np.array([(0, 0), (1, 0)])
    for result in (Result(tour, 5, "abc"), Result(tour=tour, length=5, fingerprint="abc")):
        assert result.tour is tour and (result.length, result.path, result.task) == (
            5,
            None,
            "tour",
        )
    assert replace(result, tour=tour[::-1]).solution.routes[0].tolist() == [1, 2, 0]
    assert replace(result, path=path, lower_bound=1.0).task == "tile-world"
    assert pickle.loads(pickle.dumps(result)).tour.tolist() == [0, 2, 1]


def test_the_tile_world_gives_its_ends_as_the_tour():
    problem = Problem.from_map(TileMap.from_rows(["...."]), [(0, 0), (3, 0)])
    result = solve(problem, Settings(task="tile-world", method="sarsa", seed=1), last := Last())
    assert (result.tour.tolist(), result.lower_bound, result.solution.routes) == ([0, 1], 3, ())
    assert result.path.tolist() == last.snapshot.tiles.path.tolist() == [[x, 0] for x in range(4)]
    assert last.snapshot.best_tour.tolist() == [0, 1]


def test_a_snapshot_is_changed_by_its_tours():
    result = solve(scattered(8), Settings(seed=1), last := Last())
    changed = replace(last.snapshot, tour=result.tour[::-1])
    assert changed.tour[::-1].tolist() == changed.best_tour.tolist() == result.tour.tolist()
