"""The trained network: alone, while it trains, and as the prior of `tuned`."""

import tempfile
import time
from functools import cache
from pathlib import Path

import numpy as np

from solver import Observer, Settings, solve
from solver.formats.model_file import write_model
from solver.solving.warm_up import load_kernels
from solver.training.problems import random_source
from solver.training.reinforce import untrained_model
from solver.training.training import Training
from tests.benchmarks.common import ProcessorTime, interval, print_table, shuffled
from tests.support import TSPLIB, all_distances, instance, published_optimum, scattered


@cache
def random_problems(size, count):
    """Each comes with the length that `best` finds, which is the optimum or very near it."""
    problems = [scattered(size, 10_000 + seed) for seed in range(count)]
    best = Settings(seed=1, threads=1, iterations=40 if size <= 100 else None)
    return [(problem, solve(problem, best).length) for problem in problems]


def tsplib_problems():
    names = [path.stem for path in sorted(TSPLIB.glob("*.tsp")) if path.stat().st_size < 100_000]
    suits = {name: instance(name) for name in names}
    return [
        (shuffled(name, 1), published_optimum(name))
        for name, each in suits.items()
        if each.space.surface and each.size <= 1400 and not each.fixed_edges
    ]


def farthest_insertion(problem):
    matrix = all_distances(problem)
    tour = [int(matrix.max(axis=1).argmax())]
    away = matrix[tour[0]].copy()
    for _ in range(problem.size - 1):
        away[tour] = -1
        city, following = int(away.argmax()), np.roll(tour, -1)
        detours = matrix[tour, city] + matrix[city, following] - matrix[tour, following]
        tour.insert(int(detours.argmin()) + 1, city)
        away = np.minimum(away, matrix[city])
    return problem.length(np.array(tour))


def method(**settings):
    return lambda problem: solve(problem, Settings(**settings), ProcessorTime()).length


def gaps(find_length, problems):
    return np.array([100 * (find_length(problem) / shortest - 1) for problem, shortest in problems])


def one_pass(folder):
    write_model(untrained := folder / "untrained.npz", untrained_model(1))
    training, began = Training(random_source(), seed=1), time.process_time()
    timer = Observer()
    timer.should_stop = lambda: time.process_time() - began > 60
    training.run(timer, threads=1)
    write_model(minute := folder / "minute.npz", training.model)
    sets = random_problems(100, 200), random_problems(1000, 10), tsplib_problems()
    ways = {
        "the untrained network": method(method="network", model=untrained),
        "nearest neighbour": method(method="nearest-neighbour"),
        "farthest insertion": farthest_insertion,
        "2-opt": method(method="two-opt", seed=1),
        "the network after 60 s on one thread": method(method="network", model=minute),
        "the shipped network": method(method="network"),
    }
    rows = (
        (name, *(f"{gaps(way, each).mean():.1f}" for each in sets)) for name, way in ways.items()
    )
    header = "Method", "100 at random", "1,000 at random", f"{len(sets[2])} of TSPLIB"
    print_table("Mean gap in percent", header, rows)


def as_prior():
    problems = random_problems(1000, 10)
    for name in ("ant-q", "q-learning", "sarsa"):
        common = {"method": name, "preset": "tuned", "time_limit": 3, "seed": 1}
        closeness = gaps(method(**common), problems)
        learning = gaps(method(**common, prior="network"), problems)
        frozen = gaps(method(**common, prior="network", rho_min=0, rho_max=0), problems)
        means = (f"{each.mean():.1f}" for each in (closeness, learning, frozen))
        yield name, *means, interval(frozen - learning)


def large():
    for size in (2000, 20_000, 200_000):
        result = solve(scattered(size), Settings(method="network"), ProcessorTime())
        yield f"{size:,}", f"{result.seconds:.2f}"


def main():
    load_kernels()
    with tempfile.TemporaryDirectory() as folder:
        one_pass(Path(folder))
    header = "Method", "closeness", "network", "network, ρ = 0", "Gain by Q"
    print_table("Mean gap of tuned at 1,000 cities in 3 s", header, as_prior())
    print_table("One pass", ("Cities", "Seconds"), large())
