"""The gaps of the baselines with their defaults."""

from statistics import mean

from solver import Settings, solve
from solver.runs.methods import BASELINES
from tests.benchmarks.common import ProcessorTime, gap, print_table, shuffled

NAMES = ("berlin52", "kroA100", "d198", "a280", "ftv170", "pr1002")


def rows():
    for method, baseline in BASELINES.items():
        cells = []
        for name in NAMES:
            runs = [
                solve(shuffled(name, seed), Settings(method=method, seed=seed), ProcessorTime())
                for seed in range(5)
            ]
            cells.append(f"{mean(gap(name, run.length) for run in runs):,.1f}")
        yield baseline.label, *cells, f"{mean(run.seconds for run in runs):.2f}"


def main():
    print_table("Mean gap in percent", ("Baseline", *NAMES, "Seconds on pr1002"), rows())
