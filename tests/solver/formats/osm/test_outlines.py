import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from solver.formats.osm import outlines, storing
from solver.spaces.roads import cropping
from solver.spaces.roads.street_map import in_degrees
from tests.tiny_maps import SQUARE, STREET, place, tiny_map

YARD = {"a": (0.3, 0.3), "b": (0.7, 0.3), "c": (0.7, 0.7), "d": (0.3, 0.7)}
FAR = {"E": (900, 0), "F": (901, 0), "G": (901, 1)}


def areas(streets):
    """Return the area of each outline in square blocks. A courtyard's is negative."""
    counts = streets.buildings.outlines["count"]
    rings = np.split(1000 * in_degrees(streets.buildings.points()), counts.cumsum())[:-1]
    swept = (x @ np.roll(y, -1) - y @ np.roll(x, -1) for y, x in map(np.transpose, rings))
    return sorted(round(each / 2, 2) for each in swept)


@pytest.mark.parametrize("at_a_time", [1, 100])
def test_buildings_keep_their_shapes_whichever_way_they_were_drawn(
    tmp_path, monkeypatch, at_a_time
):
    monkeypatch.setattr(outlines, "_WAYS_AT_A_TIME", at_a_time)
    ways = {"AB": STREET, "ABDCA": "building=yes", "adca": "building=shed"}
    streets = tiny_map(tmp_path, SQUARE | YARD, ways)
    assert areas(streets) == [0.08, 1]
    corners = in_degrees(streets.buildings.points()[:4])
    assert corners == pytest.approx(np.array([place(*SQUARE[c]) for c in "ABDC"]), abs=1e-6)


def test_a_building_of_several_ways_has_its_courtyard(tmp_path):
    ways = {"AB": STREET, "ABD": "", "ACD": "", "abcda": ""}
    relation = "outer:ABD outer:ACD inner:abcda", "type=multipolygon building=yes"
    assert areas(tiny_map(tmp_path, SQUARE | YARD, ways, [relation])) == [-0.16, 1]


def test_what_is_no_visible_whole_building_is_left_out(tmp_path):
    ways = {"AB": STREET, "abca": "building=no", "abda": "building=yes location=underground"}
    ways |= dict.fromkeys(["ABDC", "AB?CA", "AA", "", "ABA", "AGCA"], "building=yes")
    relation = "outer:ABDC inner:abca", "type=multipolygon building=yes"
    assert areas(tiny_map(tmp_path, SQUARE | YARD | FAR, ways, [relation])) == []


def test_a_part_of_a_map_has_the_buildings_near_its_stops(tmp_path, monkeypatch):
    monkeypatch.setattr(cropping, "MOST_POINTS_KEPT_WHOLE", 1)
    ways = {"ABEFG": STREET, "ABDCA": "building=yes", "EFGE": "building=yes"}
    streets = tiny_map(tmp_path, SQUARE | FAR, ways)
    assert areas(cropping.streets_around(streets, np.array([place(900, 0)]))) == [0.5]


def test_buildings_are_stored_and_a_map_stored_without_them_opens(tmp_path):
    streets = tiny_map(tmp_path, SQUARE, {"AB": STREET, "ABDCA": "building=yes"})
    with zipfile.ZipFile(io.BytesIO(), "w") as archive:
        content = json.loads(archive.read(storing.store(archive, streets)))
        assert areas(storing.load(archive)) == [1]
        del content["buildings"]
        archive.writestr("earlier", json.dumps(content))
        assert areas(storing.load(archive, "earlier")) == []
    cut = streets.buildings._replace(corners=streets.buildings.corners[:3])
    with zipfile.ZipFile(io.BytesIO(), "w") as archive, pytest.raises(ValueError, match="whole"):
        storing.load(archive, storing.store(archive, replace(streets, buildings=cut)))
