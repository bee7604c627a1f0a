"""Builds the problem of distances that are listed pair by pair."""

from collections.abc import Sequence

import numpy as np

from solver.base.limits import check_city_count
from solver.base.notices import note, summary
from solver.formats.cells import titles
from solver.formats.cells.rows import Row
from solver.formats.cells.values import label
from solver.formats.table.builders.context import Context
from solver.formats.table.builders.square import distance_values, matrix_problem
from solver.formats.table.reading import Reading
from solver.problem import Problem
from solver.problem.source_table import PAIR_ROLES


def build(pairs: Reading, context: Context) -> Problem:
    """Return the problem, in which a pair that is not listed is a missing road."""
    origin, destination, distance = (pairs.roles[role] for role in PAIR_ROLES)
    rows, bad_rows, notify = context.data_rows(pairs), context.bad_rows, context.notify
    for row in rows:
        if not (row.at(origin).strip() and row.at(destination).strip()):
            bad_rows.add(row.number, "One end of this pair is missing.", "Add it.")
    cells = [Row(row.number, [row.at(distance)]) for row in rows]
    lengths, decimal = distance_values(cells, context)
    good = bad_rows.good(rows)
    names, stops = _stops([label(rows[p].at(end)) for p in good for end in (origin, destination)])
    check_city_count(len(names), matrix=True)
    given: dict[tuple[int, int], int] = {}
    for place, a, b in zip(good, stops[::2], stops[1::2], strict=True):
        if a != b and lengths[earlier := given.setdefault((a, b), place), 0] != lengths[place, 0]:
            fault = f"Row {rows[earlier].number} gives another distance for this pair."
            bad_rows.add(rows[place].number, fault, "Keep one of them.")
    matrix = np.full((len(names), len(names)), np.inf)
    starts, ends = np.array([*given], dtype=int).reshape(-1, 2).T
    matrix[starts, ends] = lengths[[*given.values()], 0]
    if is_undirected := not any((b, a) in given for a, b in given):
        matrix[ends, starts] = matrix[starts, ends]
    missing = int(np.isinf(matrix).sum()) - len(names)
    if missing:
        notify(note("missing-pairs", count=missing // 2 if is_undirected else missing))
    sources = {
        role.name.lower(): pairs.header.mention(place) for role, place in pairs.roles.items()
    }
    direction = "both ways" if is_undirected else "one way"
    notify(summary("pairs", count=len(names), direction=direction, **sources))
    return matrix_problem(matrix, names, decimal, context)


def _stops(labels: Sequence[str]) -> tuple[list[str], list[int]]:
    """Return the names as first spelled, and each label's stop. Numbers keep their order."""
    keys = {text: titles.loosely(text) for text in labels}
    spellings: dict[str, str] = {}
    for text, key in keys.items():
        spellings.setdefault(key, text)
    order = list(spellings)
    if all(map(str.isdecimal, order)):
        order.sort(key=lambda key: (len(key), key))
    place_by_key = {key: place for place, key in enumerate(order)}
    return [spellings[key] for key in order], [place_by_key[keys[text]] for text in labels]
