import io
import json
import zipfile

import pytest

from solver import InputError
from solver.formats import read_problem, write

GPX = """<?xml version="1.0" encoding="{}"?>
<gpx xmlns="http://www.topografix.com/GPX/1/1"><metadata><name>Trip</name></metadata>
<wpt lat="50.94" lon="6.96"><name>Köln</name><desc>ring</desc></wpt></gpx>"""
KML = """<k:kml xmlns:k="http://www.opengis.net/kml/2.2"><k:Folder>
<k:Placemark><k:name>Köln</k:name><k:description>ring</k:description>
<k:Point><k:coordinates> 6.96,50.94,0 </k:coordinates></k:Point></k:Placemark>
<k:Placemark><k:LineString><k:coordinates>1,2 3,4</k:coordinates></k:LineString></k:Placemark>
</k:Folder></k:kml>"""
GEOJSON = """{"type": "Feature", "properties": {"note": "ring", "Name": "Köln"},
"geometry": {"type": "Point", "coordinates": [6.96, 50.94, 12]}}"""


def kmz():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo("doc.kml"), KML)
        archive.writestr(zipfile.ZipInfo("__MACOSX/._doc.kml"), b"\0")
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        *(("a.gpx", GPX.format(each).encode(each)) for each in ("utf-8", "utf-16", "cp1252")),
        ("a.gpx", ("\ufeff" + GPX.format("utf-8").replace("wpt", "rtept")).encode()),
        ("a.kml", KML),
        ("a.kmz", kmz()),
        ("a.kml", "<!-- <a> -->" + KML.replace("<k:Folder>", '<k:Folder xsi:a="b"><gx:c/>')),
        ("a.xml", KML),
        ("a.txt.json", f"[{GEOJSON}]"),
        ("a.geojson", GEOJSON),
        ("a.json", GEOJSON.encode("utf-16")),
    ],
    ids=lambda value: repr(value)[:12],
)
def test_points(saved, name, content):
    problem = read_problem(saved(content, name))
    assert (problem.names, problem.data.tolist()) == (("Köln",), [[50.94, 6.96]])
    assert problem.on_globe
    assert problem.sheet.columns[-1] == ("ring",)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.gpx", '<!DOCTYPE gpx [<!ENTITY a "b">]><gpx>&a;</gpx>', "entities"),
        ("a.gpx", '<gpx><wpt lat="1"><name>A</name></wpt></gpx>', r"Waypoint 1 \('A'\) lacks"),
        ("a.gpx", '<gpx><trk><trkpt lat="1" lon="1"/></trk></gpx>', "no waypoints"),
        ("a.kml", KML[:-9], "line 5: The XML is damaged"),
        ("a.kml", KML.replace("50.94", "150"), "Point 1 .* off the globe"),
        ("a.kml", "<kml><Placemark><address>A</address></Placemark></kml>", "addresses"),
        ("a.geojson", GEOJSON[:-2], "line 2"),
        ("a.geojson", '{"type": "Pont", "coordinates": [1, 2]}', "no type 'Pont'"),
        ("a.geojson", "[" * 5000, "nested too deeply"),
        ("a.geojson", GEOJSON.replace("6.96", "NaN"), "Point 1 .* lacks"),
        ("a.geojson", "[1, 2]", "not GeoJSON"),
        *((name, " \n", "is empty") for name in ("a.gpx", "a.kml", "a.geojson", "a.json")),
        ("a.geojson", '{"type": "FeatureCollection", "features": []}', "is empty"),
        ("a.kml", KML.replace("6.96,50.94", "6,96,50,94"), "decimal commas"),
        ("a.kml", "<kml><NetworkLink><Link><href>b.kml</href></Link></NetworkLink></kml>", "links"),
        ("a.geojson", '{"type": "Feature", "geometry": null}', "Point 1 lacks"),
        ("a.geojson", '{"crs": {"name": "EPSG:3857"}}', "WGS 84"),
    ],
    ids=lambda value: value[:12],
)
def test_faults(saved, name, content, message):
    with pytest.raises(InputError, match=message):
        read_problem(saved(content, name))


def test_geojson_types_may_be_in_any_case(saved):
    content = '{"type": "feature", "geometry": {"type": "POINT", "coordinates": [1, 2]}}'
    assert read_problem(saved(content, "a.geojson")).data.tolist() == [[2, 1]]


def test_one_feature_a_line(saved):
    line = " ".join(GEOJSON.split())
    assert read_problem(saved(f"{line}\n\x1e{line}\n", "a.geojsonl")).size == 2


