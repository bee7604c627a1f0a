"""Opens an OpenStreetMap file, from the cache if it has been read before."""

import hashlib
import zipfile
from contextlib import suppress
from dataclasses import fields, replace
from os import PathLike
from pathlib import Path

from platformdirs import user_cache_path

from solver.base.errors import InputError
from solver.base.notices import Notice, warning
from solver.base.work import Progress
from solver.formats.files import TEMPORARY_NAMES, atomic_file, naming
from solver.formats.osm import storing
from solver.formats.osm.scan import scan
from solver.spaces.roads.rules import KEYS, STREETS
from solver.spaces.roads.street_map import StreetMap
from solver.version import __version__

_SMALLEST_CACHED = 200_000
_MOST_CACHED = 5
_SAMPLE_BYTES = 1 << 16


def read_streets(path: str | PathLike[str], progress: Progress | None = None) -> StreetMap:
    """Read an `.osm.pbf` or `.osm` file. Raises `Cancelled` if `progress` asks to stop."""
    path = Path(path)
    with naming(path):
        copy = _cached_copy(path)
        if copy:
            _remove_unfinished(copy.parent)
        if copy and (streets := _load_copy(copy)):
            return replace(streets, name=path.name)
        streets = scan(path, progress)
    with suppress(OSError, InputError):  # it only makes the next time slower
        if copy:
            _store_copy(streets, copy)
    return streets


def map_notices(streets: StreetMap) -> list[Notice]:
    """Return what the user must know about streets that a map lacks."""
    faults = {"map-incomplete": streets.is_incomplete, "map-is-part": streets.is_part}
    return [warning(code, map=streets.name) for code, holds in faults.items() if holds]


def _cached_copy(path: Path) -> Path | None:
    with path.open("rb") as file:
        start, status = file.read(_SAMPLE_BYTES), path.stat()
    made_from = __version__, sorted(KEYS), [*STREETS], status.st_size, status.st_mtime_ns, start
    parts = [each.name for each in fields(StreetMap)]
    name = hashlib.sha256(repr((made_from, parts)).encode()).hexdigest()[:32]
    folder = user_cache_path("qtsp", appauthor=False) / "maps"
    return folder / f"{name}.zip" if status.st_size >= _SMALLEST_CACHED else None


def _remove_unfinished(folder: Path) -> None:
    """Remove what killed runs have left. One that is still writing merely loses its copy."""
    with suppress(OSError):
        for unfinished in folder.glob(TEMPORARY_NAMES):
            unfinished.unlink()


def _load_copy(copy: Path) -> StreetMap | None:
    try:
        with zipfile.ZipFile(copy) as archive:
            streets = storing.load(archive)
    except MemoryError:
        raise
    except Exception:  # missing, or damaged in any way
        return None
    with suppress(OSError):
        copy.touch()
    return streets


def _store_copy(streets: StreetMap, copy: Path) -> None:
    copy.parent.mkdir(parents=True, exist_ok=True)
    with atomic_file(copy) as file, zipfile.ZipFile(file, "w") as archive:
        storing.store(archive, streets)
    by_use = sorted(copy.parent.glob("*.zip"), key=lambda each: each.stat().st_mtime)
    for old in by_use[:-_MOST_CACHED]:
        old.unlink()
