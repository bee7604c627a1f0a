"""A Wine prefix in which Qt and numpy run, with a screen of its own."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tools.windows import downloads

_FONT = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")
_FONT_KEY = r"HKLM\Software\Microsoft\Windows NT\CurrentVersion\FontSubstitutes"
# No offer to install Mono or Gecko, no entries in the host's menu, and no debugger's dialog.
_OVERRIDES = "mscoree,mshtml=;winemenubuilder.exe,winedbg.exe=;ucrtbase=n,b"


def windows_path(path: Path) -> str:
    """Return a path of the host as programs under Wine see it."""
    return "Z:" + str(path.resolve()).replace("/", "\\")


class Wine:
    def __init__(self, prefix: Path, display: str) -> None:
        self.prefix = prefix
        listing = subprocess.check_output(["dpkg", "--listfiles", "wine64"], text=True).split()
        self._loader = next(name for name in listing if name.endswith("wine/wine64"))
        self._server = next(name for name in listing if name.endswith("wine/wineserver64"))
        foreign = ("PYTHON", "QT_", "NUMBA_", "XDG_", "WINE", "TMP", "TEMP")
        self.environment = {
            name: value for name, value in os.environ.items() if not name.startswith(foreign)
        } | {
            "WINEPREFIX": str(prefix),
            "WINEARCH": "win64",
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": _OVERRIDES,
            "LANG": "C.UTF-8",
            "LC_ALL": "C.UTF-8",
            "DISPLAY": display,
        }

    def start(
        self, *words: object, variables: Mapping[str, str] | None = None, **options: Any
    ) -> subprocess.Popen[Any]:
        """Start a Windows program. The options are those of `Popen`."""
        environment = self.environment | dict(variables or {})
        options.setdefault("stdin", subprocess.DEVNULL)
        return subprocess.Popen([self._loader, *map(str, words)], env=environment, **options)

    def run(self, *words: object, **options: Any) -> None:
        """Run a Windows program, and end this one if that fails."""
        if status := self.start(*words, **options).wait():
            raise SystemExit(f"{words[0]} failed under Wine, with the status {status}.")

    def python(self, folder: Path, *words: object) -> None:
        """Run the Python in a folder on the project."""
        variables = {
            "WINEPATH": windows_path(folder / "Library/bin"),
            "PYTHONPATH": windows_path(downloads.ROOT),
            "PYTHONPYCACHEPREFIX": windows_path(downloads.WORK / "bytecode"),
        }
        # Python refuses to start on a standard stream that is a file of the host.
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        with self.start(
            folder / "python.exe", *words, variables=variables, cwd=downloads.ROOT, **pipes
        ) as process:
            assert process.stdout is not None
            while piece := os.read(process.stdout.fileno(), 4096):
                print(piece.decode(errors="replace"), end="", flush=True)
        if process.returncode:
            raise SystemExit(process.returncode)

    def boot(self) -> None:
        """Start Wine's services now, or they would hold open the pipes of the first program."""
        self.prefix.mkdir(parents=True, exist_ok=True)
        subprocess.run([self._server, "--persistent"], env=self.environment, check=True)
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.run("wineboot", "--init", **quiet)

    def shut_down(self) -> None:
        """End every program in the prefix."""
        for option in ("--kill", "--wait"):
            subprocess.run([self._server, option], env=self.environment, check=False)

    def supply_what_wine_lacks(self, python: Path) -> None:
        """Put it into the prefix, and never into the program."""
        windows = self.prefix / "drive_c/windows"
        system = windows / "system32"
        self.run("winecfg", "-v", "win10")
        # numpy needs the complex functions of Microsoft's C runtime. The old file is in use.
        (system / "ucrtbase.dll").unlink()
        shutil.copy(python / "ucrtbase.dll", system)
        _forward_icu(python / "Lib/site-packages/PySide6/Qt6Core.dll", system)
        # Rust's random numbers, which grimp needs in the tests.
        if not (primitives := system / "bcryptprimitives.dll").exists():
            _forward(primitives, {"ProcessPrng": "advapi32.SystemFunction036"})
        # Given a colour profile, Qt calls a function that Wine does not have.
        for profile in (system / "spool/drivers/color").glob("*.icm"):
            profile.unlink()
        shutil.copy(_FONT, windows / "Fonts")
        for name in ("MS Shell Dlg", "MS Shell Dlg 2"):
            words = ("reg", "add", _FONT_KEY, "/v", name, "/d", "DejaVu Sans", "/f")
            self.run(*words, stdout=subprocess.DEVNULL)


def _forward_icu(qt_core: Path, system: Path) -> None:
    """Make the icuuc.dll of Windows, from one whose names end in its version."""
    version = downloads.ICU_VERSION
    for name in (f"icuuc{version}.dll", f"icudt{version}.dll"):
        shutil.copy(downloads.icu() / name, system)
    headers = subprocess.check_output(["objdump", "-p", qt_core], text=True)
    imports = headers.partition("DLL Name: icuuc.dll")[2].partition("DLL Name:")[0]
    names = re.findall(r"\b(?:ucnv|UCNV)_\w+", imports)
    _forward(system / "icuuc.dll", {name: f"icuuc{version}.{name}_{version}" for name in names})


def _forward(library: Path, targets: Mapping[str, str]) -> None:
    """Make a DLL that only hands its functions on to those of others."""
    exports = (f"{name} = {target}" for name, target in targets.items())
    definition = library.with_suffix(".def")
    definition.write_text("\n".join([f"LIBRARY {library.name}", "EXPORTS", *exports]), "ascii")
    linking = ["ld", "-m", "i386pep", "--shared", "-e", "0", "-o", library, definition]
    subprocess.run([*map(str, linking)], check=True)


@contextmanager
def running(prefix: Path, python: Path) -> Iterator[Wine]:
    """Yield Wine in a prefix, which is made if need be. `python` lends it Microsoft's runtime."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"]
    with subprocess.Popen([*command, "-noreset"], stdout=subprocess.PIPE, text=True) as screen:
        assert screen.stdout is not None
        wine = Wine(prefix, f":{screen.stdout.readline().strip()}")
        try:
            wine.shut_down()  # one that was left behind would have another screen
            stamp = Path(__file__).read_text("utf-8")
            if not downloads.is_current(prefix, stamp):
                shutil.rmtree(prefix, ignore_errors=True)
                wine.boot()
                wine.supply_what_wine_lacks(python)
                downloads.mark_current(prefix, stamp)
            else:
                wine.boot()
            yield wine
        finally:
            wine.shut_down()
            screen.terminate()
