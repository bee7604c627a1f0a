"""Python for Windows and its packages, from conda-forge and PyPI."""

import os
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build" / "windows"
ICU_VERSION = 78
# The release workflow names the same Python.
_PYTHON = ("python=3.11.16", "ucrt=10.0.26100.0")
# pip judges markers by the host, and so would leave these out.
_ONLY_ON_WINDOWS = ("colorama", "pefile", "pywin32-ctypes")
_LINTERS = ("mypy", "ruff", "import-linter", "types-")


def python_with(extra: str) -> Path:
    """Return the folder of a Python that has QTSP's packages and those of an extra."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    tools = [
        each for each in project["optional-dependencies"][extra] if not each.startswith(_LINTERS)
    ]
    wanted = [*project["dependencies"], *tools, *_ONLY_ON_WINDOWS]
    constraints = ROOT / "constraints.txt"
    folder, stamp = WORK / f"python-{extra}", f"{_PYTHON} {wanted} {constraints.read_text('utf-8')}"
    if not is_current(folder, stamp):
        _create(folder, _PYTHON)
        for unix_folder in ("lib", "bin"):  # Wine would take `lib` for `Lib`
            shutil.rmtree(folder / unix_folder, ignore_errors=True)
        target = ["--target", folder / "Lib/site-packages", "--constraint", constraints]
        platform = ["--platform=win_amd64", "--python-version=3.11", "--only-binary=:all:"]
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-warn-conflicts"]
        subprocess.run([*pip, *map(str, target), *platform, *wanted], check=True)
        mark_current(folder, stamp)
    return folder


def icu() -> Path:
    """Return the folder with the libraries of ICU, which Windows has and Wine lacks."""
    folder, package = WORK / "icu", f"icu={ICU_VERSION}.3"
    if not is_current(folder, package):
        _create(folder, ("--no-deps", package))
        mark_current(folder, package)
    return folder / "Library/bin"


def is_current(folder: Path, stamp: str) -> bool:
    """Tell whether the folder was completed from the same inputs."""
    return (path := folder / "made-from.txt").is_file() and path.read_text("utf-8") == stamp


def mark_current(folder: Path, stamp: str) -> None:
    """Note that the folder is complete."""
    (folder / "made-from.txt").write_text(stamp, "utf-8")


def _create(folder: Path, packages: Sequence[str]) -> None:
    if not shutil.which("micromamba"):
        raise SystemExit("The Windows build needs micromamba. Install it, and put it on the PATH.")
    shutil.rmtree(folder, ignore_errors=True)
    options = ["--platform=win-64", "--channel=conda-forge", "--override-channels"]
    # The build reads the licences from the unpacked packages, so they stay beside it.
    environment = os.environ | {"CONDA_PKGS_DIRS": str(WORK / "packages")}
    command = ["micromamba", "create", "--quiet", "--yes", f"--prefix={folder}", *options]
    subprocess.run([*command, *packages], env=environment, check=True)
