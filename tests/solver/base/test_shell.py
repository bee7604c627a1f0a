import json
import os
import subprocess
import sys

from solver.base.shell import command_text, with_wildcards_expanded

AWKWARD = ["C:\\My files\\", "a&b.tsp", "it's", "(x)^2", 'say "hi"', "rho=0.1,1", ""]


def test_the_command_for_cmd_has_double_quotes():
    assert command_text(["C:\\a b.tsp", "a&b", "it's", "x=1,2"], on_windows=True) == (
        """qtsp "C:\\a b.tsp" "a&b" it's x=1,2"""
    )


def test_the_shell_of_this_system_hands_over_the_same_words(tmp_path):
    (script := tmp_path / "echo.py").write_text("import json, sys; print(json.dumps(sys.argv[1:]))")
    words = command_text([str(script), *AWKWARD]).removeprefix("qtsp")
    assert json.loads(subprocess.check_output(f'"{sys.executable}"{words}', shell=True)) == AWKWARD


def test_brackets_are_letters_and_values_of_options_are_no_patterns(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a1.tsp", "a[1].tsp", "b2.tsp"):
        (tmp_path / name).touch()
    words = ["a[1].tsp", "b[2].tsp", "??.tsp", "--output", "b?.tsp", "c*", "~/x"]
    assert with_wildcards_expanded(words, {"--output"}) == [
        *("a[1].tsp", "b[2].tsp", "a1.tsp", "b2.tsp", "--output", "b?.tsp", "c*"),
        os.path.expanduser("~/x"),  # noqa: PTH111
    ]
