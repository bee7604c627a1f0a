"""The code on the researcher's page runs, and shows what the page says."""

import re
import shlex
import shutil
import subprocess
import sys
from statistics import mean

from tests.support import ROOT

PAGE = (ROOT / "docs" / "manual" / "research.md").read_text("utf-8")


def test_the_page_leads_to_a_table_with_intervals(tmp_path, monkeypatch, capsys):
    plugin, script, command = re.findall(r"```\w*\n(.*?)```", PAGE, re.DOTALL)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "whole_route.py").write_text(plugin, "utf-8")
    exec(script, names := {})
    assert "Whole route" in capsys.readouterr().out
    table = tmp_path / "table.tex"
    assert "Nearest neighbour" in table.read_text("utf-8")
    runs = names["comparison"].runs
    gaps = {
        setting: mean(run["gap_percent"] for run in runs if run["setting"] == setting)
        for setting in names["settings"]
    }
    assert sorted(gaps, key=gaps.get)[-2:] == ["Whole route", "Without learning"]

    table.unlink()
    shutil.copy(ROOT / "resources" / "examples" / "1-villages.tsp", "berlin52.tsp")
    arguments = [*shlex.split(command)[1:], "--seeds", "3"]
    subprocess.run([sys.executable, ROOT / "main.py", *arguments], check=True, timeout=300)
    assert "Whole route" in table.read_text("utf-8")
