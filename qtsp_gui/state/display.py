"""What is on display at one moment: the live run if there is one, and else the run on show."""

import numpy as np

from qtsp_gui.drawing.scene import CityMoves, Layers
from qtsp_gui.jobs.runner import Runner, State
from qtsp_gui.model.runs import RunList
from qtsp_gui.state.move_text import move_text, rule_text, step_text
from qtsp_gui.state.task_views import view_for
from solver import Result, Settings, Snapshot
from solver.problem.editing import can_place_cities
from solver.reporting.optima import KnownOptimum
from solver.reporting.plan_wording import day_lines, plan_faults, plan_lines
from solver.reporting.wording import count_text, result_line
from solver.runs.history import ROW
from solver.runs.move import TileMove


class Display:
    """This is the display for watching a method learn."""

    nouns = ("city", "cities")
    goal = "find a route"
    tells_of_asymmetry = True
    only_vehicle: int | None = None

    def __init__(
        self, runs: RunList, runner: Runner, frame: Snapshot | None, chosen: Settings
    ) -> None:
        """`frame` is an earlier point of the run, which was chosen on the timeline."""
        self._runs, self._runner, self._problem = runs, runner, runs.document.problem
        self.frame, self.live = frame, runner.snapshot
        entry = runs.shown
        self._run = entry.result if entry else None
        self._solution = entry.result.solution if entry else None
        self._check = entry.check if entry else None
        self.snapshot = frame or self.live or (entry.snapshot if entry else None)
        saved_settings = entry.result.settings if entry else None
        self.settings = runner.settings if self.live else saved_settings
        source = self.live or self._run
        self.history = source.history if source else np.empty(0, dtype=ROW)
        self.learned_lengths = source.learned_lengths if source else np.empty(0)
        self.forgettings = source.forgettings if source else ()
        self.steerings = source.steerings if source else ()
        self.handover = source.handover if source else None
        self.task = (source or runs).task
        self.shows_learning = (self.settings or chosen).abilities.learns
        """The run on show decides this, or without one the settings for the next run."""
        self.task_view = view_for(self.task, self.settings or chosen)
        self.shows_ratings = self.shows_learning or (self.settings or chosen).uses_network

    def layers(self) -> Layers:
        snapshot, running = self.snapshot, self.frame or self.live
        if running and isinstance(running.move, TileMove):
            return Layers(current=running.latest, values=running.tiles, step=running.move)
        if running and running.move:
            return Layers(move=running.move)
        best, current = self._solution, None
        if running:
            best, current = running.presentable()
        elif snapshot:
            current = snapshot.presentable()[1]
        if snapshot is None:
            return Layers(best)
        if isinstance(moves := self.inspected_moves(), CityMoves):
            return Layers(best, inspected=moves)
        return Layers(
            best, current, snapshot.strong_edges, snapshot.tiles, learned=snapshot.learned
        )

    @property
    def inspected_city(self) -> int | None:
        selection = self._runs.document.selection
        has_table = "strong_edges" in self.task_view.layers
        return selection[0] if len(selection) == 1 and has_table else None

    def inspected_moves(self) -> CityMoves | str:
        """Return the moves from the selected city, or else say why there are none."""
        city, snapshot = self.inspected_city, self.snapshot
        if city is None or snapshot is None:
            return "Press Solve, and you see here how the learner rates each move from this city."
        if snapshot.moves is None:
            return "This run has no table of ratings that is small enough to be listed."
        return CityMoves.of(snapshot.moves, city)

    def move_name(self, row: int, column: int) -> str:
        """Name the move at an entry of the picture of Q."""
        assert self.snapshot
        table, name = self.snapshot.ratings or self.snapshot.q_table, self.snapshot.best.state_name
        assert table and table.states is not None and table.targets is not None
        ends = table.states[row], table.targets[row, column]
        return " → ".join(name(self._problem, int(state)) for state in ends)

    def shortest(self) -> tuple[str, float] | None:
        """Return the length that the plot compares with, after its name."""
        solution = self.live.best if self.live else self._solution
        if solution and solution.shortest is not None:
            return "shortest", solution.shortest
        if optimum := self._optimum():
            return "optimum" if optimum.by_content else "published for this name:", optimum.length
        bound, climbing = self._runs.bound, self._check and self._check.lower_bound
        if climbing and (bound is None or climbing > bound.length):
            return "lower bound", climbing
        return bound and ("optimum" if bound.is_optimum else "lower bound", bound.length)

    def overlays(self) -> list[tuple[Result, int]]:
        """Return the results that are laid over the plot, with their places in the list of runs."""
        plotted = (
            (each.result, at) for at, each in enumerate(self._runs.entries) if each.is_plotted
        )
        return [(result, place) for result, place in plotted if result.task == self.task]

    def title(self) -> str:
        problem, extent = self._problem, self._runs.document.adapter.extent_text
        parts = [problem.name, extent, count_text(self._count, *self.nouns)]
        if self.tells_of_asymmetry and not problem.symmetric:
            parts.append("asymmetric")
        if absent := sum(row.absent is not None for row in problem.left_out):
            parts.append(f"{absent:,} not today")
        if unread := len(problem.left_out) - absent:
            parts.append(f"{count_text(unread, 'row')} left out")
        if problem.fixed_edges:
            parts.append(count_text(len(problem.fixed_edges), "fixed edge"))
        return " · ".join(filter(None, parts))

    def hint(self) -> str:
        """Say what the mouse does on the canvas."""
        noun, shift = self.nouns[0], "Shift+drag to select"
        if can_place_cities(self._problem):
            return f"Click to add a {noun} · drag to move or pan · right-click to remove · {shift}"
        return f"Drag to pan · click a {noun} to select it · {shift} several"

    def progress(self, snapshot: Snapshot) -> str:
        """Return the words beside the progress bar."""
        total = f" of {planned:,}" if (planned := self._runner.settings.iterations) else ""
        return f"{self.task_view.step.capitalize()} {snapshot.iteration:,}{total}"

    def rule(self) -> str:
        """Return the formula of the update while a single move is on show."""
        is_on_show = self._runner.is_walking or (self.live and self.live.move)
        return rule_text(self._runner.settings) if is_on_show else ""

    def result(self) -> str:
        """Return the text under the canvas."""
        runner = self._runner
        if runner.is_busy and not self.live:
            measuring = f"Finding the paths between the {self.nouns[1]}…"
            return measuring if runner.is_measuring else "Getting ready…"
        if self.frame:
            step = f"{self.task_view.step.capitalize()} {self.frame.iteration:,}"
            text = f"{step} · {self._text_of(self.frame)}"
        else:
            text = self._text_of(self.live) if self.live else self._text_at_rest()
        return f"{text} · paused" if runner.state == State.PAUSED and not self.rule() else text

    def _text_of(self, snapshot: Snapshot) -> str:
        if isinstance(snapshot.move, TileMove):
            return step_text(snapshot.move, snapshot.rates)
        if snapshot.move:
            return move_text(snapshot.move, snapshot.rates, self._runner.settings, self._problem)
        return self.task_view.progress(snapshot, self._problem, self._optimum())

    @property
    def _count(self) -> int:
        return self._problem.size

    def _text_at_rest(self) -> str:
        if self._run is None:
            return self.task_view.next_step(self._runs.document.cities, self.goal)
        if self._check:
            return f"{self._text_of_result(self._check)} · checking…"
        return self._text_of_result(self._runs.with_bound(self._run))

    def _text_of_result(self, result: Result) -> str:
        nearest = self._runs.yardsticks.nearest_neighbour if self._runs.yardsticks else None
        line = result_line(result, self._problem, self._optimum(), nearest)
        return " · ".join([line, *plan_faults(result, self._problem, self._runs.timetables)])

    def _optimum(self) -> KnownOptimum | None:
        optimum, shortest = self._runs.optimum, self._runs.shortest
        if shortest is not None and not (optimum and optimum.by_content):
            optimum = KnownOptimum(shortest, "", by_content=True)
        return optimum.unless_beaten_by(self.live.best_length) if optimum and self.live else optimum


