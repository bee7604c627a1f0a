"""The largest problems: their memory, reading them, and the longest wait for Stop."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from solver import Metric, Observer, Problem, Settings, solve
from solver.base import limits
from solver.formats import read_problem, write
from solver.solving.warm_up import load_kernels
from tests.benchmarks.common import print_table
from tests.support import ROOT


class Stopper(Observer):
    """Stop may come just after any look at the flag, so the longest gap is the worst case."""

    def __init__(self, seconds):
        self.last_look = time.perf_counter()
        self.deadline = self.last_look + seconds
        self.longest_gap = 0.0

    def should_stop(self):
        now = time.perf_counter()
        self.longest_gap, self.last_look = max(self.longest_gap, now - self.last_look), now
        return now > self.deadline


def rows():
    load_kernels()
    random = np.random.default_rng(0)
    points = random.integers(0, 10**6, (limits.MAX_CITIES, 2))
    matrix = random.integers(1, 10**5, (limits.MAX_MATRIX_CITIES,) * 2)
    table = Problem(Metric.ROUNDED, points[: limits.MAX_TABLE_CITIES])
    for form, problem, settings in (
        ("coordinates", Problem(Metric.ROUNDED, points), {}),
        ("asymmetric matrix", Problem.from_matrix(matrix), {}),
        ("Ant-Q, `published`", table, {"preset": "published"}),
        ("Ant-Q, `tuned`", table, {"preset": "tuned"}),
        ("SARSA, `published`", table, {"preset": "published", "method": "sarsa"}),
    ):
        with tempfile.TemporaryDirectory() as folder:
            write(path := Path(folder, "large.tsp"), problem)
            start = time.perf_counter()
            problem = read_problem(path)
            assert problem.fingerprint and problem.integral  # the window has these before a run
            reading = time.perf_counter() - start
        solve(problem, Settings(seed=0, iterations=10**6, **settings), stopper := Stopper(20))
        stop = stopper.longest_gap + time.perf_counter() - stopper.last_look
        yield f"{problem.size:,}, {form}", f"{reading:.1f}", f"{stop:.2f}"


def memory():
    load_kernels()  # compiling would set the peak
    for size in (10, 10_000, 100_000):
        command = [sys.executable, "-m", "tests.benchmarks.memory", str(size)]
        yield f"{size:,}", int(subprocess.check_output(command, cwd=ROOT))


def main():
    print_table("Memory", ("cities", "MB at the peak"), memory())
    print_table("At the limits", ("cities", "seconds to read", "worst seconds to stop"), rows())
