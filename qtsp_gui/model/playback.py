"""Which of the recorded frames of a run is on show."""

import time

from PySide6.QtCore import QObject, QTimer, Signal

from solver import Snapshot
from solver.runs.recording import Recording

_FRAME_MS = 33
_USUAL_SECONDS = 4.0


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
