"""Gives ρ, ε and θ for each point of a run."""

import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.base.errors import InputError, quoted
from solver.runs.budget import Budget
from solver.runs.history import History, thinned
from solver.runs.settings import Settings
from solver.runs.shapes import OWN_SCHEDULE, RISING, SHAPES

_CURVE_POINTS = 401
# A formula that is meant to end at 0 or 1 may miss it by this much.
_ROUNDING = 1e-9
_CURE = (
    "It must return a number for the way from the rates' start to their end, three numbers for "
    "rho, epsilon and theta, or a dictionary with some of these. Each lies from 0 to 1."
)


class Rates(NamedTuple):
    rho: float
    epsilon: float
    theta: float


class Schedule:
    """Moves each rate from its start to its end as the share f of the run passes.

    rate = start + (end − start)·shape(f)
    """

    def __init__(self, settings: Settings) -> None:
        self._shape = settings.value("schedule")
        if self._shape == OWN_SCHEDULE:
            raise InputError(
                "These settings had their own schedule, a Python function, which no file holds. "
                f"Give the function again, or set schedule to one of: {', '.join(SHAPES)}."
            )
        starts, ends = zip(*(_ends(settings, rate) for rate in Rates._fields), strict=True)
        self._start, self._end = Rates(*starts), Rates(*ends)
        self._asked_at: float | None = None

    def at(self, share: float) -> Rates:
        if not callable(self._shape):
            return self._between(SHAPES[self._shape](share))
        # A function may count or draw at random, so a snapshot must not call it again.
        if share != self._asked_at:
            self._asked_at, self._latest = share, self._own_rates(share)
        return self._latest

    def _between(self, way: float) -> Rates:
        pairs = zip(self._start, self._end, strict=True)
        return Rates(*(start + (end - start) * way for start, end in pairs))

    def _own_rates(self, share: float) -> Rates:
        place = f"At the share {share:.3g} of the run, the schedule's function"
        try:
            answer = self._shape(share)
        except Exception as error:
            raise InputError(f"{place} failed with {type(error).__name__}: {error}") from error
        try:
            return self._rates_of(answer, share)
        except (ValueError, OverflowError):
            raise InputError(f"{place} returned {quoted(repr(answer), 80)}. {_CURE}") from None

    def _rates_of(self, answer: object, share: float) -> Rates:
        """Read what a user's function returned, or raise `ValueError`."""
        if isinstance(answer, np.ndarray):
            answer = answer.tolist()
        if isinstance(answer, Sequence):
            answer = dict(zip(Rates._fields, answer, strict=True))
        if not isinstance(answer, Mapping):
            return self._between(_from_0_to_1(answer))
        if not answer.keys() <= set(Rates._fields):
            raise ValueError
        return self._between(share)._replace(**{r: _from_0_to_1(v) for r, v in answer.items()})


def _ends(settings: Settings, rate: str) -> tuple[float, float]:
    if not settings.abilities.learns:
        return math.nan, math.nan
    if settings.abilities.ranges is None:
        return settings.value(rate), settings.value(rate)
    low, high = settings.value(f"{rate}_min"), settings.value(f"{rate}_max")
    return (low, high) if settings.value(f"{rate}_direction") == RISING else (high, low)


def _from_0_to_1(value: object) -> float:
    if not isinstance(value, Real) or not -_ROUNDING <= float(value) <= 1 + _ROUNDING:
        raise ValueError
    return min(max(float(value), 0.0), 1.0)


def rate_curves(
    settings: Settings, history: History, is_steered: bool = False
) -> tuple[Floats, Floats2D]:
    """Return shares of the run, and a row of ρ, ε and θ for each.

    Only the history tells the rates of a run that was steered, or that had a function of its own.
    """
    if not (settings.has_own_schedule or is_steered):
        shares, schedule = np.linspace(0, 1, _CURVE_POINTS), Schedule(settings)
        return shares, np.array([schedule.at(share) for share in shares])
    # An iteration takes its rates from where the one before it ended.
    before, rows = thinned(history[:-1], _CURVE_POINTS), thinned(history[1:], _CURVE_POINTS)
    budget = Budget(settings.iterations, settings.time_limit)
    shares = np.array([budget.schedule_share(row["iteration"], row["seconds"]) for row in before])
    return shares, np.column_stack([rows[rate] for rate in Rates._fields])
