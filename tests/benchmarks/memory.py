"""Usage: python -m tests.benchmarks.memory CITIES

Solves for five seconds and prints the peak megabytes. It imports none of the test
tools, whose memory would count as the solver's.
"""

import sys
from pathlib import Path

import numpy as np

from solver import Metric, Problem, Settings, solve


def peak_so_far():
    status = Path("/proc/self/status").read_text()
    return round(int(status.split("VmHWM:")[1].split()[0]) / 1000)


if __name__ == "__main__":
    points = np.random.default_rng(0).integers(0, 10**6, (int(sys.argv[1]), 2))
    solve(Problem(Metric.ROUNDED, points), Settings(seed=0, time_limit=5))
    print(peak_so_far())
