"""The registry of learning methods and presets."""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType


@dataclass(frozen=True)
class Method:
    label: str
    summary: str
    module_name: str
    """Defines `TableLearner` and `CandidateLearner`. It is imported late, since it loads numba."""
    paper_iterations: int

    def module(self) -> ModuleType:
        return import_module(self.module_name)


@dataclass(frozen=True)
class Preset:
    label: str
    summary: str


METHODS = {
    "ant-q": Method(
        "Ant-Q",
        "A colony of ants builds routes side by side, and marks the edges of short routes for "
        "the next ants.",
        "solver.learning.ant_q",
        paper_iterations=10,
    ),
    "q-learning": Method(
        "Q-learning",
        "One traveller builds route after route, and rates each move by its length and the best "
        "move that could follow.",
        "solver.learning.q_learning",
        paper_iterations=300,
    ),
    "sarsa": Method(
        "SARSA",
        "One traveller builds route after route, and rates each move by its length and the move "
        "it really makes next.",
        "solver.learning.sarsa",
        paper_iterations=300,
    ),
}

PRESETS = {
    "best": Preset(
        "Best routes",
        "The learner proposes changes and a local search polishes them. Use this to get a short "
        "route.",
    ),
    "published": Preset(
        "As published",
        "The method exactly as in the paper. Good for watching it learn; its routes stay far "
        "from the shortest.",
    ),
    "fixed": Preset(
        "Fixed parameters",
        "The published method with ρ, ε and θ held at 0.5. The paper does not give its own "
        "constants.",
    ),
}
