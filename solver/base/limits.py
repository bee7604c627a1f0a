"""States the size limits. Each is checked before the memory that it guards is taken."""

from solver.base.errors import InputError

MAX_CITIES = 200_000
MAX_MATRIX_CITIES = 10_000
MAX_TABLE_CITIES = 5_000
# Most baselines look at all pairs of cities.
MAX_BASELINE_CITIES = 20_000
# A plug-in has a full table, and takes each step in plain Python.
MAX_PLUGIN_CITIES = 2_000
MAX_PROOF_CITIES = 500
# Dynamic programming takes about 10 ms here, and over twice as long for each further city.
MAX_EXACT_CITIES = 16
# A larger table of Q is not saved in a project, and the window keeps it for the last runs only.
MAX_KEPT_Q_ENTRIES = 250_000
MAX_INSPECTED_ENTRIES = 22_500
QUICK_PROOF_CITIES = 100
QUICK_PROOF_SECONDS = 10.0
# Above this, the learner adds nothing to `best` that further tours in its population would not.
MAX_LEARNING_STAGE_CITIES = 2_000
MAX_CITIES_FOR_MOVES = 50
MAX_MAP_TILES = 4096 * 4096
MAX_MAP_SIDE = 16_384
MAX_TILE_WORLD_TILES = 1024 * 1024
MAX_ROAD_STOPS = 5_000
# A day with hours, loads or vehicles keeps several full matrices.
MAX_DAY_STOPS = 2_000
MAX_VEHICLES = 2_000
# A time or a load is scaled to a whole number for PyVRP, whose sums must not overflow.
MAX_DAY_VALUE = 1_000_000_000
MAX_OSM_BYTES = 1_000_000_000
MAX_SCENARIO_ROWS = 200_000
MAX_MODEL_BYTES = 1_000_000
MAX_LESSON_BYTES = 100_000
MAX_SHEET_BYTES = 100_000_000
MAX_SHEET_ROWS = MAX_CITIES + 100  # with room for titles
MAX_SHEET_CELLS = 10_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
# Whole numbers are exact in a float up to 9e15, which covers any distance between such values.
MAX_MAGNITUDE = 1e15


def check_city_count(count: int, *, matrix: bool = False) -> None:
    limit = MAX_MATRIX_CITIES if matrix else MAX_CITIES
    form = "a matrix or a map" if matrix else "coordinates"
    if count > limit:
        raise InputError(
            f"{count:,} cities are more than the limit of {limit:,} for {form}. "
            "Split the problem into smaller ones."
        )


def check_map_size(width: int, height: int) -> None:
    if min(width, height) < 1:
        raise InputError("A map's width and height must be at least 1.")
    if width * height > MAX_MAP_TILES or max(width, height) > MAX_MAP_SIDE:
        raise InputError(
            f"A map of {width:,} × {height:,} is beyond the limit of {MAX_MAP_TILES:,} tiles "
            f"(4096 × 4096) and {MAX_MAP_SIDE:,} a side. Use a smaller one."
        )


def check_unpacked_size(size: int, limit: int | None = None) -> None:
    if size > (limit := limit or MAX_UNPACKED_BYTES):
        amount = f"{limit / 1e9:g} GB" if limit >= 1e9 else f"{limit / 1e6:g} MB"
        raise InputError(
            f"The content is larger than the limit of {amount}. "
            "Split the problem into smaller ones."
        )


def check_cell_count(count: int) -> None:
    if count > MAX_SHEET_CELLS:
        raise InputError(
            f"The table has more than the limit of {MAX_SHEET_CELLS:,} cells. Remove rows or "
            "columns, or give a large matrix as a TSPLIB file."
        )
