"""Detects coordinates by their titles: the usual ones, or those that the user has given."""

import re
from collections.abc import Mapping

from solver.base.errors import listed, quoted
from solver.base.notices import Notify, propose
from solver.formats.addresses.columns import addresses_beside_coordinates
from solver.formats.cells import titles
from solver.formats.cells.errors import BadRow, TableError
from solver.formats.cells.rows import WHITESPACE, Cells, Row, is_position
from solver.formats.cells.thresholds import SAMPLE_ROWS
from solver.formats.cells.values import has_other_text, is_angle
from solver.formats.table.choices import Choices
from solver.formats.table.detectors.places.columns import (
    chosen_coordinates,
    has_coordinates,
    with_names,
)
from solver.formats.table.detectors.places.paired_cells import titled_pair_columns
from solver.formats.table.detectors.places.two_row_headers import with_titles_above, with_units
from solver.formats.table.reading import Evidence, Kind, Reading, Roles, as_chosen
from solver.problem.source_table import ON_GLOBE, Role

_MOST_OF_ONE_AXIS = 5
_FINER_THAN_A_SIZE = re.compile(r"\d\d[.,]\d\d|[.,]\d{4}")


def detect(
    cells: Cells, choices: Choices, notify: Notify, names: titles.Vocabulary = titles.COORDINATES
) -> Reading | None:
    """Return the reading under the first row whose titles name both coordinates."""
    given = chosen_coordinates(choices)
    for first in cells.possible_headers(choices.header_row):
        if first.cells[:1] == ["#"] and cells.separator == WHITESPACE:
            first = Row(first.number, first.cells[1:])
        header, body = with_units(first, cells.below(first.number))
        roles = _by_given_titles(first, given) if given else _by_usual_titles(header, body, names)
        if not roles or (has_coordinates(header, roles) and not choices.header_row):
            continue
        for row in cells.above(header.number) if not choices.header_row else ():
            if has_coordinates(row, roles):
                fault = "This row of numbers is above the header."
                raise BadRow(row.number, fault, "Move it below.")
        header = with_titles_above(header, cells.row(header.number - 1), [*roles.values()])
        evidence, address = Evidence.TITLES, None
        if not given and _could_be_sizes(header, body, roles):
            evidence = Evidence.SIZE_TITLES
        elif Role.LATITUDE in roles and Role.LONGITUDE in roles:
            chosen, end = choices.columns.get(Role.ADDRESS), roles[Role.LATITUDE]
            address = addresses_beside_coordinates(header, body, end, chosen, choices.addresses)
        roles = with_names(header, body, roles, choices)
        return Reading(Kind.PLACES, evidence, header, body, roles, address=address)
    return None


def _by_given_titles(header: Row, given: Mapping[Role, str | int]) -> Roles:
    wanted = [column for column in given.values() if not is_position(column)]
    if not wanted or not all(map(header.places_titled, wanted)):
        return {}
    return {role: header.place_of(column) for role, column in given.items() if column}


def _by_usual_titles(head: Row, body: list[Row], vocabulary: titles.Vocabulary) -> Roles:
    header, sample = head.titles, body[: 2 * SAMPLE_ROWS]
    found = {role: titles.matching(header, names) for role, names in vocabulary.items()}
    for role in found.keys() & ON_GLOBE:
        whole = [place for place in found[role] if not titles.names_part_of_angle(header[place])]
        glued = (p for p, t in enumerate(header) if titles.is_glued(t, role, titles.DEGREES))
        found[role] = whole or [*glued] or found[role]
    ways: list[Roles] = []
    for first, second in ((Role.LATITUDE, Role.LONGITUDE), (Role.X, Role.Y)):
        firsts, seconds = (found.get(role, [])[:_MOST_OF_ONE_AXIS] for role in (first, second))
        both = {*firsts} & {*seconds}
        ways += [{first: a, second: b} for a in firsts for b in seconds if not {a, b} & both]
    # Of several, those with nothing in them do not count, and nor do a parcel's sizes.
    filled = [way for way in ways if any(has_coordinates(row, way) for row in sample)]
    ways = [way for way in filled if not _could_be_sizes(head, body, way)] or filled or ways[:1]
    if not ways and vocabulary is titles.COORDINATES:
        ways = titled_pair_columns(header, sample)
    if len(ways) == 2 and set(ways[0].values()) == set(ways[1].values()):
        ways.pop()  # as in "Y (lat), X (lon)"
    if len(ways) > 1:
        places = sorted({place for way in ways for place in way.values()})
        names = listed([quoted(header[place]) for place in places], most=8)
        raise TableError(
            f"The columns {names} could all be coordinates. Choose two of them.",
            propose("name-columns", columns=as_chosen(ways[0])),
        )
    return ways[0] if ways else {}


def _could_be_sizes(header: Row, body: list[Row], roles: Roles) -> bool:
    """Tell whether a column could measure what the rest of its row is about, such as a parcel."""
    for role, place in roles.items():
        words = {*titles.words(header.at(place))}
        cells = [cell for row in body[:SAMPLE_ROWS] if (cell := row.at(place).strip())]
        has_unit = words.intersection(
            titles.LENGTH_UNITS if role in ON_GLOBE else titles.SIZE_UNITS
        )
        if not cells or not (has_unit or words.intersection(titles.ALSO_SIZES)):
            continue
        is_degrees = any(is_angle(cell) or _FINER_THAN_A_SIZE.search(cell) for cell in cells)
        if not is_degrees and has_other_text(body, roles.values()):
            return True
    return False
