"""Tells the numbers of the stops along the sides of a matrix from its distances."""

from enum import Enum, auto

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.base.notices import Notify, doubt, propose
from solver.formats.cells.rows import Cells, Row
from solver.formats.cells.thresholds import FEWEST_STOPS
from solver.formats.cells.values import first_of_count, is_nothing, label, number
from solver.formats.table.detectors.size_line import first_numbers, whole_numbers
from solver.formats.table.detectors.square.shape import (
    by_pattern,
    has_diagonal,
    numbers_or_distances,
    sample,
)
from solver.formats.table.reading import Reading

# By how much a side of a triangle may exceed the other two: roads hardly do, but costs may.
_SLIGHTLY, _GROSSLY = 1.02, 1.5


class _Verdict(Enum):
    DISTANCES = auto()
    LIKELY_DISTANCES = auto()
    OPEN = auto()
    LIKELY_NUMBERS = auto()


def numbered_square(cells: Cells, notify: Notify) -> Reading | None:
    """Return the matrix whose stops are numbered on one side, or on both around a number."""
    first, rest = first_numbers(cells)
    count = None
    if len(stated := set(whole_numbers(first))) == 1 and rest and rest[0].width > 1:
        count, first, rest = stated.pop(), rest[0], rest[1:]
    if len(rest) > first.width or len(rest) < FEWEST_STOPS - 1:
        return None
    width = max(row.width for row in (first, *rest))
    top = [label(cell) for cell in first.cells[:width]]
    down = [label(row.at(0)) for row in (first, *rest)]

    def square(rows: list[Row], start: int, labels: list[str]) -> Reading | None:
        fits = len(set(labels)) == len(rows) == width - start >= FEWEST_STOPS
        if not fits or count not in (None, len(rows)) or not all(map(str.isdecimal, labels)):
            return None
        rows = [Row(row.number, [row.at(p) for p in range(start, width)]) for row in rows]
        return by_pattern(rows, labels) if has_diagonal(rows) else None

    if top == down and (inner := square(rest, 1, top[1:])):
        corner, itself = top[0], label(inner.body[0].at(0))
        if count or corner == str(len(rest)) != itself:
            return inner
        is_possible = is_nothing(corner) or corner == itself
        return inner if is_possible and _holds_numbers_of_stops(first, inner, notify) else None
    return square(rest, 0, top) or square([first, *rest], 1, down)


def _holds_numbers_of_stops(first: Row, inner: Reading, notify: Notify) -> bool:
    """Weigh the first row as the numbers of the stops against the distances from a first stop."""
    verdict = _verdict(first, inner)
    if verdict is _Verdict.OPEN and len(inner.body) > FEWEST_STOPS:
        raise numbers_or_distances(first.number)
    if verdict is _Verdict.LIKELY_NUMBERS:
        notify(doubt("numbered-sides", propose("if-distances", header_row=0)))
    elif verdict is not _Verdict.DISTANCES:
        notify(doubt("possibly-numbered-sides", propose("if-so", header_row=first.number)))
    return verdict is _Verdict.LIKELY_NUMBERS


def _verdict(first: Row, inner: Reading) -> _Verdict:
    between = sample(inner.body)
    size = len(between)
    ids = np.array([number(cell, ".") for cell in first.cells[1 : size + 1]])
    if np.array_equal(between[0], np.abs(ids - ids[0])) and ids[0]:
        return _Verdict.DISTANCES  # stops along a line
    known = between[~np.eye(size, dtype=bool) & np.isfinite(between)]
    if not len(known):
        return _Verdict.DISTANCES
    slight, gross = (_misfit(ids, between, factor) for factor in (_SLIGHTLY, _GROSSLY))
    # Among few stops, costs that are drawn at random break the rule at one of them by chance.
    is_misfit = gross >= 0.5 or slight >= {3: 0.6, 4: 0.3}.get(size, 0.15)
    signs = [
        is_misfit,
        size > FEWEST_STOPS + 1 and slight >= 0.4,
        size > FEWEST_STOPS and bool((np.diff(ids) > 0).all()),
        4 * np.ptp(ids) < np.median(known) or ids.min() > 5 * known.max(),
        not np.array_equal(between, between.T, equal_nan=True),
        (known != known.round()).mean() > 0.5,
        label(first.at(0)) != label(inner.body[0].at(0)),
    ]
    if first_of_count(inner.names or ()) is not None:
        # As distances, all stops would be near the first and yet far from each other.
        is_far = (known > 3 * ids.max()).mean() > 0.5
        return _Verdict.LIKELY_NUMBERS if is_far else _Verdict.OPEN
    needed = 3 if size == FEWEST_STOPS else 2
    if is_misfit and sum([*signs, gross > 0.8]) >= needed:
        return _Verdict.LIKELY_NUMBERS
    return (_Verdict.DISTANCES, _Verdict.LIKELY_DISTANCES, _Verdict.OPEN)[min(sum(signs), 2)]


def _misfit(ids: Floats, between: Floats2D, factor: float) -> float:
    """Return the share of impossible triangles at the first stop, beyond that at any other."""
    others = (
        _impossible_share(np.delete(row, p), np.delete(np.delete(between, p, 0), p, 1), factor)
        for p, row in enumerate(between)
    )
    return _impossible_share(ids, between, factor) - max(others)


def _impossible_share(spokes: Floats, between: Floats2D, factor: float) -> float:
    a, b = np.triu_indices(len(spokes), 1)
    short, middle, long = np.sort([spokes[a], spokes[b], between[a, b]], axis=0)
    # Rounding can add one.
    return float((long > factor * (short + middle) + 1).mean())
