import re
from pathlib import Path

import pytest

from qtsp_gui.desktop.file_types import OWN, SHARED
from solver.formats import registry
from solver.formats.osm import pieces

INSTALLER = Path(__file__).parents[3] / "tools/bundle/installer.nsi"
# Few files with these endings hold stops, or no desktop has a type for them.
NOT_OFFERED = {".txt", ".json", ".jsonl", ".ndjson", ".geojsonl", ".geojsons", ".gz", ".bz2"}


def test_each_format_that_is_read_is_offered():
    suffixes = [suffix for kind in registry.FORMATS if kind.read for suffix in kind.suffixes]
    endings = {Path(f"a{suffix}").suffix for suffix in (*suffixes, *pieces.SUFFIXES)}
    assert endings - NOT_OFFERED == {*OWN, *SHARED}


def test_the_windows_installer_lists_the_same_types():
    listed = re.findall(r"\${action} (\S+) \S+ (\w+)", INSTALLER.read_text(encoding="utf-8"))
    assert dict(listed) == dict.fromkeys(OWN, "ours") | dict.fromkeys(SHARED, "shared")


def test_the_mac_application_lists_them_too():
    pytest.importorskip("PIL", reason="needs the extra 'app'")
    from tools.bundle.branding import mac_properties

    kinds = mac_properties()["CFBundleDocumentTypes"]
    listed = {f".{ending}" for kind in kinds for ending in kind["CFBundleTypeExtensions"]}
    assert listed >= {*OWN, *SHARED}
