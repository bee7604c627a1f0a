import ctypes
import os
import subprocess
import sys


def has_display() -> bool:
    if sys.platform != "linux":
        return True
    return any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY"))


def has_terminal() -> bool:
    """Tell whether someone sees the standard error."""
    if sys.platform == "win32":  # where NUL, too, says that it is a terminal
        return sys.stderr.isatty() and bool(ctypes.windll.kernel32.GetConsoleWindow())
    return sys.stderr.isatty()


def run(*command: str) -> str:
    """Return the output of a system's program, which must not get the executable's libraries."""
    environment = dict(os.environ)
    if getattr(sys, "frozen", False):
        environment["LD_LIBRARY_PATH"] = environment.get("LD_LIBRARY_PATH_ORIG", "")
    ended = subprocess.run(command, env=environment, capture_output=True, check=False)
    return os.fsdecode(ended.stdout)
