"""Tables that fit more than one reading, and layouts other than a plain list or square."""

import json
import math

import pytest

from solver import InputError
from solver.problem.source_table import Role

NO = math.inf
SQUARE = [[0, 23, 49, 82], [23, 0, 27, 60], [49, 27, 0, 28], [82, 60, 28, 0]]
POINTS = [[227, 399], [424, 725], [718, 212], [360, 224]]
PLACES = [[47.5, 8.25], [47.75, 8.5], [47.25, 8.125]]
NAMES = ("Ayr", "Bath", "Cork", "Deal")
PAIRS = [(a, b) for a in range(4) for b in range(4)]


def lines(rows, joint=","):
    return "".join(f"{joint.join(map(str, row))}\n" for row in rows)


def brief(value):
    return repr(value)[:40]


def doubts(read):
    return " ".join(read.doubts)


def legs(value):
    return [[value(each) for each in row] for row in SQUARE]


@pytest.mark.parametrize(
    "content",
    [
        str(SQUARE),
        "dist = [\n" + "".join(f"    {row},  # a stop\n" for row in SQUARE) + "]\n",
        "np.array([[0., 23., 49., 82.],\n [23, 0, 27,\n 60],\n [49, 27, 0, 28], [82, 60, 28, 0]])",
        "[[ 0 23 49 82]\n [23  0 27 60]\n [49 27  0 28]\n [82 60 28  0]]",
        "int d[4][4] = " + str(SQUARE).replace("[", "{").replace("]", "}") + ";",
        "D = [0 23 49 82; 23 0 27 60; 49 27 0 28; 82 60 28 0];",
        "\n".join(map(str, SQUARE)),
        "4\n0 23 49 82 23 0\n27 60 49 27 0 28\n82 60 28 0\nEOF",
        "4\n" + lines([[each] for row in SQUARE for each in row]),
        "4\n0 23 0 49 27\n0 82 60 28 0",
        "4\n0 23 49 82 0\n27 60 0 28 0",
        "4 4\n" + lines(SQUARE, " "),
        "0,1,2,3\n" + lines(SQUARE),
        "101,205,7,9\n" + lines(SQUARE),
        lines([place, *row] for place, row in enumerate(SQUARE, 1)),
        "0,1,2,3,4\n" + lines([place, *row] for place, row in enumerate(SQUARE, 1)),
        "0,0,1,2,3\n" + lines([place, *row] for place, row in enumerate(SQUARE)),
        lines([a + 1, b + 1, SQUARE[a][b]] for a, b in PAIRS if a < b),
        lines(([a, b, SQUARE[a][b]] for a, b in PAIRS), " "),
        "4 6\n" + lines(([a, b, SQUARE[a][b]] for a, b in PAIRS if a > b), " "),
        json.dumps({"code": "Ok", "durations": SQUARE, "sources": [{"location": [1, 2]}] * 4}),
        json.dumps({"distances": legs(lambda each: 9 * each), "times": SQUARE}),
        json.dumps({"distance_matrix": SQUARE, "depot": 0}),
        json.dumps({"matrices": {"car": {"durations": SQUARE}}}),
        json.dumps({"sources_to_targets": legs(lambda each: {"time": each, "distance": 1})}),
        json.dumps({"sources_to_targets": {"durations": SQUARE}}),
        json.dumps({"rows": [{"elements": r} for r in legs(lambda v: {"duration": {"value": v}})]}),
        json.dumps({"whatever": SQUARE}),
    ],
    ids=brief,
)
@pytest.mark.parametrize("name", ["t.txt", "t.json"])
def test_matrices(read, content, name):
    assert read(content, name).data.tolist() == SQUARE
    assert read.summary.startswith("4 stops, ")


@pytest.mark.parametrize(
    "content",
    [
        lines([*row, name] for name, row in zip(NAMES, SQUARE, strict=True)),
        "Ayr,Bath,Cork,Deal,town\n" + lines([*r, n] for n, r in zip(NAMES, SQUARE, strict=True)),
        ",AYR,bath,Cork\xa0,deal\n" + lines([n, *r] for n, r in zip(NAMES, SQUARE, strict=True)),
        lines([NAMES[a], NAMES[b], SQUARE[a][b]] for a, b in PAIRS if a < b),
        "a;b;km\n" + lines(([NAMES[a], NAMES[b].upper(), SQUARE[a][b]] for a, b in PAIRS), ";"),
        "id,To,From,toll,km\n" + lines([9, NAMES[b], NAMES[a], 5, SQUARE[a][b]] for a, b in PAIRS),
        json.dumps([{"from": NAMES[a], "to": NAMES[b], "cost": SQUARE[a][b]} for a, b in PAIRS]),
        json.dumps({"cities": NAMES, "matrix": SQUARE}),
        json.dumps(
            {NAMES[a]: {NAMES[b]: SQUARE[a][b] for b in range(4) if a != b} for a in range(4)}
        ),
    ],
    ids=brief,
)
def test_matrices_with_names(read, content):
    problem = read(content)
    assert problem.data.tolist() == SQUARE
    assert tuple(map(str.title, problem.names)) == NAMES


