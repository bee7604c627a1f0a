"""Starts the `qtsp` program. It imports little, so that it can report a part that fails to load."""

import atexit
import gc
import io
import sys
from multiprocessing import freeze_support

from qtsp_gui.desktop import failures
from qtsp_gui.desktop.ctrl_c import aborting_on_ctrl_c

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


class _Discarded(io.TextIOBase):
    """Stands for a missing stream. NUL would not do: Windows takes it for a terminal."""

    encoding = "utf-8"

    def write(self, text: str) -> int:
        return len(text)


def main() -> None:
    _prepare_streams()
    # Loading makes many objects and little garbage: collecting would add a third to its time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    if getattr(sys, "frozen", False):
        freeze_support()  # a study's processes are this same program
    try:
        with aborting_on_ctrl_c():
            from qtsp_gui.launch.command_line import run
        run()
    except Exception as error:
        failures.report_fatal(error)
        sys.exit(1)


def _prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # a windowed program on Windows
            setattr(sys, name, _Discarded())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # ρ, ε and θ are not in every code page
