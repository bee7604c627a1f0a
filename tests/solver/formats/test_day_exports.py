"""Every export of a day has its vehicles, its times and its unserved stops, and reads back."""

import csv
import datetime
import json
import re
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import openpyxl
import pytest

from solver.formats.geo.phone_page import dialled_numbers
from solver.formats.registry import read_project, write
from solver.formats.table.choices import Choices
from solver.problem.day import Vehicle
from solver.runs.export_options import ExportOptions
from tests.small_day import MARKUP, REASON, TABLE, planned_day

AS_DAY = Choices(reads_day=True, depots="take")


@pytest.fixture
def project(tmp_path):
    return planned_day(tmp_path)


def terms_by_name(problem):
    return {problem.name_of(stop): problem.day.terms_of(stop) for stop in range(problem.size)}


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "gpx", "kml", "geojson"])
def test_a_day_reads_back_with_what_was_changed_since(project, tmp_path, suffix):
    day = project.problem.day.with_vehicle(0, Vehicle("Maria"))
    day = day.with_terms(2, replace(day.terms_of(2), windows=((600, 660), (840, 900))))
    problem = project.problem.with_constraints(day=day)
    write(path := tmp_path / f"out.{suffix}", replace(project, problem=problem))
    notices = []
    back = read_project(path, notices.append, choices=AS_DAY).problem
    assert (back.size, terms_by_name(back)) == (problem.size, terms_by_name(problem))
    assert (back.start, back.name_of(back.end), back.day.departure) == (0, "Office", 480)
    assert not [title for title in back.sheet.header if title.startswith(("planned", "unserved"))]
    assert {each.code for each in notices if each.level.name in ("DOUBT", "WARNING")} <= {
        "addresses-unchecked"
    }
    assert not read_project(path).problem.has_day


def test_a_table_has_the_vehicle_the_times_and_the_reasons(project, tmp_path):
    write(tmp_path / "out.csv", project)
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    shown = "stop", "planned_vehicle", "planned_arrival", "planned_start", "planned_departure"
    assert [[row[title] for title in shown] for row in rows[:2]] == [
        ["1", "Tom", "", "", "08:00"],
        ["2", "Tom", "08:11", "09:00", "09:05"],
    ]
    assert [row["planned_vehicle"] for row in rows] == ["Tom"] * 4 + ["Eva"] * 3 + [""]
    assert [row["planned_on_board"] for row in rows[:3]] == ["5", "3", "0"]
    assert (rows[-1]["name"], rows[-1]["unserved_reason"]) == ("Early", REASON)
    write(tmp_path / "out.xlsx", project)
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active["D3"].value == datetime.time(9)


def test_geojson_has_the_vehicle_the_times_and_the_reasons(project, tmp_path):
    write(tmp_path / "out.geojson", project)
    features = json.loads((tmp_path / "out.geojson").read_bytes())["features"]
    *points, tom, _ = (feature["properties"] for feature in features)
    named = {each["name"]: each for each in points}
    planned = [named["Ann"][key] for key in ("route_stop", "planned_vehicle", "planned_start")]
    assert (planned, named["Early"]["unserved_reason"]) == ([2, "Tom", "09:00"], REASON)
    assert (tom["vehicle"], tom["departure"], tom["load"]) == ("Tom", "08:00", 5)


@pytest.mark.parametrize(("lines", "counts"), [("route", [2, 0]), ("track", [0, 2])])
def test_gpx_has_numbers_and_the_line_that_was_chosen(project, tmp_path, lines, counts):
    write(tmp_path / "out.gpx", replace(project, export_options=ExportOptions(gpx_lines=lines)))
    root = ElementTree.parse(tmp_path / "out.gpx").getroot()
    assert [len(root.findall(f"{{*}}{tag}")) for tag in ("rte", "trk")] == counts
    marks = {each.findtext("{*}name"): each.findtext("{*}desc") for each in root.findall("{*}wpt")}
    assert marks["Tom 2. Ann"].startswith("09:00 · 09:00–10:00")
    assert REASON in marks["Not served: Early"]


def test_the_phone_page_has_a_card_for_each_stop_and_keeps_text_as_text(project, tmp_path):
    class Page(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.append((tag, dict(attributes)))

        def handle_data(self, data):
            texts.append(data)

    def keys(options):
        write(tmp_path / "out.html", replace(project, export_options=options))
        return set(re.findall(r'checkbox" data-key="(\w+)', page.read_text("utf-8")))

    tags, texts, page = [], [], tmp_path / "out.html"
    monday, tuesday = (ExportOptions(datetime.date(2027, 1, day)) for day in (4, 5))
    assert keys(tuesday).isdisjoint(keys(monday)) and len(keys(monday)) == 3
    Page().feed(page.read_text("utf-8"))
    names, links = [tag for tag, _ in tags], [each["href"] for tag, each in tags if tag == "a"]
    assert [names.count(tag) for tag in ("article", "script", "img")] == [8, 1, 0]
    assert not [each for _, each in tags if "src" in each]
    assert {MARKUP, "Key code 0471", "09:00", "Monday, 4 January 2027"} <= {*texts}
    assert f"Not served: {REASON}." in texts and "Check the address: house not found." in texts
    assert "tel:+4231234567" in links
    assert "https://www.google.com/maps/dir/?api=1&destination=47.150000%2C9.500000" in links


@pytest.mark.parametrize(
    ("cell", "numbers"),
    [
        ("+41 (0)79 123 45 67 / 044 222 33 44", ["+41791234567", "0442223344"]),
        ("089/123456", ["089123456"]),
        ("(555) 010-9999 ext. 12", ["5550109999"]),
        ("0791234567, 0442223344", ["0791234567", "0442223344"]),
        ("ask Ann", []),
    ],
)
def test_what_is_dialled(cell, numbers):
    assert dialled_numbers(cell) == numbers


def test_a_faulty_time_in_a_file_of_points_is_named(tmp_path):
    features = [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [9.5, north]}}
        | {"properties": {"window": window}}
        for north, window in ((47.1, "9:00-10:00"), (47.2, "11:00-10:00"))
    ]
    (path := tmp_path / "a.geojson").write_text(json.dumps(features))
    notices = []
    assert not read_project(path, notices.append, choices=AS_DAY).problem.has_day
    assert (notices[-1].code, notices[-1].values["point"]) == ("day-of-points-unread", 2)


def test_a_project_that_was_saved_without_its_hours_names_them_and_can_use_them(tmp_path):
    (table := tmp_path / "day.csv").write_text(TABLE, "utf-8")
    write(path := tmp_path / "day.qtsp", saved := read_project(table))
    notices = []
    assert read_project(path, notices.append).problem == saved.problem
    assert [each.code for each in notices] == ["day-columns-ignored"]
    assert read_project(path, choices=AS_DAY).problem.day.terms_of(1).windows == ((540, 600),)
