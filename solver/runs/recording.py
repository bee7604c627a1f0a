"""Keeps snapshots from all over a run, for a replay or an animation."""

from dataclasses import replace

import numpy as np

from solver.runs.observer import Snapshot

MOST_FRAMES = 240
MOST_BYTES = 48_000_000


class Recording:
    """A recording has snapshots from all over a run. One thread may add while another reads."""

    def __init__(self) -> None:
        self.frames: tuple[Snapshot, ...] = ()
        self.size_in_bytes = 0
        self._step = 1 / MOST_FRAMES
        self._next_progress = 0.0

    def wants(self, progress: float, iteration: int) -> bool:
        """Tell whether a frame is due."""
        latest = self.frames[-1].iteration if self.frames else 0
        return progress >= self._next_progress and iteration > latest

    def ending_with(self, last: Snapshot) -> tuple[Snapshot, ...]:
        """Return the frames of the whole run, whose last snapshot this is."""
        return (*(frame for frame in self.frames if frame.iteration < last.iteration), last)

    def add(self, snapshot: Snapshot, progress: float) -> None:
        """Keep a frame. Past the limit of memory, every second one goes and half as many come."""
        frame = replace(snapshot, history=snapshot.history[:0].copy(), move=None)
        frame = replace(
            frame, learned_lengths=np.empty(0), q_table=None if frame.ratings else frame.q_table
        )
        frames, self._next_progress = (*self.frames, frame), progress + self._step
        self.size_in_bytes += _bytes_of(frame)
        if self.size_in_bytes > MOST_BYTES:
            frames, self._step = frames[::2] if len(frames) > 1 else (), 2 * self._step
            self.size_in_bytes = sum(map(_bytes_of, frames))
        self.frames = frames


def _bytes_of(frame: Snapshot) -> int:
    parts: list[object] = [*frame.latest.routes, *frame.best.routes]
    parts.extend(frame.moves or ())
    parts.extend(frame.learned.routes if frame.learned else ())
    for group in (
        frame.ratings or frame.q_table,
        frame.strong_edges,
        frame.tiles and vars(frame.tiles).values(),
    ):
        parts.extend(group or ())
    return sum(part.nbytes for part in parts if isinstance(part, np.ndarray))
