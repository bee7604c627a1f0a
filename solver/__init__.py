"""Travelling salesman problems solved by reinforcement learning. No Qt is needed.

>>> from solver import Problem, Settings, solve
>>> solve(Problem.from_coordinates([(0, 0), (4, 3), (4, 0), (0, 3)]), Settings(seed=1)).length
14.0
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from solver.aliases import install_aliases
from solver.base.errors import Cancelled, InputError
from solver.problem import Problem
from solver.problem.day import Day, Terms, Vehicle
from solver.runs.history import Stage
from solver.runs.learner import Learner, Step
from solver.runs.observer import LiveRun, Observer, Snapshot
from solver.runs.plugins import load_plugin, register_method
from solver.runs.project import Project
from solver.runs.result import Ending, Result
from solver.runs.settings import Settings
from solver.solving.prove import prove
from solver.solving.solve import solve
from solver.spaces.grid.tile_map import TileMap
from solver.spaces.metrics import Metric
from solver.spaces.roads.roads import Roads
from solver.version import __version__

if TYPE_CHECKING:
    from solver.study.comparing import Comparison, compare

__all__ = [
    "Cancelled",
    "Comparison",
    "Day",
    "Ending",
    "InputError",
    "Learner",
    "LiveRun",
    "Metric",
    "Observer",
    "Problem",
    "Project",
    "Result",
    "Roads",
    "Settings",
    "Snapshot",
    "Stage",
    "Step",
    "Terms",
    "TileMap",
    "Vehicle",
    "__version__",
    "compare",
    "load_plugin",
    "prove",
    "register_method",
    "solve",
]


def __getattr__(name: str) -> Any:
    """Load the studies only when they are asked for, since that takes as long as all the rest."""
    if name in ("Comparison", "compare"):
        return getattr(import_module("solver.study.comparing"), name)
    raise AttributeError(f"module 'solver' has no attribute {name!r}")


install_aliases()
