"""TSPLIB's names for things."""

from collections.abc import Callable

from solver.spaces.metrics import Metric

# EDGE_WEIGHT_TYPE: the metric and its number of coordinates.
WEIGHT_TYPES = {
    "EUC_2D": (Metric.ROUNDED, 2),
    "EUC_3D": (Metric.ROUNDED, 3),
    "MAN_2D": (Metric.MANHATTAN, 2),
    "MAN_3D": (Metric.MANHATTAN, 3),
    "MAX_2D": (Metric.MAXIMUM, 2),
    "MAX_3D": (Metric.MAXIMUM, 3),
    "CEIL_2D": (Metric.CEILING, 2),
    "GEO": (Metric.GEO, 2),
    "ATT": (Metric.ATT, 2),
}

# EDGE_WEIGHT_FORMAT: the columns given for a row of a matrix of some size. A triangle read by
# columns is the other triangle read by rows.
LAYOUTS: dict[str, Callable[[int, int], tuple[int, int]]] = {
    "FULL_MATRIX": lambda row, size: (0, size),
    "UPPER_ROW": lambda row, size: (row + 1, size),
    "LOWER_ROW": lambda row, size: (0, row),
    "UPPER_DIAG_ROW": lambda row, size: (row, size),
    "LOWER_DIAG_ROW": lambda row, size: (0, row + 1),
}
LAYOUTS |= {
    "UPPER_COL": LAYOUTS["LOWER_ROW"],
    "LOWER_COL": LAYOUTS["UPPER_ROW"],
    "UPPER_DIAG_COL": LAYOUTS["LOWER_DIAG_ROW"],
    "LOWER_DIAG_COL": LAYOUTS["UPPER_DIAG_ROW"],
}

_GENERALISED = "a generalised travelling salesman problem"
_HAMILTONIAN = "a Hamiltonian cycle problem"

TOUR_KINDS = ("TSP", "ATSP", "STSP", "")
ONE_VEHICLE_KINDS = (*TOUR_KINDS[:-1], "TSPTW", "ATSPTW")
DAY_KINDS = (
    "TSPTW",
    "ATSPTW",
    "VRP",
    "CVRP",
    "ACVRP",
    "DCVRP",
    "VRPTW",
    "CVRPTW",
    "MDVRP",
    "MDVRPTW",
    "HFVRP",
)
OTHER_KINDS = {
    "HCP": _HAMILTONIAN,
    "SOP": "a sequential ordering problem",
    "GTSP": _GENERALISED,
    "AGTSP": _GENERALISED,
}

# Sections that give away another kind of problem, whatever its TYPE says.
FOREIGN_SECTIONS = {
    "EDGE_DATA_SECTION": f"{_HAMILTONIAN} or another incomplete graph",
    "GTSP_SET_SECTION": _GENERALISED,
}

HEADER_KEYS = (
    "NAME",
    "TYPE",
    "COMMENT",
    "DIMENSION",
    "CAPACITY",
    "VEHICLES",
    "SERVICE_TIME",
    "DISTANCE",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "EDGE_DATA_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
)


def header_lines(**fields: object) -> bytes:
    """Return the header lines for the fields that have a value, each kept to one line."""
    lines = (f"{key}: {' '.join(str(value).split())}\n" for key, value in fields.items() if value)
    return "".join(lines).encode(errors="replace")
