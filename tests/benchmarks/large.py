"""The preset `best` on large problems, for 60 s on two threads."""

from dataclasses import replace
from multiprocessing import get_context

import numpy as np

from solver import Metric, Problem, Settings, prove, solve
from tests.benchmarks.common import gap, in_parallel, print_table, shuffled
from tests.benchmarks.limits import Stopper
from tests.benchmarks.memory import peak_so_far

SIZES = (19_000, 35_000, 65_000, 115_000, 200_000)


def problem_of(name):
    if isinstance(name, str):
        return shuffled(name, 0)
    return Problem(Metric.ROUNDED, np.random.default_rng(0).integers(0, 10**7, (name, 2)))


def run(name):
    """In a process of its own, for the memory."""
    problem, settings = problem_of(name), Settings(seed=0, time_limit=60, threads=2)
    solve(problem_of(10), replace(settings, iterations=1))
    result = solve(problem, settings, stopper := Stopper(np.inf))
    return result, peak_so_far(), stopper.longest_gap


def above_the_bound(name, result):
    bound = prove(problem_of(name), result, time_limit=None, bound_only=True).lower_bound
    return 100 * (result.length / bound - 1)


def rows():
    runs = {}
    for name in ("pla85900", *SIZES):
        with get_context("spawn").Pool(1) as process:
            runs[name] = process.apply(run, [name])
    above = in_parallel(above_the_bound, [(size, runs[size][0]) for size in SIZES[::-1]])[::-1]
    gaps = [f"{gap('pla85900', runs['pla85900'][0].length):.2f} above the optimum"]
    gaps += [f"{each:.2f} above the bound" for each in above]
    for (name, (result, megabytes, wait)), text in zip(runs.items(), gaps, strict=True):
        title = name if isinstance(name, str) else f"{name:,} at random"
        yield title, text, f"{result.history['seconds'][0]:.1f}", megabytes, f"{wait:.2f}"


def main():
    header = ("cities", "percent", "first route, s", "MB at the peak", "longest wait for Stop, s")
    print_table("Large problems", header, rows())
