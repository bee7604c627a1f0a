"""Reads a whole OpenStreetMap file with osmium."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solver.base.deferred import DeferredModule
from solver.base.errors import Cancelled, InputError
from solver.base.work import Progress
from solver.formats.osm.collector import NODE_KEYS, WAY_KEYS, Collector, Members
from solver.formats.osm.outlines import BUILDING_KEY
from solver.formats.osm.pieces import DAMAGED, pieces
from solver.spaces.roads.area import Area
from solver.spaces.roads.street_map import StreetMap

if TYPE_CHECKING:
    import osmium
else:
    osmium = DeferredModule("osmium")

# The share of the time that has passed after each pass through the file
_RELATIONS_READ, _NODES_READ, _WAYS_READ = 0.02, 0.15, 0.97


def scan(path: Path, progress: Progress | None) -> StreetMap:
    """Read relations, nodes and ways in a pass each, so that their order does not matter."""
    kinds, filters = osmium.osm, osmium.filter
    collector, reader = Collector(), _Reader(path, progress)
    places = osmium.index.create_map("flex_mem")
    locator = osmium.NodeLocationsForWays(places)
    locator.ignore_errors()  # an extract cuts the ways that leave it
    reader.read(kinds.RELATION, _RELATIONS_READ, [collector])
    reader.read(kinds.NODE, _NODES_READ, [locator, filters.KeyFilter(*NODE_KEYS), collector])
    members = Members(collector)
    chains = [[filters.KeyFilter(*WAY_KEYS), locator, collector]]
    chains.append([filters.KeyFilter(BUILDING_KEY), locator, collector.outlines])
    if borders := collector.names.member_ids:
        chains.append([filters.IdFilter(borders), locator, collector.names])
    if members.ids:
        chains.append([filters.IdFilter(members.ids), locator, members])
    reader.read(kinds.WAY, _WAYS_READ, *chains, has_begun=lambda: collector.has_streets)
    places.clear()
    return collector.street_map(path.name, reader.area, members)


class _Reader:
    def __init__(self, path: Path, progress: Progress | None) -> None:
        self._path, self._progress = path, progress
        self._share = 0.0
        self._thread_pool = osmium.io.ThreadPool(2)
        self.area: Area | None = None
        """What the file says that it covers."""

    def read(
        self,
        kind: Any,
        share: float,
        *chains: list[Any],
        has_begun: Callable[[], bool] = lambda: True,
    ) -> None:
        """Pass the objects of one kind along each chain of filters and handlers.

        What is passed over before the work `has_begun` takes little time, and is no progress.
        """
        skipped = 0.0
        with closing(pieces(self._path)) as parts:
            for piece in parts:
                for chain in chains:
                    self._apply(osmium.io.FileBuffer(piece.content, piece.format), kind, chain)
                skipped = skipped if has_begun() else piece.share
                if self._progress:
                    done = (piece.share - skipped) / (1 - skipped or 1)
                    self._progress.measuring(self._share + (share - self._share) * done)
                    if self._progress.should_stop():
                        raise Cancelled
        self._share = share

    def _apply(self, file: Any, kind: Any, chain: list[Any]) -> None:
        try:
            with osmium.io.Reader(file, kind, self._thread_pool) as reader:
                if (box := reader.header().box()).valid():
                    low, high = box.bottom_left, box.top_right
                    self.area = Area(low.lat, low.lon, high.lat, high.lon)
                osmium.apply(reader, *chain)
        except InputError:
            raise
        except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError):
            raise InputError(DAMAGED) from None
