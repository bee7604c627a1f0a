"""Hours, service, loads and vehicles in a table, in the ways in which people write them."""

import datetime
import re
from math import inf

import openpyxl
import pytest

from solver import InputError
from solver.formats.registry import read_project
from solver.formats.table.choices import Choices
from solver.formats.table.day.edits import term_text, with_term_typed
from solver.formats.table.writer import tab_separated
from solver.problem.source_table import Role
from solver.reporting.command_line import as_text, wording_remedies
from solver.runs.project import Project

MORNING, AFTERNOON = ((540, 630),), ((780, 1020),)


@pytest.fixture
def read(tmp_path):
    def read(titles, *rows, **choices):
        """Read three stops or more, of which the first is a depot. Bars part the cells."""
        lines = [f"name|lat|lon|{titles}", "Depot|47.1|9.5"]
        lines += [f"Stop {n}|47.1{n}|9.5{n}|{row}" for n, row in enumerate(rows, 1)]
        (path := tmp_path / "day.tsv").write_text("\n".join(lines).replace("|", "\t"), "utf-8")
        read.said = said = []
        with wording_remedies():
            chosen = Choices(**{"reads_day": True} | choices)
            return read_project(path, as_text(said.append), choices=chosen).problem

    return read


def of_stops(problem, name):
    return [getattr(problem.day.terms_of(stop), name) for stop in range(1, problem.size)]


@pytest.mark.parametrize(
    "titles",
    [
        "From|Until",
        "tw_start|tw_end",
        "time_window_start|time_window_end",
        "slot_start|slot_end",
        "earliest|latest",
        "ready_time|due_date",
        "hora_inicio|hora_fin",
        "von|bis",
        "twstart|twend",
        "Zeitfenster Start|Zeitfenster Ende",
        "Heure de début|Heure de fin",
        "Opens|Closes",
        "Lieferzeit von|Lieferzeit bis",
        "Not before|deadline_min",
        "StartTime|EndTime",
        "van|tot",
        "Customer's earliest|Customer's latest",
        "Service start|Service end",
        "tw_min|tw_max",
    ],
)
def test_titles_of_a_window(read, titles):
    assert of_stops(read(titles, "09:00|10:30", "13:00|17:00"), "windows") == [MORNING, AFTERNOON]


@pytest.mark.parametrize(
    "rows",
    [
        ("9:00 AM|10:30 AM", "1:00 PM|5 pm"),
        ("2025-05-26 09:00:00|2025-05-26 10:30:00", "2025-05-26T13:00|2025-05-26T17:00+02:00"),
        ("5/26/2025 9:00 AM|5/26/2025 10:30 AM", "5/26/2025 1:00 PM|5/26/2025 5:00 PM"),
        ("26.05.2025 09:00|26.05.2025 10:30", "26.05.2025 13:00|17:00"),
        ("540|630", "780|1020"),
        ("540.0|630.0", "780.0|1020.0"),
        ("0900|1030", "1300|1700"),
        ("9.00|10.30", "13.00|17.00"),
        ("32400|37800", "46800|61200"),
        ("0.375|0.4375", "0.541666667|0.708333333"),
        ("45803.375|45803.4375", "45803.5416666667|45803.7083333333"),
        ("9h|10h30", "13 Uhr|17:00:00"),
    ],
)
def test_ways_to_write_a_time(read, rows):
    assert of_stops(read("From|Until", *rows), "windows") == [MORNING, AFTERNOON]


@pytest.mark.parametrize("title", ["time_window", "Zeitfenster", "opening_hours", "Appointment"])
def test_windows_in_one_cell(read, title):
    problem = read(title, "09:00-10:30", "AM", "ohne", "Sa 07:00-13:00", "8-12, 13-17", "bis 10:00")
    two = ((480, 720), *AFTERNOON)
    expected = [MORNING, ((0, 720),), (), ((420, 780),), two, ((0, 600),)]
    assert of_stops(problem, "windows") == expected


def test_numbered_windows_are_alternatives_and_other_roles_must_hold_too(read):
    problem = read("From 1|To 1|From 2|To 2", "9:00|10:30|13:00|17:00", "9:00|||")
    assert of_stops(problem, "windows") == [MORNING + AFTERNOON, ((540, inf),)]
    assert of_stops(read("Opening hours|Deadline", "9-17|10:30"), "windows") == [MORNING]
    with pytest.raises(InputError, match=r"row 3: No time fits"):
        read("Opening hours|Appointment", "9-17|18:00")


