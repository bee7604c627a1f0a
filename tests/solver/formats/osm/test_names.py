import io
import zipfile

import numpy as np
import pytest

from solver.formats.osm import storing
from solver.spaces.roads.area import Area
from solver.spaces.roads.gazetteer import RECORDS, ends_of
from solver.spaces.roads.own_street import own_street_names
from tests.tiny_maps import STREET, place, tiny_map

NODES = {
    **{"A": (0, 0), "B": (4, 0), "w": (-1, -1), "x": (9, -1), "y": (9, 9), "z": (-1, 9)},
    "a": (0, 1, "addr:housenumber=2"),
    "k": (3, 1),
    "b": (3, 2, "addr:housenumber=10"),
    "c": (1, -0.2, "addr:housenumber=7"),
    "P": (2, 5, "amenity=cafe name=Mill name:de=Mühle wikidata=Q1"),
    "Q": (2, 6, "name=Signpost tourism=information"),
}
WAYS = {
    "AB": f"{STREET} name=High~Street old_name=King~Street",
    "akb": "addr:interpolation=even addr:street=Low~Road",
    "wxy": "",
    "yzw": "",
}
RELATIONS = [
    ("street:AB house:c", "type=associatedStreet name=High~Street"),
    ("outer:wxy outer:yzw", "type=boundary boundary=administrative admin_level=8 name=Ash"),
    ("outer:wxy", "type=boundary boundary=administrative admin_level=8 name=Elm"),
]


@pytest.fixture
def streets(tmp_path):
    return tiny_map(tmp_path, NODES, WAYS, RELATIONS)


def test_places_regions_and_other_names_are_kept(streets):
    names = streets.gazetteer
    assert [names.names_of(each) for each in names.places] == [["Mill", "Mühle"]]
    assert [names.names_of(each) for each in names.street_names] == [["High Street", "King Street"]]
    assert names.regions["is_closed"].tolist() == [1, 0] and len(names.edges) == 4


def test_numbers_stand_evenly_along_a_bent_way(streets):
    ranges = streets.gazetteer.ranges
    assert ranges[["first", "last", "step"]].tolist() in (
        [(2, 6, 2), (8, 10, 2)],
        [(2, 8, 2), (10, 10, 2)],
    )
    assert ends_of(ranges).last[-1] == pytest.approx(place(3, 2))


def test_a_stop_on_a_house_has_its_street(streets):
    places = np.array([place(1, -0.2), place(1, 1), place(1, -0.21)])
    assert own_street_names(streets, places) == ["High Street", "Low Road", ""]


def test_the_names_survive_storing_and_cropping(streets):
    with zipfile.ZipFile(io.BytesIO(), "w") as archive:
        storing.store(archive, streets)
        loaded = storing.load(archive).gazetteer
    for name in RECORDS:
        assert getattr(loaded, name).tolist() == getattr(streets.gazetteer, name).tolist()
    part = loaded.within(Area(*place(1, 4), *place(3, 6)))
    assert part.is_whole and not len(part.ranges) and part.names_of(part.places[0])[0] == "Mill"
