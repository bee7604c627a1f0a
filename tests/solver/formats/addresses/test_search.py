"""Addresses of several countries as people type them, and those that must get no house."""

import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.formats import AddressBook, read_streets
from solver.formats.addresses.match import Kind
from solver.spaces.roads.area import metres_between
from tests.support import OSM, needs_osm
from tests.tiny_maps import STREET, place, tiny_map

# Each town lies 100 blocks north of the last. A street has its name and then its house numbers.
TOWNS = {
    ("80331", "München"): (
        *("Ludwigstraße|5|5a|7-11", "Kardinal-Faulhaber-Straße|1", "Tal|12", "Bergstraße|2"),
        *("Ahornweg|2", "Obere Gasse|3", "Straße des 17. Juni|4", "Sankt-Anna-Platz|2"),
        *("Bödastrasse|4", "Müllerstraße|6", "Dr.-Karl-Renner-Ring|3", "Herrnstraße|8"),
    ),
    ("80995", "Dachau"): ("Bergstraße|2|9", "Burgstraße|4"),
    ("45402", "Elmton"): (
        *("Birch Street|5|100|120|1600", "West 10th Street|8", "East 10th Street|8|9"),
        *("North Main Street|14", "5th Avenue|9", "Martin Luther King Jr Boulevard|30"),
        *("Broadway|7", "Park Avenue|2", "31st Road|37-12|12", "Court Street|3"),
    ),
    ("SW1A 1AA", "London"): ("High Street|5|12", "St John's Road|3", "The Avenue|4"),
    ("1012 AB", "Amsterdam"): ("Prinsengracht|263|12-2|12-H", "Van Baerlestraat|27"),
    ("M5V 2T6", "Toronto"): ("King Street West|100",),
    ("1000", "Bruxelles - Brussel"): ("Rue de la Loi - Wetstraat|16",),
    ("75004", "Paris"): ("Rue de Rivoli|5|5 bis", "Avenue du Général Leclerc|8", "Rue Henri IV|2"),
    ("28014", "Madrid"): ("Calle de Alcalá|10",),
    ("00184", "Roma"): ("Via Giuseppe Garibaldi|3|3/A", "Via XX Settembre|8"),
    ("110 00", "Brod"): ("Lipová|815/12|816/14", "|77"),
    ("31-147", "Kraków"): ("Długa|5", "Aleja Jana Pawła II|9"),
    ("456780", "Озерск"): ("улица Садовая|12|12 к2|14А", "проспект Ленина|3 с1"),
}
PLACES = {
    "Hofbräuhaus": "amenity=restaurant wikidata=Q1 name:en=Royal~Brewery",
    "Hotel~Adler": "tourism=hotel",
    "Frauendom": "amenity=place_of_worship building=cathedral",
    "Parkhaus~am~Hofbräuhaus": "amenity=parking",
}


def _world():
    nodes, ways, houses = {}, {}, {}

    def node(*details):
        nodes[name := chr(0x100 + len(nodes))] = details
        return name

    for row, ((postcode, town), streets) in enumerate(TOWNS.items()):
        region = f"addr:postcode={postcode}|addr:city={town}"
        for line, (street, *numbers) in enumerate(each.split("|") for each in streets):
            north = 100 * row + 2 * line
            tags = (
                f"name={street}|old_name=Alte Poststraße" if "Herrn" in street else f"name={street}"
            )
            ways[node(0, north) + node(9, north)] = _tags(f"{STREET}|{tags}")
            for at, number in enumerate(numbers):
                address = f"addr:street={street}|addr:housenumber={number}|{region}"
                node(2 * at, north + 0.1, _tags(address))
                houses[street, number, town] = place(2 * at, north + 0.1)
    for at, (name, tags) in enumerate(PLACES.items()):
        node(3 * at, 1, f"name={name} {tags}")
        houses[name.replace("~", " "), "", ""] = place(3 * at, 1)
    ends = (
        node(east, 205, f"addr:housenumber={n} addr:street=Long~Road")
        for east, n in ((0, 1), (8, 9))
    )
    ways["".join(ends)] = "addr:interpolation=odd"
    houses["Long Road", "3", ""] = place(2, 205)
    return nodes, ways, houses


