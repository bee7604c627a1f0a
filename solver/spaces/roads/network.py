"""Builds the graph that is searched. Its nodes are states, and its edges the turns between them.

A state is an arc about to be entered, so that a turn can cost time or be banned. Costs are whole
milliseconds or millimetres, so that a sum does not depend on the direction of the search.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Ints, Longs
from solver.spaces.roads import rules
from solver.spaces.roads.banned_turns import apply_long_bans, banned_sequences
from solver.spaces.roads.links import Links
from solver.spaces.roads.rules import PROFILES, Access, Travel

LAST_RESORT = 1 << 40
"""This cost keeps a route from a move unless nothing else leads on. It is no part of a length."""
TRESPASS = 64 * LAST_RESORT
"""This cost is added for entering private ground."""
ENTRY_COSTS = np.array([0, TRESPASS, LAST_RESORT, 0])
"""Entering a street of each `Access` from a freer one costs this much."""


class Graph(NamedTuple):
    firsts: Longs
    """The edges of a state are those from its entry here up to the next one's."""
    targets: Ints
    costs: Longs

    @classmethod
    def of(cls, size: int, origins: np.ndarray, targets: np.ndarray, costs: Longs) -> "Graph":
        order = np.argsort(origins, kind="stable")
        firsts = np.append(0, np.bincount(origins, minlength=size).cumsum()).astype(np.int64)
        return cls(firsts, targets[order].astype(np.int32), costs[order])

    @property
    def origins(self) -> np.ndarray:
        return np.arange(len(self.firsts) - 1).repeat(np.diff(self.firsts))

    def edges_of(self, state: int) -> slice:
        return slice(self.firsts[state], self.firsts[state + 1])


class Network:
    def __init__(self, links: Links, travel: Travel, by_time: bool) -> None:
        self.links, self._travel, self.by_time = links, travel, by_time
        streets, arc_count = links.streets, len(links.access)
        self.arc_costs = _thousandths(links.seconds if by_time else links.metres.repeat(2))
        usable = np.flatnonzero(links.access != Access.CLOSED)
        self.leaving = Graph.of(len(streets.points), links.tails[usable], usable, usable)
        """This graph lists the arcs that leave each point."""
        ends = links.tails[links.heads != links.tails]
        self._street_counts = np.bincount(ends, minlength=len(streets.points))
        public = links.tails[links.access > Access.PRIVATE]
        self._public_exits = np.bincount(public, minlength=len(streets.points))
        self._bearings = links.bearings()
        self._gate_access = np.full(len(streets.points), Access.OPEN, dtype=np.int8)
        self._waits = np.zeros(len(streets.points), dtype=np.float32)
        for kind in np.unique(streets.gates["tags"]).tolist():
            points = streets.gates["point"][streets.gates["tags"] == kind]
            tags = streets.tag_sets[kind]
            self._gate_access[points] = rules.access_through(tags, travel)
            self._waits[points] = rules.waiting_seconds(tags, travel)

        origins, targets, extra_arcs = self._turns(usable)
        self.state_arcs = np.r_[np.arange(arc_count), extra_arcs].astype(np.int32)
        self.extra_states: dict[int, list[int]] = {}
        for state, arc in enumerate(extra_arcs, arc_count):
            self.extra_states.setdefault(arc, []).append(state)
        before, after = self.state_arcs[origins], self.state_arcs[targets]
        costs = self.arc_costs[before] + self._penalties(before, after)
        if by_time:
            costs += _thousandths(self.turn_seconds(before, after))
        self.forward = Graph.of(len(self.state_arcs), origins, targets, costs)
        self.backward = Graph.of(len(self.state_arcs), targets, origins, costs)

    def _turns(self, usable: np.ndarray) -> tuple[np.ndarray, np.ndarray, list[int]]:
        """Return the origin and target of each allowed turn, and the arcs of further states."""
        links, firsts, arc_count = self.links, self.leaving.firsts, len(self.links.access)
        heads = links.heads[usable]
        counts = firsts[heads + 1] - firsts[heads]
        origins = usable.repeat(counts)
        targets = self.leaving.targets[ranges(firsts[heads], counts)].astype(np.int64)
        is_u_turn = targets == origins ^ 1
        passes = (self._gate_access[links.heads[origins]] != Access.CLOSED) | is_u_turn
        origins, targets = origins[passes], targets[passes]
        plain = Graph.of(arc_count, origins, targets, targets)

        def onward(arc: int) -> list[int]:
            return plain.targets[plain.edges_of(arc)].tolist()

        banned = banned_sequences(links, self._travel, onward)
        extra_arcs, steps = apply_long_bans(banned, arc_count, onward)
        pairs = [walk for walk in banned if len(walk) == 2]
        dropped = np.array([a * arc_count + b for a, b in (*pairs, *steps) if a < arc_count], int)
        kept = ~np.isin(origins * arc_count + targets, dropped)
        added = [(step[0], state) for step, state in steps.items() if step not in banned]
        more = np.array(added, dtype=np.int64).reshape(-1, 2).T
        return np.r_[origins[kept], more[0]], np.r_[targets[kept], more[1]], extra_arcs

    def _penalties(self, before: np.ndarray, after: np.ndarray) -> Longs:
        access, points = self.links.access, self.links.heads[before]
        gates, is_u_turn = self._gate_access[points], after == before ^ 1
        entered = np.where(is_u_turn, access[after], np.minimum(access[after], gates))
        is_dead_end = (self._public_exits[points] <= 1) | (gates < Access.LOCAL)
        lacks_room = is_u_turn & ~is_dead_end & PROFILES[self._travel].is_driven
        entering = np.where(entered < access[before], ENTRY_COSTS[entered], 0)
        return np.where(lacks_room, entering + LAST_RESORT, entering)

    def public_graph(self) -> Graph:
        """Return the turns that keep off private ground."""
        graph, origins = self.forward, self.forward.origins
        is_private = self.links.access[self.state_arcs[origins]] == Access.PRIVATE
        kept = (graph.costs < TRESPASS) & ~is_private
        return Graph.of(len(self.state_arcs), origins[kept], graph.targets[kept], graph.costs[kept])

    def turn_seconds(self, before: np.ndarray, after: np.ndarray) -> Floats:
        """Return the time that it takes to get from the end of each arc into the next."""
        profile, points = PROFILES[self._travel], self.links.heads[before]
        # From 0 for straight on to 1 for straight back
        sharpness = (1 + np.cos(self._bearings[after] - self._bearings[before ^ 1])) / 2
        turning = np.where(self._street_counts[points] > 2, profile.turn_seconds * sharpness, 0)
        return self._waits[points] + np.where(after == before ^ 1, profile.u_turn_seconds, turning)

    def other_costs(self, arcs: np.ndarray, following: np.ndarray | None = None) -> Floats:
        """Return what is not minimised: the metres of arcs, or their seconds with the next turn."""
        if self.by_time:
            return self.links.metres[arcs // 2]
        turns = 0.0 if following is None else self.turn_seconds(arcs, following)
        return self.links.seconds[arcs] + turns

    def is_barred(self, point: int) -> bool:
        """Tell whether a barrier stands at this point that is not open to all."""
        return bool(self._gate_access[point] < Access.LOCAL)

    def states_entering(self, arc: int) -> list[int]:
        return [arc, *self.extra_states.get(arc, ())]


def _thousandths(values: Floats) -> Longs:
    return np.rint(1000 * values).astype(np.int64)


def ranges(starts: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Join range(start, start + count) for all starts and counts into one array."""
    return np.arange(counts.sum()) + (starts - (counts.cumsum() - counts)).repeat(counts)
