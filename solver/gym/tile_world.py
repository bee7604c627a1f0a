"""The tile world as an environment, with the states and actions of Gymnasium's CliffWalking."""

from os import PathLike

import numpy as np
from gymnasium.spaces import Discrete

from solver.base.arrays import Flags
from solver.gym.environment import Environment
from solver.problem import Problem
from solver.solving.solve import check_tile_world
from solver.spaces.grid.space import grid_of
from solver.spaces.grid.tile_map import STRAIGHT_MOVES
from solver.spaces.grid.world import ALLOWED, outcome, world_of

# The place in `MOVES` of each action: up, right, down, left, then clockwise from up right.
_MOVE_OF_ACTION = np.array([3, 0, 1, 2, 7, 4, 5, 6])


class TileWorldEnv(Environment):
    """The observation is y·width + x. A move that is blocked costs as usual, and leads nowhere."""

    def __init__(self, problem: Problem | str | PathLike[str]) -> None:
        super().__init__(problem)
        check_tile_world(self.problem)
        grid = grid_of(self.problem.space)
        ends = self.problem.data[list(self.problem.start_and_goal)]
        self._world = world_of(grid, *grid.numbers(ends).tolist())
        self._moves = _MOVE_OF_ACTION if grid.diagonal else _MOVE_OF_ACTION[:STRAIGHT_MOVES]
        self.observation_space = Discrete(grid.terrain.size)
        self.action_space = Discrete(len(self._moves))
        self._begin()

    def action_masks(self) -> Flags:
        """Mark the moves that our own learners may make. A step onto a cliff is one of them."""
        return ALLOWED[self._world.moves[self._tile], self._moves]

    def _begin(self) -> None:
        self._tile = self._world.start

    def _act(self, action: int) -> float:
        if not self.action_masks()[action]:
            return self._world.costs[self._moves[action]]
        self._tile, cost = outcome(self._world, self._tile, self._moves[action])
        return cost

    def _is_over(self) -> bool:
        return bool(self._tile == self._world.goal)

    def _observation(self) -> int:
        return int(self._tile)
