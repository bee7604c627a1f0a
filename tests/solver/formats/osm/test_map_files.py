import bz2
import gzip
import os
import re

import numpy as np
import osmium
import pytest

from solver import Cancelled, InputError, Observer
from solver.base.bundled import resource
from solver.formats import read_project, read_streets, write
from solver.formats.osm import map_file, pieces
from solver.spaces.roads.street_map import Water, in_degrees
from tests.tiny_maps import SQUARE, STREET, blocks, osm_text, place, stops_on, tiny_map

TOWN = resource("alderwick.osm.pbf")
RING = osm_text(SQUARE, {"ABDCA": f"{STREET} oneway=yes name=Königstraße"})


def ways_first(text):
    lines = text.splitlines()
    return "\n".join([*lines[:2], *lines[-2:1:-1], lines[-1]])


def as_an_editor_saves(text):
    gone = "<way id='-9' action='delete' visible='true'><nd ref='-2'/><nd ref='-1'/>"
    gone += "<tag k='highway' v='primary'/></way></osm>"
    return re.sub(r'\b(id|ref)="', r'\1="-', text).replace("</osm>", gone)


def with_geometry(text, keeps_ids=True):
    """As Overpass answers "out geom": the ways have their own positions and boxes."""
    for id_, position in re.findall(r'<node id="(\d+)"([^>]*)>', text):
        reference = f'<nd ref="{id_}"'
        text = text.replace(reference, (reference if keeps_ids else "<nd") + position)
    box = '<bounds minlat="0" minlon="10" maxlat="0.01" maxlon="10.001"/><center lat="0" lon="10"/>'
    return re.sub("<way [^>]*>", rf"\g<0>\n{box}", re.sub("<node.*\n", "", text))


@pytest.mark.parametrize("piece_bytes", [100, 10_000])
@pytest.mark.parametrize(
    "content",
    [
        RING.encode(),
        RING.replace("\n", "\r\n").encode("utf-8-sig"),
        RING.encode("utf-16"),
        gzip.compress(RING.encode(), mtime=0),
        bz2.compress(RING.encode()),
        ways_first(RING).encode(),
        as_an_editor_saves(RING).encode(),
        RING.replace('0.6">', '0.6"><note>From a server</note><meta osm_base="x"/>').encode(),
        with_geometry(RING).encode(),
        with_geometry(RING, keeps_ids=False).encode(),
    ],
    ids=[
        "plain",
        "windows",
        "utf-16",
        "gzip",
        "bzip2",
        "unsorted",
        "editor",
        "server",
        "geometry",
        "no-ids",
    ],
)
def test_xml_as_it_is_really_saved(tmp_path, monkeypatch, content, piece_bytes):
    monkeypatch.setattr(pieces, "_PIECE_BYTES", piece_bytes)
    (path := tmp_path / "map.osm").write_bytes(content)
    streets = read_streets(path)
    assert blocks(stops_on(streets, [(0, 0), (1, 0)])) == [[0, 1], [3, 0]]
    assert "Königstraße" in streets.texts


def test_a_lake_in_a_relation_with_its_own_geometry(tmp_path):
    corners = "".join('<nd lat="{}" lon="{}"/>'.format(*place(*SQUARE[each])) for each in "ABDCA")
    lake = f'<relation id="1"><member type="way" ref="77" role="outer">{corners}</member>'
    lake += '<tag k="type" v="multipolygon"/><tag k="natural" v="water"/></relation></osm>'
    (path := tmp_path / "map.osm").write_text(with_geometry(RING).replace("</osm>", lake), "utf-8")
    streets = read_streets(path)
    assert streets.waters.tolist() == [(5, Water.LAKE)]
    assert streets.area == pytest.approx((*place(0, 0), *place(1, 1)))


@pytest.mark.parametrize("renumbered", ["id|ref", "node id|ref"])
def test_negative_ids_in_pbf(tmp_path, renumbered):
    text = re.sub(rf'\b({renumbered})="', r'\1="-', RING)
    with osmium.SimpleWriter(path := tmp_path / "map.osm.pbf") as writer:
        osmium.apply(osmium.io.FileBuffer(text.encode(), "osm"), writer)
    assert blocks(stops_on(read_streets(path), [(0, 0), (1, 0)])) == [[0, 1], [3, 0]]


def test_every_area_that_a_file_states_counts(tmp_path):
    box = '<bounds minlat="{}" minlon="{}" maxlat="{}" maxlon="{}"/>'
    boxes = "".join(box.format(*place(west, -9), *place(west + 10, 9)) for west in (-9, 40))
    text = osm_text(SQUARE | {"E": (41, 0)}, {"ABE": STREET}).replace('0.6">', f'0.6">{boxes}')
    (path := tmp_path / "map.osm").write_text(text, encoding="utf-8")
    write(tmp_path / "a.qtsp", stops_on(read_streets(path), [(-8, 8), (49, 8), (20, 8)]))
    assert read_project(tmp_path / "a.qtsp").problem.space.faults() == {2: "is off the map"}


@pytest.mark.parametrize(
    ("remark", "codes"),
    [
        ("runtime error: Query timed out in &quot;query&quot; at line 3", ["map-incomplete"]),
        ("runtime error: Query run out of memory using about 2048 MB", ["map-incomplete"]),
        ("runtime remark: Timeout is 180 and maxsize is 536870912.", []),
    ],
)
def test_a_server_that_gave_up_is_named(tmp_path, monkeypatch, remark, codes):
    monkeypatch.setattr(map_file, "_SMALLEST_CACHED", 0)
    text = RING.replace("</osm>", f"<remark> {remark} </remark></osm>")
    (path := tmp_path / "map.osm").write_text(text, encoding="utf-8")
    for _ in ("from the file", "from the cache"):
        assert [notice.code for notice in map_file.map_notices(read_streets(path))] == codes


