"""Adds QTSP to one user's menu on a Linux desktop, with its icon and file types."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from platformdirs import user_data_path

from qtsp_gui.desktop import file_types, host
from solver import InputError
from solver.base.bundled import FROZEN, resource

_NAME = "qtsp.desktop"
_ENTRY = """\
[Desktop Entry]
Type=Application
Name=QTSP
GenericName=Route solver
Comment=Find short routes, and watch reinforcement learning find them
Exec={command} %f
Icon=qtsp
Terminal=false
Categories=Science;Math;
Keywords=route;salesman;TSP;learning;
MimeType={media_types};
StartupWMClass=QTSP
"""


def is_supported() -> bool:
    return sys.platform == "linux"


def is_installed() -> bool:
    """Tell whether there is an entry, and it starts this copy of the program."""
    path, content = next(iter(_files().items()))
    try:
        return path.read_bytes() == content
    except OSError:
        return False


def set_installed(installed: bool) -> str:
    """Add or remove the entry, and return a sentence that says what was done."""
    if not is_supported():
        raise InputError("Menu entries are for Linux. Pin QTSP to the taskbar or the Dock instead.")
    if not installed:
        _update_files(installed)
        return "QTSP is no longer in the applications menu."
    with _usual_programs_kept():
        _update_files(installed)
    return "QTSP is in the applications menu. If you move its folder, add it again."


@contextmanager
def _usual_programs_kept() -> Iterator[None]:
    """Keep each file type's usual program, which a user's own entry would otherwise outrank."""
    usual = {kind: _xdg_mime("query", "default", kind) for kind in file_types.SHARED.values()}
    yield
    for kind, program in usual.items():
        if program not in ("", _NAME) and _xdg_mime("query", "default", kind) == _NAME:
            _xdg_mime("default", program, kind)


def _xdg_mime(*arguments: str) -> str:
    try:
        return host.run("xdg-mime", *arguments).strip()
    except OSError:
        return ""


def _update_files(installed: bool) -> None:
    for path, content in _files().items():
        try:
            if installed:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
            else:
                path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"{path}: {error.strerror}. Check that you may write to this folder."
            ) from None
    for tool, folder in (
        ("update-mime-database", "mime"),
        ("update-desktop-database", "applications"),
    ):
        with suppress(OSError):  # without the tool, the desktop does not use its cache either
            host.run(tool, str(user_data_path() / folder))


def _files() -> dict[Path, bytes]:
    program = [sys.executable] if FROZEN else [sys.executable, "-m", "qtsp_gui"]
    if "%" in sys.executable:  # GLib looks for the program before it unescapes this sign
        program.insert(0, "env")
    media_types = dict.fromkeys((file_types.OWN | file_types.SHARED).values())
    entry = _ENTRY.format(
        command=" ".join(map(_quoted, program)), media_types=";".join(media_types)
    )
    data = user_data_path()
    return {
        data / "applications" / _NAME: entry.encode(errors="surrogateescape"),
        data / "icons/hicolor/scalable/apps/qtsp.svg": resource("icon.svg").read_bytes(),
        data / "mime/packages/qtsp.xml": resource("file-types.xml").read_bytes(),
    }


def _quoted(word: str) -> str:
    """Escape a word twice, as desktop entries require: as an argument, then as a string."""
    argument = re.sub(r'(["`$\\])', r"\\\1", word).replace("%", "%%")
    return '"' + argument.replace("\\", "\\\\").replace("\n", "\\n") + '"'
