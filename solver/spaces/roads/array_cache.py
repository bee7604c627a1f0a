"""Keeps lists of arrays in the user's cache, in files that are mapped into memory.

A file has a checksum, the length of a header, the header with each array's type and shape in JSON,
and the arrays. Compiled code checks no index, so a file with a wrong checksum is never used.
"""

import json
import math
import mmap
import os
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

MOST_FILES, MOST_BYTES = 12, 4_000_000_000
_WORD = 8
# Linux maps a file into memory in pieces as large as those in which it was written.
_CHUNK_BYTES = 1 << 16


def _folder() -> Path:
    return user_cache_path("qtsp", appauthor=False) / "networks"


def load(name: str) -> list[np.ndarray] | None:
    """Return the arrays that were stored under this name, unless they are missing or damaged."""
    path = _folder() / name
    try:
        with path.open("rb") as file:
            stated, checksum = int.from_bytes(file.read(_WORD)), 0
            while chunk := file.read(_CHUNK_BYTES):
                checksum = zlib.crc32(chunk, checksum)
            if checksum != stated or not checksum:
                return None
            content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY)
    except OSError:
        return None
    with suppress(OSError):
        path.touch()
    offset = 2 * _WORD + int.from_bytes(content[_WORD : 2 * _WORD])
    arrays = []
    for kind, shape in json.loads(content[2 * _WORD : offset]):
        offset += -offset % _WORD
        arrays.append(np.frombuffer(content, kind, math.prod(shape), offset).reshape(shape))
        offset += arrays[-1].nbytes
    return arrays


def store(name: str, arrays: list[np.ndarray]) -> None:
    """Keep the arrays if the disk allows it, and remove the files that were used longest ago."""
    unfinished = _folder() / f"{name}-{os.urandom(6).hex()}"
    with suppress(OSError):
        _folder().mkdir(parents=True, exist_ok=True)
        with unfinished.open("wb") as file:
            file.seek(_WORD)
            checksum = 0
            for chunk in _chunks(arrays):
                file.write(chunk)
                checksum = zlib.crc32(chunk, checksum)
            file.seek(0)
            file.write(checksum.to_bytes(_WORD))
        unfinished.replace(_folder() / name)
    with suppress(OSError):
        unfinished.unlink(missing_ok=True)
        _remove_old()


def _chunks(arrays: list[np.ndarray]) -> Iterator[bytes]:
    """Yield all that follows the checksum. Each array starts at a whole word."""
    header = json.dumps([(array.dtype.str, array.shape) for array in arrays]).encode()
    yield len(header).to_bytes(_WORD) + header + bytes(-len(header) % _WORD)
    for array in arrays:
        content = array.ravel().view(np.uint8)
        for start in range(0, len(content), _CHUNK_BYTES):
            yield content[start : start + _CHUNK_BYTES].tobytes()
        yield bytes(-len(content) % _WORD)


def _remove_old() -> None:
    newest_first = sorted(_folder().iterdir(), key=lambda each: -each.stat().st_mtime)
    total = 0
    for place, path in enumerate(newest_first):
        total += path.stat().st_size
        if place >= MOST_FILES or (place and total > MOST_BYTES):
            with suppress(OSError):  # Windows keeps a file that is in use
                path.unlink()
