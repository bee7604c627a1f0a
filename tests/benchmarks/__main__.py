"""Usage: python -m tests.benchmarks [NAME ...]"""

import sys
from importlib import import_module

from tests.support import TSPLIB

NAMES = (
    *("peers", "routes", "large", "hybrid", "learning", "controls", "tuned", "learners"),
    *("baselines", "network", "days"),
    *(
        "bounds",
        "tables",
        "grids",
        "roads",
        "regions",
        "addresses",
        "street_picture",
        "tile_world",
        "limits",
        "window",
        "executable",
    ),
)

if __name__ == "__main__":
    if not TSPLIB.is_dir():
        sys.exit("The benchmarks need the public TSPLIB files in ../shared/data/tsplib.")
    for name in sys.argv[1:] or NAMES:
        if name not in NAMES:
            sys.exit(f"There is no benchmark {name!r}. Use one of: {', '.join(NAMES)}.")
        import_module(f"tests.benchmarks.{name}").main()
