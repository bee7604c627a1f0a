"""Gives a table of addresses its coordinates, after which it is read like any other."""

from collections.abc import Callable
from dataclasses import replace

from solver.base.errors import listed, quoted
from solver.base.limits import MAX_ROAD_STOPS, check_cell_count
from solver.base.notices import Notify, Remedy, doubt, ignore, note
from solver.formats.addresses.book import AddressBook, Kind, Match
from solver.formats.cells.bad_rows import BadRows
from solver.formats.cells.errors import BadRow, TableError
from solver.formats.cells.rows import WHITESPACE, Cells, Row
from solver.formats.osm.map_file import WHERE_FROM
from solver.formats.table.address_columns import (
    AddressColumns,
    addresses_by_content,
    chosen_addresses,
    titled_addresses,
    with_regions,
)
from solver.formats.table.choices import Choices
from solver.formats.table.columns import Layout, named_layout
from solver.formats.table.exported_addresses import ExportedAddresses, with_match_title_restored
from solver.formats.table.readings import FindShape, Shape
from solver.problem.source_table import AXES, MATCH_TITLE, Role
from solver.reporting.wording import count_text

_MOST_LISTED = 100
_DEGREES = (Role.LATITUDE, Role.LONGITUDE)


class NeedsStreetMap(TableError):
    def __init__(self, title: str) -> None:
        super().__init__(
            f"The table has addresses ({quoted(title)}) but no coordinates. To look them up, QTSP "
            f"needs an OpenStreetMap file of the area. {WHERE_FROM}",
            Remedy("give-street-map"),
        )


class UnplacedAddresses(TableError):
    """Its notes say what the map has for each row."""

    def __init__(self, matches: dict[int, Match]) -> None:
        count = count_text(len(matches), "address has", "addresses have")
        rows = f"{'rows' if len(matches) > 1 else 'row'} {listed([*map(str, matches)], 10)}"
        super().__init__(f"{count} no certain place: {rows}.", Remedy("settle-addresses"))
        for line in _lines(matches):
            self.add_note(line)


