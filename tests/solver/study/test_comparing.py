import csv
import io
import json
import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import stats

from solver import InputError, Settings, compare, solve
from solver.base.bundled import example_files
from solver.study.report.table import Table
from tests.support import scattered

SARSA, ANTS = Settings(method="sarsa", preset="published"), Settings(preset="fixed")
AWKWARD = '=A_1 & $5% #{x}\\input ~^<b>|"a"--b\n\t[x] Köln ρ'
AS_ONE_LINE = AWKWARD.replace("\n\t", "  ")
TABLE = Table(("Setting", "Gap"), [(AWKWARD, [["[a]", "-1.5"], ["*b", "2"]])], "Problem", [AWKWARD])


def test_the_table_has_the_runs_of_solve_and_the_intervals_of_scipy():
    problems = [scattered(15), scattered(20)]
    comparison = compare(problems, {"Mine": SARSA, "Theirs": ANTS}, seeds=6)
    runs = [run for run in comparison.runs if run["setting"] == "Mine"]
    lengths = [solve(p, replace(SARSA, seed=seed)).length for p in problems for seed in range(1, 7)]
    assert [run["length"] for run in runs] == lengths
    gaps = np.reshape([run["gap_percent"] for run in runs], (2, 6))
    rows = [line for line in comparison.latex().splitlines() if line.startswith("Mine")]
    for row, sample in zip(rows, [*gaps, gaps.mean(axis=0)], strict=True):
        margin = stats.t.ppf(0.975, 5) * stats.sem(sample)
        assert row.endswith(rf"& {sample.mean():.2f} & {margin:.2f} \\")
        assert re.search(f"Mine.* {sample.mean():.2f} +{margin:.2f}\n", str(comparison))
    assert comparison.verdict in str(comparison)


def test_processes_give_the_same_runs_and_each_kind_of_file_is_written(tmp_path):
    alone, shared = (compare(example_files()[0], SARSA, 3, parallel) for parallel in (False, True))
    assert [run["tour"] for run in alone.runs] == [run["tour"] for run in shared.runs]
    for suffix in ("tex", "html", "csv", "json"):
        alone.save(tmp_path / f"a.{suffix}")
    assert (tmp_path / "a.tex").read_text("utf-8") == alone.latex()
    assert json.loads((tmp_path / "a.json").read_text("utf-8"))["runs"] == alone.runs
    with pytest.raises(InputError, match=r"\.tex"):
        alone.save(tmp_path / "a.doc")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([], SARSA), "nothing to compare"),
        (([(0, 0)], SARSA), "is no problem"),
        ((scattered(5), ["sarsa"]), "is no setting"),
        ((scattered(5), SARSA, 0), "seeds must be"),
        ((scattered(5), {"a": SARSA, "b": replace(SARSA, seed=2)}), "Two names"),
    ],
)
def test_a_wrong_call_says_what_is_wrong(arguments, message):
    with pytest.raises(InputError, match=message):
        compare(*arguments)


def test_a_notebook_gets_a_table_and_plots_in_which_names_stay_text():
    page = compare(replace(scattered(8), name=AWKWARD), {"<i>": SARSA}, 1)._repr_html_()
    root = ElementTree.fromstring(page)
    assert root.find("h4").text == AS_ONE_LINE
    assert [cell.text for cell in root.iter("td")][::6] == ["<i>", "–"]
    assert len(root.findall("{*}svg")) == 2


def test_a_copied_table_holds_no_formula():
    text, html = TABLE.for_clipboard()
    rows = list(csv.reader(io.StringIO(text), delimiter="\t"))
    assert rows[:2] == [["Problem", "Setting", "Gap"], [f"'{AS_ONE_LINE}", "[a]", "-1.5"]]
    assert [[cell.text for cell in row] for row in ElementTree.fromstring(html)] == rows


def test_latex_has_no_command_from_a_name():
    comment, *lines = TABLE.latex().splitlines()
    assert comment == f"% {AS_ONE_LINE}"
    assert r"=A\_1 \& \$5\% \#\{x\}\textbackslash{}input" in lines[4]
    assert lines[5:7] == [r"{[}a] & -1.5 \\", r"{*}b & 2 \\"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_latex_compiles_with_no_package(tmp_path):
    document = rf"\documentclass{{article}}\begin{{document}}{TABLE.latex()}\end{{document}}"
    (tmp_path / "a.tex").write_text(document, "utf-8")
    subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, check=True, timeout=120)
    assert (tmp_path / "a.pdf").is_file()
