"""An export of looked-up addresses is changed in a spreadsheet program, and opened again."""

import openpyxl
import pytest

from solver import InputError
from solver.base.bundled import resource
from solver.formats import AddressBook, read_streets, write

STOPS = "name,address\nDepot,2 Meadow Lane\nBakery,10 Baker Street\nSchool,15 School Lane\n"
# As the first release with addresses exported a round trip
ROUTE = """stop,name,address,latitude,longitude,address_match,leg_km,total_km
1,Depot,2 Meadow Lane,{0},house,,0
2,Bakery,10 Baker Street,{1},house,1,1
3,School,15 School Lane,{2},house,1,2
4,Depot,2 Meadow Lane,{0},house,1,3
"""
NEW = "4 School Lane"


@pytest.fixture(scope="module")
def book():
    return AddressBook(read_streets(resource("alderwick.osm.pbf")))


@pytest.fixture
def route(book):
    addresses = (line.split(",")[1] for line in STOPS.splitlines()[1:])
    return ROUTE.format(*("{:.6f},{:.6f}".format(*book.find(each).place) for each in addresses))


def place_of(problem, name):
    return tuple(problem.data[problem.names.index(name)].tolist())


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
@pytest.mark.parametrize("new", [NEW, "12 Baker Street"])
def test_a_changed_address_is_looked_up_again(read, book, tmp_path, name, new):
    write(path := tmp_path / name, read(STOPS, addresses=book))
    if name == "a.csv":
        path.write_bytes(path.read_bytes().replace(b"10 Baker Street", new.encode()))
    else:
        workbook = openpyxl.load_workbook(path)
        workbook.active["B3"] = new
        workbook.save(path)
    problem = read(path.read_bytes(), name, addresses=book)
    assert place_of(problem, "Bakery") == book.find(new).place != book.find("10 Baker Street").place
    assert read.notices[0] == "The address in row 3 has changed, and was looked up again."


def test_an_unchanged_route_reads_without_a_notice(read, book, route):
    problem = read(route, addresses=book)
    assert (problem.size, read.notices) == (3, [])
    assert problem.sheet.address(1) == "10 Baker Street"  # so that the window follows an edit


@pytest.mark.parametrize("stops", ["1", "4", "14"])
def test_the_start_of_a_round_trip_moves_whichever_of_its_rows_is_changed(read, book, route, stops):
    for stop in stops:
        route = route.replace(f"{stop},Depot,2 Meadow Lane", f"{stop},Depot,{NEW}")
    problem = read(route, addresses=book)
    assert problem.names == ("Depot", "Bakery", "School")
    assert place_of(problem, "Depot") == book.find(NEW).place


def test_a_stop_in_the_middle_of_a_street_follows_its_address(read, book, tmp_path):
    write(path := tmp_path / "a.csv", read(STOPS.replace("10 B", "999 B"), addresses=book))
    problem = read(path.read_bytes().replace(b"999 B", b"10 B"), addresses=book)
    assert place_of(problem, "Bakery") == book.find("10 Baker Street").place
    assert problem.sheet.columns[-1] == ("house",) * 3


def test_a_changed_address_that_the_map_lacks_is_a_question(read, book, route):
    with pytest.raises(InputError, match="no certain place: row 3"):
        read(route.replace("10 Baker Street", "1 Nowhere Gardens"), addresses=book)


def test_a_place_that_was_set_by_hand_stays(read, book, route):
    by_hand = route.replace("house,1,1", "placed by hand,1,1").replace("10 Baker Street", NEW)
    assert place_of(read(by_hand, addresses=book), "Bakery") == book.find("10 Baker Street").place
    assert read.notices == []


def test_typed_coordinates_stay_with_a_notice(read, book, route):
    latitude, longitude = book.find("10 Baker Street").place
    typed = round(latitude + 0.002, 4)
    problem = read(route.replace(f"Street,{latitude:.6f}", f"Street,{typed}"), addresses=book)
    assert place_of(problem, "Bakery") == (typed, longitude)
    assert "row 3 is not at its coordinates" in read.notices[0] and read.notices[0] in read.doubts


def test_addresses_under_an_unknown_title_are_checked_too(read, book, route):
    route = route.replace(",address,", ",where,")
    read(route, addresses=book)
    assert read.notices == []
    read(route.replace("10 Baker Street", NEW), addresses=book)
    assert "row 3 is not at its coordinates" in read.notices[0]


def test_without_a_map_the_notice_says_what_could_not_be_checked(read, book, route):
    read(route)
    assert "If you have changed an address" in read.notices[0] and "--roads" in read.notices[0]
    outdated = route.replace("house,1,1", "address changed since,1,1")
    read(outdated := outdated.replace("10 Baker Street", NEW))
    assert "row 3 has changed, but its old" in read.notices[0] and read.notices[0] in read.doubts
    assert place_of(read(outdated, addresses=book), "Bakery") == book.find(NEW).place


def test_the_column_of_matches_is_known_in_another_spelling(read, book, route):
    route = route.replace("address_match", "Address Match").replace("house", "House")
    problem = read(route.replace("10 Baker Street", NEW), addresses=book)
    assert place_of(problem, "Bakery") == book.find(NEW).place
