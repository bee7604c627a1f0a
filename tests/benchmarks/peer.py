"""Runs one peer solver, in the peers' own environment: peer.py PEER INPUTS.npz"""

import json
import runpy
import sys
import time
from datetime import timedelta
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np


def fast_tsp(matrix, budget):
    from fast_tsp import find_tour

    return lambda: find_tour(matrix, duration_seconds=float(budget))


def or_tools(matrix, budget):
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    indices = pywrapcp.RoutingIndexManager(len(matrix), 1, 0)
    model = pywrapcp.RoutingModel(indices)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(matrix.tolist()))
    options = pywrapcp.DefaultRoutingSearchParameters()
    options.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    options.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    options.time_limit.FromMilliseconds(int(1000 * budget))

    def run():
        solution, index, tour = model.SolveWithParameters(options), model.Start(0), []
        while not model.IsEnd(index):
            tour.append(indices.IndexToNode(index))
            index = solution.Value(model.NextVar(index))
        return tour

    return run


def lkh(matrix, budget):
    from elkai import DistanceMatrix

    cities = DistanceMatrix(matrix.tolist())
    return lambda: cities.solve_tsp(runs=int(budget))[:-1]


def py_combinatorial(file, function, matrix, budget):
    # Only this one file is run, since the whole package would pull in a plotting stack.
    package = Path(find_spec("pyCombinatorial").origin).parent
    learn = runpy.run_path(package / "algorithm" / file)[function]

    def run():
        route, *_ = learn(matrix * 1.0, episodes=int(budget), local_search=False, verbose=False)
        return [city - 1 for city in route[:-1]]

    return run


def dijkstra(origins, targets, costs, size, cities):
    from scipy.sparse import csgraph, csr_array

    graph = csr_array((costs, (origins, targets)), shape=(int(size),) * 2)
    return lambda: csgraph.dijkstra(graph, indices=cities)[:, cities]


def vroom(matrix, windows, loads, services, capacity, vehicles, budget, threads):
    from vroom import Input, Job, TimeWindow, Vehicle

    day, hours = Input(), [TimeWindow(*map(int, window)) for window in windows]
    day.set_durations_matrix("car", matrix)
    has_windows = np.ptp(windows, axis=0).any()  # with none at all, it takes a quicker search
    for number in range(vehicles):
        shift = hours[0] if has_windows else None
        day.add_vehicle(Vehicle(number, 0, 0, capacity=[int(capacity)], time_window=shift))
    for stop in range(1, len(matrix)):
        terms = {"default_service": int(services[stop]), "delivery": [int(loads[stop])]}
        day.add_job(Job(stop, stop, time_windows=[hours[stop]] if has_windows else [], **terms))

    def run():
        steps = day.solve(5, int(threads), timedelta(seconds=int(budget))).routes
        routes = [list(each["location_index"]) for _, each in steps.groupby("vehicle_id")]
        return [route + [0] * (len(matrix) + 1 - len(route)) for route in routes]

    return run


PEERS = {
    "VROOM": vroom,
    "fast-tsp": fast_tsp,
    "OR-Tools": or_tools,
    "LKH": lkh,
    "q-learning": partial(py_combinatorial, "rl_ql.py", "q_learning"),
    "sarsa": partial(py_combinatorial, "rl_sarsa.py", "sarsa"),
    "scipy": dijkstra,
}

if __name__ == "__main__":
    run = PEERS[sys.argv[1]](**np.load(sys.argv[2]))
    start = time.perf_counter()
    answer = run()
    seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "answer": np.asarray(answer).tolist()}))
