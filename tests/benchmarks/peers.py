"""The preset `best` beside other solvers, at equal time on one thread."""

from collections import defaultdict
from itertools import product
from statistics import mean

from tests.benchmarks.common import (
    gap,
    in_parallel,
    print_table,
    run_peer,
    shuffled,
    timed_run,
)

SEEDS = range(3)
BUDGETS = (1, 3, 10)
FOR_ALL_PEERS = ("pcb442", "rat783", "pr1002", "pr2392", "fnl4461")
OTHERS = ("att532", "gr666", "dsj1000", "pcb1173", "fl1577", "pcb3038")


def run(solver, budget, name, seed):
    """A run's seconds and its length."""
    if solver == "QTSP":
        return budget, timed_run(name, seed, budget).length
    length, seconds = run_peer(solver, shuffled(name, seed), budget)
    return budget if solver == "fast-tsp" else seconds, length


def jobs():
    """The solvers take turns. The longest runs come first."""
    for name in FOR_ALL_PEERS[::-1]:
        yield from (("LKH", 1, name, 0), ("OR-Tools", BUDGETS[-1], name, 0))
    for name, seed in product((*FOR_ALL_PEERS, *OTHERS), SEEDS):
        for seconds in BUDGETS if name in FOR_ALL_PEERS else BUDGETS[-1:]:
            yield from ((solver, seconds, name, seed) for solver in ("QTSP", "fast-tsp"))


def main():
    found = defaultdict(lambda: defaultdict(list))
    for job, (seconds, length) in zip(jobs(), in_parallel(run, jobs()), strict=True):
        solver, budget, name, _ = job
        found[solver, budget][name].append((seconds, gap(name, length)))
    means = {
        way: {name: [mean(each) for each in zip(*runs, strict=True)] for name, runs in of.items()}
        for way, of in sorted(found.items(), key=lambda item: (item[0][0] == "LKH", item[0][1]))
    }
    for names in (FOR_ALL_PEERS, OTHERS):
        print_table("Percent above the optimum", ("solver", *names, "mean"), rows(means, names))


def rows(means, names):
    for (solver, budget), of in means.items():
        if names[0] in of:
            cell = "{1:.3f} in {0:.0f} s" if solver == "LKH" else "{1:.3f}"
            title = "LKH, one run" if solver == "LKH" else f"{solver}, {budget} s"
            overall = mean(of[name][1] for name in names)
            yield title, *(cell.format(*of[name]) for name in names), f"{overall:.3f}"
