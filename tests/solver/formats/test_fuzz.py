import os
import subprocess
import sys

import pytest

from tests.support import ROOT


@pytest.mark.skipif(sys.platform != "linux", reason="caps its memory as Linux does")
def test_each_damaged_file_gives_a_problem_or_a_clear_error(tmp_path, pytestconfig):
    count = str(pytestconfig.getoption("fuzz_inputs"))
    command = [sys.executable, "-m", "tests.solver.formats.fuzzer", count, tmp_path]
    # Each thread of numpy's would reserve address space, which is what the cap counts.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    ended = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stdout + ended.stderr
