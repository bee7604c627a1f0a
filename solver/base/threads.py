"""Runs many searches on all cores, with progress and a way to stop."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TypeVar

import numpy as np

from solver.base.arrays import Flags
from solver.base.cores import usable_cores
from solver.base.errors import Cancelled
from solver.base.work import Progress

Tool = TypeVar("Tool")
_REPORT_SECONDS = 0.03


def in_threads(
    count: int,
    new_tool: Callable[[Flags], Tool],
    do_job: Callable[[Tool, int], None],
    progress: Progress | None,
    threads: int | None,
    most_threads: int,
) -> None:
    """Do `count` jobs. Each thread has its own tool, made with a flag that is set to cancel."""
    if not count:
        return
    jobs: SimpleQueue[int] = SimpleQueue()
    for job in range(count):
        jobs.put(job)
    cancelled = np.zeros(1, dtype=np.bool_)

    def work(tool: Tool) -> None:
        with suppress(Empty):
            while not cancelled[0]:
                do_job(tool, jobs.get_nowait())

    cores = usable_cores()
    threads = min(threads or cores, cores, count, most_threads)
    with ThreadPoolExecutor(threads) as pool:
        try:
            workers = [pool.submit(work, new_tool(cancelled)) for _ in range(threads)]
            running = True
            while running:
                if progress:
                    progress.measuring(1 - jobs.qsize() / count)
                    if progress.should_stop():
                        raise Cancelled
                running = bool(wait(workers, _REPORT_SECONDS).not_done)
        finally:
            cancelled[0] = True
    for worker in workers:
        worker.result()
