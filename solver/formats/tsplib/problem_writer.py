"""Writes TSP and ATSP files."""

import math
from collections.abc import Iterator
from typing import IO

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.errors import InputError
from solver.base.limits import MAX_MAGNITUDE, check_city_count
from solver.base.notices import Notify, warning
from solver.formats.numbers import number_text
from solver.formats.tsplib.vocabulary import LAYOUTS, WEIGHT_TYPES, header_lines
from solver.problem import Problem
from solver.problem.day import NO_DAY
from solver.problem.missing_edges import with_penalties
from solver.reporting.notice_texts import fact_text
from solver.runs.project import Project
from solver.spaces.metrics import Metric

# Real distances are scaled to seven digits: fine enough, and within other solvers' 32 bits.
_DIGITS = 7


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    problem = project.problem
    if problem.size == 0:
        raise InputError("There are no cities to write. Add some first.")
    if problem.is_open:
        notify(warning("open-route-lost"))
    if problem.has_day:
        notify(warning("day-lost"))
        problem = problem.with_constraints(day=NO_DAY)
    if problem.space.matrix_remark:  # TSPLIB has no rule for these distances
        problem = _as_matrix(problem)
    if problem.has_missing_edges:
        problem = with_penalties(problem)
        if (penalty := problem.space.penalty) > MAX_MAGNITUDE:
            raise InputError(
                "TSPLIB has no missing roads, and these distances are too large to write one as "
                "longer than any route. Use .csv or .qtsp."
            )
        notify(warning("penalty-written", length=penalty))
    scale, comment = whole_number_scale(problem), problem.comment
    if not problem.integral:
        scaling = warning("not-scaled") if scale == 1 else warning("scaled", scale=scale)
        notify(scaling)
        comment += f"\n{fact_text(scaling)}"

    file.write(header_lines(NAME=problem.name or "cities"))
    file.writelines(header_lines(COMMENT=line) for line in comment.splitlines())
    layout = "UPPER_DIAG_ROW" if problem.symmetric else "FULL_MATRIX"
    file.write(
        header_lines(
            TYPE="TSP" if problem.symmetric else "ATSP",
            DIMENSION=problem.size,
            EDGE_WEIGHT_TYPE=_weight_type(problem),
            EDGE_WEIGHT_FORMAT=not problem.space.has_coordinates and layout,
            DISPLAY_DATA_TYPE=problem.display is not None and "TWOD_DISPLAY",
        )
    )
    file.writelines(f"{line}\n".encode() for line in _sections(problem, layout, scale))


def _as_matrix(problem: Problem) -> Problem:
    check_city_count(problem.size, matrix=True)
    problem.check_reachable()
    return Problem.from_matrix(
        problem.space.matrix(),
        name=problem.name,
        comment=f"{problem.comment}\n{problem.space.matrix_remark}",
        display=problem.positions(),
        fixed_edges=problem.fixed_edges,
    )


def whole_number_scale(problem: Problem) -> int:
    """Return the power of ten by which distances are multiplied before TSPLIB rounds them."""
    if problem.integral:
        return 1
    if problem.space.has_coordinates:
        extent, farthest = np.ptp(problem.data, axis=0).max(), np.abs(problem.data).max()
        return 10 ** _exponent(extent, farthest)
    # A huge number often stands for "no road", so it is the short distances that set the scale.
    nearest = problem.data.min(axis=1, where=problem.data > 0, initial=MAX_MAGNITUDE)
    most = _exponent(100 * float(np.sort(nearest)[(problem.size - 1) // 2]), problem.data.max())
    for exponent in range(most):
        scaled = (row * 10.0**exponent for row in problem.data)
        if all(np.allclose(row, row.round(), rtol=1e-12, atol=0) for row in scaled):
            return 10**exponent
    return 10**most


def _exponent(typical: float, largest: float) -> int:
    if typical == 0:
        return 0
    wanted = _DIGITS - 1 - math.floor(math.log10(typical))
    allowed = math.floor(math.log10(MAX_MAGNITUDE) - math.log10(largest) - 1e-9)
    return max(0, min(wanted, allowed, 300))


def _weight_type(problem: Problem) -> str:
    if not problem.space.has_coordinates:
        return "EXPLICIT"
    metric = Metric.ROUNDED if problem.metric == Metric.EUCLIDEAN else problem.metric
    for name, rule in WEIGHT_TYPES.items():
        if rule == (metric, problem.data.shape[1]):
            return name
    raise InputError("TSPLIB has no name for this distance rule. Save a .qtsp project instead.")


def _sections(problem: Problem, layout: str, scale: int) -> Iterator[str]:
    if not problem.space.has_coordinates:
        yield "EDGE_WEIGHT_SECTION"
        for row, distances in enumerate(problem.data):
            given = distances[slice(*LAYOUTS[layout](row, problem.size))] * float(scale)
            yield " ".join(map(str, given.round().astype(np.int64).tolist()))
    else:
        yield "NODE_COORD_SECTION"
        # Rounding only drops the noise that multiplying leaves in the last digits.
        scaled = problem.data if scale == 1 else (problem.data * float(scale)).round(6)
        yield from _node_lines(problem, scaled)
    if problem.display is not None:
        yield "DISPLAY_DATA_SECTION"
        yield from _node_lines(problem, problem.display)
    if problem.fixed_edges:
        yield "FIXED_EDGES_SECTION"
        labels = _file_ids(problem)
        yield from (f"{labels[a]} {labels[b]}" for a, b in problem.fixed_edges)
        yield "-1"
    yield "EOF"


def _node_lines(problem: Problem, coordinates: Floats2D) -> Iterator[str]:
    for label, row in zip(_file_ids(problem), coordinates.tolist(), strict=True):
        yield " ".join([str(label), *map(number_text, row)])


def _file_ids(problem: Problem) -> tuple[int, ...] | range:
    """Return the ids to write. A matrix keeps its own only if they rise and are displayed."""
    labels = problem.labels
    if not problem.space.has_coordinates and (
        problem.display is None or list(labels) != sorted(labels)
    ):
        return range(1, problem.size + 1)
    return labels
