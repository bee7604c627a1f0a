"""The route as a page of links, each of which opens a part of it in Google Maps."""

from collections.abc import Iterator
from html import escape
from typing import IO
from urllib.parse import urlencode

from solver.base.arrays import Ints
from solver.base.notices import Notify
from solver.formats.geo.points import stops_of
from solver.runs.project import Project

# Google's "Maps URLs" take 9 waypoints between the two ends, but only 3 in a phone's browser.
MOST_WAYPOINTS = 3
_DIRECTIONS = "https://www.google.com/maps/dir/?"
_TRAVEL_MODES = {"car": "driving", "bike": "bicycling", "foot": "walking"}
_HEAD = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>{title}</title>
<style>
body {{ font: 17px/1.4 sans-serif; max-width: 34em; margin: 1em auto; padding: 0 1em }}
a {{ display: block; padding: .7em; border-radius: 6px; background: #1f66c9; color: #fff }}
</style></head><body><h1>{title}</h1>
<p>Each link opens a part of the route in Google Maps, which then gets those places.</p>
"""


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    """Write the page. Each part begins where the one before it ends."""
    title = escape(project.problem.name or "Route")
    left_out = (f"<p>Left out: {escape(each.text)}</p>\n" for each in project.problem.left_out)
    routes = "<hr>\n".join(
        "".join(_parts(project, each)) for each in project.route().solution.routes
    )
    page = "".join([_HEAD.format(title=title), routes, *left_out, "</body></html>\n"])
    file.write(page.encode("utf-8", "replace"))


def _parts(project: Project, route: Ints) -> Iterator[str]:
    problem, places = project.problem, stops_of(project)[1]
    stops, travel = problem.stops(route).tolist(), problem.space.travel
    for first in range(0, max(len(stops) - 1, 1), MOST_WAYPOINTS + 1):
        part = stops[first : first + MOST_WAYPOINTS + 2]
        texts = ["{:.6f},{:.6f}".format(*places[city]) for city in part]
        query = {"api": 1, "origin": texts[0], "destination": texts[-1]}
        if len(part) > 2:
            query["waypoints"] = "|".join(texts[1:-1])
        if travel:
            query["travelmode"] = _TRAVEL_MODES[travel]
        last = first + len(part)
        goal = f"stop {last}" if last <= len(route) else "the start"
        names = " → ".join(escape(problem.name_of(city)) for city in part)
        link = escape(_DIRECTIONS + urlencode(query))
        yield f'<p><a href="{link}">From stop {first + 1} to {goal}</a>{names}</p>\n'
