"""Takes the best guess for a text, if it clearly leads and nothing typed contradicts it."""

import numpy as np

from solver.formats.addresses.match import TOWN_ASSUMED, Candidate, Kind, Match
from solver.formats.addresses.search.likeness import TAKEN, USUAL
from solver.formats.addresses.search.map_index import MapIndex
from solver.formats.addresses.search.numbers import signs_of
from solver.formats.addresses.search.places import POINTS_FOR_FAME
from solver.formats.addresses.search.scoring import Guess, Scorer
from solver.spaces.roads.area import metres_between

_LEAD, _LEAD_OF_AN_EXACT_NAME = 0.99, 0.05
_SAME_ADDRESS_METRES, _SAME_STREET_METRES, _NEXT_DOOR_METRES = 150, 700, 60
_MOST_CANDIDATES, _POINTS_OFFERED = 30, 6


def best_match(index: MapIndex, address: str) -> Match:
    """Return what a map has for an address, or for the name or the kind of a place."""
    scorer = Scorer(index, address)
    guesses = _with_houses_for_their_streets(scorer.streets_and_houses())
    if not any(guess.kind is Kind.HOUSE and not guess.objection for guess in guesses):
        guesses += scorer.named_places()
        of_a_kind = scorer.of_a_kind()
        lengths = [len(guess.sighting.span) for guess in guesses if not guess.objection]
        if of_a_kind and max(lengths, default=0) <= len(of_a_kind[0].sighting.span):
            return Match(address, Kind.SEVERAL, _candidates(of_a_kind), is_a_kind=True)
    if not guesses:
        return Match(address, Kind.NONE)
    guesses.sort(key=lambda g: (-round(g.points, 3), bool(g.objection), g.kind is Kind.STREET))
    best = guesses[0]
    if best.objection:
        offered = [guess for guess in guesses if guess.points >= best.points - _POINTS_OFFERED]
        offered.sort(key=lambda guess: guess.kind is Kind.STREET)
        return Match(address, Kind.NONE, _candidates(offered), reason=best.objection)

    lead = _LEAD if best.sighting.likeness.cost else _LEAD_OF_AN_EXACT_NAME
    level = [guess for guess in guesses if guess.points > best.points - lead]
    if best.sighting.likeness.cost <= USUAL:  # a name as typed has no rival that is unlike it
        level = [guess for guess in level if guess.sighting.likeness.cost <= TAKEN]
    other_towns: tuple[str, ...] = ()
    if houses := [guess for guess in level if guess.kind is Kind.HOUSE and not guess.objection]:
        best = houses[0]
        # With no town to go by, the one street of that name that has the number is assumed.
        same_name = [g for g in level if g.kind is Kind.STREET and _has_same_name(g, best)]
        elsewhere = [guess for guess in same_name if not _share_a_town(guess, best)]
        if not best.is_confirmed:
            other_towns = tuple(dict.fromkeys(filter(None, (g.locality.town for g in elsewhere))))
        rivals = elsewhere if best.is_confirmed else []
        level = [g for g in level if g not in same_name or g in rivals]
    groups = _groups(level)
    if len(groups) > 1:
        return Match(address, Kind.SEVERAL, _candidates(level))

    best = _middle(
        [guess for guess in groups[0] if guess.kind is best.kind and not guess.objection]
    )
    changes = [*best.changes, *[TOWN_ASSUMED] * bool(other_towns)]
    others = scorer.other_numbers(best) if best.kind is Kind.STREET else []
    if best.kind is Kind.PLACE:
        others = _namesakes(best, guesses)
        changes += ["the best known of that name"] * bool(others)
    candidates = (best.candidate, *_candidates(others))
    return Match(address, best.kind, candidates, other_towns, changes=tuple(changes))


def _metres(first: Guess, second: Guess) -> float:
    return float(metres_between(first.spot.place, second.spot.place))


def _has_same_name(first: Guess, second: Guess) -> bool:
    return first.spot.name == second.spot.name or first.name == second.name != ""


def _share_a_town(first: Guess, second: Guess) -> bool:
    towns = first.locality.towns, second.locality.towns
    return not towns[0].isdisjoint(towns[1]) or not all(towns)


