"""Packs the built program into the one file to hand out. Usage: python -m tools.bundle.archive"""

import platform
import shutil
import subprocess
import sys
from pathlib import Path

from solver import __version__

DIST = Path(__file__).resolve().parents[2] / "dist"


def archive_path() -> Path:
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    suffix = "tar.xz" if system == "linux" else "zip"
    return DIST / f"qtsp-{__version__}-{system}-{platform.machine().lower()}.{suffix}"


def pack() -> Path:
    path = archive_path()
    if sys.platform == "win32":
        shutil.make_archive(str(path.with_suffix("")), "zip", DIST, "qtsp")
    elif sys.platform == "darwin":  # ditto keeps the links and the signature of an app
        subprocess.run(["ditto", "-c", "-k", "--keepParent", DIST / "QTSP.app", path], check=True)
    else:
        options = ["--owner=0", "--group=0", "--use-compress-program=xz -2 --threads=0"]
        subprocess.run(["tar", "--create", "--file", path, *options, "qtsp"], cwd=DIST, check=True)
    return path


if __name__ == "__main__":
    packed = pack()
    print(f"{packed} ({packed.stat().st_size / 1e6:.0f} MB)")
