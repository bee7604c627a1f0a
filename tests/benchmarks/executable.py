"""The executable's first start, and what its generic kernels cost against native ones."""

import json
import shutil
import statistics
import subprocess
import sys
import time

from tests.benchmarks.common import print_table
from tests.bundle.stranger import stranger
from tests.support import ROOT, TSPLIB
from tools.bundle.archive import archive_path

RUNS = 5
WORK = {
    "pr1002, `best`": ("pr1002.tsp", "--iterations=300", "--threads=1"),
    "ftv170, `best`": ("ftv170.atsp", "--iterations=1000", "--threads=1"),
    "pr1002, `published` Ant-Q": ("pr1002.tsp", "--preset=published"),
}


def main():
    if not archive_path().exists():
        print("\nThe executable is not measured. Build it first with `make app`.")
        return
    with stranger() as user:
        starts = {"`qtsp solve` on kroA100 has ended": solve_once, "the window is up": open_once}
        rows = ([name, *spread([each(user) for _ in range(RUNS)])] for name, each in starts.items())
        print_table("Seconds from a first start", ("Until", "Median", "Slowest"), rows)
        rows = ([name, *generic_and_native(user, *words)] for name, words in WORK.items())
        print_table("Median seconds of solving", ("Work", "Generic", "Native"), rows)


def spread(seconds):
    return f"{statistics.median(seconds):.2f}", f"{max(seconds):.2f}"


def solve_once(user):
    user.move_house()
    shutil.copy(TSPLIB / "kroA100.tsp", user.desk)
    started = time.perf_counter()
    user.run("solve", "kroA100.tsp").check_returncode()
    return time.perf_counter() - started


def open_once(user):
    user.move_house()
    started = time.perf_counter()
    with user.window("Untitled.*QTSP"):
        return time.perf_counter() - started


def generic_and_native(user, name, *options):
    words = ("solve", shutil.copy(TSPLIB / name, user.desk), "--json", "--seed=1", *options)
    pairs = [
        (
            user.run(*words).stdout,
            subprocess.check_output([sys.executable, ROOT / "main.py", *words]),
        )
        for _ in range(RUNS)
    ]
    sides = zip(*pairs, strict=True)
    return [spread([json.loads(reply)["seconds"] for reply in side])[0] for side in sides]