def test_a_pair_holds_both_ways_only_if_no_pair_has_two(read):
    ring = "from,to,km\nA,B,1\nB,C,2\nC,D,3\nD,A,4\n"
    assert read(ring).data.tolist() == [[0, 1, NO, 4], [1, 0, 2, NO], [NO, 2, 0, 3], [4, NO, 3, 0]]
    assert read.notices == ["2 pairs have no distance, and so no road."]
    assert "both ways" in read.summary
    assert read(ring + "B,A,5").data[:2].tolist() == [[0, 1, NO, NO], [5, 0, 2, NO]]
    assert "one way" in read.summary


def test_a_null_is_a_missing_road(read):
    reply = {"durations": [[0, None, 2], [1.234, 0, 3], [4, 5, 0]], "distances": [[0] * 3] * 3}
    assert read(json.dumps(reply), "t.json").data.tolist() == [[0, NO, 2], [1.234, 0, 3], [4, 5, 0]]
    assert "'durations' was read, and not 'distances'" in doubts(read)
    assert not read(json.dumps(reply), "t.json", sheet="distances").data.any()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("t.txt", "4 2\n" + lines(POINTS, " ")),
        ("t.txt", "# made up\n2 4\n" + lines(POINTS, " ")),
        ("t.txt", "4 cities\n" + lines(POINTS, " ")),
        ("t.in", "4 160\n" + lines(([n, *each] for n, each in enumerate(POINTS, 1)), " ")),
        ("t.tsp", lines(([n, *each] for n, each in enumerate(POINTS, 17)), " ") + "EOF\n"),
        ("t", lines(POINTS)),
        ("t.py", f"cities = {[tuple(each) for each in POINTS]}"),
        ("t.json", json.dumps(POINTS)),
        ("t.json", json.dumps({"name": "mine", "nodes": [{"x": x, "y": y} for x, y in POINTS]})),
        ("t.json", json.dumps(dict(zip(NAMES, POINTS, strict=True)))),
        ("t.json", json.dumps(dict(zip("xy", zip(*POINTS, strict=True), strict=True)))),
        ("t.jsonl", "\n".join(json.dumps({"x": x, "y": y}) for x, y in POINTS)),
        ("t.csv", "City,Location\n" + "".join(f'A,"({x}, {y})"\n' for x, y in POINTS)),
        (
            "t.csv",
            "from,to,x,y,load\n" + lines([8 + n, 9 + n, *p, 5] for n, p in enumerate(POINTS)),
        ),
    ],
    ids=brief,
)
def test_points(read, name, content):
    assert read(content, name).data.tolist() == POINTS
    assert read.summary.startswith("4 points in a plane, x ")


@pytest.mark.parametrize(
    "content",
    [
        "No,Toko,Titik\n" + "".join(f'7,A,"{a}, {b}"\n' for a, b in PLACES),
        "".join(f'A,"{a},{b}"\n' for a, b in PLACES),
        "lat,min,lon,min\n47,30,8,15\n47,45,8,30\n47,15,8,7.5",
        "Latitude,,,Longitude,,\n47,30,0,8,15,\n47,45,0,8,30,0\n47,15,0,8,7,30",
        "lat_deg,lon_deg,lat_min,lon_min\n47,8,30,15\n47,8,45,30\n47,8,15,7.5",
        "LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n47,30,0,N,8,15,0,E\n47,45,0,N,8,30,0,E\n47,15,0,N,8,7,30,E",
        "lat,lon,minutes\n" + lines([*each, 10] for each in PLACES),
        json.dumps([{"id": 1, "geo": {"lat": str(a), "lng": str(b)}} for a, b in PLACES]),
        json.dumps([{"at": {"type": "Point", "coordinates": [b, a]}} for a, b in PLACES]),
        json.dumps({n: {"lat": a, "lon": b} for n, (a, b) in zip(NAMES, PLACES, strict=False)}),
    ],
    ids=brief,
)
def test_places(read, content):
    problem = read(content)
    assert problem.on_globe and problem.data.tolist() == PLACES
    assert not doubts(read)


