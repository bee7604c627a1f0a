"""Draws a tour in each iteration, with the same chance for all that keep the constraints."""

import numpy as np

from solver.base.arrays import Ints, RandomState
from solver.base.work import Work
from solver.compiled.kernel import kernel
from solver.compiled.rng import shuffle, uniform
from solver.engines.baselines.engine import BaselineEngine, Building
from solver.runs.schedule import Rates
from solver.tours.chains import Chains, append_chain, chains_of


class RandomRoutes(BaselineEngine):
    def first_circuit(self) -> Building:
        self._chains = chains = chains_of(self.problem)
        entries = np.flatnonzero(chains.other_end >= 0).astype(np.int32)
        is_first = chains.position[entries] <= chains.position[chains.other_end[entries]]
        self._firsts = entries[is_first]
        yield
        return self._drawn()

    def iterate(self, rates: Rates, share: float) -> Work:
        self.show(self._drawn())
        yield from ()

    def _drawn(self) -> Ints:
        circuit = self._chains.order.copy()
        _draw(self._chains, self._firsts, self.problem.symmetric, circuit, self.rng)
        return circuit


@kernel
def _draw(chains: Chains, firsts: Ints, symmetric: bool, circuit: Ints, rng: RandomState) -> None:
    shuffle(rng, firsts)
    filled = chains.begin
    for first in firsts:
        entry = chains.other_end[first] if symmetric and uniform(rng) < 0.5 else first
        filled = append_chain(chains, entry, circuit, filled)
