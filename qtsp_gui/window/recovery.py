"""Keeps a copy of unsaved work, and offers it at the next start if the program did not end well."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

from platformdirs import user_state_path
from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from qtsp_gui.desktop import log
from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.waiting import wait_for
from qtsp_gui.jobs.worker import Worker
from qtsp_gui.model.document import Cities
from qtsp_gui.state.app_state import AppState
from solver import InputError
from solver.formats import read_project, write
from solver.reporting.wording import count_text
from solver.runs.project import Project

_DELAY_MS = 1000


def _folder() -> Path:
    return user_state_path("qtsp", appauthor=False) / "unsaved"


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # only the end of its process frees it
    return lock


def _remove(copy: Path) -> None:
    with suppress(OSError):
        copy.unlink(missing_ok=True)
        copy.with_suffix(".origin").unlink(missing_ok=True)
        copy.with_suffix(".revision").unlink(missing_ok=True)


class Recovery(QObject):
    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self._state = state
        self._copy = _folder() / f"{secrets.token_hex(6)}.qtsp"
        self._lock = _lock_of(self._copy)
        self._worker: Worker[None] | None = None
        self._closed = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._keep)
        for signal in (state.document.cities_changed, state.runs.changed, state.saved):
            signal.connect(self._changed)

    def _changed(self) -> None:
        if not self._timer.isActive() and not self._closed:
            self._timer.start()

    def _keep(self) -> None:
        if self._worker and not self._worker.isFinished():
            self._timer.start()
        elif not self._state.is_modified:
            _remove(self._copy)
        else:
            project, origin = self._state.as_project(), self._state.path
            revision = self._state.revision
            self._collect()
            self._worker = Worker(lambda: self._write(project, origin, revision))
            self._worker.start()

    def _write(self, project: Project, origin: Path | None, revision: str) -> None:
        self._copy.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if self._lock.isLocked() or self._lock.tryLock(0):
            self._copy.with_suffix(".origin").write_bytes(os.fsencode(origin or ""))
            self._copy.with_suffix(".revision").write_bytes(os.fsencode(revision))
            write(self._copy, project)

    def _collect(self) -> None:
        worker, self._worker = self._worker, None
        try:
            if worker:
                worker.outcome()
        except (InputError, OSError, MemoryError) as error:
            log.logger().warning(f"No copy of the unsaved work could be kept: {error}")

    def close(self) -> None:
        self._closed = True
        self._timer.stop()
        self._collect()
        _remove(self._copy)
        self._lock.unlock()

    def offer(self, parent: QWidget) -> None:
        """Ask about each copy whose program is gone, until one is restored."""
        for copy in _folder().glob("*.qtsp"):
            if copy != self._copy and (lock := _lock_of(copy)).tryLock(0):
                try:
                    if self._offer_one(parent, copy):
                        return
                finally:
                    lock.unlock()

    def _offer_one(self, parent: QWidget, copy: Path) -> Project | None:
        def read() -> tuple[Project, Cities]:
            return (project := read_project(copy)), Cities.of(project.problem)

        try:
            project, cities = wait_for(parent, "Reading unsaved work…", read)
        except InputError as error:
            log.logger().warning(error)  # it may be a newer version's, so it stays
            return None
        size = count_text(project.problem.size, "city", "cities")
        answer = messages.ask_to_restore(parent, f"{project.problem.name or 'Untitled'}, {size}")
        if answer == messages.Button.Discard:
            _remove(copy)
        if answer != messages.Button.Open:
            return None
        origin = revision = ""
        with suppress(OSError):
            origin = os.fsdecode(copy.with_suffix(".origin").read_bytes())
            revision = os.fsdecode(copy.with_suffix(".revision").read_bytes())
        path = Path(origin) if origin else None
        self._state.open(project, cities, path, revision, is_unsaved=True)
        self._state.restore_settings(project)
        with suppress(InputError, OSError):
            self._write(project, path, revision)
            _remove(copy)
        return project