class AddressLookup:
    """Its `matches` tell what was found for each row, also after an error."""

    def __init__(self, choices: Choices, bad_rows: BadRows) -> None:
        self._choices, self._bad_rows = choices, bad_rows
        self.matches: dict[int, Match] = {}
        self.names: dict[int, str] = {}
        """Those of the same rows, if the table has a column of names."""
        self.columns: AddressColumns | None = None
        self.titles: tuple[tuple[str, ...], ...] = ()
        """As `Sheet.address_titles` has them."""

    def completed(self, cells: Cells, find: FindShape, notify: Notify) -> tuple[Cells, Choices]:
        """Return the table with coordinates for the rows that have only an address."""
        choices, book = self._choices, self._choices.addresses
        roles: dict[Role, str | int] = {
            role: each for role, each in choices.columns.items() if role != Role.ADDRESS
        }
        plain = replace(choices, columns=roles)
        if choices.distances or roles.keys() - {Role.NAME, *_DEGREES}:
            return cells, plain
        cells = with_match_title_restored(cells)
        is_street = book.names_a_street if book else lambda _: False
        is_chosen = Role.ADDRESS in choices.columns
        columns = (
            chosen_addresses(cells, choices, is_street)
            if is_chosen
            else titled_addresses(cells, choices)
        )
        if not (columns or book):
            return cells, plain
        layout = _attempt(lambda: named_layout(cells, plain))
        if not isinstance(layout, Layout) or not layout.roles.keys() >= {*_DEGREES}:
            if not is_chosen and (layout or _is_readable(cells, plain, find, columns)):
                return cells, plain
            layout, table = None, cells
            if cells.separator == WHITESPACE and not is_chosen:  # a plain list of addresses
                table = replace(cells, rows=[Row(n, [" ".join(own)]) for n, own in cells.rows])
                columns = titled_addresses(table, choices)
            columns = columns or addresses_by_content(table, choices, is_street)
            cells = table if columns else cells
        elif not columns and layout.header and MATCH_TITLE in layout.header.cells:
            # The addresses of this export were known by their content, and stand before ours.
            end = layout.roles[Role.LATITUDE]
            own = replace(cells, rows=[Row(n, texts[:end]) for n, texts in layout.body])
            guess = addresses_by_content(own, choices, is_street) if end and own.rows else None
            if guess:
                export = ExportedAddresses(layout, guess._replace(header=layout.header), False)
                export.changed_rows(layout.body, book, notify)
        if not columns:
            return cells, plain
        body = cells.below(columns.header.number) if columns.header else cells.rows
        if layout:
            places = [layout.roles[role] for role in _DEGREES]
            wanting = [row for row in body if not any(row.at(place).strip() for place in places)]
            if columns.header and MATCH_TITLE in columns.header.cells:
                changed = self._changed_rows(layout, columns, cells, notify)
                body = [changed.get(row.number, row) for row in body]
                wanting = sorted([*wanting, *changed.values()])
            if not wanting or (not book and len(wanting) < len(body)):
                return cells, plain
        else:
            wanting = body
        if book is None:
            raise NeedsStreetMap(columns.header.at(columns.street[0]) if columns.header else "")
        self.columns = columns = (
            columns if is_chosen else with_regions(columns, cells, book.names_a_region)
        )
        self._look_up(book, columns, wanting, notify)
        return self._filled(cells, columns, body, layout, plain)

    def _changed_rows(
        self, layout: Layout, columns: AddressColumns, cells: Cells, notify: Notify
    ) -> dict[int, Row]:
        """The rows of an export whose coordinates are those of an earlier address."""
        book = self._choices.addresses
        if book and Role.ADDRESS not in self._choices.columns:
            columns = with_regions(columns, cells, book.names_a_region)
        assert columns.header is not None
        export = ExportedAddresses(layout, columns, is_sure=not columns.others)
        self.titles = columns.titles_in(columns.header.cells) if export.is_sure else ()
        rows = [row for row in layout.body if row.number not in self._bad_rows.reasons]
        return {row.number: row for row in export.changed_rows(rows, book, notify)}

    def _look_up(
        self, book: AddressBook, columns: AddressColumns, rows: list[Row], notify: Notify
    ) -> None:
        if len(rows) > MAX_ROAD_STOPS:
            raise TableError(
                f"{len(rows):,} addresses are more than the limit of {MAX_ROAD_STOPS:,}. Split the "
                "table."
            )
        choices, header = self._choices, columns.header or Row(0, [])
        for row in (row for row in rows if row.number not in self._bad_rows.reasons):
            if row.cells != header.cells:
                text = columns.text(row)
                placed = choices.placed.get(row.number)
                self.matches[row.number] = (
                    placed if placed and placed.address == text else book.find(text)
                )
        if (place := columns.name_place(choices.columns)) is not None:
            self.names = {row.number: row.at(place) for row in rows}
        used = [
            quoted(header.at(p)) if header.at(p) else f"column {p + 1}"
            for p in (*columns.street, *columns.region)
        ]
        notify(note("addresses-looked-up", columns=used, map=book.streets.name))
        if columns.others:
            others = [header.at(place) for place in columns.others]
            notify(doubt("addresses-unused", Remedy("name-address"), titles=others))
        lacking = {row: match for row, match in self.matches.items() if match.place is None}
        if lacking and not choices.skip_bad_rows:
            raise UnplacedAddresses(lacking)
        for number, match in lacking.items():
            self._bad_rows.add(BadRow(number, verdict(match), ""))
        if rough := {row: m for row, m in self.matches.items() if m.kind == Kind.STREET}:
            notify(replace(note("street-only", count=len(rough)), details=_lines(rough)))
        if unsure := {row: match for row, match in self.matches.items() if match.other_towns}:
            notify(replace(note("town-assumed", count=len(unsure)), details=_lines(unsure)))

    def _filled(
        self,
        cells: Cells,
        columns: AddressColumns,
        body: list[Row],
        layout: Layout | None,
        choices: Choices,
    ) -> tuple[Cells, Choices]:
        width = max(row.width for row in (*body, columns.header or body[0]))
        check_cell_count(len(body) * width)
        header = (columns.header or Row(0, [])).cells[:width]
        header += [""] * (width - len(header))
        for count, place in enumerate((*columns.street, *columns.region), 1):
            if place < width and not header[place].strip():
                header[place] = f"address {count}" if count > 1 else "address"
        self.titles = columns.titles_in(header[:width])
        places = [layout.roles[role] for role in _DEGREES] if layout else [width, width + 1]
        header += [] if layout else ["latitude", "longitude"]
        header += [] if MATCH_TITLE in header else [MATCH_TITLE]
        mark = choices.decimal or ("," if cells.separator == ";" else ".")
        rows = [Row(columns.header.number if columns.header else -1, header)]
        for number, own in body:
            if columns.header and own == columns.header.cells:
                continue
            texts = [*own[:width], *[""] * (len(header) - min(len(own), width))]
            if (match := self.matches.get(number)) and match.place:
                if match.respelt:
                    texts[:width] = columns.with_address(texts[:width], match.respelt, body)
                for place, degrees in zip(places, match.place, strict=True):
                    texts[place] = f"{degrees:.6f}".replace(".", mark)
                texts[header.index(MATCH_TITLE)] = match.kind.value
            rows.append(Row(number, texts))
        roles = {role: place + 1 for role, place in zip(_DEGREES, places, strict=True)}
        given = {role: column for role, column in choices.columns.items() if role not in AXES}
        return replace(cells, rows=rows), replace(
            choices, header_row=rows[0].number, columns={**given, **roles}
        )


def _attempt(read: Callable[[], Shape | None]) -> Shape | None:
    try:
        return read()
    except TableError:
        return None


def _is_readable(
    cells: Cells, choices: Choices, find: FindShape, columns: AddressColumns | None
) -> bool:
    """A house number and a postcode with no titles are not x and y."""
    shape = _attempt(lambda: find(cells, choices, ignore))
    if not columns and choices.addresses and isinstance(shape, Layout) and Role.X in shape.roles:
        return False
    return shape is not None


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
    return f"{address} was not found on the map." + f" Like it, there is {names}." * bool(names)


def _lines(matches: dict[int, Match]) -> tuple[str, ...]:
    lines = [f"Row {row}: {verdict(match)}" for row, match in matches.items()]
    if len(lines) > _MOST_LISTED:
        lines[_MOST_LISTED:] = [f"… and {len(lines) - _MOST_LISTED:,} more."]
    return tuple(lines)
