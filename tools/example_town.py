"""Makes the example town, which exists nowhere: `python -m tools.example_town`.

It writes `resources/alderwick.osm.pbf`, the table of its stops, the example made of both, and a
second example with a day of hours and two vans.
"""

import math
import tempfile
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import osmium

from solver import Problem, Roads
from solver.base.bundled import resource
from solver.formats import read_project, read_streets, write
from solver.formats.addresses.book import AddressBook
from solver.formats.table.choices import Choices
from solver.problem.day import Vehicle
from solver.spaces.roads.street_map import StreetMap

Spot = tuple[float, float]
"""In blocks east and north."""
_ORIGIN = 55.5, 3.0  # in the North Sea, where no real street is
_BLOCK_METRES = 150
_COLUMNS = ("West Road", "Quarry Lane", "Chapel Street", "Market Street", "Wharf Road")
_COLUMNS_BEYOND = ("Ferry Road", "Orchard Street", "School Lane", "East Road")
_ROWS = (
    ("Meadow Lane", "Heron Way"),
    ("Bridge Street", "Bridge Street"),
    ("Baker Street", "Willow Walk"),
    ("Castle Street", "Garden Row"),
    ("Weaver Street", "Station Road"),
    ("High Street", "High Street"),
    ("Hill Road", "Lake View"),
)
_TAGS = {
    "Bridge Street": {"highway": "secondary", "maxspeed": "50"},
    "High Street": {"highway": "primary", "maxspeed": "50"},
    "West Road": {"highway": "tertiary"},
    "East Road": {"highway": "tertiary"},
    "Chapel Street": {"oneway": "yes", "oneway:bicycle": "no"},
    "Market Street": {"oneway": "-1"},
    "Baker Street": {"oneway": "yes"},
    "Weaver Street": {"oneway": "-1"},
    "Orchard Street": {"oneway": "yes"},
}
_STOPS = """\
name,address,parcels
Depot,2 Meadow Lane,0
Bakery,10 Baker Street,3
School,15 School Lane,2
Mill,19 Wharf Road,1
Library,7 Castle St.,4
Boathouse,6 Lake View,1
Florist,3 Garden Row,2
Dentist,21 Chapel Street,1
Farm shop,10 Heron Way,5
Town hall,11 Market St,2
Station,9 Station Rd,1
Quarry office,3 Hill Road,1
"""
_DAY = """\
name,address,from,until,minutes,parcels,driver,notes
Depot,2 Meadow Lane,07:30,,,,,
Bakery,10 Baker Street,07:30,08:00,10,3,,Back door
School,15 School Lane,07:45,08:15,10,2,,Ask at the office
Mill,19 Wharf Road,,,10,1,,
Library,7 Castle St.,09:00,10:00,10,4,,
Boathouse,6 Lake View,,,15,1,,Key code 2580
Florist,3 Garden Row,08:00,09:00,10,2,,
Dentist,21 Chapel Street,08:30,08:45,5,1,,Second floor
Farm shop,10 Heron Way,,,20,5,Ben's van,Keep cool
Town hall,11 Market St,08:00,12:00,10,2,,
Station,9 Station Rd,,,10,1,,
Quarry office,3 Hill Road,,09:30,10,1,,
"""
_VANS = (Vehicle("Ann's van", capacity=14), Vehicle("Ben's van", capacity=14))
_DAY_COMMENT = "A morning's deliveries with opening hours, shared between two vans of 14 parcels."
_COMMENT = "A made-up town with a river and one-way streets. Try it on foot, or type 5 Willow Walk."


