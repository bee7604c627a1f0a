"""Links that open a stop, or a part of a route, in a navigation app."""

from collections.abc import Sequence
from urllib.parse import urlencode

# Google's "Maps URLs" take 9 waypoints between the two ends, but only 3 in a phone's browser.
MOST_WAYPOINTS = 3
_DIRECTIONS = "https://www.google.com/maps/dir/?"
_TRAVEL_MODES = {"car": "driving", "bike": "bicycling", "foot": "walking"}


def directions_link(places: Sequence[Sequence[float]], travel: str | None) -> str:
    """Return the way through some places in Google Maps. One place is reached from the phone's."""
    texts = ["{:.6f},{:.6f}".format(*place) for place in places]
    query = {"api": "1"} | ({"origin": texts[0]} if len(texts) > 1 else {})
    query["destination"] = texts[-1]
    if len(texts) > 2:
        query["waypoints"] = "|".join(texts[1:-1])
    if travel:
        query["travelmode"] = _TRAVEL_MODES[travel]
    return _DIRECTIONS + urlencode(query)


def place_link(place: Sequence[float]) -> str:
    """Return a link that opens a place in any installed map app, which may work offline."""
    return "geo:{0:.6f},{1:.6f}?q={0:.6f},{1:.6f}".format(*place)
