"""Stops on the globe, with the quickest or the shortest way along the streets as distances."""

from functools import cached_property

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints
from solver.base.errors import InputError
from solver.base.limits import MAX_ROAD_STOPS
from solver.base.work import Progress
from solver.spaces import mercator
from solver.spaces.globe import Globe
from solver.spaces.metrics import Metric
from solver.spaces.roads.area import Area
from solver.spaces.roads.joints import Joined
from solver.spaces.roads.legs import RoadLegs
from solver.spaces.roads.roads import Roads, places_of
from solver.spaces.roads.rules import PROFILES
from solver.spaces.space import Journey, Lines, Mention, Pair

_MILLISECONDS_A_MINUTE, _MILLIMETRES_A_KM = 60_000, 1_000_000
_VIEW_MARGIN_METRES = 150


class RoadSpace(Globe):
    has_geometry = False
    is_slow_to_measure = False
    needs_search = True
    surface = ""

    def __init__(self, roads: Roads, data: Floats2D) -> None:
        if len(data) > MAX_ROAD_STOPS:
            raise InputError(
                f"{len(data):,} stops are more than the limit of {MAX_ROAD_STOPS:,} for a street "
                "map. Split them into smaller groups."
            )
        super().__init__(Metric.SPHERE, data)
        self.roads, self.credit, self.travel = roads, roads.streets.credit, roads.travel
        self.length_remark = words = PROFILES[roads.travel].words
        self.unit, self.least = ("min", "quickest") if roads.by_time else ("km", "shortest")
        what = "Minutes without traffic" if roads.by_time else "Kilometres"
        self.matrix_remark = f"{what} {words}. Streets: {self.credit}."
        self._costs_per_unit = _MILLISECONDS_A_MINUTE if roads.by_time else _MILLIMETRES_A_KM

    def with_data(self, data: Floats2D) -> "RoadSpace":
        return RoadSpace(self.roads, data)

    @cached_property
    def symmetric(self) -> bool:
        return False

    @property
    def fingerprint(self) -> str:
        return self.roads.fingerprint

    @cached_property
    def _joined(self) -> tuple[Joined, np.ndarray]:
        if not self.size:  # an empty map needs no network
            return Joined([], {}, {}), np.zeros(0, dtype=int)
        return self.roads.router.join(places_of(self.data))

    def _pairs(self, origins: np.ndarray, targets: np.ndarray) -> list[Pair]:
        self.check_reachable()
        numbers = self._joined[1]
        return list(zip(numbers[origins].tolist(), numbers[targets].tolist(), strict=True))

    def distances(self, origins: np.ndarray, targets: np.ndarray) -> Floats:
        origins, targets = np.broadcast_arrays(origins, targets)
        if origins.size > 2 * self.size:
            return self.matrix()[origins, targets]
        costs = [*map(self.roads.router.cost, self._pairs(origins.ravel(), targets.ravel()))]
        return np.reshape(costs, origins.shape) / self._costs_per_unit

    def matrix(self, progress: Progress | None = None, threads: int | None = None) -> Floats2D:
        self.check_reachable()
        table = self.roads.router.table(numbers := self._joined[1], progress, threads)
        return table.costs[table.cells(numbers)] / self._costs_per_unit

    def lengths_and_times(self, progress: Progress | None = None) -> tuple[Floats2D, Floats2D]:
        self.check_reachable()
        table = self.roads.router.table(numbers := self._joined[1], progress)
        cells = table.cells(numbers)
        return self._kilometres_and_minutes(table.costs[cells], table.others[cells])

    def journey(self, origins: Ints, targets: Ints) -> Journey:
        legs = [*map(self.roads.router.leg, self._pairs(origins, targets))]
        costs, others = np.reshape([(leg.cost, leg.other) for leg in legs], (-1, 2)).T
        return Journey(
            *self._kilometres_and_minutes(costs, others),
            [leg.places for leg in legs],
            [leg.ferries for leg in legs],
        )

    def ways_taken(self, origins: Ints, targets: Ints) -> np.ndarray:
        """Return the ways of the map that these legs follow."""
        numbers = self._joined[1]
        pairs = zip(numbers[origins].tolist(), numbers[targets].tolist(), strict=True)
        legs = (self.roads.router.leg(pair) for pair in pairs)
        return np.concatenate([np.zeros(0, dtype=int), *(leg.ways for leg in legs)])

    def _kilometres_and_minutes(
        self, costs: np.ndarray, others: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        lengths, times = (others, costs) if self.roads.by_time else (costs, others)
        return lengths / _MILLIMETRES_A_KM, times / _MILLISECONDS_A_MINUTE

    def ranking_points(self) -> None:
        return None

    def faults(self) -> dict[int, str]:
        return self._joined[0].faults

    def warnings(self) -> dict[int, str]:
        return self._joined[0].warnings

    def fault_text(self, faults: dict[int, str], mention: Mention, most: int = 20) -> str:
        them = "it" if len(faults) == 1 else "them"
        cure = f"Move or remove {them}, or choose another map or way of travel."
        return f"{super().fault_text(faults, mention, most)} {cure}"

    def outline(self, positions: Floats2D, edges: tuple[Ints, Ints] | None) -> Floats2D:
        if not self.size:
            return mercator.uncut(self.roads.streets.extent.corners)
        tracks = self.journey(*edges).tracks if edges and not self.faults() else []
        area = Area.around(np.vstack([places_of(self.data), *tracks]))
        return mercator.uncut(area.widened(_VIEW_MARGIN_METRES / min(self.size, 3)).corners)

    def positions(self) -> Floats2D:
        return mercator.uncut(places_of(self.data))

    def approaches(self) -> Lines:
        joined = np.flatnonzero((numbers := self._joined[1]) >= 0)
        joints = [self.roads.router.place(number) for number in numbers[joined].tolist()]
        return self.positions()[joined], mercator.uncut(np.reshape(joints, (-1, 2)))

    def leg_tracer(self) -> RoadLegs | None:
        return RoadLegs(self.roads, self._costs_per_unit) if self.size else None
