import csv
import json
import shlex
import subprocess
import sys
import time

import pytest

from solver import Problem
from solver.formats import write
from tests.solver.study.test_running import FIELD
from tests.support import INTERRUPTIBLE, ROOT, SAMPLES, press_ctrl_c, scattered

VILLAGES = ROOT / "resources" / "examples" / "1-villages.tsp"


def lengths(report):
    return [(run["setting"], run["seed"], run["length"]) for run in report["runs"]]


def test_the_usual_comparison_its_files_and_its_command(qtsp, tmp_path):
    code, out, _ = qtsp("compare", VILLAGES, "--output", "r.html")
    assert code == 0 and "SARSA, textbook (fixed rates)" in out
    assert sorted(each.name for each in tmp_path.iterdir()) == [
        "r-runs.csv",
        "r-runs.json",
        "r.html",
    ]
    report = json.loads((tmp_path / "r-runs.json").read_text("utf-8"))
    assert len(report["runs"]) == 3 * 2 * 30 and report["complete"]
    rows = list(csv.DictReader((tmp_path / "r-runs.csv").read_text("utf-8-sig").splitlines()))
    assert [(r["setting"], int(r["seed"]), int(r["length"])) for r in rows] == lengths(report)
    page = (tmp_path / "r.html").read_text("utf-8")
    assert page.count("<svg") == 3 and report["verdict"] in page
    _, out, _ = qtsp(
        *shlex.split(report["command"], posix=sys.platform != "win32")[1:], "--json", "--threads", 1
    )
    assert lengths(json.loads(out)) == lengths(report)


def test_one_bad_file_or_setting_loses_no_other_result(qtsp, tmp_path):
    (tmp_path / "bad.tsp").write_text("nonsense")
    files = "bad.tsp", VILLAGES, SAMPLES / "fixed_edge.tsp"
    code, out, err = qtsp("compare", *files, "--seeds", 3, "--output", "r.html", "--json")
    assert code == 2 and "bad.tsp" in err and "fixed edges" in err
    assert len(json.loads(out)["runs"]) == 18
    assert "bad.tsp" in (tmp_path / "r.html").read_text("utf-8")


def test_a_sweep_finds_that_exploring_all_the_time_is_worse(qtsp):
    options = "--method", "q-learning", "--sweep", "epsilon=0.1,1", "--seeds", 8, "--json"
    report = json.loads(qtsp("compare", VILLAGES, *options)[1])
    assert report["leader"] == "ε 0.1" and "more than noise" in report["verdict"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--output r.pdf", "End the name"),
        ("--output nowhere/r.html", "folder"),
        ("--sweep rho=0.5", "from 2 to 12 values"),
        ("--sweep seed=1,2", "cannot be swept"),
        ("--sweep rho=0,1 --method sarsa --method ant-q", "one method"),
        ("--sweep rho=0,1 --preset best", "does not apply"),
        ("--set walks=3", "does not apply"),
        ("--set seed=3", "sets seed itself"),
        ("--custom method=x", "no method"),
        ("--within much", "--within must be"),
    ],
)
def test_bad_options(qtsp, options, words):
    code, out, err = qtsp("compare", VILLAGES, *options.split())
    assert (code, out) == (2, "") and words in err


@pytest.mark.parametrize("ending", [press_ctrl_c, subprocess.Popen.kill])
def test_an_interrupted_study_resumes(qtsp, tmp_path, ending):
    options = ["compare", VILLAGES, "--iterations", "150", "--seeds", "12", "--output", "r.html"]
    command = [sys.executable, ROOT / "main.py", *options]
    journal = tmp_path / "r.html.partial"
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **INTERRUPTIBLE
    ) as program:
        while program.poll() is None and not (journal.exists() and b"seed" in journal.read_bytes()):
            time.sleep(0.005)
        ending(program)
        _, err = program.communicate()  # it ends once no process of the study holds the pipes
    assert b"Traceback" not in err
    assert (tmp_path / "r.html").exists() == (ending is press_ctrl_c)
    code, out, err = qtsp(*options, "--json")
    assert code == 0 and "Resuming" in err and not journal.exists()
    assert len(json.loads(out)["runs"]) == 72


