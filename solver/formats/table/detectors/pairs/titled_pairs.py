"""Detects pairs by titles that say from and to."""

from solver.base.notices import Notify, doubt, propose
from solver.formats.cells import titles
from solver.formats.cells.rows import Cells, Row
from solver.formats.cells.thresholds import MOST_PAIR_COLUMNS
from solver.formats.cells.values import is_number
from solver.formats.table.choices import Choices
from solver.formats.table.detectors.pairs import network
from solver.formats.table.detectors.pairs.network import Ends, pair_roles
from solver.formats.table.reading import Evidence, Kind, Reading, as_chosen

_MOST_ENDS = 10


def detect(cells: Cells, choices: Choices, notify: Notify) -> Reading | None:
    """Return the reading under the first row that has both titles."""
    for header in cells.possible_headers(choices.header_row):
        names = header.cells[:MOST_PAIR_COLUMNS]
        origins = titles.matching(names, titles.ORIGINS)
        destinations = titles.matching(names, titles.DESTINATIONS)
        if not origins or not destinations or origins[0] in destinations:
            continue
        body = cells.below(header.number)
        ends, *others = _possible_ends(names, body, origins, destinations)
        if network.holds_moments(body, ends):
            return None
        distance = network.distance_column(header, body, ends, taken={*origins, *destinations})
        if distance is None:
            return None
        if others:
            used, rival = ([names[place] for place in each] for each in (ends, others[0]))
            remedy = propose("if-so", columns=as_chosen(pair_roles(*others[0], distance)))
            notify(doubt("rival-ends", remedy, chosen=used, rival=rival))
        if network.is_beside_text(body, ends):
            evidence = Evidence.TITLED_PAIRS_BESIDE_TEXT
        elif network.density(body, ends) >= 0.5 and not titles.names_axis(header.at(distance)):
            evidence = Evidence.TITLED_NETWORK
        else:
            evidence = Evidence.ROUTE_TITLES
        return Reading(Kind.PAIRS, evidence, header, body, pair_roles(*ends, distance))
    return None


def _possible_ends(
    header: list[str], body: list[Row], origins: list[int], destinations: list[int]
) -> list[Ends]:
    """Return first the columns that tell the most stops apart, then those that give other stops."""

    def subject(place: int) -> set[str]:
        return {*titles.words(header[place])} - {*titles.ORIGINS, *titles.DESTINATIONS}

    alike = [(a, b) for a in origins for b in destinations if a != b and subject(a) == subject(b)]
    named = [ends for ends in alike[:_MOST_ENDS] if network.holds_labels(body, ends)]
    if len(named) < 2:
        return named or alike[:1] or [(origins[0], destinations[0])]
    stops = {ends: len({row.at(end).strip() for row in body for end in ends}) for ends in named}
    best = max(named, key=lambda ends: (stops[ends], not is_number(body[0].at(ends[0]))))
    return [best, *(ends for ends in named if stops[ends] != stops[best])]
