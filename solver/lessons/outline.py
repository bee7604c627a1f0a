"""Splits a lesson's Markdown at its headings, and takes out its blocks of settings."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from solver.base.errors import InputError
from solver.base.limits import MAX_LESSON_BYTES
from solver.formats.encoding import guess_encoding
from solver.formats.files import LineError

_HEADING = re.compile(r"(#{1,3})(?!#)\s*(\S.*)")
_FENCE = re.compile(r"(?:`{3,}|~{3,})\s*([^`]*)")
_STRAY_MARKS = dict.fromkeys(map(ord, "\ufeff\u200b\x1a\0"))


class Line(NamedTuple):
    number: int
    text: str


@dataclass
class Section:
    level: int
    heading: Line
    prose: list[Line] = field(default_factory=list)
    setup: list[Line] = field(default_factory=list)
    """These lines stood in a block that is fenced as `qtsp`."""


def read_sections(path: Path) -> list[Section]:
    """Return the sections in order. The first is the title's."""
    sections: list[Section] = []
    fence: Line | None = None
    for line in _lines(path):
        text = " ".join(line.text.split())
        if not fence and (heading := _HEADING.fullmatch(text)):
            sections.append(Section(len(heading[1]), Line(line.number, heading[2].rstrip("# "))))
        elif text and not sections:
            break
        elif sections:
            is_setup = fence is not None and fence.text == "qtsp"
            if mark := _FENCE.fullmatch(text):
                fence = None if fence else Line(line.number, mark[1].lower())
                is_setup = is_setup or mark[1].lower() == "qtsp"
            if not is_setup:
                sections[-1].prose.append(line)
            elif text and not mark:
                sections[-1].setup.append(line)
    if fence:
        raise LineError(fence.number, "This block is never closed. End it with a line of ```.")
    if not sections or sections[0].level != 1:
        raise InputError("A lesson starts with its title, as in '# Exploring'. Add that line.")
    return sections


def _lines(path: Path) -> list[Line]:
    with path.open("rb") as file:
        content = file.read(MAX_LESSON_BYTES + 1)
    if len(content) > MAX_LESSON_BYTES:
        raise InputError(f"A lesson has at most {MAX_LESSON_BYTES:,} bytes. Split it into several.")
    text = content.decode(guess_encoding(content), "replace").translate(_STRAY_MARKS)
    return [Line(*each) for each in enumerate(re.split(r"\r*\n|\r", text), 1)]


def joined(lines: list[Line]) -> str:
    return "\n".join(line.text for line in lines).strip()
