"""A solution with two routes is drawn, listed and exported by the code that serves one."""

import csv
import json
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage

from qtsp_gui.state.arrangements import LEARN
from qtsp_gui.style.theme import LIGHT
from solver import Project, Result
from solver.base.bundled import resource
from solver.formats import read_problem, write
from solver.runs.solution import Routes


@pytest.fixture(scope="module")
def project():
    problem = read_problem(resource("examples", "8-town.qtsp"))
    routes = np.arange(4, dtype=np.int32), np.r_[0, 4 : problem.size].astype(np.int32)
    length = sum(problem.legs(route).sum() for route in routes)
    result = Result(solution=Routes(routes), length=length, fingerprint=problem.fingerprint)
    return Project(problem, runs=(result,), shown=0)


def test_each_route_is_exported_with_its_own_numbers_and_totals(project, tmp_path):
    for suffix in ("csv", "gpx", "geojson", "html"):
        write(tmp_path / f"day.{suffix}", project)
    with (tmp_path / "day.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["stop"] + row["route"] for row in rows[3:7]] == ["41", "51", "12", "22"]
    totals = float(rows[4]["total_min"]), float(rows[-1]["total_min"])
    assert sum(totals) == pytest.approx(project.route().length)
    gpx = [each.tag[-3:] for each in ElementTree.parse(tmp_path / "day.gpx").getroot()]
    assert [gpx.count(tag) for tag in ("wpt", "rte", "trk")] == [project.problem.size, 2, 2]
    features = json.loads((tmp_path / "day.geojson").read_bytes())["features"]
    assert [each["properties"]["minutes"] for each in features[-2:]] == pytest.approx(totals)
    assert (tmp_path / "day.html").read_text(encoding="utf-8").count("From stop 1 ") == 2


def test_each_route_is_listed_and_has_its_own_colour(user, project, tmp_path):
    user.state.open(project, arrangement=LEARN)
    table = user.views.route_table.model()
    assert [table.index(row, 0).data() for row in range(3, 7)] == ["4", "back", "1", "2"]
    user.export("picture", tmp_path / "day.png")
    image = QImage(str(tmp_path / "day.png"))
    pixels = np.frombuffer(image.constBits(), np.uint32)
    for colour in map(LIGHT.vehicle_colour, (0, 1)):
        assert np.count_nonzero(pixels == QColor(colour).rgb()) > 500
    user.export("tour", tmp_path / "day.pdf")
    assert (tmp_path / "day.pdf").read_bytes().startswith(b"%PDF") and not user.messages
