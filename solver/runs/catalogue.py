"""Lists the tasks and the learning methods."""

from dataclasses import dataclass, replace
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

from solver.spaces.metrics import Metric


class Ranges(NamedTuple):
    rho_max: float
    rho_min: float
    epsilon_max: float
    epsilon_min: float
    theta_min: float
    theta_max: float


class Rule(NamedTuple):
    """Says how a method chooses and learns, for the engines that serve all methods."""

    on_policy: bool = False
    """If true, the future value is that of the move taken next, and not of the best move."""
    delays_reward: bool = False
    """If true, rewards are added only once all episodes have ended, as pheromone is."""
    by_weight: bool = False
    """If true, exploring draws in proportion to the values, and not uniformly."""


@dataclass(frozen=True)
class Method:
    label: str
    summary: str
    module_name: str
    """This module's `TableLearner` is the published form. It loads numba, so is imported late."""
    rule: Rule
    paper_iterations: int
    formula: str
    """The window shows this beside a single move: the update, and what the labels mean."""
    not_updated: str = "The move to the last city gets no update."
    """The window says this when a single move has no update."""
    tile_summary: str = ""
    """It is empty if the method does not apply in the tile world."""

    def for_task(self, task: str) -> "Method | None":
        """Return the method with its summary for a task, or None if it cannot do that task."""
        if task == TOUR:
            return self
        return replace(self, summary=self.tile_summary) if self.tile_summary else None

    def module(self) -> ModuleType:
        return import_module(self.module_name)


@dataclass(frozen=True)
class Task:
    label: str
    summary: str
    metrics: tuple[Metric, ...] = tuple(Metric)
    """The task can be set for a problem with one of these metrics."""
    most_cities_for_quick_snapshots: int = 0
    """Up to this size, a snapshot costs too little time to slow a run."""
    is_one_path: bool = False
    """If true, a run walks on the map from a start to a goal, and knows the shortest length."""
    presets_to_compare: tuple[str, ...] = ("published", "fixed")
    """A comparison takes these unless the user chooses others."""


TOUR, TILE_WORLD = "tour", "tile-world"
TASKS = {
    TOUR: Task(
        "Visit all cities",
        "Find a short order of the cities, going around obstacles.",
        most_cities_for_quick_snapshots=500,
    ),
    TILE_WORLD: Task(
        "Tile world",
        "Learn the way from a start city to a goal city, one tile at a time.",
        (Metric.GRID,),
        is_one_path=True,
        presets_to_compare=("best",),  # under the paper's θ, most runs miss a far goal
    ),
}


METHODS = {
    "ant-q": Method(
        "Ant-Q",
        "A colony of ants builds routes side by side, and marks the edges of short routes for "
        "the next ants.",
        "solver.engines.published.ant_q",
        Rule(delays_reward=True, by_weight=True),
        paper_iterations=10,
        formula="Q ← (1 − ρ)·Q + ρ·θ·best next Q. Labels: (1 − ρ)·Q + ρ / distance",
    ),
    "q-learning": Method(
        "Q-learning",
        "One traveller builds route after route, and rates each move by its length and the best "
        "move that could follow.",
        "solver.engines.published.q_learning",
        Rule(),
        paper_iterations=300,
        formula="Q ← (1 − ρ)·Q + ρ·(−distance + θ·best next Q). Labels: Q before the move",
        tile_summary="Rates each step by its cost and the best step that could follow.",
    ),
    "sarsa": Method(
        "SARSA",
        "One traveller builds route after route, and rates each move by its length and the move "
        "it really makes next.",
        "solver.engines.published.sarsa",
        Rule(on_policy=True),
        paper_iterations=300,
        formula="Q ← (1 − ρ)·Q + ρ·(−distance + θ·Q of the next move). Labels: Q before the move",
        not_updated="SARSA updates this move once it has chosen the next.",
        tile_summary="Rates each step by its cost and the step that it really takes next.",
    ),
}
