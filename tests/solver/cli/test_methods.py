import json
import zipfile

import pytest

from solver import Settings, load_plugin
from solver.runs.methods import BASELINES
from solver.study.plan import Case, Study
from tests.support import EXPECTED_SARSA, ROOT, scattered, unload_plugins

VILLAGES = ROOT / "resources" / "examples" / "1-villages.tsp"
OWN = ("--method", "expected-sarsa", "--plugin", EXPECTED_SARSA, "--iterations", 20)


@pytest.mark.parametrize("method", BASELINES)
def test_a_baseline_gets_the_credit_and_no_preset(qtsp, method):
    code, out, err = qtsp("solve", VILLAGES, "--method", method, "--preset", "best", "--json")
    found = json.loads(out)
    assert (code, found["preset"], found["stage"]) == (0, None, "baseline")
    assert found["found_by"] == method and "takes no preset" in err
    assert BASELINES[method].label in (text := qtsp("solve", VILLAGES, "--method", method)[1])
    assert "learner" not in text and "Ant-Q" not in text


def test_a_comparison_has_each_method_without_a_preset_once(qtsp, tmp_path):
    talkative = EXPECTED_SARSA.read_text("utf-8").replace(
        "return -cost", "return print(1) or -cost"
    )
    (tmp_path / "own.py").write_text(f"{talkative}print('loaded')", "utf-8")
    methods = [f"--method={name}" for name in ("greedy", "expected-sarsa", "sarsa")]
    options = ("--plugin", "own.py", "--iterations", 2, "--json")
    code, out, _ = qtsp("compare", VILLAGES, *methods, "--seeds", 1, *options)
    assert code == 0 and [(run["method"], run["preset"]) for run in json.loads(out)["runs"]] == [
        ("greedy", None),
        ("expected-sarsa", None),
        ("sarsa", "published"),
        ("sarsa", "fixed"),
    ]
    assert json.loads(qtsp("solve", VILLAGES, methods[1], *options)[1])["iterations"] == 2


def test_a_study_does_not_resume_with_the_runs_of_older_code(tmp_path):
    def key(text):
        (tmp_path / "own.py").write_text(text, "utf-8")
        load_plugin(tmp_path / "own.py")
        return Study((Case("", scattered(5)),), (Settings(method="expected-sarsa"),)).keys

    text = EXPECTED_SARSA.read_text("utf-8")
    assert key(text) == key(text) != key(text.replace("-cost", "-2 * cost"))


def test_a_project_of_a_missing_method_opens_and_saves_whole(qtsp):
    def manifest(name):
        with zipfile.ZipFile(name) as archive:
            return json.loads(archive.read("project.json"))

    assert qtsp("solve", VILLAGES, *OWN, "--set", "rho_max=0.7", "--output", "own.qtsp")[0] == 0
    unload_plugins()
    assert qtsp("convert", "own.qtsp", "copy.qtsp")[0] == 0
    assert manifest("copy.qtsp") == (saved := manifest("own.qtsp"))
    code, _, err = qtsp("solve", "own.qtsp")
    assert code == 2 and "'expected-sarsa'" in err and "--plugin" in err
    assert qtsp("solve", "own.qtsp", "--method", "greedy", "--output", "own.qtsp")[0] == 0
    assert manifest("own.qtsp")["runs"][0] == saved["runs"][0]
    out = qtsp("solve", "copy.qtsp", "--plugin", EXPECTED_SARSA, "--json")[1]
    assert json.loads(out)["settings"]["rho_max"] == 0.7
