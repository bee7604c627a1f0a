"""Learn and Plan, the two ways in which the window arranges its views of one state."""

from dataclasses import dataclass

from qtsp_gui.state.display import Display, PlanDisplay
from solver import Problem, Settings


@dataclass(frozen=True, eq=False)
class Arrangement:
    display: type[Display]
    """It chooses the words, and the layers of the canvas."""
    views: tuple[str, ...]
    """Of the views that can be hidden, those with these names are on show."""
    right_letters: int
    """The column on the right is about so many letters wide."""
    result_letters: tuple[int, ...]
    """The result has lines of up to so many letters. A 0 keeps a line free."""
    has_pins: bool = False
    """If true, each city is a pin with its number in the route."""
    guards_cities: bool = False
    """If true, no click or drag on the canvas adds, moves or removes a city. A menu does."""
    is_table_first: bool = False
    """If true, the user's own table is in front of the route, and takes pasted rows."""
    settings: Settings | None = None
    """If given, runs go at full speed with these settings, in place of the chosen ones."""


LEARN = Arrangement(
    Display,
    ("settings", "plots", "runs", "legend", "timeline", "lessons"),
    34,
    result_letters=(0, 0),
)
PLAN = Arrangement(
    PlanDisplay,
    ("street invitation",),
    58,
    result_letters=(78, 36, 56),
    has_pins=True,
    guards_cities=True,
    is_table_first=True,
    settings=Settings(),
)
ARRANGEMENTS = {"learn": LEARN, "plan": PLAN}
"""The preferences store an arrangement by these names."""


def arrangement_for(problem: Problem) -> Arrangement:
    """Real places and a table of named stops open in Plan, and all else in Learn."""
    return PLAN if problem.unit or (problem.sheet and problem.names) else LEARN
