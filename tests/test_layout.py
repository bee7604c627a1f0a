"""The rules of the layout that the import contract cannot state."""

import ast
import re
from functools import cache

import grimp
import pytest

from tests.support import ROOT

PACKAGES = ("solver", "qtsp_gui")


@cache
def modules_that_load(library):
    graph = grimp.build_graph(*PACKAGES, include_external_packages=True, cache_dir=None)
    return graph.find_downstream_modules(library) | {library}


def imports_inside_functions(path):
    for function in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        for node in ast.walk(function) if isinstance(function, ast.FunctionDef) else ():
            if isinstance(node, ast.Import | ast.ImportFrom):
                yield getattr(node, "module", None) or node.names[0].name


@pytest.mark.parametrize("package", PACKAGES)
def test_an_import_inside_a_function_defers_numba_or_qt(package):
    allowed = modules_that_load("numba") | modules_that_load("PySide6")
    for path in (ROOT / package).rglob("*.py"):
        assert set(imports_inside_functions(path)) <= allowed, path


@pytest.mark.parametrize("package", PACKAGES)
def test_a_package_has_few_loose_modules_and_tests_mirror_its_folders(package):
    assert len(list((ROOT / package).glob("*.py"))) <= 10
    for tests in (ROOT / "tests" / package).rglob("__init__.py"):
        assert (ROOT / tests.relative_to(ROOT / "tests")).is_file()


def files_that_match(pattern):
    sources = (path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    return sorted(path for path in sources if re.search(pattern, path.read_text(encoding="utf-8")))


def test_few_files_know_the_kind_of_a_space():
    kinds = "(Grid|Road)Space|Globe|Matrix|(Grid|Street|Globe)Adapter"
    pattern = rf"(problem|adapter)\.(grid|roads|on_globe|is_matrix)\b|isinstance\(.*({kinds})"
    assert len(files := files_that_match(pattern)) <= 12, files


def test_few_files_know_the_tile_world():
    pattern = r"\bTILE_WORLD\b|TilePath|on_tiles|[=!]= TOUR|(solution|best|current)\.tiles"
    assert len(files := files_that_match(pattern)) <= 12, files
