"""Notices are data, and the front ends have words for all of them."""

import ast
import re
from string import Formatter

import pytest

from qtsp_gui.dialogs import notice_wording
from solver import InputError
from solver.base.notices import Level, Notice, propose
from solver.formats import read_problem, registry
from solver.problem.source_table import Role
from solver.reporting import command_line
from solver.reporting.notice_texts import TEXTS
from tests.support import ROOT

SOURCES = [path for top in ("solver", "qtsp_gui") for path in (ROOT / top).rglob("*.py")]
DEGREES = "X,Y\n10.8579,60.4798\n11.24,60.13"


def calls(*names):
    """Yield the codes and the keywords of each call of these functions."""
    for path in SOURCES:
        if "solver.base.notices" in (text := path.read_text(encoding="utf-8")):
            for node in ast.walk(ast.parse(text)):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") in names:
                    first = node.args[0]
                    options = (
                        [first.body, first.orelse] if isinstance(first, ast.IfExp) else [first]
                    )
                    codes = [each.value for each in options if isinstance(each, ast.Constant)]
                    yield codes, {keyword.arg for keyword in node.keywords}


def test_no_flag_of_the_command_line_is_left_in_formats():
    paths = [path for path in SOURCES if ROOT / "solver" / "formats" in path.parents]
    assert len(paths) > 50
    assert [path.name for path in paths if re.search(r"--[a-z]", path.read_text("utf-8"))] == []


def test_each_notice_has_a_sentence_and_gives_the_values_that_it_needs():
    found = list(calls("summary", "note", "doubt", "warning"))
    assert len(found) > 50
    for codes, keywords in found:
        for code in codes:
            needed = {name for _, name, _, _ in Formatter().parse(TEXTS[code]) if name}
            assert needed == keywords or None in keywords, code


def test_no_sentence_is_unused():
    others = (path for path in SOURCES if path.name != "notice_texts.py")
    source = "".join(path.read_text(encoding="utf-8") for path in others)
    assert [code for code in TEXTS if f'"{code}"' not in source] == []


def test_the_command_line_words_each_remedy_and_the_window_no_other():
    used = {code for codes, _ in calls("Remedy", "propose") for code in codes}
    assert used == set(command_line.REMEDIES) > set(notice_wording.REMEDIES)


def test_each_front_end_words_a_notice_in_its_own_way(saved):
    notices = []
    registry.read_project(saved(DEGREES, "t.csv"), notices.append)
    remedy = propose("if-so", columns={Role.LONGITUDE: 1, Role.LATITUDE: 2})
    assert notices[0] == Notice(Level.DOUBT, "plane-or-degrees", {}, remedy)
    assert command_line.notice_text(notices[0]).endswith("If so, use --columns lon=1,lat=2.")
    assert notice_wording.notice_text(notices[0]).endswith(
        "If so, choose “Longitude” above column 1 and “Latitude” above column 2."
    )


def test_the_released_functions_give_plain_text(saved):
    notices = []
    read_problem(saved(DEGREES, "t.csv"), notices.append)
    assert [*map(type, notices)] == [str, str] and "--columns lon=1,lat=2" in notices[0]
    with pytest.raises(InputError, match="--skip-bad-rows"):
        read_problem(path := saved("x,y\n1,2\n3,\n", "t.csv"))
    with pytest.raises(InputError, match=r"leave the row out\.$") as caught:
        registry.read_project(path)
    assert caught.value.remedy.code == "skip-row"
