import csv
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

from solver import Problem
from solver.formats import read_problem

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests" / "samples"
TSPLIB = ROOT.parent / "shared" / "data" / "tsplib"

needs_tsplib = pytest.mark.skipif(
    not TSPLIB.is_dir(), reason="the public TSPLIB files are not in ../shared/data/tsplib"
)


def instance_path(name):
    return next(TSPLIB.glob(f"{name}.*tsp"))


def instance(name):
    return read_problem(instance_path(name))


def table(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def published_optimum(name):
    return next(int(row["optimum"]) for row in table(TSPLIB / "optima.tsv") if row["name"] == name)


def scattered(size, seed=0, **details):
    return Problem.from_coordinates(np.random.default_rng(seed).random((size, 2)) * 1000, **details)


def one_way(size, seed=0, **details):
    return Problem.from_matrix(np.random.default_rng(seed).integers(1, 99, (size, size)), **details)


def all_distances(problem):
    cities = np.arange(problem.size)
    return problem.distances(cities[:, None], cities)


def brute_force(problem):
    tours = (np.array((0, *rest)) for rest in permutations(range(1, problem.size)))
    distances = all_distances(problem)
    return min(
        distances[tour, np.roll(tour, -1)].sum()
        for tour in tours
        if not problem.missing_fixed_edges(tour)
    )
