import datetime
import gzip
import io
import math
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from solver import InputError
from solver.base import limits
from solver.problem.source_table import Role
from tests.support import SAMPLES

NO = math.inf


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "x,y\n1.5,-2\n1200,4",
        "1.5 -2\n1200 4\n",
        "1,5 -2\n1200 4,0\n",
        "  1.5    −2\n1.2e3\t4",
        "2\n1.5 -2\n1200 4\n",
        "My stops 2026\n\n1.5,-2\n1200,4",
        "Y (m);X (m)\n-2;1,5\n4;1.200",
        'x,y\n1.5,-2\n"1,200",4',
        "x;y\n1,5;-2\n1\xa0200;4",
        "x,y\n１．５,－２\n1200,4",
        "x|y\r1.5|-2\r1'200|4\r",
        ",x,y\n0,1.5,-2\n1,1200,4",
        ",0,1\n0,1.5,-2\n1,1200,4",
        '"","V1","V2"\n"1",1.5,-2\n"2",1200,4',
        "1 1.5 -2\n2 1200 4",
        "New York 1.5 -2\nLos Angeles 1200 4",
        'id,POINT_X,POINT_Y,size x\n7,\'1.5,-2,\n8,"=""1200""",4,',
        "sep=;\nx;y\n1.5;-2\nx;y\n1200;4\n;\n",
        'name, x, y, tags\n"A" , 1.5, -2, a;b;5\n5" pipe, 1200, 4, c;d;6',
        'name,note,xy\nA,,"(1.5, -2)"\nB,,1200 4',
        "x,y,lat,lon\n1.5,-2,,\n1200,4,,",
        gzip.compress(b"x,y\n1.5,-2\n1200,4", mtime=0),
        "x,y\n1.5,-2\n1200,4".encode("utf-16-be"),
        workbook(
            Notes=[["Read me"]], Stops=[[], [None, "x", "y"], [None, "1,5", -2], [None, 1200, 4]]
        ),
        workbook(hidden=[["x", "y"], [9, 9]], Stops=[[1.5, -2], [1200, 4]]),
    ],
    ids=lambda content: repr(content)[:30],
)
def test_x_and_y_as_people_save_them(read, content):
    problem = read(content)
    assert problem.data.tolist() == [[1.5, -2], [1200, 4]]
    assert not problem.on_globe


@pytest.mark.parametrize(
    "content",
    [
        "lat,lon\n47.5,8.25\n-33.75,-70.125",
        "Längengrad;Breitengrad\n8,25;47,500\n-70,125;-33,750",
        "gpsLat,gpsLng,long description\n47.5,8.25,a\n-33.75,-70.125,b",
        "lat,lon,depot_lat,depot_lon\n47.5,8.25,1,1\n-33.75,-70.125,1,1",
        "Latitude (°N),Longitude (°E)\n47.5°,8.25°\n-33.75°,-70.125°",
        "lat,lon\n47°30'N,8°15′0″E\nS 33 45,70°07'30\"W",
        "8.25E,47.5N\n70.125 W,33.75 S",
        'name,coordinates\nA,"47.5, 8.25"\nB,"-33.75,-70.125"',
        "name\tnote\tLat/Lon\nA\tb\t47.5, 8.25\nB\tc\t-33.75, -70.125",
        "name;GPS\nA;47,5 8,25\nB;-33,75, -70,125",
        "name;lon lat\nA;8.25 47.5\nB;-70.125 -33.75",
        "A;47°30'00\"N 8°15'00\"E\nB;33°45'S 70°7.5'W",
        "WKT,name\nPOINT (8.25 47.5),A\nPOINT(-70.125 -33.75),B",
    ],
)
def test_latitude_and_longitude_as_people_save_them(read, content):
    problem = read(content)
    assert problem.data.tolist() == [[47.5, 8.25], [-33.75, -70.125]]
    assert problem.on_globe


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ("Zürich", "Besançon", "Málaga")),
        ("cp1250", ("Łódź", "Wrocław", "Gdańsk")),
        ("cp1251", ("Чернівці", "Новосибирск", "Харків")),
        ("cp1251", ("Москва", "Казань", "Омск")),
        ("cp1251", ("Минск", "Гомель")),
        ("cp1255", ("ירושלים", "תל אביב", "חיפה")),
        ("cp1253", ("Θεσσαλονίκη", "Ηράκλειο", "Καλαμάτα")),
        ("cp932", ("東京タワー", "さいたま市", "横浜みなとみらい")),
        ("mac_roman", ("Zürich", "Köln", "Genève")),
        ("utf-8-sig", ("Zürich", "東京", "Київ")),
        ("utf-32", ("Zürich", "東京", "Київ")),
    ],
)
def test_names_survive_their_encoding(read, encoding, names):
    content = "name,x,y\n" + "".join(f"{name},1,2\n" for name in names)
    assert read(content.encode(encoding)).names == names
    assert bool(read.notices) != encoding.startswith("utf")
    assert read(content.encode(encoding), encoding=encoding).names == names


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("id,note,Customer name,x,y\n7,ring,Ann,0,0", ("Ann",)),
        ("x,y,what\n0,0, Mill ", ("Mill",)),
        ("id,x,y\n007,0,0", ("007",)),
        (",x,y,load\n0,0,0,5", None),
        ("name,x,y\n'=1+1,0,0\n's-Hertogenbosch,1,1", ("=1+1", "'s-Hertogenbosch")),
    ],
)
def test_the_column_of_names(read, content, names):
    assert read(content).names == names


