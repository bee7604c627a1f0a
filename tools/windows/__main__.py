"""Usage: python -m tools.windows build COMPRESSOR | python -m tools.windows python ARGUMENT..."""

import signal
import sys

from tools.bundle import archive, installer
from tools.windows import downloads, wine

FOLDER = archive.DIST / "windows"


def build(compressor: str) -> None:
    """Build the program, the zip and the installer. The Linux build stays as it is."""
    python, work = downloads.python_with("app"), downloads.WORK / "pyinstaller"
    with wine.running(downloads.WORK / "wine-app", python) as windows:
        paths = f"--distpath={wine.windows_path(FOLDER)}", f"--workpath={wine.windows_path(work)}"
        windows.python(
            python, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", *paths, "build.spec"
        )
    archive.report(archive.pack_for_windows(FOLDER))
    archive.report(installer.make(FOLDER / "qtsp", compressor=compressor))


def run_python(arguments: list[str]) -> None:
    """Run a Python that has the tools for tests."""
    python = downloads.python_with("dev")
    with wine.running(downloads.WORK / "wine-dev", python) as windows:
        windows.python(python, *arguments)


if __name__ == "__main__":
    # Wine's server leaves our process group, and would outlive a plain end by this signal.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    match sys.argv[1:]:
        case ["build", compressor]:
            build(compressor)
        case ["python", *arguments]:
            run_python(arguments)
        case _:
            raise SystemExit(__doc__)
