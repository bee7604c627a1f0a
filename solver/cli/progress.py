"""Follows a run on a terminal, and turns Ctrl-C into a request to stop."""

import signal
import sys
import time
from contextlib import ExitStack
from functools import cached_property
from types import FrameType
from typing import TYPE_CHECKING

from solver.base.deferred import DeferredModule
from solver.cli.output import notify
from solver.reporting.wording import length_text
from solver.runs.observer import LiveRun, Observer, Snapshot
from solver.runs.recording import Recording
from solver.runs.result import Result

if TYPE_CHECKING:
    from rich import console as rich_console
    from rich import progress as rich_progress
else:
    rich_console = DeferredModule("rich.console")
    rich_progress = DeferredModule("rich.progress")

_REFRESH_SECONDS = 0.1


class TerminalObserver(Observer, ExitStack):
    """Use it in a `with` statement, whose end removes the bar and gives Ctrl-C back."""

    def __init__(self, measured: str = "finding shortest paths") -> None:
        super().__init__()
        self._measuring_text = measured
        self._on_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._started = False
        self._interrupted = False
        self._next_refresh = 0.0

    def announce(self, message: str) -> None:
        notify(message)

    def measuring(self, share: float) -> None:
        self.show(share, self._measuring_text)

    def observe(self, run: LiveRun) -> None:
        if not self._started:
            self.take_over_ctrl_c()
        if self.is_due():
            best = length_text(run.best_length)
            self.show(run.progress, f"iteration {run.iteration:,} · best {best}")

    def proving(self, result: Result) -> None:
        if self.is_due():
            self.show(1.0, f"proving · lower bound {length_text(result.lower_bound or 0)}")

    def show(self, share: float, text: str) -> None:
        if self.is_due():
            self._next_refresh = time.monotonic() + _REFRESH_SECONDS
            self._bar.update(self._bar.task_ids[0], completed=share, description=text, refresh=True)

    def is_due(self) -> bool:
        return self._on_terminal and time.monotonic() >= self._next_refresh

    def should_stop(self) -> bool:
        return self._interrupted

    def take_over_ctrl_c(self) -> None:
        # Until now there was no route to print, and Ctrl-C simply ended the program.
        self._started = True
        usual = signal.signal(signal.SIGINT, self._interrupt)
        self.callback(signal.signal, signal.SIGINT, usual)

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        self._interrupted = True

    @cached_property
    def _bar(self) -> "rich_progress.Progress":
        bar = rich_progress.Progress(
            rich_progress.BarColumn(),
            rich_progress.TaskProgressColumn(),
            rich_progress.TextColumn("{task.description}"),
            console=rich_console.Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
        )
        bar.add_task("", total=1.0)
        return self.enter_context(bar)


class RecordingObserver(TerminalObserver):
    """Also keeps snapshots from all over the run, which are in `replay` once it has ended."""

    def __init__(self, slow_start: bool) -> None:
        """With `slow_start`, most of the snapshots are of the first iterations."""
        super().__init__()
        self._recording, self._exponent = Recording(), 0.5 if slow_start else 1.0
        self.replay: tuple[Snapshot, ...] = ()

    def observe(self, run: LiveRun) -> None:
        super().observe(run)
        if self._recording.wants(progress := run.progress**self._exponent, run.iteration):
            self._recording.add(run.snapshot(), progress)

    def finished(self, run: LiveRun) -> None:
        self.replay = self._recording.ending_with(run.snapshot())