def test_the_claim_and_a_sweep_compare_the_shapes_of_schedules(qtsp, tmp_path):
    write(tmp_path / "a.qtsp", scattered(9))
    _, out, _ = qtsp("claim", "a.qtsp", "--shapes", "--seeds", 3, "--json", "--output", "c.html")
    errors = {(r["method"], r["way"]): r["error_at_paper_n"] for r in json.loads(out)["results"]}
    assert "The cosine shape has a lower error" in (tmp_path / "c.html").read_text("utf-8")
    sweep = "--method", "sarsa", "--sweep", "schedule=step,cosine", "--output", "s.html"
    runs = json.loads(qtsp("compare", "a.qtsp", *sweep, "--seeds", 3, "--json")[1])["runs"]
    for shape in ("cosine", "step"):
        gaps = [run["gap_percent"] / 100 for run in runs if run["setting"] == f"schedule {shape}"]
        assert errors["sarsa", shape] == pytest.approx(sum(gap**2 for gap in gaps) / 3)
    assert len({errors["sarsa", way] for way in ("schedules", "exponential", "cosine", "step")}) > 1


def test_the_claim_on_a_map_covers_the_tile_world(qtsp, tmp_path):
    write(tmp_path / "m.qtsp", Problem.from_map(FIELD, [(0, 0), (1, 1), (3, 0), (2, 3)], name="m"))
    code, out, _ = qtsp("claim", "m.qtsp", "--seeds", 2, "--json", "--output", "c.html")
    results = json.loads(out)["results"]
    assert code == 0
    assert [each["task"] for each in results] == ["tour"] * 9 + ["tile-world"] * 12
    assert all(each["reached_at"] for each in results if each["way"] == "well-chosen")
    assert "Our reading" in (tmp_path / "c.html").read_text("utf-8")


CLIFF = [SAMPLES / "cliff.map", "--cities", SAMPLES / "cliff.map.scen", "--neighbours", 4]


def test_the_cliff_is_compared_by_path_and_by_reward(qtsp, tmp_path):
    outputs = ["--output", "r.html", "--output", "r.tex"]
    code, out, _ = qtsp("compare", *CLIFF, "--task", "tile-world", "--seeds", 4, *outputs)
    assert code == 0 and "Reward" in out and "Reward" in (tmp_path / "r.tex").read_text("utf-8")
    report = json.loads((tmp_path / "r-runs.json").read_text("utf-8"))
    assert report["problems"][0]["reference"] == 13 and report["complete"]
    q_learning, sarsa = report["runs"][:4], report["runs"][4:]
    assert [len(run["path"]) for run in q_learning] == [14] * 4
    assert min(run["length"] for run in sarsa) > 13
    assert max(run["reward"] for run in q_learning) < min(run["reward"] for run in sarsa)
    assert "Reward of an episode" in (tmp_path / "r.html").read_text("utf-8")


def test_a_sweep_in_the_tile_world_keeps_the_runs_that_miss_the_goal(qtsp):
    sweep = ["--task", "tile-world", "--sweep", "rho=0,0.5", "--set", "theta=1", "--seeds", 3]
    code, out, err = qtsp("compare", *CLIFF, *sweep, "--json", "--threads", 1)
    assert code == 0 and "no route from ρ 0. The policy does not reach the goal" in err
    assert [run["length"] for run in json.loads(out)["runs"]] == [None] * 3 + [13] * 3


def test_the_tile_world_is_not_compared_without_a_map(qtsp):
    code, _, err = qtsp("compare", VILLAGES, "--task", "tile-world")
    assert code == 2 and "needs a grid map" in err
