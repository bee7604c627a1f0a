"""How short the routes of `best` are, and how soon."""

from statistics import mean, median

from solver import Settings, solve
from solver.methods import METHODS
from tests.benchmarks.common import print_table, run_peer, shuffled
from tests.support import published_optimum

SEEDS = range(3)
BUDGETS = {"pcb442": 2, "rat783": 2, "pr1002": 5, "pr2392": 5, "fnl4461": 5}
BLIND = {"method": "q-learning", "epsilon_min": 1, "epsilon_max": 1}


def gap(name, lengths):
    return f"{100 * (mean(lengths) / published_optimum(name) - 1):.2f}"


def time_to_optimum():
    for name in ("berlin52", "kroA100"):
        optimum = published_optimum(name)
        runs = [
            solve(shuffled(name, s), Settings(method=method, seed=s, time_limit=1, target=optimum))
            for method in METHODS
            for s in range(20)
        ]
        seconds = [run.seconds for run in runs]
        found = f"{sum(run.length == optimum for run in runs)} of {len(runs)}"
        yield name, found, f"{median(seconds):.3f}", f"{max(seconds):.3f}"


def gaps_at_equal_time():
    for name, seconds in BUDGETS.items():
        problems = [shuffled(name, seed) for seed in SEEDS]
        cells = []
        for way in [*({"method": method} for method in METHODS), BLIND]:
            runs = [solve(problems[s], Settings(seed=s, time_limit=seconds, **way)) for s in SEEDS]
            cells.append(gap(name, [run.length for run in runs]))
        peer = [run_peer("fast-tsp", problem, seconds)[0] for problem in problems]
        yield name, seconds, *cells, gap(name, peer)


def default_runs():
    for name in ("kroA100", "ftv170", "rbg323", "pr1002", "fl1577", "fnl4461", "usa13509"):
        run = solve(shuffled(name, 0), Settings(seed=0))
        yield name, f"{run.seconds:.1f}", gap(name, [run.length])


def main():
    header = ("instance", "optimum within 1 s", "median seconds", "slowest")
    print_table("Time to the optimum", header, time_to_optimum())
    labels = [method.label for method in METHODS.values()]
    header = ("instance", "seconds", *labels, "blind walks", "fast-tsp")
    print_table("Percent above the optimum at equal time", header, gaps_at_equal_time())
    print_table("With no limit given", ("instance", "seconds", "percent above"), default_runs())
