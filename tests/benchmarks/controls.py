"""`hybrid` and `tuned` against controls that keep a good route in mind, but learn no values."""

from contextlib import nullcontext
from functools import partialmethod
from unittest.mock import patch

from solver.engines.tuned import TunedEngine
from solver.runs.catalogue import METHODS
from tests.benchmarks.common import gaps_by_way, interval, print_table, timed_gap
from tests.benchmarks.hybrid import HELD_OUT

SEEDS = range(6)
# An update then sets a value to its reward, so Q is 1 on the held route and 0.02 elsewhere.
ONLY_MARKING = {"rho_min": 1, "rho_max": 1, "theta_min": 0, "theta_max": 0}
MARKS = (3, 10, 30, 100, 1000)
FOR_TUNING = ("kroA100", "ch150", "berlin52")
FOR_TUNED = {
    "76 to 120": (("rd100", "gr120", "kro124p", "pr76"), range(18)),
    "198 to 318": (("d198", "tsp225", "lin318"), SEEDS),
}


def mark_elite(engine, rates, mark):
    """Stands in for learning: the elite tour's edges get `mark` times the value of all others."""
    episodes = engine._construction.episodes
    used, episodes.used[0] = episodes.used[0], 0
    if episodes.rewards[0] == 1:  # only the replay of the elite tour earns this
        engine._q[:] = 1
        engine._q[episodes.cities[:used], episodes.columns[:used]] = mark


def marking(mark):
    return patch.object(TunedEngine, "_learn", partialmethod(mark_elite, mark=mark))


def tuned_gap(name, seed, seconds, way):
    method, mark = way
    with marking(mark) if mark else nullcontext():
        return timed_gap(name, seed, seconds, {"preset": "tuned", "method": method})


def figures(learner, control):
    return f"{learner.mean():.3f}", f"{control.mean():.3f}", interval(control - learner)


def hybrid_rows():
    for name, method in METHODS.items():
        learner = {"preset": "hybrid", "method": name}
        ways = learner, learner | ONLY_MARKING
        yield method.label, *figures(*gaps_by_way(ways, HELD_OUT, SEEDS, 1))


def tuned_rows():
    for name, method in METHODS.items():
        tried = gaps_by_way([(name, mark) for mark in MARKS], FOR_TUNING, range(2), 1, tuned_gap)
        mark = MARKS[tried.mean(axis=(1, 2)).argmin()]
        for cities, (names, seeds) in FOR_TUNED.items():
            gaps = gaps_by_way([(name, None), (name, mark)], names, seeds, 1, tuned_gap)
            yield method.label, cities, len(seeds), mark, *figures(*gaps)


def main():
    header = ("Learner", "Control", "Control less learner")
    print_table(
        "Percent above the optimum: tuned",
        ("Method", "Cities", "Seeds", "Mark", *header),
        tuned_rows(),
    )
    print_table("Percent above the optimum: hybrid", ("Method", *header), hybrid_rows())
