"""Size limits. Each is checked before the memory it guards is taken."""

from solver.errors import InputError

MAX_CITIES = 200_000
MAX_MATRIX_CITIES = 10_000
MAX_TABLE_CITIES = 5_000
MAX_UNPACKED_BYTES = 2_000_000_000
# Whole numbers are exact in a float up to 9e15, which covers any distance between such values.
MAX_MAGNITUDE = 1e15


def check_city_count(count: int, *, matrix: bool = False) -> None:
    limit, form = (MAX_MATRIX_CITIES, "a matrix") if matrix else (MAX_CITIES, "coordinates")
    if count > limit:
        raise InputError(
            f"{count:,} cities are more than the limit of {limit:,} for {form}. "
            "Split the problem into smaller ones."
        )


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"The content is larger than the limit of {MAX_UNPACKED_BYTES / 1e9:g} GB. "
            "Split the problem into smaller ones."
        )
