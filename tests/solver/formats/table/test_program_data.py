"""Tables as programs hold them: in source code, and in the JSON of libraries."""

import json

import pytest

from solver import InputError
from tests.solver.formats.table.test_readings import (
    NAMES,
    PAIRS,
    PLACES,
    POINTS,
    SQUARE,
    brief,
    doubts,
    lines,
)

BRACES = str(SQUARE).replace("[", "{").replace("]", "}")
STOPS = [{"name": n, "lat": a, "lon": b} for n, (a, b) in zip(NAMES, PLACES, strict=False)]
POSITIONS = dict(zip(NAMES, map(tuple, POINTS), strict=True))


@pytest.mark.parametrize(
    "content",
    [
        f'data["distance_matrix"] = {SQUARE}',
        'def model():\n    """Stores the data."""\n    data = {}\n'
        f"    data['distance_matrix'] = {SQUARE}  # km\n    data[\"depot\"] = 0\n    return data\n",
        f"import numpy as np\nd = np.array({SQUARE}, dtype=float)\nprint(d)",
        f"```csv\n{lines(SQUARE)}```\n",
        f"int[][] d = new int[][]{BRACES};",
        f"public final long[][] distanceMatrix = {BRACES};",
        f"var d = new long[,] {BRACES};",
        f"std::vector<std::vector<int>> d = {BRACES};",
        f"data = {{'distance_matrix': {SQUARE}, 'depot': 0}}",
        str({a: {b: SQUARE[a][b] for b in range(4)} for a in range(4)}),
        str({(NAMES[a], NAMES[b]): SQUARE[a][b] for a, b in PAIRS if a < b}),
        str(dict(zip(NAMES, SQUARE, strict=True))).replace(" 0,", " float('inf'),"),
        json.dumps({"columns": NAMES, "index": NAMES, "data": SQUARE}),
    ],
    ids=brief,
)
def test_matrices(read, content):
    assert read(content, "t.txt").data.tolist() == SQUARE


@pytest.mark.parametrize("back", [5, 6])
def test_nested_keys_tell_their_direction_where_it_matters(read, back):
    nested = {"A": {"B": 5, "C": 7}, "B": {"A": back, "C": 9}, "C": {"A": 7, "B": 9}}
    content = json.dumps({a: dict.fromkeys(nested, 0) | row for a, row in nested.items()})
    assert read(content, "t.json").data.tolist() == [[0, 5, 7], [back, 0, 9], [7, 9, 0]]
    assert ("from the outer key" in " ".join(read.notices)) == (back != 5)


def test_a_program_with_further_data_is_refused(read):
    with pytest.raises(InputError, match=r"t\.py"):
        read(f"depot = (5, 7)\nstops = {POINTS}", "t.py")


@pytest.mark.parametrize(
    "content",
    [
        f"cities = {POSITIONS}",
        str(POSITIONS).replace("'", '"'),
        str([{"name": n, "x": x, "y": y, "open": True} for n, (x, y) in POSITIONS.items()]),
        json.dumps(
            {
                title: {str(row): cell for row, cell in enumerate(column)}
                for title, column in zip(
                    ("town", "x", "y"), (NAMES, *zip(*POINTS, strict=True)), strict=True
                )
            }
        ),
        json.dumps(
            {
                "columns": ["town", "y", "x"],
                "index": [0, 1, 2, 3],
                "data": [[n, y, x] for n, (x, y) in POSITIONS.items()],
            }
        ),
        json.dumps(
            {
                "schema": {"fields": [{"name": each, "type": "number"} for each in "xy"]},
                "data": [{"town": n, "x": x, "y": y} for n, (x, y) in POSITIONS.items()],
            }
        ),
        json.dumps({"colors": ["red", "green", "blue", "pink"], "labels": NAMES, "at": POINTS}),
        json.dumps(
            [
                {"owner": {"name": f"{n}'s"}, "Title": n, "x": x, "y": y}
                for n, (x, y) in POSITIONS.items()
            ]
        ),
        json.dumps(
            [{"name": n, "x": x, "y": y, "features": []} for n, (x, y) in POSITIONS.items()]
        ),
    ],
    ids=brief,
)
def test_named_points(read, content):
    problem = read(content, "t.json")
    assert (problem.names, problem.data.tolist()) == (NAMES, POINTS)


def test_colours_are_no_names(read):
    content = {"colors": ["red", "green", "blue", "pink"], "matrix": SQUARE}
    assert read(json.dumps(content)).names is None


def test_names_may_hold_the_signs_of_comments_and_lists(read):
    names = ("Stop #1", "50% off", "Mill (north); rear", "a//b")
    rows = [(name, *point) for name, point in zip(names, POINTS, strict=True)]
    problem = read(f"stops = {rows}  # Ann's")
    assert (problem.names, problem.data.tolist()) == (names, POINTS)


def test_a_depot_beside_the_stops_is_the_first_stop(read):
    home = {"lat": 47.1, "lon": 8.1}
    problem = read(json.dumps({"stops": STOPS, "depot": home, "end": home}))
    assert (problem.names[0], problem.data.tolist()) == ("depot", [[47.1, 8.1], *PLACES])
    assert read.notices == ["'depot' was added as the first stop."]
    assert read(json.dumps({"depot": POINTS[0], "stops": POINTS[1:]})).data.tolist() == POINTS
    assert read(json.dumps({"depot": home, "day": {"stops": STOPS}})).size == 4
    assert read(json.dumps({"depot": STOPS[1], "stops": STOPS})).data.tolist() == PLACES


@pytest.mark.parametrize(
    "beside",
    [
        {"depot": [47.1, 8.1]},
        {"depot": "5 Main Street"},
        {"depot": {"latitude": 47.1, "longitude": 8.1}},
        {"center": {"lat": 47.1, "lon": 8.1}},
        {"vehicle": {"start": {"location": [8.1, 47.1]}}},
    ],
    ids=brief,
)
def test_any_other_place_beside_the_stops_is_named(read, beside):
    assert read(json.dumps(beside | {"stops": STOPS})).data.tolist() == PLACES
    assert "was not read" in doubts(read)


@pytest.mark.parametrize("title", ["Name: my stops", "Type: deliveries", "road_section,x,y"])
def test_a_title_does_not_make_a_table_tsplib(read, title):
    rows = lines([name, *point] for name, point in POSITIONS.items())
    assert read(f"{title}\n{rows}", "t.dat").data.tolist() == POINTS
