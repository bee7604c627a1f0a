"""Distances that are listed pair by pair: from, to, and how far."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.base.errors import listed, quoted
from solver.base.limits import check_city_count
from solver.base.notices import Notify, Remedy, doubt, note, propose, summary
from solver.formats.cells import titles
from solver.formats.cells.bad_rows import BadRows
from solver.formats.cells.errors import BadRow, TableError
from solver.formats.cells.rows import Cells, Row
from solver.formats.cells.values import is_number, is_value, label
from solver.formats.table.choices import Choices
from solver.formats.table.columns import MOST_TITLE_ROWS, Layout, place_of
from solver.formats.table.distances import distance_values, matrix_problem
from solver.formats.table.places import rows_of_cities
from solver.problem import Problem
from solver.problem.source_table import PAIR_ROLES, Role

_SAMPLE_ROWS = 60
_MOST_COLUMNS = 50
_MOST_ENDS = 10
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
            propose("name-columns", columns=_positions(0, 1, 2)),
        )
    number = choices.header_row
    for row in cells.rows[:MOST_TITLE_ROWS] if number is None else ():
        column = str(given[Role.DISTANCE])
        if column.isdecimal() and (cell := row.at(int(column[:9]) - 1)).strip() and is_value(cell):
            break
        number = row.number
        if titles.loosely(column) in map(titles.loosely, row.cells):
            break
    header = _header(cells, number)
    roles = {role: place_of(header.cells if header else [], given[role]) for role in PAIR_ROLES}
    return Pairs(header, cells.below(number or 0), roles)


def _positions(*places: int) -> dict[Role, int]:
    return {role: place + 1 for role, place in zip(PAIR_ROLES, places, strict=True)}


def _header(cells: Cells, number: int | None) -> Row | None:
    """A count or a title above the pairs has too few cells to be one."""
    row = cells.row(number or 0)
    return row if row.width >= len(PAIR_ROLES) else None


def titled_pairs(
    cells: Cells, choices: Choices, beside_coordinates: bool, notify: Notify
) -> Pairs | None:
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
        body = cells.below(head.number)
        ends, *others = _possible_ends(header, body, origins, destinations)
        if beside_coordinates and _density(body, ends) < 0.5:
            return None
        found = _with_distance(head, body, ends, taken={*origins, *destinations})
        if found and others:
            used, rival = ([header[place] for place in each] for each in (ends, others[0]))
            remedy = propose("if-so", columns=_positions(*others[0], found.roles[Role.DISTANCE]))
            notify(doubt("rival-ends", remedy, chosen=used, rival=rival))
        return found
    return None


def _possible_ends(
    header: list[str], body: list[Row], origins: list[int], destinations: list[int]
) -> list[tuple[int, int]]:
    """The columns that tell the most stops apart come first, then those that give other stops."""

    def subject(place: int) -> set[str]:
        return {*titles.words(header[place])} - {*titles.ORIGINS, *titles.DESTINATIONS}

    alike = [(a, b) for a in origins for b in destinations if a != b and subject(a) == subject(b)]
    named = [ends for ends in alike[:_MOST_ENDS] if _holds_labels(body, ends)]
    if len(named) < 2:
        return named or alike[:1] or [(origins[0], destinations[0])]
    stops = {ends: len({row.at(end).strip() for row in body for end in ends}) for ends in named}
    best = max(named, key=lambda ends: (stops[ends], not is_number(body[0].at(ends[0]))))
    return [best, *(ends for ends in named if stops[ends] != stops[best])]


def _holds_labels(body: list[Row], ends: tuple[int, int]) -> bool:
    """Fractions and times of day name no stops."""
    labels = [text for row in body[:_SAMPLE_ROWS] for end in ends if (text := label(row.at(end)))]
    return bool(labels) and not any(is_value(text) and not text.isalnum() for text in labels)


def bare_pairs(cells: Cells, choices: Choices, notify: Notify) -> Pairs | None:
    """Return the table if two neighbouring columns name the same stops, as a network would."""
    number = choices.header_row
    if number is None:
        heads = cells.rows[:MOST_TITLE_ROWS]
        first = next((p for p, row in enumerate(heads) if _has_distance(row)), 0)
        number = heads[first - 1].number if first else 0
    header, body = _header(cells, number), cells.below(number)
    for ends in ((0, 1), (1, 2)):
        if not (density := _density(body, ends)):
            continue
        if found := _with_distance(header, body, ends, taken=set(range(ends[1] + 1))):
            if density < 1 and is_value(body[0].at(ends[0])):
                columns = {Role.X: ends[0] + 1, Role.Y: ends[1] + 1}
                notify(doubt("pairs-or-points", propose("for-points", columns=columns)))
            if number and not header:
                _check_count(cells.row(number), body, ends, notify)
            return found
    return None


def _check_count(above: Row, body: list[Row], ends: tuple[int, int], notify: Notify) -> None:
    stops = len({titles.loosely(label(row.at(end))) for row in body for end in ends})
    stated = [cell.strip() for cell in above.cells if cell.strip().isdecimal()]
    if not {*stated} <= {str(stops), str(len(body))}:
        notify(doubt("wrong-pair-count", row=above.number, pairs=len(body), stops=stops))


def _has_distance(row: Row) -> bool:
    return any(cell.strip() and is_value(cell) for cell in row.cells[2:_MOST_COLUMNS])


def _density(body: list[Row], ends: tuple[int, int]) -> float:
    """The share of all pairs that is listed; 0 if the columns do not make a network."""
    if not _holds_labels(body, ends):
        return 0.0
    pairs = [(label(r.at(ends[0])).casefold(), label(r.at(ends[1])).casefold()) for r in body]
    # A way from a stop to itself has no length, but a point can have equal x and y.
    for (a, b), row in zip(pairs, body, strict=True):
        if a == b and row.at(ends[1] + 1).strip("0.,: e+"):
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
    named = [
        p for p in numeric if p < len(names) and {*titles.words(names[p])} & {*titles.MEASURES}
    ]
    found = named or [place for place in numeric if place > max(ends)] or numeric
    if len(found) > 1:
        which = [quoted(names[p]) if p < len(names) else f"column {p + 1}" for p in found]
        as_pairs = {"columns": _positions(*ends, found[0])}
        as_points = {"columns": {Role.X: found[0] + 1, Role.Y: found[1] + 1}}
        raise TableError(
            f"The table lists distances pair by pair, and {listed(which)} could each be the "
            "distance. Choose one.",
            Remedy("name-distance" if named else "name-distance-or-axes", (as_pairs, as_points)),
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
    names, stops = _stops([label(rows[p].at(end)) for p in good for end in (origin, destination)])
    check_city_count(len(names), matrix=True)
    given: dict[tuple[int, int], int] = {}
    for place, a, b in zip(good, stops[::2], stops[1::2], strict=True):
        if a != b and lengths[earlier := given.setdefault((a, b), place), 0] != lengths[place, 0]:
            fault = f"Row {rows[earlier].number} gives another distance for this pair."
            bad_rows.add(BadRow(rows[place].number, fault, "Keep one of them."))
    matrix = np.full((len(names), len(names)), np.inf)
    starts, ends = np.array([*given], dtype=int).reshape(-1, 2).T
    matrix[starts, ends] = lengths[[*given.values()], 0]
    if is_undirected := not any((b, a) in given for a, b in given):
        matrix[ends, starts] = matrix[starts, ends]
    if missing := (int(np.isinf(matrix).sum()) - len(names)) // (1 + is_undirected):
        notify(note("missing-pairs", count=missing))
    sources = {role.name.lower(): pairs.column_text(role) for role in PAIR_ROLES}
    direction = "both ways" if is_undirected else "one way"
    notify(summary("pairs", count=len(names), direction=direction, **sources))
    return matrix_problem(matrix, names, separator, decimal)


def _stops(labels: Sequence[str]) -> tuple[list[str], list[int]]:
    """The names, as first spelled, and the stop of each label. Numbered stops keep their order."""
    keys = {text: titles.loosely(text) for text in labels}
    spellings: dict[str, str] = {}
    for text, key in keys.items():
        spellings.setdefault(key, text)
    order = list(spellings)
    if all(map(str.isdecimal, order)):
        order.sort(key=lambda key: (len(key), key))
    place_by_key = {key: place for place, key in enumerate(order)}
    return [spellings[key] for key in order], [place_by_key[keys[text]] for text in labels]
