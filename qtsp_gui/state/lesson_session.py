"""The lesson that is being taken: prepares each step, and tells it of the runs and the moves."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from qtsp_gui.model.runs import RunEntry
from qtsp_gui.state.app_state import AppState
from qtsp_gui.state.arrangements import LEARN
from solver import Project, Settings, Snapshot
from solver.lessons.attempt import Attempt
from solver.lessons.facts import Event
from solver.lessons.lesson import Lesson, LessonStep


class LessonSession(QObject):
    changed = Signal()
    prepared = Signal(bool)
    """It tells whether the step needs single moves."""

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self._state = state
        self.attempt: Attempt | None = None
        self.may_discard: Callable[[], bool] = lambda: not state.is_modified
        """It is asked before a step replaces the open problem."""
        self._own_settings = Settings()
        self._is_preparing = False
        state.runs.added.connect(self._take_result)
        state.runner.progressed.connect(self._take_move)
        state.document.replaced.connect(self._leave)

    def start(self, lesson: Lesson) -> bool:
        """Return false if the user would rather keep unsaved work."""
        own_settings = self._own_settings if self.attempt else self._state.settings.to_save()
        if not self._prepare(lesson.steps[0], is_fresh=True):
            return False
        self.attempt, self._own_settings = Attempt(lesson), own_settings
        self.changed.emit()
        return True

    def go_to(self, place: int) -> None:
        if attempt := self.attempt:
            step = attempt.lesson.steps[place]
            goes_on = step.continues_run and place == attempt.place + 1 and not attempt.remark
            if self._prepare(step, keeps_run=goes_on):
                attempt.go_to(place)
                self.changed.emit()

    def do_step(self) -> None:
        """Make the run or the move that the step asks for."""
        if attempt := self.attempt:
            step = attempt.step
            is_move = step.event is Event.MOVE
            if self._prepare(step, keeps_run=is_move and not attempt.remark):
                attempt.remark = ""
                self._state.settings.use(step.assignment.wanted)
                self._state.solve(single_step=is_move)
                self.changed.emit()

    def close(self) -> None:
        """End the lesson, and give the user the settings from before it."""
        if self.attempt:
            self.attempt, state = None, self._state
            state.runner.stop_and_wait()
            task = state.settings.choices.task
            state.settings.restore(Project(state.problem, self._own_settings))
            state.settings.choose(task=task)
            state.runs.changed.emit()  # the plots return to the run on show
            self.prepared.emit(False)
            self.changed.emit()

    def _prepare(self, step: LessonStep, is_fresh: bool = False, keeps_run: bool = False) -> bool:
        """Return false if the user would rather keep unsaved work."""
        state, problem = self._state, step.assignment.problem
        must_open = is_fresh or state.problem.fingerprint != problem.fingerprint
        if must_open and not self.may_discard():
            return False
        self._is_preparing = True
        try:
            state.sketch.cancel()
            if must_open:
                state.open(Project(problem), arrangement=LEARN)
            if not (keeps_run and state.runner.is_busy):
                state.runner.stop_and_wait()
                state.settings.use(step.assignment.prepared)
        finally:
            self._is_preparing = False
        self.prepared.emit(step.event is Event.MOVE)
        return True

    def _leave(self) -> None:
        if not self._is_preparing:
            self.close()

    def _take_result(self, entry: RunEntry) -> None:
        if self.attempt and not self._is_preparing:
            self.attempt.take_result(entry.result)
            self.changed.emit()

    def _take_move(self, snapshot: Snapshot) -> None:
        if self.attempt and snapshot.move and not self.attempt.is_done:
            self.attempt.take_move(snapshot, self._state.runner.settings, self._state.problem)
            self.changed.emit()
