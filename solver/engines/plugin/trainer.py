"""Leads a user's learner through episodes, and checks what it answers."""

import inspect
import math
import time
from collections.abc import Callable, Generator
from contextlib import AbstractContextManager
from numbers import Integral, Real
from typing import Any, Protocol

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints
from solver.base.errors import InputError, quoted
from solver.runs.learner import Learner, Step
from solver.runs.plugins import fault, naming_faults, plugins
from solver.runs.schedule import Rates, Schedule
from solver.runs.settings import Settings

_SECONDS_AT_A_TIME = 0.01


class Walk(Protocol):
    """This is one episode's way through a task."""

    state: int

    def moves(self) -> Ints:
        """Return a new array of the open moves, which is empty at the end."""

    def take(self, move: int) -> float:
        """Make an open move, and return its cost."""


class Trainer:
    def __init__(
        self, settings: Settings, shape: tuple[int, int], costs: Callable[[int], Floats]
    ) -> None:
        self._class = plugins()[settings.method].learner
        self._shape = shape
        functions = inspect.getmembers(self._class, inspect.isfunction)
        # These are the functions that the user wrote.
        self._code = {
            name: inspect.unwrap(function).__code__
            for name, function in functions
            if function is not getattr(Learner, name, None)
        }
        rates = Schedule(settings).at(0.0)
        with self._naming_faults("__init__"):
            self._learner = learner = self._class()
            learner.q, learner.costs = np.zeros(shape), costs
            learner.rng = np.random.default_rng(settings.value("seed"))
            learner.rho, learner.epsilon, learner.theta = rates
        self._call("start")
        self._check_q("start")

    @property
    def q(self) -> Floats2D:
        return np.require(self._learner.q, np.float64, ["C", "W"])

    def episode(self, walk: Walk, rates: Rates, most_steps: int) -> Generator[None, None, float]:
        """Let the learner walk to the end, or for so many steps, and return the total cost."""
        self._learner.rho, self._learner.epsilon, self._learner.theta = rates
        steps: list[Step] = []
        total, due = 0.0, time.monotonic() + _SECONDS_AT_A_TIME
        while len(steps) < most_steps and len(walk.moves()):
            state, move = walk.state, self._choice(walk)
            total += (cost := walk.take(move))
            steps.append(
                Step(state, move, self._reward(state, move, cost), walk.state, walk.moves())
            )
            self._call("update", steps[-1])
            if time.monotonic() > due:
                self._check_q("update")
                yield
                due = time.monotonic() + _SECONDS_AT_A_TIME
        self._check_q("update")
        if "end_episode" in self._code:
            self._call("end_episode", steps, total)
            self._check_q("end_episode")
        return total

    def _choice(self, walk: Walk) -> int:
        move = self._call("choose", walk.state, walk.moves())
        if not isinstance(move, Integral) or move not in walk.moves():
            raise self._fault("choose", f"returned {quoted(move)}, which is not one of the moves")
        return int(move)

    def _reward(self, state: int, move: int, cost: float) -> float:
        reward = self._call("reward", state, move, cost)
        if not isinstance(reward, Real) or not math.isfinite(reward):
            raise self._fault("reward", f"returned {quoted(reward)}, which is no finite number")
        return float(reward)

    def _check_q(self, after: str) -> None:
        q = getattr(self._learner, "q", None)
        if not (isinstance(q, np.ndarray) and q.shape == self._shape and q.dtype.kind == "f"):
            raise self._fault(after, f"must leave self.q an array of floats of shape {self._shape}")
        if not (math.isfinite(q.min()) and math.isfinite(q.max())):
            raise self._fault(after, "left a value in self.q that is no finite number")

    def _call(self, name: str, *arguments: object) -> Any:
        try:
            return getattr(self._learner, name)(*arguments)
        except (Exception, SystemExit):
            with self._naming_faults(name):  # only now, since it would slow every step
                raise

    def _naming_faults(self, name: str) -> AbstractContextManager[None]:
        return naming_faults({code.co_filename for code in self._code.values()}, self._place(name))

    def _fault(self, name: str, what: str) -> InputError:
        return fault(self._place(name), f"{name} {what}")

    def _place(self, name: str) -> str:
        """Say where the user defined this function, or else any other of the class."""
        code = self._code.get(name) or next(iter(self._code.values()), None)
        return f"{code.co_filename}, line {code.co_firstlineno}" if code else self._class.__name__
