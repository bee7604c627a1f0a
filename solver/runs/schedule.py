from typing import NamedTuple

from solver.runs.settings import Settings


class Rates(NamedTuple):
    rho: float
    epsilon: float
    theta: float


class Schedule:
    """Changes ρ, ε and θ linearly with the share f of the run that has passed.

    ρ = ρmax − (ρmax − ρmin)·f     ε = εmax − (εmax − εmin)·f     θ = θmin + (θmax − θmin)·f
    """

    def __init__(self, settings: Settings) -> None:
        if settings.abilities.ranges is None:
            self._high = self._low = Rates(*map(settings.value, Rates._fields))
        else:
            self._high = Rates(*(settings.value(f"{rate}_max") for rate in Rates._fields))
            self._low = Rates(*(settings.value(f"{rate}_min") for rate in Rates._fields))

    def at(self, share: float) -> Rates:
        high, low = self._high, self._low
        return Rates(
            rho=high.rho - (high.rho - low.rho) * share,
            epsilon=high.epsilon - (high.epsilon - low.epsilon) * share,
            theta=low.theta + (high.theta - low.theta) * share,
        )
