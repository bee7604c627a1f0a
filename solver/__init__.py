"""Travelling salesman problems solved by reinforcement learning. No Qt is needed.

>>> from solver import Problem, Settings, solve
>>> solve(Problem.from_coordinates([(0, 0), (4, 3), (4, 0), (0, 3)]), Settings(seed=1)).length
14.0
"""

from solver.distances import Metric
from solver.errors import Cancelled, InputError
from solver.grid.tile_map import TileMap
from solver.observer import LiveRun, Observer, Snapshot
from solver.problem import Problem
from solver.prove import prove
from solver.result import Result
from solver.settings import Settings
from solver.solve import solve
from solver.version import __version__

__all__ = [
    "Cancelled",
    "InputError",
    "LiveRun",
    "Metric",
    "Observer",
    "Problem",
    "Result",
    "Settings",
    "Snapshot",
    "TileMap",
    "__version__",
    "prove",
    "solve",
]
