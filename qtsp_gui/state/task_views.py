"""How the window words, marks and plots each task. The defaults are those of a tour."""

from typing import ClassVar

from qtsp_gui.drawing.scene import Ends
from qtsp_gui.model.document import Cities
from solver import Problem, Settings, Snapshot
from solver.base.limits import MAX_CITIES, MAX_CITIES_FOR_MOVES, MAX_TILE_WORLD_TILES
from solver.reporting.optima import KnownOptimum
from solver.reporting.wording import count_text, distance_text, gap_text, policy_text
from solver.runs.catalogue import TILE_WORLD, TOUR
from solver.runs.history import late_reward
from solver.spaces.grid.space import grid_of


class TaskView:
    step = "iteration"
    best_title = "best so far"
    layers: ClassVar = {
        "best": "Best route",
        "learned": "Learned route",
        "current": "Current route",
        "strong_edges": "Q trails",
    }
    """The legend offers these fields of `Layers`, under these titles."""
    plots_rewards = False
    """If true, the plots show the reward of an episode and its running mean, and not lengths."""
    most_cities_for_moves = MAX_CITIES_FOR_MOVES

    def plot_title(self, problem: Problem) -> str:
        return f"Route length ({problem.unit})" if problem.unit else "Route length"

    def ends(self, problem: Problem) -> Ends | None:
        """Return the start and the end, if the task always goes one way between two cities."""
        return None

    def next_step(self, cities: Cities, goal: str) -> str:
        """Say what the user should do while there is no result."""
        problem = cities.problem
        if cities.faults:
            return problem.space.fault_text(cities.faults, problem.mention, most=1)
        return f"Press Solve to {goal}" if problem.size else cities.adapter.invitation

    def progress(self, snapshot: Snapshot, problem: Problem, optimum: KnownOptimum | None) -> str:
        """Say what a run has found by now."""
        if snapshot.presentable()[0] is None:
            return "Looking for a route that keeps to the roads…"
        gap = f" · {gap_text(snapshot.best_length, optimum, problem)}" if optimum else ""
        return f"Best so far {distance_text(snapshot.best_length, problem)}{gap}"

    def standing(self, snapshot: Snapshot, problem: Problem) -> str:
        """Say in few words how a run stands in a race."""
        length = distance_text(snapshot.best_length, problem)
        return f"Best {length} after {count_text(snapshot.iteration, 'iteration')}"


class _BaselineView(TaskView):
    layers: ClassVar = {name: TaskView.layers[name] for name in ("best", "current")}


class _NetworkView(TaskView):
    layers: ClassVar = {"best": "Best route", "strong_edges": "Ratings"}


class _TileWorldView(TaskView):
    step = "episode"
    best_title = "policy"
    layers: ClassVar = {"best": "Policy's path", "current": "Current walk", "values": "Values"}
    plots_rewards = True
    most_cities_for_moves = MAX_CITIES

    def plot_title(self, problem: Problem) -> str:
        return "Reward of each episode, on a log scale"

    def ends(self, problem: Problem) -> Ends:
        return problem.start_and_goal if problem.size > 1 else (0, None)

    def next_step(self, cities: Cities, goal: str) -> str:
        problem = cities.problem
        if grid_of(problem.space).terrain.size > MAX_TILE_WORLD_TILES:
            return "The tile world takes maps of up to 1024 × 1024 tiles"
        if problem.size < 2:
            return f"Click on open ground to place the {'goal' if problem.size else 'start'}"
        start, end = problem.start_and_goal
        if start in cities.faults or end in cities.faults:
            return super().next_step(cities, goal)
        return f"Press Solve to learn the way from city {start + 1} to city {end + 1}"

    def progress(self, snapshot: Snapshot, problem: Problem, optimum: KnownOptimum | None) -> str:
        return policy_text(snapshot.best_length, snapshot.best.shortest or 0.0)

    def standing(self, snapshot: Snapshot, problem: Problem) -> str:
        path = f"Path {distance_text(snapshot.best_length, problem)}"
        reward = f"{late_reward(snapshot.history):,.0f}".replace("-", "−")
        return f"{path} after {snapshot.iteration:,} episodes · recent reward {reward}"


TASK_VIEWS = {TOUR: TaskView(), TILE_WORLD: _TileWorldView()}
_BASELINE_VIEW, _NETWORK_VIEW = _BaselineView(), _NetworkView()


def view_for(task: str, settings: Settings) -> TaskView:
    if settings.abilities.learns:
        return TASK_VIEWS[task]
    return _NETWORK_VIEW if settings.uses_network else _BASELINE_VIEW