class PlanDisplay(Display):
    """This is the display for someone with stops to visit, who wants only the best order."""

    nouns = ("stop", "stops")
    goal = "find the best order"
    tells_of_asymmetry = False

    def layers(self) -> Layers:
        if self.live and (best := self.live.presentable()[0]):
            return Layers(best)
        if (solution := self._solution) is None:
            return Layers()
        only_route = None
        if (vehicle := self.only_vehicle) is not None:  # an idle one has no route, so none shows
            only_route = (*solution.vehicles, vehicle).index(vehicle)
        late = (call.stop for each in self._runs.timetables for call in each.late_calls)
        unserved = tuple(stop for stop, _ in solution.unserved)
        return Layers(solution, only_route=only_route, late=tuple(late), unserved=unserved)

    @property
    def inspected_city(self) -> None:
        return None

    def hint(self) -> str:
        hint = "Drag a row to change the order · drag the map to pan"
        if can_place_cities(self._problem):
            return f"{hint} · right-click the map to add or move a stop"
        return hint

    def progress(self, snapshot: Snapshot) -> str:
        return "Searching"

    @property
    def _count(self) -> int:
        return self._problem.stop_count

    def _text_of(self, snapshot: Snapshot) -> str:
        if snapshot.presentable()[0] is None:
            return super()._text_of(snapshot)
        return "Planning…\nStop keeps the best plan so far, which the map shows."

    def _text_of_result(self, result: Result) -> str:
        if not result.solution.routes:
            return super()._text_of_result(result)
        return "\n".join(plan_lines(result, self._problem, self._runs.timetables))

    def _text_at_rest(self) -> str:
        if self._run is None:
            return "\n".join([super()._text_at_rest(), *day_lines(self._problem)])
        return self._text_of_result(self._check or self._runs.with_bound(self._run))
