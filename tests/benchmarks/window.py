"""How responsive the real window stays during a run."""

import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer

from qtsp_gui.launch.application import Application, open_window
from solver import Problem, Settings
from solver.problem.random_cities import random_cities
from solver.runs.project import Project
from tests.benchmarks.common import print_table
from tests.support import GRIDMAPS, instance_path

CASES = (
    (10_000, {}),
    (1_000, {"method": "q-learning", "preset": "published"}),
    (5_000, {"preset": "published"}),
    (85_900, {}),
    (200_000, {}),
)


def beats_until(done):
    """The times at which the event loop got round to a 2 ms timer."""
    loop, beats = QEventLoop(), [time.perf_counter()]

    def beat():
        beats.append(time.perf_counter())
        if done():
            loop.quit()

    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(beat)
    timer.start()
    loop.exec()
    timer.stop()
    return beats


def beats_for(seconds):
    end = time.perf_counter() + seconds
    return beats_until(lambda: time.perf_counter() > end)


def start_over(window, problem):
    """Drop the runs without the question about unsaved work, which nobody is there to answer."""
    window.state.open(Project(problem))


def rows(window):
    beats_until(lambda: window.state.runner.kernels.is_ready)
    for size, settings in CASES:
        start_over(window, random_cities("uniform", size, seed=0))
        window.state.settings.use(Settings(time_limit=60, **settings))
        beats_for(0.5)
        beats = [time.perf_counter()]
        window.commands["solve"].trigger()
        beats += beats_for(10)
        window.commands["stop"].trigger()
        stopping = beats_until(lambda: not window.state.runner.is_busy)
        stalls = 1000 * np.diff(beats + stopping + beats_for(0.5))
        preset = window.state.runner.settings.preset
        yield f"{size:,}", preset, f"{stalls.max():.0f}", f"{1000 * (stopping[-1] - beats[-1]):.0f}"


def paced_times(window):
    start_over(window, Problem.from_coordinates([]))
    window.files.open_paths([instance_path("berlin52")])
    for method, preset in (("q-learning", "published"), ("ant-q", "best")):
        window.state.settings.use(Settings(method=method, preset=preset, seed=1))
        cells = []
        for pace in (0, 4):
            window.state.runner.set_pace(pace)
            window.commands["solve"].trigger()
            beats_until(lambda: not window.state.runner.is_busy)
            cells.append(f"{window.state.result.seconds:.3f}")
            beats_for(0.5)
        yield f"{method}, `{preset}`", *cells


def large_map(window):
    start_over(window, Problem.from_coordinates([]))
    canvas, start = window.workspace.canvas, time.perf_counter()
    window.files.open_paths([GRIDMAPS / "TheFrozenSea.map"])
    canvas.repaint()
    yield "open and draw", f"{1000 * (time.perf_counter() - start):.0f}"
    window.files.scatter_on_map(100)
    window.commands["solve"].trigger()
    beats = beats_until(lambda: not window.state.runner.is_busy) + beats_for(2)
    yield "longest stall while solving 100 cities", f"{1000 * np.diff(beats).max():.0f}"
    frames = []
    for zoom in (1, 4, 4, 4):
        canvas.zoom(zoom)
        for _ in range(20):
            start = time.perf_counter()
            canvas.look_through(canvas.viewport.panned(np.array([3, 2])))
            canvas.repaint()
            frames.append(1000 * (time.perf_counter() - start))
    yield "a frame of panning: median, slowest", f"{np.median(frames):.0f}, {max(frames):.0f}"


def main():
    application = Application()
    with tempfile.TemporaryDirectory() as folder:
        preferences = QSettings(str(Path(folder, "p.ini")), QSettings.Format.IniFormat)
        window = open_window(application, preferences)
        header = ("cities", "preset", "longest stall, ms", "Stop, ms")
        print_table(f"The window on {application.platformName()}", header, rows(window))
        print_table(
            "Reported seconds on berlin52", ("run", "full speed", "paced"), paced_times(window)
        )
        print_table("A map of 1024 × 1024", ("step", "ms"), large_map(window))
        window.shut_down()
