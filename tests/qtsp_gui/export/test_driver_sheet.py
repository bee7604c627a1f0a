import datetime
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QDate, Qt
from PySide6.QtGui import QImage, QPainter

from qtsp_gui.export.driver_sheet import DriverSheet
from qtsp_gui.export.pages import Style, width_of, wrapped
from qtsp_gui.export.printout import page_size
from qtsp_gui.export.sheet_dialog import Destination
from qtsp_gui.export.sheet_maps import maps_of
from solver import Metric, Problem, Project, Result
from solver.formats.geo.navigation_links import directions_link
from solver.formats.table.itinerary import itinerary_of
from solver.problem.not_today import with_stops_absent
from solver.runs.export_options import ExportOptions
from solver.runs.route_edits import StopOrder
from tests.small_day import MARKUP, REASON, planned_day

MONDAY = ExportOptions(datetime.date(2027, 1, 4))


def texts_of(pages):
    """Return what is written on each page."""

    class Recorder(QPainter):
        def drawText(self, *arguments):
            written[-1].append(arguments[-1])

    written, image = [], QImage(pages.width, pages.height, QImage.Format.Format_RGB32)
    with Recorder(image) as painter:
        for page in range(len(pages.pages)):
            written.append([])
            pages.paint(painter, page)
    return written


def test_each_vehicle_has_its_own_pages_with_a_block_for_each_stop(qapp, tmp_path):
    tom, eva, rest = texts_of(DriverSheet(planned_day(tmp_path)).pages(MONDAY, *page_size()))
    for page, title in ((tom, "Tom · day"), (eva, "Eva · day")):
        assert page[:2] == [title, "Monday, 4 January 2027"] and page[-1] == "Page 1 of 1"
        assert "In the whole plan, 1 stop is not served. See the last pages." in page
    first = tom.index("09:00")
    assert tom[first - 1 : first + 7] == [
        *("2", "09:00", "09:00–10:00", "Ann", "Bannholzstrasse 4 · +423 123 45 67"),
        *("2 boxes", "Order: 3 loaves", "Key code 0471"),
    ]
    assert {MARKUP, "Check the address: house not found."} <= {*tom} and "1 box" in eva
    assert {"Early", f"Not served: {REASON}."} <= {*rest}


def test_the_preview_leaves_off_what_is_unticked_and_says_so(user, tmp_path):
    def choose(dialog):
        dialog.date.setDate(QDate(2027, 1, 4))
        (order,) = dialog.parts.findItems("Order", Qt.MatchFlag.MatchExactly)
        order.setCheckState(Qt.CheckState.Unchecked)
        seen.extend(texts_of(dialog.preview.pages)[0])
        dialog.buttons[Destination.PHONE].click()

    seen = []
    user.state.open(planned_day(tmp_path))
    user.will_choose(tmp_path / "out.html")
    user.fill_in = choose
    user.key("Ctrl+P")
    assert "Not printed: Order." in seen and "Order: 3 loaves" not in seen
    assert "Monday, 4 January 2027" in (tmp_path / "out.html").read_text("utf-8")


@pytest.mark.parametrize("width", [130, 200, 400])
def test_no_word_is_broken(qapp, width):
    text = "Obere Bannholzstrasse 4 Liechtensteinerstrasse 12"
    lines = wrapped(text, Style(13), width)
    assert " ".join(line.text for line in lines) == text
    assert max(width_of(*line) for line in lines) <= width + 1


def test_crowded_stops_get_their_numbers_on_closer_maps(qapp):
    crowd = np.random.default_rng(1).uniform(0, 0.004, (12, 2))
    problem = Problem.from_coordinates(47 + np.vstack([crowd, [[0.3, 0.3]]]), Metric.SPHERE)
    project = Project(problem, runs=(Result.of_tour(problem, problem.any_tour()),), shown=0)
    maps = maps_of(problem, itinerary_of(project).rounds[0], 680, 520)
    assert maps.closer and not maps.unnumbered
    options = replace(MONDAY, left_off=frozenset({"QR codes", "Maps"}))
    (page,) = texts_of(DriverSheet(project).pages(options, *page_size()))
    assert "Not printed: Maps, QR codes." in page


def test_the_longest_link_fits_into_a_code():
    assert len(directions_link([(-89.123456, -179.123456)], "bike")) <= 106


def test_a_row_that_is_left_out_is_given_with_its_phone_and_without_its_coordinates(tmp_path):
    problem = with_stops_absent(planned_day(tmp_path).problem, [1])
    result = StopOrder.as_in_file(problem).result()
    (text,) = itinerary_of(Project(problem, runs=(result,), shown=0)).left_out
    assert text.startswith("'Ann, Bannholzstrasse 4, 9:00") and "+423 123 45 67" in text
    assert text.endswith("Key code 0471' · Not today.")
