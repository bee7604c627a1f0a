"""Looks up the addresses in the rows of a table, and tells of those that are in doubt."""

from collections.abc import Mapping
from dataclasses import replace

from solver.base.errors import listed, quoted
from solver.base.limits import MAX_ROAD_STOPS
from solver.base.notices import Notify, Remedy, doubt, note
from solver.formats.addresses.book import AddressBook, Kind, Match
from solver.formats.addresses.columns import AddressColumns
from solver.formats.cells.bad_rows import BadRows
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Row
from solver.formats.cells.thresholds import MOST_LISTED_ROWS
from solver.reporting.wording import count_text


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
    return matches


def check_matches(matches: dict[int, Match], bad_rows: BadRows, notify: Notify) -> None:
    """Refuse or leave out the addresses without a place, and tell of those with a rough one."""
    lacking = {row: match for row, match in matches.items() if match.place is None}
    if lacking and not bad_rows.are_skipped:
        count = count_text(len(lacking), "address has", "addresses have")
        rows = f"{'rows' if len(lacking) > 1 else 'row'} {listed([*map(str, lacking)], 10)}"
        error = TableError(f"{count} no certain place: {rows}.", Remedy("settle-addresses"))
        for line in _lines(lacking):
            error.add_note(line)
        raise error
    for number, match in lacking.items():
        bad_rows.add(number, verdict(match), "")
    if rough := {row: match for row, match in matches.items() if match.kind == Kind.STREET}:
        notify(replace(note("street-only", count=len(rough)), details=_lines(rough)))
    if unsure := {row: match for row, match in matches.items() if match.other_towns}:
        notify(replace(note("town-assumed", count=len(unsure)), details=_lines(unsure)))


def verdict(match: Match) -> str:
    """Say what the map has for an address that is in doubt."""
    address = quoted(match.address, 80)
    names = listed([quoted(each.label, 80) for each in match.candidates], 3)
    if match.other_towns:
        towns = listed([*map(quoted, match.other_towns)], 3)
        return f"{address} was taken for {names}, though the street exists in {towns} too."
    if match.kind == Kind.STREET:
        return f"For {address} the map has only the street, and not the house."
    if match.kind == Kind.SEVERAL:
        return f"{address} is ambiguous: the map has {names}."
    if not match.address:
        return "The address is missing."
    similar = f" Like it, there is {names}." if names else ""
    return f"{address} was not found on the map.{similar}"


def _lines(matches: dict[int, Match]) -> tuple[str, ...]:
    lines = [f"Row {row}: {verdict(match)}" for row, match in matches.items()]
    if len(lines) > MOST_LISTED_ROWS:
        lines[MOST_LISTED_ROWS:] = [f"… and {len(lines) - MOST_LISTED_ROWS:,} more."]
    return tuple(lines)
