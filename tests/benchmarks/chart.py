"""Draws gap against time, in the peers' environment: chart.py PICTURE < lines.json"""

import json
import sys

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

if __name__ == "__main__":
    figure = Figure(figsize=(6.4, 3.6), dpi=110, layout="constrained")
    axes = figure.subplots()
    for (name, points), mark in zip(json.load(sys.stdin).items(), "osD^", strict=True):
        axes.plot(*zip(*points, strict=True), marker=mark, label=name, clip_on=False)
    axes.set_xscale("log")
    axes.set_yscale("symlog", linthresh=0.01, linscale=0.4)
    axes.set(xlabel="seconds", ylabel="percent above the optimum", ylim=(0, 30))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(sys.argv[1], metadata={"Software": None})
