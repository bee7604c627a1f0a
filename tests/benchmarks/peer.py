"""Runs one peer solver, in the peers' own environment: peer.py PEER INPUTS.npz"""

import json
import runpy
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np


def fast_tsp(matrix, budget):
    from fast_tsp import find_tour

    return lambda: find_tour(matrix, duration_seconds=float(budget))


def q_learning(matrix, budget):
    # Only this one file is run, since the whole package would pull in a plotting stack.
    package = Path(find_spec("pyCombinatorial").origin).parent
    learn = runpy.run_path(package / "algorithm" / "rl_ql.py")["q_learning"]

    def run():
        route, *_ = learn(matrix * 1.0, episodes=int(budget), local_search=False, verbose=False)
        return [city - 1 for city in route[:-1]]

    return run


def dijkstra(origins, targets, costs, size, cities):
    from scipy.sparse import csgraph, csr_array

    graph = csr_array((costs, (origins, targets)), shape=(int(size),) * 2)
    return lambda: csgraph.dijkstra(graph, indices=cities)[:, cities]


if __name__ == "__main__":
    peer = {"fast-tsp": fast_tsp, "q-learning": q_learning, "scipy": dijkstra}[sys.argv[1]]
    run = peer(**np.load(sys.argv[2]))
    start = time.perf_counter()
    answer = run()
    seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "answer": np.asarray(answer).tolist()}))
