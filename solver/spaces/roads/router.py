"""Finds the ways between stops on one network. What was found is kept, and threads share it."""

import threading
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints, Longs
from solver.base.threads import in_threads
from solver.base.work import Progress
from solver.spaces.roads.joining import Joiner
from solver.spaces.roads.joints import Joined, Joint
from solver.spaces.roads.links import Links
from solver.spaces.roads.network import ENTRY_COSTS, LAST_RESORT, Network
from solver.spaces.roads.rules import PROFILES, Access, Travel
from solver.spaces.roads.search import UNREACHED, Searcher
from solver.spaces.roads.street_map import StreetMap
from solver.spaces.space import Pair

NO_STOP = -1
_MOST_POINTS_KEPT = 3_000_000
# Each thread holds about 60 bytes a state.
_MOST_STATES_IN_ALL_THREADS = 2**24


class Leg(NamedTuple):
    cost: int
    metres: float
    seconds: float
    places: Floats2D


class _Stop(NamedTuple):
    """Describes a joint as the searches see it."""

    exits: tuple[Ints, Longs]
    """A way from the stop enters one of these states first, at this cost."""
    entries: tuple[Ints, Longs]
    """A way to the stop enters one of these states last, with this cost still to go."""
    departures: dict[int, float]
    """The stop lies within these arcs, each with this share of its length behind it."""
    arrivals: dict[int, float]
    place: Floats2D


class _Table(NamedTuple):
    rows: dict[int, int]
    costs: np.ndarray


