"""Coordinates that are split over columns, or could be taken for another kind."""

import pytest

from solver import InputError
from tests.solver.formats.table.test_readings import PLACES, POINTS, brief, doubts, lines

SOUTH_WEST = [[-33.5, -70.25], [1, 2]]


@pytest.mark.parametrize(
    ("content", "expected", "is_doubted"),
    [
        ("size,lat,lon\nS,47.5,8.25\nS,46.5,7.5", [[47.5, 8.25], [46.5, 7.5]], True),
        ("lat,lon,dir\n47.5,8.25,W\n46.5,7.5,E", [[47.5, 8.25], [46.5, 7.5]], True),
        ("lat,lon,gate\n47.5,8.25,W\n46.5,7.5,N", [[47.5, 8.25], [46.5, 7.5]], False),
        ("paid,lat,lon\nN,-33.5,-70.25\nN,1,2", SOUTH_WEST, False),
        ("a,lat,lon,b\nN,-33.5,-70.25,E\nS,1,2,W", SOUTH_WEST, True),
        ("lat,NS,lon,EW\n-33.5,S,-70.25,W\n1,N,2,E", SOUTH_WEST, False),
        ("lat,NS,lon,EW\n-33.5,N,-70.25,W\n1,N,2,E", SOUTH_WEST, True),
        ("lat,N/S,lon\n33.5,S,-70.25\n1,N,2", SOUTH_WEST, False),
        ("lat,lon,dir,dir\n33.5,70.25,S,W\n1,2,N,E", SOUTH_WEST, False),
        ("lat,,lon,\n33.5,S.,70.25,W.\n1,N.,2,E.", SOUTH_WEST, False),
        ("lat,,lon,\n33.5,Sur,70.25,Oeste\n1,Norte,2,Este", SOUTH_WEST, False),
        ("lat,,lon,\n33.5,Southern,70.25,Western\n1,Northern,2,Eastern", SOUTH_WEST, False),
        ("lat,,lon,\n33.5,S,70.25,O\n1,N,2,E", SOUTH_WEST, False),
        ("lat,,lon,\n33.5,S,70.25,W\n1,N,2,O", SOUTH_WEST, False),
        ("lat,NS,min,lon,EW,min\n33,S,30,70,W,15\n1,N,0,2,E,0", SOUTH_WEST, False),
        ("lat,min,lon,min\n33S,30,70W,15\n1N,0,2E,0", SOUTH_WEST, False),
        ("lat,min,lon,min\n-3.3e+01,3e1,-7.0e+01,1.5e+01\n1e0,0,2,0", SOUTH_WEST, False),
        ("lat,min,lon,min\n-0.0,30,-0,15\n1,0,2,0", [[-0.5, -0.25], [1, 2]], False),
        ("lat,service_min,lon,wait_min\n47,30,8,15\n46,5,7,9", [[47, 8], [46, 7]], True),
        ("lat,lon,x1,lat_min\n47,8,99,15\n46,7,99,9", [[47, 8], [46, 7]], True),
        ("Latitude,Longitude\n°S,°W\n33.5,70.25", SOUTH_WEST[:1], False),
    ],
    ids=brief,
)
def test_other_columns_go_into_an_angle_only_on_evidence(read, content, expected, is_doubted):
    assert read(content).data.tolist() == expected
    assert bool(doubts(read)) == is_doubted


@pytest.mark.parametrize("header", ["lat,NS,lon,OW", "lat,N/S,lon,O/W", "Breite,,Länge,"])
def test_o_is_east_in_german(read, header):
    assert read(f"{header}\n" + lines([a, "N", b, "O"] for a, b in PLACES)).data.tolist() == PLACES


def test_o_is_asked_about_where_nothing_tells_its_language(read):
    with pytest.raises(InputError, match="Write E or W"):
        read("lat,,lon,\n40.5,N,3.5,O\n41.5,N,2.5,O")


DMS = "47,30,0,8,15,0\n47,45,0,8,30,0\n47,15,0,8,7,30"


