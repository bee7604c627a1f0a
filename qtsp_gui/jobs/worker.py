"""Work off the window's thread."""

from collections.abc import Callable
from typing import Generic, TypeVar, cast

from PySide6.QtCore import QThread

from solver import Observer

Value = TypeVar("Value")


class TaskObserver(Observer):
    """Keeps a task's progress and asks it to stop. It is no Qt object, as two threads use it."""

    share = 0.0
    is_cancelled = False

    def measuring(self, share: float) -> None:
        self.share = share

    def should_stop(self) -> bool:
        return self.is_cancelled


class Worker(QThread, Generic[Value]):
    def __init__(self, task: Callable[[], Value]) -> None:
        super().__init__()
        self._task = task
        self._value: Value | None = None
        self._error: Exception | None = None
        self.is_done = False
        """Unlike `isFinished`, this is sure to be true by the time that `finished` arrives."""

    def run(self) -> None:
        try:
            self._value = self._task()
        except Exception as error:
            self._error = error
        self.is_done = True

    def outcome(self) -> Value:
        """Wait for the task, then return what it returned or raise what it raised."""
        self.wait()
        if self._error:
            raise self._error
        return cast(Value, self._value)
