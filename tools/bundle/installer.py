"""Makes the Windows installer with NSIS, on any system. Usage: python -m tools.bundle.installer"""

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from solver import __version__
from tools.bundle import archive, branding

SETUP = archive.DIST / f"qtsp-{__version__}-windows-setup.exe"
_SCRIPT = Path(__file__).with_name("installer.nsi")


def make(
    program: Path, target: Path = SETUP, version: str = __version__, compressor: str = "lzma"
) -> Path:
    """Make the installer of the program in a folder. With `zlib` it is made sooner, but larger."""
    size = sum(path.stat().st_size for path in program.rglob("*") if path.is_file())
    with tempfile.TemporaryDirectory() as folder:
        (removals := Path(folder, "removals.nsh")).write_text(
            "\n".join(_removals(program)), "utf-8-sig"
        )
        values = {
            "VERSION": version,
            "FOUR_NUMBERS": ".".join(map(str, branding.four_numbers(version))),
            "PROGRAM_FILES": program.resolve() / "*",
            "KILOBYTES": size // 1024,
            "REMOVALS": removals,
            "ICON": branding.draw_windows_icon(Path(folder)),
            "COMPRESSOR": compressor,
            "TARGET": target.resolve(),
        }
        defined = [f"-D{name}={value}" for name, value in values.items()]
        subprocess.run(["makensis", "-V2", "-WX", *defined, str(_SCRIPT)], check=True)
    return target


def _removals(program: Path) -> Iterator[str]:
    """Each file by its name, so that whatever the user has put among them stays."""
    for path in sorted(program.rglob("*"), reverse=True):
        place = "\\".join(path.relative_to(program).parts).replace("$", "$$")
        yield f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{place}"'


if __name__ == "__main__":
    archive.report(make(archive.DIST / "qtsp"))
