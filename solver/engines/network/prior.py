"""Under `tuned` with `prior=network`, a move is chosen by Q times the network's rating.

The network rates the nearest free cities anew at each step, and Q learns as under plain `tuned`.
A move that has no column in Q counts with the value that all moves start from.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Ints, RandomState, wide
from solver.base.work import Work
from solver.compiled.kernel import kernel
from solver.compiled.rng import seeded
from solver.engines.engine import QView
from solver.engines.network.traveller import traveller_for
from solver.engines.tuned import ELITE_START_PROBABILITY, TunedEngine
from solver.learning.episodes import Episodes, conclude, empty_episodes, record
from solver.learning.policy import Policy, epsilon_greedy, greedy
from solver.network.layers import Weights
from solver.network.model import MOVES
from solver.network.routes import Builder, Choices, begin, go, no_choices, note_choice, rate_moves
from solver.runs.history import Stage
from solver.runs.schedule import Rates
from solver.tours.candidates import NO_COLUMN, Candidates, column_of
from solver.tours.dummy_city import with_dummy_city
from solver.tours.graph import Circuit


class _Learner(NamedTuple):
    policy: Policy
    """Its values are Q."""
    candidates: Candidates
    plain_reward: float
    episodes: Episodes
    rng: RandomState
    ratings: Floats
    moves: Ints


class NetworkPriorEngine(TunedEngine):
    def prepare(self) -> Work:
        yield from super().prepare()
        self._traveller = yield from traveller_for(self._problem, self._settings)
        self._starts_rng = np.random.default_rng(self._settings.value("seed"))
        # While all of Q is alike, the learned tour is that of the network alone.
        self.tour, self.length = first = self.learned_tour(Rates(0, 0, 0))
        self.best_length = np.inf
        self.offer(*first, Stage.NETWORK)
        self._elite, self._elite_length = first

    def ratings_view(self) -> QView | None:
        """Show the moves as they were rated along the learned tour."""
        if self.stage is Stage.START:
            return None
        size, (targets, chances), q = self._problem.size, self._choices, self._q_of_choices
        ratings, origins = q * chances, np.arange(size, dtype=np.int32)
        return QView(
            q,
            origins,
            targets,
            ratings=lambda rows: ratings[rows],
            meaning="Q times the network's rating",
        )

    def learned_tour(self, rates: Rates) -> Circuit:
        self._choices = no_choices(size := self._problem.size)
        policy = Policy(self._q, 0.0, False)
        circuit = self._build(policy, empty_episodes(0), seeded(0), None, self._choices)
        is_column = self._choices.targets[:, :, None] == self._graph.candidates.cities[:size, None]
        known = (is_column * self._q[:size, None]).sum(axis=2)
        self._q_of_choices = np.where(is_column.any(axis=2), known, self._plain_reward)
        return circuit

    def _build_many(self, epsilon: float) -> Work:
        policy = Policy(self._q, epsilon, self._rule.by_weight)
        episodes, rng, self.length = self._construction.episodes, self._construction.rng, np.inf
        for done in range(self._settings.value("tours")):
            if done:
                yield
            start = int(self._starts_rng.integers(self._problem.size))
            if self._starts_rng.random() < ELITE_START_PROBABILITY:
                start = int(self._elite[0])
            circuit = self._build(policy, episodes, rng, start, no_choices(0))
            if circuit.length < self.length:
                self.tour, self.length = circuit

    def _build(
        self,
        policy: Policy,
        episodes: Episodes,
        rng: RandomState,
        start: int | None,
        choices: Choices,
    ) -> Circuit:
        _, weights, builder = self._traveller
        buffers = np.empty(MOVES), np.arange(MOVES, dtype=np.int32)
        learner = _Learner(
            policy, self._graph.candidates, self._plain_reward, episodes, rng, *buffers
        )
        _build_route(weights, builder, learner, *self._traveller.ends(start), choices)
        return Circuit.of(self._graph, with_dummy_city(self._problem, builder.route.copy()))


@kernel
def _build_route(
    weights: Weights, builder: Builder, learner: _Learner, start: int, end: int, choices: Choices
) -> None:
    policy, nearby = learner.policy, builder.around.nearby.cities
    begin(builder, start, end)
    first, step = learner.episodes.used[0], 1
    while builder.free.counts[1]:
        here, count = wide(builder.route[step - 1]), rate_moves(weights, builder, step, end)
        note_choice(builder, here, count, choices)
        moves = learner.moves[:count]
        for move in moves:
            column = column_of(learner.candidates, here, nearby[move])
            q = learner.plain_reward if column == NO_COLUMN else policy.values[here, column]
            learner.ratings[move] = q * builder.values.chances[move]
        best = greedy(learner.ratings, moves)
        chosen, _ = epsilon_greedy(
            learner.ratings, moves, best, policy.epsilon, policy.by_weight, learner.rng
        )
        taken = column_of(learner.candidates, here, nearby[chosen])
        if taken != NO_COLUMN:
            best_column = column_of(learner.candidates, here, nearby[best])
            record(
                learner.episodes, here, taken, taken if best_column == NO_COLUMN else best_column
            )
        go(builder, step, chosen)
        step += 1
    conclude(learner.episodes, first, learner.plain_reward)