def _tags(text):
    return text.replace(" ", "~").replace("|", " ")


NODES, WAYS, HOUSES = _world()


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return AddressBook(tiny_map(tmp_path_factory.mktemp("world"), NODES, WAYS))


FOUND = {
    "Ludwigstraße|5": """
        Ludwgistraße 5; Ludwigstrase 5; Ludwigtraße 5; Ludwigsrt. 5; Ludwig 5; Lud wigstraße 5
        Bäckerei Ott Ludwigstraße 5 München; Studio 54 Ludwigstraße 5; Ludwigstraße 5 b. Huber
        Ludwigstraße 5 (bei Ott klingeln); Ludwigstraße 5, bitte klingeln; Ludwigstraße 5 Hinterhaus
        Ludwigstraße 5, München, Tel. 089 5550123; Ludwigstraße 5 0176-55501234; Ludwigstr.05
        Ludwigstraße 5 2. OG; Ludwigstraße 5/II; Ludwigstraße 5 Whg 12
        Ludwigstraße 5 - 80331 München
        Ludwigstraße 5, Mnchen; Ludwigstraße 5, 80333 München; Ludwigstraße 5, München-Schwabing
        Reifen Dachau, Ludwigstraße 5, München; Müller, Ludwigstraße 5, München
        Ludwigstraße 5, Deutschland; Ludwigstraße 5, ott@example.org; Ludwigstraße 5, Tor 2, 80331
        Ludwigstraße 5, 80331 München, ab 14:30; Hotel Adler, Ludwigstraße 5; Ludwigstraße 5, DE
        Apotheke, Ludwigstraße 5; Ludwigstraße 5, Lieferung über den Hof
        z.Hd. Frau Ott, Ludwigstraße 5
        Ludwigstraße 5, 2 Kisten; Ludwigstraße 5 München 80331; Sparkasse 2, Ludwigstraße 5, München
    """,
    "Ludwigstraße|5a": "Ludwigstraße 5 A; Ludwigstraße 5-a; Ludwigstraße5a,München",
    "Ludwigstraße|7-11": "Ludwigstraße 9; Ludwigstraße 7–11; Ludwigstraße 9-11",
    "Kardinal-Faulhaber-Straße|1": """
        Kard.-Faulhaber-Str. 1; K.-Faulhaber-Str. 1; Faulhaberstr. 1; Kardinalfaulhaberstrasse 1
        Kardinal Faulhaber Strasse 1; Kardinal-Faulhabr-Straße 1
        Kardinal-Michael-Faulhaber-Straße 1
    """,
    "Tal|12": "Im Tal 12; tal12; Tal 12, München.",
    "Bergstraße|9": "Bergstraße 9; Bergstr. 9, Dachau",
    "Straße des 17. Juni|4": "Str. d. 17. Juni 4; Straße des 17 Juni 4",
    "Sankt-Anna-Platz|2": "St.-Anna-Pl. 2; St Annaplatz 2",
    "Bödastrasse|4": "Boedastrasse 4; Bodastrasse 4",
    "Dr.-Karl-Renner-Ring|3": "Doktor Karl Renner Ring 3; Karl-Renner-Ring 3",
    "Herrnstraße|8": "Alte Poststraße 8; Herrenstraße 8",
    "Birch Street|100": """
        5-100 Birch St; 5/100 Birch St; #5-100 Birch St; Unit 5, 100 Birch St; Apt 5 100 Birch St
        100 Birch St #5; 100 Birch St Apt 5B, Elmton OH 45402-1234; 100 Birch Stret; 100 Birch
        Joe's Pizza 100 Birch St Elmton; 100 Birch St, Elmton, Ohio; 1205-100 Birch St
        100 Birch St, Elmton (555) 123-4567; 100 Birch St 45402; 100 Birch St, 5th Floor, Elmton
        100 Birch St Ste 200 Elmton OH 45402 USA; 100 Brich St; PO Box 5, 100 Birch St
        100 Birch St, OH; 7-Eleven, 100 Birch St, Elmton; 100 Birch St., leave at the back door
    """,
    "Birch Street|1600": "1600 Birch St; Birch Street 1600; 1600 Birch St 45402",
    "West 10th Street|8": "8 W 10 St; 8 W. Tenth Street; 8 West 10th; 8 10th St W",
    "North Main Street|14": "14 N Main St; 14 Main St; 14 No. Main St",
    "5th Avenue|9": "9 Fifth Ave; 9 5 Av; 9 5th Avenue, Elmton",
    "Martin Luther King Jr Boulevard|30": "30 Martin Luther King Blvd; 30 M L King Jr Blvd",
    "Broadway|7": "7 Broadway; 7 Brodway; 7 Broadway St",
    "Court Street|3": "3 Court St; 3 Cuort St",
    "31st Road|37-12": "37-12 31st Rd",
    "High Street|12": """
        Flat 5, 12 High St, London SW1A 1AA; 12 High Street, sw1a1aa; 12 High St, London SW1A
        Rose Cottage, 12 High Street, London, UK; 12 High St, London SW1A 2BB
    """,
    "St John's Road|3": "3 Saint Johns Rd; 3 St. John Road",
    "The Avenue|4": "4 The Avenue; 4 The Ave, London",
    "Prinsengracht|263": "Prinsengracht 263, 1012AB Amsterdam; Prinsengr. 263, 1012 AB",
    "Prinsengracht|12-2": "Prinsengracht 12-2; Prinsengracht 12-II",
    "Van Baerlestraat|27": """
        v. Baerlestr. 27; Baerlestraat 27; Van Baerlestraat 27-3; Van Baerlestraat 27 hs
    """,
    "King Street West|100": "100 King St W, Toronto ON M5V 2T6; 100 King St. West, m5v2t6",
    "Rue de la Loi - Wetstraat|16": "Wetstraat 16, Brussel; 16 rue de la Loi, B-1000 Bruxelles",
    "Rue de Rivoli|5 bis": "5bis rue de Rivoli; 5 B rue Rivoli; 5 bis, r. de Rivoli, 75004 Paris",
    "Rue de Rivoli|5": "5, rue de Rivoli, Bât. B, 3e étage, Paris; 5 rue de Rivoli, Paris 4e",
    "Avenue du Général Leclerc|8": "8 av. du Gal Leclerc; 8 av Leclerc; 8 av. Gén. Leclerc",
    "Rue Henri IV|2": "2 rue Henri 4",
    "Calle de Alcalá|10": "C/ Alcalá, 10, 2º B, 28014 Madrid; Calle Alcala nº 10; Alcalá 10, 3 izq",
    "Via Giuseppe Garibaldi|3": "Via G. Garibaldi, 3, 00184 Roma RM; V. Garibaldi 3 int. 4",
    "Via Giuseppe Garibaldi|3/A": "Via Garibaldi 3a; Via Garibaldi 3/A",
    "Via XX Settembre|8": "Via 20 Settembre 8",
    "Lipová|815/12": "Lipová 12; Lipova 815; Lipová 815/12, 110 00 Brod; Lipová 12/815, 11000",
    "|77": "Brod 77; Brod č.p. 77, 110 00 Brod",
    "Długa|5": "ul. Dluga 5/12, 31-147 Kraków; Długa 5 m. 12",
    "Aleja Jana Pawła II|9": "al. Jana Pawla II 9",
    "улица Садовая|12 к2": "Садовая ул., д. 12, корп. 2, кв. 5; г. Озерск, Садовая 12к2",
    "улица Садовая|12": "ул. Садовая, д. 12, кв. 2; 456780, Озерск, ул. Садовая 12",
    "улица Садовая|14А": "Садовая 14а; Садовая 14 a",
    "проспект Ленина|3 с1": "пр-т Ленина, 3, стр. 1; Ленина пр. 3с1",
    "Long Road|3": "3 Long Rd",
    "Hofbräuhaus|": """
        Hofbräuhaus; hofbrauhaus münchen; Hofbreuhaus; Royal Brewery; Hofbräuhaus, Ludwigstraße
    """,
    "Hotel Adler|": "Hotel Adler; Adler, München; Restaurant Adler",
}


