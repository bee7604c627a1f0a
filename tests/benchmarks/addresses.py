"""Mistyped addresses and lacking ones, beside release 98b333f, and the speed of suggestions."""

import gc
import io
import json
import os
import random
import subprocess
import sys
import tarfile
import tempfile
import time
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from solver.formats import AddressBook, read_streets
from solver.spaces.roads.area import metres_between
from solver.spaces.roads.gazetteer import PLACE, Gazetteer
from solver.spaces.roads.street_map import HOUSE, Town
from tests.benchmarks.common import print_table
from tests.benchmarks.mistyping import SAME_HOUSE_METRES, Mistyper
from tests.support import OSM, ROOT

RELEASE, SEED, EACH = "98b333f", 7, 100
MAPS = [
    ("Liechtenstein", OSM / "liechtenstein.osm.pbf", "Liechtenstein"),
    ("Munich's centre", OSM / "munich-centre.osm.pbf", "Deutschland"),
    ("Monaco", OSM / "monaco.osm.pbf", "MC"),
]
if _folder := os.environ.get("HELSINKI_FOLDER"):
    MAPS.append(("Helsinki's centre", Path(_folder, "Helsinki.osm.pbf"), "Finland"))
_ASK_RELEASE = """
import json, sys
from solver.formats import AddressBook, read_streets
book = AddressBook(read_streets(sys.argv[1]))
print(json.dumps([(m.kind, m.place) for m in map(book.find, json.load(sys.stdin))]))
"""


def outcome(case, kind, place):
    if place and metres_between(case.places, place).min(initial=np.inf) <= SAME_HOUSE_METRES:
        return "found"
    return "wrong" if kind in ("house", "named place") else "asked"


def outcomes(streets, cases):
    matches = map(AddressBook(streets).find, (case.typed for case in cases))
    found = [
        outcome(case, each.kind, each.place) for case, each in zip(cases, matches, strict=True)
    ]
    for case, result in zip(cases, found, strict=True):
        if result == "wrong":
            print(f"Wrong: {case.typed}", file=sys.stderr)
    return found


def outcomes_of_release(folder, path, cases):
    reply = subprocess.check_output(
        [sys.executable, "-c", _ASK_RELEASE, path],
        input=json.dumps([case.typed for case in cases]).encode(),
        cwd=folder,
        env=os.environ | {"PYTHONPATH": folder, "XDG_CACHE_HOME": folder},
    )
    return [outcome(case, *each) for case, each in zip(cases, json.loads(reply), strict=True)]


def accuracy(release):
    rows, by_kind = [], defaultdict(Counter)
    for name, path, country in MAPS:
        streets = read_streets(path)
        typist = Mistyper(streets, country, SEED, is_number_first=name == "Monaco")
        mistyped, lacking = typist.mistyped(EACH), typist.lacking(EACH)
        start = time.process_time()
        ours = outcomes(streets, mistyped)
        milliseconds = 1000 * (time.process_time() - start) / len(mistyped)
        ours_lacking = outcomes(streets, lacking)
        theirs = outcomes_of_release(release, path, mistyped + lacking)
        old, old_lacking = theirs[: len(mistyped)], theirs[len(mistyped) :]
        removed = [each for _ in range(8) for each in outcomes(*typist.without_some_streets(0.25))]
        rows.append(
            (
                name,
                len(mistyped),
                *(f"{each.count('found') / len(each):.1%}" for each in (ours, old)),
                *(each.count("wrong") for each in (ours, old)),
                len(lacking),
                *(each.count("wrong") for each in (ours_lacking, old_lacking)),
                f"{removed.count('wrong')} of {len(removed)}",
                f"{milliseconds:.0f}",
            )
        )
        for case, result in zip(mistyped, ours, strict=True) if len(rows) == len(MAPS) else ():
            by_kind[case.kind][result] += 1
    header = ("Map", "Mistyped", "Found", "by the release", "Wrong", "by the release", "Lacking")
    more = ("Wrong", "by the release", "Wrong with the street removed", "ms each")
    print_table("Addresses", (*header, *more), rows)
    kinds = [
        (k, n.total(), f"{n['found'] / n.total():.0%}", n["wrong"]) for k, n in by_kind.items()
    ]
    print_table("By kind, on the last map", ("Kind", "Count", "Found", "Wrong"), kinds)


