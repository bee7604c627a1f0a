"""Latitudes and longitudes."""

from functools import cached_property

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints
from solver.spaces import mercator
from solver.spaces.metrics import Metric, geo_degrees, geo_minutes, unit_vectors
from solver.spaces.plane import FormulaSpace
from solver.spaces.space import GLOBE, Lines
from solver.spaces.validation import check_on_globe

_CURVED_FROM_DEGREES = 3
_MOST_PIECES = 30_000
_MOST_ARCS_IN_OUTLINE = 1000
_INHABITED = np.array([(-165.0, -60.0), (175.0, 95.0)])
_AROUND_ONE_PLACE = np.array([(-4, -3), (4, 3)])
_TITLES = ("latitude", "longitude")


class Globe(FormulaSpace):
    """It has decimal degrees and great-circle kilometres, and is drawn in Mercator's projection."""

    unit = "km"
    surface = GLOBE
    length_remark = "in straight lines, not roads"
    matrix_remark = "Great-circle distances in kilometres."
    is_slow_to_measure = True

    def __init__(self, metric: Metric, data: Floats2D) -> None:
        super().__init__(metric, data)
        check_on_globe(self.data)

    @cached_property
    def integral(self) -> bool:
        return False

    def positions(self) -> Floats2D:
        return mercator.projected(self.data)

    def coordinates_at(self, places: Floats2D) -> Floats2D:
        return mercator.unprojected(places)

    def outline(self, positions: Floats2D, edges: tuple[Ints, Ints] | None) -> Floats2D:
        if not self.size:
            return _INHABITED
        if not np.ptp(positions, axis=0).any():
            return positions[0] + _AROUND_ONE_PLACE
        if edges is None or self.size > _MOST_ARCS_IN_OUTLINE:
            return positions
        arcs = mercator.great_circles(positions[edges[0]], positions[edges[1]], 8)
        x = arcs[:, :, 0].clip(positions[:, 0].min(), positions[:, 0].max())
        return np.column_stack([x.ravel(), arcs[:, :, 1].ravel()])

    def lines(self, starts: Floats2D, ends: Floats2D) -> Lines:
        """Return great circles. One that crosses the picture's cut is drawn from both ends."""
        long = np.abs(ends - starts).max(axis=1) > _CURVED_FROM_DEGREES
        if not long.any():
            return starts, ends
        pieces = int(np.clip(_MOST_PIECES // long.sum(), 1, 24))
        arcs = mercator.great_circles(starts[long], ends[long], pieces)
        short_by = (ends[long, 0] - arcs[:, -1, 0]).round()
        arriving = arcs[short_by != 0]
        arriving[:, :, 0] += short_by[short_by != 0, None]
        arcs = np.vstack([arcs, arriving])
        return (
            np.vstack([starts[~long], arcs[:, :-1].reshape(-1, 2)]),
            np.vstack([ends[~long], arcs[:, 1:].reshape(-1, 2)]),
        )

    def columns(self) -> dict[str, Floats]:
        return dict(zip(_TITLES, self.data.T, strict=True))


class TsplibGlobe(FormulaSpace):
    """TSPLIB's GEO has degrees and minutes as DDD.MM, and whole kilometres."""

    surface = GLOBE
    has_geometry = False  # two cities on one spot are 1 km apart
    is_slow_to_measure = True

    @cached_property
    def integral(self) -> bool:
        return True

    def ranking_points(self) -> Floats2D:
        return unit_vectors(np.degrees(self.points[:, :2]))

    def positions(self) -> Floats2D:
        return geo_degrees(self.data)[:, ::-1]

    def coordinates_at(self, places: Floats2D) -> Floats2D:
        return geo_minutes(places[:, ::-1])

    def columns(self) -> dict[str, Floats]:
        return dict(zip(_TITLES, geo_degrees(self.data).round(10).T, strict=True))
