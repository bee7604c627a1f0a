import json

import pytest

from solver import InputError, Problem, Result
from solver.base import limits
from solver.formats import Project, read_cities, read_project, write
from solver.formats.table.choices import Choices
from solver.formats.table.reader import Source
from solver.spaces.grid.tile_map import TileMap

TABLE = """name,lat,lon,note
Ayr,55.46,-4.63,
Bath,,-2.36,ring <b>
Cork,51.9,-8.47,
"Deal,51.22,1.4,
Eton,0,0,
Frome,51,23,-2,32
Goole,153.7,-0.87,
Hull,53.74,-0.33,
Total,,,
"""


def test_the_error_names_the_option(read):
    with pytest.raises(InputError, match=r"row 5: .*--skip-bad-rows"):
        read(TABLE)


def test_every_kind_of_bad_row_is_left_out_and_listed(read):
    problem = read(TABLE, skip_bad_rows=True)
    assert problem.names == ("Ayr", "Cork", "Hull")
    assert problem.data.tolist() == [[55.46, -4.63], [51.9, -8.47], [53.74, -0.33]]
    assert [each.row for each in problem.left_out] == [3, 5, 6, 7, 8, 10]
    assert read.notices[-1].splitlines()[:2] == [
        "6 rows were left out. ",
        "  Row 3 ('Bath, -2.36, ring <b>'): The city's latitude is missing.",
    ]


def test_skipping_is_no_cure_for_a_table_of_bad_rows(read):
    with pytest.raises(InputError, match=r"row 2: .*No other row"):
        read("lat,lon\n120,1\n130,2", skip_bad_rows=True)


def test_cells_can_be_corrected_and_rows_left_out(read):
    corrections = {(3, 2): "51.38", (5, 1): "Deal"}
    problem = read(TABLE, corrections=corrections, left_out=frozenset({6, 7, 8, 9, 10}))
    assert problem.names == ("Ayr", "Bath", "Cork", "Deal")
    assert problem.data[1].tolist() == [51.38, -2.36]


@pytest.mark.parametrize("choices", [{"skip_bad_rows": True}, {"left_out": frozenset({3})}])
def test_a_row_of_a_square_takes_its_column_along(read, choices):
    problem = read(",A,B,C\nA,0,1,2\nB,1,0,-3\nC,4,3,0", **choices)
    assert (problem.names, problem.data.tolist()) == (("A", "C"), [[0, 2], [4, 0]])


def test_a_bad_pair_is_a_missing_road(read):
    problem = read("from,to,km\nA,B,1\nB,C,2\nC,A,far\n,A,4", skip_bad_rows=True)
    assert problem.has_missing_edges and len(problem.left_out) == 2


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".gpx", ".geojson", ".html", ".qtsp"])
def test_exports_list_the_rows_that_were_left_out(read, tmp_path, suffix):
    problem = read(TABLE, skip_bad_rows=True)
    project = Project(problem, runs=(Result.of_tour(problem, problem.any_tour()),), shown=0)
    write(path := tmp_path / f"route{suffix}", project)
    if suffix in (".gpx", ".geojson", ".html"):
        text = path.read_text(encoding="utf-8")
        assert "Goole" in text and "latitude is missing" in text
        assert suffix == ".geojson" or "<b>" not in text
        return
    again = read_project(path).problem
    assert (again.names, len(again.left_out)) == (problem.names, 6)
    if suffix == ".qtsp":
        assert again == problem
    else:
        (cells,) = Source.of(path).sheets(Choices(), print).values()
        assert cells.rows[5].cells[1:5] == ["Bath", "", "-2.36", "ring <b>"]
        assert cells.rows[5].cells[-1] == "Row 3: The city's latitude is missing."


def test_points_of_a_map_file_can_be_left_out(read):
    points = [{"type": "Point", "coordinates": at} for at in ([8.5, 47.3], [0, 0], [8.6, 47.4], [])]
    features = [{"type": "Feature", "geometry": point} for point in points]
    problem = read(json.dumps(features), "t.geojson", skip_bad_rows=True)
    assert (problem.size, [each.row for each in problem.left_out]) == (2, [2, 4])


def test_no_row_is_dropped_after_a_stray_quote_and_blank_lines(read):
    rows = "".join(f"n,{each},1\n\n" for each in range(110_000))
    assert read(f'name,x,y\n"The" Mill,0,0\n{rows}').size == 110_001


def test_a_long_route_on_a_map_reads_back_whole(saved):
    steps = range(limits.MAX_SHEET_ROWS + 1000)
    rows = (f"{n},{n // 1000 % 20},{n // 20_000},{'' if n % 1000 else n + 1}\n" for n in steps)
    path = saved("step,x,y,city\n" + "".join(rows), "route.csv")
    assert read_cities(path, Problem.from_map(TileMap.from_rows(["." * 20] * 20))).size == 202
