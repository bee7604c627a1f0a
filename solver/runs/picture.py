"""Draws a solution beside the curve of its run as SVG, which is how a notebook shows a result."""

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.base.svg import Colours, Drawing, linear_scale
from solver.problem import Problem
from solver.runs.history import History, thinned
from solver.runs.solution import Solution
from solver.spaces.space import Lines

_SIDE, _CURVE_WIDTH, _MARGIN, _TITLE_HEIGHT = 380, 400, 14, 24
_MOST_DOTS, _MOST_POINTS, _LONGEST_NAME = 2000, 400, 50
_ROUTE_COLOUR = "#1f66c9"


def picture(
    problem: Problem, solution: Solution, length: float, history: History, learned: Floats
) -> str:
    has_curve = np.isfinite(history["best"][1:]).sum() > 1
    size = (_SIDE + _CURVE_WIDTH * bool(has_curve), _SIDE + _TITLE_HEIGHT)
    outcome = "the goal is not reached"
    if np.isfinite(length):
        outcome = f"length {round(length / problem.unit_length, 3):,.12g} {problem.unit}".strip()
    title = " · ".join(filter(None, (problem.name[:_LONGEST_NAME], outcome)))
    drawing = Drawing(title, size, Colours())
    _draw_solution(drawing, problem, solution)
    if has_curve:
        _draw_curves(drawing, history[1:], learned[1:], problem.unit_length)
    return drawing.svg(stands_alone=True)


def _lines(problem: Problem, solution: Solution) -> Lines:
    space, positions = problem.space, problem.positions()
    if (tiles := solution.visits(problem).tiles) is not None:
        places = space.coordinates_at(tiles.astype(float))  # on a map this is its own inverse
        return places[:-1], places[1:]
    origins, targets = solution.edges(problem)
    if (legs := space.leg_tracer()) is None:
        return space.lines(positions[origins], positions[targets])
    legs.trace(pairs := legs.pairs(problem.data, origins, targets))
    return legs.lines(pairs)


def _draw_solution(drawing: Drawing, problem: Problem, solution: Solution) -> None:
    space, positions, lines = problem.space, problem.positions(), _lines(problem, solution)
    outline = np.vstack([space.outline(positions, None), *lines])
    low, high = outline.min(axis=0), outline.max(axis=0)
    scale = (_SIDE - 2 * _MARGIN) / ((high - low).max() or 1)

    def pixels(places: Floats2D) -> Floats2D:
        return (places - (low + high) / 2) * (scale, -scale) + _SIDE / 2 + (0, _TITLE_HEIGHT)

    if walls := space.walls():
        starts, ends, width = walls
        drawing.segments(pixels(starts), pixels(ends), drawing.colours.border, scale * width)
    drawing.segments(pixels(lines[0]), pixels(lines[1]), _ROUTE_COLOUR, 1.6)
    if problem.size <= _MOST_DOTS:
        radius = 3 if problem.size <= 100 else 1.5
        for x, y in pixels(positions):
            drawing.add("circle", cx=x, cy=y, r=radius, fill=drawing.colours.text)
    if space.credit:
        drawing.text(8, drawing.height - 3, space.credit, "start")


def _draw_curves(drawing: Drawing, rows: History, learned: Floats, unit_length: float) -> None:
    rows, learned = thinned(rows, _MOST_POINTS), thinned(learned, _MOST_POINTS)
    curves = {
        "each iteration": (rows["length"] / unit_length, drawing.style(0)[0], 1),
        "best so far": (rows["best"] / unit_length, _ROUTE_COLOUR, 2),
    }
    if np.isfinite(learned).any():
        curves["learned"] = (learned / unit_length, drawing.style(1)[0], 2)
    lengths = np.concatenate([values for values, _, _ in curves.values()])
    lengths, iterations = lengths[np.isfinite(lengths)], rows["iteration"]
    drawing.left, drawing.top = _SIDE + 76, _TITLE_HEIGHT + 24
    across, up = linear_scale(0, iterations[-1]), linear_scale(lengths.min(), lengths.max())
    drawing.frame(across, up, "iteration")
    for place, (name, (values, colour, width)) in enumerate(curves.items()):
        known = np.isfinite(values)
        drawing.line(drawing.x(iterations[known]), drawing.y(values[known]), colour, width)
        drawing.text(drawing.left + 104 * place, drawing.top - 10, name, "start", fill=colour)
