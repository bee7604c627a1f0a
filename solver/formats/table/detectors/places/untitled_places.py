"""Detects coordinates by what the cells hold, or by the positions that the user has given."""

from itertools import pairwise

from solver.base.errors import listed, quoted
from solver.base.notices import Notify, Remedy, doubt, note, propose
from solver.formats.cells import titles
from solver.formats.cells.errors import BadRow, TableError
from solver.formats.cells.rows import NO_ROW, Cells, Row, filled, sample_columns, share
from solver.formats.cells.thresholds import FEWEST_STOPS, SAMPLE_ROWS
from solver.formats.cells.values import (
    angle,
    coordinate_count,
    first_of_count,
    halves,
    is_angle,
    is_number,
    label,
)
from solver.formats.table.choices import Choices
from solver.formats.table.detectors.places.columns import (
    chosen_coordinates,
    has_coordinates,
    with_names,
)
from solver.formats.table.detectors.places.paired_cells import lone_pairs
from solver.formats.table.reading import Evidence, Kind, Reading, Roles, as_chosen
from solver.problem.source_table import AXES, Role


def detect(cells: Cells, choices: Choices, notify: Notify) -> Reading:
    """Return the reading, or raise the error for a table in which nothing else is found."""
    header, body = _split_off_header(cells, choices.header_row)
    if given := chosen_coordinates(choices):
        roles: Roles = {role: header.place_of(each) for role, each in given.items() if each}
    else:
        roles = _by_content(header, [*map(filled, sample_columns(body))], notify)
    if choices.header_row is None:
        _check_rows_above(cells, header, body, roles, notify)
    if given or Role.X not in roles:
        evidence = Evidence.POSITIONS
    elif all(has_coordinates(row, roles) for row in body[:SAMPLE_ROWS]):
        evidence = Evidence.TWO_NUMBERS
    else:
        evidence = Evidence.SOME_NUMBERS
    return Reading(Kind.PLACES, evidence, header, body, with_names(header, body, roles, choices))


def _split_off_header(cells: Cells, chosen: int | None) -> tuple[Row, list[Row]]:
    if chosen is not None:
        return cells.row(chosen), cells.below(chosen)
    rows, top_rows = cells.rows, cells.possible_headers()
    counts = (sum(map(coordinate_count, row.titles)) for row in top_rows)
    first = next((place for place, count in enumerate(counts) if count >= 2), None)
    if first is None:
        header = max(top_rows, key=lambda row: row.width)
        return header, cells.below(header.number)
    top, previous = rows[first].cells, rows[first - 1] if first else NO_ROW
    if len(top) > 2 and top == ["", *map(str, range(len(top) - 1))]:  # as pandas numbers columns
        return rows[first], rows[first + 1 :]
    numeric = [place for place, cell in enumerate(rows[first].titles) if coordinate_count(cell)]
    above = [previous.at(place).strip() for place in numeric[-2:]]
    is_header = all(above) and not any(map(coordinate_count, above)) and previous.width <= len(top)
    return previous if is_header else NO_ROW, rows[first:]


def _by_content(header: Row, columns: list[list[str]], notify: Notify) -> Roles:
    counts = [[coordinate_count(cell) for cell in column] for column in columns]
    single = [p for p, each in enumerate(counts) if share(count == 1 for count in each) >= 0.5]
    double = [p for p, each in enumerate(counts) if share(count == 2 for count in each) > 0.5]
    marked = [place for place in single if is_angle(columns[place][0])]
    if side := _first_hemisphere([columns[place][0] for place in marked]):
        north, east = marked if side in "NS" else reversed(marked)
        return {Role.LATITUDE: north, Role.LONGITUDE: east}
    if len(double) == 1 and (side := _first_hemisphere([*(halves(columns[double[0]][0]) or ())])):
        return {Role.LAT_LON if side in "NS" else Role.LON_LAT: double[0]}

    if len(single) == 3 and _is_index(columns[single[0]]):
        single = single[1:]
    elif len(single) == 3 and _could_be_ids([columns[place] for place in single]):
        remedy = propose("if-so", columns=as_chosen({Role.X: single[0], Role.Y: single[1]}))
        notify(doubt("ids-or-coordinate", remedy, column=single[0] + 1))
        single = single[1:]
    named = [header.at(place) for place in single if not titles.is_placeholder(header.at(place))]
    role = lone_pairs(columns[double[0]]) if len(double) == 1 else None
    if len(single) == 2 and not named and not marked:
        plane = {Role.X: single[0], Role.Y: single[1]}
        if role is None:
            _warn_if_degrees_fit([columns[place] for place in single], single, notify)
            return plane
        remedy = propose("if-so", columns=as_chosen(plane))
        notify(
            doubt("rival-columns", remedy, column=double[0] + 1, x=single[0] + 1, y=single[1] + 1)
        )
    if role:
        return {role: double[0]}
    raise _no_coordinates(named, len(single) + 2 * len(double))


