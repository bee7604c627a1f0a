"""Street maps of a million points: the first and the second list of stops, in processor time.

Name a checkout of an earlier release in RELEASE, and a Python that has osrm-bindings in
OSRM_PYTHON. MAPS names a folder in which the generated maps are kept between runs.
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

from tests.benchmarks.common import print_table
from tests.support import OSM, ROOT

STOPS, COPIES = 100, 14
SIDE, STEPS = 320, 6
"""The grid has so many junctions along its side, and so many steps from one to the next."""
GRID_DEGREES = 0.45, 0.67
MEASURING = """
import resource, subprocess, sys
reply = subprocess.run(sys.argv[1:], check=True, capture_output=True, text=True).stdout
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss, reply)
"""


def write_map(path, parts):
    with osmium.SimpleWriter(path) as writer:
        for part in parts:
            osmium.apply(osmium.io.FileBuffer(part.encode(), "opl"), writer)


def valleys(path):
    """Copies of Liechtenstein a degree apart, each joined to the next by three main roads."""
    with osmium.SimpleWriter(text := path.with_name("one.opl"), overwrite=True) as writer:
        osmium.apply(OSM / "liechtenstein.osm.pbf", writer)
    numbers = {}

    def renumbered(id_):
        """Ids get a real size, since the memory for a set of them grows with it."""
        return f"{id_[1]}{id_[2]}§{numbers.setdefault((id_[2], id_[3]), len(numbers)):07}"

    content = re.sub(r"(?m)(^|[,NM])([nwr])(\d+)", renumbered, text.read_text(encoding="utf-8"))
    lines = content.splitlines(keepends=True)
    main = [line for line in lines if line[0] == "w" and "highway=primary" in line]
    ends = [re.search(r" Nn§(\d+)", line)[1] for line in main[:: len(main) // 3][:3]]

    def parts():
        for kind in "nwr":
            part = "".join(line for line in lines if line[0] == kind)
            for copy in range(COPIES):
                yield part.replace("§", str(10 + copy)).replace(" x9.", f" x{9 + copy}.")
            for copy in range(10, 9 + COPIES) if kind == "w" else ():
                for place, end in enumerate(ends):
                    yield f"w9900{copy}00{place} Thighway=primary Nn{copy}{end},n{copy + 1}{end}\n"

    write_map(path, parts())


def grid(path):
    """Blocks of about 150 m with main roads, one-way streets and gaps: no cut of it is narrow."""
    rng, width = np.random.default_rng(1), STEPS * (SIDE - 1) + 1
    ids = np.arange(1, width**2 + 1).reshape(width, width)
    used = np.union1d(ids[::STEPS], ids[:, ::STEPS])
    places = np.column_stack(np.divmod(used - 1, width)) + rng.uniform(-0.3, 0.3, (len(used), 2))
    places = (48, 11) + places / width * GRID_DEGREES

    def ways():
        for lines in (ids[::STEPS], ids.T[::STEPS]):
            for number, line in enumerate(lines):
                kind = "primary" if number % 40 == 0 else "tertiary" if number % 8 == 0 else ""
                for start in range(0, width - 1, 2 * STEPS):
                    if kind or rng.random() > 0.1:
                        one_way = ",oneway=yes" if not kind and rng.random() < 0.1 else ""
                        nodes = ",".join(f"n{id_}" for id_ in line[start : start + 2 * STEPS + 1])
                        yield f"Thighway={kind or 'residential'}{one_way} N{nodes}\n"

    rows = zip(used.tolist(), places.tolist(), strict=True)
    nodes = "".join(f"n{id_} x{east:.7f} y{north:.7f}\n" for id_, (north, east) in rows)
    write_map(path, [nodes, "".join(f"w{id_} {way}" for id_, way in enumerate(ways(), 1))])


def stops_on(kind, seed):
    rng = np.random.default_rng(seed)
    if kind is grid:
        return (48, 11) + rng.random((STOPS, 2)) * GRID_DEGREES
    houses = np.genfromtxt(OSM / "liechtenstein-stops.csv", delimiter=",")[1:, -2:]
    chosen = rng.choice(COPIES * len(houses), STOPS, replace=False)
    return houses[chosen % len(houses)] + np.outer(chosen // len(houses), (0, 1))


def command_line(checkout, cache, *arguments):
    """The processor seconds, the megabytes and the answer of a whole `qtsp solve`."""
    command = [sys.executable, "-m", "qtsp_gui", "solve", *arguments, "--seed", "1", "--json"]
    environment = os.environ | {"XDG_CACHE_HOME": str(cache), "PYTHONPATH": str(checkout)}
    # A small process starts it, since a child inherits the peak memory of this large one.
    reply = subprocess.check_output(
        [sys.executable, "-c", MEASURING, *command], env=environment, cwd=checkout, text=True
    )
    seconds, kilobytes, answer = reply.split(maxsplit=2)
    return f"{float(seconds):.1f}", f"{int(kilobytes) / 1000:,.0f}", json.loads(answer)["length"]


def ask_osrm(map_path, profile, lists, folder):
    (path := folder / "lists.json").write_text(json.dumps(np.array(lists).tolist()))
    arguments = [Path(__file__).with_name("osrm_peer.py"), map_path, profile, path]
    reply = json.loads(subprocess.check_output([os.environ["OSRM_PYTHON"], "-I", *arguments]))
    return np.array(reply["tables"], dtype=float), reply["seconds"]


def rows(folder):
    checkouts = {"QTSP": ROOT, "the release": os.environ.get("RELEASE")}
    for kind in (valleys, grid):
        if not (path := Path(os.environ.get("MAPS", folder), f"{kind.__name__}.osm.pbf")).exists():
            kind(path)
        for name, checkout in checkouts.items():
            for seed, task in enumerate(("first list", "second list") if checkout else ()):
                stops = folder / "stops.csv"
                np.savetxt(stops, stops_on(kind, seed), "%.6f", ",", header="lat,lon", comments="")
                *used, minutes = command_line(checkout, folder / name, stops, "--roads", path)
                yield kind.__name__, name, task, *used, f"{minutes:,.1f}"
        if "OSRM_PYTHON" in os.environ:
            for step, seconds in ask_osrm(path, "car", [stops_on(kind, 1)], folder)[1].items():
                yield kind.__name__, "OSRM", step, f"{seconds:.2f}", "", ""


def main():
    with tempfile.TemporaryDirectory() as name:
        header = ("map", "program", "task", "processor seconds", "MB", "minutes of the route")
        print_table(f"{STOPS} stops by car", header, rows(Path(name)))
