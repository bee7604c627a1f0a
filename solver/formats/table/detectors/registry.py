"""The list of detectors, and the loop that collects their readings."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from solver.base.notices import Notice, Notify
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Cells
from solver.formats.table import ranking
from solver.formats.table.choices import Choices
from solver.formats.table.detectors.pairs import chosen_pairs, titled_pairs, untitled_pairs
from solver.formats.table.detectors.places import addresses, titled_places, untitled_places
from solver.formats.table.detectors.size_line import without_size_line
from solver.formats.table.detectors.square import exported_route, labelled, unlabelled
from solver.formats.table.reading import Evidence, Kind, Reading
from solver.problem.source_table import DAY_ROLES, PAIR_ROLES, Role


class Detector(NamedTuple):
    detect: Callable[[Cells, Choices, Notify], Reading | None]
    """It raises `TableError` if the table is of its kind, but has a fault."""
    kind: Kind
    strongest: Evidence
    """The most that it can find. It does not run if that could not matter."""
    if_faulty: Evidence
    """The evidence with which its fault is ranked."""
    skips_size_line: bool = False
    """Whether it goes by numbers alone, so that a first row with the table's size would mislead."""


_E = Evidence
DETECTORS = (
    Detector(chosen_pairs.detect, Kind.PAIRS, _E.CHOSEN, _E.CHOSEN),
    Detector(addresses.detect_chosen, Kind.ADDRESSES, _E.CHOSEN, _E.CHOSEN),
    Detector(labelled.detect, Kind.SQUARE, _E.NAMES_ON_BOTH_SIDES, _E.NAMES_ON_BOTH_SIDES),
    Detector(titled_places.detect, Kind.PLACES, _E.TITLES, _E.TITLED_NETWORK),
    Detector(titled_pairs.detect, Kind.PAIRS, _E.TITLED_NETWORK, _E.ROUTE_TITLES),
    Detector(exported_route.detect, Kind.SQUARE, _E.ROUTE_TITLES, _E.ROUTE_TITLES),
    Detector(unlabelled.detect, Kind.SQUARE, _E.CERTAIN_PATTERN, _E.CERTAIN_PATTERN, True),
    Detector(untitled_pairs.detect, Kind.PAIRS, _E.CERTAIN_PATTERN, _E.PATTERN, True),
    Detector(untitled_places.detect, Kind.PLACES, _E.POSITIONS, _E.NONE, True),
    Detector(addresses.detect, Kind.ADDRESSES, _E.STREETS_OF_MAP, _E.NONE),
)


def best_reading(cells: Cells, choices: Choices) -> Reading:
    """Return the reading that ranks first among those that the user's choices allow."""
    kinds, readings = _allowed_kinds(choices), list[Reading]()
    for detector in DETECTORS:
        if detector.kind not in kinds or not ranking.could_matter(detector.strongest, readings):
            continue
        if reading := _run(detector, cells, choices):
            readings.append(reading)
    if not readings:  # only a square can be asked for and not be found at all
        raise TableError(
            "A table of distances has as many rows as columns, one for each stop. Correct it, "
            "or choose the header row."
        )
    return ranking.best(readings)


def _allowed_kinds(choices: Choices) -> set[Kind]:
    roles = choices.columns.keys() - DAY_ROLES
    if roles.intersection(PAIR_ROLES):
        return {Kind.PAIRS}
    if choices.distances:
        return {Kind.SQUARE}
    if roles - {Role.NAME, Role.ADDRESS, Role.LATITUDE, Role.LONGITUDE}:
        return {Kind.PLACES}
    if roles:
        return {Kind.PLACES, Kind.ADDRESSES}
    return set(Kind) - {Kind.PAIRS} if choices.day_columns else set(Kind)


def _run(detector: Detector, cells: Cells, choices: Choices) -> Reading | None:
    notices: list[Notice] = []
    try:
        if detector.skips_size_line and choices.header_row is None:
            cells = without_size_line(cells, notices.append)
        reading = detector.detect(cells, choices, notices.append)
    except TableError as fault:
        return Reading(detector.kind, detector.if_faulty, fault=fault)
    return reading and replace(reading, notices=tuple(notices))