@pytest.mark.parametrize(
    "content",
    [
        "lat,,lon,\n33.5,S,70.25,W\n1,N,2,E",
        "a,lat,b,lon\nsouth,33.5,West,70.25\nNorth,1,East,2",
        "lat,lon,lat_ref,lon_ref\n33.5,-70.25,S,W\n1,2,N,E",
        "lat,min,,lon,min,\n33,30,S,70,15,W\n1,0,N,2,0,E",
    ],
)
def test_hemispheres_in_columns_of_their_own(read, content):
    assert read(content).data.tolist() == [[-33.5, -70.25], [1, 2]]


def test_the_summary_names_the_columns(read):
    read("Town,X,Y\nAyr,8.5,47.3", columns={Role.LATITUDE: "Y", Role.LONGITUDE: "X"})
    assert read.summary == "1 place, latitude from 'Y', longitude from 'X', names from 'Town'."


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("X,Y\n10.8579,60.4798\n11.24,60.13", "--columns lon=1,lat=2"),
        ("X,Y\n34.05,-118.24\n40.71,-74.01", "--columns lon=2,lat=1"),
        ("x,y\n-9.14,38.72\n24.94,60.17\n2.35,48.86", "look like longitude"),
        ('City,Coordinates\nA,"(29, 3)"\nB,"(69, 10)"', "--columns lat-lon=2"),
        ('City,GPS\nA,"29, 3"\nB,"69, 10"\nC,"1, 5"', "--columns x-y=2"),
        ("lat,lon\n-33.91,18.41\n-33.92,18.42\n33.93,18.43\n-33.94,18.45", "row 4 lies much"),
        ("x,y\n500100,4100\n500200,4300\n0,0\n500150,4200", "row 4 lies much"),
        ("lat,a,lon,b\n47,30,8,15\n46,45,7,30", "could hold the minutes"),
        ("lat,lon,name,side\n33.5,70.5,A,S\n1.5,2.5,B,N", "could hold hemispheres"),
        ("0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0", "could number the stops"),
        ("9\n1 50 60\n2 70 80\n3 90 10", "3 rows follow"),
        ("1000 800\n" + lines(POINTS, " "), "could be a count or a size"),
        ("1 2 50\n2 3 60\n3 4 70\n4 1 80", "--columns from=1,to=2,distance=3"),
    ],
    ids=brief,
)
def test_a_second_reading_is_named(read, content, words):
    read(content)
    assert words in doubts(read)


def test_stops_along_a_line_are_no_numbering(read):
    matrix = [[abs(a - b) for a in range(6)] for b in range(6)]
    assert read(lines(matrix)).data.tolist() == matrix


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("3 2\n0 0\n1 5\n4 4", "--header-row 0 for a city"),
        ("0,1,2,3,4\n1,0,5,6,7\n2,5,0,8,9\n3,6,8,0,2\n4,7,9,2,0", "--header-row 1 if they"),
        ("from,to,km,minutes\nA,B,1,2\nB,C,3,4", "'km' and 'minutes' could each"),
        ("1,2,37,118\n1,3,57,178\n2,3,90,277", "could each be the distance"),
        ("from,to,km\nA,B,1\nB,C,2\nA,B,3", "row 4: Row 2 gives another"),
        ("name,lat,lon\nA,47.37,8.54\nB,0,0\nC,47.4,8.6", "row 3: .*no position"),
        ('{"durations": [[0, 1, 2], [1, 0, 3]]}', "not the same stops"),
        ('{"times": [[0, 1], [1, 0]], "sources": [1, 2], "targets": [3, 4]}', "not the same stops"),
        ('{"code": "NoTable"}', "no list of points"),
        ('[{"x": 1,\n"y": }]', "line 2: The JSON is damaged"),
        ("[]", "empty"),
    ],
    ids=brief,
)
def test_what_is_unclear_or_wrong_is_refused(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


@pytest.mark.parametrize(
    "names", [("東京", "大阪", "京都"), ("札幌駅", "那覇"), ("本社", "A倉庫", "ｾﾝﾀｰ北")]
)
def test_short_names_in_shift_jis(read, names):
    content = "name,lat,lon\n" + "".join(f"{name},35.1,139.1\n" for name in names)
    assert read(content.encode("cp932")).names == names
