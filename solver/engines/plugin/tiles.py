"""Lets a user's learner walk from tile to tile, by the same rules as the built-in methods."""

import numpy as np

from solver.base.arrays import Ints
from solver.base.work import Work
from solver.engines.plugin.trainer import Trainer
from solver.engines.tile_world import TileLearner
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.spaces.grid.tile_map import TileMap
from solver.spaces.grid.world import World, outcome


class _TileWalk:
    def __init__(self, world: World) -> None:
        self._world, self.state = world, world.start
        self.tiles = [world.start]

    def moves(self) -> Ints:
        world = self._world
        allowed = 0 if self.state == world.goal else world.moves[self.state]
        return world.options[allowed, : world.option_counts[allowed]].copy()

    def take(self, move: int) -> float:
        self.tiles.append(self.state + self._world.offsets[move])
        tile, cost = outcome(self._world, self.state, move)
        if tile != self.tiles[-1]:  # a fall from the cliff
            self.tiles.append(tile)
        self.state = int(tile)
        return float(cost)


class PluginTileLearner(TileLearner):
    def __init__(self, grid: TileMap, start: int, goal: int, settings: Settings) -> None:
        super().__init__(grid, start, goal, settings)
        shape = len(self.q), len(self._world.costs)
        self._trainer = Trainer(settings, shape, lambda tile: self._world.costs.copy())
        self._read_q()

    def iterate(self, rates: Rates, share: float) -> Work:
        walk = _TileWalk(self._world)
        self.length = yield from self._trainer.episode(walk, rates, self._last_step)
        self.tour = np.array(walk.tiles, dtype=np.int32)
        self._read_q()

    def _read_q(self) -> None:
        self.q = self._trainer.q
        self._follow_policy()