def _texts(listed):
    return [text.strip() for text in listed.strip().replace("\n", ";").split(";")]


@pytest.mark.parametrize("house", FOUND)
def test_an_address_is_found_as_people_type_it(book, house):
    (wanted,) = (at for key, at in HOUSES.items() if "|".join(key[:2]) == house)
    assert [text for text in _texts(FOUND[house]) if book.find(text).place != wanted] == []


LACKING = {
    "another number": """
        Ludwigstraße 5b; Ludwigstraße 8; Ludwigstraße 55; 5-101 Birch St; 38-12 31st Rd; 4 Long Rd
        Lipová 815/14; Садовая 12 к3; Садовая, д. 14, корп. 2; 5 ter rue de Rivoli; 11 Long Rd
        Apt 5, Birch St; Ludwigstraße, Postfach 5; Birch St Suite 100; 9 W 10th St; 5 Birch St 100
    """,
    "another street": """
        Ludwigplatz 5; Prinz-Ludwig-Straße 5; Herzog Ludwig Straße 5; Neue Ludwigstraße 5
        Ahornstraße 2; Untere Gasse 3; Gasse 3; Hans-Faulhaber-Straße 1; Kardinalstraße 1
        Kardinal-Döpfner-Straße 1; Burgstraße 2, München; 100 Birch Ave; 100 Old Birch St
        100 Silver Birch St; 100 Birch Hill St; 100 Birch St N; 8 W 11th St; 9 6th Ave; 8 10th St
        14 S Main St; 100 King St E; 2 rue Henri II; 2 Park Lane; 2 Lark Avenue
        Straße des 18. Juni 4
        Nirgendweg 77 Brod; Hotel Adler, Nirgendweg 5; Müller, Nirgendweg 6; 5 avenue de Rivoli
        Sankt-Anton-Platz 2; Via Anita Garibaldi 3; 5 rue de Rivoli Prolongée; 4 Mill Avenue
        Ludwigstraße 5 / Tal 12; Hotel Adlerhorst; Ludwigsburger Straße 5; 7 Broadway Close
    """,
    "another town": """
        Ludwigstraße 5, Augsburg; Ludwigstraße 5 Augsburg; ludwigstraße 5, bad tölz; Bergstraße 2
        Ludwigstraße 5, Garching bei München; Ludwigstraße 5, Garching b. München
        Ludwigstraße 5, Dachau; Bergstraße 9, München; Augsburg, Ludwigstraße 5
        Ludwigstraße 5, 10115
        Ludwigstraße 5, 10115 München; Ludwigstraße 5, 80995; 100 Birch St, West Elmton
        100 Birch St, Dayton OH; 100 Birch St Apt 5 Dayton; 12 High St, E17 7JN; Hofbräuhaus, Berlin
        Ludwigstraße 5, Augsburg, Deutschland; Ludwigstraße 5, Augsburg, bitte klingeln
        Ludwigstraße 5, Hof; Ludwigstraße 5, Ulm; 100 Birch St, Elmton Heights
        86150 Augsburg, Ludwigstraße 5; Bad Tölz, Ludwigstraße 5; Ludwigstraße 5, Weil am Rhein
        Ludwigstraße 5 Hinterhaus Augsburg; 5 rue de Rivoli, Saint-Denis; 100 Birch St, St Louis
        Ludwigstraße 5, A-6020 Innsbruck; 5 rue de Rivoli, Aix-les-Bains; Ludwigstraße 5, Münden
    """,
}


