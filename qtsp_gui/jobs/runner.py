"""Solve, Pause, Step and Stop, and the pace of a run."""

import math
import time
from collections.abc import Mapping
from enum import Enum, auto

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from qtsp_gui.jobs.kernel_loader import KernelLoader
from qtsp_gui.jobs.run_control import RunControl
from qtsp_gui.jobs.worker import Worker
from qtsp_gui.model.runs import RunEntry
from solver import Cancelled, Problem, Result, Settings, Snapshot, solve
from solver.base.cores import FEWEST_CITIES_FOR_THREADS
from solver.runs.catalogue import TASKS
from solver.runs.recording import Recording
from solver.solving.solve import plan

_FRAME_MS = 33
_PATIENCE_SECONDS = 0.015
_STEP_SECONDS = 0.4


class State(Enum):
    IDLE = auto()
    RUNNING = auto()
    PAUSED = auto()


class Runner(QObject):
    state_changed = Signal()
    measuring = Signal(float)
    progressed = Signal(Snapshot)
    completed = Signal(RunEntry)
    failed = Signal(object)

    def __init__(self, parent: QObject, kernels: KernelLoader | None = None) -> None:
        super().__init__(parent)
        self.state = State.IDLE
        self.settings = Settings()
        """The latest run has these settings, with nothing left open."""
        self.snapshot: Snapshot | None = None
        self.is_measuring = False
        self.steps_by_move = False
        self.kernels = kernels or KernelLoader(self)
        self.kernels.ready.connect(self._launch)
        self._pace, self._is_paced = 0.0, True
        self._move_seconds, self._has_moves, self._next_move_at = 0.0, False, 0.0
        self._control = RunControl()
        self._worker: Worker[Result] | None = None
        self._launched = False
        self._fingerprint = ""
        self.result_so_far: Result | None = None
        """The live run would give this if it were stopped now."""
        self._last_frame = 0.0
        self._frames = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._frames.timeout.connect(self._frame)

    @property
    def is_busy(self) -> bool:
        return self.state != State.IDLE

    @property
    def recording(self) -> Recording:
        return self._control.recording

    def set_pace(self, seconds: float) -> None:
        """Stretch a run that would be quicker to this many seconds."""
        self._pace = seconds

    def set_walking_pace(self, seconds: float) -> None:
        """Let each single move take this long, where a run has such. With 0 none is shown."""
        was_walking, self._move_seconds = self.is_walking, seconds
        if was_walking and not self.is_walking:
            self._control.resume()

    @property
    def is_walking(self) -> bool:
        can_walk = self._has_moves and self._is_paced and self._move_seconds > 0
        return can_walk and self.state == State.RUNNING

    @property
    def seconds_of_a_move(self) -> float:
        return self._move_seconds if self.is_walking else _STEP_SECONDS

    def steer(self, rate: str, value: float) -> None:
        """Hold ρ, ε or θ at this value for the rest of the run."""
        self._control.steer(rate, value)

    @property
    def steered(self) -> Mapping[str, float]:
        return self._control.steered

    @property
    def _shortest_duration(self) -> float:
        return self._pace if self._is_paced else 0.0

    def start(
        self,
        problem: Problem,
        settings: Settings,
        single_step: bool = False,
        is_paced: bool = True,
        has_moves: bool = False,
    ) -> None:
        """Raise `InputError` if the settings cannot serve the problem."""
        self.settings = planned = plan(problem, settings)
        preset = planned.abilities
        in_threads = preset.uses_threads and problem.size >= FEWEST_CITIES_FOR_THREADS
        self._control = control = RunControl(
            is_small=problem.size <= TASKS[settings.task].most_cities_for_quick_snapshots,
            slow_start=preset.has_local_search,
            by_wall_clock=in_threads or settings.time_limit is not None,
        )
        self._worker = Worker(lambda: _solved(problem, planned, control))
        self._worker.finished.connect(self._frame)
        self._is_paced, self._has_moves = is_paced, has_moves
        self._launched, self._fingerprint = False, problem.fingerprint
        if single_step:
            self.step()
        else:
            self.resume()
        self.kernels.start()
        self._launch()

    def pause(self) -> None:
        self._control.pause()
        self._enter(State.PAUSED)

    def step(self) -> None:
        if self.steps_by_move:
            self._control.pause_after_a_move()
        else:
            self._control.pause(after_iterations=1)
        self._enter(State.PAUSED)

    def resume(self) -> None:
        self._enter(State.RUNNING)
        if self.is_walking:
            self._walk()
        else:
            self._control.resume()

    def _walk(self) -> None:
        self._next_move_at = time.monotonic() + self._move_seconds
        self._control.pause_after_a_move()

    def stop(self) -> None:
        self._control.stop()
        if self._worker and not self._launched:
            self._worker = None
            self._enter(State.IDLE)

    def stop_and_wait(self) -> None:
        self.stop()
        self._collect()

    def close(self) -> None:
        self.stop_and_wait()
        self.kernels.close()

    def _launch(self) -> None:
        if self._worker and not self._launched and self.kernels.is_ready:
            self._launched = True
            self._last_frame = time.monotonic()
            if not self._shortest_duration:
                self._control.allow()
            self._worker.start()
            self._frames.start()

    def _frame(self) -> None:
        if not (self._worker and self._launched):
            return
        if self._worker.isFinished():
            self._collect()
            return
        now = time.monotonic()
        passed, self._last_frame = now - self._last_frame, now
        share = passed / self._shortest_duration if self._shortest_duration else math.inf
        if not self.is_walking:
            self._control.allow(share, _PATIENCE_SECONDS)
        elif now >= self._next_move_at:
            self._walk()
        if snapshot := self._control.take_snapshot():
            self.snapshot = snapshot
            if snapshot.presentable()[0]:
                self.result_so_far = snapshot.as_result(self._fingerprint, self.settings)
            self.progressed.emit(snapshot)
        elif (measured := self._control.measured_share) is not None:
            self.is_measuring = True
            self.measuring.emit(measured)

    def _collect(self) -> None:
        worker, self._worker = self._worker, None
        if worker is None:
            return
        self._frames.stop()
        self.result_so_far = None
        try:
            result = worker.outcome()
        except Cancelled:
            self._enter(State.IDLE)
        except Exception as error:
            self._enter(State.IDLE)
            self.failed.emit(error)
        else:
            self.completed.emit(RunEntry(result, self._control.final_snapshot, self.recording))
            self._enter(State.IDLE)

    def _enter(self, state: State) -> None:
        if state != self.state:
            self.state = state
            if state == State.IDLE:
                self.snapshot, self.is_measuring = None, False
            self.state_changed.emit()


def _solved(problem: Problem, settings: Settings, control: RunControl) -> Result:
    result = solve(problem, settings, control)
    result.solution.journey(problem)  # now, so that the window does not wait for its legs
    return result