class Router:
    """Stops go by numbers that it gives out, and stops on one spot share theirs."""

    def __init__(self, streets: StreetMap, travel: Travel, by_time: bool) -> None:
        self._network = network = Network(Links(streets, travel), travel, by_time)
        self._joiner = Joiner(network, PROFILES[travel].words)
        self._lock = threading.Lock()
        self._numbers: dict[Joint | int, int] = {}
        self._stops: list[_Stop] = []
        self._latest: tuple[bytes, Joined, np.ndarray] | None = None
        self._table = _Table({}, np.zeros((0, 0), dtype=np.int64))
        self._legs: dict[Pair, Leg] = {}
        self._point_count = 0
        self._idle_searchers: list[Searcher] = []
        self.search_count = 0
        """This counts the searches of the whole network that all tables have taken."""

    def join(self, places: Floats2D) -> tuple[Joined, np.ndarray]:
        """Return where stops at these places join the streets, and their numbers or `NO_STOP`."""
        with self._lock:
            if self._latest is None or self._latest[0] != places.tobytes():
                joined = self._joiner.join(places)
                numbers = [self._number(joint) if joint else NO_STOP for joint in joined.joints]
                self._latest = places.tobytes(), joined, np.array(numbers, dtype=np.int64)
            return self._latest[1:]

    def place(self, number: int) -> Floats:
        """Return the latitude and longitude at which a stop joins its street."""
        return self._stops[number].place[0]

    def _number(self, joint: Joint) -> int:
        links = self._network.links
        point = int(links.tails[2 * joint.link + int(joint.share)])
        # A stop at a barrier keeps to one side of it.
        key = point if joint.share in (0, 1) and not self._network.is_barred(point) else joint
        if key not in self._numbers:
            place = links.shape(2 * joint.link, joint.share, joint.share)[:1]
            if isinstance(key, Joint):
                self._stops.append(self._on_link(key, place))
            else:
                self._stops.append(self._at_junction(key, place))
            self._numbers[key] = len(self._stops) - 1
        return self._numbers[key]

    def _on_link(self, joint: Joint, place: Floats2D) -> _Stop:
        network, graph = self._network, self._network.forward
        both = {2 * joint.link: joint.share, 2 * joint.link + 1: 1 - joint.share}
        arcs = {arc: share for arc, share in both.items() if network.links.access[arc]}
        exits: dict[int, int] = {}
        for arc, share in arcs.items():
            edges = graph.edges_of(arc)
            for state, cost in zip(graph.targets[edges].tolist(), graph.costs[edges], strict=True):
                exits[state] = min(cost - self._cost_along(arc, share), exits.get(state, UNREACHED))
        return _Stop(_as_arrays(exits), self._entries(arcs), arcs, arcs, place)

    def _at_junction(self, point: int, place: Floats2D) -> _Stop:
        """A stop at a junction can be left and reached by any of its streets."""
        links, leaving = self._network.links, self._network.leaving
        outgoing = leaving.targets[leaving.edges_of(point)].tolist()
        exits = {arc: int(ENTRY_COSTS[links.access[arc]]) for arc in outgoing}
        incoming = np.flatnonzero((links.heads == point) & (links.access != Access.CLOSED))
        arrivals = dict.fromkeys(incoming.tolist(), 1.0)
        return _Stop(_as_arrays(exits), self._entries(arrivals), {}, arrivals, place)

    def _entries(self, arrivals: dict[int, float]) -> tuple[Ints, Longs]:
        costs = {arc: self._cost_along(arc, share) for arc, share in arrivals.items()}
        entering = self._network.states_entering
        return _as_arrays({state: costs[arc] for arc in costs for state in entering(arc)})

    def _cost_along(self, arc: int, share: float) -> int:
        return round(share * int(self._network.arc_costs[arc]))

    def _direct(self, origin: _Stop, target: _Stop) -> tuple[int, int]:
        """Return the cost of going between two stops within one arc, and that arc."""
        ways = (
            (self._cost_along(arc, target.arrivals[arc]) - self._cost_along(arc, share), arc)
            for arc, share in origin.departures.items()
            if target.arrivals.get(arc, -1) >= share
        )
        return min(ways, default=(UNREACHED, -1))

    def table(
        self, numbers: np.ndarray, progress: Progress | None = None, threads: int | None = None
    ) -> np.ndarray:
        """Return the costs from row to column. Only stops that are new take searches."""
        known, network = self._table, self._network
        distinct, rows = np.unique(numbers, return_inverse=True)
        stops = [self._stops[number] for number in distinct.tolist()]
        places = np.array([known.rows.get(number, -1) for number in distinct.tolist()], dtype=int)
        old, new = np.flatnonzero(places >= 0), np.flatnonzero(places < 0)
        if len(new) > len(old):  # then a search from each stop is less than two for each new one
            old, new = old[:0], np.arange(len(stops))
        costs = np.zeros((len(stops), len(stops)), dtype=np.int64)
        costs[np.ix_(old, old)] = known.costs[np.ix_(places[old], places[old])]
        entries, exits = _Ends([s.entries for s in stops]), _Ends([stops[row].exits for row in old])

        def search(searcher: Searcher, job: int) -> None:
            row = new[job % len(new)]
            if job < len(new):
                costs[row] = entries.least(searcher.costs(network.forward, *stops[row].exits))
            else:
                costs[old, row] = exits.least(searcher.costs(network.backward, *stops[row].entries))

        count = len(new) * (2 if len(old) else 1)
        most = max(_MOST_STATES_IN_ALL_THREADS // max(len(network.state_arcs), 1), 1)
        in_threads(count, lambda _: Searcher(network.forward), search, progress, threads, most)
        self._add_direct_ways(stops, costs)
        self.search_count += count
        self._table = _Table({number: row for row, number in enumerate(distinct.tolist())}, costs)
        return _without_penalties(costs)[np.ix_(rows, rows)]

    def other_table(self, numbers: np.ndarray, progress: Progress | None = None) -> Floats2D:
        """Return the metres of the quickest ways, or else the seconds of the shortest ones."""
        network, stops = self._network, [self._stops[number] for number in numbers.tolist()]
        entries, table = _Ends([stop.entries for stop in stops]), np.zeros((len(stops),) * 2)

        def search(searcher: Searcher, row: int) -> None:
            origin = stops[row]
            costs = searcher.costs(network.forward, *origin.exits)
            states = entries.cheapest_states(costs)
            arcs = network.state_arcs[states]
            shares = [stop.arrivals[arc] for stop, arc in zip(stops, arcs.tolist(), strict=True)]
            table[row] = shares * network.other_costs(arcs)
            # All ways are followed back together, a state at a time.
            while len(going := np.flatnonzero(searcher.parents[states] >= 0)):
                after, states[going] = states[going], searcher.parents[states[going]]
                table[row, going] += network.other_costs(
                    *network.state_arcs[[states[going], after]]
                )
            for first in np.unique(states).tolist():
                for arc in self._first_arcs(origin, first):
                    behind = origin.departures[arc] * network.other_costs(np.array([arc]))
                    whole = network.other_costs(np.array([arc]), network.state_arcs[[first]])
                    table[row, states == first] += whole - behind
            for column, least in enumerate(entries.least(costs).tolist()):
                if origin is stops[column] or self._direct(origin, stops[column])[0] <= least:
                    leg = self._trace(origin, stops[column])
                    table[row, column] = leg.metres if network.by_time else leg.seconds

        in_threads(len(stops), lambda _: Searcher(network.forward), search, progress, 1, 1)
        return table

    def _add_direct_ways(self, stops: list[_Stop], costs: np.ndarray) -> None:
        arriving: dict[int, list[int]] = {}
        for row, stop in enumerate(stops):
            for arc in stop.arrivals:
                arriving.setdefault(arc, []).append(row)
        for row, stop in enumerate(stops):
            for other in (other for arc in stop.departures for other in arriving[arc]):
                costs[row, other] = min(costs[row, other], self._direct(stop, stops[other])[0])
        np.fill_diagonal(costs, 0)

    def cost(self, pair: Pair) -> int:
        """Return the cost from one stop to another, from the last table if that has it."""
        rows, costs = self._table
        if pair[0] in rows and pair[1] in rows:
            return int(_without_penalties(costs[rows[pair[0]], rows[pair[1]]]))
        return self.leg(pair).cost

    def known_leg(self, pair: Pair) -> Leg | None:
        return self._legs.get(pair)

    def leg(self, pair: Pair) -> Leg:
        if (leg := self._legs.get(pair)) is None:
            leg = self._trace(self._stops[pair[0]], self._stops[pair[1]])
            with self._lock:
                if self._point_count > _MOST_POINTS_KEPT:  # the older half goes
                    self._legs = dict(list(self._legs.items())[len(self._legs) // 2 :])
                    self._point_count = 0
                self._legs[pair] = leg
                self._point_count += len(leg.places) + 16
        return leg

    def _trace(self, origin: _Stop, target: _Stop) -> Leg:
        if origin is target:
            return Leg(0, 0.0, 0.0, origin.place.repeat(2, axis=0))
        network, links = self._network, self._network.links
        direct_cost, direct_arc = self._direct(origin, target)
        with self._lock:
            idle = self._idle_searchers.pop() if self._idle_searchers else None
        searcher = idle or Searcher(network.forward)
        states, cost = searcher.path(network.forward, origin.exits, target.entries, direct_cost)
        self._idle_searchers.append(searcher)
        cost = int(_without_penalties(np.array(cost)))
        first = self._first_arcs(origin, states[0]) if states else [direct_arc]
        arcs = np.array([*first, *network.state_arcs[states]])
        starts, ends = np.zeros(len(arcs)), np.ones(len(arcs))
        starts[0], ends[-1] = origin.departures.get(arcs[0], 0.0), target.arrivals[arcs[-1]]
        shapes = [*map(links.shape, arcs.tolist(), starts.tolist(), ends.tolist())]
        turning = network.turn_seconds(arcs[:-1], arcs[1:]).sum()
        return Leg(
            cost,
            float((ends - starts) @ links.metres[arcs // 2]),
            float((ends - starts) @ links.seconds[arcs] + turning),
            np.vstack([shapes[0][:1], *(shape[1:] for shape in shapes)]),
        )

    def _first_arcs(self, origin: _Stop, state: int) -> list[int]:
        """Return the arc by which a stop is left for this state, or none at a junction."""
        graph, ways = self._network.forward, []
        for arc, share in origin.departures.items():
            edges = graph.edges_of(arc)
            costs = graph.costs[edges][graph.targets[edges] == state]
            ways += [(cost - self._cost_along(arc, share), arc) for cost in costs]
        return [arc for _, arc in sorted(ways)[:1]]


class _Ends:
    """Holds the exits or the entries of many stops."""

    def __init__(self, ends: list[tuple[Ints, Longs]]) -> None:
        counts = np.array([len(states) for states, _ in ends], dtype=int)
        self._firsts = counts.cumsum() - counts
        self._states, self._costs = (
            np.concatenate([np.zeros(0, dtype=int), *(each[part] for each in ends)])
            for part in range(2)
        )

    def cheapest_states(self, state_costs: Longs) -> np.ndarray:
        owners = np.searchsorted(self._firsts, np.arange(len(self._states)), side="right")
        reached = state_costs[self._states]  # of equal ways, a search ends the one it reaches first
        order = np.lexsort((reached, reached + self._costs, owners))
        return self._states[order[self._firsts]]

    def least(self, state_costs: Longs) -> Longs:
        return np.minimum.reduceat(state_costs[self._states] + self._costs, self._firsts)


def _as_arrays(costs: dict[int, int]) -> tuple[Ints, Longs]:
    return np.array(list(costs), dtype=np.int32), np.array(list(costs.values()), dtype=np.int64)


def _without_penalties(costs: np.ndarray) -> np.ndarray:
    if (costs >= UNREACHED).any():
        raise RuntimeError("Two stops that were joined to one network have no way between them.")
    return costs % LAST_RESORT
