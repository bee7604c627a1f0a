"""What the detectors of pairs share: whether two columns link stops, and where the distance is."""

from collections import Counter
from collections.abc import Collection

from solver.base.errors import listed
from solver.base.notices import Remedy
from solver.formats.cells import titles
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import NO_ROW, Cells, Row, filled, sample_columns, share
from solver.formats.cells.thresholds import FEWEST_STOPS, MOST_PAIR_COLUMNS, SAMPLE_ROWS
from solver.formats.cells.values import has_other_text, is_moment, is_value, label
from solver.formats.table.reading import Roles, as_chosen
from solver.problem.source_table import PAIR_ROLES, Role

Ends = tuple[int, int]
"""The places of the columns from and to."""


def pair_roles(*places: int) -> Roles:
    """Return the roles for the places of from, to and the distance."""
    return dict(zip(PAIR_ROLES, places, strict=True))


def header_of_pairs(cells: Cells, number: int) -> Row:
    """Return the row, unless it has too few cells, as a count or a title above the pairs has."""
    row = cells.row(number)
    return row if row.width >= len(PAIR_ROLES) else NO_ROW


def _labels(body: list[Row], *places: int) -> list[str]:
    return filled([label(row.at(place)) for row in body[:SAMPLE_ROWS] for place in places])


def holds_moments(body: list[Row], ends: Ends) -> bool:
    """Tell whether the two columns say when, as a time window does, and not where."""
    return share(map(is_moment, _labels(body, *ends))) > 0.5


def holds_labels(body: list[Row], ends: Ends) -> bool:
    """Tell whether the two columns could name stops, which fractions do not."""
    labels = _labels(body, *ends)
    return bool(labels) and not any(is_value(text) and not text.isalnum() for text in labels)


def is_beside_text(body: list[Row], ends: Ends) -> bool:
    """Tell whether the rows may be about another column: no name links two of them."""
    origins, destinations = (map(titles.loosely, _labels(body, end)) for end in ends)
    return all(map(is_value, {*origins} & {*destinations})) and has_other_text(body, ends)


def density(body: list[Row], ends: Ends) -> float:
    """Return the share of all pairs that is listed, or 0 if the columns make no network."""
    if not holds_labels(body, ends):
        return 0.0
    pairs = [(label(r.at(ends[0])).casefold(), label(r.at(ends[1])).casefold()) for r in body]
    # A way from a stop to itself has no length, but a point can have equal x and y.
    for (a, b), row in zip(pairs, body, strict=True):
        if a == b and row.at(ends[1] + 1).strip("0.,: e+"):
            return 0.0
    edges = {(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1] and all(pair)}
    degrees = Counter(stop for edge in edges for stop in edge)
    dead_ends = sum(degree < 2 for degree in degrees.values())
    if len(degrees) < FEWEST_STOPS or dead_ends > min(2, len(degrees) - 2):
        return 0.0
    return 2 * len(edges) / (len(degrees) * (len(degrees) - 1))


def distance_column(header: Row, body: list[Row], ends: Ends, taken: Collection[int]) -> int | None:
    """Return the place of the distances, if there is one. Raise if there are several."""
    columns = enumerate(map(filled, sample_columns(body)[:MOST_PAIR_COLUMNS]))
    numeric = [p for p, cells in columns if p not in taken and share(map(is_value, cells)) > 0.5]
    named = [place for place in numeric if titles.has_word(header.at(place), titles.MEASURES)]
    found = named or [place for place in numeric if place > max(ends)] or numeric
    if len(found) > 1:
        as_pairs = {"columns": as_chosen(pair_roles(*ends, found[0]))}
        as_points = {"columns": as_chosen({Role.X: found[0], Role.Y: found[1]})}
        raise TableError(
            f"The table lists distances pair by pair, and {listed([*map(header.mention, found)])} "
            "could each be the distance. Choose one.",
            Remedy("name-distance" if named else "name-distance-or-axes", (as_pairs, as_points)),
        )
    return found[0] if found else None
