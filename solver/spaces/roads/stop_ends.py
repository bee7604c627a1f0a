"""Describes how the searches leave and reach a stop that has joined the streets."""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats
from solver.spaces.roads.graph import UNREACHED, Graph
from solver.spaces.roads.joints import Joint
from solver.spaces.roads.network import ENTRY_COSTS, Network
from solver.spaces.roads.rules import Access

Measures = tuple[int, int]
"""A way has this cost and this other measure. Of two ways, the smaller pair is the better."""


class Stop(NamedTuple):
    place: Floats
    exits: Graph
    """A way from the stop enters one of these states first."""
    entries: Graph
    """A way to the stop enters one of these states last, with these measures still to go."""
    departures: dict[int, float]
    """The stop lies within these arcs, each with this share of its length behind it."""
    arrivals: dict[int, float]
    first_arcs: dict[int, int]
    """The stop is left by this arc for each of its exits, unless it lies at a junction."""


def junction_of(network: Network, joint: Joint) -> int | None:
    """Return the junction at which a stop lies. One at a barrier keeps to its own side of that."""
    junction = int(network.links.tails[2 * joint.link + int(joint.share)])
    return junction if joint.share in (0, 1) and not network.is_barred[junction] else None


def stop_at(network: Network, joint: Joint) -> Stop:
    links, graph = network.links, network.forward
    place = links.shape(2 * joint.link, joint.share, joint.share)[0]
    exits: dict[int, Measures] = {}
    departures: dict[int, float] = {}
    first_arcs: dict[int, int] = {}
    if (junction := junction_of(network, joint)) is None:
        both = {2 * joint.link: joint.share, 2 * joint.link + 1: 1 - joint.share}
        arrivals = departures = {arc: share for arc, share in both.items() if links.access[arc]}
        for arc, share in departures.items():
            cost, other = _along(network, arc, share)
            for edge in range(graph.firsts[arc], graph.firsts[arc + 1]):
                state = int(graph.targets[edge])
                rest = int(graph.costs[edge]) - cost, int(graph.others[edge]) - other
                if rest < exits.get(state, (UNREACHED, 0)):
                    exits[state], first_arcs[state] = rest, arc
    else:  # it can be left and reached by any of its streets
        arcs = network.leaving.row(junction).tolist()
        usable = {arc: links.access[arc] for arc in arcs if links.access[arc] != Access.CLOSED}
        exits = {arc: (int(ENTRY_COSTS[access]), 0) for arc, access in usable.items()}
        arrivals = {arc ^ 1: 1.0 for arc in arcs if links.access[arc ^ 1] != Access.CLOSED}
    entries = {
        state: _along(network, arc, share)
        for arc, share in arrivals.items()
        for state in network.states_entering(arc)
    }
    return Stop(place, _as_graph(exits), _as_graph(entries), departures, arrivals, first_arcs)


def direct_way(network: Network, origin: Stop, target: Stop) -> tuple[Measures, int]:
    """Return the measures of going between two stops within one arc, and that arc."""
    ways = [((UNREACHED, 0), -1)]
    for arc, share in origin.departures.items():
        if target.arrivals.get(arc, -1) >= share:
            start, end = _along(network, arc, share), _along(network, arc, target.arrivals[arc])
            ways.append(((end[0] - start[0], end[1] - start[1]), arc))
    return min(ways)


def _along(network: Network, arc: int, share: float) -> Measures:
    return round(share * int(network.arc_costs[arc])), round(share * int(network.arc_others[arc]))


def _as_graph(measures: dict[int, Measures]) -> Graph:
    costs, others = np.array([*measures.values()], dtype=np.int64).reshape(-1, 2).T
    return Graph.of_one(np.array([*measures]), costs, others)
