"""Records a run, with a row for its starting tour and then one for each iteration."""

from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

History = NDArray[np.void]

COLUMNS = ("iteration", "seconds", "length", "best", "rho", "epsilon", "theta")
ROW = np.dtype([(name, "<f8") for name in COLUMNS])
MAX_ROWS = 2**17


class Stage(StrEnum):
    """Names the part of a run that first found a tour."""

    START = "start"
    LEARNING = "learning"
    RECOMBINATION = "recombination"
    PROOF = "proof"
    BASELINE = "baseline"
    ROUTING = "routing"
    """PyVRP planned a day with hours, loads or vehicles."""
    NETWORK = "network"


class Recorder:
    """Keeps every row up to `MAX_ROWS`, then every second, fourth, … and always the latest."""

    def __init__(self, row: np.dtype = ROW) -> None:
        self._rows = np.empty(MAX_ROWS + 1, dtype=row)
        self._kept = 0
        self._added = 0
        self._stride = 1
        self._latest_is_extra = False

    def add(self, row: tuple[Any, ...] | float) -> None:
        if self._kept == MAX_ROWS:
            self._kept //= 2
            self._rows[: self._kept] = self._rows[:MAX_ROWS:2]
            self._stride *= 2
        self._rows[self._kept] = row
        self._latest_is_extra = self._added % self._stride != 0
        if not self._latest_is_extra:
            self._kept += 1
        self._added += 1

    def rows(self, most: int = MAX_ROWS + 1) -> NDArray[Any]:
        count = self._kept + 1 if self._latest_is_extra else self._kept
        return thinned(self._rows[:count], most)


def late_reward(history: History) -> float:
    """Return the mean reward of an episode in the last quarter of a run, or 0 before the first."""
    costs = history["length"][1:]
    return -float(costs[len(costs) * 3 // 4 :].mean()) if len(costs) else 0.0


def thinned(history: NDArray[Any], most: int) -> NDArray[Any]:
    """Return a copy of at most `most` evenly spread rows, the first and last among them."""
    count = min(most, len(history))
    return history[np.linspace(0, len(history) - 1, count).round().astype(int)]
