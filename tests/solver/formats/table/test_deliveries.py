"""Lists of addresses whose other columns resemble pairs, coordinates or towns."""

import datetime
import json

import pytest

from solver import InputError, Result
from solver.formats import AddressBook, Project, read_streets, write
from tests.solver.formats.table.test_reading import workbook
from tests.solver.formats.table.test_readings import PLACES, brief, lines
from tests.support import SAMPLES

BOOK = AddressBook(read_streets(SAMPLES / "streets_1.osm"))
STREETS = ["Ahornweg", "Ahornweg", "Birkenstraße", "Erlenweg", "Erlenweg", "Birkenstraße"]
NUMBERS = [2, 8, 4, 6, 2, 6]
ADDRESSES = [f"{street} {number}" for street, number in zip(STREETS, NUMBERS, strict=True)]
HOUSES = [[*BOOK.find(address).place] for address in ADDRESSES]
NAMES = ["Lindner", "Ott", "Kern", "Seidl", "Rau", "Egger"]
TOWNS = ["Talheim"] * 6
OPENS, CLOSES, LOADS = [8, 12, 8, 14, 8, 12], [12, 14, 14, 16, 16, 16], [12, 5, 7, 3, 4, 9]
POSITIONS, LEGS = [1, 2, 3, 1, 2, 3], [0.8, 1.2, 0.4, 2.1, 0.6, 1.5]
LENGTHS, WIDTHS = [40, 60, 25, 80, 35, 50], [30, 40, 20, 60, 15, 45]
NOTES = ["ring twice", "back door", "dog", "garage", "next door", "dog"]
CLOCKS = {
    "24 hours": lambda hour: f"{hour:02}:00",
    "seconds": lambda hour: f"{hour}:30:00",
    "AM and PM": lambda hour: f"{(hour - 1) % 12 + 1}:00 {'AM' if hour < 12 else 'PM'}",
    "am and pm": lambda hour: f"{(hour - 1) % 12 + 1}{'am' if hour < 12 else 'pm'}",
    "French": lambda hour: f"{hour}h30",
    "German": lambda hour: f"{hour} Uhr",
    "stamp": lambda hour: f"2025-05-26T{hour:02}:00:00Z",
    "date": lambda hour: f"{hour}.05.2025",
    "weekday": {8: "Mon", 12: "Tue", 14: "Thu", 16: "Fri"}.get,
}
BARE_CLOCKS = {
    "hours": int,
    "minutes": lambda hour: 60 * hour,
    "military": lambda hour: f"{hour:02}00",
    "point": lambda hour: f"{hour}.30",
}


def table(header, *columns):
    """Return semicolon-separated text. An empty header is left out."""
    return f"{header}\n".lstrip() + lines(zip(*columns, strict=True), ";")


def assert_houses(read, content, name="t.csv"):
    problem = read(content, name, addresses=BOOK)
    assert problem.data.tolist() == HOUSES
    return problem


@pytest.mark.parametrize("clock", CLOCKS | BARE_CLOCKS)
@pytest.mark.parametrize(
    "header",
    [
        "customer;address;from;to;weight",
        "Kunde;Lieferadresse;von;nach;Dauer",
        "cliente;dirección de entrega;desde;hasta;peso",
        "name;street;Time from;Time to;Service time",
    ],
)
def test_a_time_window_is_no_pair(read, header, clock):
    windows = ([*map((CLOCKS | BARE_CLOCKS)[clock], hours)] for hours in (OPENS, CLOSES))
    content = table(header, NAMES, ADDRESSES, *windows, LOADS)
    assert_houses(read, content)
    assert not read.doubts
    with pytest.raises(InputError, match="needs a street map"):
        read(content)


@pytest.mark.parametrize("clock", CLOCKS)
@pytest.mark.parametrize("header", ["from;to;weight", "opens;closes;weight", ""])
def test_no_route_leads_between_times(read, header, clock):
    windows = ([*map(CLOCKS[clock], hours)] for hours in (OPENS, CLOSES))
    with pytest.raises(InputError, match="no coordinates"):
        read(table(header, *windows, LOADS))


def test_times_of_a_workbook_are_no_pair(read):
    windows = ([*map(datetime.time, hours)] for hours in (OPENS, CLOSES))
    rows = [["From", "To", "Weight", "Address"], *zip(*windows, LOADS, ADDRESSES, strict=True)]
    assert_houses(read, workbook(Stops=rows, Notes=[["Call first"]]), "t.xlsx")


