"""Finds the ways between stops on one network. What was found is kept, and threads share it."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D, Longs2D
from solver.base.threads import in_threads
from solver.base.work import Progress
from solver.spaces.roads import rules
from solver.spaces.roads.graph import UNREACHED
from solver.spaces.roads.joining import Joiner
from solver.spaces.roads.joints import Joined, Joint
from solver.spaces.roads.network import LAST_RESORT
from solver.spaces.roads.prepared import prepared
from solver.spaces.roads.rules import PROFILES, Rank, Travel
from solver.spaces.roads.search import Found
from solver.spaces.roads.shortcuts import Direction, Ends, WayFinder
from solver.spaces.roads.stop_ends import Stop, direct_way, junction_of, stop_at
from solver.spaces.roads.street_map import StreetMap
from solver.spaces.space import Pair

NO_STOP = -1
_MOST_POINTS_KEPT = 3_000_000


class Leg(NamedTuple):
    cost: int
    other: int
    """This is the millimetres of the quickest way, or else the milliseconds of the shortest."""
    places: Floats2D
    ways: np.ndarray
    """The leg follows these ways of the map."""
    ferries: tuple[str, ...] = ()


class Table(NamedTuple):
    """Holds both measures of the best ways between some stops, from row to column."""

    rows: dict[int, int]
    """The stop with each number has this row."""
    costs: Longs2D
    others: Longs2D

    def cells(self, numbers: np.ndarray) -> tuple[np.ndarray, ...]:
        """Return the index that picks all pairs of these stops."""
        rows = np.array([self.rows[number] for number in numbers.tolist()], dtype=int)
        return np.ix_(rows, rows)


class Router:
    """Stops go by numbers that it gives out, and stops on one spot share theirs."""

    def __init__(
        self, streets: StreetMap, travel: Travel, by_time: bool, progress: Progress | None = None
    ) -> None:
        self._streets = streets
        self._prepared = made = prepared(streets, travel, by_time, progress)
        self._network = made.network
        self._forward = Direction(made.network.forward, made.shortcuts.graph)
        self._joiner = Joiner(streets, made, PROFILES[travel].words)
        self._lock = threading.Lock()
        self._numbers: dict[Joint | int, int] = {}
        self._stops: list[Stop] = []
        self._known_ends: dict[int, tuple[Ends, Ends]] = {}
        self._latest: tuple[bytes, Joined, np.ndarray] | None = None
        self._table = Table({}, *np.zeros((2, 0, 0), dtype=np.int64))
        self._legs: dict[Pair, Leg] = {}
        self._point_count = 0
        self._idle_finders: list[WayFinder] = []
        self.search_count = 0
        """This counts the searches across the network that all tables have taken."""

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
        return self._stops[number].place

    def _number(self, joint: Joint) -> int:
        junction = junction_of(self._network, joint)
        if (key := joint if junction is None else junction) not in self._numbers:
            self._stops.append(stop_at(self._network, joint))
            self._numbers[key] = len(self._stops) - 1
        return self._numbers[key]

    @cached_property
    def _backward(self) -> Direction:
        return Direction(self._prepared.backward, self._forward.shortcuts.reversed())

    @contextmanager
    def _finder(self) -> Iterator[WayFinder]:
        """Lend a finder, since its buffers are too large to make for each search."""
        with self._lock:
            idle = self._idle_finders.pop() if self._idle_finders else None
        yield (finder := idle or WayFinder(self._prepared.shortcuts))
        self._idle_finders.append(finder)

    def _ends(self, number: int) -> tuple[Ends, Ends]:
        """Return the ways out of a stop, and those into it."""
        if number not in self._known_ends:
            stop = self._stops[number]
            with self._finder() as finder:
                exits = finder.ends(self._network.forward, stop.exits)
                self._known_ends[number] = exits, finder.ends(self._prepared.backward, stop.entries)
        return self._known_ends[number]

    def table(
        self, numbers: np.ndarray, progress: Progress | None = None, threads: int | None = None
    ) -> Table:
        """Return a table that has these stops. Only those that are new take searches."""
        known, distinct = self._table, np.unique(numbers)
        is_known = np.isin(distinct, [*known.rows])
        if is_known.all():
            return known
        if is_known.mean() < 0.5:  # then a search from each stop is less than two for each new one
            is_known[:] = False
        old, new = np.flatnonzero(is_known), np.flatnonzero(~is_known)
        rows = {number: row for row, number in enumerate(distinct.tolist())}
        table = Table(rows, *np.zeros((2, len(rows), len(rows)), dtype=np.int64))
        kept = known.cells(distinct[old])
        table.costs[np.ix_(old, old)] = known.costs[kept]
        table.others[np.ix_(old, old)] = known.others[kept]
        self._search(table, new, old, progress, threads)
        self._add_direct_ways(table)
        table.costs[:] = _without_penalties(table.costs)
        self._table = table
        return table

    def _search(
        self,
        table: Table,
        new: np.ndarray,
        old: np.ndarray,
        progress: Progress | None,
        threads: int | None,
    ) -> None:
        """Fill in the rows of the new stops, and then their columns in the rows of the old."""
        exits, entries = zip(*map(self._ends, table.rows), strict=True)
        searches = [(self._forward, exits, Ends.of_all([*entries]))]
        if len(old):
            searches.append((self._backward, entries, Ends.of_all([exits[row] for row in old])))

        def search(finder: WayFinder, job: int) -> None:
            is_backward, place = divmod(job, len(new))
            direction, starts, goals = searches[is_backward]
            found = Found.nothing(goals.states.size)
            finder.measure(direction, starts[new[place]], goals, found)
            cells = (old, new[place]) if is_backward else new[place]
            table.costs[cells], table.others[cells] = found.costs, found.others

        count, most = len(new) * len(searches), self._prepared.shortcuts.most_threads
        with ExitStack() as lent:
            in_threads(
                count, lambda _: lent.enter_context(self._finder()), search, progress, threads, most
            )
        self.search_count += count

    def _add_direct_ways(self, table: Table) -> None:
        stops, arriving = [self._stops[number] for number in table.rows], dict[int, list[int]]()
        for row, stop in enumerate(stops):
            for arc in stop.arrivals:
                arriving.setdefault(arc, []).append(row)
        for row, stop in enumerate(stops):
            for column in {column for arc in stop.departures for column in arriving[arc]}:
                direct = direct_way(self._network, stop, stops[column])[0]
                if direct < (table.costs[row, column], table.others[row, column]):
                    table.costs[row, column], table.others[row, column] = direct
        np.fill_diagonal(table.costs, 0)
        np.fill_diagonal(table.others, 0)

    def cost(self, pair: Pair) -> int:
        """Return the cost from one stop to another, from the last table if that has it."""
        rows, costs, _ = self._table
        if pair[0] in rows and pair[1] in rows:
            return int(costs[rows[pair[0]], rows[pair[1]]])
        return self.leg(pair).cost

    def known_leg(self, pair: Pair) -> Leg | None:
        return self._legs.get(pair)

    def leg(self, pair: Pair) -> Leg:
        if (leg := self._legs.get(pair)) is None:
            leg = self._trace(*pair)
            with self._lock:
                if self._point_count > _MOST_POINTS_KEPT:  # the older half goes
                    self._legs = dict(list(self._legs.items())[len(self._legs) // 2 :])
                    self._point_count = 0
                self._legs[pair] = leg
                self._point_count += len(leg.places) + 16
        return leg

    def _trace(self, first: int, second: int) -> Leg:
        network, origin, target = self._network, self._stops[first], self._stops[second]
        if origin is target:
            return Leg(0, 0, np.array([origin.place] * 2), np.zeros(0, dtype=np.int32))
        found, ends = Found.nothing(1), (self._ends(first)[0], self._ends(second)[1])
        (found.costs[0], found.others[0]), direct_arc = direct_way(network, origin, target)
        with self._finder() as finder:
            states = finder.trace(self._forward, self._prepared.backward, *ends, found)
        cost = int(_without_penalties(found.costs)[0])
        arcs = network.state_arcs[states].tolist() or [direct_arc]
        if states and origin.departures:
            arcs.insert(0, origin.first_arcs[states[0]])
        shares = origin.departures.get(arcs[0], 0.0), target.arrivals[arcs[-1]]
        places = network.links.track(np.array(arcs), *shares)
        ways = network.links.ways[np.array(arcs) // 2]
        return Leg(cost, int(found.others[0]), places, ways, self._ferries(ways))

    def _ferries(self, ways: np.ndarray) -> tuple[str, ...]:
        streets = self._streets
        crossings = streets.ways[ways[streets.ranks[ways] == Rank.FERRY]]
        return tuple(
            dict.fromkeys(
                rules.crossing_words(streets.tag_sets[way["tags"]], streets.texts[way["name"]])
                for way in crossings
            )
        )


def _without_penalties(costs: np.ndarray) -> np.ndarray:
    if costs.max() >= UNREACHED:
        raise RuntimeError("Two stops that were joined to one network have no way between them.")
    return costs % LAST_RESORT
