import csv
import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

from solver.base.bundled import resource
from solver.formats import read_problem
from tests.tiny_maps import BLOCK_KM, SQUARE, STREET, osm_text, place

STOPS, TOWN = resource("alderwick-stops.csv"), resource("alderwick.osm.pbf")
ON_ROADS = STOPS, "--roads", TOWN, "--seed", 1


@pytest.fixture
def ring(qtsp):
    """Three stops on a one-way ring of four blocks, listed against its direction."""
    Path("ring.osm").write_text(osm_text(SQUARE, {"ABDCA": f"{STREET} oneway=yes"}))
    rows = (f"{name},{place(*SQUARE[name])[0]},{place(*SQUARE[name])[1]}\n" for name in "ADB")
    Path("stops.csv").write_text("".join(["name,lat,lon\n", *rows]))
    return "stops.csv", "--roads", "ring.osm"


@pytest.mark.parametrize(
    ("options", "unit", "speed"),
    [((), "min", 25), (("--minimise", "distance"), "km", 25), (("--travel", "bike"), "min", 15)],
)
def test_json_has_kilometres_and_minutes(qtsp, ring, options, unit, speed):
    reply = json.loads(qtsp("solve", *ring, *options, "--json", "--prove", "--output", "a.tour")[1])
    assert (reply["names"], reply["unit"], reply["optimal"]) == (["A", "B", "D"], unit, True)
    assert reply["kilometres"] == pytest.approx(4 * BLOCK_KM, rel=1e-4)
    assert reply["minutes"] == pytest.approx(60 * 4 * BLOCK_KM / speed, rel=1e-4)
    assert reply["length"] == reply["minutes" if unit == "min" else "kilometres"]
    measured = json.loads(qtsp("length", *ring, "a.tour", *options, "--json")[1])
    assert measured == {key: reply[key] for key in ("length", "unit", "kilometres", "minutes")}


def test_the_result_line(qtsp, ring):
    line = qtsp("solve", *ring, "--miles")[1].splitlines()[0]
    assert line.startswith(
        "Length 0.28 mi and 1.1 min by car (times are estimates without traffic)"
    )
    assert "saves 1.1 min (50%) on the order in the file" in line


def test_exports_follow_the_streets(qtsp, ring):
    outputs = (f"--output=a.{suffix}" for suffix in ("gpx", "geojson", "html", "atsp"))
    assert qtsp("solve", *ring, *outputs)[0] == 0
    corners = [[*place(*SQUARE[name])] for name in "ABDCA"]
    points = ElementTree.parse("a.gpx").iterfind(".//{*}trkpt")
    assert [[float(each.get("lat")), float(each.get("lon"))] for each in points] == corners
    line = json.loads(Path("a.geojson").read_bytes())["features"][-1]
    assert [each[::-1] for each in line["geometry"]["coordinates"]] == corners
    for name in ("a.gpx", "a.geojson", "a.atsp"):
        assert "OpenStreetMap contributors" in Path(name).read_text(encoding="utf-8")
    assert read_problem("a.gpx").size == read_problem("a.geojson").size == 3
    assert "travelmode=driving" in Path("a.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_an_exported_route_reads_back_without_its_own_columns(qtsp, suffix):
    reply = json.loads(qtsp("solve", *ON_ROADS, "--json", "--output", f"a.{suffix}")[1])
    assert qtsp("solve", f"a.{suffix}", *ON_ROADS[1:], "--output", "b.csv")[0] == 0
    rows = list(csv.DictReader(Path("b.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert " ".join(rows[0]) == (
        "stop name address parcels latitude longitude address_match "
        "leg_km total_km leg_min total_min"
    )
    assert (len(rows), rows[0]["address_match"]) == (13, "house")
    assert float(rows[-1]["total_km"]) == pytest.approx(reply["kilometres"])
    assert float(rows[-1]["total_min"]) == pytest.approx(reply["minutes"])


def test_convert_adds_the_coordinates(qtsp):
    assert qtsp("convert", STOPS, "a.csv", "--roads", TOWN)[0] == 0
    assert (
        read_problem("a.csv").data == read_problem(resource("examples", "8-town.qtsp")).data
    ).all()


def test_a_project_needs_no_map_file(qtsp):
    copy = Path(shutil.copy(TOWN, "town.osm.pbf"))
    arguments = "--seed", 1, "--json"
    first = qtsp(
        "solve", STOPS, "--roads", copy, "--travel", "foot", *arguments, "--output", "a.qtsp"
    )
    copy.unlink()
    on_foot = json.loads(qtsp("solve", "a.qtsp", *arguments)[1])
    assert on_foot["minutes"] == json.loads(first[1])["minutes"]
    assert qtsp("convert", "a.qtsp", "a.gpx")[0] == 0 and b"trkpt" in Path("a.gpx").read_bytes()
    by_car = json.loads(qtsp("solve", "a.qtsp", "--travel", "car", *arguments)[1])
    assert by_car["minutes"] < on_foot["minutes"] and by_car["kilometres"] > on_foot["kilometres"]


def test_a_comparison_on_roads(qtsp):
    code, out, _ = qtsp(
        "compare", resource("examples", "8-town.qtsp"), "--seeds", 2, "--iterations", 2
    )
    assert code == 0 and "Town" in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((STOPS,), "--roads FILE"),
        ((TOWN,), "street map, which has no stops"),
        ((STOPS, "--roads", STOPS), "not an OpenStreetMap file"),
        ((STOPS, "--roads", "none.osm.pbf"), "none.osm.pbf: There is no such file"),
        (("stops.csv", "--travel", "foot"), "need streets"),
        (("stops.csv", "--roads", TOWN), "'A' is off the map. 'D' is off the map. 'B' is off"),
        ((resource("examples", "2-star.tsp"), "--roads", TOWN), "needs stops with a latitude"),
    ],
)
def test_faults(qtsp, ring, arguments, message):
    code, out, err = qtsp("solve", *arguments)
    assert (code, out) == (2, "") and message in err


@pytest.mark.parametrize("command", ["solve", "compare"])
def test_many_unknown_addresses_are_listed_above_a_short_error(qtsp, command):
    rows = [f"stop {number},{number} Nowhere Way" for number in range(2, 42)]
    Path("stops.csv").write_text("\n".join(["name,address", *rows]))
    code, out, err = qtsp(command, "stops.csv", "--roads", TOWN)
    *details, error = err.splitlines()
    assert (code, out) == (2, "")
    assert details[-40:] == [
        f"Row {row}: '{row} Nowhere Way' was not found on the map." for row in range(2, 42)
    ]
    assert error.startswith("Error: stops.csv: 40 addresses have no certain place: rows 2, 3, 4")
    assert "11 and 30 more. The map" in error and error.endswith("or correct the addresses.")
