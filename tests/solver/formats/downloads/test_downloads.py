import json
import time

import pytest

from solver import Cancelled, InputError, Observer
from solver.formats.downloads import download as downloading
from solver.formats.downloads import kept
from solver.formats.downloads.download import download
from solver.formats.downloads.regions import Region, parts_of, read_regions, regions_named
from solver.formats.downloads.server import MapServer, ServerError
from solver.spaces.roads.area import Area
from tests.map_server import TOWN, closed_address, make_certificate, serving

DATED = "/alderwick-260101.osm.pbf"


def fetch(name="alderwick", progress=None):
    server = MapServer()
    offer = server.offer(regions_named(name, server.regions())[0])
    return download(server, offer, progress or Observer())


def break_off(site):
    site.pieces = lambda body: [body[:5000]]
    with pytest.raises(ServerError, match=r"broke off|no connection"):
        fetch()
    site.pieces = lambda body: [body]
    assert [(each.size, each.is_unfinished) for each in kept.kept_maps()] == [(5000, True)]


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("alderwick", ["Älderwick (Alder Town)"]),
        (" ALDER town", ["Älderwick (Alder Town)"]),
        ("Smallville, New York", ["New York"]),
        ("Nortland", ["Northland"]),
        ("north", ["North America", "Northland"]),
        ("US", ["United States of America", "New York"]),
        ("Atlantis", []),
        (" ,", []),
    ],
)
def test_regions_are_found_as_people_type_them(map_site, typed, names):
    assert [each.name for each in regions_named(typed, read_regions(map_site.index()))] == names


def test_american_states_are_parts_of_their_country(map_site):
    assert [each.name for each in parts_of("us", read_regions(map_site.index()))] == ["New York"]


@pytest.mark.parametrize("content", [b"", b"<html>Log in</html>", b"[]", b'{"features": [1]}'])
def test_what_is_no_list_of_regions_is_said_to_be_none(map_site, content):
    map_site.pages["/index-v1-nogeom.json"] = 200, content
    with pytest.raises(ServerError, match="no list of regions"):
        MapServer().regions()


def test_an_entry_without_a_map_is_passed_over():
    entries = [None, {"id": "a"}, {"id": 1, "urls": {"pbf": ""}}, {"id": "b", "urls": {"pbf": "b"}}]
    content = json.dumps({"features": [{"properties": entry} for entry in entries]})
    assert read_regions(content.encode()) == [Region("b", "B", "", "b")]


def test_a_map_is_downloaded_and_kept_and_nothing_else_is_sent(map_site):
    assert fetch().read_bytes() == TOWN
    assert [(each.title, each.size) for each in kept.kept_maps()] == [("Alderwick", len(TOWN))]
    assert [path for _, path, _ in map_site.requests][-2:] == [f"{DATED}.md5", DATED]
    sent = {name for *_, headers in map_site.requests for name in headers}
    assert sent == {"Host", "User-Agent", "Accept-Encoding", "Connection"}


@pytest.mark.parametrize("resumes", [True, False])
def test_a_download_that_broke_off_goes_on(map_site, resumes):
    map_site.resumes = resumes
    break_off(map_site)
    assert fetch().read_bytes() == TOWN
    assert map_site.ranges() == ["bytes=5000-"] and len(kept.kept_maps()) == 1


def test_the_start_of_an_older_file_is_not_used(map_site):
    break_off(map_site)
    map_site.maps["alderwick"] = TOWN[::-1]
    assert fetch().read_bytes() == TOWN[::-1]
    assert not map_site.ranges() and len(kept.kept_maps()) == 1