def _with_houses_for_their_streets(guesses: list[Guess]) -> list[Guess]:
    """Let a house stand for the street that it is in, and have that street's points.

    A map may spell a house's street otherwise than the street itself, or give it another postcode.
    """
    houses = [guess for guess in guesses if guess.kind is Kind.HOUSE and not guess.objection]
    houses = [house for house in houses if not _has_a_better_sign(house, houses)]
    kept = [guess for guess in guesses if guess.kind is Kind.HOUSE and guess.objection] + houses
    streets = [guess for guess in guesses if guess.kind is Kind.STREET]
    places = np.array([street.spot.place for street in streets]).reshape(-1, 2)
    is_left = np.ones(len(streets), dtype=bool)
    for house in houses:
        away = metres_between(places, house.spot.place)
        for at in np.flatnonzero(away <= _SAME_STREET_METRES).tolist():
            street = streets[at]
            is_respelt = house.sighting.likeness.has_same_words and away[at] <= _NEXT_DOOR_METRES
            is_its_own = _has_same_name(street, house) and _share_a_town(street, house)
            if street.sighting.span == house.sighting.span and (is_respelt or is_its_own):
                is_left[at] = False
                house.points = max(house.points, street.points)
    return kept + [street for street, left in zip(streets, is_left, strict=True) if left]


def _has_a_better_sign(house: Guess, houses: list[Guess]) -> bool:
    """Tell whether another house in the same street bears the typed number more exactly."""

    def rank(guess: Guess) -> tuple[bool, bool]:
        assert guess.reading.number is not None
        is_exact = signs_of(guess.spot.number)[0] == guess.reading.number.sign
        return not guess.spot.is_interpolated, is_exact

    return any(
        rank(other) > rank(house)
        and _has_same_name(other, house)
        and _metres(other, house) <= _SAME_STREET_METRES
        for other in houses
    )


def _namesakes(best: Guess, guesses: list[Guess]) -> list[Guess]:
    """Return the places of the same name that only lost for being less known."""
    return [
        guess
        for guess in guesses
        if _has_same_name(guess, best)
        and guess.kind is Kind.PLACE
        and not guess.objection
        and guess.points >= best.points - POINTS_FOR_FAME
        and _metres(guess, best) > _NEXT_DOOR_METRES
    ]


def _groups(guesses: list[Guess]) -> list[list[Guess]]:
    """Put together the guesses that mean one thing, such as the shops in one house."""
    places = np.array([guess.spot.place for guess in guesses]).reshape(-1, 2)
    away = metres_between(places[:, None], places)
    free, groups = set(range(len(guesses))), list[list[Guess]]()
    while free and len(groups) < _MOST_CANDIDATES:
        members = [min(free)]
        free.remove(members[0])
        for member in members:
            near = np.flatnonzero(away[member] <= _SAME_STREET_METRES).tolist()
            for other in (each for each in near if each in free):
                if away[member, other] <= _reach(guesses[member], guesses[other]):
                    free.remove(other)
                    members.append(other)
        groups.append([guesses[member] for member in members])
    return groups


def _reach(first: Guess, second: Guess) -> float:
    """Return how far apart two guesses may be, and still mean the same."""
    kinds, is_same_name = {first.kind, second.kind}, _has_same_name(first, second)
    if kinds == {Kind.STREET}:
        return _SAME_STREET_METRES if is_same_name and _share_a_town(first, second) else -1
    if Kind.PLACE in kinds:
        return _SAME_ADDRESS_METRES if is_same_name else _NEXT_DOOR_METRES
    if not is_same_name:  # a map may have one house under two spellings of its street
        is_respelt = kinds == {Kind.HOUSE} and first.sighting.span == second.sighting.span
        return _NEXT_DOOR_METRES if is_respelt else -1
    if Kind.STREET in kinds:
        return _SAME_STREET_METRES if _share_a_town(first, second) else -1
    is_same_number = signs_of(first.spot.number) == signs_of(second.spot.number)
    return _SAME_ADDRESS_METRES if is_same_number else _NEXT_DOOR_METRES


def _middle(group: list[Guess]) -> Guess:
    """Return the guess in the middle of the best of a group."""
    group = [guess for guess in group if guess.kind is group[0].kind]
    if group[0].kind is Kind.PLACE:
        return group[0]
    group = [g for g in group if g.spot.number == group[0].spot.number or g.changes == []] or group
    places = np.array([guess.spot.place for guess in group])
    return group[int(metres_between(places, places.mean(axis=0)).argmin())]


def _candidates(guesses: list[Guess]) -> tuple[Candidate, ...]:
    return tuple(_middle(group).candidate for group in _groups(guesses[: 10 * _MOST_CANDIDATES]))
