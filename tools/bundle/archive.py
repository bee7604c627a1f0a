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


def pack_for_windows(folder: Path) -> Path:
    """Zip the program that is in this folder."""
    stem = DIST / f"qtsp-{__version__}-windows-amd64"
    return Path(shutil.make_archive(str(stem), "zip", folder, "qtsp"))


def pack() -> Path:
    """Pack the program in `dist`, as is usual on this system."""
    if sys.platform == "win32":
        return pack_for_windows(DIST)
    path = archive_path()
    if sys.platform == "darwin":  # ditto keeps the links and the signature of an app
        subprocess.run(["ditto", "-c", "-k", "--keepParent", DIST / "QTSP.app", path], check=True)
    else:
        options = ["--owner=0", "--group=0", "--use-compress-program=xz -2 --threads=0"]
        subprocess.run(["tar", "--create", "--file", path, *options, "qtsp"], cwd=DIST, check=True)
    return path


def report(path: Path) -> None:
    """Print the name and the size of a file that was made."""
    print(f"{path} ({path.stat().st_size / 1e6:.0f} MB)")


if __name__ == "__main__":
    report(pack())
