"""Reports unexpected errors. It must work when numpy, or Qt itself, does not."""

import ctypes
import os
import sys
import traceback
from contextlib import suppress

from qtsp_gui.desktop import host, log

CANNOT_START = "QTSP could not start. Unpacking or installing it again may help."
_APPLE_SCRIPT = 'on run argv\ndisplay alert "QTSP" message (item 1 of argv)\nend run'


def record(error: BaseException) -> str:
    """Log the error, and return its details for the user to pass on."""
    trace = "".join(traceback.format_exception(error))
    log.logger().error(trace)
    return f"{log.system_text()}\n\n{trace}"


def report_fatal(error: BaseException) -> None:
    details = record(error)
    text = CANNOT_START if _window_was_wanted() else "Something went wrong inside QTSP."
    summary = f"{text}\n{traceback.format_exception_only(error)[-1].strip()}\n{log_notice()}"
    print(summary, file=sys.stderr)
    if _window_was_wanted() and host.has_display():
        try:
            from qtsp_gui.desktop.failure_dialog import show_alone

            show_alone(f"{text}\n\n{log_notice()}", details)
        except ImportError:
            show_without_qt(summary)


def log_notice() -> str:
    return f"The details are in {log.path()}" if log.path().is_file() else ""


def show_without_qt(text: str) -> None:
    """Someone who double-clicked has no terminal, so borrow a dialog from the system."""
    if host.has_terminal() or not host.has_display():
        return
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, "QTSP", 0x10)
        return
    for command in (
        ("osascript", "-e", _APPLE_SCRIPT, text),
        ("zenity", "--error", "--no-markup", "--title=QTSP", f"--text={text}"),
        ("kdialog", "--title", "QTSP", "--error", text),
        ("xmessage", "-center", text),
    ):
        with suppress(OSError):
            host.run(*command)
            return


def _window_was_wanted() -> bool:
    return len(sys.argv) < 2 or os.access(sys.argv[1], os.F_OK)
