"""Travelling salesman problems solved by reinforcement learning. No Qt is needed.

>>> from solver import Problem, Settings, solve
>>> solve(Problem.from_coordinates([(0, 0), (4, 3), (4, 0), (0, 3)]), Settings(seed=1)).length
14.0
"""

from solver.aliases import install_aliases
from solver.base.errors import Cancelled, InputError
from solver.problem import Problem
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
from solver.study.comparing import Comparison, compare
from solver.version import __version__

__all__ = [
    "Cancelled",
    "Comparison",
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
    "TileMap",
    "__version__",
    "compare",
    "load_plugin",
    "prove",
    "register_method",
    "solve",
]

install_aliases()
