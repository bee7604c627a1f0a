import csv
import datetime
import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook

from solver import InputError, Result
from solver.formats import read_problem, write
from solver.problem import editing
from solver.runs.project import Project
from tests.support import SAMPLES

STOPS = """\
name,lat,lon,code,stop,balance
=1+1,47.5,8.25,007,a,-5
<b>&,-33.75,-70.125,12345678901234567890,b,1.50
Köln,50.94,6.96,+41 44,c,
"""


def routed(problem, tour=None):
    tour = np.arange(problem.size) if tour is None else np.array(tour)
    return Project(problem, runs=(Result.of_tour(problem, tour),), shown=0)


@pytest.fixture
def stops(saved):
    return read_problem(saved(STOPS, "stops.csv"))


def test_csv_gives_the_rows_back_in_route_order(stops, tmp_path):
    write(path := tmp_path / "a.csv", project := routed(stops, [0, 2, 1]))
    header, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
    assert header == ["route_stop", *STOPS.split()[0].split(","), "leg_km", "total_km"]
    assert [row[:-2] for row in rows] == [
        ["1", "'=1+1", "47.5", "8.25", "007", "a", "-5"],
        ["2", "Köln", "50.94", "6.96", "'+41 44", "c", ""],
        ["3", "<b>&", "-33.75", "-70.125", "12345678901234567890", "b", "1.50"],
        ["4", "'=1+1", "47.5", "8.25", "007", "a", "-5"],
    ]
    assert float(rows[-1][-1]) == pytest.approx(project.route().length, rel=1e-14)


def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers(stops, tmp_path):
    write(tmp_path / "a.xlsx", routed(stops))
    _, first, second, *_ = load_workbook(tmp_path / "a.xlsx").active.rows
    assert [cell.value for cell in first] == [1, "=1+1", 47.5, 8.25, "007", "a", -5, 0, 0]
    assert first[1].data_type == "s"
    assert second[4].value == "12345678901234567890"
    assert (second[6].value, second[6].number_format) == (1.5, "0.00")


def test_dates_and_formats_of_a_workbook_outlive_a_project(tmp_path):
    book, day = Workbook(), datetime.datetime(2026, 5, 1)
    book.active.append(["x", "y", "due", "zip", "paid"])
    book.active.append([1, 2, day, 7, True])
    book.active["D2"].number_format = "000"
    book.save(tmp_path / "in.xlsx")
    write(tmp_path / "a.qtsp", read_problem(tmp_path / "in.xlsx"))
    for name in ("a.xlsx", "a.csv"):
        write(tmp_path / name, read_problem(tmp_path / "a.qtsp"))
    assert [*load_workbook(tmp_path / "a.xlsx").active.values][1] == (1, 2, day, 7, True)
    assert (tmp_path / "a.csv").read_text().split()[1] == "1,2,2026-05-01,007,TRUE"


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize("is_open", [False, True])
@pytest.mark.parametrize("source", ["places_excel_de.csv", "places.xlsx", "small.csv"])
def test_a_route_reads_back_as_the_same_table(tmp_path, source, suffix, is_open):
    problem = replace(read_problem(SAMPLES / source), is_open=is_open)
    write(tmp_path / f"a{suffix}", routed(problem))
    back = read_problem(tmp_path / f"a{suffix}")
    assert (back.data.tolist(), back.names) == (problem.data.tolist(), problem.names)
    assert back.sheet.header == problem.sheet.header


@given(st.text(st.sampled_from("=+-@' \t\n\",;1aé<\x01"), min_size=1, max_size=6))
def test_any_note_reads_back(stops, tmp_path, note):
    columns = (*stops.sheet.columns[:-1], (note, "", ""))
    problem = replace(stops, sheet=replace(stops.sheet, columns=columns))
    for name in ("a.csv", "a.xlsx", "a.qtsp"):
        write(tmp_path / name, routed(problem))
        assert read_problem(tmp_path / name).sheet.columns[-1][0].strip() == note.strip()


def test_edits_reach_the_table(saved, tmp_path):
    problem = read_problem(saved("GPS;note\n47,5 8,25;a\n1,5 2,5;b\n3,5 4,5;c", "a.csv"))
    problem = editing.without_cities(problem, [1])
    problem = editing.with_coordinates(problem, [1], [(-3.5, 4)])
    problem = editing.with_city_at(problem, (9, 9.5), "New")
    write(tmp_path / "b.csv", problem)
    back = read_problem(tmp_path / "b.csv")
    assert back.data.tolist() == [[47.5, 8.25], [-3.5, 4], [9, 9.5]]
    assert back.sheet.columns[1] == ("a", "c", "New")


def test_a_distance_table_and_its_route(tmp_path):
    problem = read_problem(SAMPLES / "roads.csv")
    write(tmp_path / "a.csv", routed(problem, [0, 1, 2, 3]))
    assert (tmp_path / "a.csv").read_text().split()[:3] == [
        "stop,name,leg,total",
        "1,Depot,0,0",
        "2,A,5,5",
    ]
    with pytest.raises(InputError, match="list of stops"):
        read_problem(tmp_path / "a.csv")
    for name in ("roads.xlsx", "roads.csv", "roads.qtsp"):
        write(tmp_path / name, problem)
        assert read_problem(tmp_path / name) == problem
    write(tmp_path / "a.tsp", problem)
    assert read_problem(tmp_path / "a.tsp").data[1, 3] > 20


@pytest.mark.parametrize("suffix", [".gpx", ".geojson"])
def test_places_read_back_in_route_order(stops, tmp_path, suffix):
    write(tmp_path / f"a{suffix}", routed(stops, [0, 2, 1]))
    notices = []
    back = read_problem(tmp_path / f"a{suffix}", notices.append)
    assert (back.names, [each[:8] for each in notices]) == (("=1+1", "Köln", "<b>&"), ["3 places"])
    assert back.data.tolist() == stops.data[[0, 2, 1]].tolist()
    with pytest.raises(InputError, match="for latitudes and longitudes"):
        write(tmp_path / f"b{suffix}", read_problem(SAMPLES / "line.csv"))


def test_geojson_cuts_a_line_at_the_180th_meridian(tmp_path):
    write(
        tmp_path / "a.geojson",
        routed(replace(read_problem(SAMPLES / "date_line.csv"), is_open=True)),
    )
    line = json.loads((tmp_path / "a.geojson").read_text())["features"][-1]["geometry"]
    assert line["coordinates"] == [[[179.5, 0], [180, 0]], [[-180, 0], [-179.5, 0]]]
