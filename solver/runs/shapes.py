"""Lists the shapes of a schedule.

A shape turns the share of the run that has passed into the share of the way that each rate has
gone, from its start to its end. Both run from 0 to 1.
"""

import math
from collections.abc import Callable

_DECAY = 5.0
_LEVELS = 4


def linear(share: float) -> float:
    return share


def exponential(share: float) -> float:
    """Change quickly at first. Unlike a constant factor, this can also start or end at 0."""
    return math.expm1(-_DECAY * share) / math.expm1(-_DECAY)


def cosine(share: float) -> float:
    """Change slowly at both ends, and quickly in the middle."""
    return (1 - math.cos(math.pi * share)) / 2


def step(share: float) -> float:
    """Hold each of a few evenly spaced levels for an equal part of the run."""
    return min(math.floor(_LEVELS * share) / (_LEVELS - 1), 1.0)


SHAPES: dict[str, Callable[[float], float]] = {
    "linear": linear,
    "exponential": exponential,
    "cosine": cosine,
    "step": step,
}
PAPER_SHAPE = "linear"
OWN_SCHEDULE = "own"
"""This stands for a user's function wherever settings are stored or shown."""
FALLING, RISING = "falling", "rising"
