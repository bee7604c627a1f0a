"""Street maps of a few nodes. A place is given in blocks of 111 m east and north."""

from xml.sax.saxutils import quoteattr

import numpy as np

from solver import Metric, Problem, Roads
from solver.formats import read_streets

BLOCK_KM = 0.1111951
STREET = "highway=residential"
SQUARE = {"A": (0, 0), "B": (1, 0), "C": (0, 1), "D": (1, 1)}


def place(east, north):
    return round(0.01 + north / 1000, 7), round(10 + east / 1000, 7)


def _tags(text):
    pairs = (each.partition("=") for each in text.split())
    return "".join(f'<tag k="{k}" v={quoteattr(v.replace("~", " "))}/>' for k, _, v in pairs)


def osm_text(nodes, ways, relations=()):
    """A node is a letter with (east, north) and perhaps tags, and a way is its nodes' letters.

    Tags are written as in "highway=primary name=High~Street". A relation is its members, as in
    "from:AB via:B to:BC", and its tags.
    """
    node_ids = {name: number for number, name in enumerate(nodes, 1)}
    way_ids = {name: number for number, name in enumerate(ways, 1)}
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    for name, (east, north, *tags) in nodes.items():
        lat, lon = place(east, north)
        inner = _tags("".join(tags))
        lines.append(f'<node id="{node_ids[name]}" lat="{lat}" lon="{lon}">{inner}</node>')
    for name, tags in ways.items():
        refs = "".join(f'<nd ref="{node_ids.get(letter, 999_999)}"/>' for letter in name)
        lines.append(f'<way id="{way_ids[name]}">{refs}{_tags(tags)}</way>')
    for number, (members, tags) in enumerate(relations, 1):
        inner = ""
        for role, _, name in (each.partition(":") for each in members.split()):
            kind, ref = ("way", way_ids[name]) if name in way_ids else ("node", node_ids[name])
            inner += f'<member type="{kind}" ref="{ref}" role="{role}"/>'
        lines.append(f'<relation id="{number}">{inner}{_tags(tags)}</relation>')
    return "\n".join([*lines, "</osm>", ""])


SMALL_TOWN = osm_text(
    SQUARE
    | {"G": (0.5, 1, "barrier=gate"), "T": (0.5, 0.5, "place=town name=Town")}
    | {"H": (0.5, -0.1, "addr:street=High~Street addr:housenumber=1")},
    {
        "AB": f"{STREET} name=High~Street oneway=yes maxspeed=30",
        "BD": STREET,
        "DGC": f"{STREET} name=Back~Lane",
        "CA": STREET,
        "ABTA": "natural=water",
    },
    [("from:BD via:D to:DGC", "type=restriction restriction=only_left_turn")],
)


def tiny_map(folder, *parts):
    (path := folder / "tiny.osm").write_text(osm_text(*parts), encoding="utf-8")
    return read_streets(path)


def stops_on(streets, spots, travel="car", minimise="distance", **details):
    places = [place(*spot[:2]) for spot in spots]
    problem = Problem.from_coordinates(places, Metric.SPHERE, **details)
    return problem.on_roads(Roads(streets, travel, minimise))


def blocks(problem):
    """All distances, in blocks."""
    return (problem.space.matrix() / BLOCK_KM).round(2).tolist()


def random_town(folder, seed, side=6):
    """A grid with one-way streets, gates and banned turns, some of them over several ways."""
    rng = np.random.default_rng(seed)
    letter = {(x, y): chr(0x100 + side * x + y) for x in range(side) for y in range(side)}
    gates = [
        "",
        "",
        "",
        "",
        "",
        "highway=traffic_signals",
        "barrier=bollard",
        "barrier=gate access=private",
    ]
    nodes = {
        name: (*(spot + rng.uniform(-0.2, 0.2, 2)), rng.choice(gates))
        for spot, name in letter.items()
    }
    kinds = [STREET] * 3 + ["highway=primary", f"{STREET} oneway=yes", f"{STREET} access=delivery"]
    ways = {
        letter[x, y] + letter[other]: rng.choice(kinds)
        for x, y in letter
        for other in ((x + 1, y), (x, y + 1))
        if other in letter
    }
    relations = []
    for _ in range(2 * side):
        walk = [rng.choice(list(ways))]
        for _ in range(rng.integers(1, 3)):
            walk += rng.permutation([way for way in ways if way[0] == walk[-1][1]]).tolist()[:1]
        via = walk[1] if len(walk) == 3 else walk[0][1]
        rule = rng.choice(["no_left_turn", "only_straight_on"])
        members = f"from:{walk[0]} via:{via} to:{walk[-1]}"
        relations.append((members, f"type=restriction restriction={rule}"))
    return tiny_map(folder, nodes, ways, relations)
