import csv
import signal
import subprocess
import sys
from itertools import pairwise, permutations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

from solver import Metric, Problem
from solver.formats import read_problem
from solver.runs.methods import STANDALONE_METHODS
from solver.runs.plugins import plugins

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests" / "samples"
EXPECTED_SARSA = ROOT / "resources" / "methods" / "expected_sarsa.py"
TSPLIB = ROOT.parent / "shared" / "data" / "tsplib"
GRIDMAPS = TSPLIB.with_name("gridmaps")
OSM = TSPLIB.with_name("osm")

needs_osm = pytest.mark.skipif(
    not OSM.is_dir(), reason="the OpenStreetMap extracts are not in ../shared/data/osm"
)
needs_gridmaps = pytest.mark.skipif(
    not GRIDMAPS.is_dir(), reason="the public grid maps are not in ../shared/data/gridmaps"
)
needs_tsplib = pytest.mark.skipif(
    not TSPLIB.is_dir(), reason="the public TSPLIB files are not in ../shared/data/tsplib"
)


def unload_plugins():
    for name in plugins():
        del STANDALONE_METHODS[name]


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
    """The shortest length, by code that shares nothing with the solver but the distances."""
    distances, lengths = all_distances(problem).tolist(), []
    for tour in permutations(range(problem.size)):
        if problem.start in (None, tour[0]) and problem.end in (None, tour[-1]):
            edges = list(pairwise(tour if problem.is_open else (*tour, tour[0])))
            held = edges + [edge[::-1] for edge in edges if problem.symmetric]
            if all(edge in held for edge in problem.fixed_edges):
                lengths.append(sum(distances[a][b] for a, b in edges))
    return min(lengths)


def disputed_lines(scenario):
    """The lines whose published length disagrees with an independent Dijkstra."""
    text = (GRIDMAPS / "odd" / "wc3_rows_that_disagree.tsv").read_text(encoding="utf-8")
    rows = (line.split("\t") for line in text.splitlines())
    return [int(row[1]) for row in rows if row[0] == scenario.name]


@st.composite
def problems(draw, most=25, fixed=True, ends=False):
    size = draw(st.integers(1, most))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    metric = draw(
        st.sampled_from([*sorted(set(Metric) - {Metric.GRID}), Metric.MATRIX, Metric.MATRIX])
    )
    spread = draw(st.sampled_from([3, 80]))  # a small one makes ties and twins
    if metric == Metric.MATRIX:
        data = random.integers(0, spread, (size, size)) * draw(st.sampled_from([1, 0.1]))
        data = data + data.T if draw(st.booleans()) else data
    else:
        data = random.integers(0, spread, (size, 2))
    order = random.permutation(size)
    share = draw(st.sampled_from([0, 0, 0.3, 1])) if fixed and size > 1 else 0
    is_open, start, end = (ends and draw(st.booleans()) for _ in range(3))
    first = int(is_open or end)
    edges = [(order[i - 1], order[i]) for i in range(first, size) if random.random() < share]
    chosen = {"start": order[0] if start else None, "end": order[-1] if end else None}
    return Problem(metric, data, fixed_edges=edges, is_open=is_open, **chosen)


only_on_windows = pytest.mark.skipif(sys.platform != "win32", reason="is about Windows")
# There, Ctrl-C goes to a whole console, so a program that is to get it needs one of its own.
INTERRUPTIBLE = {"creationflags": subprocess.CREATE_NO_WINDOW} if sys.platform == "win32" else {}
_CTRL_C_ON_WINDOWS = """
import ctypes, sys
console = ctypes.windll.kernel32
console.FreeConsole()
assert console.AttachConsole(int(sys.argv[1]))
console.SetConsoleCtrlHandler(None, True)
assert console.GenerateConsoleCtrlEvent(0, 0)
"""


def press_ctrl_c(process):
    """The process must have been started with the options INTERRUPTIBLE."""
    if sys.platform == "win32":
        subprocess.run([sys.executable, "-c", _CTRL_C_ON_WINDOWS, str(process.pid)], check=True)
    else:
        process.send_signal(signal.SIGINT)