@pytest.mark.parametrize(
    "content",
    [
        ",A,B,C,D\nA,0,1.5,2,3\nB,1.5,0,4,5\nC,2,4,0,6\nD,3,5,6,0",
        "Distances 2026\n\nkm;A;B;C;D\nA;-;1,5;2;3\nB;;-;4;5\nC;;;-;6\nD;;;;-",
        "from,D,C,B,A\nA,3,2,1.5,\nB,5,4,,1.5\nC,6,,4,2\nD,,6,5,3",
        ",A,B,C\nB,1.5\nC,2,4\nD,3,5,6",
        ",B,C,D\nA,1.5,2,3\nB,,4,5\nC,,,6",
        ",A,B,C,D\nA,0,1.5,2,3\nB,0,4,5\nC,0,6\nD,0",
        "A B C D\nA 0 1.5 2 3\nB 1.5 0 4 5\nC 2 4 0 6\nD 3 5 6 0",
        "A,B,C,D\n0,1.5,2,3\n1.5,0,4,5\n2,4,0,6\n3,5,6,0",
        "A,0,1.5,2,3\nB,1.5,0,4,5\nC,2,4,0,6\nD,3,5,6,0",
        ",A,B,C,D,Remarks\nA,0,1.5,2,3,depot\nB,,0,4,5,\nC,,,0,6,\nD,,,,0,",
        "A\nB,1.5\nC,2,4\nD,3,5,6",
        ",A,B,C,D\nA,0,1.5 km,2 km,3 km\nB,,0,4 km,5 km\nC,,,0,6 km\nD,,,,0",
        "0 1.5 2 3\n1.5 0 4 5\n2 4 0 6\n3 5 6 0",
        "4\n0 1.5 2 3\n1.5 0 4 5\n2 4 0 6\n3 5 6 0",
        "999,1.5,2,3\n1.5,999,4,5\n2,4,999,6\n3,5,6,999",
        ",1.5,2,3.0\n1.5,,4,5\n2,4,,6\n3,5,6,",
        ",0,1,2,3\n0,0,1.5,2,3\n1,1.5,0,4,5\n2,2,4,0,6\n3,3,5,6,0",
        "0\n1.5 0\n2 4 0\n3 5 6 0",
        "1.5\n2 4\n3 5 6",
        "1.5 2 3\n4 5\n6",
        ",1.5,2,3\n,,4,5\n,,,6\n,,,",
        "0 1.5 2 3\n0 4 5\n0 6\n0",
    ],
)
def test_distance_tables_as_people_save_them(read, content):
    problem = read(content)
    assert problem.data.tolist() == [[0, 1.5, 2, 3], [1.5, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
    assert problem.names == tuple("ABCD") or "A" not in content


def test_a_stray_byte_does_not_garble_the_other_names(read):
    content = "name,x,y\nZürich,1,2\nKöln,1,2\nMalmö,1,2\n".encode() + b"Gen\xe8ve,1,2"
    assert read(content).names == ("Zürich", "Köln", "Malmö", "Genève")


def test_one_way_and_missing_roads(read):
    problem = read(",A,B,C\nA,0,1,\nB,x,0,2\nC,3,4,0")
    assert problem.data.tolist() == [[0, 1, NO], [NO, 0, 2], [3, 4, 0]]
    assert read.notices == ["2 empty cells were read as roads that are missing."]


def test_times(read):
    rows = [[None, "A", "B"], ["A", 0, datetime.time(1, 30)], ["B", datetime.timedelta(1, 30), 0]]
    assert read(workbook(Times=rows), "t.xlsx").data.tolist() == [[0, 90], [1440.5, 0]]
    assert read(";A;B\nA;0:00;0:05\nB;2:00;0:00").data.tolist() == [[0, 5], [120, 0]]


TWO_SHEETS = workbook(May=[["x", "y"], [1, 2]], June=[["x", "y"], [3, 4]])
ZEROS = "0,1,2\n0,0,3\n0,0,0"
LAT_LON = {Role.LATITUDE: "B", Role.LONGITUDE: "1"}


@pytest.mark.parametrize(
    ("content", "option", "choices", "first"),
    [
        ("x;y\n1,234;5", "--decimal", {"decimal": ","}, [1.234, 5]),
        ("x;y\n1.234;5", "--decimal", {"decimal": ","}, [1234, 5]),
        ("a,b\n1,2", "--columns", {"columns": LAT_LON}, [2, 1]),
        ("x,y,lat,lon\n1,2,3,4", "--columns", {"columns": {Role.X: 1, Role.Y: 2}}, [1, 2]),
        ("5,2,3\n9,4,5", "--columns", {"columns": {Role.X: 3, Role.Y: 2}}, [3, 2]),
        (TWO_SHEETS, "--sheet", {"sheet": "june"}, [3, 4]),
        (ZEROS, "--zero-triangle", {"zero_triangle": "empty"}, [0, 1, 2]),
        (",1,2\n1,,5\n2,5,", "--header-row", {"header_row": 1}, [0, 5]),
        ("7,1,2\n1,8,3\n2,3,9", "--distances", {"distances": True}, [0, 1, 2]),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_what_is_ambiguous_is_asked_and_the_option_settles_it(
    read, content, option, choices, first
):
    with pytest.raises(InputError, match=option):
        read(content)
    assert read(content, **choices).data[0].tolist() == first


def test_unnamed_columns_that_could_be_on_the_globe_get_a_notice(read):
    read("120,35\n8,47")
    assert "--columns lat=2,lon=1" in read.notices[0]
    read("120,350\n8,47")
    assert not read.notices


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Title\n\nname,x,y\nA,0,0\n\nB,,4", "row 6: The city's x is missing"),
        ("x,y\n0,0\n1,nan", "row 3: The y 'nan' is not a number"),
        ("x,y\n0,0\n1e99,1", "row 3: .* beyond"),
        ("x,y\n0,0\nSource: me", "row 3"),
        ("0,O\n1,2\n3,4", "row 1"),
        ("A,,4\nB,1,2\nC,3,4", "row 1"),
        ("A,O,O\nB,1,2\nC,3,4", "not clear"),
        ("name,lat,lon\nA,47,37,8,54", "row 2: .*more cells"),
        ("lat,lon\n1,2\n120,35", "row 3: .*swapped"),
        ("lat,lon\n8E,47N", "row 2: .*swapped"),
        ("lat;lon\n47.370.000;8", "row 2"),
        ("lat,lon\n47°61',8", "row 2"),
        ("name,street,zip,phone\nA,1 High St,8000,12345", "addresses .* no coordinates"),
        ("Name;Adresse\nA;Hauptstr. 1", "addresses .* no coordinates"),
        ("Paris\nRome", "no coordinates"),
        ('name,x,y\n"a,1,0\n"b,1,1', "row 2: .*not closed"),
        (",A,B\nA,0,-1\nB,1,0", "row 2: '-1' is not a distance"),
        (",A,B\nA,0,1 km\nB,1 mi,0", "row 3: .*unit"),
        (",A,B,C\nA,0,1,2\nBB,1,0,3\nC,1,1,0", "row 3: 'BB' has a row but no column"),
        (",A,B\nA,0,1,7\nB,1,0,7", "row 2|no column"),
        (workbook(S=[["x", "y"], [1, 2], ["=A2", "=B2"]]), "row 3: .*formulas"),
        (b"\xd0\xcf\x11\xe0 old", "damaged"),
        (b"PK\x03\x04 cut", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01\x02", "not a table"),
        (" \n,,\n", "empty"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_fault_is_named(read, content, message):
    with pytest.raises(InputError, match=rf"t\.csv.*({message})"):
        read(content)


def test_tsplib_under_the_name_txt(read):
    assert read((SAMPLES / "att.tsp").read_bytes(), "a.txt").metric.name == "ATT"


def test_limits_cover_unpacked_workbooks_and_cells(read):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(limits.MAX_SHEET_BYTES + 1))
    with pytest.raises(InputError, match="limit of 100 MB"):
        read(content.getvalue(), "t.xlsx")
    with pytest.raises(InputError, match="limit of 10,000,000 cells"):
        read("x,y\n1,2" + "," * limits.MAX_SHEET_CELLS)
    with pytest.raises(InputError, match="limit of 200,000"):
        read("x,y\n" + "1,2\n" * 200_001)


PIECES = [b"", b",", b";", b"\n", b'"', b"\0", b"\xff", b"-", b" ", b"9" * 400, b"N", b"\t", b":"]


@settings(max_examples=600)
@given(
    st.sampled_from(["places_excel_de.csv", "roads.csv", "bare.txt", "places_utf16.txt"]),
    st.lists(
        st.tuples(st.integers(0, 99), st.integers(0, 20), st.sampled_from(PIECES)), max_size=5
    ),
)
def test_a_damaged_table_gives_a_problem_or_a_clear_error(read, name, damage):
    content = (SAMPLES / name).read_bytes()
    for start, count, piece in damage:
        content = content[:start] + piece + content[start + count :]
    try:
        assert read(content).size
    except InputError as error:
        assert "t.csv" in str(error)
