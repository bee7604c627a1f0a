"""The route as a table: a row a stop, and a last row for the return."""

from typing import IO

import numpy as np

from solver.distances import Metric
from solver.formats.files import Notify
from solver.formats.numbers import number_text
from solver.project import Project


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    problem, tour = project.problem, project.route().tour
    stops = np.append(tour, tour[0])
    legs = np.append(0.0, problem.legs(tour))
    columns = {
        "stop": list(map(str, range(1, len(stops) + 1))),
        "city": [str(problem.labels[city]) for city in stops.tolist()],
    }
    if not problem.is_matrix:
        axes = ("latitude_ddd_mm", "longitude_ddd_mm") if problem.metric == Metric.GEO else "xyz"
        for axis, values in zip(axes, problem.data[stops].T, strict=False):
            columns[axis] = list(map(number_text, values))
    columns["leg"] = list(map(number_text, legs))
    columns["total"] = list(map(number_text, legs.cumsum()))
    rows = [tuple(columns), *zip(*columns.values(), strict=True)]
    file.writelines(f"{','.join(row)}\r\n".encode() for row in rows)
