"""In the tile world, the way from a start tile to a goal tile is learned by walking.

A state is a tile, an action is a move, and its reward is minus its cost. At the goal Q is 0.
A step onto a cliff costs 100, and the episode goes on from the start.

    Q-learning    Q(s,a) ← (1−ρ)·Q(s,a) + ρ·(−cost(a) + θ·max over b of Q(s',b))
    SARSA         Q(s,a) ← (1−ρ)·Q(s,a) + ρ·(−cost(a) + θ·Q(s',a')),  a' being the next move made
"""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Flags, Floats, Floats2D, Ints, RandomState
from solver.base.work import Work
from solver.compiled.kernel import inline, kernel
from solver.compiled.rng import seeded
from solver.engines.engine import Engine
from solver.learning.policy import UNKNOWN, epsilon_greedy, greedy_by_cost
from solver.learning.rules import future_value, updated
from solver.runs.catalogue import METHODS, Rule
from solver.runs.history import Stage
from solver.runs.move import TileMove, Update
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.spaces.grid.tile_map import MOVES, STRAIGHT_MOVES, TileMap
from solver.spaces.grid.world import ALLOWED, World, outcome, world_of

NO_MOVE = -1
_outcome = inline(outcome)


class Episode(NamedTuple):
    """Says how far an episode has come, so that it can be walked in parts."""

    tile: int
    steps: int
    recorded: int
    """The walk has this many tiles. A fall adds two: the cliff and the start."""
    cost: float
    move: int
    """This move has been chosen as the next one. It is NO_MOVE at the goal."""
    explored: bool
    future: float
    """The latest update took this as the value of the next tile."""


@inline
def _option_count(world: World, tile: int) -> int:
    return world.option_counts[world.moves[tile]]


@inline
def _choose(
    world: World, q: Floats2D, tile: int, epsilon: float, rng: RandomState
) -> tuple[int, bool]:
    """Return a move and whether it explores, or NO_MOVE where the episode cannot go on."""
    options = world.options[world.moves[tile]][: _option_count(world, tile)]
    if tile == world.goal or not len(options):
        return NO_MOVE, False
    place, explored = epsilon_greedy(q[tile], options, UNKNOWN, epsilon, False, rng)
    return int(options[place]), explored


@inline
def _best_move(world: World, q: Floats2D, tile: int) -> int:
    options = world.options[world.moves[tile]][: _option_count(world, tile)]
    return options[greedy_by_cost(q[tile], options)] if len(options) else NO_MOVE


@kernel
def begin_episode(world: World, q: Floats2D, epsilon: float, rng: RandomState) -> Episode:
    move, explored = _choose(world, q, world.start, epsilon, rng)
    return Episode(world.start, 0, 1, 0.0, move, explored, 0.0)


@kernel
def learn_steps(
    world: World,
    q: Floats2D,
    walk: Ints,
    episode: Episode,
    last_step: int,
    rule: Rule,
    rates: Rates,
    rng: RandomState,
) -> Episode:
    """Walk on and learn, up to the goal or to the episode's `last_step`."""
    here, steps, recorded, total_cost, move, explored, future = episode
    while move != NO_MOVE and steps < last_step:
        there, cost = _outcome(world, here, move)
        walk[recorded] = here + world.offsets[move]
        if walk[recorded] != there:
            recorded += 1
            walk[recorded] = there
        steps, recorded, total_cost = steps + 1, recorded + 1, total_cost + cost
        next_move, future = NO_MOVE, 0.0
        if rule.on_policy:
            next_move, explored = _choose(world, q, there, rates.epsilon, rng)
        if there != world.goal:
            future = future_value(rule, q[there], _best_move(world, q, there), next_move)
        q[here, move] = updated(q[here, move], -cost, future, rates)
        if not rule.on_policy:  # only now, since a fall may lead back to the tile just updated
            next_move, explored = _choose(world, q, there, rates.epsilon, rng)
        here, move = there, next_move
    return Episode(here, steps, recorded, total_cost, move, explored, future)


@kernel
def follow_policy(world: World, q: Floats2D, path: Ints, visited: Flags) -> tuple[int, float]:
    """Take the best-rated moves until the goal or a cliff, or until they lead back to a tile."""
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
        options = world.options[world.moves[tile]][: _option_count(world, tile)]
        best = _best_move(world, q, tile)
        values[tile] = np.nan if best == NO_MOVE else q[tile, best]
        policy[tile] = best if len(options) == 1 and tile != world.goal else NO_MOVE
        for move in options:
            if q[tile, move] < values[tile]:
                policy[tile] = best


