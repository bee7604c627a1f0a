"""Keeps the log file. Where it cannot be written, the program runs without one."""

import faulthandler
import logging
import platform
import sys
from contextlib import suppress
from functools import cache
from logging.handlers import RotatingFileHandler
from pathlib import Path

from platformdirs import user_log_path

_MOST_BYTES = 1_000_000


def path() -> Path:
    return user_log_path("qtsp", appauthor=False) / "qtsp.log"


def system_text() -> str:
    solver = sys.modules.get("solver.version")  # importing it would load numpy, which may fail
    version = solver.__version__ if solver else "(not loaded)"
    return f"QTSP {version}, Python {platform.python_version()}, {platform.platform()}"


@cache
def logger() -> logging.Logger:
    """The first call opens the file, so a command that goes well writes nothing."""
    made = logging.Logger("qtsp", logging.INFO)
    made.addHandler(logging.NullHandler())
    logging.raiseExceptions = False  # a full disk is no reason for a traceback
    with suppress(OSError, RuntimeError):  # the latter where there is no home folder
        path().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(
            path(), maxBytes=_MOST_BYTES, backupCount=1, encoding="utf-8", errors="replace"
        )
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
        made.addHandler(handler)
        made.info(system_text())
    return made


def record_crashes() -> None:
    """Also log a fault in compiled code, which no exception handler sees."""
    logger()
    with suppress(OSError, RuntimeError):
        # Not the handler's file: that is closed on rotation, and its number reused.
        faulthandler.enable(path().with_name("crashes.log").open("a", encoding="utf-8"))