class _Town:
    def __init__(self) -> None:
        self.nodes: dict[Spot, tuple[int, dict[str, str]]] = {}
        self.ways: list[tuple[list[int], dict[str, str]]] = []

    def node(self, spot: Spot, **tags: str) -> int:
        key = round(spot[0], 3), round(spot[1], 3)
        number, own = self.nodes.setdefault(key, (len(self.nodes) + 1, {}))
        own |= tags
        return number

    def way(self, corners: list[Spot], **tags: str) -> None:
        """It has a point at every quarter of a block, so that it can bend."""
        spots = corners[:1]
        for (x, y), (next_x, next_y) in pairwise(corners):
            steps = max(round(4 * math.dist((x, y), (next_x, next_y))), 1)
            shares = (step / steps for step in range(1, steps + 1))
            spots += [(x + (next_x - x) * share, y + (next_y - y) * share) for share in shares]
        self.ways.append(([*map(self.node, spots)], tags))

    def street(self, name: str, start: Spot, end: Spot, first_number: int = 1) -> None:
        """It has two houses a block on either side."""
        self.way([start, end], **{"highway": "residential", "name": name} | _TAGS.get(name, {}))
        blocks = round(math.dist(start, end))
        east, north = (end[0] - start[0]) / blocks, (end[1] - start[1]) / blocks
        for house in range(4 * blocks):
            along, side = 0.32 + house // 4 + 0.36 * (house // 2 % 2), 0.24 * (house % 2) - 0.12
            spot = start[0] + along * east - side * north, start[1] + along * north + side * east
            address = {
                "street": name,
                "housenumber": str(first_number + house),
                "city": "Alderwick",
            }
            self.node(spot, **{f"addr:{key}": value for key, value in address.items()})
            length, depth = 0.08 + 0.01 * (house % 3), 0.05
            self.building(spot, *((length, depth) if east else (depth, length)))

    def building(self, middle: Spot, east: float, north: float) -> None:
        """It reaches this far from its middle."""
        signs = (-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)
        corners = [(middle[0] + x * east, middle[1] + y * north) for x, y in signs]
        self.way(corners, building="yes")


def _built() -> _Town:
    town = _Town()
    for x, name in enumerate((*_COLUMNS, *_COLUMNS_BEYOND)):
        town.street(name, (x, 0), (x, 6))
    for y, (west, east) in enumerate(_ROWS):
        town.street(west, (0, y), (4, y))
        town.street(east, (5, y), (8, y), 17 if west == east else 1)
        if west == east:
            town.way([(4, y), (5, y)], name=west, bridge="yes", **_TAGS[west])
    town.way([(4, 3), (5, 3)], highway="path", bridge="yes", name="Miller's Bridge")
    town.way([(-1.5, 5), (0, 5)], name="High Street", **_TAGS["High Street"])
    town.way([(8, 5), (9.5, 5)], name="High Street", **_TAGS["High Street"])
    town.way([(6, 6), (6, 6.5), (5.5, 7.5), (7, 8), (8.5, 7.25), (8, 6)], highway="footway")
    town.way([(4.3, -1), (4.3, 8.5), (4.7, 8.5), (4.7, -1), (4.3, -1)], natural="water")
    shore = [(7 + 0.85 * math.cos(a / 3), 7 + 0.55 * math.sin(a / 3)) for a in range(19)]
    town.way([*shore, shore[0]], natural="water")
    town.node((2.5, 3.5), place="town", name="Alderwick")
    town.node((3, 5), highway="traffic_signals")
    town.node((7, 2.5), barrier="bollard")
    return town


def _location(spot: Spot) -> tuple[float, float]:
    """The longitude and the latitude, on a grid that is bent so as to look grown."""
    x, y = spot
    east, north = x + 0.35 * math.sin(0.8 * y + 0.2 * x), y + 0.25 * math.sin(0.7 * x) + 0.05 * x
    step = _BLOCK_METRES / 111_195
    return _ORIGIN[1] + east * step / math.cos(math.radians(_ORIGIN[0])), _ORIGIN[0] + north * step


def main() -> None:
    """Write the four files."""
    town, path, table = _built(), resource("alderwick.osm.pbf"), resource("alderwick-stops.csv")
    objects: Any = osmium.osm.mutable
    with osmium.SimpleWriter(path, overwrite=True) as writer:
        for spot, (number, tags) in town.nodes.items():
            writer.add_node(objects.Node(id=number, location=_location(spot), tags=tags))
        for number, (nodes, tags) in enumerate(town.ways, 1):
            writer.add_way(objects.Way(id=number, nodes=nodes, tags=tags))
    table.write_text(_STOPS, encoding="utf-8")
    streets = replace(read_streets(path), credit="A made-up town")
    stops = read_project(table, choices=Choices(addresses=AddressBook(streets))).problem
    example = (
        replace(stops, name="Town", comment=_COMMENT)
        .with_constraints(start=0)
        .on_roads(Roads(streets))
    )
    write(resource("examples", "8-town.qtsp"), example)
    write(resource("examples", "9-town-day.qtsp"), _day(streets))


def _day(streets: StreetMap) -> Problem:
    with tempfile.TemporaryDirectory() as folder:
        (table := Path(folder, "alderwick-day.csv")).write_text(_DAY, encoding="utf-8")
        choices = Choices(addresses=AddressBook(streets), reads_day=True)
        stops = read_project(table, choices=choices).problem
    stops = replace(stops, name="Town with two vans", comment=_DAY_COMMENT)
    return stops.with_day(vehicles=_VANS, balance=True).on_roads(Roads(streets))


if __name__ == "__main__":
    main()
