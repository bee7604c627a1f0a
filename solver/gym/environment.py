"""What the two environments share."""

from abc import ABC, abstractmethod
from os import PathLike
from typing import Any

import gymnasium
import numpy as np

from solver.base.arrays import Flags
from solver.base.errors import InputError, quoted
from solver.formats import read_problem
from solver.problem import Problem

Info = dict[str, Any]


class Environment(gymnasium.Env[Any, Any], ABC):
    """An environment has no chance in it, and rewards each action with minus its cost."""

    def __init__(self, problem: Problem | str | PathLike[str]) -> None:
        if isinstance(problem, str | PathLike):
            problem = read_problem(problem)
        if not isinstance(problem, Problem):
            raise InputError(f"{quoted(problem)} is no problem. Give a Problem, or a file's name.")
        self.problem = problem

    @abstractmethod
    def action_masks(self) -> Flags:
        """Tell for each action whether it is open now."""

    @abstractmethod
    def _begin(self) -> None: ...

    @abstractmethod
    def _act(self, action: int) -> float:
        """Take an action, and return its cost."""

    @abstractmethod
    def _is_over(self) -> bool: ...

    @abstractmethod
    def _observation(self) -> Any: ...

    def _info(self) -> Info:
        return {"action_mask": self.action_masks().astype(np.int8)}  # as `Space.sample` takes it

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Any, Info]:
        super().reset(seed=seed)
        self._begin()
        return self._observation(), self._info()

    def step(self, action: int) -> tuple[Any, float, bool, bool, Info]:
        if not self.action_space.contains(action):
            last = len(self.action_masks()) - 1
            raise InputError(f"There is no action {quoted(action)}. Give one from 0 to {last:,}.")
        reward = 0.0 if self._is_over() else -float(self._act(int(action)))
        return self._observation(), reward, self._is_over(), False, self._info()
