"""Turns a reading with addresses into one of places, by looking up the rows that need it."""

from dataclasses import replace

from solver.base.limits import check_cell_count
from solver.formats.addresses.columns import AddressColumns
from solver.formats.addresses.exported import changed_rows
from solver.formats.addresses.lookup import NeedsStreetMap, check_matches, look_up
from solver.formats.addresses.match import Match
from solver.formats.cells.rows import Row
from solver.formats.cells.values import angle
from solver.formats.table.builders.context import Context
from solver.formats.table.detectors.places.columns import with_names
from solver.formats.table.reading import Kind, Reading
from solver.formats.table.route import ends_of_route, own_columns
from solver.problem.source_table import MATCH_TITLE, Role

_DEGREES = (Role.LATITUDE, Role.LONGITUDE)
_ADDED_HEADER_ROW = -1


def with_addresses_placed(reading: Reading, context: Context, matches: dict[int, Match]) -> Reading:
    """Return the reading with coordinates for its addresses. `matches` gets what the map has."""
    address, header, book = reading.address, reading.header, context.choices.addresses
    assert address is not None
    wanted = [row for row in reading.body if row.number not in context.bad_rows.reasons]
    if reading.kind is Kind.PLACES:
        places = [reading.roles[role] for role in _DEGREES]
        changed = _changed_since_export(reading, address, context)
        wanted = [row for row in wanted if not any(row.at(place).strip() for place in places)]
        if not (wanted or changed) or (book is None and len(wanted) < len(reading.body)):
            is_export = MATCH_TITLE in header.cells and address.is_certain
            return reading if is_export else replace(reading, address=None)
        reading = replace(reading, body=[changed.get(row.number, row) for row in reading.body])
        wanted = sorted([*wanted, *changed.values()])
    if book is None:
        raise NeedsStreetMap(header.at(address.street[0]))
    wanted = [row for row in wanted if row.cells != header.cells]
    matches |= look_up(book, address, header, wanted, context.choices.placed, context.notify)
    check_matches(book, matches, context.bad_rows, context.notify)
    return _with_coordinates(reading, address, matches, context)


def _changed_since_export(
    reading: Reading, address: AddressColumns, context: Context
) -> dict[int, Row]:
    """Return by number the rows whose coordinates are those of an earlier address."""
    header, rows = reading.header, reading.body
    if MATCH_TITLE not in header.cells:
        return {}
    north, east = (reading.roles[role] for role in _DEGREES)
    places = {row.number: (angle(row.at(north))[0], angle(row.at(east))[0]) for row in rows}
    own = own_columns(header.cells)
    ends = ends_of_route(rows, own[0]) if own else None
    book = context.choices.addresses
    changed = changed_rows(book, address, header, rows, places, ends, context.notify)
    return {row.number: row for row in changed}


def _with_coordinates(
    reading: Reading, address: AddressColumns, matches: dict[int, Match], context: Context
) -> Reading:
    """Return the table with each match's place and kind, in new columns if it has none."""
    body = [row for row in reading.body if row.cells != reading.header.cells]
    width = max(row.width for row in (reading.header, *body))
    check_cell_count(len(body) * width)
    titles = [reading.header.at(place) for place in range(width)]
    for count, place in enumerate(address.places, 1):
        if place < width and not titles[place].strip():
            titles[place] = f"address {count}" if count > 1 else "address"
    if reading.kind is Kind.PLACES:
        roles = {role: reading.roles[role] for role in _DEGREES}
    else:
        roles = {Role.LATITUDE: width, Role.LONGITUDE: width + 1}
        titles += ["latitude", "longitude"]
    if MATCH_TITLE not in titles:
        titles.append(MATCH_TITLE)
    mark = context.choices.decimal or ("," if context.separator == ";" else ".")
    rows = []
    for row in body:
        texts = [row.at(place) for place in range(width)] + [""] * (len(titles) - width)
        if (match := matches.get(row.number)) and match.place:
            if match.respelt:
                texts[:width] = address.with_address(texts[:width], match.respelt, body)
            for place, degrees in zip(roles.values(), match.place, strict=True):
                texts[place] = f"{degrees:.6f}".replace(".", mark)
            texts[titles.index(MATCH_TITLE)] = match.entry
        rows.append(Row(row.number, texts))
    header = Row(reading.header.number or _ADDED_HEADER_ROW, titles)
    kept = [row for row in rows if row.number not in context.bad_rows.reasons]
    named = with_names(header, kept, roles, context.choices)
    return replace(reading, kind=Kind.PLACES, header=header, body=kept, roles=named)
