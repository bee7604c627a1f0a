"""Prepares a map for one way of travel, and keeps the result of a large one in the cache."""

import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, get_type_hints

import numpy as np

from solver.base.work import Progress
from solver.spaces.roads import array_cache
from solver.spaces.roads.cells import Cells
from solver.spaces.roads.components import Components
from solver.spaces.roads.graph import Graph
from solver.spaces.roads.network import Network
from solver.spaces.roads.rules import Travel
from solver.spaces.roads.shortcuts import Shortcuts
from solver.spaces.roads.street_map import StreetMap
from solver.version import __version__

FEWEST_POINTS_CACHED = 50_000


class Prepared(NamedTuple):
    """Holds all that does not depend on the stops. It is made of arrays alone."""

    network: Network
    components: Components
    cells: Cells
    shortcuts: Shortcuts
    backward: Graph
    """These are the network's turns, reversed."""


def prepared(
    streets: StreetMap, travel: Travel, by_time: bool, progress: Progress | None
) -> Prepared:
    """Return what was prepared before, or else prepare it. `progress` may cancel that."""
    if len(streets.points) < FEWEST_POINTS_CACHED:
        return _prepare(streets, travel, by_time, progress)
    made_from = f"{_rules_stamp()} {streets.fingerprint} {travel} {by_time}"
    name = hashlib.sha256(made_from.encode()).hexdigest()[:32]
    if (arrays := array_cache.load(name)) is None:
        made = _prepare(streets, travel, by_time, progress)
        array_cache.store(name, [*_arrays_of(made)])
        # The file takes memory only where it is read, so it replaces what was made.
        if (arrays := array_cache.load(name)) is None:
            return made
    return _assembled(Prepared, iter(arrays))


def _prepare(
    streets: StreetMap, travel: Travel, by_time: bool, progress: Progress | None
) -> Prepared:
    network = Network.of(streets, travel, by_time)
    components, backward = Components.of(network), network.forward.reversed()
    cells = Cells.of(network.links, streets.points[network.links.junctions])
    return Prepared(network, components, cells, Shortcuts.of(network, cells, progress), backward)


@cache
def _rules_stamp() -> str:
    """Return a text that changes with this folder's code. The executable has only its version."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return __version__ + hashlib.sha256(b"".join(sources)).hexdigest()


def _arrays_of(part: Any) -> Iterator[np.ndarray]:
    if isinstance(part, np.ndarray):
        yield part
    else:
        for member in part:
            yield from _arrays_of(member)


def _assembled(kind: Any, arrays: Iterator[np.ndarray]) -> Any:
    if not hasattr(kind, "_fields"):
        return next(arrays)
    return kind(*(_assembled(member, arrays) for member in get_type_hints(kind).values()))
