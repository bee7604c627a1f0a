"""In the tile world, the way from a start tile to a goal tile is learned by walking.

A state is a tile, an action is a move, and its reward is minus its cost. At the goal Q is 0.

    Q-learning    Q(s,a) ← (1−ρ)·Q(s,a) + ρ·(−cost(a) + θ·max over b of Q(s',b))
    SARSA         Q(s,a) ← (1−ρ)·Q(s,a) + ρ·(−cost(a) + θ·Q(s',a')),  a' being the next move made
"""

import math
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Bytes, Flags, Floats, Floats2D, Ints, Ints2D, RandomState
from solver.base.work import Work
from solver.compiled.kernel import inline, kernel
from solver.compiled.rng import seeded
from solver.engines.engine import Engine
from solver.learning.policy import UNKNOWN, epsilon_greedy, greedy_by_cost
from solver.learning.rules import future_value, updated
from solver.runs.catalogue import METHODS, Rule
from solver.runs.history import Stage
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.spaces.grid.tile_map import MOVES, TileMap

NO_MOVE = -1
_ALLOWED = np.arange(256)[:, None] >> np.arange(len(MOVES)) & 1


class World(NamedTuple):
    moves: Bytes
    offsets: Ints
    costs: Floats
    options: Ints2D
    """Each value of a byte of `moves` has a row, which starts with the moves that it allows."""
    option_counts: Ints
    start: int
    goal: int


@inline
def _option_count(world: World, tile: int) -> int:
    return world.option_counts[world.moves[tile]]


@inline
def _choose(world: World, q: Floats2D, tile: int, epsilon: float, rng: RandomState) -> int:
    options = world.options[world.moves[tile]][: _option_count(world, tile)]
    return options[epsilon_greedy(q[tile], options, UNKNOWN, epsilon, False, rng)[0]]


@inline
def _best_move(world: World, q: Floats2D, tile: int) -> int:
    options = world.options[world.moves[tile]][: _option_count(world, tile)]
    return options[greedy_by_cost(q[tile], options)] if len(options) else NO_MOVE


@kernel
def learn_episode(
    world: World, q: Floats2D, walk: Ints, rule: Rule, rates: Rates, rng: RandomState
) -> tuple[int, float]:
    """Walk to the goal, or until `walk` is full. Return the number of tiles and the length."""
    walk[0] = here = world.start
    count, length = 1, 0.0
    if not _option_count(world, here):
        return count, length
    move = _choose(world, q, here, rates.epsilon, rng)
    while here != world.goal and count < len(walk):
        walk[count] = there = here + world.offsets[move]
        count += 1
        length += world.costs[move]
        next_move, future = move, 0.0
        if there != world.goal:
            next_move = _choose(world, q, there, rates.epsilon, rng)
            future = future_value(rule, q[there], _best_move(world, q, there), next_move)
        q[here, move] = updated(q[here, move], -world.costs[move], future, rates)
        here, move = there, next_move
    return count, length


@kernel
def follow_policy(world: World, q: Floats2D, path: Ints, visited: Flags) -> tuple[int, float]:
    """Take the best-rated moves until the goal, or until they lead back to a tile."""
    path[0] = here = world.start
    count, length = 1, 0.0
    while here != world.goal and _option_count(world, here):
        visited[here] = True
        move = _best_move(world, q, here)
        here += world.offsets[move]
        if visited[here]:
            break
        path[count] = here
        count += 1
        length += world.costs[move]
    for step in range(count):
        visited[path[step]] = False
    return count, length


@kernel
def _read_policy(world: World, q: Floats2D, values: Floats, policy: Ints) -> None:
    for tile in range(len(q)):
        move = _best_move(world, q, tile)
        learned = move != NO_MOVE and q[tile, move] != 0.0
        values[tile] = q[tile, move] if learned else np.nan
        policy[tile] = move if learned else NO_MOVE


class TileLearner(Engine):
    """`tour` is the latest episode's walk, and `best_tour` the greedy policy's: both are tiles.

    `best_length` is NaN while the policy does not reach the goal.
    """

    q: Floats2D
    stage = Stage.LEARNING

    def __init__(self, grid: TileMap, start: int, goal: int, settings: Settings) -> None:
        self._world = World(
            moves=grid.moves,
            offsets=grid.offsets,
            costs=np.hypot(*MOVES.T),
            options=np.argsort(-_ALLOWED, axis=1, kind="stable").astype(np.int32),
            option_counts=_ALLOWED.sum(axis=1, dtype=np.int32),
            start=start,
            goal=goal,
        )
        self._rule = METHODS[settings.method].rule
        self._rng = seeded(settings.value("seed"))
        passable = np.count_nonzero(grid.kinds == grid.kinds.flat[start])
        self._walk = np.empty(2 * passable + 1, dtype=np.int32)
        self._path = np.empty(passable, dtype=np.int32)
        self._visited = np.zeros(grid.terrain.size, dtype=np.bool_)
        self.q = np.zeros((grid.terrain.size, len(MOVES)))
        self.tour, self.length = np.array([start], dtype=np.int32), math.nan
        self._follow_policy()

    def iterate(self, rates: Rates, share: float) -> Work:
        count, self.length = learn_episode(
            self._world, self.q, self._walk, self._rule, rates, self._rng
        )
        self.tour = self._walk[:count]
        self._follow_policy()
        yield from ()

    def policy(self) -> tuple[Floats, Ints]:
        """Return each tile's value and best move, or NaN and NO_MOVE while a move is untried."""
        values, moves = np.empty(len(self.q)), np.empty(len(self.q), dtype=np.int32)
        _read_policy(self._world, self.q, values, moves)
        return values, moves

    def _follow_policy(self) -> None:
        count, length = follow_policy(self._world, self.q, self._path, self._visited)
        self.best_tour = self._path[:count]
        self.best_length = length if self.best_tour[-1] == self._world.goal else math.nan
