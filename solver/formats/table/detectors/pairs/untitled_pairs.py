"""Detects pairs by two neighbouring columns that name the same stops, as a network would."""

from solver.base.notices import Notify, doubt, propose
from solver.formats.cells.rows import Cells, Row, filled
from solver.formats.cells.thresholds import MOST_PAIR_COLUMNS
from solver.formats.cells.titles import loosely
from solver.formats.cells.values import is_value, label
from solver.formats.table.choices import Choices
from solver.formats.table.detectors.pairs import network
from solver.formats.table.reading import Evidence, Kind, Reading, as_chosen
from solver.problem.source_table import Role


def detect(cells: Cells, choices: Choices, notify: Notify) -> Reading | None:
    """Return the reading, if the first two columns form a network, or the two after an id."""
    if (number := choices.header_row) is None:
        rows = cells.possible_headers()
        first = next((place for place, row in enumerate(rows) if _has_distance(row)), 0)
        number = rows[first - 1].number if first else 0
    header, body = network.header_of_pairs(cells, number), cells.below(number)
    for ends in ((0, 1), (1, 2)):
        if network.holds_moments(body, ends) or not (density := network.density(body, ends)):
            continue
        if (distance := network.distance_column(header, body, ends, range(ends[1] + 1))) is None:
            continue
        is_numbered, evidence = is_value(body[0].at(ends[0])), Evidence.PATTERN
        if is_numbered and density < 1:
            points = as_chosen({Role.X: ends[0], Role.Y: ends[1]})
            notify(doubt("pairs-or-points", propose("for-points", columns=points)))
            evidence = Evidence.WEAK_PATTERN
        if number and not header.number and not _check_count(cells.row(number), body, ends, notify):
            evidence = Evidence.WEAK_PATTERN
        if network.is_beside_text(body, ends):
            evidence = Evidence.PAIRS_BESIDE_TEXT
            if not is_numbered:  # its two columns have no stop in common
                notify(doubt("pairs-or-points"))
        elif not is_numbered:
            evidence = Evidence.CERTAIN_PATTERN
        return Reading(Kind.PAIRS, evidence, header, body, network.pair_roles(*ends, distance))
    return None


def _has_distance(row: Row) -> bool:
    return any(map(is_value, filled(row.cells[2:MOST_PAIR_COLUMNS])))


def _check_count(above: Row, body: list[Row], ends: network.Ends, notify: Notify) -> bool:
    """Tell whether the numbers above the pairs count them or their stops, and warn if not."""
    stops = len({loosely(label(row.at(end))) for row in body for end in ends})
    stated = {cell.strip() for cell in above.cells if cell.strip().isdecimal()}
    if not (fits := stated <= {str(stops), str(len(body))}):
        notify(doubt("wrong-pair-count", row=above.number, pairs=len(body), stops=stops))
    return fits
