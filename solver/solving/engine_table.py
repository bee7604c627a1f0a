"""The engine behind each preset, and behind each method that takes none."""

from collections.abc import Callable

from solver.engines.baselines.annealing import Annealing
from solver.engines.baselines.greedy_edge import GreedyEdge
from solver.engines.baselines.nearest_neighbour import NearestNeighbour
from solver.engines.baselines.random_routes import RandomRoutes
from solver.engines.baselines.two_opt import TwoOpt
from solver.engines.best.engine import BestEngine
from solver.engines.engine import TourEngine
from solver.engines.gradual import GradualEngine
from solver.engines.hybrid.engine import HybridEngine
from solver.engines.network.one_pass import OnePass
from solver.engines.network.prior import NetworkPriorEngine
from solver.engines.plugin.tours import PluginTourEngine
from solver.engines.tuned import TunedEngine
from solver.problem import Problem
from solver.runs.catalogue import METHODS
from solver.runs.plugins import PLUGIN_ENGINE
from solver.runs.settings import Settings


def _published(problem: Problem, settings: Settings) -> TourEngine:
    return METHODS[settings.method].module().TableLearner(problem, settings)


def _tuned(problem: Problem, settings: Settings) -> TourEngine:
    return (NetworkPriorEngine if settings.uses_network else TunedEngine)(problem, settings)


ENGINES: dict[str, Callable[[Problem, Settings], TourEngine]] = {
    "published": _published,
    "tuned": _tuned,
    "gradual": GradualEngine,
    "hybrid": HybridEngine,
    "best": BestEngine,
    "random": RandomRoutes,
    "nearest-neighbour": NearestNeighbour,
    "greedy": GreedyEdge,
    "two-opt": TwoOpt,
    "annealing": Annealing,
    "network": OnePass,
    PLUGIN_ENGINE: PluginTourEngine,
}


def engine_for(problem: Problem, settings: Settings) -> TourEngine:
    """Build the engine that the preset names."""
    if (name := settings.abilities.engine) not in ENGINES:
        raise LookupError(f"The preset {settings.preset} names the unknown engine {name}.")
    return ENGINES[name](problem, settings)
