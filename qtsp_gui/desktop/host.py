import ctypes
import os
import shutil
import subprocess
import sys
import webbrowser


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
    """Return the output of a system's program."""
    ended = subprocess.run(command, env=_environment(), capture_output=True, check=False)
    return os.fsdecode(ended.stdout)


def open_in_browser(url: str) -> None:
    """Show a web address in the user's browser."""
    if sys.platform == "linux" and shutil.which("xdg-open"):
        subprocess.Popen(["xdg-open", url], env=_environment(), start_new_session=True)
    else:
        webbrowser.open(url)


def _environment() -> dict[str, str]:
    """A system's program must not get the executable's libraries."""
    environment = dict(os.environ)
    if getattr(sys, "frozen", False):
        environment["LD_LIBRARY_PATH"] = environment.get("LD_LIBRARY_PATH_ORIG", "")
    return environment
