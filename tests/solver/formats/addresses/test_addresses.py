import numpy as np
import pytest

from solver import InputError
from solver.formats import AddressBook, read_problem, read_project, read_streets, write
from solver.formats.addresses.match import Kind
from solver.formats.table.choices import Choices
from solver.problem import editing
from solver.problem.address_match import address_doubt
from solver.problem.source_table import Role
from solver.spaces.roads.area import metres_between
from tests.support import OSM, needs_osm
from tests.tiny_maps import STREET, place, tiny_map


def house(east, north, street, number, region=""):
    postcode, _, town = region.partition(" ")
    tags = f"addr:street={street} addr:housenumber={number}"
    return east, north, f"{tags} addr:postcode={postcode} addr:city={town}" if region else tags


NODES = {
    **{"A": (0, 0), "B": (4, 0), "C": (0, 3), "D": (4, 3), "E": (50, 0), "F": (54, 0)},
    "a": house(1, 0.1, "Königstraße", "5", "80331 München"),
    "b": house(2, 0.1, "Königstraße", "5a", "80331 München"),
    "c": house(3, 0.1, "Königstraße", "7-11", "80331 München"),
    "d": house(0, 1, "Hauptstraße", "1", "80331 München"),
    "e": house(0.2, 1, "Hauptstraße", "1"),
    "f": house(51, 0.1, "Hauptstraße", "1", "85221 Dachau"),
    "g": house(52, 0.1, "Hauptstraße", "9"),
    "h": house(1, 3, "Saint~Mary's~Avenue", "1600"),
    "i": house(2, 3, "Straße~des~17.~Juni", "17"),
    "j": house(3, 3, "Rue~de~l'Église", "2~bis"),
    "k": house(3, 2, "Marienplatz", "8"),
    "l": house(9, 1, "High~Street", "5", "SW1A~1AA London"),
    "m": house(9, 2, "Długa", "5", "31-147 Kraków"),
    "n": house(9, 3, "Calle~de~Alcalá", "10"),
    "T": (2, 1, "place=city name=München name:en=Munich"),
    **{"w": (10, 10), "x": (11, 10), "y": (11, 11), "z": (10, 11)},
}
WAYS = {
    "AB": f"{STREET} name=Königstraße",
    "AC": f"{STREET} name=Hauptstraße",
    "EF": f"{STREET} name=Hauptstraße",
    "CD": f"{STREET} name=Am~Bach",
    "wxyzw": "building=yes addr:street=Am~Bach addr:housenumber=2",
}


@pytest.fixture
def book(tmp_path):
    return AddressBook(tiny_map(tmp_path, NODES, WAYS))


@pytest.mark.parametrize(
    ("address", "node"),
    [
        *(
            (spelling, "a")
            for spelling in (
                "Königstraße 5",
                "KOENIGSTRASSE 5",
                "konigstr.5",
                "König Str. 5, 80331 München",
                "König-Straße Nr. 5",
                "5 Königstraße, Munich, Germany",
                "5, Königstraße",
                "5 Königstraße #9, München",
                "5 Königstraße, 9",
                "5 Königstraße Apt 9",
                "5 Königstraße, 9th Floor",
                "Flat 9, 5 Königstraße",
                "9/5 Königstraße",
                "Königstraße 5/9/2",
                "Königstraße #5",
                "Königstraße n. 5",
                "Königstraße 5 / 2. OG",
                "Königstraße 5, c/o Meier",
                "Königstraße 5, A-80331 München",
                "Königstraße 5 80331 Muenchen",
                "Königstraße 5, D-80331 München",
                "80331 München, Königstraße 5",
                "Bäckerei Huber, Königstraße 5, 2. Stock, München",
                "Ko\u0308nigstraße\xa05",
            )
        ),
        ("Königstraße 5a", "b"),
        ("Königstraße 5 A, München", "b"),
        ("Königstraße 9", "c"),
        ("Königstraße 7 - 11", "c"),
        ("Hauptstr. 1, Dachau", "f"),
        ("Hauptstr. 1, 85221", "f"),
        ("Hauptstr. 1, München", "d"),
        ("Hauptstr. 9, Dachau", "g"),
        ("1600 St Marys Ave", "h"),
        ("St Marys Avenue 1600", "h"),
        ("Str. des 17. Juni 17", "i"),
        ("2bis rue de l'eglise", "j"),
        ("Marienpl. 8", "k"),
        ("5 High St, sw1a1aa", "l"),
        ("ul. Długa 5, 31-147 Kraków", "m"),
        ("Calle Alcala, 10", "n"),
    ],
)
def test_a_house_is_found_however_it_is_spelt(book, address, node):
    match = book.find(address)
    assert (match.kind, match.place) == (Kind.HOUSE, place(*NODES[node][:2]))


