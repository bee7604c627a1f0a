"""Decides among the readings of a table. No other place compares two of them.

1. The reading with the strongest `Evidence` wins, and among equals a sound one.
2. If that one has a fault, the fault is the error: a mistyped square is not read as points. This
   does not hold if the best sound reading is a list of deliveries, whose house numbers, hours
   and sizes often mimic half of another kind of table. A fault in what the user chose stays.
3. If two sound readings are equally strong, the user is asked.
4. A sound rival with evidence of the same sort is named in a doubt.
"""

from collections.abc import Sequence
from dataclasses import replace

from solver.base.notices import Remedy, doubt
from solver.formats.cells.errors import TableError
from solver.formats.table.reading import Evidence, Kind, Reading, as_chosen
from solver.problem.source_table import Role

_BY_TITLES = {Evidence.TITLES, Evidence.TITLED_NETWORK}
_BY_NUMBERS = {
    Evidence.EMPTY_DIAGONAL,
    Evidence.PATTERN,
    Evidence.POSITIONS,
    Evidence.TWO_NUMBERS,
    Evidence.WEAK_PATTERN,
}
_OF_DELIVERIES = {
    Evidence.STREETS_OF_MAP,
    Evidence.ADDRESSES,
    Evidence.SIZE_TITLES,
    Evidence.ADDRESS_TITLE,
}


def best(readings: Sequence[Reading]) -> Reading:
    """Return the reading that wins, or raise its fault or the question that is open."""
    if _strongest_sound(readings) in _OF_DELIVERIES:
        readings = [each for each in readings if not each.fault or each.evidence is Evidence.CHOSEN]
    winner, *others = sorted(readings, key=lambda each: (-each.evidence, bool(each.fault)))
    if winner.fault:
        raise winner.fault
    sound = (each for each in others if not each.fault)
    rival = next((each for each in sound if _are_close(winner.evidence, each.evidence)), None)
    if rival is None:
        return winner
    if rival.evidence == winner.evidence:
        first, second = sorted((winner, rival), key=lambda each: each.kind)
        raise TableError(
            f"The table can be read as both {first.kind} and {second.kind}. Choose which.",
            Remedy("either", (_choice(first), _choice(second))),
        )
    remedy = Remedy("if-so", (_choice(rival),))
    notice = doubt("rival-reading", remedy, chosen=winner.kind, rival=rival.kind)
    return replace(winner, notices=(*winner.notices, notice))


def could_matter(evidence: Evidence, readings: Sequence[Reading]) -> bool:
    """Tell whether a further reading with at most this evidence could win, or be a rival."""
    found = _strongest_sound(readings)
    return any(each > found or _are_close(each, found) for each in Evidence if each <= evidence)


def _strongest_sound(readings: Sequence[Reading]) -> Evidence:
    return max((each.evidence for each in readings if not each.fault), default=Evidence.NONE)


def _are_close(first: Evidence, second: Evidence) -> bool:
    return first == second or any({first, second} <= sort for sort in (_BY_TITLES, _BY_NUMBERS))


def _choice(reading: Reading) -> dict[str, object]:
    """Return what the user has to choose to get this reading."""
    if reading.kind is Kind.SQUARE:
        return {"distances": True}
    columns = as_chosen(reading.roles)
    columns.pop(Role.NAME, None)
    return {"columns": columns}
