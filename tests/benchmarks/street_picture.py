"""What the picture of a street map costs: keeping its buildings, and panning over it."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

from qtsp_gui.window.main_window import MainWindow
from solver import Metric, Problem, Project, Roads, Settings, solve
from solver.formats import read_streets
from solver.spaces import mercator
from tests.benchmarks.common import print_table
from tests.benchmarks.regions import valleys
from tests.support import OSM

STOPS, FRAMES, PAUSES = 100, 40, 3
READING = """
import sys, time
from pathlib import Path
from solver.formats.osm import collector, outlines, scan
if sys.argv[2] == "without":
    read = scan._Reader.read
    def read_without(reader, kind, share, *chains, **options):
        others = (chain for chain in chains if type(chain[-1]) is not outlines.Outlines)
        read(reader, kind, share, *others, **options)
    scan._Reader.read = read_without
    collector.is_building = lambda tags: False
start = time.process_time()
kept = scan.scan(Path(sys.argv[1]), None).buildings
peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
print(len(kept.outlines), f"{time.process_time() - start:.1f} {peak:.0f}")
print(f"{sum(part.nbytes for part in kept) / 1e6:.1f}")
"""


def reading(path):
    """Both run at once, so that they meet the same load."""
    runs = {
        kind: subprocess.Popen([sys.executable, "-c", READING, path, kind], stdout=subprocess.PIPE)
        for kind in ("without", "with")
    }
    for kind, run in runs.items():
        yield kind, *run.communicate()[0].decode().split()


def panning(window, area):
    streets = read_streets(OSM / f"{area}.osm.pbf")
    houses = streets.house_places()
    houses = houses[streets.extent.widened(-150).contains(houses)]
    places = np.random.default_rng(1).permutation(houses)[:STOPS]
    problem = Problem.from_coordinates(places, Metric.SPHERE).on_roads(Roads(streets))
    window.state.open(Project(problem))
    window.state.add_result(solve(problem, Settings(seed=1, time_limit=0.5)))
    canvas = window.workspace.canvas
    while window.state.tracer.is_behind:
        processor_ms_of_waiting(0.1)
    for metres in (10, 3, 0.8):
        view = canvas.viewport.fitting(canvas.scene().positions[:1])
        now = 1000 * mercator.kilometres_per_unit(view.centre[1]) / view.scale
        canvas.look_through(view.zoomed(now / metres, np.divide(view.size, 2)))
        processor_ms_of_waiting(1)
        frames, rests = [], []
        for pause in range(PAUSES):
            for _ in range(FRAMES):
                start = time.thread_time()
                canvas.look_through(canvas.viewport.panned(np.array([3, 1]) * (-1) ** pause))
                canvas.repaint()
                frames.append(1000 * (time.thread_time() - start))
            rests.append(processor_ms_of_waiting(0.6))
        yield area, metres, f"{np.median(frames):.0f}", f"{np.median(rests):.0f}"


def processor_ms_of_waiting(seconds):
    start, end = time.thread_time(), time.monotonic() + seconds
    while time.monotonic() < end:
        QApplication.processEvents()
        time.sleep(0.02)
    return 1000 * (time.thread_time() - start)


def print_panning(folder):
    _ = QApplication.instance() or QApplication([])
    window = MainWindow(QSettings(str(folder / "preferences.ini"), QSettings.Format.IniFormat))
    window.showNormal()
    window.resize(1366, 768)
    window.state.runner.kernels.start()
    rows = [row for area in ("liechtenstein", "munich-centre") for row in panning(window, area)]
    window.shut_down()
    print_table("Panning", ("map", "metres a pixel", "ms a frame", "ms once it rests"), rows)


def main():
    with tempfile.TemporaryDirectory() as name:
        header = ("buildings", "outlines", "processor seconds", "peak MB", "MB kept")
        valleys(path := Path(name, "valleys.osm.pbf"))
        print_table("Reading a region", header, reading(path))
        print_panning(Path(name))
