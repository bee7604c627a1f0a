"""Plots an episode's reward, which is minus its cost, on a log scale: early ones cost far more."""

import numpy as np

from solver.base.arrays import Floats
from solver.base.svg import round_numbers

_MOST_TICKS = 5
_WINDOWS_A_RUN = 20


def heights(costs: Floats) -> Floats:
    return -np.log10(np.maximum(costs, 1))


def ticks(low: float, high: float) -> list[tuple[float, str]]:
    """Return round rewards between two heights, each after its own height."""
    costs = round_numbers(max(10**-high, 1), 10**-low, range(int(-low) + 1), _MOST_TICKS)
    return [(-np.log10(cost), f"−{cost:,.0f}") for cost in costs]


def running_mean(costs: Floats) -> Floats:
    """Return for each episode the mean of those around it. A single fall says little."""
    reach, known = len(costs) // (2 * _WINDOWS_A_RUN), ~np.isnan(costs)
    places = np.arange(len(costs))
    first, last = np.maximum(places - reach, 0), np.minimum(places + reach + 1, len(costs))
    sums, counts = (np.append(0, each.cumsum()) for each in (np.nan_to_num(costs), known))
    means = (sums[last] - sums[first]) / np.maximum(counts[last] - counts[first], 1)
    return np.where(known, means, np.nan)
