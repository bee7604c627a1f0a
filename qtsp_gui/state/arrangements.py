"""Learn and Plan, the two ways in which the window arranges its views of one state."""

from dataclasses import dataclass, replace

from qtsp_gui.state.display import Display, PlanDisplay
from solver import Problem, Settings
from solver.solving.solve import plan

_DAY_SECONDS, _DAY_STOPS_A_SECOND = 3.5, 40


@dataclass(frozen=True, eq=False)
class Arrangement:
    display: type[Display]
    """It chooses the words, and the layers of the canvas."""
    views: tuple[str, ...]
    """Of the views that can be hidden, those with these names are on show."""
    right_letters: int
    """The column on the right is about so many letters wide."""
    most_right_share: float
    """In a narrow window it takes no more than this share of the room."""
    has_pins: bool = False
    """If true, each city is a pin with its number in the route."""
    guards_cities: bool = False
    """If true, no click or drag on the canvas adds, moves or removes a city. A menu does."""
    keeps_routes: bool = False
    """If true, the route on show lasts through an edit, and its order can be changed by hand."""
    is_table_first: bool = False
    """If true, the user's own table is always on show, and takes pasted rows."""
    settings: Settings | None = None
    """If given, runs go at full speed with these settings, in place of the chosen ones."""

    def settings_for(self, problem: Problem) -> Settings | None:
        """A day ends by the clock too, so that a slow computer keeps nobody waiting."""
        if self.settings is None or problem.is_plain:
            return self.settings
        seconds = max(_DAY_SECONDS, problem.size / _DAY_STOPS_A_SECOND)
        return replace(plan(problem, self.settings), time_limit=seconds)


LEARN = Arrangement(
    Display,
    ("settings", "plots", "runs", "legend", "lessons"),
    34,
    0.38,
)
PLAN = Arrangement(
    PlanDisplay,
    ("street invitation", "day"),
    84,
    0.47,
    has_pins=True,
    guards_cities=True,
    keeps_routes=True,
    is_table_first=True,
    settings=Settings(),
)
ARRANGEMENTS = {"learn": LEARN, "plan": PLAN}
"""The preferences store an arrangement by these names."""


def arrangement_for(problem: Problem) -> Arrangement:
    """Real places, a day and a table of named stops open in Plan, and all else in Learn."""
    return PLAN if problem.unit or problem.has_day or (problem.sheet and problem.names) else LEARN
