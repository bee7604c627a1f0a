"""Quotes and expands command lines as the system's shell would."""

import glob
import os
import re
import shlex
import subprocess
import sys
from collections.abc import Collection, Sequence

from solver.base.bundled import FROZEN

_SPECIAL_TO_CMD = re.compile(r"[&|<>^()%!;]")


def command_text(arguments: Sequence[str], on_windows: bool = sys.platform == "win32") -> str:
    """Return the command that runs QTSP with these arguments, ready to be pasted."""
    if not on_windows:
        return shlex.join(["qtsp", *arguments])
    program = "qtsp-console" if FROZEN else "qtsp"
    return " ".join([program, *map(_quoted_for_cmd, arguments)])


def _quoted_for_cmd(word: str) -> str:
    if _SPECIAL_TO_CMD.search(word):
        # A space makes it quote, and is then taken out again.
        return f'"{subprocess.list2cmdline([f" {word}"])[2:]}'
    return subprocess.list2cmdline([word])


def with_wildcards_expanded(arguments: Sequence[str], takes_value: Collection[str]) -> list[str]:
    """Expand *, ? and ~ in names of files, which the shells of Windows leave to the program.

    Brackets are ordinary letters there. The values of the options `takes_value` are no patterns.
    """
    expanded = []
    for before, word in zip(["", *arguments], arguments, strict=False):
        if word.startswith(("~/", "~\\")):
            word = os.path.expanduser(word)  # noqa: PTH111
        is_pattern = (
            before not in takes_value and not word.startswith("-") and not os.path.lexists(word)
        )
        matches = glob.glob(word.replace("[", "[[]")) if is_pattern else []  # noqa: PTH207
        expanded += sorted(matches) or [word]
    return expanded
