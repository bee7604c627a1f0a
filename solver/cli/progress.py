"""Follows a run on a terminal, and turns Ctrl-C into a request to stop."""

import signal
import sys
import time
from contextlib import ExitStack
from types import FrameType
from typing import TYPE_CHECKING, Self

from solver.base.deferred import DeferredModule
from solver.cli.output import notify
from solver.reporting.wording import length_text
from solver.runs.observer import LiveRun, Observer
from solver.runs.result import Result

if TYPE_CHECKING:
    from rich import console as rich_console
    from rich import progress as rich_progress
else:
    rich_console = DeferredModule("rich.console")
    rich_progress = DeferredModule("rich.progress")

_REFRESH_SECONDS = 0.1


class TerminalObserver(Observer):
    def __init__(self, measured: str = "finding shortest paths") -> None:
        self._measured = measured
        self._cleanup = ExitStack()
        self._bar: _Bar | None = None
        self._on_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._started = False
        self._interrupted = False
        self._next_refresh = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def announce(self, message: str) -> None:
        notify(message)

    def measuring(self, share: float) -> None:
        self.show(share, self._measured)

    def observe(self, run: LiveRun) -> None:
        if not self._started:
            self.take_over_ctrl_c()
        if self.is_due():
            self.show(
                run.progress, f"iteration {run.iteration:,} · best {length_text(run.best_length)}"
            )

    def proving(self, result: Result) -> None:
        if self.is_due():
            self.show(1.0, f"proving · lower bound {length_text(result.lower_bound or 0)}")

    def show(self, share: float, text: str) -> None:
        if self.is_due():
            self._next_refresh = time.monotonic() + _REFRESH_SECONDS
            self._bar = self._bar or _Bar(self._cleanup)
            self._bar.show(share, text)

    def is_due(self) -> bool:
        return self._on_terminal and time.monotonic() >= self._next_refresh

    def should_stop(self) -> bool:
        return self._interrupted

    def take_over_ctrl_c(self) -> None:
        # Until now there was no route to print, and Ctrl-C simply ended the program.
        self._started = True
        usual = signal.signal(signal.SIGINT, self._interrupt)
        self._cleanup.callback(signal.signal, signal.SIGINT, usual)

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        self._interrupted = True


class _Bar:
    def __init__(self, cleanup: ExitStack) -> None:
        self._progress = rich_progress.Progress(
            rich_progress.BarColumn(),
            rich_progress.TaskProgressColumn(),
            rich_progress.TextColumn("{task.description}"),
            console=rich_console.Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
        )
        self._task = self._progress.add_task("", total=1.0)
        cleanup.enter_context(self._progress)

    def show(self, share: float, text: str) -> None:
        self._progress.update(self._task, completed=share, description=text, refresh=True)
