"""The icon, the version and the file types, in the forms that Windows and macOS want."""

from pathlib import Path
from typing import Any

from packaging.version import Version
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from solver import __version__
from solver.base.bundled import resource
from solver.formats import registry

_ICON_PIXELS = 1024
_ENGLISH, _UNICODE = 0x0409, 1200


def draw_icon(folder: Path) -> Path:
    """A PNG, which PyInstaller turns into an .ico or an .icns."""
    image = QImage(_ICON_PIXELS, _ICON_PIXELS, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(resource("icon.svg"))).render(painter)
    image.save(str(path := folder / "icon.png"))
    return path


def draw_windows_icon(folder: Path) -> Path:
    """Draw an .ico with each usual size."""
    with Image.open(draw_icon(folder)) as image:
        image.save(path := folder / "icon.ico")
    return path


def four_numbers(version: str) -> tuple[int, ...]:
    """Return a version in the form that Windows shows."""
    return (*Version(version).release, 0, 0, 0)[:4]


def windows_version(program: str) -> Any:
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = four_numbers(__version__)
    words = {
        "FileDescription": "QTSP",
        "ProductName": "QTSP",
        "FileVersion": __version__,
        "ProductVersion": __version__,
        "OriginalFilename": f"{program}.exe",
    }
    strings = [info.StringStruct(name, value) for name, value in words.items()]
    return info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[
            info.StringFileInfo([info.StringTable(f"{_ENGLISH:04X}{_UNICODE:04X}", strings)]),
            info.VarFileInfo([info.VarStruct("Translation", [_ENGLISH, _UNICODE])]),
        ],
    )


def mac_properties() -> dict[str, Any]:
    """The Dock accepts a dropped file only if its type is listed."""
    street_map = registry.Format("Street map", (".pbf", ".osm"), None)
    return {
        "NSHighResolutionCapable": True,
        "NSPrincipalClass": "NSApplication",
        "CFBundleDocumentTypes": [
            {
                "CFBundleTypeName": kind.label,
                "CFBundleTypeExtensions": [suffix.removeprefix(".") for suffix in kind.suffixes],
                "CFBundleTypeRole": "Editor" if kind is registry.PROJECT else "Viewer",
                "LSHandlerRank": "Owner" if kind is registry.PROJECT else "Alternate",
            }
            for kind in (*registry.FORMATS, street_map)
        ],
    }
