"""Lists the presets. Each record says all that the solver and the window need to know."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from solver.base.limits import MAX_CITIES, MAX_LEARNING_STAGE_CITIES, MAX_TABLE_CITIES
from solver.runs.catalogue import Ranges

PUBLISHED_RANGES = Ranges(0.9, 0.1, 0.9, 0.1, 0.1, 0.9)
DEFAULT_PRESET = "best"
PAPER_PRESET, BASELINE_PRESET = "published", "fixed"
_MOST_CITIES_FOR_GRADUAL = 60
_HYBRID_RANGES = Ranges(0.9, 0.7, 0.25, 0.1, 0.0, 0.1)
_QUICK_CITIES = 2000
_FEW_EXPLORATIONS = "An episode explores at most three times, whatever ε is."
TUNED_EXPLORATIONS = 30.0
# A draw by weight mostly lands on a good move, so ants can afford to explore more often.
_MORE_BY_WEIGHT = 4


@dataclass(frozen=True)
class Preset:
    label: str
    summary: str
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
    defaults: Mapping[str, int | None] = field(default_factory=dict)
    """These defaults of parameters replace the usual ones."""
    explorations: float = math.inf
    """ε is scaled down so that even ε = 1 explores only about this many times in a tour."""
    caveat: str = ""
    """The window says this of what the preset does besides following the three rates."""
    most_cities: int = MAX_TABLE_CITIES
    most_cities_with_learning: int = MAX_CITIES
    """On a larger problem the method has no effect, unless the budget is very small."""
    learns: bool = True
    """If false, a run has neither a Q table nor ρ, ε and θ."""
    keeps_fixed_edges: bool = False
    plans_days: bool = False
    """If true, it takes hours, loads and vehicles, which it leaves to PyVRP."""
    shows_moves: bool = False
    """If true, an observer can follow a run move by move."""
    formulas: tuple[str, str] | None = None
    """If its updates are not the paper's, these stand beside a move of a traveller or an ant."""
    uses_threads: bool = False
    has_local_search: bool = False
    """If true, most gains come at once, and the result is worth trying to prove."""
    ceilings: Ranges = PUBLISHED_RANGES
    """A default maximum gives way to a higher minimum of the user's, up to these values."""
    episodes_a_tile: int | None = None
    """In the tile world, the default N is this many for each passable tile."""


def _best_iterations(size: int) -> int:
    # More iterations also mean more tours in the population, so the time grows faster.
    return max(int(round(300 * (_QUICK_CITIES / max(size, _QUICK_CITIES)) ** 0.6, -1)), 80)


def _gradual_iterations(size: int) -> int:
    return min(max(250_000_000 // max(size, 1) ** 2, 20), 1000)


def _tuned_iterations(size: int) -> int:
    return min(max(round(600_000 // max(size, 1), -1), 100), 3000)


PRESETS = {
    "best": Preset(
        "Best routes",
        "Local search and recombination find the route, and learning adds little. Use this to get "
        "a short route.",
        engine="best",
        parameters=("candidates", "walks"),
        ranges=_HYBRID_RANGES,
        iterations=_best_iterations,
        caveat=f"{_FEW_EXPLORATIONS} Each further route to recombine has a new learner.",
        most_cities_with_learning=MAX_LEARNING_STAGE_CITIES,
        most_cities=MAX_CITIES,
        keeps_fixed_edges=True,
        plans_days=True,
        uses_threads=True,
        has_local_search=True,
    ),
    "hybrid": Preset(
        "Hybrid",
        "The learner changes a route, and local search polishes each change. The gain comes from "
        "the search: Q does no better than remembering that route.",
        engine="hybrid",
        parameters=("candidates", "walks"),
        ranges=_HYBRID_RANGES,
        iterations=lambda size: 300,
        defaults={"candidates": 7},
        caveat=_FEW_EXPLORATIONS,
        most_cities=MAX_CITIES,
        keeps_fixed_edges=True,
        uses_threads=True,
        has_local_search=True,
    ),
    "tuned": Preset(
        "Tuned learner",
        "The learner alone, with no search to help it. It owes its routes mostly to near cities "
        "and to remembering its best route.",
        engine="tuned",
        parameters=("candidates", "tours", "prior", "model"),
        ranges=Ranges(0.1, 0.05, 0.2, 0.05, 0.0, 0.1),
        iterations=_tuned_iterations,
        explorations=TUNED_EXPLORATIONS,
        caveat="It weighs Q with its prior, and wipes Q when it is stuck, which the plot marks.",
        keeps_fixed_edges=True,
    ),
    "gradual": Preset(
        "Watch it learn",
        "A plain learner that starts from nothing and gets no help, so that you see it learn.",
        engine="gradual",
        parameters=("candidates", "tours"),
        ranges=Ranges(0.05, 0.05, 0.3, 0.02, 0.0, 0.1),
        iterations=_gradual_iterations,
        defaults={"candidates": None, "tours": 10},
        shows_moves=True,
        formulas=(
            "Q ← (1 − ρ)·Q + ρ·(reward + θ·next Q). Reward: −distance/mean, +0.8 on best route",
            "Q ← (1 − ρ)·Q + ρ·θ·best next Q. Labels: (1 − ρ)·Q + ρ·mean / distance",
        ),
        keeps_fixed_edges=True,
    ),
    "published": Preset(
        "As published",
        "The method exactly as in the paper. Good for watching it learn, move by move; its "
        "routes stay far from the shortest.",
        engine="published",
        parameters=("ants",),
        ranges=PUBLISHED_RANGES,
        edited_label="Own parameters",
        shows_moves=True,
    ),
    "fixed": Preset(
        "Textbook (fixed rates)",
        "The method as a textbook gives it, with ρ, ε and θ held constant. They start at 0.5, as "
        "the paper does not give its own constants.",
        engine="published",
        parameters=("ants",),
        ranges=None,
        shows_moves=True,
    ),
}


def _for_tiles(key: str, summary: str, **changes: Any) -> Preset:
    return replace(
        PRESETS[key],
        summary=summary,
        most_cities_with_learning=MAX_CITIES,
        caveat="",
        shows_moves=True,
        uses_threads=False,
        has_local_search=False,
        **changes,
    )


# The tile world has an engine of its own, so a preset gives it only its schedules. Those that are
# not listed here stand for the default one.
TILE_PRESETS = {
    DEFAULT_PRESET: _for_tiles(
        DEFAULT_PRESET,
        "Values of ρ, ε and θ under which both methods were measured to find short paths.",
        ranges=Ranges(0.3, 0.0, 0.1, 0.1, 1.0, 1.0),
        ceilings=Ranges(1.0, 1.0, 1.0, 1.0, 1.0, 1.0),
        episodes_a_tile=15,
        label="Textbook (tuned rates)",
    ),
    PAPER_PRESET: _for_tiles(
        PAPER_PRESET,
        "The paper's ranges. With θ below 1 a far goal is out of sight, and is often missed.",
    ),
    BASELINE_PRESET: _for_tiles(
        BASELINE_PRESET, "ρ, ε and θ are held constant, by default at 0.5."
    ),
}


def epsilon_factor(explorations: float, by_weight: bool, size: int) -> float:
    """Return what ε is multiplied by, so that a tour explores as often at any size."""
    return min(1.0, explorations * (_MORE_BY_WEIGHT if by_weight else 1) / max(size, 1))


def preset_to_watch(size: int) -> str:
    """Return the preset whose learning is best seen on `size` cities."""
    return "gradual" if size <= _MOST_CITIES_FOR_GRADUAL else "hybrid"
