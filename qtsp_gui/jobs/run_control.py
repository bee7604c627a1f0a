"""Between the solving thread and the window: one latest snapshot, and leave to go on."""

import math
import threading
import time

from solver import LiveRun, Observer, Snapshot
from solver.runs.recording import Recording

# A running solver spends at most one part in this many on snapshots.
_SOLVING_PER_SNAPSHOT_TIME = 10


class RunControl(Observer):
    """The `Observer` methods run in the solving thread, all others in the window's."""

    def __init__(
        self, slow_start: bool = False, by_wall_clock: bool = False, is_small: bool = False
    ) -> None:
        """With `slow_start`, pacing gives most of its time to the first iterations.

        Only a run that `is_small` takes snapshots for its recording alone. A large one records
        some of those that it takes for the window anyway, and so is not slowed.
        """
        self.recording = Recording()
        self._is_small = is_small
        self._exponent = 0.5 if slow_start else 1.0
        self._by_wall_clock = by_wall_clock
        self._measuring_times: list[float] = []
        self._changed = threading.Condition()
        self._latest: Snapshot | None = None
        self.final_snapshot: Snapshot | None = None
        self._next_snapshot_at = 0.0
        self._allowed_progress = 0.0
        self._paused_at_iteration: int | None = None
        self._moves_left = 0
        self._progress = 0.0
        self._iteration = 0
        self._waiting = False
        self._stopped = False
        self.measured_share: float | None = None

    def measuring(self, share: float) -> None:
        self.measured_share = share
        self._measuring_times[1:] = [time.perf_counter()]

    def clock(self) -> float:
        """Return the solver's own time, without its waits for the GIL while the window paints.

        A time limit is about the user's time, and keeps the wall clock. So does work in other
        threads: a map's distances, and a search on several cores.
        """
        if self._by_wall_clock:
            return time.perf_counter()
        times = self._measuring_times
        return time.thread_time() + (times[-1] - times[0] if times else 0.0)

    def observe(self, run: LiveRun) -> None:
        self.measured_share = None
        with self._changed:
            if self._moves_left and (run.move or run.iteration > self._iteration):
                self._moves_left -= 1
            self._progress, self._iteration = run.progress**self._exponent, run.iteration
            must_wait = not self._may_go_on()
        now = time.monotonic()
        if must_wait or (self._latest is None and now >= self._next_snapshot_at):
            self._publish(run)
            self._next_snapshot_at = now + _SOLVING_PER_SNAPSHOT_TIME * (time.monotonic() - now)
        elif self._is_small and self.recording.wants(self._progress, self._iteration):
            self.recording.add(run.snapshot(), self._progress)
        if must_wait:
            with self._changed:
                self._waiting = True
                self._changed.notify_all()
                self._changed.wait_for(self._may_go_on)
                self._waiting = False

    def should_stop(self) -> bool:
        return self._stopped

    def finished(self, run: LiveRun) -> None:
        self.final_snapshot = run.snapshot()

    def _publish(self, run: LiveRun) -> None:
        snapshot = run.snapshot()
        if self.recording.wants(self._progress, self._iteration):
            self.recording.add(snapshot, self._progress)
        with self._changed:
            self._latest = snapshot

    def _may_go_on(self) -> bool:
        if self.follows_moves:
            return self._stopped or self._moves_left > 0
        if self._paused_at_iteration is not None:
            return self._stopped or self._iteration < self._paused_at_iteration
        return self._stopped or self._progress <= self._allowed_progress

    def take_snapshot(self) -> Snapshot | None:
        with self._changed:
            snapshot, self._latest = self._latest, None
        return snapshot

    def allow(self, share: float = math.inf, patience: float = 0.0) -> None:
        """Let an unpaused run advance by this share of its whole budget.

        If that wakes it, wait up to `patience` seconds for it to finish. Painting meanwhile would
        compete for the GIL, and so inflate the solving time of a paced run.
        """
        with self._changed:
            self._allowed_progress = min(self._allowed_progress, self._progress) + share
            if self._waiting and self._may_go_on():
                self._changed.notify_all()
                self._changed.wait_for(lambda: self._waiting and not self._may_go_on(), patience)

    def pause(self, after_iterations: int = 0) -> None:
        with self._changed:
            self.follows_moves, self._moves_left = False, 0
            already = self._paused_at_iteration if after_iterations else None
            self._paused_at_iteration = max(self._iteration, already or 0) + after_iterations
            self._changed.notify_all()

    def steer(self, rate: str, value: float) -> None:
        self.steered = {**self.steered, rate: value}

    def pause_after_a_move(self) -> None:
        """The end of an iteration counts as a move."""
        with self._changed:
            self.follows_moves, self._paused_at_iteration = True, None
            self._moves_left += 1
            self._changed.notify_all()

    def resume(self) -> None:
        with self._changed:
            self.follows_moves, self._moves_left, self._paused_at_iteration = False, 0, None
            self._allowed_progress = self._progress
            self._changed.notify_all()

    def stop(self) -> None:
        with self._changed:
            self._stopped = True
            self._changed.notify_all()