@pytest.mark.parametrize(
    ("titles", "rows", "choice", "windows"),
    [
        ("From|To", ("900|1030", "1300|1700"), {"time_numbers": "hhmm"}, [MORNING, AFTERNOON]),
        ("From|To", ("9|10.5", "13|17"), {"time_numbers": "hours"}, [MORNING, AFTERNOON]),
        ("From|To", ("9|10.3", "13|17"), {"time_numbers": "h.mm"}, [MORNING, AFTERNOON]),
        ("From|To", ("9:00|10:30", "1:00|5:00"), {"clock": "12"}, [MORNING, AFTERNOON]),
        ("Hours", ("9-5",), {"clock": "12"}, [((540, 1020),)]),
        ("Hours", ("Mo-Fr 8-18; Sa 9:00-10:30",), {"weekday": "saturday"}, [MORNING]),
    ],
)
def test_a_time_that_could_mean_two_things_is_asked_about(read, titles, rows, choice, windows):
    option = f"--{next(iter(choice)).replace('_', '-')}"
    with pytest.raises(InputError, match=rf"row \d: .*{option}"):
        read(titles, *rows)
    assert of_stops(read(titles, *rows, **choice), "windows") == windows


def test_early_hours_before_a_morning_are_no_question(read):
    problem = read("From|To", "4:30|5:30", "6:00|8:00")
    assert of_stops(problem, "windows") == [((270, 330),), ((360, 480),)]


def test_a_reversed_window_names_its_row_and_a_night_passes_midnight(read):
    rows = "22:00|02:00", "10:00|09:00", "23:00|25:30"
    with pytest.raises(InputError, match=r"row 4: The window '10:00 to 09:00' ends before it"):
        read("From|To", *rows)
    problem = read("From|To", *rows, skip_bad_rows=True)
    assert of_stops(problem, "windows") == [((1320, 1560),), ((1380, 1530),)]
    assert [each.row for each in problem.left_out] == [4]
    assert "row 3 was read as going on past midnight" in read.said[0]


@pytest.mark.parametrize(
    ("titles", "rows", "words"),
    [
        ("Time window", ("12:00", "9-10"), "was read as an appointment"),
        ("Date|Until", ("2025-05-26|9:00", "2025-05-27|9:00"), "Not used.*'Date'"),
        ("Deadline", ("1748250000", "1748253600"), "Not used.*'Deadline'"),
    ],
)
def test_what_could_be_meant_otherwise_is_said(read, titles, rows, words):
    read(titles, *rows)
    assert re.search(words, " ".join(read.said))


def test_dates_may_pass_midnight_but_not_be_two_days(read):
    night = "05/06/2025 23:00|05/07/2025 01:00", "05/07/2025 02:00|05/07/2025 03:00"
    assert of_stops(read("From|To", *night), "windows") == [((1380, 1500),), ((1560, 1620),)]
    with pytest.raises(InputError, match=r"row 5: .* another day"):
        read("Appointment", "2025-05-26 09:00", "2025-05-26 11:00", "2025-05-27 09:30")


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("service", ("4", "60.0")),
        ("service_time_min", ("4", "60")),
        ("dwell_mins", ("4", "60")),
        ("Duration (min)", ("4", "60")),
        ("Minutes", ("4", "60")),
        ("Servicezeit in Sekunden", ("240", "3600")),
        ("Time at stop", ("0:04", "1:00:00")),
        ("Dauer", ("4 Min.", "1 h")),
        ("Durée de service", ("4", "60")),
    ],
)
def test_service(read, title, cells):
    assert of_stops(read(title, *cells), "service") == [4, 60]


@pytest.mark.parametrize(
    ("cells", "unit"),
    [(("900", "1800"), "seconds"), (("0.25", "0.5"), "hours"), (("15:00", "30:00"), "minutes")],
)
def test_service_in_an_unknown_unit_is_asked_about(read, cells, unit):
    with pytest.raises(InputError, match=f"--service-unit {unit}"):
        read("service", *cells)
    assert of_stops(read("service", *cells, service_unit=unit), "service") == [15, 30]


@pytest.mark.parametrize(
    ("title", "unit"),
    [
        ("demand", ""),
        ("demand_kg", "kg"),
        ("package_weight", ""),
        ("Boxes", "boxes"),
        ("Gewicht [kg]", "kg"),
        ("Volume (m³)", "m³"),
        ("No. of parcels", "parcels"),
    ],
)
def test_loads(read, title, unit):
    problem = read(title, "2", "0,5", "")
    assert (of_stops(problem, "load"), problem.day.load_unit) == ([2, 0.5, 0], unit)


@pytest.mark.parametrize("cell", ["-2", "3 lb", "2 + 1"])
def test_a_load_that_is_unlike_the_others_names_its_row(read, cell):
    with pytest.raises(InputError, match="row 5"):
        read("Weight", "2 kg", "3 kg", cell)


@pytest.mark.parametrize("title", ["vehicle_id", "Driver", "Fahrzeug", "Van", "Assigned truck"])
def test_vehicles(read, title):
    problem = read(title, "Tom", "Eva", " tom", "any")
    assert of_stops(problem, "vehicle") == ["Tom", "Eva", "Tom", ""]
    assert [vehicle.name for vehicle in problem.day.vehicles] == ["Tom", "Eva"]


