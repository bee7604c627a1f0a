"""Splits a TSPLIB file into keyword lines and the runs of numbers between them."""

import re
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats
from solver.base.errors import InputError
from solver.formats.files import text_blocks
from solver.formats.numbers import number
from solver.formats.tsplib.vocabulary import HEADER_KEYS

# A line with a known key, any section, any other "KEY:", or a remark as other tools write them.
_KEYWORD_LINE = re.compile(
    rf"""^[^\S\n]*+(?:
        (?P<key>(?:{"|".join(HEADER_KEYS)}|EOF|[A-Z_]{{1,40}}_SECTION)\b|[A-Z]\w*+(?=[^\S\n]*+:))
        [^\S\n]*+[:=]?(?P<value>.*) | [#%].*
    )$""",
    re.MULTILINE | re.IGNORECASE | re.VERBOSE,
)
_NUMBER_BYTES = b"-+0123456789.eE \t\n"


class Keyword(NamedTuple):
    line: int
    key: str
    value: str


class Data(NamedTuple):
    line: int
    text: str

    def lines(self) -> Iterator[tuple[int, list[str]]]:
        """Yield the number and the words of each line that has any."""
        for line, text in enumerate(self.text.split("\n"), self.line):
            if words := text.split():
                yield line, words

    def numbers(self) -> Floats:
        # Numpy is several times faster, but cannot say where a fault is.
        with suppress(ValueError):
            kind = np.float64 if any(mark in self.text for mark in ".eE") else np.int64
            numbers = np.loadtxt([self.text.replace("\n", " ")], kind, comments=None, ndmin=1)
            if np.isfinite(numbers).all():
                return numbers.astype(np.float64)
        return np.array([number(word, line) for line, words in self.lines() for word in words])

    def line_of(self, place: int) -> int:
        """Return the line on which the word at this place stands."""
        return [line for line, words in self.lines() for _ in words][place]


def scan(path: Path) -> Generator[Keyword | Data, None, None]:
    line, empty = 1, True
    with closing(text_blocks(path)) as blocks:
        for block in blocks:
            if block and not block.isspace():
                empty = False
                yield from _scan_block(block, line)
            line += block.count("\n")
    if empty:
        raise InputError("The file is empty. Choose a file with cities in it.")


def _scan_block(block: str, line: int) -> Iterator[Keyword | Data]:
    start = 0
    has_words = block.encode().translate(None, _NUMBER_BYTES)
    for match in _KEYWORD_LINE.finditer(block) if has_words else ():
        if (before := block[start : match.start()]).strip():
            yield Data(line, before)
        line += before.count("\n")
        start = match.end()
        if key := (match["key"] or "").upper():
            is_section = key.endswith("_SECTION")
            yield Keyword(line, key, "" if is_section else match["value"].strip())
            if is_section:
                start = match.start("value")
    if block[start:].strip():
        yield Data(line, block[start:])


def first_word(value: str) -> str:
    """Return a value without the remark that may follow it, as in "TSP (M. Hofmeister)"."""
    match = re.search(r"[\w-]+", value)
    return match[0].upper() if match else ""
