"""Days with time windows or loads beside VROOM, large days, and the sample working days."""

import csv
import resource
from dataclasses import replace
from statistics import mean

import numpy as np

from solver import Problem, Result, Roads, Settings, solve
from solver.base.cores import usable_cores
from solver.formats import AddressBook, Choices, read_problem, read_project, read_streets
from solver.problem.day import Day, Terms, Vehicle
from solver.runs.solution import Routes, Unserved
from solver.solving.warm_up import load_kernels
from tests.benchmarks.common import ask_peer, print_table
from tests.support import TSPLIB

DATA = TSPLIB.parent
SECONDS, SEEDS = 5, (1, 2)
NO_LIMIT = 10**9


def by_vroom(problem):
    """VROOM's most thorough search on all cores, told to end at the same time limit."""
    day = problem.day
    terms = [*map(day.terms_of, range(problem.size))]
    routes, seconds = ask_peer(
        "VROOM",
        matrix=problem.space.matrix().astype(np.uint32),
        windows=np.minimum([(t.windows or [(0, NO_LIMIT)])[0] for t in terms], NO_LIMIT),
        loads=[each.load for each in terms],
        services=[*map(day.service_at, range(problem.size))],
        capacity=min(day.vehicles[0].capacity, NO_LIMIT),
        vehicles=min(len(day.vehicles), enough_vehicles(problem)),
        budget=SECONDS,
        threads=usable_cores(),
    )
    served = [[stop for stop in route if stop] for route in routes]
    left = set(range(1, problem.size)).difference(*served)
    found = Routes.of_served(problem, served, [Unserved(stop, "") for stop in left])
    return replace(Result.of_routes(problem, found), seconds=seconds)


def enough_vehicles(problem):
    """VROOM slows down with each spare vehicle, so it gets a few more than the loads need."""
    load = sum(each.load for each in problem.day.terms)
    return int(1.2 * load / problem.day.vehicles[0].capacity) + 3


def checked_gap(problem, result, best):
    assert all(table.keeps_limits for table in result.solution.timetables(problem))
    return np.nan if result.solution.unserved else 100 * (result.length / best - 1)


def public_rows():
    with (DATA / "vrp" / "best.tsv").open(encoding="utf-8") as file:
        known = {
            row["name"]: int(row["best_known"]) for row in csv.DictReader(file, delimiter="\t")
        }
    groups = {"time windows": [], "loads, up to 250 stops": []}
    for name, best in known.items():
        problem = read_problem(DATA / "vrp" / f"{name}.vrp")
        runs = [solve(problem, Settings(seed=seed, time_limit=SECONDS)) for seed in SEEDS]
        ours, peer = mean(checked_gap(problem, run, best) for run in runs), by_vroom(problem)
        theirs = checked_gap(problem, peer, best)
        if not problem.day.has_loads or problem.size <= 251:
            groups[[*groups][problem.day.has_loads]].append((ours, theirs))
        left = f"{len(peer.solution.unserved)} not served"
        yield (
            name,
            f"{ours:.2f}",
            left if np.isnan(theirs) else f"{theirs:.2f}",
            f"{peer.seconds:.1f}",
        )
    for group, gaps in groups.items():
        yield f"Mean with {group}", *(f"{gap:.2f}" for gap in np.nanmean(gaps, axis=0)), ""


def large_day(size):
    """Stops in a square of 40 km at 60 km/h, in seconds. A third have a window of two hours."""
    rng = np.random.default_rng(size)
    places = np.vstack([(1200, 1200), rng.uniform(0, 2400, (size - 1, 2))])
    matrix = np.linalg.norm(places[:, None] - places, axis=2).round()
    terms = [Terms(((0, 9 * 3600),))]
    for opens, load in zip(
        rng.integers(0, 21, size - 1), rng.integers(1, 10, size - 1), strict=True
    ):
        terms.append(Terms(((3600 * opens, 3600 * opens + 7200),) if opens < 7 else (), 300, load))
    vehicles = (Vehicle(capacity=200),) * (size // 20)
    return Problem.from_matrix(
        matrix, day=Day(tuple(terms), vehicles, 0, minimise="distance", has_clock=False)
    )


def large_rows():
    for size in (1000, 2000):
        problem = large_day(size)
        ways = {"5 s": Settings(seed=1, time_limit=SECONDS), "no limit": Settings(seed=1)}
        runs = {f"QTSP, {way}": solve(problem, settings) for way, settings in ways.items()}
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1000
        if size == 1000:
            runs["VROOM, 5 s"] = by_vroom(problem)
        shortest = min(run.length for run in runs.values() if not run.solution.unserved)
        for way, run in runs.items():
            gap, peak = checked_gap(problem, run, shortest), megabytes if run.settings else ""
            yield size, way, f"{run.seconds:.1f}", f"{gap:.1f}", len(run.solution.unserved), peak


def working_rows():
    maps = {"bakery": "liechtenstein", "nurse": "munich-centre", "foodbank": "liechtenstein"}
    for name, area in maps.items():
        streets = read_streets(DATA / "osm" / f"{area}.osm.pbf")
        book = AddressBook(streets)
        choices = Choices(addresses=book, reads_day=True, depots="take", skip_bad_rows=True)
        stops = read_project(DATA.parent / "cases" / f"{name}.xlsx", choices=choices).problem
        problem = stops.on_roads(Roads(streets))
        result = solve(problem, Settings(seed=1))
        tables = result.solution.timetables(problem)
        assert all(table.keeps_limits for table in tables)
        working = ", ".join(f"{table.working:.0f}" for table in tables)
        yield name, problem.size, f"{result.seconds:.1f}", working, len(result.solution.unserved)


def main():
    load_kernels()
    header = ("instance", "QTSP", "VROOM", "VROOM's seconds")
    print_table(f"Percent above the best known, at {SECONDS} s", header, public_rows())
    header = ("day", "stops", "seconds", "minutes of work", "not served")
    print_table("Working days with the default settings", header, working_rows())
    header = ("stops", "solver", "seconds", "percent above the best here", "not served", "peak MB")
    print_table("Large days with loads and windows", header, large_rows())
