"""Declares array types. The text on each is the numba type that kernels' signatures get."""

from collections.abc import Callable
from typing import Annotated, Any, cast

import numpy as np
from numpy.typing import NDArray

Ints = Annotated[NDArray[np.int32], "int32 1"]
Ints2D = Annotated[NDArray[np.int32], "int32 2"]
Ints3D = Annotated[NDArray[np.int32], "int32 3"]
Longs = Annotated[NDArray[np.int64], "int64 1"]
Longs2D = Annotated[NDArray[np.int64], "int64 2"]
Bytes = Annotated[NDArray[np.uint8], "uint8 1"]
Floats = Annotated[NDArray[np.float64], "float64 1"]
Floats2D = Annotated[NDArray[np.float64], "float64 2"]
FrozenFloats2D = Annotated[NDArray[np.float64], "float64 2 readonly"]
Singles = Annotated[NDArray[np.float32], "float32 1"]
Singles2D = Annotated[NDArray[np.float32], "float32 2"]
Complexes = Annotated[NDArray[np.complex128], "complex128 1"]
Flags = Annotated[NDArray[np.bool_], "boolean 1"]
RandomState = Annotated[NDArray[np.uint64], "uint64 1"]

NO_CITY = -1

# In compiled code a variable keeps one type, and an unsigned index needs no check of its sign.
wide = cast(Callable[[Any], int], np.int64)
unsigned = cast(Callable[[Any], int], np.uint32)
