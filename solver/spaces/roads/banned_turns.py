"""Expresses turn restrictions as sequences of arcs that no route may take."""

from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from solver.spaces.roads import rules
from solver.spaces.roads.links import Links
from solver.spaces.roads.rules import Access, Travel
from solver.spaces.roads.street_map import StreetMap, TurnRule

Arcs = tuple[int, ...]
Onward = Callable[[int], list[int]]
"""Such a function gives the arcs that can follow an arc."""
_MOST_STEPS_OF_A_RULE = 1000


def banned_sequences(streets: StreetMap, links: Links, travel: Travel, onward: Onward) -> set[Arcs]:
    """Return what the map's restrictions forbid. One that does not fit its ways is passed over."""
    banned = set[Arcs]()
    labels = streets.ways["label"][links.ways].repeat(2)
    usable = np.flatnonzero(links.access != Access.CLOSED)
    by_label = usable[np.argsort(labels[usable], kind="stable")]
    sorted_labels = labels[by_label]
    for turn in streets.turns:
        if not (rule := rules.turn_rule(streets.tag_sets[turn.tags], travel)):
            continue
        first, end = np.searchsorted(sorted_labels, np.array([0, 1], np.int32) + turn.origin)
        origins = by_label[first:end]
        if turn.via_point:
            ends = streets.points[links.junctions[links.heads(origins)]]
            origins = origins[(ends == turn.via_point).all(axis=1)]
        walks = islice(_walks(turn, origins.tolist(), labels, onward), _MOST_STEPS_OF_A_RULE)
        named = {walk for walk in walks if _completes(turn, walk, labels)}
        if rule == "no":
            banned |= named
            continue
        allowed = {walk[:end] for walk in named for end in range(1, len(walk) + 1)}
        banned |= {
            (*start, arc) for start in allowed - named for arc in onward(start[-1])
        } - allowed
    return banned


def _walks(
    turn: TurnRule, origins: list[int], labels: np.ndarray, onward: Onward
) -> Iterator[Arcs]:
    """Yield the walks that start on the rule's first way, pass its middle ways, and turn off."""
    walks: list[Arcs] = [(arc,) for arc in origins]
    while walks:
        walk = walks.pop()
        for arc in onward(walk[-1]):
            yield (*walk, arc)
            if labels[arc] in turn.via_ways and arc not in walk and arc ^ 1 not in walk:
                walks.append((*walk, arc))


def _completes(turn: TurnRule, walk: Arcs, labels: np.ndarray) -> bool:
    if labels[walk[-1]] != turn.target or {labels[arc] for arc in walk[1:-1]} != {*turn.via_ways}:
        return False
    # From a way to itself is a U-turn, also where the way goes on.
    return turn.origin != turn.target or bool(turn.via_ways) or walk[1] == walk[0] ^ 1


def apply_long_bans(
    banned: set[Arcs], arc_count: int, onward: Onward
) -> tuple[list[int], dict[tuple[int, int], int]]:
    """Let a search remember how far into a banned sequence it has come.

    Each start of such a sequence becomes a state, numbered on from the arcs. Returns the last arc
    of each, and the state that is reached from a state by an arc, for all steps to or from them.
    """
    starts = sorted({walk[:end] for walk in banned for end in range(2, len(walk))})
    states = {start: arc_count + place for place, start in enumerate(starts)}
    steps = {(start[0], start[1]): state for start, state in states.items() if len(start) == 2}
    for start, state in states.items():
        for arc in onward(start[-1]):
            ends = [(*start[first:], arc) for first in range(len(start))]
            if banned.isdisjoint(ends):
                steps[state, arc] = next((states[end] for end in ends if end in states), arc)
    return [start[-1] for start in starts], steps
