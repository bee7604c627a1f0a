"""The form in which `Result` and `Snapshot` were released: a tour in place of a solution.

In the tile world that tour holds the start and the goal. Project files use this form too.
"""

from solver.base.arrays import Ints, Ints2D
from solver.base.released import Arguments
from solver.runs.solution import Routes, Solution, TilePath

RESULT_ORDER = (
    "tour length fingerprint settings iterations seconds ending history optimal lower_bound path "
    "found_by_proof proof_seconds stage handover"
)
SNAPSHOT_ORDER = (
    "iteration seconds progress schedule_share rates tour length best_tour best_length history "
    "q_table strong_edges tiles move stage handover"
)


def solution_of(tour: Ints, path: Ints2D | None, shortest: float | None) -> Solution:
    return Routes.of_tour(tour) if path is None else TilePath(path, tour, shortest or 0.0)


def with_solution(values: Arguments) -> Arguments:
    """Turn a result's `tour` and `path` into its solution."""
    if "tour" in values or "path" in values:
        before = values.get("solution")
        tour = values.pop("tour", before and before.cities)
        path = values.pop("path", before and before.tiles)
        values["solution"] = solution_of(tour, path, values.get("lower_bound"))
    return values


def with_solutions(values: Arguments) -> Arguments:
    """Turn a snapshot's two tours into solutions."""
    tiles = values.get("tiles")
    for old, new, path in (("tour", "latest", "walk"), ("best_tour", "best", "path")):
        if old in values:
            shortest = tiles and tiles.shortest
            values[new] = solution_of(values.pop(old), getattr(tiles, path, None), shortest)
    return values


class ReleasedResult:
    solution: Solution

    @property
    def tour(self) -> Ints:
        return self.solution.cities

    @property
    def path(self) -> Ints2D | None:
        return self.solution.tiles

    tile_path = path


class ReleasedSnapshot:
    latest: Solution
    best: Solution

    @property
    def tour(self) -> Ints:
        return self.latest.cities

    @property
    def best_tour(self) -> Ints:
        return self.best.cities