def invented_region(small, towns=2_000, streets=100_000, houses=2_500_000, places=200_000):
    """A map with as many names as a large state. They are recombined halves of a map's names."""
    rng, numbers = random.Random(SEED), np.random.default_rng(SEED)

    def recombined(names, count):
        names, made = sorted(set(names) - {""}), set()
        while len(made) < count:
            first, second = rng.sample(names, 2)
            made.add(first[: rng.randint(3, 7)] + second[len(second) // 3 :])
        return sorted(made)

    town_names = recombined([small.texts[each] for each in small.ways["name"]], towns)
    street_names = recombined([small.texts[each] for each in small.ways["name"]], streets)
    rng.shuffle(street_names)
    texts = ("", *map(str, range(1, 100)), *map(str, range(80_000, 80_000 + towns)))
    texts += (*town_names, *street_names)
    middles = numbers.uniform((47.5, 9), (50, 13), (towns, 2))
    # A street has ten houses, and the commonest names are found in every second town.
    count = houses // 10
    town = numbers.integers(towns, size=count)
    name = (streets * numbers.random(count) ** 2.2).astype(int)
    points = (middles[town] + numbers.normal(0, 0.008, (count, 2))).repeat(10, axis=0)
    records = np.zeros(houses, HOUSE)
    records["latitude"], records["longitude"] = (
        points + numbers.normal(0, 5e-4, points.shape)
    ).T * 1e7
    records["number"] = np.tile(np.arange(1, 11), count)
    records["postcode"], records["town"] = (first + town.repeat(10) for first in (100, 100 + towns))
    records["street"] = 100 + 2 * towns + name.repeat(10)

    known = small.gazetteer
    place_names = recombined([known.texts[each] for each in known.places["name"]], places)
    shops = np.zeros(places, PLACE)
    for axis in ("latitude", "longitude"):
        shops[axis] = records[axis][:: houses // places][:places]
    shops["name"], shops["kinds"] = 2 + np.arange(places), 1
    return replace(
        small,
        area=type(small.area)(47, 8, 51, 14),
        ways=small.ways[:0],
        houses=records,
        texts=texts,
        towns=tuple(Town(*at, False, (n,)) for at, n in zip(middles, town_names, strict=True)),
        gazetteer=Gazetteer(shops, texts=("", "amenity=restaurant", *place_names)),
    )


def suggestion_row(name, streets):
    """Every beginning of 40 addresses and 20 names of places is typed."""
    rng, book, start = random.Random(SEED), AddressBook(streets), time.process_time()
    book.prepare()
    preparing = time.process_time() - start
    houses, known = streets.houses[streets.houses["street"] > 0], streets.gazetteer
    lines = [
        "{} {}, {}".format(*(streets.texts[house[n]] for n in ("street", "number", "town")))
        for house in (houses[rng.randrange(len(houses))] for _ in range(40))
    ]
    lines += [known.texts[rng.choice(known.places["name"])] for _ in range(20)]
    times = []
    gc.disable()  # the window runs the collector from a timer, and not during a suggestion
    for text in (line[:end] for line in lines for end in range(1, len(line) + 1)):
        start = time.process_time()
        book.suggest(text)
        times.append(1000 * (time.process_time() - start))
    gc.enable()
    start = time.process_time()
    for line in lines[:40]:
        book.find(line)
    finding = 1000 * (time.process_time() - start) / 40
    figures = (f"{each:.0f}" for each in (*np.percentile(times, (50, 99, 100)), finding))
    return name, f"{len(streets.houses):,}", f"{preparing:.1f}", *figures


def speed():
    small = read_streets(MAPS[0][1])
    rows = [suggestion_row(name, read_streets(path)) for name, path, _ in MAPS[:2]]
    rows.append(suggestion_row("An invented region", invented_region(small)))
    header = ("Map", "Houses", "Index, s", "Suggestion, ms: median", "99%", "worst", "Look-up, ms")
    print_table("Suggestions", header, rows)


def main():
    archive = subprocess.check_output(["git", "archive", RELEASE, "solver"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as release:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(release, filter="data")
        accuracy(release)
    speed()
