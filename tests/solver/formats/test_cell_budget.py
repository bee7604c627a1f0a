"""Small files that stand for huge tables are refused, or read in little memory."""

import json
import tracemalloc

import pytest

from solver import InputError
from solver.formats import read_problem
from tests.archives import ods, repacked
from tests.solver.formats.table.test_reading import workbook

LONG = "w" * 30_000
TEXT = f"<table:table-cell><text:p>{LONG}</text:p></table:table-cell>"
SPACES = '<text:s text:c="1000"/>' * 110_000


def shared_text():
    """A workbook in which every row refers to the same long text."""
    kind = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    rows = b'<row><c t="s"><v>0</v></c></row>' * 4000 + b"</sheetData>"
    content = workbook(S=[[1, 2]])
    for member, change in {
        "xl/worksheets/sheet1.xml": lambda xml: xml.replace(b"</sheetData>", rows),
        "docProps/app.xml": lambda _: f'<sst xmlns="{space}"><si><t>{LONG}</t></si></sst>',
        "[Content_Types].xml": lambda xml: xml.replace(
            b"<Override",
            b'<Override PartName="/docProps/app.xml" ContentType="%s"/><Override' % kind,
            1,
        ),
    }.items():
        content = repacked(content, member, change)
    return content


def multipoint():
    geometry = {"type": "MultiPoint", "coordinates": [[8, 47]] * 4000}
    return json.dumps({"type": "Feature", "geometry": geometry, "properties": {"note": LONG}})


def sparse(count):
    return [{"x": number, "y": 1, f"k{number}": 1} for number in range(count)]


TOO_LARGE = {
    "rows.ods": lambda: ods(
        f'<table:table-row table:number-rows-repeated="190000">{TEXT}</table:table-row>'
    ),
    "columns.ods": lambda: ods(
        "<table:table-row>"
        + TEXT.replace("cell>", 'cell table:number-columns-repeated="16000">', 1)
        + "</table:table-row>"
    ),
    "spaces.ods": lambda: ods(f"<table:table-row>{TEXT.replace(LONG, SPACES)}</table:table-row>"),
    "shared.xlsx": shared_text,
    "many.geojson": multipoint,
    "many.kml": lambda: (
        f"<kml><Placemark><name> {LONG}</name>"
        + "<Point><coordinates>8,47</coordinates></Point>" * 4000
        + "</Placemark></kml>"
    ),
    "sparse.json": lambda: json.dumps(sparse(3200)),
}


@pytest.fixture
def peak(monkeypatch):
    # Reading a file reserves so many bytes, which would hide all else.
    monkeypatch.setattr("solver.formats.files.MAX_SHEET_BYTES", 1_000_000)
    tracemalloc.start()
    yield lambda: tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()


@pytest.mark.parametrize("name", TOO_LARGE)
def test_what_a_small_file_repeats_counts_each_time(saved, peak, name):
    with pytest.raises(InputError, match="limit of"):
        read_problem(saved(TOO_LARGE[name](), name))
    assert peak() < 80e6


def test_the_tables_of_a_json_file_share_the_limit(read, monkeypatch):
    monkeypatch.setattr("solver.base.limits.MAX_SHEET_CELLS", 1000)
    assert read(json.dumps({"a": sparse(25)}), "t.json").size == 25
    with pytest.raises(InputError, match="limit of 1,000 cells"):
        read(json.dumps({"a": sparse(25), "b": sparse(25)}), "t.json", sheet="a")


def test_keys_that_few_records_have_take_little_memory(read, peak):
    problem = read(json.dumps(sparse(500)), "t.json")
    assert problem.sheet.columns[3][:3] == ("", "1", "")
    assert peak() < 50 * 500 * 500


def test_a_long_key_is_not_repeated_for_each_value_under_it(read):
    stop = {"x": 1, "y": 2, LONG: {"a": 1, "b": 2}}
    assert read(json.dumps([stop]), "t.json").sheet.header == ("x", "y", LONG)
