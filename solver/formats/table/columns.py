"""Finds the header of a table of places, and the role of each column."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from solver.base.errors import listed, quoted
from solver.base.notices import Notify, Remedy, doubt, note, propose
from solver.formats.cells import titles
from solver.formats.cells.errors import BadRow, TableError
from solver.formats.cells.rows import Cells, Row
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
from solver.formats.table.hemispheres import holds_hemispheres
from solver.formats.table.paired_cells import lone_pairs, titled_pair_columns
from solver.formats.table.split_angles import is_part_title
from solver.formats.table.two_row_headers import with_titles_above, with_units
from solver.problem.source_table import AXES, ON_GLOBE, Role

MOST_TITLE_ROWS = 50
_SAMPLE_ROWS = 60
_MOST_COLUMNS = 500

Roles = dict[Role, int]


@dataclass(frozen=True)
class Layout:
    header: Row | None
    body: list[Row]
    roles: Roles

    def column_text(self, role: Role) -> str:
        """Return how a message calls the column with this role."""
        title = self.header.at(self.roles[role]).strip() if self.header else ""
        return quoted(title) if title else f"column {self.roles[role] + 1}"


def named_layout(
    cells: Cells, choices: Choices, vocabulary: titles.Vocabulary = titles.COORDINATES
) -> Layout | None:
    """From titles that are known, or that the user has given."""
    chosen = choices.header_row
    heads = cells.rows[:MOST_TITLE_ROWS] if chosen is None else [cells.row(chosen)]
    for head in heads:
        if head.cells[:1] == ["#"] and cells.separator == " ":
            head = Row(head.number, head.cells[1:])
        sample = [row for row in cells.rows[: 2 * _SAMPLE_ROWS] if row.number > head.number]
        header = head.cells[:_MOST_COLUMNS]
        last = head.number
        if sample and (merged := with_units(head, sample[0])):
            head, last = merged, sample.pop(0).number
        if _gives_coordinates(choices):
            roles = _titled(header, choices)
        else:
            roles = _known(head.cells[:_MOST_COLUMNS], sample, vocabulary)
        if roles and (chosen or not _is_data(head, roles)):
            above = (row for row in cells.rows[:MOST_TITLE_ROWS] if row.number < head.number)
            if not chosen and (stray := next((r for r in above if _is_data(r, roles)), None)):
                fault = "This row of numbers is above the header."
                raise BadRow(stray.number, fault, "Move it below.")
            head = with_titles_above(head, cells.row(head.number - 1), [*roles.values()])
            return _completed(head, cells.below(last), roles, choices)
    return None


def unnamed_layout(cells: Cells, choices: Choices, notify: Notify) -> Layout:
    """From what the cells hold."""
    header, body = split_off_header(cells, choices.header_row)
    names = header.cells if header else []
    if _gives_coordinates(choices):
        roles = {role: place_of(names, each) for role, each in choices.columns.items() if each}
    else:
        roles = _by_content(names, body[:_SAMPLE_ROWS], notify)
    if choices.header_row is None:
        _check_titles(cells, (header or body[0]).number, len(body), roles, bool(header), notify)
    return _completed(header, body, roles, choices)


def split_off_header(cells: Cells, chosen: int | None) -> tuple[Row | None, list[Row]]:
    if chosen is not None:
        return cells.row(chosen) if chosen else None, cells.below(chosen)
    rows = cells.rows
    counts = (
        sum(map(coordinate_count, row.cells[:_MOST_COLUMNS])) for row in rows[:MOST_TITLE_ROWS]
    )
    first = next((place for place, count in enumerate(counts) if count >= 2), None)
    if first is None:
        header = max(rows[:MOST_TITLE_ROWS], key=lambda row: row.width)
        return header, cells.below(header.number)
    top = rows[first].cells
    if len(top) > 2 and top == ["", *map(str, range(len(top) - 1))]:  # as pandas numbers columns
        return rows[first], rows[first + 1 :]
    numeric = [place for place, cell in enumerate(top[:_MOST_COLUMNS]) if coordinate_count(cell)]
    above = [rows[first - 1].at(place).strip() for place in numeric[-2:]] if first else [""]
    is_header = all(above) and not any(map(coordinate_count, above))
    is_header = is_header and rows[first - 1].width <= len(top)
    return rows[first - 1] if is_header else None, rows[first:]


def _gives_coordinates(choices: Choices) -> bool:
    return any(role in AXES for role in choices.columns)


def _titled(header: list[str], choices: Choices) -> Roles:
    columns = choices.columns
    wanted = {str(each).strip().casefold() for each in columns.values() if not _is_position(each)}
    if not wanted or not wanted <= {title.strip().casefold() for title in header}:
        return {}
    return {role: place_of(header, column) for role, column in columns.items() if column}


def _is_position(column: str | int) -> bool:
    return isinstance(column, int) or (column.isdecimal() and len(column) < 6)


def place_of(header: Sequence[str], column: str | int) -> int:
    """Return the place of a column that the user gave by its title, or by its position from 1."""
    if _is_position(column) and int(column) > 0:
        return int(column) - 1
    wanted = str(column).strip().casefold()
    found = [place for place, title in enumerate(header) if title.strip().casefold() == wanted]
    if len(found) != 1:
        raise TableError(
            f"There is {'more than one' if found else 'no'} column {quoted(column)}. Give its "
            "title as it stands in the header, or its position from 1."
        )
    return found[0]


def _known(header: list[str], sample: list[Row], vocabulary: titles.Vocabulary) -> Roles:
    found = {role: titles.matching(header, names) for role, names in vocabulary.items()}
    for role in set(ON_GLOBE) & set(found):
        whole = [p for p in found[role] if not is_part_title(header[p])]
        glued = (p for p, t in enumerate(header) if titles.is_glued(t, role, titles.DEGREES))
        found[role] = whole or [*glued] or found[role]
    ways = []
    for first, second in ((Role.LATITUDE, Role.LONGITUDE), (Role.X, Role.Y)):
        both = set(found.get(first, ())) & set(found.get(second, ()))
        ways += [
            {first: a, second: b}
            for a in found.get(first, ())[:5]
            for b in found.get(second, ())[:5]
            if not {a, b} & both
        ]
    # Of several, those with nothing in them do not count.
    filled = [way for way in ways if any(_is_data(row, way) for row in sample)]
    ways = filled or [way for way in ways if len(header) > 1][:1]
    if not ways and vocabulary is titles.COORDINATES:
        ways = titled_pair_columns(header, sample)
    if len(ways) == 2 and set(ways[0].values()) == set(ways[1].values()):
        ways.pop()  # as in "Y (lat), X (lon)"
    if len(ways) > 1:
        places = sorted({place for way in ways for place in way.values()})
        names = listed([quoted(header[place]) for place in places], most=8)
        example = {role: place + 1 for role, place in ways[0].items()}
        raise TableError(
            f"The columns {names} could all be coordinates. Choose two of them.",
            propose("name-columns", columns=example),
        )
    return ways[0] if ways else {}


def _is_data(row: Row, roles: Roles) -> bool:
    return all(coordinate_count(row.at(place)) for role, place in roles.items() if role in AXES)


def _by_content(header: list[str], sample: list[Row], notify: Notify) -> Roles:
    width = min(max((len(row.cells) for row in sample), default=0), _MOST_COLUMNS)
    columns = [[cell for row in sample if (cell := row.at(p)).strip()] for p in range(width)]
    counts = [[coordinate_count(cell) for cell in column] for column in columns]
    single = [p for p, each in enumerate(counts) if each and 2 * each.count(1) >= len(each)]
    double = [p for p, each in enumerate(counts) if each and 2 * each.count(2) > len(each)]
    marked = [place for place in single if is_angle(columns[place][0])]
    for places, pair in (
        (marked, [columns[place][0] for place in marked]),
        (double, halves(columns[double[0]][0]) if len(double) == 1 else None),
    ):
        sides = [angle(cell)[1] for cell in pair or ()]
        if len(sides) == 2 and all(sides):
            north_first = sides[0] in "NS"
            if places is double:
                return {Role.LAT_LON if north_first else Role.LON_LAT: double[0]}
            return {Role.LATITUDE: marked[not north_first], Role.LONGITUDE: marked[north_first]}

    if len(single) == 3 and _is_index(columns[single[0]]):
        single = single[1:]
    elif len(single) == 3 and _could_be_ids([columns[place] for place in single]):
        remedy = propose("if-so", columns={Role.X: single[0] + 1, Role.Y: single[1] + 1})
        notify(doubt("ids-or-coordinate", remedy, column=single[0] + 1))
        single = single[1:]
    named = [header[p] for p in single if p < len(header) and not titles.is_placeholder(header[p])]
    role = lone_pairs(columns[double[0]]) if len(double) == 1 else None
    if len(single) == 2 and not named and not marked:
        if role is None:
            _warn_of_unnamed([columns[place] for place in single], single, notify)
            return {Role.X: single[0], Role.Y: single[1]}
        x, y = (place + 1 for place in single)
        remedy = propose("if-so", columns={Role.X: x, Role.Y: y})
        notify(doubt("rival-columns", remedy, column=double[0] + 1, x=x, y=y))
    if role:
        return {role: double[0]}
    raise _no_coordinates(named, len(single) + 2 * len(double))


def _could_be_ids(columns: list[list[str]]) -> bool:
    """Whether the first has whole numbers that rise, or that differ and stand before fractions."""
    ids, *others = ([*map(label, column)] for column in columns)
    if len(set(ids)) < max(len(ids), 3) or not all(n.isdecimal() and len(n) < 19 for n in ids):
        return False
    # A matrix of three stops begins with 0, and then often rises.
    rises = (len(ids) > 3 or ids[0] != "0") and all(int(a) < int(b) for a, b in pairwise(ids))
    return rises or all(
        2 * sum(c.lstrip("-").isdecimal() for c in each) < len(each) for each in others
    )


def _is_index(column: list[str]) -> bool:
    """Rows that are cut from a longer list may count from anywhere."""
    first = first_of_count(column)
    return first is not None and (first < 2 or len(column) > 2)


def _warn_of_unnamed(columns: list[list[str]], places: list[int], notify: Notify) -> None:
    sizes = [max(abs(angle(cell)[0]) for cell in column) for column in columns]
    if min(sizes) <= 90 and max(sizes) <= 180:
        first, second = places if sizes[0] <= 90 else places[::-1]
        degrees = {Role.LATITUDE: first + 1, Role.LONGITUDE: second + 1}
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


def _check_titles(
    cells: Cells, first: int, count: int, roles: Roles, has_header: bool, notify: Notify
) -> None:
    """With no known header to go by, a mistyped first row must not pass for a title."""
    above = [row for row in cells.rows[:MOST_TITLE_ROWS] if row.number < first]
    for row in above:
        filled = [cell.strip() for cell in row.cells if cell.strip()]
        numbers = sum(is_number(row.at(place)) for role, place in roles.items() if role in AXES)
        is_count = [cell for cell in filled if is_number(cell)] == [str(count)] == filled[:1]
        if numbers and not is_count and row.number + 1 == first:
            raise BadRow(
                row.number,
                "This row has only one of the two coordinates.",
                f"Complete it, or if it is a count, correct it: {count:,} rows follow.",
                propose("header-or-skip-row", header_row=row.number),
            )
    if above:
        text = " ".join(above[-1].cells).strip()
        # It could be a stop without coordinates, if it stands right above the others' names.
        is_doubt = above[-1].number + 1 == first and len(above[-1].cells) > 2 and not has_header
        if (stated := "".join(above[-1].cells).strip()).isdecimal() and stated != str(count):
            notify(doubt("wrong-count", row=first, text=text, count=count))
        else:
            notify((doubt if is_doubt else note)("title-row", row=first, text=text))


def _completed(header: Row | None, body: list[Row], roles: Roles, choices: Choices) -> Layout:
    """With the column of names."""
    axes = sorted(axis for role in roles for axis in AXES.get(role, ()))
    mixed = len({role in ON_GLOBE for role in roles if role in AXES}) > 1
    if axes != [0, 1] or mixed or len(set(roles.values())) < len(roles):
        raise TableError(
            "Choose a column each for x and y, or for latitude and longitude.", Remedy("name-axes")
        )
    names = header.cells[:_MOST_COLUMNS] if header else []
    if (chosen := choices.columns.get(Role.NAME)) is None:
        name = _name_column(names, body[:_SAMPLE_ROWS], roles)
    else:
        name = place_of(names, chosen) if chosen else None
    named = {} if name is None or name in roles.values() else {Role.NAME: name}
    return Layout(header, body, roles | named)


def _name_column(header: list[str], sample: list[Row], roles: Roles) -> int | None:
    width = min(max((len(row.cells) for row in sample), default=0), _MOST_COLUMNS)
    columns = {place: [row.at(place) for row in sample] for place in range(width)}
    free = [place for place, cells in columns.items() if place not in roles.values() and any(cells)]
    texts = [place for place in free if not all(map(is_number, filter(None, columns[place])))]
    if Role.LATITUDE in roles:
        texts = [place for place in texts if not holds_hemispheres(columns[place])]
    keys = [titles.key(title) for title in header]
    exact = [keys.index(name) for name in titles.NAMES if name in keys]
    by_word = [place for name in titles.NAMES for place in titles.matching(header, [name])]
    preferred = (
        *(place for place in exact[:1] if keys[place] == "name"),
        *(place for place in by_word if place in texts and not titles.is_nested(header[place])),
        *(place for place in by_word if place in texts),
        *texts[: not any(keys[place] != "stop" for place in exact)],
        *exact,
        *titles.matching(header, titles.IDENTIFIERS),
    )
    usable = [place for place in preferred if place in free]
    if not usable or keys[usable[0] :][:1] == ["name"]:
        return next(iter(usable), None)
    # A column of towns names nothing if most stops are in the same one.
    distinct = (p for p in (*usable, *texts) if 2 * len(set(columns[p])) > len(sample))
    return next(distinct, usable[0])