@pytest.mark.parametrize(
    ("address", "kind", "candidates"),
    [
        ("Am Bach 2", Kind.HOUSE, 1),
        ("Königstraße 8", Kind.STREET, 4),
        ("Königstraße 5b", Kind.STREET, 4),
        ("Königstraße", Kind.STREET, 1),
        ("Königstraße, 80331 München", Kind.STREET, 1),
        ("Hauptstraße 9, München", Kind.STREET, 1),
        ("Hauptstraße 1", Kind.SEVERAL, 2),
        ("Hauptstraße 77", Kind.SEVERAL, 2),
        ("Königstraße 5, Dachau", Kind.NONE, 1),
        ("Königstraße 5, Berlin", Kind.NONE, 1),
        ("Königstraße 5, 10115 Berlin", Kind.NONE, 1),
        ("Königstraße, 10115 Berlin", Kind.NONE, 1),
        ("Hamburg, Königstraße 5", Kind.NONE, 1),
        ("5 High St, London, E17 7JN", Kind.NONE, 1),
        ("5 Königstraße 9", Kind.NONE, 1),
        ("Königstraße 5, München, Marienplatz 8", Kind.NONE, 2),
        ("Neue Königstraße 5", Kind.NONE, 1),
        ("Königweg 5", Kind.NONE, 1),
        ("Nirgendweg 1", Kind.NONE, 0),
        ("", Kind.NONE, 0),
        ("5", Kind.NONE, 0),
    ],
)
def test_nothing_is_guessed(book, address, kind, candidates):
    match = book.find(address)
    assert (match.kind, len(match.candidates)) == (kind, candidates)


def test_a_map_that_names_no_town_contradicts_none(tmp_path):
    nodes = {"A": (0, 0), "B": (1, 0), "a": house(1, 1, "Main~Street", "5")}
    book = AddressBook(tiny_map(tmp_path, nodes, {"AB": STREET}))
    assert book.find("5 Main St, 12345 Springfield").is_certain


def read(folder, book, text, **choices):
    (path := folder / "stops.csv").write_text(text, encoding="utf-8")
    notices = []
    project = read_project(path, notices.append, choices=Choices(addresses=book, **choices))
    return project.problem, "\n".join(notices)


@pytest.mark.parametrize(
    "text",
    [
        'name,address\nA,"Königstr. 5, München"\nB,"Hauptstr. 1, Dachau"\n',
        "Kunde;Straße;Hausnummer;PLZ;Ort\nA;Königstr.;5;80331;München\nB;Hauptstr.;1;85221;Dachau\n",
        "Nr;Straße;Nr.;Ort\n1;Königstr.;5;München\n2;Hauptstr.;1;Dachau\n",
        "N°;Rue;Code postal\n5;Königstr.;80331\n1;Hauptstr.;85221\n",
        "Nome;Indirizzo;Dove\nA;Königstr. 5;München\nB;Hauptstr. 1;Dachau\n",
        "Address ID,Street,House type,City\n7,Königstr. 5,9 rooms,\n8,Hauptstr. 1,9 rooms,Dachau\n",
        "Billing address,Shipping address\nx,Königstr. 5\nx,Hauptstr. 1 Dachau\n",
        "name,address\nA,Königstr. 5,München\nB,Hauptstr. 1,Dachau\n",
        "Anna,5,Königstraße,München\nBert,1,Hauptstraße,Dachau\n",
        "No,Street,City\n1,Königstr. 5,München\n2,Hauptstr. 1,Dachau\n",
        "Mail address,Address 1,Address 2,Zip\n@,Königstr. 5,,80331\n@,Hauptstr. 1,Top 2,85221\n",
        "Address list\n\nname,address,lat,lon\nA,Königstr. 5,,\nB,Anywhere,0.0101,10.051\n",
        "Who,Where\nA,Königstr. 5\nB,Hauptstr. 1 Dachau\n",
        "address\nKönigstr. 5 München\nHauptstr. 1 Dachau\n",
        "address\nKönigstr. 5, München\nHauptstr. 1, Dachau\n",
        "Königstr. 5, München\nHauptstr. 1, Dachau\n",
        "Königstraße 5\nHauptstraße 1 Dachau\n",
        "name,address\nShop 1,5 Königstraße München\nShop 2,1 Hauptstraße Dachau\n",
        "Shop 1,5 Königstraße München\nShop 2,1 Hauptstraße Dachau\n",
        "name,address,note\nA,Königstr. 5,ring; wait\nB,Hauptstr. 1 Dachau,\n",
        "name,address\nA\tB,Königstr. 5\nC,Hauptstr. 1 Dachau\n",
        "Königstraße;5;80331\nHauptstraße;1;85221\n",
    ],
)
def test_a_table_of_addresses_in_one_column_or_several(tmp_path, book, text):
    problem, _ = read(tmp_path, book, text)
    assert problem.data.tolist() == [[*place(1, 0.1)], [*place(51, 0.1)]]
    assert problem.sheet.columns[problem.sheet.header.index("address_match")][0] == "house"


def test_the_user_can_name_the_columns(tmp_path, book):
    text = "Billing address,Delivery address,Town\nKönigstr. 5,Hauptstr. 1,Dachau\n"
    assert "'Billing address' were not used" in read(tmp_path, book, text)[1]
    problem, _ = read(tmp_path, book, text, columns={Role.ADDRESS: "Billing address"})
    assert problem.data.tolist() == [[*place(1, 0.1)]]


