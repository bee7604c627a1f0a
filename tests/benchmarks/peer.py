"""Runs one peer solver, in the peers' own environment: peer.py PEER MATRIX.npy BUDGET"""

import json
import runpy
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np


def fast_tsp(matrix, seconds):
    from fast_tsp import find_tour

    return lambda: find_tour(matrix, duration_seconds=seconds)


def q_learning(matrix, episodes):
    # Only this one file is run, since the whole package would pull in a plotting stack.
    package = Path(find_spec("pyCombinatorial").origin).parent
    learn = runpy.run_path(package / "algorithm" / "rl_ql.py")["q_learning"]

    def run():
        _, route, _ = learn(matrix * 1.0, episodes=int(episodes), local_search=False, verbose=False)
        return [city - 1 for city in route[:-1]]

    return run


if __name__ == "__main__":
    peer = {"fast-tsp": fast_tsp, "q-learning": q_learning}[sys.argv[1]]
    run = peer(np.load(sys.argv[2]), float(sys.argv[3]))
    start = time.perf_counter()
    tour = run()
    print(json.dumps({"seconds": time.perf_counter() - start, "tour": list(map(int, tour))}))
