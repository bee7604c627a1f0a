"""The recorded frames of a run, and which one is on show."""

import time
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from solver import Snapshot

MOST_FRAMES = 240
MOST_BYTES = 48_000_000
_FRAME_MS = 33
_USUAL_SECONDS = 4.0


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


class Playback(QObject):
    """A playback stands at a place in a recording, or else in the present."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._recording: Recording | None = None
        self.frame: Snapshot | None = None
        """This earlier point is on show. It is None in the present."""
        self._seconds = _USUAL_SECONDS
        self._began = 0.0, 0
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._advance)

    @property
    def frames(self) -> tuple[Snapshot, ...]:
        return self._recording.frames if self._recording else ()

    @property
    def place(self) -> int:
        """The frame on show has this place. The present comes after the last frame."""
        return self.place_of(self.frame.iteration) if self.frame else len(self.frames)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def place_of(self, iteration: float) -> int:
        """Return the place of the first frame that is not before this iteration."""
        return sum(frame.iteration < iteration for frame in self.frames)

    def follow(self, recording: Recording | None) -> None:
        """Take another run's recording, at its present."""
        if recording is not self._recording:
            self._recording = recording
            self.go_to(len(self.frames))

    def set_pace(self, seconds: float) -> None:
        """Let a whole replay take this long, or the usual time for 0."""
        self._seconds, self._began = seconds or _USUAL_SECONDS, (time.monotonic(), self.place)

    def go_to(self, place: int) -> None:
        """Stop playing, and show this frame."""
        self._timer.stop()
        self._show(place)

    def toggle_playing(self) -> None:
        """Play on from the frame on show, or from the start if that is the present."""
        if self.is_playing:
            self.go_to(self.place)
        elif self.frames:
            self._began = time.monotonic(), self.place if self.frame else 0
            self._timer.start()
            self._advance()

    def _advance(self) -> None:
        began, first = self._began
        place = first + int((time.monotonic() - began) / self._seconds * len(self.frames))
        if place >= len(self.frames):
            self._timer.stop()
        self._show(place)

    def _show(self, place: int) -> None:
        frames = self.frames
        self.frame = frames[place] if place < len(frames) else None
        self.changed.emit()
