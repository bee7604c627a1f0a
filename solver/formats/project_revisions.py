"""Saves a project that another program may have saved since it was read."""

import hashlib
import time
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import IO

from solver.base.errors import InputError
from solver.base.notices import Notify, ignore, warning
from solver.formats import project_file
from solver.formats.files import atomic_file, naming
from solver.runs.project import Project

_LOCK_WAIT_SECONDS, _LOCK_POLL_SECONDS = 10.0, 0.02


class ChangedElsewhere(InputError):
    """The file is not the revision that was expected, and has been left as it is."""


def revision_of(file: Path | IO[bytes]) -> str:
    """Return a text that changes with a project's content. Take it before the project is read."""
    try:
        with zipfile.ZipFile(file) as archive:
            members = [(each.filename, each.CRC, each.file_size) for each in archive.infolist()]
    except Exception:  # missing, or damaged in any way
        return "unreadable"
    return hashlib.sha256(repr(members).encode()).hexdigest()[:32]


def save_project(path: Path, project: Project, expected: str | None, notify: Notify) -> str:
    """Write the project, and return its revision.

    With an `expected` revision, a file that has another one raises `ChangedElsewhere`.
    """
    # The stack keeps the lock until the new file has taken the place of the old one.
    with naming(path), ExitStack() as stack, atomic_file(path) as file:
        project_file.write(file, project, notify)
        written = revision_of(file)
        stack.enter_context(_locked(path.resolve()))
        if expected is not None and path.exists() and revision_of(path) != expected:
            raise ChangedElsewhere("Another program has changed it. Save under another name.")
    return written


def save_new_run(path: Path, project: Project, expected: str, notify: Notify) -> None:
    """Save a project whose last run is new, and keep what others have saved meanwhile."""
    while True:
        try:
            save_project(path, project, expected, notify)
            return
        except ChangedElsewhere:
            expected = revision_of(path)
        try:
            other = project_file.read(path, ignore)
        except (InputError, OSError):
            break
        if other.problem != project.problem:
            break
        notify(warning("run-merged", path=path))
        project = replace(project, runs=(*other.runs, project.runs[-1]), shown=len(other.runs))
    for number in count(2):
        copy = path.with_stem(f"{path.stem}-{number}")
        try:
            save_project(copy, project, "", notify)  # no file has this revision
        except ChangedElsewhere:
            continue
        notify(warning("run-saved-apart", path=path, copy=copy))
        return


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Keep other programs from replacing the file. A lock that stays was left by a killed one."""
    lock = path.with_name(
        f".qtsp-{hashlib.sha256(ascii(path.name).encode()).hexdigest()[:12]}.lock"
    )
    deadline = time.monotonic() + _LOCK_WAIT_SECONDS
    while time.monotonic() < deadline:
        try:
            lock.touch(exist_ok=False)
            break
        except FileExistsError:
            time.sleep(_LOCK_POLL_SECONDS)
    try:
        yield
    finally:
        lock.unlink(missing_ok=True)
