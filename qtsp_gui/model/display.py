"""What is on display, from the live run if there is one and else from the document. No widgets."""

from dataclasses import dataclass

import numpy as np

from qtsp_gui.model.document import Document
from qtsp_gui.model.move_text import move_text
from qtsp_gui.model.scene import Layers
from solver import Result, Settings, Snapshot
from solver.base.limits import MAX_TILE_WORLD_TILES
from solver.reporting.optima import KnownOptimum
from solver.reporting.wording import (
    count_text,
    distance_text,
    gap_text,
    plan_lines,
    policy_text,
    result_line,
)
from solver.runs.catalogue import TILE_WORLD, TOUR
from solver.runs.history import ROW, History


@dataclass(frozen=True, eq=False)
class Display:
    document: Document
    live: Snapshot | None
    live_settings: Settings
    checked: Result | None = None
    """The run on show, while its bound and proof are under way."""
    frame: Snapshot | None = None
    """An earlier point of the run, chosen on the timeline."""

    @property
    def snapshot(self) -> Snapshot | None:
        run = self.document.shown
        return self.frame or self.live or (self.document.last_snapshots.get(run) if run else None)

    @property
    def settings(self) -> Settings | None:
        run = self.document.shown
        return self.live_settings if self.live else run.settings if run else None

    @property
    def history(self) -> History:
        source = self.live or self.document.shown
        return source.history if source else np.empty(0, dtype=ROW)

    @property
    def handover(self) -> int | None:
        source = self.live or self.document.shown
        return source.handover if source else None

    @property
    def task(self) -> str:
        return (self.live or self.document.shown or self.document).task

    @property
    def on_tiles(self) -> bool:
        return self.task == TILE_WORLD

    def layers(self) -> Layers:
        live, run, snapshot = self.frame or self.live, self.document.shown, self.snapshot
        if self.document.is_planning:
            shown = run.tour if run and run.task == TOUR else None
            return Layers(live.best_tour if live and not np.isnan(live.best_length) else shown)
        if live and live.tiles:
            return Layers(path=live.tiles.path, walk=live.tiles.walk, values=live.tiles)
        if live and live.move:
            return Layers(move=live.move)
        if live:
            best = None if np.isnan(live.best_length) else live.best_tour
            current = None if np.isnan(live.length) else live.tour
            return Layers(best, current, live.strong_edges)
        if run is None:
            return Layers()
        if run.task == TILE_WORLD:
            return Layers(path=run.path, values=snapshot.tiles if snapshot else None)
        return Layers(run.tour, strong_edges=snapshot.strong_edges if snapshot else None)

    def shortest(self) -> tuple[str, float] | None:
        """The length that the plot compares with, and its name."""
        if self.live and self.live.tiles:
            return "shortest", self.live.tiles.shortest
        if self.on_tiles and (run := self.document.shown):
            return "shortest", run.lower_bound or 0.0
        if optimum := self._optimum():
            return "optimum" if optimum.by_content else "published for this name:", optimum.length
        bound, climbing = self.document.bound, self.checked and self.checked.lower_bound
        if climbing and (bound is None or climbing > bound.length):
            return "lower bound", climbing
        return bound and ("optimum" if bound.is_optimum else "lower bound", bound.length)

    def title(self) -> str:
        problem = self.document.problem
        parts = [problem.name, problem.space.extent_text]
        words = ("stop", "stops") if self.document.is_planning else ("city", "cities")
        parts.append(count_text(problem.size, *words))
        if not (problem.symmetric or self.document.is_planning):
            parts.append("asymmetric")
        if problem.left_out:
            parts.append(f"{count_text(len(problem.left_out), 'row')} left out")
        if problem.fixed_edges:
            parts.append(count_text(len(problem.fixed_edges), "fixed edge"))
        return " · ".join(filter(None, parts))

    def result(self) -> str:
        """Return the line under the canvas."""
        if self.document.is_planning:
            return self._plan_lines()
        if self.frame:
            step = "Episode" if self.on_tiles else "Iteration"
            return f"{step} {self.frame.iteration:,} · {self._line_for(self.frame)}"
        return self._line_for(self.live)

    def _line_for(self, live: Snapshot | None) -> str:
        run, optimum = self.document.shown, self._optimum()
        if live and live.tiles:
            return policy_text(live.best_length, live.tiles.shortest)
        problem = self.document.problem
        if live and live.move:
            return move_text(live.move, live.rates, self.live_settings, problem)
        if live and np.isnan(live.best_length):
            return "Looking for a route that keeps to the roads…"
        if live:
            gap = f" · {gap_text(live.best_length, optimum, problem)}" if optimum else ""
            return f"Best so far {distance_text(live.best_length, problem)}{gap}"
        if self.checked:
            return f"{result_line(self.checked, problem, optimum)} · checking…"
        return (
            result_line(self.document.with_bound(run), problem, optimum)
            if run
            else self._next_step()
        )

    def _plan_lines(self) -> str:
        problem, run = self.document.problem, self.document.shown
        if self.live or run is None or run.task != TOUR:
            return self._line_for(self.live).replace("find a route", "find the best order")
        lines = plan_lines(self.checked or self.document.with_bound(run), problem)
        return "\n".join(lines) + (" · checking…" if self.checked else "")

    def _next_step(self) -> str:
        problem, faults = self.document.problem, self.document.cities.faults
        if self.on_tiles:
            if problem.grid and problem.grid.terrain.size > MAX_TILE_WORLD_TILES:
                return "The tile world takes maps of up to 1024 × 1024 tiles"
            if problem.size < 2:
                return f"Click on open ground to place the {'goal' if problem.size else 'start'}"
            start, goal = problem.start_and_goal
            if start not in faults and goal not in faults:
                return f"Press Solve to learn the way from city {start + 1} to city {goal + 1}"
        if faults:
            return problem.space.fault_text(faults, problem.mention, most=1)
        return "Press Solve to find a route" if problem.size else problem.space.invitation

    def _optimum(self) -> KnownOptimum | None:
        optimum, bound = self.document.optimum, self.document.bound
        if bound and bound.is_optimum and not (optimum and optimum.by_content):
            optimum = KnownOptimum(bound.length, "", by_content=True)
        return optimum.unless_beaten_by(self.live.best_length) if optimum and self.live else optimum
