"""Routes by road: how they compare with OSRM's, and what they take in time and memory.

OSRM needs Python 3.12. Name one that has osrm-bindings in OSRM_PYTHON.
"""

import os
import tempfile
from pathlib import Path
from time import process_time

import numpy as np
import osmium

from solver import Metric, Problem, Roads, Settings, prove, solve
from solver.formats import read_streets, write
from solver.problem.editing import with_coordinates
from solver.solving.warm_up import load_kernels
from tests.benchmarks.common import print_table
from tests.benchmarks.regions import ask_osrm, command_line
from tests.support import OSM, ROOT

AREAS = ("liechtenstein", "monaco", "munich-centre")
PROFILES = {"car": "car", "bike": "bicycle", "foot": "foot"}
LISTS, STOPS, ORIGINS = 20, 35, 5


def buildings(area):
    ways = osmium.FileProcessor(OSM / f"{area}.osm.pbf").with_locations()
    found = ways.with_filter(osmium.filter.KeyFilter("building"))
    outlines = ([n for n in each.nodes if n.location.valid()] for each in found if each.is_way())
    return np.array([np.mean([(n.lat, n.lon) for n in each], axis=0) for each in outlines if each])


def random_lists(area, count, size):
    rng, places = np.random.default_rng(7), buildings(area).round(5)
    return np.array([rng.choice(places, size, replace=False) for _ in range(count)])


def compared(places, roads, seconds, metres):
    """The excess of our order and of the straight-line one, and ratios for some pairs."""
    straight = Problem.from_coordinates(places, Metric.SPHERE)
    ours, theirs = straight.on_roads(roads), Problem.from_matrix(seconds)
    best = prove(theirs, solve(theirs, Settings(seed=1))).length
    orders = (solve(each, Settings(seed=1)).tour for each in (ours, straight))
    excess = [100 * (theirs.length(tour) / best - 1) for tour in orders]
    pairs = np.nonzero(metres[:ORIGINS] > 0)
    journey = ours.space.journey(*pairs)
    times = 60 * journey.minutes / seconds[pairs].clip(0.1)
    return excess, 1000 * journey.kilometres / metres[pairs], times


def quality(folder):
    for travel in PROFILES:
        for area in AREAS:
            lists = random_lists(area, LISTS, STOPS)
            roads = Roads(read_streets(path := OSM / f"{area}.osm.pbf"), travel)
            tables = zip(lists, ask_osrm(path, PROFILES[travel], lists, folder)[0], strict=True)
            results = [compared(places, roads, *both) for places, both in tables]
            excess, distances, times = (np.concatenate(each) for each in zip(*results, strict=True))
            ours, straight = excess.reshape(-1, 2).T
            yield (
                *(travel, area),
                *(
                    f"{each:.1f}%"
                    for each in (ours.mean(), np.median(ours), ours.max(), straight.mean())
                ),
                f"{100 * np.median(np.abs(distances - 1)):.1f}%",
                f"{np.median(times):.2f}",
            )


def processor_seconds(task):
    start = process_time()
    task()
    return process_time() - start


def speed(folder):
    places = random_lists("liechtenstein", 1, 101)[0]
    problem = Problem.from_coordinates(places[:100], Metric.SPHERE)
    write(stops := folder / "stops.csv", problem)
    small = OSM / "liechtenstein.osm.pbf"
    for state in ("first time", "cached"):
        yield f"`qtsp solve`, {state}", *command_line(ROOT, folder, stops, "--roads", small)[:2]
    problem = problem.on_roads(Roads(read_streets(small)))
    problem.roads.prepare()
    yield "QTSP: the table", f"{processor_seconds(problem.space.matrix):.2f}", ""
    moved = with_coordinates(problem, [0], places[100:])
    yield (
        "QTSP: the table after one stop has moved",
        f"{processor_seconds(moved.space.matrix):.3f}",
        "",
    )
    if "OSRM_PYTHON" in os.environ:
        for step, seconds in ask_osrm(small, "car", [places[:100]], folder)[1].items():
            yield f"OSRM: {step}", f"{seconds:.2f}", ""


def main():
    load_kernels()
    with tempfile.TemporaryDirectory() as name:
        print_table("100 stops by car", ("task", "processor seconds", "MB"), speed(Path(name)))
        if "OSRM_PYTHON" not in os.environ:
            print(f"\nThe comparison with OSRM is skipped. {__doc__.splitlines()[-1]}")
            return
        header = ("travel", "map", "order, mean", "median", "worst", "straight-line order")
        print_table("Against OSRM", (*header, "distances", "times"), quality(Path(name)))
