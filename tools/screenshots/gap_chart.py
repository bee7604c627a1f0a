"""Plots the first table of docs/benchmarks.md, so that the picture cannot disagree with it."""

import re
from collections import defaultdict
from statistics import mean

from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from solver.base.bundled import docs_folder
from solver.base.svg import Colours, Drawing, log_scale

_SIZE = (700, 380)


def measured_points() -> dict[str, list[tuple[float, float]]]:
    """Return the seconds and the mean gap of each solver's rows."""
    text = (docs_folder() / "benchmarks.md").read_text("utf-8")
    table = text[text.index("| Solver |") :].split("\n\n")[0]
    points = defaultdict(list)
    for line in table.splitlines()[2:]:
        title, *_, gap = line.strip("| ").split(" | ")
        # A row states its budget once, or else the time of each run.
        seconds = mean(map(float, re.findall(r"(\d+) s\b", line)))
        points[title.split(",")[0]].append((seconds, float(gap)))
    return points


def gap_chart() -> QImage:
    points = measured_points()
    seconds, gaps = zip(*(point for line in points.values() for point in line), strict=True)
    drawing = Drawing("Mean gap in % above the optimum; lower is better", _SIZE, Colours())
    across = log_scale(0.9 * min(seconds), 1.8 * max(seconds))
    drawing.frame(across, log_scale(0, 1.5 * max(gaps), shift=0.01), "seconds")
    for place, (solver, line) in enumerate(points.items()):
        colour = drawing.style(place)[0]
        x, y = drawing.x([each[0] for each in line]), drawing.y([each[1] for each in line])
        drawing.line(x, y, colour, 2)
        for a, b in zip(x, y, strict=True):
            drawing.add("circle", cx=a, cy=b, r=4, fill=colour)
        drawing.text(x[-1] + 9, y[-1] - 2, solver, "start", fill=colour, font_weight="bold")
    image = QImage(*_SIZE, QImage.Format.Format_RGB32)
    image.fill(QColor(drawing.colours.paper))
    with QPainter(image) as painter:
        QSvgRenderer(drawing.svg().encode()).render(painter)
    return image
