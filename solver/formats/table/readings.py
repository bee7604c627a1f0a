"""Weighs the ways in which a table could be read, and asks where two are equally plausible."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from solver.formats.files import Notify
from solver.formats.table.cells import Cells
from solver.formats.table.choices import Choices, TableError, doubt
from solver.formats.table.columns import Layout, named_layout, unnamed_layout
from solver.formats.table.leading_numbers import numbered_square, without_size_line, wrapped_square
from solver.formats.table.pairs import Pairs, bare_pairs, chosen_pairs, titled_pairs
from solver.formats.table.reshaping import reshaped, with_names_first, without_side_title
from solver.formats.table.route import own_columns
from solver.formats.table.square import Square, bare_square, labelled_square
from solver.formats.table.values import coordinate_count
from solver.problem.source_table import AXES, PAIR_ROLES

Shape = Layout | Square
FindShape = Callable[[Cells, Choices, Notify], Shape]
_SAMPLE_ROWS = 60


@dataclass(frozen=True)
class _Reading:
    outcome: Shape | TableError
    """An error means that the table is of this kind, and has a fault."""
    remarks: list[str]

    @property
    def meaning(self) -> str:
        if isinstance(self.outcome, Layout):
            return "distances pair by pair" if isinstance(self.outcome, Pairs) else "coordinates"
        return "distances"

    @property
    def option(self) -> str:
        if not isinstance(self.outcome, Layout):
            return "--distances"
        roles = self.outcome.roles.items()
        needed = (f"{role}={p + 1}" for role, p in roles if role in (*AXES, *PAIR_ROLES))
        return f"--columns {','.join(needed)}"


def _tried(find: Callable[[Notify], Shape | None]) -> list[_Reading]:
    """The reading, if the table allows it. Its remarks wait until it has won."""
    remarks: list[str] = []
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
    # Rows that are numbered through are points, unless the pattern is a complete one.
    is_weak = isinstance(found[0].outcome, Pairs) and len(found) == 1 and bool(found[0].remarks)
    winner, other = (points, found[0]) if is_weak else (found, points[0])
    shape = _best(winner, notify)
    message = f"The table was read as {winner[0].meaning}, but could hold {other.meaning}."
    notify(doubt(message, f"If so, use {other.option}."))
    return shape


def _best(equals: list[_Reading], notify: Notify) -> Shape:
    sound = [each for each in equals if not isinstance(each.outcome, TableError)]
    if len(sound) > 1:
        first, second = sound[:2]
        raise TableError(
            f"The table can be read as both {first.meaning} and {second.meaning}. Choose which.",
            f"Use {first.option} or {second.option}.",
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
            return squares
    if choices.distances:
        return squares
    places = _tried(lambda _: named_layout(cells, choices))
    if squares or choices.columns:
        return places + squares
    return places + _tried(lambda _: titled_pairs(cells, choices, bool(places)))


def _by_pattern(cells: Cells, choices: Choices) -> Iterator[_Reading]:
    if choices.columns and not choices.distances:
        return

    def square(notify: Notify) -> Square | None:
        is_open = choices.header_row is None
        found = (numbered_square(cells, notify) or wrapped_square(cells)) if is_open else None
        return found or bare_square(with_names_first(cells) or cells, choices, notify)

    yield from (squares := _tried(square))
    if not choices.distances and not any(isinstance(s.outcome, TableError) for s in squares):
        yield from _tried(lambda notify: bare_pairs(cells, choices, notify))


def _fits_every_row(outcome: Shape | TableError) -> bool:
    if not isinstance(outcome, Layout):
        return False
    places = [place for role, place in outcome.roles.items() if role in AXES]
    return all(coordinate_count(row.at(p)) for row in outcome.body[:_SAMPLE_ROWS] for p in places)