@pytest.mark.parametrize("kind", LACKING)
def test_no_wrong_house_is_taken(book, kind):
    matches = map(book.find, _texts(LACKING[kind]))
    assert [each.address for each in matches if each.kind in (Kind.HOUSE, Kind.PLACE)] == []


@pytest.mark.parametrize(
    ("typed", "entry"),
    [
        ("Ludwigstr. 5, München", "house"),
        ("Ludwgistr. 5", "house, street corrected: Ludwigstraße 5, 80331 München"),
        ("Tal 12, Mnchen", "house, town corrected: Tal 12, 80331 München"),
        ("Tal 12, 80333 München", "house, postcode corrected: Tal 12, 80331 München"),
        ("Bergstraße 9", "house, town assumed: Bergstraße 9, 80995 Dachau"),
        ("5-100 Birch St", "house, number assumed: 100 Birch Street, 45402 Elmton"),
        ("3 Long Road", "house, number interpolated: 3 Long Road, 45402 Elmton"),
        ("Tal 12, Pasing, München", "house, 'Pasing' passed over: Tal 12, 80331 München"),
        ("Hofbräuhaus", "named place: Hofbräuhaus, 80331 München"),
    ],
)
def test_what_was_corrected_or_assumed_is_told(book, typed, entry):
    assert book.find(typed).entry == entry


