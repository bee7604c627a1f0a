"""Takes stops out for today, and brings them back.

Such a stop is no part of the problem. It waits among the table's rows that are left out, so every
export names it, and keeps all that is needed to restore it at its place in the table.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from solver.base.arrays import NO_CITY, Floats2D, Ints
from solver.base.errors import InputError
from solver.problem import Problem
from solver.problem.editing import without_cities
from solver.problem.source_table import AbsentStop, LeftOut, Sheet

NOT_TODAY = "Not today."


def with_stops_absent(
    problem: Problem, stops: Collection[int], reasons: Mapping[int, str] | None = None
) -> Problem:
    """Return the problem without these stops for today. It must have a table."""
    sheet = problem.sheet
    assert sheet is not None
    ends = {problem.start, problem.end} if problem.is_plain else problem.constraints.depots
    for stop in ends & {*stops}:
        assert stop is not None
        end = problem.mention(stop, "stop")
        raise InputError(f"A route starts or ends at {end}. Choose another start or end first.")
    positions, whole = sheet.positions(), _whole_matrix(problem)
    rows = []
    for stop in sorted(stops):
        position = int(positions[stop])
        absent = AbsentStop(
            position,
            problem.names[stop] if problem.names else "",
            tuple((problem.data[stop] if whole is None else whole[position]).tolist()),
            () if whole is None else tuple(whole[:, position].tolist()),
            () if problem.display is None else tuple(problem.display[stop].tolist()),
            problem.day.terms_of(stop),
        )
        cells = zip(sheet.header, (column[stop] for column in sheet.columns), strict=True)
        rows.append(LeftOut(0, (reasons or {}).get(stop, NOT_TODAY), tuple(cells), absent))
    fewer = without_cities(problem, stops)
    assert fewer.sheet is not None
    return fewer.with_stops(sheet=replace(fewer.sheet, left_out=(*sheet.left_out, *rows)))


def with_stops_back(problem: Problem, places: Collection[int]) -> tuple[Problem, list[int]]:
    """Restore the absent stops at these places of `left_out`.

    Also return, for each stop, its position before, or `NO_CITY` if it has come back.
    """
    sheet = problem.sheet
    assert sheet is not None
    rows = [sheet.left_out[place] for place in places]
    back = [row.absent for row in rows if row.absent]
    positions = np.array([*sheet.positions(), *(each.position for each in back)], dtype=np.int32)
    order = positions.argsort()
    if (whole := _whole_matrix(problem)) is None:
        data = np.vstack([problem.data, *(each.data for each in back)])[order]
    else:
        data = whole[np.ix_(positions[order], positions[order])]
    names = [*(problem.names or [""] * problem.size), *(each.name for each in back)]
    display = problem.display
    stop_list = replace(
        problem.stop_list,
        size=len(order),
        ids=None,
        names=tuple(names[stop] for stop in order) if any(names) else None,
        display=None
        if display is None
        else np.vstack([display, *(e.display for e in back)])[order],
        sheet=replace(
            _with_rows_added(sheet, rows).with_rows(order.tolist()),
            left_out=tuple(row for at, row in enumerate(sheet.left_out) if at not in places),
        ),
    )
    terms = (*map(problem.day.terms_of, range(problem.size)), *(each.terms for each in back))
    before, moved_to = problem.constraints, order.argsort().tolist()
    constraints = replace(
        before,
        size=len(order),
        start=None if before.start is None else moved_to[before.start],
        end=None if before.end is None else moved_to[before.end],
        fixed_edges=tuple((moved_to[a], moved_to[b]) for a, b in before.fixed_edges),
        day=replace(before.day, terms=terms).for_stops(order.tolist()),
    )
    space = problem.space.with_data(data)
    restored = replace(problem, space=space, stop_list=stop_list, constraints=constraints)
    return restored, [stop if stop < problem.size else NO_CITY for stop in order.tolist()]


def _with_rows_added(sheet: Sheet, rows: list[LeftOut]) -> Sheet:
    added = zip(*(sheet.cells_of(row) for row in rows), strict=True)
    return replace(sheet, columns=tuple(a + b for a, b in zip(sheet.columns, added, strict=True)))


def _whole_matrix(problem: Problem) -> Floats2D | None:
    """Return the distances between all stops, the absent too, if they come from a matrix."""
    if problem.space.has_coordinates or problem.sheet is None:
        return None
    absent = [row.absent for row in problem.left_out if row.absent]
    present: Ints = problem.sheet.positions()
    whole = np.zeros((len(present) + len(absent),) * 2)
    whole[np.ix_(present, present)] = problem.data
    for each in absent:
        whole[each.position], whole[:, each.position] = each.data, each.distances_here
    return whole
