"""An episode builds a stretch from Q, polishes the tour, and rewards the better of two tours.

The agent holds one tour, the one that Q favours. It gives way to a new tour only when Q, after the
reward, rates the new edges above those that they replace. So with ρ = 0 it never changes.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Ints, Ints2D, RandomState, wide
from solver.compiled.kernel import helper, inline, kernel
from solver.compiled.rng import uniform
from solver.engines.hybrid.construction import Walk, build_walk, insert_walk
from solver.engines.hybrid.memory import NO_REWARD, REWARD, Memory, learn_move
from solver.runs.catalogue import Rule
from solver.runs.schedule import Rates
from solver.tours.array_tour import ArrayTour, can_log_move, commit, neighbour, roll_back
from solver.tours.distance import circuit_length, distance
from solver.tours.graph import Graph
from solver.tours.links import AFTER, BEFORE, has_edge
from solver.tours.local_search import Pending, improve, pop, push

# Below these, a change of length or of Q may be a rounding error.
_LENGTH_NOISE, _Q_NOISE = 1e-12, 1e-9


class Agent(NamedTuple):
    tour: ArrayTour
    links: Ints2D
    """These links keep the tour as it was before the episode."""
    pending: Pending
    touched: Pending
    """The edges of these cities may have changed in the episode."""
    walk: Walk
    shortest: Ints
    """The shortest tour seen is kept here for the caller. It has no effect on learning."""
    excess: Floats
    """Its one element says how much longer `tour` is than `shortest`."""
    rng: RandomState


@kernel
def reward_tour(graph: Graph, memory: Memory, agent: Agent, rule: Rule, rates: Rates) -> None:
    """Reward every edge of the agent's tour, and make it the one that episodes start from."""
    tour = agent.tour
    for city in tour.order:
        _link(agent, city)
        for direction in range(-1 if graph.distances.symmetric else 1, 2, 2):
            target = neighbour(tour, city, direction)
            following = neighbour(tour, target, direction)
            if not _closes_stretch(tour, city, target):
                learn_move(memory, city, target, following, REWARD, rule, rates)


@kernel
def play_episodes(
    graph: Graph, memory: Memory, agent: Agent, count: int, rule: Rule, rates: Rates,
    temperature: float,
) -> None:  # fmt: skip
    """Play `count` episodes. The temperature is in units of the edges that an episode drops."""
    tour, walk = agent.tour, agent.walk
    mean_edge = circuit_length(graph.distances, tour.order) / len(tour.order)
    for _ in range(count):
        steps, reach = build_walk(
            graph, tour, memory, walk, rates.epsilon, rule.by_weight, mean_edge, agent.rng
        )
        change = _polish(graph, agent, insert_walk(graph, tour, agent.pending, walk.cities[:steps]))
        if agent.excess[0] + change < 0:
            agent.excess[0] = -change
            for step in range(len(tour.order)):
                agent.shortest[step] = tour.order[step]
        # As in annealing, a slightly longer tour is sometimes rewarded, to leave a dead end.
        is_good = change <= 0 or change <= _allowance(graph, agent, temperature * reach)
        if is_good and _reward_change(graph, memory, agent, rule, rates) > _Q_NOISE:
            agent.excess[0] += change
            for city in agent.touched.stack[: agent.touched.size[0]]:
                _link(agent, city)
            commit(tour)
        else:
            roll_back(tour)
        while agent.touched.size[0]:
            pop(agent.touched)


@inline
def _closes_stretch(tour: ArrayTour, a: int, b: int) -> bool:
    """Tell whether a–b joins the two ends of a stretch, and so is no edge of the whole tour."""
    apart = abs(tour.position[a] - tour.position[b])
    return len(tour.order) < len(tour.position) and apart == len(tour.order) - 1


@inline
def _link(agent: Agent, city: int) -> None:
    agent.links[city, BEFORE] = neighbour(agent.tour, city, -1)
    agent.links[city, AFTER] = neighbour(agent.tour, city, 1)


@inline
def _polish(graph: Graph, agent: Agent, added: float) -> float:
    """Search locally from the new edges, and return the episode's whole change in length."""
    tour, pending, change = agent.tour, agent.pending, added
    while pending.size[0]:
        city = pop(pending)
        push(agent.touched, city)
        # At the old length, it has most likely come back to the old tour.
        if can_log_move(tour) and abs(change) > _LENGTH_NOISE * abs(added):
            change -= improve(graph, tour, pending, city, agent.links)
    return change


@inline
def _has_left(graph: Graph, tour: ArrayTour, city: int, other: int) -> bool:
    if other == neighbour(tour, city, 1):
        return False
    return not (graph.distances.symmetric and other == neighbour(tour, city, -1))


@helper
def _allowance(graph: Graph, agent: Agent, temperature: float) -> float:
    """Draw by how much the new tour may be longer. Long dropped edges allow more."""
    total, count = 0.0, 0
    for city in agent.touched.stack[: agent.touched.size[0] * (temperature > 0)]:
        for side in range(BEFORE if graph.distances.symmetric else AFTER, AFTER + 1):
            if _has_left(graph, agent.tour, city, agent.links[city, side]):
                total += distance(graph.distances, city, agent.links[city, side])
                count += 1
    return -temperature * total / max(count, 1) * np.log(1.0 - uniform(agent.rng))


@helper
def _reward_change(graph: Graph, memory: Memory, agent: Agent, rule: Rule, rates: Rates) -> float:
    """Update the edges in which the tours differ, and return how far Q favours the new ones."""
    tour, links, symmetric = agent.tour, agent.links, graph.distances.symmetric
    preference = 0.0
    for city in agent.touched.stack[: agent.touched.size[0]]:
        for side in range(BEFORE if symmetric else AFTER, AFTER + 1):
            old = wide(links[city, side])
            if _has_left(graph, tour, city, old):
                following = links[old, BEFORE] ^ links[old, AFTER] ^ city
                preference -= learn_move(memory, city, old, following, NO_REWARD, rule, rates)
        for direction in range(-1 if symmetric else 1, 2, 2):
            new = neighbour(tour, city, direction)
            if not has_edge(links, city, new, symmetric):
                following = neighbour(tour, new, direction)
                preference += learn_move(memory, city, new, following, REWARD, rule, rates)
    return preference