def _first_hemisphere(cells: list[str]) -> str:
    """Return the letter of the first of two angles, if both have one."""
    sides = [angle(cell)[1] for cell in cells]
    return sides[0] if len(sides) == 2 and all(sides) else ""


def _could_be_ids(columns: list[list[str]]) -> bool:
    """Tell whether the first has whole numbers that rise, or differ and stand before fractions."""
    ids, *others = ([*map(label, column)] for column in columns)
    are_whole = all(text.isdecimal() and len(text) < 19 for text in ids)
    if not are_whole or len(set(ids)) < max(len(ids), FEWEST_STOPS):
        return False
    # A matrix of three stops begins with 0, and then often rises.
    rises = (len(ids) > 3 or ids[0] != "0") and all(int(a) < int(b) for a, b in pairwise(ids))
    return rises or all(share(c.lstrip("-").isdecimal() for c in each) < 0.5 for each in others)


def _is_index(column: list[str]) -> bool:
    """Tell whether a column counts the rows. Those cut from a longer list start anywhere."""
    first = first_of_count(column)
    return first is not None and (first < 2 or len(column) >= FEWEST_STOPS)


def _warn_if_degrees_fit(columns: list[list[str]], places: list[int], notify: Notify) -> None:
    sizes = [max(abs(angle(cell)[0]) for cell in column) for column in columns]
    if min(sizes) <= 90 and max(sizes) <= 180:
        north, east = places if sizes[0] <= 90 else places[::-1]
        degrees = as_chosen({Role.LATITUDE: north, Role.LONGITUDE: east})
        notify(doubt("unnamed-columns", propose("if-so", columns=degrees)))


def _no_coordinates(named: list[str], count: int) -> TableError:
    if count < 2:
        return TableError(
            "The table has no coordinates. It needs columns of x and y, or of latitude and "
            "longitude, or a square of distances, or street addresses and an OpenStreetMap file."
        )
    which = f" among {listed([quoted(title) for title in named])}" if named else ""
    return TableError(
        f"It is not clear which columns{which} are the coordinates. Choose them.",
        Remedy("name-axes-or-distances"),
    )


def _check_rows_above(
    cells: Cells, header: Row, body: list[Row], roles: Roles, notify: Notify
) -> None:
    """Make sure that a mistyped first row does not pass for a title."""
    first, count = header.number or body[0].number, len(body)
    if not (above := cells.above(first)):
        return
    row, texts = above[-1], [cell.strip() for cell in filled(above[-1].cells)]
    is_adjacent = row.number + 1 == first
    has_number = any(is_number(row.at(place)) for role, place in roles.items() if role in AXES)
    is_count = [*filter(is_number, texts)] == [str(count)] == texts[:1]
    if is_adjacent and has_number and not is_count:
        raise BadRow(
            row.number,
            "This row has only one of the two coordinates.",
            f"Complete it, or if it is a count, correct it: {count:,} rows follow.",
            propose("header-or-skip-row", header_row=row.number),
        )
    text = " ".join(row.cells).strip()
    if (stated := "".join(row.cells).strip()).isdecimal() and stated != str(count):
        notify(doubt("wrong-count", row=first, text=text, count=count))
    elif is_adjacent and len(row.cells) > 2 and not header.number:
        notify(doubt("title-row", row=first, text=text))  # it could be a stop without coordinates
    else:
        notify(note("title-row", row=first, text=text))
