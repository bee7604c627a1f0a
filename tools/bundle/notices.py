"""Gathers the licence texts of all that is bundled. A part without one fails the build."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

_KEPT = Path(__file__).with_name("licences")
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_QT_TEXTS = ("LGPL-3.txt", "GPL-3.txt", "Qt-third-party.txt", "Apache-2.0.txt", "ICU.txt")
# These wheels come without their texts, or without those of the libraries inside them.
_SUPPLIED = {
    "PySide6_Essentials": _QT_TEXTS,
    "shiboken6": _QT_TEXTS[:2],
    "pyvrp": ("pyvrp-third-party.txt", "GPL-3.txt"),
    "osmium": ("osmium-third-party.txt", "Apache-2.0.txt"),
}
_PYTHON = Path(sys.base_prefix).resolve()


def gather(sources: Iterable[str], root: Path, folder: Path) -> list[Path]:
    """Write one text for each package that any of the source files comes from."""
    files = {Path(source).resolve() for source in sources if Path(source).is_file()}
    texts = {f"Python {sys.version.split()[0]}": [_python_licence()]}
    names = {file.name.lower() for file in files}
    for package in metadata.distributions():
        # Resolving every path of every package is slow under Wine.
        alike = (file for file in package.files or () if file.name.lower() in names)
        owned = {Path(str(file.locate())).resolve() for file in alike}
        # PyInstaller's bootloader is the program itself, and in no list of files.
        if files & owned or package.name == "pyinstaller":
            files -= owned
            texts[f"{package.name} {package.version}"] = _package_licences(package)
    for name, owned, paths in _conda_packages():
        if files & owned and not name.startswith("python "):
            texts[name] = paths
        files -= owned
    for file in files:
        if file.suffix.lower() == ".dll":  # as one of Wine's, or of another program on the PATH
            raise SystemExit(f"{file} is from no known package. Build in a conda environment.")
        if sys.platform == "linux" and not file.is_relative_to(root) and _is_system_library(file):
            name, paths = _debian_licences(file)
            texts[name] = paths
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for name, paths in texts.items():
        if not paths:
            raise SystemExit(f"{name} has no licence text. Supply one in {__file__}.")
        parts = [path.read_text("utf-8", errors="replace") for path in paths]
        (folder / f"{name}.txt").write_text(f"\n\n{'=' * 72}\n\n".join(parts), "utf-8")
    return sorted(folder.iterdir())


def _python_licence() -> Path:
    usual = (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), _PYTHON / "LICENSE_PYTHON.txt")
    return next(filter(Path.is_file, usual), _PYTHON / "LICENSE.txt")


def _conda_packages() -> Iterator[tuple[str, set[Path], list[Path]]]:
    """The name, the files and the licences of each. On Windows they bring the DLLs."""
    for path in _PYTHON.glob("conda-meta/*.json"):
        record = json.loads(path.read_bytes())
        texts = Path(record["extracted_package_dir"], "info/licenses").rglob("*")
        plain = [t for t in texts if t.is_file() and t.suffix.lower() not in (".rtf", ".docx")]
        owned = {_PYTHON / name for name in record["files"]}
        yield f"{record['name']} {record['version']}", owned, sorted(plain)


def _package_licences(package: metadata.Distribution) -> list[Path]:
    own = [
        Path(str(file.locate()))
        for file in package.files or ()
        if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search(str(file))
    ]
    supplied = [_KEPT / name for name in _SUPPLIED.get(package.name, ())]
    return supplied + sorted(own, key=lambda path: (len(path.parts), path))


def _is_system_library(file: Path) -> bool:
    return file.name.startswith("lib") and ".so" in file.name and "libpython" not in file.name


def _debian_licences(library: Path) -> tuple[str, list[Path]]:
    if not shutil.which("dpkg-query"):
        raise SystemExit("Build on Debian or Ubuntu: the libraries' licences are read from dpkg.")
    owner = subprocess.check_output(["dpkg-query", "--search", f"*/{library.name}"], text=True)
    name = owner.split(":")[0]
    notice = Path("/usr/share/doc", name, "copyright")
    cited = re.findall(r"/usr/share/common-licenses/[\w.-]*\w", notice.read_text("utf-8"))
    return name, [notice, *filter(Path.is_file, map(Path, sorted(set(cited))))]
