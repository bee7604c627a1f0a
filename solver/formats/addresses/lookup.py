"""Looks up the addresses in the rows of a table, and tells of those that are in doubt."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from solver.base.errors import listed, quoted
from solver.base.limits import MAX_ROAD_STOPS
from solver.base.notices import Notify, Remedy, doubt, note, warning
from solver.formats.addresses.book import AddressBook
from solver.formats.addresses.columns import AddressColumns
from solver.formats.addresses.match import TOWN_ASSUMED, Kind, Match
from solver.formats.cells.bad_rows import BadRows
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Row
from solver.formats.cells.thresholds import MOST_LISTED_ROWS
from solver.reporting.wording import count_text
from solver.spaces.roads.area import metres_between

_FEWEST_MISSING, _SHARE_MISSING = 3, 0.8


class NeedsStreetMap(TableError):
    """The table has addresses, and there is no map to look them up in."""

    def __init__(self, title: str) -> None:
        super().__init__(
            f"The table has addresses ({quoted(title)}) but no coordinates. To look them up, QTSP "
            "needs a street map of the area.",
            Remedy("get-street-map"),
        )


def look_up(
    book: AddressBook,
    columns: AddressColumns,
    header: Row,
    rows: list[Row],
    placed: Mapping[int, Match],
    notify: Notify,
) -> dict[int, Match]:
    """Return each row's match by its number. One that the user has `placed` stays as it is."""
    if len(rows) > MAX_ROAD_STOPS:
        raise TableError(
            f"{len(rows):,} addresses are more than the limit of {MAX_ROAD_STOPS:,}. Split the "
            "table."
        )
    used = [header.mention(place) for place in columns.places]
    notify(note("addresses-looked-up", columns=used, map=book.streets.name))
    if columns.others:
        others = [header.at(place) for place in columns.others]
        notify(doubt("addresses-unused", Remedy("name-address"), titles=others))
    matches = {}
    for row in rows:
        text, settled = columns.text(row), placed.get(row.number)
        matches[row.number] = settled if settled and settled.address == text else book.find(text)
    return _with_near_candidates_first(matches)


def _with_near_candidates_first(matches: dict[int, Match]) -> dict[int, Match]:
    """Of several places that fit equally, the one among the other stops is most likely meant."""
    if not (known := [match.place for match in matches.values() if match.place]):
        return matches
    middle = np.median(known, axis=0)
    for row, match in matches.items():
        if match.kind is Kind.SEVERAL:
            by_distance = sorted(match.candidates, key=lambda c: metres_between(c.place, middle))
            matches[row] = match._replace(candidates=tuple(by_distance))
    return matches


def other_area_text(book: AddressBook, matches: Mapping[int, Match]) -> str:
    """Say that the map may be of another area, if it lacks nearly every address."""
    # Any map has some place of a kind, such as a church.
    written = [match for match in matches.values() if match.address and not match.is_a_kind]
    missing = sum(match.kind is Kind.NONE for match in written)
    if missing < max(_FEWEST_MISSING, _SHARE_MISSING * len(written)):
        return ""
    count = "any" if missing == len(matches) else f"{missing:,}"
    return (
        f"The map {book.streets.name} does not have {count} of the {len(matches):,} addresses, so "
        "it may be of another area."
    )


def check_matches(
    book: AddressBook, matches: dict[int, Match], bad_rows: BadRows, notify: Notify
) -> None:
    """Refuse or leave out the addresses without a place, and tell of those with a doubtful one."""
    lacking = {row: match for row, match in matches.items() if match.place is None}
    other_area = other_area_text(book, matches)
    if lacking and (not bad_rows.are_skipped or (other_area and len(lacking) == len(matches))):
        count = count_text(len(lacking), "address has", "addresses have")
        rows = f"{'rows' if len(lacking) > 1 else 'row'} {listed([*map(str, lacking)], 10)}"
        remedy = Remedy("other-street-map" if other_area else "settle-addresses")
        error = TableError(f"{count} no certain place: {rows}. {other_area}".rstrip(), remedy)
        for line in _lines(lacking):
            error.add_note(line)
        raise error
    if other_area:
        notify(warning("other-area", text=other_area))
    for number, match in lacking.items():
        bad_rows.add(number, verdict(match), "")
    doubtful: dict[str, dict[int, Match]] = {}
    for row, match in matches.items():
        if code := _notice_code(match):
            doubtful.setdefault(code, {})[row] = match
    for code, rows_meant in doubtful.items():
        notify(replace(note(code, count=len(rows_meant)), details=_lines(rows_meant)))


def _notice_code(match: Match) -> str:
    if match.kind is Kind.STREET:
        return "street-only"
    if match.other_towns:
        return "town-assumed"
    if match.changes:
        return "addresses-corrected"
    return "addresses-remembered" if match.is_remembered else ""


def verdict(match: Match) -> str:
    """Say what the map has for an address that is in doubt."""
    address = quoted(match.address, 80)
    names = listed([quoted(each.label, 80) for each in match.candidates], 3)
    if not match.address:
        return "The address is missing."
    if match.kind is Kind.NONE:
        similar = f" {match.reason} Like it, there is {names}." if names else ""
        return f"{address} was not found on the map.{similar}"
    if match.kind is Kind.SEVERAL:
        fault = "is a kind of place" if match.is_a_kind else "is ambiguous"
        return f"{address} {fault}: the map has {names}."
    label = match.candidates[0].label
    taken = (
        f"{address} was taken for {quoted(label, 80) if label else 'the place that was clicked'}"
    )
    changes = [change for change in match.changes if change != TOWN_ASSUMED]
    details = f" ({', '.join(changes)})" if changes else ""
    if match.other_towns:
        towns = listed([*map(quoted, match.other_towns)], 3)
        return f"{taken}{details}, though the street exists in {towns} too."
    if match.kind is Kind.STREET:
        return f"For {address} the map has only the street, and not the house{details}."
    return f"{taken}{details}."


def _lines(matches: dict[int, Match]) -> tuple[str, ...]:
    lines = [f"Row {row}: {verdict(match)}" for row, match in matches.items()]
    if len(lines) > MOST_LISTED_ROWS:
        lines[MOST_LISTED_ROWS:] = [f"… and {len(lines) - MOST_LISTED_ROWS:,} more."]
    return tuple(lines)
