import json
import subprocess
import tempfile
import time
from functools import cache
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from scipy import stats

from solver import Observer, Problem, Settings, solve
from solver.solving.warm_up import load_kernels
from tests.support import ROOT, all_distances, instance, published_optimum

PEER_PYTHON = ROOT / ".venv-peers" / "bin" / "python"


_instance = cache(instance)


def shuffled(name, seed):
    """Some files list their cities in a good order, which would flatter any solver."""
    problem = _instance(name)
    order = np.random.default_rng(seed).permutation(problem.size)
    data = problem.data[np.ix_(order, order)] if problem.is_matrix else problem.data[order]
    return Problem(problem.metric, data)


def gap(name, length):
    return 100 * (length / published_optimum(name) - 1)


class ProcessorTime(Observer):
    """Times a run of one thread so that other work on the machine takes none of its budget."""

    clock = staticmethod(time.thread_time)


def timed_run(name, seed, seconds, observer=None, **settings):
    """On one thread unless told otherwise. It ends at the optimum, which cannot be bettered."""
    chosen = {"threads": 1, "target": published_optimum(name)} | settings
    return solve(shuffled(name, seed), Settings(seed=seed, time_limit=seconds, **chosen), observer)


def ask_peer(peer, **inputs):
    """A peer's answer and its seconds. Its inputs are made for it, off its clock."""
    with tempfile.TemporaryDirectory() as folder:
        np.savez(path := Path(folder, "inputs.npz"), **inputs)
        command = [PEER_PYTHON, Path(__file__).with_name("peer.py"), peer, path]
        reply = json.loads(subprocess.check_output(command))
    return reply["answer"], reply["seconds"]


def run_peer(peer, problem, budget):
    """The length of a peer's tour, and its seconds."""
    matrix = all_distances(problem)
    if peer == "fast-tsp":  # which takes distances of 16 bits
        matrix = (matrix * min(1, 65_535 / matrix.max())).round()
    tour, seconds = ask_peer(peer, matrix=matrix.astype(np.int32), budget=budget)
    return problem.length(tour), seconds


def print_table(title, header, rows):
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def in_parallel(function, jobs):
    """The values of `function` for each tuple of arguments, two runs of one thread at a time."""
    load_kernels()
    with get_context("spawn").Pool(2) as pool:
        return pool.starmap(function, list(jobs), chunksize=1)


def timed_gap(name, seed, seconds, settings):
    return gap(name, timed_run(name, seed, seconds, ProcessorTime(), **settings).length)


def gaps_by_way(ways, names, seeds, seconds, run=timed_gap):
    """An array by way, instance and seed. The ways take turns, so that they share any noise."""
    jobs = [(name, seed, seconds, way) for name in names for seed in seeds for way in ways]
    found = np.array(in_parallel(run, jobs)).reshape(len(names), len(seeds), len(ways))
    return np.moveaxis(found, 2, 0)


def interval(differences):
    """The mean of paired differences, with its 95% interval."""
    differences = np.ravel(differences)
    half = stats.t.ppf(0.975, len(differences) - 1) * stats.sem(differences)
    return f"{differences.mean():+.3f} ± {half:.3f}"