@pytest.mark.parametrize(
    "column",
    [
        "Service=Express",
        "Driver notes=Ring",
        "Vehicle type=Van",
        "Travel time=5",
        "Service fee=4",
        "Order=24 Gipfeli",
        "From=Alice",
        "due_date=2025-05-26",
        "time=2025-05-26 10:03:17",
        "Vehicle capacity=20",
        "Slot=3",
        "Phone=0900",
        "Load ID=12",
        "Max weight=3500",
    ],
)
def test_columns_that_only_resemble_those_of_a_day(read, column):
    title, cell = column.split("=")
    assert not read(title, cell, cell).has_day


def test_columns_that_do_not_count_are_named(read):
    table = "Until|Boxes|Weight|Whenever|Driver", "9:00|2|7|10:00|Tom"
    assert not read(*table, reads_day=False).has_day
    assert "ignored: 'Until', 'Boxes', 'Weight', 'Whenever' and 'Driver'" in read.said[-1]
    assert "--depart" in read.said[-1]
    read(*table)
    assert any("Not used" in text and "'Boxes' and 'Whenever'" in text for text in read.said)
    columns = {Role.EARLIEST: "Whenever", Role.LATEST: "0", Role.LOAD: "5", Role.VEHICLE: "0"}
    terms = read(*table, reads_day=False, columns=columns).day.terms_of(1)
    assert (terms.windows, terms.load, terms.vehicle) == (((600, inf),), 2, "")


def test_a_workbook_with_a_start_and_an_end(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ("Patient", "lat", "lon", "From", "Appointment", "Duration"),
        ("Home", 47.1, 9.5, datetime.time(6, 30)),
        ("Ann", 47.2, 9.5, None, datetime.time(7, 0), datetime.timedelta(minutes=20)),
        ("Bob", 47.3, 9.5, None, datetime.time(14, 35), 15),
        ("Office", 47.4, 9.5),
    ):
        book.active.append(row)
    book.save(path := tmp_path / "day.xlsx")
    problem = read_project(path, choices=Choices(reads_day=True, depots="take")).problem
    assert (problem.start, problem.end, problem.day.departure) == (0, 3, 390)
    assert of_stops(problem, "windows") == [((420, 420),), ((875, 875),), ()]
    assert of_stops(problem, "service") == [20, 15, None]
    assert read_project(path, choices=Choices(reads_day=True)).problem.end is None


def test_a_square_of_times_may_have_hours_before_it(tmp_path):
    (path := tmp_path / "times.csv").write_text(
        "stop,window,service,A,B,C\nA,,,0,5,7\nB,9:00-10:30,4,5,0,3\nC,13-17,6,7,3,0\n"
    )
    problem = read_project(path, choices=Choices(reads_day=True)).problem
    assert problem.data[1].tolist() == [5, 0, 3]
    assert of_stops(problem, "windows") == [MORNING, AFTERNOON]
    assert problem.sheet.header == ("name", "window", "service")


def test_a_square_of_times_may_have_hours_after_it(tmp_path):
    (path := tmp_path / "times.csv").write_text(
        "stop,A,B,C,D,window,boxes\nA,0,5,7,1,,\nB,5,0,3,1,9:00-10:30,4\nC,7,3,0,1,13-17,6\n"
        "D,1,1,1,0,,2\n"
    )
    problem = read_project(path, choices=Choices(reads_day=True)).problem
    assert problem.data[1].tolist() == [5, 0, 3, 1]
    assert of_stops(problem, "windows") == [MORNING, AFTERNOON, ()]
    assert of_stops(problem, "load") == [4, 6, 2]


def test_a_column_of_the_day_does_not_name_the_stops(tmp_path):
    (path := tmp_path / "day.csv").write_text("id,lat,lon,driver\n7,47.1,9.5,Tom\n8,47.2,9.5,Eva\n")
    assert read_project(path, choices=Choices(reads_day=True)).problem.names == ("7", "8")


@pytest.mark.parametrize(
    "text", ["08:00–09:00", "until 10:00", "09:15", "22:00–01:00+1", "", "08:00–09:00, from 14:00"]
)
def test_typed_terms_reach_the_table_too(read, tmp_path, text):
    problem = read("From|Until|Service (s)", "9:00|10:30|240", "13:00|17:00|300")
    typed = {Role.WINDOW: text, Role.SERVICE: "7.5", Role.LOAD: "3", Role.VEHICLE: "Eva"}
    for role, each in typed.items():
        problem = with_term_typed(problem, 1, role, each)
    assert {role: term_text(problem, 1, role) for role in typed} == typed
    (path := tmp_path / "back.tsv").write_text(tab_separated(Project(problem), print), "utf-8")
    assert read_project(path, choices=Choices(reads_day=True)).problem.day == problem.day
