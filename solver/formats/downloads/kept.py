"""Keeps the maps that were downloaded, and remembers those that were opened."""

import json
import re
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_data_path

from solver.base.errors import InputError
from solver.formats.downloads.regions import Region, title_of
from solver.formats.files import atomic_file, naming
from solver.spaces.roads.area import Area

_WHOLE, _UNFINISHED = ".osm.pbf", ".part"
_OPENED = "opened.json"
_MOST_OPENED = 10


class KeptMap(NamedTuple):
    path: Path
    size: int
    day: date

    @property
    def is_download(self) -> bool:
        """If false, the file is the user's own, and is never deleted."""
        return self.path.parent == folder()

    @property
    def is_unfinished(self) -> bool:
        return self.is_download and self.path.suffix == _UNFINISHED

    @property
    def title(self) -> str:
        return title_of(self.path.name.partition(".")[0]) if self.is_download else self.path.name


class OpenedMap(NamedTuple):
    path: Path
    area: Area
    opens_by_itself: bool


def folder() -> Path:
    """Return the folder of the downloads."""
    return user_data_path("qtsp", appauthor=False).resolve() / "maps"


def path_of(region: Region) -> Path:
    """Return where a region's map is kept."""
    return folder() / f"{_stem(region)}{_WHOLE}"


def unfinished_path(region: Region, checksum: str) -> Path:
    """The name has the checksum, so that the start of one day's file never gets another's end."""
    return folder() / f"{_stem(region)}.{checksum}{_UNFINISHED}"


def unfinished_of(region: Region) -> list[Path]:
    """Return what earlier downloads of a region have left."""
    return list(folder().glob(unfinished_path(region, "*").name))


def _stem(region: Region) -> str:
    return re.sub(r"[^a-z0-9]+", "-", region.id.lower())[:80].strip("-") or "map"


def kept_maps() -> list[KeptMap]:
    """Return the maps that are still there, the one that was opened last first."""
    downloads = [path for end in (_WHOLE, _UNFINISHED) for path in sorted(folder().glob(f"*{end}"))]
    maps = []
    for path in dict.fromkeys([*(each.path for each in opened_maps()), *downloads]):
        with suppress(OSError):
            status = path.stat()
            maps.append(KeptMap(path, status.st_size, date.fromtimestamp(status.st_mtime)))
    return maps


def opened_maps() -> list[OpenedMap]:
    """Return the maps that were opened and are still there, the last one first."""
    try:
        entries = json.loads((folder() / _OPENED).read_bytes())
        maps = [
            OpenedMap(Path(path), Area(*map(float, area)), bool(flag))
            for path, area, flag in entries
        ]
        return [each for each in maps if each.path.is_file()]
    except (OSError, ValueError, TypeError):
        return []


def last_map() -> OpenedMap | None:
    """Return the map that opens by itself, if there is one."""
    return next((each for each in opened_maps() if each.opens_by_itself), None)


def set_aside() -> None:
    """Let no map open by itself, until one is opened again."""
    if last_map():
        _write_opened([each._replace(opens_by_itself=False) for each in opened_maps()])


def remember(path: Path, area: Area) -> None:
    """Note that a map has been opened, and let it alone open by itself."""
    set_aside()
    _write_opened([OpenedMap(path.resolve(), area, True), *_opened_but(path.resolve())])


def remove(kept: KeptMap) -> None:
    """Stop offering a map, and delete it if it is a download."""
    _write_opened(_opened_but(kept.path))
    if kept.is_download:
        with naming(kept.path):
            kept.path.unlink(missing_ok=True)


def _opened_but(path: Path) -> list[OpenedMap]:
    return [each for each in opened_maps() if each.path != path]


def _write_opened(maps: list[OpenedMap]) -> None:
    content = json.dumps([(str(path), *rest) for path, *rest in maps[:_MOST_OPENED]])
    with suppress(OSError, InputError):  # the map then has to be chosen again, and that is all
        folder().mkdir(parents=True, exist_ok=True)
        with atomic_file(folder() / _OPENED) as file:
            file.write(content.encode())
