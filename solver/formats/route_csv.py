"""The route as a table: a row a stop, or on a map a row a tile. A round trip ends at its start."""

from collections.abc import Iterable
from itertools import pairwise
from typing import IO

import numpy as np

from solver.arrays import Floats
from solver.distances import Metric
from solver.formats.files import Notify
from solver.formats.numbers import number_text
from solver.grid.tile_map import step_lengths
from solver.project import Project

Columns = dict[str, Iterable[str]]


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    columns, legs = _tiles(project, notify) if project.problem.grid else _stops(project)
    legs = np.append(0.0, legs)
    columns |= {"leg": map(number_text, legs), "total": map(number_text, legs.cumsum())}
    file.write(f"{','.join(columns)}\r\n".encode())
    file.writelines(f"{','.join(row)}\r\n".encode() for row in zip(*columns.values(), strict=True))


def _stops(project: Project) -> tuple[Columns, Floats]:
    problem, tour = project.problem, project.route().tour
    stops, labels = problem.stops(tour), problem.labels
    columns: Columns = {
        "stop": map(str, range(1, len(stops) + 1)),
        "city": (str(labels[city]) for city in stops.tolist()),
    }
    if not problem.is_matrix:
        axes = ("latitude_ddd_mm", "longitude_ddd_mm") if problem.metric == Metric.GEO else "xyz"
        for axis, values in zip(axes, problem.data[stops].T, strict=False):
            columns[axis] = map(number_text, values)
    return columns, problem.legs(tour)


def _tiles(project: Project, notify: Notify) -> tuple[Columns, Floats]:
    from solver.grid.paths import PathFinder  # loads numba

    problem, grid, route = project.problem, project.grid(), project.route()
    if route.path is None:
        stops, finder = problem.stops(route.tour), PathFinder(grid)
        numbers = grid.numbers(problem.data[stops]).tolist()
        # A leg leaves out the tile that it starts on, unless two cities share that tile.
        legs = [finder.path(a, b)[int(a != b) :] for a, b in pairwise(numbers)]
        tiles = grid.tiles(np.concatenate([numbers[:1], *legs]))
        city_at = dict(zip(np.cumsum([0, *map(len, legs)]).tolist(), stops, strict=True))
    else:
        tiles, city_at = route.path, {0: route.tour[0]}
        if np.isfinite(route.length):
            city_at[len(tiles) - 1] = route.tour[1]
        else:
            notify("The policy does not reach the goal. The table ends where it turns back.")
    steps = range(len(tiles))
    return {
        "step": map(str, steps),
        "x": map(str, tiles[:, 0]),
        "y": map(str, tiles[:, 1]),
        "city": (str(problem.labels[city_at[step]]) if step in city_at else "" for step in steps),
    }, step_lengths(tiles)
