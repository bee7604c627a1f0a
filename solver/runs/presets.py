"""Lists the presets. Each record says all that the solver and the window need to know."""

from collections.abc import Callable
from dataclasses import dataclass

from solver.base.limits import MAX_CITIES, MAX_LEARNING_STAGE_CITIES, MAX_TABLE_CITIES
from solver.runs.catalogue import Ranges

PUBLISHED_RANGES = Ranges(0.9, 0.1, 0.9, 0.1, 0.1, 0.9)
DEFAULT_PRESET = "best"
PAPER_PRESET, BASELINE_PRESET = "published", "fixed"
_MOST_CITIES_FOR_GRADUAL = 60
_HYBRID_RANGES = Ranges(0.9, 0.7, 0.25, 0.1, 0.0, 0.1)
_QUICK_CITIES = 2000


@dataclass(frozen=True)
class Preset:
    label: str
    summary: str
    tile_summary: str
    engine: str
    """This is a key of `solver.solving.engine_table`."""
    parameters: tuple[str, ...]
    """The preset takes these besides ρ, ε, θ and the parameters that every run has."""
    ranges: Ranges | None
    """These are the default schedules. None means that ρ, ε and θ are constants."""
    edited_label: str = ""
    """This replaces the label once a parameter is changed, if that makes the label untrue."""
    iterations: Callable[[int], int] | None = None
    """It gives the default N for a number of cities. None stands for the paper's N."""
    candidates: int | None = None
    """This default number of candidates replaces the usual one."""
    most_cities: int = MAX_TABLE_CITIES
    most_cities_with_learning: int = MAX_CITIES
    """On a larger problem the method has no effect, unless the budget is very small."""
    learns: bool = True
    """If false, a run has neither a Q table nor ρ, ε and θ."""
    keeps_fixed_edges: bool = False
    shows_moves: bool = False
    """If true, an observer can follow a run move by move."""
    uses_threads: bool = False
    has_local_search: bool = False
    """If true, most gains come at once, and the result is worth trying to prove."""
    is_tuned_for_tiles: bool = False
    """If true, the tile world gets each method's measured ranges, and episodes to suit the map."""


def _best_iterations(size: int) -> int:
    # More iterations also mean more tours in the population, so the time grows faster.
    return max(int(round(300 * (_QUICK_CITIES / max(size, _QUICK_CITIES)) ** 0.6, -1)), 80)


def _tuned_iterations(size: int) -> int:
    return min(max(round(600_000 // max(size, 1), -1), 100), 3000)


PRESETS = {
    "best": Preset(
        "Best routes",
        "The learner builds routes, which are then recombined. Use this to get a short route.",
        "Ranges of ρ, ε and θ that were measured to find the shortest path.",
        engine="best",
        parameters=("candidates", "walks"),
        ranges=_HYBRID_RANGES,
        iterations=_best_iterations,
        most_cities_with_learning=MAX_LEARNING_STAGE_CITIES,
        most_cities=MAX_CITIES,
        keeps_fixed_edges=True,
        uses_threads=True,
        has_local_search=True,
        is_tuned_for_tiles=True,
    ),
    "hybrid": Preset(
        "Hybrid",
        "The learner builds routes, and local search polishes each. Good routes reward their "
        "edges.",
        "In the tile world, the same as Best routes.",
        engine="hybrid",
        parameters=("candidates", "walks"),
        ranges=_HYBRID_RANGES,
        iterations=lambda size: 300,
        candidates=7,
        most_cities=MAX_CITIES,
        keeps_fixed_edges=True,
        uses_threads=True,
        has_local_search=True,
        is_tuned_for_tiles=True,
    ),
    "tuned": Preset(
        "Tuned learner",
        "The learner alone, with no search to help it, but improved as far as it goes.",
        "In the tile world, the same as Best routes.",
        engine="tuned",
        parameters=("candidates", "tours"),
        ranges=Ranges(0.1, 0.05, 0.2, 0.05, 0.0, 0.1),
        iterations=_tuned_iterations,
        keeps_fixed_edges=True,
        is_tuned_for_tiles=True,
    ),
    "gradual": Preset(
        "Watch it learn",
        "The learner alone, starting from almost nothing, so that its progress can be seen.",
        "In the tile world, the same as Best routes.",
        engine="gradual",
        parameters=("candidates", "tours"),
        ranges=Ranges(0.1, 0.1, 1.0, 0.02, 0.0, 0.1),
        iterations=lambda size: 1200,
        keeps_fixed_edges=True,
        is_tuned_for_tiles=True,
    ),
    "published": Preset(
        "As published",
        "The method exactly as in the paper. Good for watching it learn, move by move; its "
        "routes stay far from the shortest.",
        "The paper's ranges. With θ below 1 a far goal is out of sight, and is often missed.",
        engine="published",
        parameters=("ants",),
        ranges=PUBLISHED_RANGES,
        edited_label="Own parameters",
        shows_moves=True,
    ),
    "fixed": Preset(
        "Fixed parameters",
        "The published method with ρ, ε and θ held at 0.5. The paper does not give its own "
        "constants.",
        "ρ, ε and θ are held at 0.5.",
        engine="published",
        parameters=("ants",),
        ranges=None,
        shows_moves=True,
    ),
}


def preset_to_watch(size: int) -> str:
    """Return the preset whose learning is best seen on `size` cities."""
    return "gradual" if size <= _MOST_CITIES_FOR_GRADUAL else "hybrid"
