"""The docs hang together: their links, their pictures and their limits."""

import re
import subprocess
import sys

import pytest
from PySide6.QtGui import QImage

from qtsp_gui.dialogs.help_window import anchor_of, manual_pages
from solver.base import limits
from tests.support import ROOT
from tools.screenshots.gap_chart import measured_points
from tools.screenshots.pictures import FILES

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def links(page):
    """Each link's file and its anchor."""
    found = re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))
    return [((page.parent / (name or page.name)).resolve(), anchor) for name, anchor in found]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_leads_somewhere(page):
    for target, anchor in links(page):
        assert target.is_file()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in map(anchor_of, headings), target


def reachable_from(first):
    reached, waiting = set(), [first]
    while waiting:
        if (page := waiting.pop()) not in reached and page.suffix == ".md":
            reached.add(page)
            waiting += [target for target, _ in links(page)]
    return reached


def test_every_page_can_be_reached_from_the_readme():
    assert reachable_from(ROOT / "README.md") == set(PAGES)


def test_the_help_lists_the_manual_and_leads_to_no_page_for_developers():
    listed = list(manual_pages().values())
    assert sorted(listed) == sorted((DOCS / "manual").glob("*.md"))
    for page in reachable_from(listed[0]):
        assert page.is_relative_to(DOCS)  # only that folder is shipped
        assert page.parent.name != "developers" and page.name != "architecture.md"


def test_pages_that_the_source_names_exist():
    for folder in ("solver", "qtsp_gui", "tools"):
        for path in (ROOT / folder).rglob("*.py"):
            for name in re.findall(r"docs/[\w/-]+\.md", path.read_text("utf-8")):
                assert (ROOT / name).is_file(), path


def test_each_picture_is_shown_and_is_made_by_the_screenshot_tool():
    shown = {target for page in PAGES for target, _ in links(page) if target.suffix != ".md"}
    stored = {path for path in DOCS.rglob("*.*") if path.suffix != ".md"}
    assert shown == stored == {DOCS / "pictures" / name for name in FILES.values()}


def test_the_screenshot_tool_still_finds_its_way_through_the_window(tmp_path):
    program = "import sys, pathlib, tools.screenshots.__main__ as tool\n"
    program += "tool.main([], pathlib.Path(sys.argv[1]))"
    subprocess.run([sys.executable, "-c", program, tmp_path], cwd=ROOT, check=True, timeout=600)
    for name in FILES.values():
        assert QImage(str(tmp_path / name)).width() > 600


def test_the_chart_takes_every_solver_from_the_table_of_benchmarks():
    points = measured_points()
    assert set(points) == {"QTSP", "fast-tsp", "OR-Tools", "LKH"}
    assert [seconds for seconds, _ in points["QTSP"]] == [1, 3, 10]


@pytest.mark.parametrize(
    ("row", "limit"),
    [
        ("cities given by coordinates", limits.MAX_CITIES),
        ("cities given by a matrix", limits.MAX_MATRIX_CITIES),
        ("stops on a street map", limits.MAX_ROAD_STOPS),
        ("cities under `gradual`", limits.MAX_TABLE_CITIES),
        ("cities for a baseline", limits.MAX_BASELINE_CITIES),
        ("cities for a plug-in", limits.MAX_PLUGIN_CITIES),
        ("tiles of a grid map", limits.MAX_MAP_TILES),
        ("tiles in the tile world", limits.MAX_TILE_WORLD_TILES),
        ("a table, workbook", limits.MAX_SHEET_CELLS),
        ("rows of a scenario", limits.MAX_SCENARIO_ROWS),
        ("a lesson", limits.MAX_LESSON_BYTES),
        ("a proof", limits.MAX_PROOF_CITIES),
        ("the proof that `best` gives", limits.MAX_EXACT_CITIES),
        ("stepping by single moves", limits.MAX_CITIES_FOR_MOVES),
    ],
)
def test_the_page_of_limits_agrees_with_the_code(row, limit):
    lines = (DOCS / "reference/limits.md").read_text("utf-8").splitlines()
    (line,) = (each for each in lines if each.startswith(f"| {row}"))
    assert f"{limit:,}" in re.findall(r"\d+(?:,\d+)*", line)
