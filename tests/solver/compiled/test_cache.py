import subprocess
import sys

from solver.compiled import cache
from tests.support import ROOT

# The second kernel calls the first, and is loaded before it.
TWO_KERNELS = """
from solver.base.arrays import Ints, RandomState
from solver.compiled.kernel import kernel
from solver.compiled.rng import shuffle
@kernel
def first(cities: Ints) -> int:
    return cities[0]
@kernel
def second(rng: RandomState, cities: Ints) -> int:
    shuffle(rng, cities)
    return first(cities)
from solver.compiled.kernel import load_all
load_all(lambda: print("compiling"))
"""


def test_compiling_is_announced_once_and_then_cached(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    (tmp_path / "kernels.py").write_text(TWO_KERNELS, encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    command = [sys.executable, tmp_path / "kernels.py"]
    outputs = [subprocess.check_output(command, cwd=ROOT, text=True) for _ in range(2)]
    assert outputs == ["compiling\n", ""]


def test_the_stamp_covers_every_file_with_compiled_code():
    package = ROOT / "solver"
    stamped = {path for pattern in cache.KERNEL_SOURCES for path in package.glob(pattern)}
    for path in package.rglob("*.py"):
        if "\nfrom solver.compiled.kernel import" in path.read_text(encoding="utf-8"):
            assert path in stamped


def test_a_cache_that_cannot_be_written_or_read_stops_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    report = "from solver.compiled import cache; print(bool(cache.write_failures))"
    (tmp_path / "kernels.py").write_text(TWO_KERNELS + report, encoding="utf-8")
    command = [sys.executable, tmp_path / "kernels.py"]
    assert subprocess.check_output(command, text=True) == "compiling\nFalse\n"
    for file in list(tmp_path.glob("kernels-*/*")):  # a folder in its place stops even root
        file.unlink()
        file.mkdir()
    assert subprocess.check_output(command, text=True) == "compiling\nTrue\n"
