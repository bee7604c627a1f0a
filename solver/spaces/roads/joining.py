from collections import Counter
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.spaces.roads.area import Area, metres_per_degree
from solver.spaces.roads.joints import Joined, Joint
from solver.spaces.roads.network import Graph, Network, ranges
from solver.spaces.roads.search import strong_components

NEAR_METRES = 150
"""A stop that is further than this from its street gets a warning."""
REACH_METRES = 10_000
_USUAL_REACH_METRES = 1_000
_OFF_THE_MAP_METRES = 500
_CUT_OFF_METRES = 50
# A private street is joined only if it is so much nearer, since it may be a neighbour's.
_PRIVATE_METRES = 30
_SAME_METRES = 0.02
_MOST_PLACES_KEPT = 50_000


class _NearestPoint(NamedTuple):
    metres: float
    joint: Joint


def _link_components(network: Network, graph: Graph) -> tuple[np.ndarray, np.ndarray]:
    """Return each link's largest component, or -1 if no way leads back to it, and their sizes."""
    labels, origins = strong_components(graph), graph.origins
    sizes = np.bincount(
        labels[origins[labels[origins] == labels[graph.targets]]], minlength=len(labels)
    )
    order = np.argsort(sizes[labels], kind="stable")
    components = np.zeros(len(network.links.firsts), dtype=np.int64)
    components[network.state_arcs[order] // 2] = labels[order]
    return np.where(sizes[components] > 0, components, -1), sizes


class Joiner:
    def __init__(self, network: Network, travel_words: str) -> None:
        self._links, self._words = network.links, travel_words
        self._components, self._sizes = _link_components(network, network.forward)
        public, sizes = _link_components(network, network.public_graph())
        # Of each component, the largest part that hangs together by public streets
        order = np.argsort(np.where(public < 0, 0, sizes[public]), kind="stable")
        main_parts = np.zeros(len(sizes) + 1, dtype=np.int64)
        main_parts[self._components[order]] = public[order]
        self._is_private = (public < 0) | (public != main_parts[self._components])
        self._points_by_place: dict[tuple[float, ...], dict[int, _NearestPoint]] = {}

    def join(self, places: Floats2D) -> Joined:
        """Join all stops to the part of the network that is near to most of them."""
        points = [self._nearest_points(place, _USUAL_REACH_METRES) for place in places]
        votes = Counter[int]()
        for place, own in zip(places, points, strict=True):
            own = own if max(own, default=-1) >= 0 else self._nearest_points(place, REACH_METRES)
            parts = {part: point.metres for part, point in own.items() if part >= 0}
            least = min(parts.values(), default=0)
            votes.update(part for part, metres in parts.items() if metres <= least + NEAR_METRES)
        home = max(votes, key=lambda part: (votes[part], self._sizes[part]), default=None)
        area, joined = self._links.streets.area, Joined([], {}, {})
        for city, (place, own) in enumerate(zip(places, points, strict=True)):
            own = own if home in own else self._nearest_points(place, REACH_METRES)
            point = None if home is None else own.get(home)
            nearest = min((each.metres for each in own.values()), default=np.inf)
            is_off = nearest > _OFF_THE_MAP_METRES and not (area and area.contains(place))
            if is_off or point is None:
                joined.faults[city], point = self._fault(is_off, nearest), None
            elif point.metres > nearest + _CUT_OFF_METRES and nearest <= NEAR_METRES:
                joined.warnings[city] = (
                    f"is by a street that is cut off from the others {self._words}, so the route "
                    f"only comes within {point.metres:,.0f} m of it"
                )
            elif point.metres > NEAR_METRES:
                joined.warnings[city] = (
                    f"is far from any street that can be used {self._words}, so the route only "
                    f"comes within {point.metres:,.0f} m of it"
                )
            elif self._is_private[point.joint.link]:
                joined.warnings[city] = "is reached by way of a private street or gate"
            joined.joints.append(point and point.joint)
        return joined

    def _fault(self, is_off: bool, nearest: float) -> str:
        if is_off:
            return "is off the map"
        if nearest <= REACH_METRES:
            return f"is cut off from the others {self._words}"
        reach = f"{REACH_METRES / 1000:g} km"
        return f"is more than {reach} from any street that can be used {self._words}"

    def _nearest_points(self, place: Floats, reach: float) -> dict[int, _NearestPoint]:
        """Return the nearest point of each component within reach."""
        if (points := self._points_by_place.get(key := (*place.tolist(), reach))) is None:
            if len(self._points_by_place) > _MOST_PLACES_KEPT:
                self._points_by_place = {}
            points = self._points_by_place[key] = self._find_nearest_points(place, reach)
        return points

    def _find_nearest_points(self, place: Floats, reach: float) -> dict[int, _NearestPoint]:
        links, area = self._links, Area.around(place[None]).widened(reach)
        near = np.flatnonzero(area.overlaps(links.lows, links.highs) & ~links.is_ferry)
        counts = links.lasts[near] - links.firsts[near]
        starts, owners = ranges(links.firsts[near], counts), near.repeat(counts)
        scale = metres_per_degree(place[0])
        a, b = ((links.places[each] - place) * scale for each in (starts, starts + 1))
        steps = b - a
        shares = (-(a * steps).sum(axis=1) / (steps**2).sum(axis=1).clip(1e-12)).clip(0, 1)
        away = np.hypot(*(a + shares[:, None] * steps).T)
        parts, points = self._components[owners], {}
        order = np.argsort(away + _PRIVATE_METRES * self._is_private[owners], kind="stable")
        order = order[away[order] <= reach]
        for at in order[np.unique(parts[order], return_index=True)[1]]:
            link, along = int(owners[at]), links.along[starts[at] : starts[at] + 2]
            metres = np.interp(shares[at], (0, 1), along) - links.along[links.firsts[link]]
            rest = links.metres[link] - metres
            if metres < _SAME_METRES:
                share = 0
            else:
                share = 1 if rest < _SAME_METRES else metres / links.metres[link]
            points[int(parts[at])] = _NearestPoint(float(away[at]), Joint(link, share))
        return points