def test_the_size_of_the_pieces_makes_no_difference(monkeypatch):
    whole = read_streets(TOWN)
    monkeypatch.setattr(pieces, "_PIECE_BYTES", 1)
    assert len(list(pieces.pieces(TOWN))) > 1
    assert read_streets(TOWN).fingerprint == whole.fingerprint


def test_a_way_that_leaves_the_file_is_not_drawn_across_the_gap(tmp_path):
    streets = tiny_map(tmp_path, SQUARE, {"?AB?DC?A": STREET, "AC": STREET})
    assert blocks(stops_on(streets, [(1, 0), (1, 1)]))[0][1] == 3


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"name,x,y\na,1,2\n", "not an OpenStreetMap file"),
        (bytes(range(256)) * 9, "not an OpenStreetMap file"),
        (b"<html><body>404</body></html>", "not an OpenStreetMap file"),
        (TOWN.read_bytes()[:-20], "cut off"),
        (TOWN.read_bytes()[:30], "cut off"),
        (TOWN.read_bytes()[:900] + bytes(50) + TOWN.read_bytes()[950:], "damaged"),
        (RING.encode()[:-30], "cut off"),
        (gzip.compress(RING.encode(), mtime=0)[:-30], "cut off"),
        (bz2.compress(RING.encode())[:-30], "cut off"),
        (b"BZh9" + bytes(90), "damaged"),
        (RING.replace('lat="', 'lat="x').encode(), "damaged"),
        (
            RING.replace("<osm", '<!DOCTYPE o [<!ENTITY e "K">]><osm').replace("K", "&e;").encode(),
            "damaged",
        ),
        (osm_text(SQUARE, {"ABDCA": "building=yes"}).encode(), "no streets"),
    ],
    ids=lambda each: each if isinstance(each, str) else len(each),
)
def test_a_bad_file_gets_a_clear_error(tmp_path, content, message):
    (path := tmp_path / "map.osm.pbf").write_bytes(content)
    with pytest.raises(InputError, match=f"map.osm.pbf: .*{message}"):
        read_streets(path)


def test_a_file_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(pieces, "MAX_OSM_BYTES", 1000)
    with pytest.raises(InputError, match="larger than the limit"):
        read_streets(TOWN)


def test_a_map_is_no_table_of_stops(tmp_path):
    (path := tmp_path / "download").write_text(RING, encoding="utf-8")
    for each in (path, TOWN):
        with pytest.raises(InputError, match="street map, which has no stops"):
            read_project(each)


class Watcher(Observer):
    def __init__(self, most=99):
        self.shares, self.most = [], most

    def measuring(self, share):
        self.shares.append(share)

    def should_stop(self):
        return len(self.shares) >= self.most


def test_reading_reports_progress_and_can_be_cancelled():
    read_streets(TOWN, watcher := Watcher())
    assert watcher.shares == sorted(watcher.shares) and watcher.shares[-1] > 0.9
    with pytest.raises(Cancelled):
        read_streets(TOWN, Watcher(most=1))


def test_the_cache_serves_until_the_file_changes(tmp_path, monkeypatch):
    monkeypatch.setattr(map_file, "_SMALLEST_CACHED", 0)

    def read():
        return read_streets(path, watcher := Watcher()).fingerprint, bool(watcher.shares)

    (path := tmp_path / "map.osm").write_text(RING, encoding="utf-8")
    first, _ = read()
    assert read() == (first, False)
    map_file._cached_copy(path).write_bytes(b"damaged")
    assert read() == (first, True)
    for _ in range(7):
        os.utime(path, ns=(0, path.stat().st_mtime_ns + 10**9))
        assert read() == (first, True)
    assert len(list(map_file._cached_copy(path).parent.iterdir())) == 5


def test_what_a_killed_run_left_in_the_cache_is_removed(monkeypatch):
    monkeypatch.setattr(map_file, "_SMALLEST_CACHED", 0)
    read_streets(TOWN)
    (unfinished := map_file._cached_copy(TOWN).with_name(".qtsp-0123456789ab.tmp")).touch()
    read_streets(TOWN)
    assert not unfinished.exists() and map_file._cached_copy(TOWN).exists()


def test_lakes_and_the_sea_become_rings(tmp_path):
    nodes = SQUARE | {"N": (5, 9), "S": (5, -9), "W": (-3, 0), "E": (9, 0), "M": (5, 0)}
    ways = {
        "WE": STREET,
        "ABD": "",
        "ACD": "",
        "MN": "natural=coastline",
        "SM": "natural=coastline",
    }
    lake = ("outer:ABD outer:ACD", "type=multipolygon natural=water")
    streets = tiny_map(tmp_path, nodes, ways, [lake])
    rings = np.split(in_degrees(streets.water_points), streets.waters["count"].cumsum())
    by_kind = dict(zip(streets.waters["kind"].tolist(), rings, strict=False))
    assert by_kind.keys() == {Water.LAKE, Water.SEA} and len(by_kind[Water.LAKE]) == 5
    corners = by_kind[Water.SEA].min(axis=0), by_kind[Water.SEA].max(axis=0)
    assert np.allclose(corners, [place(5, -9), place(9, 9)], atol=1e-6)
