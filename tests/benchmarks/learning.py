"""What schedules and a held route add to `hybrid`, and what its stage adds to `best`."""

import time
from itertools import product
from unittest.mock import patch

import numpy as np

from solver.base.work import completed
from solver.engines.best import engine as best
from solver.engines.hybrid.worker import Worker
from solver.runs.catalogue import METHODS
from solver.runs.presets import PUBLISHED_RANGES
from solver.solving.warm_up import load_kernels
from solver.tours.candidates import find_candidates
from solver.tours.graph import graph_of
from solver.tours.greedy import greedy_tour, with_noise
from tests.benchmarks.common import gap, gaps_by_way, interval, print_table, shuffled, timed_gap
from tests.benchmarks.hybrid import HELD_OUT

SEEDS = range(4)
FOR_TUNING = ("pr1002", "fl1577")
CONSTANTS = list(product((0.6, 0.9), (0.05, 0.15, 0.4), (0.0, 0.5)))


def constant(*rates):
    pairs = zip(("rho", "epsilon", "theta"), rates, strict=True)
    return {f"{rate}_{end}": value for rate, value in pairs for end in ("min", "max")}


def by_method(ways, names, seeds):
    """By way, method, instance and seed, after 1 s."""
    crossed = [{"preset": "hybrid", "method": method} | way for way in ways for method in METHODS]
    return gaps_by_way(crossed, names, seeds, 1).reshape(len(ways), len(METHODS), len(names), -1)


def restarts(name, seed, seconds, _):
    """The best of many polished greedy tours, which share nothing."""
    load_kernels()
    deadline, problem = time.thread_time() + seconds, shuffled(name, seed)
    candidates = completed(find_candidates(problem, 10))
    worker, lengths = Worker(completed(graph_of(problem, candidates)), seed), []
    while time.thread_time() < deadline:
        order = completed(greedy_tour(problem, with_noise(candidates, worker.rng, 0.5)))
        completed(worker.polish(order))
        lengths.append(problem.length(order))
    return gap(name, min(lengths))


def hybrid_rows():
    tried = by_method([constant(*each) for each in CONSTANTS], FOR_TUNING, range(2))
    chosen = CONSTANTS[tried.mean(axis=(1, 2, 3)).argmin()]
    ways = {
        "its own schedules": {},
        "the best constants: ρ {}, ε {}, θ {}".format(*chosen): constant(*chosen),
        "the paper's schedules": PUBLISHED_RANGES._asdict(),
        "one first route, ρ = 0": {"rho_min": 0, "rho_max": 0},
    }
    found = dict(zip(ways, by_method(list(ways.values()), HELD_OUT, SEEDS), strict=True))
    unrelated = gaps_by_way([None], HELD_OUT, SEEDS, 1, restarts)
    found["independent restarts"] = unrelated.repeat(len(METHODS), axis=0)
    own = found.pop("its own schedules")
    yield "its own schedules", *(f"{each.mean():.3f}" for each in own)
    for title, gaps in found.items():
        yield title, *map(interval, gaps - own)


def with_stage(name, seed, seconds, learns):
    with patch.object(best, "MAX_LEARNING_STAGE_CITIES", np.inf if learns else 0):
        return timed_gap(name, seed, seconds, {})


def best_rows():
    for names, seconds, seeds in (
        (("rat783", "dsj1000", "pcb1173"), 1, 8),
        (("pr2392", "pcb3038", "fnl4461"), 2, 6),
        (("usa13509",), 8, 4),
    ):
        learning, without = gaps_by_way((True, False), names, range(seeds), seconds, with_stage)
        yield (
            ", ".join(names),
            seconds,
            seeds,
            f"{without.mean():.3f}",
            interval(learning - without),
        )


def main():
    header = ("hybrid with", *(method.label for method in METHODS.values()))
    print_table("Percent above the optimum, and the change from it", header, hybrid_rows())
    header = ("instances", "seconds", "seeds", "without the learner", "change with it")
    print_table("The learner's stage in best", header, best_rows())
