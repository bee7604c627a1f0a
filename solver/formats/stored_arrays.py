"""Arrays as raw members of a ZIP archive, with entries in JSON that describe them."""

import math
import zipfile
from typing import Any

import numpy as np

_TYPES = {"float64": "<f8", "int32": "<i4", "uint8": "u1"}
_CHUNK_BYTES = 1 << 22


def store_array(archive: zipfile.ZipFile, member: str, array: np.ndarray | None) -> Any:
    """Write an array, and return its entry."""
    if array is None:
        return None
    raw = np.ascontiguousarray(array, dtype=_TYPES[array.dtype.name]).reshape(-1).view(np.uint8)
    with archive.open(member, "w") as stream:
        for start in range(0, len(raw), _CHUNK_BYTES):
            stream.write(raw[start : start + _CHUNK_BYTES].tobytes())
    return {"member": member, "type": array.dtype.name, "shape": array.shape}


def load_array(
    archive: zipfile.ZipFile, entry: dict[str, Any], kind: str, largest: tuple[int, ...]
) -> np.ndarray:
    """Read the array of an entry, unless it is of another kind or too large."""
    shape, element = entry["shape"], np.dtype(_TYPES[kind])
    size = archive.getinfo(entry["member"]).file_size
    fits = all(0 <= have <= most for have, most in zip(shape, largest, strict=True))
    if entry["type"] != kind or not fits or size != math.prod(shape) * element.itemsize:
        raise ValueError(f"{entry['member']} has the wrong size")
    array = np.empty(shape, dtype=element)
    raw = array.reshape(-1).view(np.uint8)
    with archive.open(entry["member"]) as stream:
        for start in range(0, size, _CHUNK_BYTES):
            raw[start : start + _CHUNK_BYTES] = np.frombuffer(stream.read(_CHUNK_BYTES), np.uint8)
    array.flags.writeable = False
    return array


def typed(value: Any, *kinds: type) -> Any:
    """Return a value from JSON, unless it is of another type."""
    if type(value) not in kinds or (type(value) is float and not math.isfinite(value)):
        raise ValueError(f"unexpected value {value!r}")
    return value
