"""Tables that would be easy to misread."""

import pytest

from solver import InputError
from solver.formats import read_problem
from tests.solver.formats.table.test_reading import workbook


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Lat (N),Long (W)\n40.5,74\n34,118", [[40.5, -74], [34, -118]]),
        ("Latitude S,Longitude (°W)\n33,70\n12,-77", [[-33, -70], [-12, -77]]),
        ("lat,lon (E/W)\n1,2\n3,-4", [[1, 2], [3, -4]]),
        ("lat,lon west\n1,2E\n3,4", [[1, 2], [3, -4]]),
        ("Y (lat),X (lon)\n1,2\n3,4", [[1, 2], [3, 4]]),
        ("stop,x,y,leg,total,done\n1,0,0,0,0,\n2,3,4,5,5,yes\n3,0,0,5,10,", [[0, 0], [3, 4]]),
        (",A,B\nA,,1 hour 5 mins\nB,45 mins,", [[0, 65], [45, 0]]),
    ],
)
def test_the_right_values(read, content, expected):
    assert read(content).data.tolist() == expected


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('name,coordinates\nA,"[13.4, 52.5]"\nB,"[11.6, 48.1]"', "GeoJSON"),
        ("Länge;Breite;Höhe\n30;20;10\n40;25;15", "could be a size"),
        ("12 Main Street,90210,3\n7 High Road,10001,5", "postcodes"),
        ("name,X,Y\nA,8.54170,47.37690\nB,7.44740,46.94800", "look like longitude"),
        ("Home,,\nShop,300,400\nPark,500,600", "taken for a title"),
        (workbook(A=[["a", "b", "c"]] * 5, B=[["x", "y"], [1, 2]]), "sheet 'B'"),
    ],
    ids=lambda content: repr(content)[:30],
)
def test_what_could_mean_something_else_is_doubted(read, content, words):
    read(content)
    assert sum(words in each for each in read.doubts) == 1


def test_fine_numbers_near_the_origin_are_not_doubted(read):
    read("x,y\n0.12345,0.98765\n0.87654,0.01234")
    assert read.notices == []


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (",A,B,Total\nA,0,1,1\nB,2,0,2\nTotal,2,1,3", "row 4.*totals"),
        ("lat,lon\n40 N,3 O\n41 N,4 O", "Write E or W"),
        ("address,lat,lon\n1 Main St,,\n2 High St,,", "needs a street map"),
    ],
)
def test_a_refusal_names_the_cause(read, content, words):
    with pytest.raises(InputError, match=f"(?i){words}"):
        read(content)


def test_names_come_from_a_column_that_tells_the_stops_apart(read):
    rows = "".join(f"Bern,Firm {each},{place},0\n" for place, each in enumerate("ABC"))
    assert read(f"city,company,x,y\n{rows}").names == ("Firm A", "Firm B", "Firm C")


def test_an_existing_column_of_legs_is_kept(read):
    problem = read("stop,x,y,leg,total\n1,0,0,north,3\n2,3,4,south,5")
    assert problem.sheet.header == ("stop", "x", "y", "leg", "total")


@pytest.mark.parametrize(("waypoints", "size", "words"), [(1, 3, "too few"), (2, 2, "not count")])
def test_a_gpx_route_is_never_dropped_in_silence(read, waypoints, size, words):
    marked = "".join(f'<wpt lat="{each}" lon="0"/>' for each in range(waypoints))
    route = '<rte><rtept lat="5" lon="1"/><rtept lat="6" lon="1"/></rte>'
    problem = read(f"<gpx>{marked}{route}</gpx>", "t.gpx")
    assert problem.size == size and words in read.notices[0]


@pytest.mark.parametrize(
    "content",
    [
        "Ayr\n5,Bath\n7,3,Cork",
        "Distances in km\n\n,Ayr\n,5,Bath\n,7,3,Cork",
        "Ayr,5,7\n,Bath,3\n,,Cork",
        "To,Ayr,Bath,Cork\nFrom,,,\nAyr,0,5,7\nBath,5,0,3\nCork,7,3,0",
        "No,Name,1,2,3\n1,Ayr,0,5,7\n2,Bath,5,0,3\n3,Cork,7,3,0",
        "No,Name,3,1,2\n1,Ayr,7,0,5\n2,Bath,3,5,0\n3,Cork,0,7,3",
        ",city,Ayr,Bath,Cork\n0,Ayr,0,5,7\n1,Bath,5,0,3\n2,Cork,7,3,0",
        "Stop,Address,Ayr,Bath,Cork\nAyr,High St,,,\nBath,Low Rd,5,,\nCork,Quay,7,3,",
    ],
)
def test_other_layouts_of_a_distance_table(read, content):
    problem = read(content)
    assert problem.names == ("Ayr", "Bath", "Cork")
    assert problem.data.tolist() == [[0, 5, 7], [5, 0, 3], [7, 3, 0]]


def test_a_stop_with_the_name_of_a_side_title_is_kept(read):
    problem = read(",Van,Bath,Cork\nVan\nBath,5\nCork,7,3")
    assert problem.names == ("Van", "Bath", "Cork")


def test_coordinates_beside_distances_are_asked_about(read):
    with pytest.raises(InputError, match=r"both coordinates and distances.*--distances"):
        read("name,x,y,A,B,C\nA,0,0,0,5,7\nB,3,4,5,0,3\nC,6,1,7,3,0")


@pytest.mark.parametrize(
    ("header", "count"), [("x_km,y_km", 0), ("X (m),Y (m)", 0), ("xMiles,yMiles", 0), ("x,y", 1)]
)
def test_x_and_y_in_a_unit_of_length_are_not_taken_for_degrees(read, header, count):
    read(f"{header}\n8.54,47.37\n7.45,46.95\n6.14,46.2\n")
    assert sum("look like longitude" in each for each in read.notices) == count


@pytest.mark.parametrize(("cell", "is_about_o"), [("unknown", False), ("8.2 O", True)])
def test_only_a_lone_letter_o_is_taken_for_a_hemisphere(tmp_path, cell, is_about_o):
    (path := tmp_path / "a.csv").write_text(
        f"name,lat,lon\na,47,8.1\nb,48,{cell}\nc,49,8.3\nd,46,8.4"
    )
    with pytest.raises(InputError, match="row 3") as error:
        read_problem(path)
    assert ("Write E or W" in str(error.value)) == is_about_o