class TileLearner(Engine):
    """`tour` is the latest episode's walk, and `best_tour` the greedy policy's: both are tiles.

    `length` is what the episode cost. `best_length` is NaN while the policy misses the goal.
    """

    q: Floats2D
    stage = Stage.LEARNING

    def __init__(self, grid: TileMap, start: int, goal: int, settings: Settings) -> None:
        self._grid, self._world = grid, world_of(grid, start, goal)
        self._method = settings.method
        self._rng = seeded(settings.value("seed"))
        passable = int(np.count_nonzero(grid.kinds == grid.kinds.flat[start]))
        self._last_step = 2 * passable
        self._walk = np.full(2 * self._last_step + 1, start, dtype=np.int32)
        self._path = np.empty(passable + 1, dtype=np.int32)
        self._visited = np.zeros(grid.terrain.size, dtype=np.bool_)
        self.q = np.zeros((grid.terrain.size, len(MOVES)))
        self.tour, self.length = self._walk[:1], math.nan
        self._follow_policy()

    @property
    def _rule(self) -> Rule:
        return METHODS[self._method].rule

    def iterate(self, rates: Rates, share: float) -> Work:
        episode = begin_episode(self._world, self.q, rates.epsilon, self._rng)
        if self.follows_moves:
            episode = yield from self._report_moves(episode, rates)
        episode = self._learn(episode, self._last_step, self.steered_rates or rates)
        self.length = episode.cost
        self._follow_policy()

    def _learn(self, episode: Episode, last_step: int, rates: Rates) -> Episode:
        episode = learn_steps(
            self._world, self.q, self._walk, episode, last_step, self._rule, rates, self._rng
        )
        self.tour = self._walk[: episode.recorded]
        return episode

    def _report_moves(self, episode: Episode, rates: Rates) -> Generator[None, None, Episode]:
        """Take one step at a time, for as long as the observer follows them."""
        world, chosen_by = self._world, self.q[episode.tile].copy()
        while self.follows_moves and episode.move != NO_MOVE and episode.steps < self._last_step:
            rates = self.steered_rates or rates
            here, move, old = episode.tile, episode.move, self.q[episode.tile].copy()
            after = self._learn(episode, episode.steps + 1, rates)
            options = np.flatnonzero(ALLOWED[world.moves[here]])
            path, cost = self._walk[: episode.recorded + 1], outcome(world, here, move)[1]
            self.move = TileMove(
                path=path[-2:].copy(),
                free=here + world.offsets[options],
                values=chosen_by[options],
                explored=episode.explored,
                update=Update(
                    here, int(path[-1]), old[move], -cost, after.future, self.q[here, move]
                ),
                grid=self._grid,
                number=after.steps,
            )
            # SARSA chose its next move before this update, which matters after a fall.
            is_before_update = self._rule.on_policy and after.tile == here
            chosen_by = old if is_before_update else self.q[after.tile].copy()
            episode = after
            self._follow_policy()
            yield
        return episode

    def rated_moves(self, tiles: Ints) -> Floats2D:
        """Return the rows of Q for these tiles, with NaN where there is no such move."""
        exists = ALLOWED[self._world.moves[tiles]] & (tiles != self._world.goal)[:, None]
        columns = len(MOVES) if self._grid.diagonal else STRAIGHT_MOVES
        return np.where(exists, self.q[tiles], np.nan)[:, :columns]

    def learned_tour(self, rates: Rates) -> tuple[Ints, float]:
        return self.best_tour, self.best_length

    def policy(self) -> tuple[Floats, Ints]:
        """Return each tile's value and best move, which is NO_MOVE if all are rated alike."""
        values, moves = np.empty(len(self.q)), np.empty(len(self.q), dtype=np.int32)
        _read_policy(self._world, self.q, values, moves)
        regions = self._grid.regions.ravel()
        out_of_reach = regions != regions[self._world.start]
        values[out_of_reach], moves[out_of_reach] = np.nan, NO_MOVE
        return values, moves

    def _follow_policy(self) -> None:
        count, length = follow_policy(self._world, self.q, self._path, self._visited)
        self.best_tour = self._path[:count]
        self.best_length = length if self.best_tour[-1] == self._world.goal else math.nan
