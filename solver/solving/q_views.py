"""Views of a learner's table: small ones of what it chooses by, for display, and the whole Q."""

import math

import numpy as np

from solver.base.arrays import NO_CITY, Floats2D, Ints, Ints2D
from solver.base.limits import MAX_INSPECTED_ENTRIES
from solver.compiled.kernel import kernel
from solver.compiled.ranking import rank
from solver.engines.engine import Exploring, QView
from solver.problem import Problem
from solver.runs.observer import MoveTable, QTable, StrongEdges
from solver.runs.result import QValues

MAX_TABLE_ROWS = 250
_EDGES_A_CITY = 3
_ENTRIES_AT_A_TIME = 500_000
# Values that differ by less than this share of their size count as equal.
_EQUAL = 1e-9


def _ratings(view: QView, rows: Ints) -> Floats2D:
    """Return what the moves of some rows are chosen by, with NaN for what is no move."""
    ratings = view.ratings(rows) if view.ratings else view.values[rows]
    if view.targets is None:
        ratings[np.arange(len(rows)), rows] = np.nan
        if view.never_chosen is not None:
            ratings[:, view.never_chosen] = np.nan
    else:
        ratings[view.targets[rows] == NO_CITY] = np.nan
    return ratings


def q_table(view: QView | None) -> QTable | None:
    """Return Q itself, thinned. In a full table, an entry that is still 0 is NaN."""
    if view is None or not view.values.size:
        return None
    stride = math.ceil(len(view.values) / MAX_TABLE_ROWS)
    if view.origins is not None:
        values = view.values[view.origins.argsort()[::stride], : view.candidates]
        return QTable(values, stride, "city", "candidate")
    values = view.values[::stride, ::stride]
    return QTable(np.where(values == 0, np.nan, values), stride, "city", "city")


def rating_table(view: QView | None) -> QTable | None:
    """Return what the learner chooses by, thinned."""
    if view is None or not view.values.size:
        return None
    stride = math.ceil(len(view.values) / MAX_TABLE_ROWS)
    if view.origins is not None and view.targets is not None:
        rows = view.origins.argsort()[::stride].astype(np.int32)
        moves = view.origins[rows], view.targets[rows]
        return QTable(_ratings(view, rows), stride, "city", "candidate", view.meaning, *moves)
    rows = np.arange(0, len(view.values), stride, dtype=np.int32)
    ratings = _ratings(view, rows)[:, ::stride].copy()
    targets = np.broadcast_to(rows, ratings.shape)
    return QTable(ratings, stride, "city", "city", view.meaning, rows, targets)


def strong_edges(view: QView | None) -> StrongEdges | None:
    """Return each city's best-rated moves, as far as they stand out from the next best one."""
    if view is None:
        return None
    shape = (len(view.values), _EDGES_A_CITY + 1)
    columns, costs = np.full(shape, NO_CITY, dtype=np.int32), np.full(shape, np.inf)
    cities = np.arange(len(view.values), dtype=np.int32)
    for rows in np.array_split(cities, 1 + view.values.size // _ENTRIES_AT_A_TIME):
        _rank_rows(_ratings(view, rows), rows, columns, costs)
    exists = columns != NO_CITY
    values = np.where(exists, -costs, 0.0)
    weakest = values.min(axis=1, where=exists, initial=np.inf, keepdims=True)
    spread = values[:, :1] - weakest
    stands_out = exists & (values - weakest > _EQUAL * np.abs(values))
    found, ranks = np.nonzero(stands_out[:, :_EDGES_A_CITY])
    strengths = (values[found, ranks] - weakest[found, 0]) / spread[found, 0]
    origins, targets = cities[found], columns[found, ranks]
    if view.origins is not None and view.targets is not None:
        origins, targets = view.origins[origins], view.targets[origins, targets]
    return StrongEdges(origins, targets, strengths)


def move_table(view: QView | None, problem: Problem, epsilon: float) -> MoveTable | None:
    """Return all that is known of each move, unless there are too many."""
    if view is None or not 0 < problem.size * view.values.shape[1] <= MAX_INSPECTED_ENTRIES:
        return None
    cities, rows = np.arange(problem.size)[:, None], np.arange(len(view.values), dtype=np.int32)
    q, targets = _in_city_order(view, problem.size)
    targets = np.where(targets == cities, NO_CITY, targets)
    known_q = np.where(targets == NO_CITY, np.nan, q) if view.holds_q else None
    ratings = _in_city_order(view._replace(values=_ratings(view, rows)), problem.size).values
    ratings = np.where(targets == NO_CITY, np.nan, ratings)
    tries = view.tries.copy() if view.tries is not None and view.tries.size else None
    chances = view.exploring and _chances(ratings, view.exploring, epsilon)
    return MoveTable(targets, known_q, ratings, problem.distances(cities, targets), tries, chances)


def _chances(ratings: Floats2D, exploring: Exploring, epsilon: float) -> Floats2D:
    """Return the chances of the ε-greedy rule. Of equal moves the first is the best."""
    exists, epsilon = ~np.isnan(ratings), epsilon * exploring.epsilon_factor
    weights = exists.astype(float)
    if exploring.by_weight:
        has_weights = np.nansum(ratings, axis=1) > 0
        weights[has_weights] = np.nan_to_num(ratings[has_weights])
    totals = weights.sum(axis=1, keepdims=True)
    chances = epsilon * weights / np.where(totals, totals, 1)
    chances[np.arange(len(ratings)), np.where(exists, ratings, -np.inf).argmax(axis=1)] += (
        1 - epsilon
    )
    return chances


def whole_q(view: QView | None, size: int) -> QValues | None:
    """Return Q itself, with the rows in the order of the problem's cities."""
    return None if view is None else _in_city_order(view, size)


def _in_city_order(view: QView, size: int) -> QValues:
    if view.origins is None or view.targets is None:
        cities = np.arange(size, dtype=np.int32)
        return QValues(view.values, np.broadcast_to(cities, view.values.shape))
    shape = size, view.values.shape[1]
    values, targets = np.zeros(shape), np.full(shape, NO_CITY, dtype=np.int32)
    values[view.origins], targets[view.origins] = view.values, view.targets
    return QValues(values, targets)


@kernel
def _rank_rows(ratings: Floats2D, rows: Ints, columns: Ints2D, costs: Floats2D) -> None:
    for place in range(len(rows)):
        values, row_columns, row_costs = ratings[place], columns[rows[place]], costs[rows[place]]
        for column in range(len(values)):
            if -values[column] < row_costs[-1]:
                rank(row_columns, row_costs, column, -values[column])
