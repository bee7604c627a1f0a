"""A run in the tile world. The exact length is found here, out of the learner's sight."""

import math

import numpy as np

from solver.base.arrays import NO_CITY, Ints
from solver.engines.plugin.tiles import PluginTileLearner
from solver.engines.tile_world import TileLearner
from solver.problem import Problem
from solver.runs.budget import Stopwatch
from solver.runs.observer import Observer, QTable, Snapshot, TileState
from solver.runs.plugins import PLUGIN_ENGINE
from solver.runs.result import Ending, QValues, Result
from solver.runs.settings import Settings
from solver.runs.solution import TilePath
from solver.solving.q_views import MAX_TABLE_ROWS
from solver.solving.run import Run
from solver.spaces.grid.paths import PathFinder
from solver.spaces.grid.space import grid_of
from solver.spaces.grid.tile_map import step_lengths
from solver.spaces.grid.world import ALLOWED

# Of a longer episode, a snapshot has the end.
_MOST_STEPS_SHOWN = 3000


class TileRun(Run):
    def __init__(self, problem: Problem, settings: Settings, observer: Observer) -> None:
        self._grid = grid = grid_of(problem.space)
        self._cities = np.array(problem.start_and_goal, dtype=np.int32)
        start, goal = grid.numbers(problem.data[self._cities]).tolist()
        self._shortest = PathFinder(grid).length(start, goal)
        self._passable = np.flatnonzero(grid.kinds).astype(np.int32)
        watch = Stopwatch(observer.clock)
        engine = PluginTileLearner if settings.abilities.engine == PLUGIN_ENGINE else TileLearner
        self._learner = engine(grid, start, goal, settings)
        super().__init__(problem.fingerprint, self._learner, settings, observer, watch)

    def snapshot(self) -> Snapshot:
        learner, shape = self._learner, self._grid.terrain.shape
        values, moves = learner.policy()
        stride = math.ceil(len(self._passable) / MAX_TABLE_ROWS)
        rows = learner.rated_moves(states := self._passable[::stride])
        targets = states[:, None] + self._grid.offsets
        walk, path = self._path(learner.tour[-_MOST_STEPS_SHOWN:]), self._path(learner.best_tour)
        return self._snapshot(
            latest=walk,
            best=path,
            q_table=QTable(rows, stride, "tile", "move", states=states, targets=targets),
            tiles=TileState(
                walk.tiles, path.tiles, values.reshape(shape), moves.reshape(shape), self._shortest
            ),
        )

    def _path(self, tile_numbers: Ints) -> TilePath:
        return TilePath(self._grid.tiles(tile_numbers), self._cities, self._shortest)

    def _whole_q(self) -> QValues:
        is_allowed = ALLOWED[self._grid.moves_with_falls]
        tiles = np.arange(len(is_allowed), dtype=np.int32)[:, None]
        return QValues(self._learner.q, np.where(is_allowed, tiles + self._grid.offsets, NO_CITY))

    def _conclude(self, ending: Ending) -> Result:
        path = self._path(self._learner.best_tour)
        reached = not math.isnan(self._learner.best_length)
        length = math.fsum(step_lengths(path.tiles)) if reached else math.inf
        return self._result(
            ending,
            solution=path,
            length=length,
            q=self._whole_q(),
            lower_bound=self._shortest,
            optimal=math.isclose(length, self._shortest, rel_tol=1e-10),
        )