@pytest.mark.parametrize("typed", ["cathedral", "the Cathedral, München", "Kirche"])
def test_a_kind_of_place_offers_candidates(book, typed):
    match = book.find(typed)
    assert (match.kind, match.candidates[0].label) == (Kind.SEVERAL, "Frauendom, 80331 München")


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("lud", "Ludwigstraße, 80331 München"),
        ("Ludwigs", "Ludwigstraße, 80331 München"),
        ("Ludwigstra", "Ludwigstraße, 80331 München"),
        ("Ludwgistraße 5", "Ludwigstraße 5, 80331 München"),
        ("120 bir", "120 Birch Street, 45402 Elmton"),
        ("Bergstr. 2, Da", "Bergstraße 2, 80995 Dachau"),
        ("faulh", "Kardinal-Faulhaber-Straße, 80331 München"),
        ("hofbr", "Hofbräuhaus, 80331 München"),
        ("cathedral", "Frauendom, 80331 München"),
    ],
)
def test_a_text_is_completed_while_it_is_typed(book, typed, first):
    assert book.suggest(typed)[0].address == first


@needs_osm
def test_the_published_mistyped_addresses():
    cases, books = OSM.parents[1] / "cases", {}
    with (cases / "addresses.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for name in {row["extract"] for row in rows}:
        books[name] = AddressBook(read_streets((OSM if name.endswith("pbf") else cases) / name))
    for row in rows:
        found = books[row["extract"]].find(row["typed"]).place
        if row["latitude"]:
            wanted = float(row["latitude"]), float(row["longitude"])
            assert found and metres_between(found, wanted) <= 50, row["typed"]
        else:
            assert found is None, row["typed"]


_PIECES = sorted({word for texts in FOUND.values() for word in texts.split()} | {*",-/#(²٣ﾞßİ́"})


@given(st.lists(st.sampled_from(_PIECES), max_size=8), st.sampled_from(["", " ", ", "]))
def test_any_text_gets_an_answer(book, pieces, joint):
    text = joint.join(pieces)
    match = book.find(text)
    assert match.kind is Kind.NONE or match.candidates
    assert all(each.place for each in book.suggest(text))
