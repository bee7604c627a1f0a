import html
import re
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

from solver import Metric, Problem, Project, Result
from solver.formats import write


@pytest.mark.parametrize("is_open", [False, True])
@pytest.mark.parametrize("size", [2, 4, 5, 6, 23])
def test_the_links_join_up_to_the_route_within_the_limits(size, is_open, tmp_path):
    places = np.random.default_rng(size).uniform(-80, 80, (size, 2)).round(5)
    problem = Problem(Metric.SPHERE, places, is_open=is_open, names=["<b>&"] * size)
    tour = np.random.default_rng(1).permutation(size)
    write(tmp_path / "r.html", Project(problem, runs=(Result.of_tour(problem, tour),), shown=0))
    page, passed = (tmp_path / "r.html").read_text(encoding="utf-8"), []
    for link in map(html.unescape, re.findall(r'href="([^"]*)">From stop', page)):
        query = {key: value for key, (value,) in parse_qs(urlsplit(link).query).items()}
        waypoints = query["waypoints"].split("|") if "waypoints" in query else []
        assert len(waypoints) <= 3 and len(link) <= 2048 and query["api"] == "1"
        assert passed[-1:] in ([], [query["origin"]])
        passed[-1:] = [query["origin"], *waypoints, query["destination"]]
    assert [list(map(float, each.split(","))) for each in passed] == places[
        problem.stops(tour)
    ].tolist()
    assert "<b>" not in page
