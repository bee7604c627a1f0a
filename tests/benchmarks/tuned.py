"""The preset `tuned`, with each of its departures from the paper taken back in turn."""

import math
from statistics import mean
from unittest.mock import patch

from solver.engines import tuned
from solver.runs.catalogue import METHODS, Ranges
from solver.runs.settings import PARAMETERS
from tests.benchmarks.common import gap, print_table, timed_run

SEEDS = range(3)
NAMES = ("rd100", "gr120", "kro124p", "pr76")
PUBLISHED_RANGES = {
    name: each.default for name, each in PARAMETERS.items() if name in Ranges._fields
}
WAYS = {
    "`tuned`": ({}, {}),
    "50 candidates": ({}, {"candidates": 50}),
    "no closeness": ({"closeness_power": 0.0}, {}),
    "no replay": ({"replay": False}, {}),
    "ε not scaled": ({"explorations": math.inf}, {}),
    "always from city 1": ({"start_anywhere": False}, {}),
    "no forgetting": ({"patience": math.inf}, {}),
    "the paper's ranges": ({}, PUBLISHED_RANGES),
    "closeness alone, ρ = 0": ({}, {"rho_min": 0, "rho_max": 0}),
    "`published`": ({}, {"preset": "published"}),
}


def mean_gap(**settings):
    return mean(gap(n, timed_run(n, seed, 1, **settings).length) for n in NAMES for seed in SEEDS)


def rows():
    for title, (departures, changes) in WAYS.items():
        with patch.object(tuned, "DEPARTURES", tuned.DEPARTURES._replace(**departures)):
            settings = {"preset": "tuned"} | changes
            yield title, *(f"{mean_gap(method=method, **settings):.1f}" for method in METHODS)


def main():
    header = ("", *(method.label for method in METHODS.values()))
    print_table("Percent above the optimum after 1 s", header, rows())
