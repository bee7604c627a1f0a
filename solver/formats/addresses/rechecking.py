"""Tells whether a place from an earlier look-up still belongs to its address.

An export does not record the address that was looked up, and the user may since have changed
either the address or the coordinates.
"""

from enum import Enum, auto

from solver.base.notices import Notify, warning
from solver.formats.addresses.book import AddressBook
from solver.formats.addresses.match import Kind
from solver.problem import Problem
from solver.problem.address_match import match_kind
from solver.problem.editing import with_coordinates
from solver.problem.source_table import MATCH_TITLE, OUTDATED
from solver.spaces.roads.area import metres_between

CHECKED_MATCHES = (Kind.HOUSE, Kind.PLACE, Kind.STREET, Kind.PICKED, OUTDATED)
"""The entries under `address_match` of the places that the map gave, and not the user."""
# A newer map may have drawn a house a little differently.
_SAME_METRES, _REDRAWN_METRES = 1, 25


class Agreement(Enum):
    AGREES = auto()
    ADDRESS_CHANGED = auto()
    UNCLEAR = auto()
    """They disagree, but the coordinates may have been typed, or come from another map."""


def agreement(book: AddressBook, address: str, place: tuple[float, float], entry: str) -> Agreement:
    """Compare a stop's place with its address. `entry` is the kind under `address_match`."""
    if entry not in CHECKED_MATCHES or not address:
        return Agreement.AGREES
    if entry == OUTDATED:
        return Agreement.ADDRESS_CHANGED
    match = book.find(address)
    meant = match.candidates[:1] if match.place and entry != Kind.PICKED else match.candidates
    distances = (float(metres_between(each.place, place)) for each in meant)
    metres = min(distances, default=float("inf"))
    if metres > _SAME_METRES and book.is_place_of_an_address(place):
        return Agreement.ADDRESS_CHANGED
    is_found = match.kind != Kind.NONE or entry == Kind.PICKED
    return Agreement.AGREES if is_found and metres <= _REDRAWN_METRES else Agreement.UNCLEAR


def with_addresses_rechecked(problem: Problem, book: AddressBook, notify: Notify) -> Problem:
    """Return stops that were opened without a map, with those moved whose address has changed."""
    sheet = problem.sheet
    if not sheet or not sheet.address_places or MATCH_TITLE not in sheet.header:
        return problem
    moved, unclear = [], []
    for city, entry in enumerate(sheet.columns[sheet.header.index(MATCH_TITLE)]):
        address, (latitude, longitude) = sheet.address(city), problem.data[city].tolist()
        found = agreement(book, address, (latitude, longitude), match_kind(entry))
        if found == Agreement.ADDRESS_CHANGED and (match := book.find(address)).place:
            problem = with_coordinates(problem, [city], [match.place])
            assert problem.sheet is not None
            problem = problem.with_stops(sheet=problem.sheet.with_match([city], match.entry))
            moved.append(problem.mention(city))
        elif found != Agreement.AGREES:
            unclear.append(problem.mention(city))
    if moved:
        notify(warning("stops-moved", stops=moved))
    if unclear:
        notify(warning("stops-elsewhere", stops=unclear))
    return problem
