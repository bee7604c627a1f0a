"""Chooses the point at which each stop joins the streets."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.spaces.roads.area import Area, metres_per_degree
from solver.spaces.roads.graph import ranges
from solver.spaces.roads.joints import Joined, Joint
from solver.spaces.roads.own_street import own_street_names
from solver.spaces.roads.prepared import Prepared
from solver.spaces.roads.rules import Level, level_of
from solver.spaces.roads.street_map import StreetMap, in_degrees

NEAR_METRES = 150
"""A stop that is further than this from its street gets a warning."""
REACH_METRES = 10_000
_USUAL_REACH_METRES = 1_000
_OFF_THE_MAP_METRES = 500
_CUT_OFF_METRES = 50
# A private street is joined only if it is so much nearer, since it may be a neighbour's.
_PRIVATE_METRES = 30
_HANDICAPS = {
    # A street counts as so many metres further away, since it has no door on the stop's level.
    Level.GROUND: 0,
    Level.INDOORS: NEAR_METRES + _PRIVATE_METRES,
    Level.BRIDGE: NEAR_METRES + _PRIVATE_METRES,
    Level.TUNNEL: 500,
    Level.MOTORWAY: 500,
    Level.CROSSING: np.inf,
}
_SAME_METRES = 0.02
_MOST_PLACES_KEPT = 50_000
_BETWEEN_NAMES = re.compile(r"\s-\s|[/;]")


class _Choice(NamedTuple):
    """Says where a stop would join one component of the network."""

    joint: Joint
    metres: float
    least_metres: float
    """The stop would be this far from the component if it had no address."""


class Joiner:
    def __init__(self, streets: StreetMap, prepared: Prepared, travel_words: str) -> None:
        self._streets, self._words = streets, travel_words
        self._links, self._cells = prepared.network.links, prepared.cells
        self._components = prepared.components
        self._levels = [level_of(tags) for tags in streets.tag_sets]
        self._handicaps = np.array([_HANDICAPS[level] for level in self._levels])
        self._own_streets: dict[tuple[float, ...], str] = {}
        self._choices_by_place: dict[tuple[float, ...], dict[int, _Choice]] = {}

    def join(self, places: Floats2D) -> Joined:
        """Join all stops to the part of the network that is near to most of them."""
        if len(self._own_streets) > _MOST_PLACES_KEPT:
            self._own_streets, self._choices_by_place = {}, {}
        if new := [
            place for place in map(tuple, places.tolist()) if place not in self._own_streets
        ]:
            names = own_street_names(self._streets, np.array(new))
            self._own_streets.update(zip(new, names, strict=True))
        choices = [self._choices(place, _USUAL_REACH_METRES) for place in places]
        votes, sizes = Counter[int](), self._components.sizes
        for place, own in zip(places, choices, strict=True):
            own = own if max(own, default=-1) >= 0 else self._choices(place, REACH_METRES)
            parts = {part: choice.least_metres for part, choice in own.items() if part >= 0}
            least = min(parts.values(), default=0)
            votes.update(part for part, metres in parts.items() if metres <= least + NEAR_METRES)
        home = max(votes, key=lambda part: (votes[part], sizes[part]), default=None)
        joined = Joined([], {}, {})
        for city, (place, own) in enumerate(zip(places, choices, strict=True)):
            own = own if home in own else self._choices(place, REACH_METRES)
            choice = None if home is None else own.get(home)
            nearest = min((each.least_metres for each in own.values()), default=np.inf)
            is_off = nearest > _OFF_THE_MAP_METRES and not self._streets.covers(place)
            if is_off or choice is None:
                joined.faults[city], choice = self._fault(is_off, nearest), None
            elif warning := self._warning(choice, nearest):
                joined.warnings[city] = warning
            joined.joints.append(choice and choice.joint)
        return joined

    def _fault(self, is_off: bool, nearest: float) -> str:
        if is_off:
            return "is off the map"
        if nearest <= REACH_METRES:
            return f"is cut off from the others {self._words}"
        reach = f"{REACH_METRES / 1000:g} km"
        return f"is more than {reach} from any street that can be used {self._words}"

    def _warning(self, choice: _Choice, nearest: float) -> str:
        result = f"so the route only comes within {choice.metres:,.0f} m of it"
        way = self._links.ways[choice.joint.link]
        if choice.least_metres > nearest + _CUT_OFF_METRES and nearest <= NEAR_METRES:
            return f"is by a street that is cut off from the others {self._words}, {result}"
        if choice.metres > NEAR_METRES:
            return f"is far from any street that can be used {self._words}, {result}"
        if (level := self._levels[self._streets.ways["tags"][way]]) != Level.GROUND:
            return f"has no ordinary street near it, so the route passes it {level}"
        if self._components.is_private[choice.joint.link]:
            return "is reached by way of a private street or gate"
        return ""

    def _choices(self, place: Floats, reach: float) -> dict[int, _Choice]:
        """Return the best point of each component within reach."""
        if (choices := self._choices_by_place.get(key := (*place.tolist(), reach))) is None:
            choices = self._choices_by_place[key] = self._find_choices(place, reach)
        return choices

    def _find_choices(self, place: Floats, reach: float) -> dict[int, _Choice]:
        owners, starts, shares, away = self._segments_near(place, reach)
        ways = self._streets.ways[self._links.ways[owners]]
        handicaps, parts = self._handicaps[ways["tags"]], self._components.of_links[owners]
        scores = away + handicaps + _PRIVATE_METRES * self._components.is_private[owners]
        is_own = (handicaps == 0) & (away <= NEAR_METRES)
        is_own[is_own] = self._are_own_street(place, ways["name"][is_own])
        # Within each component, the best comes first.
        plain, best = np.lexsort((scores, parts)), np.lexsort((scores, ~is_own, parts))
        firsts = np.unique(parts[plain], return_index=True)[1]
        return {
            int(parts[at]): _Choice(
                self._joint(int(owners[at]), starts[at], shares[at]), away[at], away[nearest]
            )
            for at, nearest in zip(best[firsts], plain[firsts], strict=True)
        }

    def _segments_near(self, place: Floats, reach: float) -> tuple[np.ndarray, ...]:
        """Return the straight pieces of street within reach.

        Each has its link, its first point, the share of it at which it comes nearest, and how near.
        """
        links = self._links
        near = self._cells.links_near(Area.around(place[None]).widened(reach))
        near = near[np.isfinite(self._handicaps[self._streets.ways["tags"][links.ways[near]]])]
        counts = links.lasts[near] - links.firsts[near]
        starts, scale = ranges(links.firsts[near], counts), metres_per_degree(place[0])
        (north, east), (end_north, end_east) = (
            ((in_degrees(links.points.take(each, axis=0)) - place) * scale).T
            for each in (starts, starts + 1)
        )
        up, across = end_north - north, end_east - east
        shares = (-(north * up + east * across) / (up**2 + across**2).clip(1e-12)).clip(0, 1)
        away = np.sqrt((north + shares * up) ** 2 + (east + shares * across) ** 2)
        return tuple(each[away <= reach] for each in (near.repeat(counts), starts, shares, away))

    def _joint(self, link: int, start: int, share: float) -> Joint:
        links = self._links
        first, last = links.along[links.firsts[link]], links.along[links.lasts[link]]
        metres = np.interp(share, (0, 1), links.along[start : start + 2]) - first
        if metres < _SAME_METRES:
            return Joint(link, 0)
        return Joint(link, 1 if last - first - metres < _SAME_METRES else metres / (last - first))

    def _are_own_street(self, place: Floats, names: np.ndarray) -> np.ndarray:
        """Tell for each of these names whether the house at this place is in a street of it."""
        own, texts = _spellings(self._own_streets[tuple(place.tolist())]), self._streets.texts
        candidates = np.unique(names).tolist() if own else []
        return np.isin(names, [name for name in candidates if own & _spellings(texts[name])])


def _spellings(name: str) -> set[str]:
    """Return the letters of a street's name, or of each name where it has two."""
    names = _BETWEEN_NAMES.split(name.casefold())
    return {"".join(filter(str.isalnum, each)) for each in names} - {""}
