"""States the size of the network, and reads the file that holds its weights. It needs no numba.

A model file is numpy's .npz with three arrays: `qtsp_model` (the version), `steps` and `weights`.
"""

import zipfile
import zlib
from pathlib import Path
from tokenize import TokenError
from typing import IO, NamedTuple

import numpy as np

from solver.base.arrays import Singles2D
from solver.base.errors import InputError
from solver.base.limits import MAX_MODEL_BYTES

VERSION = 1
"""Weights fit only the inputs and layers that they were trained with, so a change raises this."""
MOVES = 8
"""The network chooses among the moves to this many nearest free cities."""
INPUTS, WIDTH = 72, 64
LAYER_ROWS = (INPUTS, WIDTH, WIDTH, 1)
SHAPE = (sum(LAYER_ROWS), WIDTH)
"""The layers stand below each other in one array."""
SHIPPED_FILE = Path(__file__).with_name("shipped.npz")
NO_SURFACE = (
    "The network judges a move by where the cities lie, so it needs straight distances on a plane "
    "or the globe. It cannot take a matrix, a grid map, streets or three dimensions."
)

_LARGEST_WEIGHT = 1e4  # with larger ones, a score could overflow
_CURE = "Choose a file that was saved by QTSP's training."


class Model(NamedTuple):
    weights: Singles2D
    steps: int
    """It was trained for this many steps."""

    def save(self, file: IO[bytes]) -> None:
        np.savez(file, qtsp_model=VERSION, steps=self.steps, weights=self.weights)


def load_model(path: str | Path | None = None) -> Model:
    """Read a model file, or else the model that comes with QTSP."""
    path = Path(path or SHIPPED_FILE)
    try:
        if not path.is_file():
            raise InputError("There is no such model file. Check the name.")
        if path.stat().st_size > MAX_MODEL_BYTES:
            raise InputError(f"This is too large for a model, which has under 1 MB. {_CURE}")
        with zipfile.ZipFile(path) as archive:
            return _read(archive)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except PermissionError:
        raise InputError(f"{path}: This file may not be read. Check its permissions.") from None
    except (
        OSError, EOFError, KeyError, ValueError, RuntimeError, SyntaxError, TokenError,
        zipfile.BadZipFile, zlib.error,
    ):  # fmt: skip
        raise InputError(f"{path}: This is not a model, or it is damaged. {_CURE}") from None


def _read(archive: zipfile.ZipFile) -> Model:
    version = int(_array(archive, "qtsp_model", (), "iu"))
    if version != VERSION:
        raise InputError(
            f"This model has version {version}, and this QTSP reads version {VERSION}. "
            "Use the QTSP that made it, or train again."
        )
    steps, weights = int(_array(archive, "steps", (), "iu")), _array(archive, "weights", SHAPE, "f")
    if not 0 <= steps < 2**31 or not (np.abs(weights) <= _LARGEST_WEIGHT).all():
        raise ValueError("a value is out of range")
    return Model(np.ascontiguousarray(weights, dtype=np.float32), steps)


def _array(archive: zipfile.ZipFile, name: str, shape: tuple[int, ...], kinds: str) -> np.ndarray:
    """Check an array's header before reading it, since a header can claim any size."""
    member = archive.getinfo(f"{name}.npy")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(f"{name} is packed in a way that numpy does not use")
    with archive.open(member) as stream:
        if np.lib.format.read_magic(stream) != (1, 0):
            raise ValueError(f"{name} has a header of another version")
        found_shape, _, element = np.lib.format.read_array_header_1_0(stream)
        if found_shape != shape or element.kind not in kinds:
            raise ValueError(f"{name} has another shape or type")
        stream.seek(0)
        return np.lib.format.read_array(stream, allow_pickle=False)
