"""Runs independent pieces of work side by side, in slices short enough to be stopped between."""

import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from solver.base.work import Work

_SLICE_SECONDS = 0.01


class ThreadPool:
    def __init__(self, count: int) -> None:
        self.count = count
        # It starts a thread only when there is work for it.
        # The first piece of work stays in the calling thread.
        self._pool = ThreadPoolExecutor(count, "search")

    def run(self, works: Sequence[Work]) -> Work:
        """Advance all works, which rest at each yield. Timing cannot change what they find."""
        while works:
            others = [self._pool.submit(_advance, work) for work in works[1:]]
            unfinished = [_advance(works[0]), *(other.result() for other in others)]
            if works := [work for work, goes_on in zip(works, unfinished, strict=True) if goes_on]:
                yield

    def close(self) -> None:
        self._pool.shutdown()


def _advance(work: Work) -> bool:
    """Work for one slice of time, and tell whether there is more to do."""
    deadline = time.perf_counter() + _SLICE_SECONDS
    return any(time.perf_counter() >= deadline for _ in work)
