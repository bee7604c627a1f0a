"""Checks the numbers of a problem, and freezes them."""

import numpy as np
from numpy.typing import ArrayLike

from solver.base.arrays import Floats2D
from solver.base.errors import InputError
from solver.base.limits import MAX_MAGNITUDE

# A large matrix is examined in bands, so that no temporary is as large as it is.
_BAND = 256


def bands(size: int) -> list[slice]:
    return [slice(start, start + _BAND) for start in range(0, size, _BAND)]


def as_rows(values: ArrayLike) -> Floats2D:
    try:
        rows = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError("Give numbers only, in rows of equal length.") from None
    if rows.shape == (0,):
        return rows.reshape(0, 2)
    if rows.ndim != 2:
        raise InputError("Give a table of numbers with one row for each city.")
    return rows


def _is_frozen(rows: Floats2D) -> bool:
    return rows.flags.c_contiguous and rows.flags.owndata and not rows.flags.writeable


def checked_coordinates(rows: Floats2D, columns: tuple[int, ...]) -> Floats2D:
    if rows.shape[1] not in columns:
        raise InputError(f"Give each city {' or '.join(map(str, columns))} coordinates.")
    bad = np.flatnonzero(~(np.abs(rows) <= MAX_MAGNITUDE).all(axis=1))
    if len(bad):
        raise InputError(
            f"City {bad[0] + 1} has a coordinate that is not a number within "
            f"±{MAX_MAGNITUDE:g}. Correct it."
        )
    if not _is_frozen(rows):
        rows = rows.copy()
        rows.flags.writeable = False
    return rows


def check_on_globe(places: Floats2D) -> None:
    if len(off := np.flatnonzero((np.abs(places) > (90, 360)).any(axis=1))):
        raise InputError(
            f"City {off[0] + 1} is off the globe. Give a latitude from -90 to 90, and a longitude "
            "from -180 to 180."
        )


def checked_matrix(matrix: Floats2D, largest: float) -> Floats2D:
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError("A distance matrix must be square: one row and one column for each city.")
    if not _is_frozen(matrix) or matrix.diagonal().any():
        matrix = matrix.copy()
        np.fill_diagonal(matrix, 0.0)
        matrix.flags.writeable = False
    for band in bands(len(matrix)):
        valid = (matrix[band] >= 0) & (matrix[band] <= largest) | np.isposinf(matrix[band])
        if not valid.all():
            row, column = np.argwhere(~valid)[0]
            raise InputError(
                f"The distance from city {band.start + row + 1} to city {column + 1} is "
                f"{matrix[band][row, column]:g}. Make it a number from 0 to {MAX_MAGNITUDE:g}."
            )
    return matrix