@pytest.mark.parametrize(
    "content",
    [
        "lat,lon,min,min\n47,8,30,15\n47,8,45,30\n47,8,15,7.5",
        "lon,lat,min,min.1,sec,sec.1\n8,47,15,30,0,0\n8,47,30,45,0,0\n8,47,7,15,30,0",
        "lat,min,sec,lon,min,sec\n47.0,30.0,0.0,8.0,15.0,0.0\n47.0,45,0,8.0,30,0\n47,15,0,8,7.5,0.0",
        f"latd,latm,lats,longd,longm,longs\n{DMS}",
        f"latdeg,latmin,latsec,londeg,lonmin,lonsec\n{DMS}",
        f"Latitude,,,Longitude,,\ndeg,min,sec,deg,min,sec\n{DMS}",
        f"Lat,Lat,Lat,Lon,Lon,Lon\n°,′,″,°,′,″\n{DMS}",
        "latdeg,londeg\n" + lines(PLACES),
        "name,lat,lon\n,(degrees),(degrees)\n" + lines(["A", *each] for each in PLACES),
        "Town,Position,,Note\n,Lat,Lon\n" + lines(["A", *each, "ring"] for each in PLACES),
    ],
    ids=brief,
)
def test_parts_of_angles_under_any_header(read, content):
    assert read(content).data.tolist() == PLACES
    assert not doubts(read)


def test_a_first_stop_without_coordinates_is_no_row_of_units(read):
    with pytest.raises(InputError, match="row 2"):
        read("name,lat,lon\nHome,n/a,n/a\n" + lines(["A", *each] for each in PLACES))


@pytest.mark.parametrize(
    "rows",
    [
        "2.35,48.86\n139.69,35.69\n103.82,1.35",
        "8.5,47.4\n7.4,46.9\n6.1,46.2",
        "8.54,47.37\n0,0\n7.44,46.94",
        "8.54,47.37\n0,0\n0,0\n0,0",
    ],
)
def test_degrees_under_x_and_y_are_doubted(read, rows):
    read(f"X,Y\n{rows}")
    assert "--columns lon=1,lat=2" in doubts(read)


@pytest.mark.parametrize(
    ("rows", "strays"),
    [
        ("-33.9,18.4\n33.8,18.5\n-33.7,18.6", [3]),
        ("40.7,-74.0\n40.8,73.9\n41.6,-74.1\n40.5,74.2\n40.9,-73.8", [3, 5]),
        ("-33.4,-70.6\n-33.5,-70.7\n33.6,70.5", [4]),
        ("51.5,-0.1\n51.4,0.1\n51.6,-0.2", []),
        ("-17.1,179.9\n-17.2,-179.9\n-17.3,179.8", []),
        ("48.9,2.4\n40.7,-74.0\n-33.9,151.2", []),
    ],
)
def test_lost_minus_signs(read, rows, strays):
    read(f"lat,lon\n{rows}")
    assert [int(each.split()[4]) for each in read.notices] == strays


@pytest.mark.parametrize("header", ["", "name,position\n", "name,spot\n"])
def test_pairs_in_the_unit_square_are_in_a_plane(read, header):
    problem = read(header + 'A,"0.123, 0.987"\nB,"0.876, 0.012"')
    assert not problem.on_globe and problem.data.tolist() == [[0.123, 0.987], [0.876, 0.012]]


def test_a_pair_of_degrees_wins_over_two_bare_numbers(read):
    problem = read('Zurich,6,854,"47.3769, 8.5417"\nBern,3,120,"46.9480, 7.4474"')
    assert problem.on_globe and problem.data.tolist() == [[47.3769, 8.5417], [46.948, 7.4474]]
    assert "--columns x=2,y=3" in doubts(read)


def test_a_lone_column_of_pairs_with_one_decimal(read):
    problem = read('name,spot\nA,"47.4, 8.5"\nB,"46.9, 7.4"')
    assert problem.on_globe and problem.data.tolist() == [[47.4, 8.5], [46.9, 7.4]]
    assert "--columns x-y=2" in doubts(read)
    assert not read('name,spot\nA,"227.5, 399.1"\nB,"424.2, 725.9"').on_globe


def test_hemispheres_are_no_names(read):
    assert read("lat,NS,lon,EW,what\n47.5,S,8.5,W,Mill\n1,N,2,E,Quay").names == ("Mill", "Quay")


def test_degrees_that_are_no_number_are_quoted_as_they_stand(read):
    with pytest.raises(InputError, match="row 2: The latitude 'n/a' is"):
        read("lat,min,lon,min\nn/a,1,8,2\n" + "47,30,8,15\n" * 3)


def test_an_endless_number_is_no_id(read):
    with pytest.raises(InputError, match="not clear which columns"):
        read(f"1 50 60\n{'9' * 5000} 70 80\n3 90 10")


def test_ids_with_gaps(read):
    rows = ([n, *each] for n, each in zip((1, 2, 5, 9), POINTS, strict=True))
    assert read(lines(rows, " ")).data.tolist() == POINTS
    assert "taken for the stops' ids" in doubts(read)