def test_a_letter_in_a_column_of_its_own_and_a_plain_list(tmp_path, book):
    problem, _ = read(tmp_path, book, "Straße;Hausnummer;Zusatz\nKönigstr.;5;a\n")
    assert problem.data.tolist() == [[*place(2, 0.1)]]
    assert read(tmp_path, book, "Königstr. 5\nAm Bach 2\n")[0].names == ("Königstr. 5", "Am Bach 2")


def test_a_town_that_was_assumed_is_told(tmp_path, book):
    notices = read(tmp_path, book, "address;x\nHauptstr. 9;\nKönigstr. 5;\n")[1]
    assert "Row 2: 'Hauptstr. 9' was taken for 'Hauptstraße 9, 85221 Dachau', though" in notices
    assert "Row 3" not in notices


@pytest.mark.parametrize(
    "text", ["1 2\n30 4\n5 600\n", "0,1,2\n1,0,3\n2,3,0\n", "address,x,y\nKönigstr. 5,1,2\n"]
)
def test_an_open_map_changes_nothing_for_other_tables(tmp_path, book, text):
    assert read(tmp_path, book, text) == read(tmp_path, None, text)


DOUBTFUL = "name,address\nA,Königstr. 5\nB,Königstr. 8\nC,Hauptstr. 1\nD,Nirgendweg 1\nE,\n"


def test_every_doubtful_row_is_named(tmp_path, book):
    rows = r"(?s)Row 4: .*ambiguous.*München.*Dachau.*Row 5: .*not found.*Row 6: .*missing"
    with pytest.raises(InputError, match=rows):
        read(tmp_path, book, DOUBTFUL)
    problem, notices = read(tmp_path, book, DOUBTFUL, skip_bad_rows=True)
    assert [each.row for each in problem.left_out] == [4, 5, 6]
    assert "Row 3: For 'Königstr. 8' the map has only the street" in notices
    assert problem.sheet.columns[-1] == ("house", "street only")
    moved = editing.with_coordinates(problem, [1], [place(1, 1)])
    assert moved.sheet.columns[-1] == ("house", "placed by hand")


def test_without_a_map_the_error_says_where_to_get_one(tmp_path):
    with pytest.raises(InputError, match=r"has addresses \('address'\).*geofabrik.*--roads"):
        read(tmp_path, None, DOUBTFUL)


@needs_osm
def test_the_addresses_of_munich():
    choices = Choices(addresses=AddressBook(read_streets(OSM / "munich-centre.osm.pbf")))
    found = read_project(OSM / "munich-centre-addresses.csv", choices=choices).problem
    known = read_problem(OSM / "munich-centre-addresses-found.csv")
    assert np.max(metres_between(found.data, known.data)) < 60


def test_a_correction_is_told_and_exported_and_stays_when_the_export_is_read(tmp_path, book):
    problem, notices = read(tmp_path, book, "name,address\nA,Könikstr. 5\nB,Marienplatz 8\n")
    assert "Row 2: 'Könikstr. 5' was taken for 'Königstraße 5, 80331 München' (street" in notices
    write(path := tmp_path / "export.csv", problem)
    again, notices = read(tmp_path, book, path.read_text(encoding="utf-8"))
    assert address_doubt(again, 0) == "house, street corrected: Königstraße 5, 80331 München"
    assert address_doubt(again, 1) == "" and "changed" not in notices


def test_a_corrected_address_is_marked_in_a_table_of_coordinates_too(tmp_path, book):
    problem, match = read(tmp_path, book, "name,lat,lon\nA,0.01,10\n")[0], book.find("Könikstr. 5")
    grown = editing.with_address_added(problem, match.address, match.place, match.entry)
    assert [address_doubt(grown, stop) for stop in (0, 1)] == ["", match.entry]


@pytest.mark.parametrize("skip", [False, True])
def test_a_map_that_lacks_nearly_all_may_be_of_another_area(tmp_path, book, skip):
    text = "address\n" + "".join(f"Nirgendweg {number}\n" for number in range(1, 6))
    with pytest.raises(InputError, match=r"any of the 5 addresses, so it may be of another area"):
        read(tmp_path, book, text, skip_bad_rows=skip)
    assert "another area" in read(tmp_path, book, f"{text}Königstr. 5\n", skip_bad_rows=True)[1]


@pytest.mark.parametrize("header", ["Place\n", "Day trip\n", ""])
def test_a_list_of_places_is_looked_up(tmp_path, header):
    names = ("Old~Mill", "Sea~Aquarium", "Royal~Mint")
    nodes = {name[0]: (at, 1, f"tourism=museum name={name}") for at, name in enumerate(names)}
    book = AddressBook(tiny_map(tmp_path, nodes | {"A": (0, 0), "B": (2, 0)}, {"AB": STREET}))
    problem, _ = read(tmp_path, book, f"{header}Old Mill\nSea Aquarium\nRoyal Mint\n")
    assert problem.data.tolist() == [[*place(at, 1)] for at in range(3)]
