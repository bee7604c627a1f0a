"""Reads a whole OpenStreetMap file with osmium."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from solver.base.deferred import DeferredModule
from solver.base.errors import Cancelled, InputError
from solver.base.work import Progress
from solver.formats.osm import dialects
from solver.formats.osm.collector import NODE_KEYS, WAY_KEYS, Collector, Members, NegativeIds
from solver.formats.osm.outlines import BUILDING_KEY
from solver.formats.osm.pieces import DAMAGED, Piece, pieces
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
    try:
        return _scan(path.name, _Reader(path, progress, as_xml=False))
    except NegativeIds:  # they are rare in PBF, and only XML is renumbered
        pass
    try:
        return _scan(path.name, _Reader(path, progress, as_xml=True))
    except NegativeIds:
        raise InputError(DAMAGED) from None


def _scan(name: str, reader: "_Reader") -> StreetMap:
    kinds, filters, collector = osmium.osm, osmium.filter, Collector()
    places = osmium.index.create_map("flex_mem")
    locator = osmium.NodeLocationsForWays(places)
    locator.ignore_errors()  # an extract cuts the ways that leave it
    reader.read(kinds.RELATION, _RELATIONS_READ, [collector])
    reader.read(kinds.NODE, _NODES_READ, [locator, filters.KeyFilter(*NODE_KEYS), collector])
    members = Members(collector)
    member_ids = [*members.ids, *collector.names.member_ids]
    if min(member_ids, default=0) < 0:
        raise NegativeIds
    chains = [[filters.KeyFilter(*WAY_KEYS), locator, collector]]
    chains.append([filters.KeyFilter(BUILDING_KEY), locator, collector.outlines])
    if member_ids:  # one filter for both, since each takes up to 200 MB
        chains.append([filters.IdFilter(member_ids), locator, collector.names, members])
    reader.read(kinds.WAY, _WAYS_READ, *chains, has_begun=lambda: collector.has_streets)
    places.clear()
    streets = collector.street_map(name, [*reader.areas], members)
    return replace(streets, is_incomplete=reader.is_incomplete)


class _Reader:
    def __init__(self, path: Path, progress: Progress | None, as_xml: bool) -> None:
        self._path, self._progress, self._as_xml = path, progress, as_xml
        self._share = 0.0
        self._thread_pool = osmium.io.ThreadPool(2)
        self.areas: dict[Area, None] = {}
        """The file says that it covers these."""
        self.is_incomplete = False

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
                with _refusing_damage():
                    file = self._readable(piece, kind)
                    for chain in chains:
                        with osmium.io.Reader(file, kind, self._thread_pool) as reader:
                            osmium.apply(reader, *chain)
                skipped = skipped if has_begun() else piece.share
                if self._progress:
                    done = (piece.share - skipped) / (1 - skipped or 1)
                    self._progress.measuring(self._share + (share - self._share) * done)
                    if self._progress.should_stop():
                        raise Cancelled
        self._share = share

    def _readable(self, piece: Piece, kind: Any) -> Any:
        """Return a piece as a file for osmium, and note what it says about the whole."""
        if isinstance(piece.content, str):
            self.areas |= dict.fromkeys(dialects.stated_areas(piece.content))
            self.is_incomplete |= dialects.reports_failure(piece.content)
            return osmium.io.FileBuffer(dialects.plain_xml(piece.content).encode(), "osm")
        file = osmium.io.FileBuffer(piece.content, "pbf")
        with osmium.io.Reader(file, osmium.osm.NOTHING, self._thread_pool) as reader:
            if (box := reader.header().box()).valid():
                low, high = box.bottom_left, box.top_right
                self.areas[Area(low.lat, low.lon, high.lat, high.lon)] = None
        return self._readable(Piece(self._xml_of(file, kind), 0), kind) if self._as_xml else file

    def _xml_of(self, file: Any, kind: Any) -> str:
        with TemporaryDirectory() as folder:
            with (
                osmium.SimpleWriter(path := Path(folder, "piece.osm")) as writer,
                osmium.io.Reader(file, kind, self._thread_pool) as reader,
            ):
                osmium.apply(reader, writer)
            return "".join(str(each.content) for each in pieces(path))


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError):
        raise InputError(DAMAGED) from None
