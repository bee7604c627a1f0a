"""How short the routes of `best` are, and how soon."""

from statistics import mean

from solver import Settings, Stage, solve
from tests.benchmarks.common import gap, print_table, shuffled, timed_run
from tests.support import TSPLIB, instance


def names_of(pattern, most):
    names = sorted(path.stem for path in TSPLIB.glob(pattern))
    return [name for name in names if instance(name).size <= most]


def time_to_optimum():
    for title, names, seconds, seeds in (
        ("symmetric, up to 200", names_of("*.tsp", 200), 1, 10),
        ("asymmetric, up to 323", names_of("*.atsp", 450), 5, 5),
    ):
        runs = [(name, timed_run(name, seed, seconds)) for name in names for seed in range(seeds)]
        gaps = [gap(name, run.length) for name, run in runs]
        found = f"{gaps.count(0)} of {len(gaps)}"
        slowest = max(run.seconds for name, run in runs if not gap(name, run.length))
        early = sum(run.stage != Stage.RECOMBINATION for _, run in runs)
        learned = sum(run.stage == Stage.LEARNING for _, run in runs)
        stages = len(runs) - early, learned, early - learned
        yield (
            title,
            len(names),
            seconds,
            found,
            f"{slowest:.2f}",
            f"{mean(gaps):.3f}",
            *stages[::-1],
        )


def large_problems():
    for name, seconds, seeds in (("fnl4461", 3, 3), ("usa13509", 30, 1)):
        by_threads = [
            [timed_run(name, seed, seconds, threads=threads) for seed in range(seeds)]
            for threads in (1, 2)
        ]
        runs = [run for each in by_threads for run in each]
        yield (
            name,
            seconds,
            seeds,
            *(f"{mean(gap(name, run.length) for run in each):.3f}" for each in by_threads),
            f"{max(run.history['seconds'][0] for run in runs):.2f}",
            f"{max(run.seconds for run in runs):.2f}",
        )


def default_runs():
    for name in ("kroA100", "pr1002", "fnl4461", "usa13509", "pla85900"):
        run = solve(shuffled(name, 0), Settings(seed=0))
        yield name, run.iterations, f"{run.seconds:.1f}", f"{gap(name, run.length):.2f}"


def main():
    header = ("cities", "instances", "seconds", "at the optimum", "slowest of those", "mean gap")
    header += ("found by local search", "by iterated local search", "by recombination")
    print_table("Small problems", header, time_to_optimum())
    header = ("instance", "seconds", "seeds", "one thread", "two", "first route, s", "longest run")
    print_table("Large problems, percent above the optimum", header, large_problems())
    header = ("instance", "iterations", "seconds", "percent above")
    print_table("With no limit given", header, default_runs())
