"""Ends the program quietly on Ctrl-C."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def aborting_on_ctrl_c() -> Iterator[None]:
    """Take any error that follows Ctrl-C for the interruption, and end as click does for one.

    A library that is interrupted while it loads may raise an error of another kind, which would
    pass for a broken installation or a damaged file.
    """
    is_interrupted = False

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal is_interrupted
        is_interrupted = True
        raise KeyboardInterrupt

    usual = signal.getsignal(signal.SIGINT)
    if usual != signal.SIG_IGN:  # as it is for a shell's background job
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    except (Exception, KeyboardInterrupt):
        if not is_interrupted:
            raise
        print("\nAborted!", file=sys.stderr)
        sys.exit(1)
    finally:
        signal.signal(signal.SIGINT, usual)