def test_ids_and_types_come_back_also_from_a_project(saved, tmp_path):
    properties = {
        "name": 7,
        "load": 2.5,
        "open": True,
        "zip": "007",
        "tags": {"a": [1]},
        "no": None,
    }
    point = {"type": "Point", "coordinates": [8.5, 47.3]}
    features = [
        {"type": "Feature", "geometry": point, "properties": properties, "id": each}
        for each in (12, "node/3")
    ]
    write(tmp_path / "a.qtsp", read_problem(saved(json.dumps(features), "a.geojson")))
    write(path := tmp_path / "b.geojson", read_problem(tmp_path / "a.qtsp"))
    assert json.dumps(json.loads(path.read_bytes())["features"]) == json.dumps(features)


@pytest.mark.parametrize(
    "properties",
    [
        {"owner": {"name": "Ann"}, "Title": "Köln"},
        {"street_name": "Ring", "title": "Köln"},
        {"name": {"fr": "Cologne", "default": "Köln"}},
        {"city": "Bonn", "name": {"de": "Köln"}},
        {"names": {"common": {"en": "Cologne"}, "primary": "Köln", "rules": []}},
        {"date": "today", "location": {"name": "Köln"}},
    ],
)
def test_a_feature_goes_by_its_own_name(saved, properties):
    feature = json.loads(GEOJSON) | {"properties": properties}
    assert read_problem(saved(json.dumps(feature), "a.geojson")).names == ("Köln",)


@pytest.mark.parametrize("sort_keys", [False, True])
@pytest.mark.parametrize("count", [1, 3, 6000])
def test_geometries_by_themselves_under_the_name_json(saved, sort_keys, count):
    positions = [[8 + step / 8192, 47.5] for step in range(count)]
    points = [{"type": "Point", "coordinates": each} for each in positions]
    for shape in (
        {"type": "MultiPoint", "coordinates": positions},
        {"type": "GeometryCollection", "geometries": points},
        *points[: count == 1],
    ):
        problem = read_problem(saved(json.dumps(shape, sort_keys=sort_keys), "a.json"))
        assert problem.on_globe and problem.data[:, ::-1].tolist() == positions


def feature_set(system, x, y):
    feature = {"attributes": {"OBJECTID": 1, "NAME": "Köln"}, "geometry": {"x": x, "y": y}}
    return json.dumps({"fields": [], "spatialReference": {"wkid": system}, "features": [feature]})


def test_arcgis_json(saved):
    for content in (feature_set(4326, 10, 45), feature_set(102100, 1113194.908, 5621521.486)):
        problem = read_problem(saved(content, "a.json"))
        assert problem.names == ("Köln",) and problem.on_globe
        assert problem.data[0].tolist() == pytest.approx([45, 10])
    with pytest.raises(InputError, match="WGS 84"):
        read_problem(saved(feature_set(2056, 26, 12), "a.json"))


@pytest.mark.parametrize(
    ("other", "names", "words"),
    [
        ("AB", "AB", "2 placemarks repeat"),
        ("ABC", "ABC", "could be an older copy"),
        ("CD", "ABCD", "from 2 lists"),
    ],
)
def test_a_copy_of_a_list_in_a_kmz_counts_once(saved, other, names, words):
    mark = "<Placemark><name>{}</name><Point><coordinates>8,{}</coordinates></Point></Placemark>"
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for member, stops in (("files/copy.kml", other), ("doc.kml", "AB")):
            marks = "".join(mark.format(stop, ord(stop)) for stop in stops)
            archive.writestr(zipfile.ZipInfo(member), f"<kml>{marks}</kml>")
    notices = []
    assert read_problem(saved(content.getvalue(), "a.kmz"), notices.append).names == tuple(names)
    assert words in notices[0]


@pytest.mark.parametrize("text", ["6.96,50.94,0 6.96,50.94,0", "6.96, 50.94\n6.96 , 50.94"])
def test_a_kml_point_may_repeat_its_position(saved, text):
    problem = read_problem(saved(KML.replace("6.96,50.94,0", text), "a.kml"))
    assert problem.data.tolist() == [[50.94, 6.96]]


def test_geojson_holds_no_nan_and_no_infinity(read, tmp_path):
    stops = '[{"name": "A", "lat": 47, "lon": 8, "a": NaN, "b": [1e999, -Infinity, 2], "c": "NaN"}]'
    write(path := tmp_path / "a.geojson", read(stops, "t.json"))
    content = json.loads(path.read_bytes(), parse_constant=pytest.fail)
    properties = content["features"][0]["properties"]
    assert [properties[key] for key in "abc"] == [None, ["Infinity", "-Infinity", 2], "NaN"]
