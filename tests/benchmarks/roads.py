"""Routes by road: how they compare with OSRM's, and what they take in time and memory.

OSRM needs Python 3.12. Name one that has osrm-bindings in OSRM_PYTHON.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import osmium

from solver import Metric, Problem, Roads, Settings, prove, solve
from solver.formats import read_streets, write
from solver.problem.editing import with_coordinates
from solver.solving.warm_up import load_kernels
from tests.benchmarks.common import print_table
from tests.benchmarks.grids import timed
from tests.support import OSM

AREAS = ("liechtenstein", "monaco", "munich-centre")
PROFILES = {"car": "car", "bike": "bicycle", "foot": "foot"}
LISTS, STOPS, ORIGINS, COPIES = 20, 35, 5, 48
MEASURING = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def buildings(area):
    ways = osmium.FileProcessor(OSM / f"{area}.osm.pbf").with_locations()
    found = ways.with_filter(osmium.filter.KeyFilter("building"))
    outlines = ([n for n in each.nodes if n.location.valid()] for each in found if each.is_way())
    return np.array([np.mean([(n.lat, n.lon) for n in each], axis=0) for each in outlines if each])


def random_lists(area, count, size):
    rng, places = np.random.default_rng(7), buildings(area).round(5)
    return np.array([rng.choice(places, size, replace=False) for _ in range(count)])


def ask_osrm(area, travel, lists, folder):
    (path := folder / "lists.json").write_text(json.dumps(np.array(lists).tolist()))
    script = Path(__file__).with_name("osrm_peer.py")
    arguments = [script, OSM / f"{area}.osm.pbf", PROFILES[travel], path]
    reply = json.loads(subprocess.check_output([os.environ["OSRM_PYTHON"], "-I", *arguments]))
    return np.array(reply["tables"], dtype=float), reply["seconds"]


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
            roads = Roads(read_streets(OSM / f"{area}.osm.pbf"), travel)
            tables = zip(lists, ask_osrm(area, travel, lists, folder)[0], strict=True)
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


def command_line(folder, *arguments):
    """The seconds and megabytes of a whole `qtsp solve`, whose cache is in the folder."""
    command = [sys.executable, "-m", "qtsp_gui", "solve", *arguments, "--seed", "1"]
    # A small process starts it, since a child inherits the peak memory of this large one.
    environment = os.environ | {"XDG_CACHE_HOME": str(folder)}
    reply = subprocess.check_output([sys.executable, "-c", MEASURING, *command], env=environment)
    seconds, kilobytes = map(float, reply.split())
    return f"{seconds:.1f}", f"{kilobytes / 1000:,.0f}"


def region(path):
    """Copies of Liechtenstein a degree apart, so that the file has what a real region has."""
    with osmium.SimpleWriter(text := path.with_name("one.opl")) as writer:
        osmium.apply(OSM / "liechtenstein.osm.pbf", writer)
    numbers = {}

    def renumbered(id_):
        """Ways get ids of a real size, since the memory for a set of them grows with it."""
        number = id_[3] if id_[2] == "n" else numbers.setdefault(id_[0].lstrip(",M"), len(numbers))
        return f"{id_[1]}{id_[2]}§{number:0>{11 if id_[2] == 'n' else 7}}"

    content = re.sub(r"(?m)(^|[,NM])([nwr])(\d+)", renumbered, text.read_text(encoding="utf-8"))
    lines = content.splitlines(keepends=True)
    with osmium.SimpleWriter(path) as writer:
        for kind in "nwr":
            part = "".join(line for line in lines if line[0] == kind)
            for copy in range(COPIES):
                moved = part.replace("§", str(10 + copy)).replace(" x9.", f" x{9 + copy}.")
                osmium.apply(osmium.io.FileBuffer(moved.encode(), "opl"), writer)
    return path


def speed(folder):
    places = random_lists("liechtenstein", 1, 101)[0]
    problem = Problem.from_coordinates(places[:100], Metric.SPHERE)
    write(stops := folder / "stops.csv", problem)
    small = OSM / "liechtenstein.osm.pbf"
    for path in (small, region(folder / "region.osm.pbf")):
        for state in ("first time", "cached"):
            task = f"`qtsp solve`, {path.stat().st_size / 1e6:.1f} MB, {state}"
            yield task, *command_line(folder, stops, "--roads", path)
    problem = problem.on_roads(Roads(read_streets(small)))
    yield "QTSP: the network and the table", f"{timed(problem.space.matrix)[1]:.2f}", ""
    moved = with_coordinates(problem, [0], places[100:])
    yield "QTSP: the table after one stop has moved", f"{timed(moved.space.matrix)[1]:.3f}", ""
    if "OSRM_PYTHON" in os.environ:
        for step, seconds in ask_osrm("liechtenstein", "car", [places[:100]], folder)[1].items():
            yield f"OSRM: {step}", f"{seconds:.2f}", ""


def main():
    load_kernels()
    with tempfile.TemporaryDirectory() as name:
        print_table("100 stops by car", ("task", "seconds", "MB"), speed(Path(name)))
        if "OSRM_PYTHON" not in os.environ:
            print(f"\nThe comparison with OSRM is skipped. {__doc__.splitlines()[-1]}")
            return
        header = ("travel", "map", "order, mean", "median", "worst", "straight-line order")
        print_table("Against OSRM", (*header, "distances", "times"), quality(Path(name)))