@pytest.mark.parametrize(
    "content",
    [
        table("from;to;kg;street;no", OPENS, CLOSES, LOADS, STREETS, NUMBERS),
        table("start;end;kg;address", OPENS, CLOSES, LOADS, ADDRESSES),
        table("Wohin;from;to;kg", ADDRESSES, OPENS, CLOSES, LOADS),
        table("", ADDRESSES, OPENS, CLOSES, LOADS),
        table("address;from;to;weight", ADDRESSES, ["Shop", "Mill"] * 3, NAMES, LOADS),
        table("Driver;Seq;Distance;Address", [*"AAABBB"], POSITIONS, LEGS, ADDRESSES),
        table("Tournée;Ordre;km;min;Adresse", [*"AAABBB"], POSITIONS, LEGS, LOADS, ADDRESSES),
        table("id;van;stop;km;address", range(6), [11] * 3 + [12] * 3, POSITIONS, LEGS, ADDRESSES),
        table("Stop;Route;Miles;Street;No", POSITIONS, [*"AAABBB"], LEGS, STREETS, NUMBERS),
        table("Wagen;Halt;km;Ziel", ["Bus 1"] * 3 + ["Bus 2"] * 3, POSITIONS, LEGS, ADDRESSES),
        table("Adresse;Länge;Breite;Höhe", ADDRESSES, LENGTHS, WIDTHS, LOADS),
        table("Breite [m];Länge [m];Anschrift", [0.45] * 6, [1.2] * 6, ADDRESSES),
        table("Adresse;Paket Länge mm;Paket Breite mm", ADDRESSES, [400] * 6, [300] * 6),
        table("Ulica;Nr;Długość;Szerokość", STREETS, NUMBERS, LENGTHS, WIDTHS),
        table("Wohin;Länge;Breite", ADDRESSES, LENGTHS, WIDTHS),
        table("address;size x (cm);size y (cm)", ADDRESSES, LENGTHS, WIDTHS),
        table("Who;Where;Instructions", NAMES, ADDRESSES, ["ring"] * 6),
        table("Where;Phone;Boxes", ADDRESSES, [f"0171 55501{n}" for n in range(6)], LOADS),
        table("Tour for Monday\n\nName;Wohin;Hinweis", NAMES, ADDRESSES, NOTES),
        table("Où;Remarque;Lieu", ADDRESSES, NOTES, TOWNS),
        table("", STREETS, NUMBERS, [89001] * 6, NOTES),
        table("", NAMES, ADDRESSES, ["89001 Talheim"] * 6, NOTES),
    ],
    ids=brief,
)
def test_other_columns_do_not_hide_the_addresses(read, content):
    assert_houses(read, content)
    assert not read.doubts


def test_a_row_of_units_does_not_make_points_of_position_and_leg(read):
    content = table("Van;No;Leg;Address\n;-;;", [*"AAABBB"], POSITIONS, [8] * 6, ADDRESSES)
    with pytest.raises(InputError, match="no certain place: row 2"):
        read(content, addresses=BOOK)


def test_pairs_from_vehicles_to_positions_are_doubted_without_a_map(read):
    read(table("Wagen;Halt;km;Ziel", [*"AAABBB"], POSITIONS, LEGS, ADDRESSES))
    assert read.doubts == ["The rows were read as from, to and distance."]


@pytest.mark.parametrize("header", ["Name;Wohin;Sonstiges", ""])
def test_words_after_an_address_that_could_be_towns_are_doubted(read, header):
    assert_houses(read, table(header, NAMES, ADDRESSES, NOTES))
    assert read.doubts[0].endswith("could be towns. If so, use --columns address=2+3.")


@pytest.mark.parametrize("towns", [["Bergheim"] * 6, [*TOWNS[1:], "Bergheim"], [12345] * 6])
def test_a_town_that_the_map_lacks_is_no_note(read, towns):
    with pytest.raises(InputError, match="no certain place"):
        read(table("", ADDRESSES, towns), addresses=BOOK)


@pytest.mark.parametrize(
    "name", ["window_pairs_1.csv", "leg_column_1.csv", "notes_after_1.csv", "parcel_size_1.csv"]
)
@pytest.mark.parametrize("book", [BOOK, None], ids=["map", "no map"])
def test_the_route_reads_back(read, tmp_path, name, book):
    problem = assert_houses(read, (SAMPLES / name).read_bytes())
    route = Project(problem, runs=(Result.of_tour(problem, range(6)),), shown=0)
    write(path := tmp_path / "route.csv", route)
    assert read(path.read_bytes(), addresses=book).data.tolist() == HOUSES
    assert not read.doubts


@pytest.mark.parametrize(
    "content",
    [
        table("from;to;street;km", [*"ABC"], [*"BCA"], ["Route 66", "Highway 1", "A 5"], [1, 2, 3]),
        table("from;to;street;km", [1, 2, 3], [2, 3, 1], STREETS[1:4], [1, 2, 3]),
        table("from address;to address;km", ADDRESSES[:3], [*ADDRESSES[1:3], ADDRESSES[0]], "123"),
        table("", ADDRESSES[:3], [*ADDRESSES[1:3], ADDRESSES[0]], "123"),
        table(
            "from;to;from address;to address;km", "123", "231", ADDRESSES[:3], ADDRESSES[3:], "123"
        ),
    ],
    ids=brief,
)
@pytest.mark.parametrize("book", [BOOK, None], ids=["map", "no map"])
def test_real_pairs_beside_streets_stay_pairs(read, content, book):
    assert read(content, addresses=book).data.tolist() == [[0, 1, 3], [1, 0, 2], [3, 2, 0]]


@pytest.mark.parametrize("header", ["Adresse;Breite;Länge", "address;lat;lon"])
def test_real_degrees_beside_addresses_stay_degrees(read, header):
    content = table(header, ADDRESSES[:3], *zip(*PLACES, strict=True))
    assert read(content, addresses=BOOK).data.tolist() == PLACES


@pytest.mark.parametrize("remark", ["see https://a.example/b", "50% off", "gate #4", 'a "b" // c'])
@pytest.mark.parametrize("program", ["const stops = {};  // all", "stops = {}  # all"])
@pytest.mark.parametrize("quote", [json.dumps, repr])
@pytest.mark.parametrize("length", [1, 300])
def test_a_text_of_any_length_is_no_comment(read, remark, program, quote, length):
    note = "Ring, it's open. " * length + remark
    stops = ",\n".join(f'{{"note": {quote(note)}, "lat": {a}, "lng": {b}}}' for a, b in PLACES)
    problem = read(program.format(f"[\n{stops}\n]"), "t.js")
    assert problem.data.tolist() == PLACES
    assert problem.sheet.columns[0] == (note,) * 3
