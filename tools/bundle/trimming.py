"""What the executable leaves out."""

import pkgutil
import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

import PIL
from PyInstaller.depend.bindepend import get_imports, resolve_library_path

Entry = tuple[str, str, str]
"""PyInstaller's record of a file: its place in the bundle, its source, and its kind."""

# Pillow only writes GIF, so its other formats, its fonts and its colour profiles stay out.
_UNUSED_OF_PILLOW = re.compile(
    r"(?!Gif)\w+ImagePlugin|Image(Cms|Font|Qt|Show|Tk)|_(avif|webp|imaging(cms|ft|morph|tk))"
)
_PILLOW_MODULES = [module.name for module in pkgutil.iter_modules(PIL.__path__)]
EXCLUDED_MODULES = [
    *(f"PIL.{name}" for name in _PILLOW_MODULES if _UNUSED_OF_PILLOW.fullmatch(name)),
    # Optional imports of our packages, which a developer's environment may hold.
    *("matplotlib", "scipy", "pandas", "h5py", "IPython", "OpenGL", "lxml", "yaml"),
    *("pytest", "_pytest", "hypothesis", "mypy", "setuptools", "pkg_resources", "jinja2"),
    *("pyvrp.plotting", "pyvrp.cli", "tqdm"),
    *("solver.gym", "gymnasium"),  # they are for Python programs, which the executable cannot serve
    *("pygments", "markdown_it"),  # rich draws only a progress bar
    *("osmium.replication", "requests", "urllib3", "idna"),  # maps are fetched with urllib
    *("tkinter", "sqlite3", "curses", "readline", "_hashlib", "pydoc_data"),
    *("numpy.f2py", "numba.np.ufunc.tbbpool", "numba.np.ufunc.omppool"),
    *(f"PySide6.Qt{name}" for name in ("Network", "Test", "UiTools", "DBus")),
    *("PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"),  # see runtime_hook.py
]
_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)\."
    r"|iconengines/|imageformats/(lib)?qsvg\."
    r"|platforminputcontexts/lib(compose|ibus)"
    r"|platformthemes/libqxdgdesktopportal"  # the desktop's own file dialogs
    r"|printsupport/"
    r"|wayland-shell-integration/libxdg-shell|wayland-decoration-client/"
)
# Every Linux desktop has these, and its own fit its fonts, drivers and services better.
_DESKTOP_LIBRARIES = re.compile(
    r"lib(stdc\+\+|gcc_s|z|zstd|X11|X11-xcb|fontconfig|expat|freetype|brotli\w+|dbus-1|cups"
    r"|g(lib|thread)-2\.0|wayland-\w+)\.so"
    r"|(?i:ucrtbase|icu(uc|dt)\d*|api-ms-win-.*)\.dll"  # and Windows has these
)
# Not Qt, which ships unchanged, nor numpy's patched libraries, which stripping can break.
_WITH_SYMBOLS = re.compile(r"libllvmlite|libpython|lib-dynload/|^numba/|^PIL/")
# The wheels' copies of these small libraries are padded to 2 MB each, so the system's stand in.
_PADDED = {"libXau": "libXau.so.6", "libbz2": "libbz2.so.1.0"}
_UNUSED_DATA = re.compile(
    r"PySide6/(Qt/)?translations/|opengl32sw|pyqtgraph/(icons/peegee|colors/maps/(?!viridis|CC0))"
    r"|^(matplotlib|tqdm)-[^/]*\.dist-info/"  # PyVRP has a function that asks for their versions
)


def trimmed(binaries: list[Entry], data: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    binaries, data = (list(filter(_is_wanted, entries)) for entries in (binaries, data))
    unused = _unused_libraries(binaries)
    return list(map(_unpadded, _without(binaries, unused))), _without(data, unused)


def _unpadded(entry: Entry) -> Entry:
    place, source, kind = entry
    name = _PADDED.get(Path(place).name.partition("-")[0])
    if sys.platform == "linux" and name and kind != "SYMLINK":
        source = resolve_library_path(name) or source
    return place, source, kind


def stripped(binaries: list[Entry], folder: Path) -> list[Entry]:
    """Copies without debugging symbols, which are 45 MB on Linux."""
    entries = []
    for place, source, kind in binaries:
        if kind != "SYMLINK" and _WITH_SYMBOLS.search(place):
            (copy := folder / place).parent.mkdir(parents=True, exist_ok=True)
            subprocess.run(["strip", "--strip-unneeded", "-o", copy, source], check=True)
            source = str(copy)
        entries.append((place, source, kind))
    return entries


def _is_wanted(entry: Entry) -> bool:
    place = Path(entry[0]).as_posix()
    if "/plugins/" in place and place.startswith("PySide6"):
        return bool(_QT_PLUGINS.search(place))
    return not (_UNUSED_DATA.search(place) or _DESKTOP_LIBRARIES.match(place))


def _unused_libraries(binaries: list[Entry]) -> set[str]:
    """Those that only dropped files had asked for."""
    sources = {Path(place).name: source for place, source, kind in binaries if kind != "SYMLINK"}
    pending = [
        Path(place).name
        for place, _, kind in binaries
        if kind == "EXTENSION" or "plugins" in Path(place).parts or _is_loaded_by_name(place)
    ]
    by_lower_name = {name.lower(): name for name in sources}  # Windows ignores case
    while pending:
        if source := sources.pop(pending.pop(), None):
            needed = (Path(name).name.lower() for name in _needed_by(source))
            pending += [by_lower_name[name] for name in needed if name in by_lower_name]
    return set(sources)


def _needed_by(library: str) -> list[str]:
    if sys.platform != "linux":
        return [name for name, _ in get_imports(library)]
    # PyInstaller asks ldd, which also lists what the desktop's own libraries need.
    return re.findall(
        r"NEEDED +(\S+)", subprocess.check_output(["objdump", "-p", library], text=True)
    )


def _is_loaded_by_name(place: str) -> bool:
    return bool(re.search(r"llvmlite|python|numpy", place, re.IGNORECASE))


def _without(entries: Iterable[Entry], names: set[str]) -> list[Entry]:
    """Links to a library, and on macOS the rest of its framework, go with it."""
    dropped = names | {f"{name}.framework" for name in names}
    return [entry for entry in entries if dropped.isdisjoint(Path(entry[0]).parts)]
