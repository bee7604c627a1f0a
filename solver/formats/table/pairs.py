"""Distances that are listed pair by pair: from, to, and how far."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.base.errors import listed, quoted
from solver.base.limits import check_city_count
from solver.formats.files import Notify
from solver.formats.table import titles
from solver.formats.table.bad_rows import BadRows
from solver.formats.table.cells import Cells, Row
from solver.formats.table.choices import BadRow, Choices, Remark, Summary, TableError, doubt
from solver.formats.table.columns import MOST_TITLE_ROWS, Layout, place_of
from solver.formats.table.distances import distance_values, matrix_problem
from solver.formats.table.places import rows_of_cities
from solver.formats.table.square import is_value
from solver.problem import Problem
from solver.problem.source_table import PAIR_ROLES, Role
from solver.reporting.wording import count_text

_SAMPLE_ROWS = 60
_MOST_COLUMNS = 50
_FEWEST_STOPS = 3


@dataclass(frozen=True)
class Pairs(Layout):
    """A table whose roles are `PAIR_ROLES`."""


def chosen_pairs(cells: Cells, choices: Choices) -> Pairs:
    """Return the table by the columns that the user has given."""
    given = {role: column for role, column in choices.columns.items() if column}
    if set(given) != set(PAIR_ROLES):
        raise TableError(
            "Choose a column each for from, to and the distance.",
            "Name them, as in --columns from=1,to=2,distance=3.",
        )
    number = choices.header_row
    for row in cells.rows[:MOST_TITLE_ROWS] if number is None else ():
        column = str(given[Role.DISTANCE])
        if column.isdecimal() and (cell := row.at(int(column[:9]) - 1)).strip() and is_value(cell):
            break
        number = row.number
        if titles.loosely(column) in map(titles.loosely, row.cells):
            break
    header = cells.row(number) if number else None
    roles = {role: place_of(header.cells if header else [], given[role]) for role in PAIR_ROLES}
    return Pairs(header, cells.below(number or 0), roles)


def titled_pairs(cells: Cells, choices: Choices, beside_coordinates: bool) -> Pairs | None:
    """Return the table if its titles say from and to.

    Beside coordinates those are mostly opening hours, so there most pairs must be listed.
    """
    chosen = choices.header_row
    for head in cells.rows[:MOST_TITLE_ROWS] if chosen is None else [cells.row(chosen)]:
        header = head.cells[:_MOST_COLUMNS]
        origins, destinations = (
            titles.matching(header, names) for names in (titles.ORIGINS, titles.DESTINATIONS)
        )
        if not origins or not destinations or origins[0] in destinations:
            continue
        body, ends = cells.below(head.number), (origins[0], destinations[0])
        if beside_coordinates and _density(body, ends) < 0.5:
            return None
        return _with_distance(head, body, ends, taken={*origins, *destinations})
    return None


def bare_pairs(cells: Cells, choices: Choices, notify: Notify) -> Pairs | None:
    """Return the table if two neighbouring columns name the same stops, as a network would."""
    number = choices.header_row
    if number is None:
        heads = cells.rows[:MOST_TITLE_ROWS]
        first = next((p for p, row in enumerate(heads) if _has_distance(row)), 0)
        number = heads[first - 1].number if first else 0
    header, body = cells.row(number) if number else None, cells.below(number)
    for ends in ((0, 1), (1, 2)):
        if not (density := _density(body, ends)):
            continue
        if found := _with_distance(header, body, ends, taken=set(range(ends[1] + 1))):
            if density < 1 and is_value(body[0].at(ends[0])):
                columns = f"--columns x={ends[0] + 1},y={ends[1] + 1}"
                notify(
                    doubt(
                        "The rows were read as from, to and distance.",
                        f"For points, use {columns}.",
                    )
                )
            return found
    return None


def _has_distance(row: Row) -> bool:
    return any(cell.strip() and is_value(cell) for cell in row.cells[2:_MOST_COLUMNS])


def _density(body: list[Row], ends: tuple[int, int]) -> float:
    """The share of all pairs that is listed; 0 if the columns do not make a network."""
    labels = [cell for row in body[:_SAMPLE_ROWS] for end in ends if (cell := row.at(end).strip())]
    if any(is_value(label) and not label.isalnum() for label in labels):
        return 0.0
    pairs = [
        (row.at(ends[0]).strip().casefold(), row.at(ends[1]).strip().casefold()) for row in body
    ]
    # A way from a stop to itself has no length, but a point can have equal x and y.
    for (a, b), row in zip(pairs, body, strict=True):
        if a == b and row.at(ends[1] + 1).strip("0.,: "):
            return 0.0
    edges = {(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1] and all(pair)}
    degrees = Counter(stop for edge in edges for stop in edge)
    dead_ends = sum(degree < 2 for degree in degrees.values())
    if len(degrees) < _FEWEST_STOPS or dead_ends > min(2, len(degrees) - 2):
        return 0.0
    return 2 * len(edges) / (len(degrees) * (len(degrees) - 1))


def _with_distance(
    header: Row | None, body: list[Row], ends: tuple[int, int], taken: set[int]
) -> Pairs | None:
    sample, names = body[:_SAMPLE_ROWS], header.cells[:_MOST_COLUMNS] if header else []
    width = min(max((row.width for row in sample), default=0), _MOST_COLUMNS)
    filled = {p: [c for row in sample if (c := row.at(p).strip())] for p in range(width)}
    numeric = [
        p for p, c in filled.items() if p not in taken and 2 * sum(map(is_value, c)) > len(c)
    ]
    named = [place for place in titles.matching(names, titles.MEASURES) if place in numeric]
    found = named or [place for place in numeric if place > max(ends)] or numeric
    if len(found) > 1:
        which = [quoted(names[p]) if p < len(names) else f"column {p + 1}" for p in found]
        points = f", or for points --columns x={found[0] + 1},y={found[1] + 1}" * (not named)
        raise TableError(
            f"The table lists distances pair by pair, and {listed(which)} could each be the "
            "distance. Choose one.",
            f"Use --columns from={ends[0] + 1},to={ends[1] + 1},distance={found[0] + 1}{points}.",
        )
    return (
        Pairs(header, body, dict(zip(PAIR_ROLES, (*ends, *found), strict=True))) if found else None
    )


def read_pairs(
    pairs: Pairs, separator: str, choices: Choices, notify: Notify, bad_rows: BadRows
) -> Problem:
    """Return the problem, in which a pair that is not listed is a missing road."""
    origin, destination, distance = (pairs.roles[role] for role in PAIR_ROLES)
    rows = rows_of_cities(pairs, separator, bad_rows)
    for row in rows:
        if not (row.at(origin).strip() and row.at(destination).strip()):
            bad_rows.add(BadRow(row.number, "One end of this pair is missing.", "Add it."))
    cells = [Row(row.number, [row.at(distance)]) for row in rows]
    lengths, decimal = distance_values(cells, separator, choices, notify, bad_rows)
    good = bad_rows.good(rows)
    names, stops = _stops([rows[p].at(end).strip() for p in good for end in (origin, destination)])
    check_city_count(len(names), matrix=True)
    given: dict[tuple[int, int], int] = {}
    for place, a, b in zip(good, stops[::2], stops[1::2], strict=True):
        if a != b and lengths[earlier := given.setdefault((a, b), place), 0] != lengths[place, 0]:
            fault = f"Row {rows[earlier].number} gives another distance for this pair."
            bad_rows.add(BadRow(rows[place].number, fault, "Keep one of them."))
    matrix = np.full((len(names), len(names)), np.inf)
    matrix[tuple(np.array([*given], dtype=int).reshape(-1, 2).T)] = lengths[[*given.values()], 0]
    if is_undirected := not any((b, a) in given for a, b in given):
        matrix = np.minimum(matrix, matrix.T)
    if missing := (int(np.isinf(matrix).sum()) - len(names)) // (1 + is_undirected):
        lack = count_text(missing, "pair has", "pairs have")
        notify(Remark.of(f"{lack} no distance, and so no road."))
    sources = [pairs.column_text(role) for role in PAIR_ROLES]
    notify(
        Summary.of(
            f"{count_text(len(names), 'stop')}, distances pair by pair from {sources[0]} to "
            f"{sources[1]} in {sources[2]}, each for {'both ways' if is_undirected else 'one way'}."
        )
    )
    return matrix_problem(matrix, names, separator, decimal)


def _stops(labels: Sequence[str]) -> tuple[list[str], list[int]]:
    """The names, as first spelled, and the stop of each label. Numbered stops keep their order."""
    keys = {label: titles.loosely(label) for label in labels}
    spellings: dict[str, str] = {}
    for label, key in keys.items():
        spellings.setdefault(key, label)
    order = list(spellings)
    if all(map(str.isdecimal, order)):
        order.sort(key=lambda key: (len(key), key))
    place_by_key = {key: place for place, key in enumerate(order)}
    return [spellings[key] for key in order], [place_by_key[keys[label]] for label in labels]
