"""Weighs the ways in which a table could be read, and asks where two are equally plausible."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from solver.base.notices import Notice, Notify, Remedy, doubt, propose
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Cells
from solver.formats.cells.values import coordinate_count, is_nothing, is_value
from solver.formats.table.choices import Choices
from solver.formats.table.columns import Layout, named_layout, unnamed_layout
from solver.formats.table.leading_numbers import without_last_number, without_size_line
from solver.formats.table.numbered_square import numbered_square
from solver.formats.table.pairs import Pairs, bare_pairs, chosen_pairs, titled_pairs
from solver.formats.table.reshaping import reshaped, with_names_first, without_side_title
from solver.formats.table.route import own_columns
from solver.formats.table.square import Square, bare_square, labelled_square
from solver.formats.table.wrapped_square import wrapped_square
from solver.problem.source_table import AXES, PAIR_ROLES, Role

Shape = Layout | Square
FindShape = Callable[[Cells, Choices, Notify], Shape]
_SAMPLE_ROWS = 60


@dataclass(frozen=True)
class _Reading:
    outcome: Shape | TableError
    """An error means that the table is of this kind, and has a fault."""
    remarks: list[Notice]

    @property
    def meaning(self) -> str:
        if isinstance(self.outcome, Layout):
            return "distances pair by pair" if isinstance(self.outcome, Pairs) else "coordinates"
        return "distances"

    @property
    def option(self) -> dict[str, object]:
        if not isinstance(self.outcome, Layout):
            return {"distances": True}
        roles = self.outcome.roles.items()
        return {"columns": {role: p + 1 for role, p in roles if role in (*AXES, *PAIR_ROLES)}}


def _tried(find: Callable[[Notify], Shape | None]) -> list[_Reading]:
    """The reading, if the table allows it. Its remarks wait until it has won."""
    remarks: list[Notice] = []
    try:
        shape = find(remarks.append)
    except TableError as error:
        return [_Reading(error, remarks)]
    return [_Reading(shape, remarks)] if shape else []


def find_shape(cells: Cells, choices: Choices, notify: Notify) -> Shape:
    """Return the reading with the best evidence: titles, then a pattern, then a mere fit."""
    if any(role in PAIR_ROLES for role in choices.columns):
        return chosen_pairs(cells, choices)
    if found := _by_titles(cells, choices):
        return _best(found, notify)
    if own_columns(cells.rows[0].cells) and not choices.columns:
        raise TableError("This is a route's list of stops, with no coordinates. Open its table.")
    if choices.header_row is None:
        cells = without_size_line(cells, notify)
    found = list(_by_pattern(cells, choices))
    if choices.distances and not found:
        raise TableError(
            "A table of distances has as many rows as columns, one for each stop. Correct it, "
            "or choose the header row."
        )
    points = [] if choices.distances else _tried(lambda tell: unnamed_layout(cells, choices, tell))
    if not (found and points and _fits_every_row(points[0].outcome)):
        return _best(found or points, notify)
    layout = points[0].outcome
    assert isinstance(layout, Layout)
    if len(found) == 1 and _is_weak(found[0], layout):
        return _best([_with_runner_up(points[0], found[0])], notify)
    if _is_symmetric(found[0].outcome) or _names_its_ends(found[0].outcome):
        return _best(found, notify)
    return _best([_with_runner_up(found[0], points[0]), *found[1:]], notify)


def _is_weak(pattern: _Reading, points: Layout) -> bool:
    """Numbered rows are points unless all pairs are listed, and so are as many as a count says."""
    if isinstance(pattern.outcome, Square):
        widths = {row.width for row in points.body}
        return len(widths) == 1 and len(points.body) == len(pattern.outcome.rows) > max(widths)
    return isinstance(pattern.outcome, Pairs) and bool(pattern.remarks)


def _is_hollow(outcome: Shape | TableError) -> bool:
    return isinstance(outcome, Square) and all(
        is_nothing(row.at(place)) for place, row in enumerate(outcome.rows)
    )


def _is_symmetric(outcome: Shape | TableError) -> bool:
    """Points do not mirror each other along a diagonal of zeros by chance."""
    if not isinstance(outcome, Square) or not _is_hollow(outcome):
        return False
    sample = outcome.sample()
    return np.array_equal(sample, sample.T, equal_nan=True)


def _names_its_ends(outcome: Shape | TableError) -> bool:
    return isinstance(outcome, Pairs) and not is_value(
        outcome.body[0].at(outcome.roles[Role.ORIGIN])
    )


def _with_runner_up(winner: _Reading, other: _Reading) -> _Reading:
    remedy = propose("if-so", **other.option)
    rival = doubt("rival-reading", remedy, chosen=winner.meaning, rival=other.meaning)
    return replace(winner, remarks=[*winner.remarks, rival])


def _best(equals: list[_Reading], notify: Notify) -> Shape:
    sound = [each for each in equals if not isinstance(each.outcome, TableError)]
    if len(sound) > 1:
        first, second = sound[:2]
        raise TableError(
            f"The table can be read as both {first.meaning} and {second.meaning}. Choose which.",
            Remedy("either", (first.option, second.option)),
        )
    chosen = (sound or equals)[0]
    if isinstance(chosen.outcome, TableError):
        raise chosen.outcome
    for remark in chosen.remarks:
        notify(remark)
    return chosen.outcome


def _by_titles(cells: Cells, choices: Choices) -> list[_Reading]:
    squares = []
    if choices.distances or not choices.columns:
        table = without_side_title(cells)
        if plain := reshaped(table, choices.header_row):
            named = replace(choices, header_row=plain.rows[0].number or None)
            squares = _tried(lambda _: labelled_square(plain, named))
        # The same names along both sides settle it, even if they are x and y.
        elif squares := _tried(
            lambda _: labelled_square(with_names_first(table) or table, choices)
        ):
            is_faulty = isinstance(squares[0].outcome, TableError) and not choices.distances
            return (is_faulty and _sound_pairs(cells, choices)) or squares
    if choices.distances:
        return squares
    places = _tried(lambda _: named_layout(cells, choices))
    if squares or choices.columns:
        return places + squares
    pairs = _tried(lambda notify: titled_pairs(cells, choices, bool(places), notify))
    if not (places and pairs and isinstance(layout := places[0].outcome, Layout)):
        return places + pairs
    legs = pairs[0].outcome
    if isinstance(legs, Pairs) and legs.roles[Role.DISTANCE] not in layout.roles.values():
        return [_with_runner_up(places[0], pairs[0])]
    return places


def _sound_pairs(cells: Cells, choices: Choices) -> list[_Reading]:
    """The first row of a list of pairs names stops too, and so resembles a square's header."""
    found = _tried(lambda notify: bare_pairs(cells, choices, notify))
    is_named = found and not is_value(cells.rows[-1].at(1))
    return found if is_named else []


def _by_pattern(cells: Cells, choices: Choices) -> Iterator[_Reading]:
    if choices.columns and not choices.distances:
        return

    def square(table: Cells, notify: Notify) -> Square | None:
        if choices.header_row is None and (
            found := numbered_square(table, notify)
            or wrapped_square(table, choices.distances, notify)
        ):
            return found
        return bare_square(with_names_first(table) or table, choices, notify)

    def before_result(notify: Notify) -> Square | None:
        shorter = without_last_number(cells, notify)
        return square(shorter, notify) if shorter else None

    yield from (squares := _tried(lambda notify: square(cells, notify)) or _tried(before_result))
    is_settled = any(isinstance(s.outcome, TableError) or _is_hollow(s.outcome) for s in squares)
    if not choices.distances and not is_settled:
        yield from _tried(lambda notify: bare_pairs(cells, choices, notify))


def _fits_every_row(outcome: Shape | TableError) -> bool:
    if not isinstance(outcome, Layout):
        return False
    places = [place for role, place in outcome.roles.items() if role in AXES]
    return all(coordinate_count(row.at(p)) for row in outcome.body[:_SAMPLE_ROWS] for p in places)