def test_a_cancelled_download_keeps_what_it_has(map_site, monkeypatch):
    class Impatient(Observer):
        share = 0

        def measuring(self, share):
            self.share = share

        def should_stop(self):
            return self.share > 0

    def slowly(body):
        yield body[:3000]
        time.sleep(0.1)
        yield body[3000:]

    monkeypatch.setattr(downloading, "_SAVE_SECONDS", 0)
    monkeypatch.setattr(downloading, "_CHUNK_BYTES", 3000)
    map_site.pieces = slowly
    with pytest.raises(Cancelled):
        fetch(progress=Impatient())
    assert fetch().read_bytes() == TOWN and map_site.ranges() == ["bytes=3000-"]


def test_a_damaged_download_is_deleted_and_the_earlier_map_stays(map_site):
    path = fetch()
    map_site.pieces = lambda body: [body[:-1], b"?"]
    with pytest.raises(ServerError, match="does not match its checksum"):
        fetch()
    assert [each.path for each in kept.kept_maps()] == [path] and path.read_bytes() == TOWN


def test_the_checksum_may_stand_beside_the_undated_address_but_must_be_there(map_site):
    map_site.pages[f"{DATED}.md5"] = 404, b""
    assert fetch().read_bytes() == TOWN
    map_site.pages["/alderwick-latest.osm.pbf.md5"] = 200, b"<html>"
    with pytest.raises(ServerError, match="no checksum"):
        fetch()


def test_a_region_past_the_limit_is_not_fetched(map_site):
    with pytest.raises(InputError, match=r"Northland is 4\.4 GB, and QTSP opens at most 1 GB"):
        fetch("Northland")
    assert map_site.requests[-1][0] == "HEAD"


@pytest.mark.parametrize(("name", "is_trusted"), [("IP:127.0.0.1", False), ("DNS:a.test", True)])
def test_a_bad_certificate_is_refused(tmp_path, monkeypatch, name, is_trusted):
    with serving(certificate := make_certificate(tmp_path, name)) as site:
        if is_trusted:
            monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        with pytest.raises(ServerError, match=r"certificate of 127\.0\.0\.1:\d+ cannot be trusted"):
            MapServer(site.address).regions()
        assert not site.requests


def test_with_no_connection_it_says_so():
    with pytest.raises(ServerError, match=r"no connection to 127\.0\.0\.1"):
        MapServer(closed_address()).regions()


def test_only_the_named_server_is_asked_and_only_securely(map_site, tmp_path):
    latest = "/alderwick-latest.osm.pbf"
    map_site.pages[latest] = 302, b"", {"Location": map_site.address.replace("s:", ":") + DATED}
    assert fetch().read_bytes() == TOWN
    with serving(tmp_path / "certificate.pem") as other:
        map_site.pages[latest] = 302, b"", {"Location": other.address + DATED}
        with pytest.raises(ServerError, match="passes this on"):
            fetch()
        map_site.pages = {"/index-v1-nogeom.json": (200, other.index())}
        assert fetch().read_bytes() == TOWN and not other.requests
    map_site.pages = {latest: (302, b"", {"Location": latest})}
    with pytest.raises(ServerError, match="error 302"):
        fetch()


@pytest.mark.parametrize("address", ["ftp://127.0.0.1", "maps", "https://", "https://127.0.0.1:x"])
def test_an_unusable_address_is_refused(address):
    with pytest.raises(InputError, match="starts with https://"):
        MapServer(address)


def test_a_file_stays_in_the_folder_whatever_its_region_is_called():
    assert kept.path_of(Region("../../a.b", "", "", "")) == kept.folder() / "a-b.osm.pbf"


def test_the_last_map_is_remembered_and_a_file_of_the_user_is_never_deleted(tmp_path):
    first, second = (tmp_path.resolve() / name for name in ("a.osm", "b.osm"))
    for path in (first, second):
        path.touch()
        kept.remember(path, Area(1, 2, 3, 4))
    assert kept.last_map()[:2] == (second, (1, 2, 3, 4))
    kept.remove(kept.kept_maps()[0])
    assert second.exists() and kept.last_map() is None
    assert [each.path for each in kept.kept_maps()] == [first]
    (kept.folder() / "opened.json").write_text("[[1")
    assert kept.kept_maps() == []
