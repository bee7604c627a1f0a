"""Makes Student's paired t-test. scipy has it too, but would add 140 MB to the executable."""

import math
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats


class Difference(NamedTuple):
    mean: float
    p_value: float
    """The test is two-sided."""
    margin: float
    """This is half the width of the 95% confidence interval."""


def paired_test(first: Floats, second: Floats) -> Difference:
    """Test the mean of `first` less `second`. It takes at least two pairs."""
    differences, freedom = first - second, len(first) - 1
    mean, error = differences.mean(), differences.std(ddof=1) / math.sqrt(len(first))
    angle = math.atan2(abs(mean), error * math.sqrt(freedom))
    low, high = 0.0, math.pi / 2
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if _probability_within(middle, freedom) < 0.95 else (low, middle)
    margin = error * math.sqrt(freedom) * math.tan(low)
    return Difference(float(mean), max(1 - _probability_within(angle, freedom), 0.0), float(margin))


def _probability_within(angle: float, freedom: int) -> float:
    """Return P(|t| < √freedom · tan(angle)), by Abramowitz and Stegun, 26.7.3 and 26.7.4."""
    sine, cosine, is_odd = math.sin(angle), math.cos(angle), freedom % 2
    powers = np.arange(2 + is_odd, freedom - 1, 2)
    series = 1 + float(np.cumprod((powers - 1) / powers * cosine**2).sum())
    if not is_odd:
        return sine * series
    return (angle + (sine * cosine * series if freedom > 1 else 0.0)) / (math.pi / 2)
