"""How long large tables take to read."""

import tempfile
import time
from pathlib import Path

import numpy as np

from solver.formats import read_problem
from tests.benchmarks.common import print_table

FORMS = {
    "name, latitude, longitude, note": ("name,lat,lon,note", "Stop {0},{1:.5f},{2:.5f},ring"),
    "semicolons and decimal commas": ("name;x;y", "Stop {0};{1:.0f},25;{2:.0f},5"),
    "both coordinates in one cell": ("name,GPS", 'Stop {0},"{1:.5f}, {2:.5f}"'),
    "degrees and minutes": ("name,lat,lon", "Stop {0},{1:.0f}°30'N,{2:.0f}°15'W"),
}


def rows():
    places = np.random.default_rng(0).uniform(0, 80, (100_000, 2)).tolist()
    for form, (header, row) in FORMS.items():
        with tempfile.TemporaryDirectory() as folder:
            lines = [header, *(row.format(stop, *place) for stop, place in enumerate(places))]
            (path := Path(folder, "stops.csv")).write_text("\n".join(lines), encoding="utf-8")
            start = time.perf_counter()
            read_problem(path)
            yield form, f"{time.perf_counter() - start:.2f}"


def main():
    print_table("Reading 100,000 rows of CSV", ("columns", "seconds"), rows())
