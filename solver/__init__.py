"""Travelling salesman problems solved by reinforcement learning. No Qt is needed.

>>> from solver import Problem, Settings, solve
>>> solve(Problem.from_coordinates([(0, 0), (4, 3), (4, 0), (0, 3)]), Settings(seed=1)).length
14.0
"""

from solver.distances import Metric
from solver.errors import InputError
from solver.observer import LiveRun, Observer, Snapshot
from solver.problem import Problem
from solver.result import Result
from solver.settings import Settings
from solver.solve import solve
from solver.version import __version__

__all__ = [
    "InputError",
    "LiveRun",
    "Metric",
    "Observer",
    "Problem",
    "Result",
    "Settings",
    "Snapshot",
    "__version__",
    "solve",
]
