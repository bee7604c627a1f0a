"""The problem, the settings, the jobs and the runs. Widgets show this state and call on it."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from qtsp_gui.jobs.judge import Judge
from qtsp_gui.jobs.leg_tracer import LegTracer
from qtsp_gui.jobs.prover import Prover
from qtsp_gui.jobs.runner import Runner
from qtsp_gui.model.chosen_settings import ChosenSettings
from qtsp_gui.model.day_editor import DayEditor
from qtsp_gui.model.document import Cities, Document
from qtsp_gui.model.editor import Editor
from qtsp_gui.model.playback import Playback
from qtsp_gui.model.route_editor import RouteEditor
from qtsp_gui.model.route_sketch import RouteSketch
from qtsp_gui.model.runs import RunEntry, RunList
from qtsp_gui.state.arrangements import LEARN, Arrangement, arrangement_for
from qtsp_gui.state.display import Display
from qtsp_gui.state.sketch_display import SketchDisplay
from qtsp_gui.state.task_views import TASK_VIEWS
from solver import Problem, Project, Result

# Runs that took longer than this are worth a question before they are dropped.
_LONG_RUN_SECONDS = 5
_LONG_DRAWN_ROUTE = 20  # cities; a shorter one is soon drawn again


class AppState(QObject):
    arranged = Signal()
    saved = Signal()
    shown_alone = Signal()
    changed = Signal()
    """This follows each change that can alter which commands are possible."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document = Document(self)
        self.editor = Editor(document)
        self.runs = RunList(document)
        self.routes = RouteEditor(self.runs, self.editor)
        self.day = DayEditor(document, self.editor)
        self.settings = ChosenSettings(document)
        self.runner = Runner(self)
        self.prover = Prover(self.runs)
        self.judge = Judge(self.runs)
        self.tracer = LegTracer(self.runner.kernels)
        self.playback = Playback(self)
        self.sketch = RouteSketch(document)
        self.arrangement = LEARN
        self._only_vehicle: int | None = None
        self.path: Path | None = None
        self.revision = ""
        """The file at `path` had this revision when it was last read or saved."""
        self._saved_runs: list[object] = []
        self._is_generated = False

        self.settings.changed.connect(self._follow_settings)
        self.sketch.finished.connect(self.add_result)
        self.runner.completed.connect(self.routes.take_run)
        self.runner.completed.connect(self.prover.follow)
        for signal in (self.runner.state_changed, self.runs.changed, document.cities_changed):
            signal.connect(self._follow_runs)
        for signal in (
            document.selection_changed,
            document.undo_stack.indexChanged,
            self.prover.state_changed,
            self.judge.judged,
            self.playback.changed,
            self.sketch.changed,
            self.arranged,
            self.saved,
        ):
            signal.connect(self.changed)

    def _follow_settings(self) -> None:
        self.runs.set_task(self.settings.choices.task)
        if not self.can_draw_route:
            self.sketch.cancel()
        self.changed.emit()

    def _follow_runs(self) -> None:
        shown = self.runs.shown
        self.editor.locked = self.runner.is_busy
        if self.runner.is_busy:
            self.sketch.cancel()
            self.playback.follow(self.runner.recording)
        else:
            self.playback.follow(shown.recording if shown else None)
            if shown and shown.result.task != self.runs.task:
                self.settings.choose(task=shown.result.task)
            if self.arrangement.settings is None and self.runner.kernels.is_ready:
                self.judge.start(is_being_proven=self.prover.is_busy)
        self.changed.emit()

    # What is on display

    @property
    def problem(self) -> Problem:
        return self.document.problem

    @property
    def result(self) -> Result | None:
        """This result is exported: that of the run in progress, or else the one on show."""
        shown = self.runs.shown
        return self.runner.result_so_far or (shown.result if shown else None)

    def display(self) -> Display:
        kind = SketchDisplay if self.sketch.is_active else self.arrangement.display
        display = kind(self.runs, self.runner, self.playback.frame, self.settings.choices)
        if isinstance(display, SketchDisplay):
            display.sketch = self.sketch
        display.only_vehicle = self.only_vehicle
        return display

    @property
    def can_show_alone(self) -> bool:
        return len(self.problem.day.vehicles) > 1 and self.routes.has_route

    @property
    def only_vehicle(self) -> int | None:
        """The map and the list show this vehicle alone."""
        is_there = self._only_vehicle in range(len(self.problem.day.vehicles))
        return self._only_vehicle if is_there and self.can_show_alone else None

    def show_alone(self, vehicle: int | None) -> None:
        self._only_vehicle = vehicle
        self.shown_alone.emit()

    def arrange(self, arrangement: Arrangement) -> None:
        if arrangement is not self.arrangement:
            self.sketch.cancel()
            self.arrangement = arrangement
            self.runs.keeps_routes = arrangement.keeps_routes
            self.editor.nouns = arrangement.display.nouns
            self.playback.go_to(len(self.playback.frames))
            if arrangement.settings:
                self.settings.choose(task=arrangement.settings.task)
            self.arranged.emit()

    @property
    def can_draw_route(self) -> bool:
        is_tour = TASK_VIEWS[self.runs.task].ends(self.problem) is None and self.problem.is_plain
        is_solvable = self.problem.size > 1 and not self.document.cities.faults
        # On a map a leg is measured by a kernel, whose compiling would freeze the window.
        can_measure = self.runner.kernels.is_ready or not self.problem.space.needs_search
        return is_tour and is_solvable and can_measure and not self.runner.is_busy

    def toggle_sketch(self) -> None:
        """Let the user draw a route, or drop the one that is being drawn."""
        if self.sketch.is_active:
            self.sketch.cancel()
        elif self.can_draw_route:
            self.sketch.begin()

    # Running

    @property
    def has_single_moves(self) -> bool:
        settings = self.runner.settings if self.runner.is_busy else self.settings.last_valid
        most_cities = TASK_VIEWS[settings.task].most_cities_for_moves
        return settings.abilities.shows_moves and 1 < self.problem.size <= most_cities

    def solve(self, single_step: bool = False) -> None:
        """Start a run, or go on with a paused one. Wrong settings raise `InputError`."""
        if not self.runner.is_busy:
            own = self.arrangement.settings_for(self.problem)
            settings = own or self.settings.checked()
            if self.arrangement.keeps_routes:
                self.document.select([])  # its colour would hide those of the new plan
            self.prover.stop()
            self.judge.stop()
            self.runner.start(
                self.problem, settings, single_step, own is None, self.has_single_moves
            )
        elif single_step:
            self.runner.step()
        else:
            self.runner.resume()

    def stop(self) -> None:
        """End the run or the check that is under way, and keep what it has found."""
        self.runner.stop()
        self.prover.stop()

    @property
    def can_check(self) -> bool:
        is_idle = not (self.runner.is_busy or self.sketch.is_active)
        return self.prover.has_work and self.runner.kernels.is_ready and is_idle

    def toggle_check(self) -> None:
        if self.prover.is_busy:
            self.prover.stop()
        else:
            self.prover.start()

    def set_pace(self, seconds: float) -> None:
        """Stretch a quick run, and a replay, to this many seconds."""
        self.runner.set_pace(seconds)
        self.playback.set_pace(seconds)

    def close(self) -> None:
        """End all work in other threads and processes."""
        self.runner.close()
        self.prover.stop()
        self.judge.stop()
        self.tracer.close()

    # Opening, editing and saving

    def open(
        self,
        project: Project,
        cities: Cities | None = None,
        path: Path | None = None,
        revision: str = "",
        *,
        is_generated: bool = False,
        is_unsaved: bool = False,
        arrangement: Arrangement | None = None,
    ) -> None:
        """Start over with the problem and the runs of a project, whose file is at `path`.

        Generated cities are in no file. Unsaved work is in none either, but is the user's own.
        Unless an arrangement is given, the problem decides on one.
        """
        self.runner.stop_and_wait()
        self.prover.stop()
        self.path, self.revision, self._is_generated = path, revision, is_generated
        self._only_vehicle = None
        self.document.undo_stack.clear()
        if is_unsaved:
            self.document.undo_stack.resetClean()
        else:
            self.document.undo_stack.setClean()
        self.runs.take_from(project)
        self._saved_runs = self.run_keys()
        self.document.set_cities(cities or Cities.of(project.problem), [])
        self.arrange(arrangement or arrangement_for(project.problem))
        self.document.replaced.emit()

    def restore_settings(self, project: Project) -> None:
        self.settings.restore(project)
        self.runs.changed.emit()  # the plots return from these settings to the run on show

    def edit(self, text: str, problem: Problem) -> None:
        """End any run, and take a changed problem as one step of undo."""
        self.runner.stop_and_wait()
        self.document.edit(text, problem)

    def add_result(self, result: Result) -> None:
        """End any run, and show a result that came from elsewhere."""
        self.runner.stop_and_wait()
        self.runs.add(RunEntry(result))

    def run_keys(self) -> list[object]:
        """Return what tells which runs there are. A bound alone does not change it."""
        return [*(entry.id for entry in self.runs.entries), self.runner.result_so_far]

    def _results(self) -> list[Result]:
        results = [entry.result for entry in self.runs.entries]
        return [*results, self.runner.result_so_far] if self.runner.result_so_far else results

    def as_project(self) -> Project:
        """Return all that is saved, with a run in progress as far as it has come."""
        results = self._results()
        shown = results.index(self.result) if self.result else None
        replay = self.runs.shown.replay if self.runs.shown and not self.runner.is_busy else ()
        return Project(self.problem, self.settings.to_save(), tuple(results), shown, replay)

    def mark_saved(self, path: Path, revision: str, run_keys: list[object]) -> None:
        """The runs with these keys were written; another may have ended meanwhile."""
        self.path, self.revision, self._saved_runs = path, revision, run_keys
        self._is_generated = False
        self.document.undo_stack.setClean()
        self.saved.emit()

    @property
    def has_own_work(self) -> bool:
        """If true, there are unsaved edits, or unsaved runs that would be missed."""
        is_edited = not self.document.undo_stack.isClean()
        if self.path:
            return is_edited or self.run_keys() != self._saved_runs
        if is_edited and not self.document.adapter.is_empty:
            return True
        if any(run.is_drawn and len(run.tour) > _LONG_DRAWN_ROUTE for run in self._results()):
            return True
        return sum(run.seconds + run.proof_seconds for run in self._results()) > _LONG_RUN_SECONDS

    @property
    def is_modified(self) -> bool:
        return self.has_own_work or (self._is_generated and self.document.undo_stack.isClean())
