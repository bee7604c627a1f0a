"""Builds the graph that is searched. Its nodes are states, and its edges the turns between them.

A state is an arc about to be entered, so that a turn can cost time or be banned. Costs are whole
milliseconds or millimetres, so that a sum does not depend on the direction of the search.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Flags, Floats, Ints, Longs
from solver.spaces.roads import rules
from solver.spaces.roads.banned_turns import apply_long_bans, banned_sequences
from solver.spaces.roads.graph import Graph, Lists
from solver.spaces.roads.links import BATCH, Links
from solver.spaces.roads.rules import PROFILES, Access, Travel
from solver.spaces.roads.street_map import StreetMap

LAST_RESORT = 1 << 40
"""This cost keeps a route from a move unless nothing else leads on. It is no part of a length."""
TRESPASS = 64 * LAST_RESORT
"""This cost is added for entering private ground."""
ENTRY_COSTS = np.array([0, TRESPASS, LAST_RESORT, 0])
"""Entering a street of each `Access` from a freer one costs this much."""


class Network(NamedTuple):
    links: Links
    leaving: Lists
    """These arcs start at each junction, the closed ones included."""
    is_barred: Flags
    """This tells for each junction whether it has a barrier that is not open to all."""
    arc_costs: Longs
    arc_others: Longs
    state_arcs: Ints
    """Each arc is the state with its own number. Further states remember the start of a ban."""
    forward: Graph

    @classmethod
    def of(cls, streets: StreetMap, travel: Travel, by_time: bool) -> "Network":
        links = Links.of(streets, travel)
        junctions = _Junctions(streets, links, travel)
        turns, state_arcs = junctions.turns()
        times = _thousandths(links.seconds(streets, travel))
        lengths = _thousandths(links.metres()).repeat(2)
        arc_costs, arc_others = (times, lengths) if by_time else (lengths, times)
        costs, others = np.empty((2, len(turns.items)), dtype=np.int64)
        origins = turns.owners
        for first in range(0, len(origins), BATCH):
            batch = slice(first, first + BATCH)
            before, after = state_arcs[origins[batch]], state_arcs[turns.items[batch]]
            costs[batch] = arc_costs[before] + junctions.penalties(before, after)
            others[batch] = arc_others[before]
            (costs if by_time else others)[batch] += _thousandths(junctions.seconds(before, after))
        is_barred, forward = junctions.access < Access.LOCAL, Graph(*turns, costs, others)
        return cls(links, junctions.leaving, is_barred, arc_costs, arc_others, state_arcs, forward)

    def public_turns(self) -> Lists:
        """Return the turns that keep off private ground."""
        graph, origins = self.forward, self.forward.lists.owners
        is_private = (self.links.access[self.state_arcs] == Access.PRIVATE)[origins]
        kept = (graph.costs < TRESPASS) & ~is_private
        return Lists.of(graph.size, origins[kept], graph.targets[kept])

    def states_entering(self, arc: int) -> list[int]:
        arc_count = len(self.arc_costs)
        return [arc, *(arc_count + np.flatnonzero(self.state_arcs[arc_count:] == arc)).tolist()]


class _Junctions:
    """Says which turns are allowed, and what they cost."""

    def __init__(self, streets: StreetMap, links: Links, travel: Travel) -> None:
        self._streets, self._links, self._travel = streets, links, travel
        count, tails = len(links.junctions), links.tails
        self.leaving = Lists.of(count, tails)
        is_loop = links.heads(np.arange(len(tails))) == tails
        self._is_crossing = np.bincount(tails[~is_loop], minlength=count) > 2
        self._has_choice = np.bincount(tails[links.access > Access.PRIVATE], minlength=count) > 1
        self._bearings = links.bearings()
        self.access = np.full(count, Access.OPEN, dtype=np.int8)
        self._waits = np.zeros(count, dtype=np.float32)
        gates = streets.gates[np.isin(streets.gates["point"], links.junctions)]
        gated = np.searchsorted(links.junctions, gates["point"])
        for kind in np.unique(gates["tags"]).tolist():
            tags, chosen = streets.tag_sets[kind], gated[gates["tags"] == kind]
            self.access[chosen] = rules.access_through(tags, travel)
            self._waits[chosen] = rules.waiting_seconds(tags, travel)

    def turns(self) -> tuple[Lists, Ints]:
        """Return the states that may follow each state, and the arc of each state."""
        links, arc_count = self._links, len(self._links.access)
        plain = self._unbanned_turns()

        def onward(arc: int) -> list[int]:
            return plain.row(arc).tolist()

        banned = banned_sequences(self._streets, links, self._travel, onward)
        extra_arcs, steps = apply_long_bans(banned, arc_count, onward)
        kept = np.ones(len(plain.items), dtype=bool)
        for walk in (*banned, *steps):
            if len(walk) == 2 and walk[0] < arc_count:
                kept[plain.firsts[walk[0]] + np.flatnonzero(plain.row(walk[0]) == walk[1])] = False
        added = [(step[0], state) for step, state in steps.items() if step not in banned]
        more = np.array(added, dtype=np.int32).reshape(-1, 2).T
        origins, targets = np.r_[plain.owners[kept], more[0]], np.r_[plain.items[kept], more[1]]
        state_arcs = np.r_[np.arange(arc_count), extra_arcs].astype(np.int32)
        return Lists.of(len(state_arcs), origins, targets), state_arcs

    def _unbanned_turns(self) -> Lists:
        links = self._links
        is_usable = links.access != Access.CLOSED
        usable = np.flatnonzero(is_usable).astype(np.int32)
        targets, counts = self.leaving.rows(links.heads(usable))
        origins = usable.repeat(counts)
        passes = (self.access[links.heads(origins)] != Access.CLOSED) | (targets == origins ^ 1)
        passes &= is_usable[targets]
        return Lists.of(len(is_usable), origins[passes], targets[passes])

    def penalties(self, before: np.ndarray, after: np.ndarray) -> Longs:
        access, junctions = self._links.access, self._links.tails[after]
        gates, is_u_turn = self.access[junctions], after == before ^ 1
        entered = np.where(is_u_turn, access[after], np.minimum(access[after], gates))
        is_dead_end = ~self._has_choice[junctions] | (gates < Access.LOCAL)
        lacks_room = is_u_turn & ~is_dead_end & PROFILES[self._travel].is_driven
        entering = np.where(entered < access[before], ENTRY_COSTS[entered], 0)
        return np.where(lacks_room, entering + LAST_RESORT, entering)

    def seconds(self, before: np.ndarray, after: np.ndarray) -> Floats:
        """Return the time that it takes to get from the end of each arc into the next."""
        profile, junctions = PROFILES[self._travel], self._links.tails[after]
        # From 0 for straight on to 1 for straight back
        sharpness = (1 + np.cos(self._bearings[after] - self._bearings[before ^ 1])) / 2
        turning = np.where(self._is_crossing[junctions], profile.turn_seconds * sharpness, 0)
        is_u_turn = after == before ^ 1
        return self._waits[junctions] + np.where(is_u_turn, profile.u_turn_seconds, turning)


def _thousandths(values: Floats) -> Longs:
    return np.rint(1000 * values).astype(np.int64)
