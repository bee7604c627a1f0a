"""The method `network` builds one route, with no search and no learning on the problem."""

import numpy as np

from solver.engines.baselines.engine import BaselineEngine, Building
from solver.engines.engine import QView
from solver.engines.network.traveller import traveller_for
from solver.network.routes import greedy_route, no_choices
from solver.problem import Problem
from solver.runs.history import Stage
from solver.runs.settings import Settings
from solver.tours.dummy_city import with_dummy_city


class OnePass(BaselineEngine):
    finder = Stage.NETWORK

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem, settings)
        self._settings = settings
        self._view: QView | None = None

    def first_circuit(self) -> Building:
        traveller = yield from traveller_for(self.problem, self._settings)
        choices, origins = (
            no_choices(self.problem.size),
            np.arange(self.problem.size, dtype=np.int32),
        )
        route = yield from greedy_route(
            traveller.weights, traveller.builder, *traveller.ends(), choices
        )
        self._view = QView(
            choices.chances,
            origins,
            choices.targets,
            meaning="The network's ratings",
            holds_q=False,
        )
        return with_dummy_city(self.problem, route)

    def ratings_view(self) -> QView | None:
        return self._view
