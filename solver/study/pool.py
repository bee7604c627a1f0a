"""Runs jobs in processes, since small problems would spend half their time under the GIL.

The standard pools either cannot end a job that is running, or hang when a process dies.
"""

import ctypes
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from itertools import takewhile
from multiprocessing import get_context, parent_process
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple

import cloudpickle

from solver.base.cores import usable_cores
from solver.base.errors import InputError, listed
from solver.runs.plugins import PluginMethod, install
from solver.solving.warm_up import load_kernels

IN_THIS_PROCESS = 0
"""With this number of processes, the jobs run one after another in the caller's own."""
_POLL_SECONDS = 0.05
# Each process holds its own numba, at about 150 MB.
_MOST_USUAL_PROCESSES = 32
# Windows waits for at most 64 things at once, and Python takes some for itself.
_MOST_PROCESSES = 60 if sys.platform == "win32" else sys.maxsize


class Job(NamedTuple):
    task: Callable[[], Any]
    """It runs in another process, so it must be picklable."""
    take: Callable[[Any], None]
    """It gets the task's value, in the caller's thread."""


def run_jobs(
    jobs: Iterable[Job],
    should_stop: Callable[[], bool],
    processes: int | None = None,
    plugins: Mapping[str, PluginMethod] | None = None,
) -> None:
    """Stopping drops the jobs that are under way."""
    if processes == IN_THIS_PROCESS:
        for job in takewhile(lambda _: not should_stop(), jobs):
            job.take(job.task())
        return
    waiting = list(jobs)[::-1]
    count = min(processes or _MOST_USUAL_PROCESSES, usable_cores(), len(waiting), _MOST_PROCESSES)
    # On Windows, Ctrl-C also breaks off whatever waits on a pipe.
    with _processes(count, _packed(plugins or {})) as connections, suppress(InterruptedError):
        busy: dict[Any, Job | None] = dict.fromkeys(connections)
        while busy and not should_stop():
            ready: list[Any] = wait(list(busy), _POLL_SECONDS)
            for connection in ready:
                done, value = busy.pop(connection), _receive(connection)
                if waiting:
                    busy[connection] = job = waiting.pop()
                    connection.send(job.task)
                if done:
                    done.take(value)


def _packed(plugins: Mapping[str, PluginMethod]) -> bytes:
    """Pack the plug-ins with their code, since one from a notebook has no file to import."""
    try:
        return cloudpickle.dumps(plugins)
    except Exception as error:
        raise InputError(
            f"The plug-in {listed(list(plugins))} cannot be sent to other processes ({error}). "
            "Make that object in the learner's start, and not at the top of the file."
        ) from error


def _receive(connection: Any) -> Any:
    try:
        value = connection.recv()
    except InterruptedError:
        raise
    except (EOFError, OSError):
        raise InputError(
            "A run was ended by the system, most likely for lack of memory. Close other "
            "programs, or use fewer threads."
        ) from None
    if isinstance(value, Exception):
        raise value
    return value


@contextmanager
def _processes(count: int, plugins: bytes) -> Iterator[list[Any]]:
    context, started = get_context("spawn"), []
    try:
        with _ignoring_ctrl_c():
            for _ in range(count):
                ours, theirs = context.Pipe()
                process = context.Process(target=_serve, args=(theirs, plugins), daemon=True)
                process.start()
                theirs.close()
                started.append((process, ours))
        yield [connection for _, connection in started]
    finally:
        for process, _ in started:
            process.kill()
        for process, connection in started:
            process.join()
            process.close()
            connection.close()


@contextmanager
def _ignoring_ctrl_c() -> Iterator[None]:
    """Start processes that ignore Ctrl-C, which a terminal sends to them all."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = signal.signal(signal.SIGINT, signal.SIG_IGN)
    _let_console_ignore_ctrl_c(True)
    try:
        yield
    finally:
        _let_console_ignore_ctrl_c(False)
        signal.signal(signal.SIGINT, usual)


def _let_console_ignore_ctrl_c(is_ignored: bool) -> None:
    """Set the console's handling of Ctrl-C, which a new process inherits on Windows."""
    if sys.platform == "win32":
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, is_ignored)


def _serve(connection: Connection, plugins: bytes) -> None:
    sys.stdout = sys.stderr  # what a plug-in prints must not spoil the JSON
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    task: Callable[[], Any] = partial(_get_ready, plugins)
    with suppress(EOFError, OSError):
        while True:
            try:
                value = task()
            except Exception as error:
                value = error
            connection.send(value)
            task = connection.recv()


def _get_ready(plugins: bytes) -> None:
    install(cloudpickle.loads(plugins))
    load_kernels()


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)
