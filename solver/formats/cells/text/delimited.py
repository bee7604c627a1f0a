"""Tables as text: CSV, TSV, and columns parted by spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count, groupby

from solver.base.limits import check_cell_count
from solver.formats.cells.rows import WHITESPACE, Cells, Row, filled_rows
from solver.formats.cells.text.bracketed import bracketed_rows
from solver.formats.cells.thresholds import SAMPLE_ROWS
from solver.formats.cells.values import NO_ROAD, coordinate_count, has_digit, is_number
from solver.problem.source_table import Typed

_MARKS = "\t;|,"

_SAMPLE_CELLS = 40
_SAMPLE_CHARACTERS = 1 << 18
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|(\S+)')
# The only comma of "Shop 2,14 High Street" is no decimal mark either.
_LISTING_COMMA = re.compile(r"\D,|,\D|^[^\d,]*\d+,\d\S* [^\W\d]\S* [^\W\d][^,]*$")
_FORMULA = re.compile(r"'*\s*[-=+@]")


def read_cells(text: str, separator: str | None, most_rows: int) -> Cells:
    """Split text into cells. The separator is found out unless it is given."""
    if not separator and (listed := bracketed_rows(text)):
        return Cells.of(listed, most_rows, separator=",")
    if hint := _EXCEL_HINT.match(text):
        separator, text = separator or hint.group(1), text[hint.end() - 1 :]
    separator = separator or _separator(text[:_SAMPLE_CHARACTERS])
    # Spaces also pad, so there it is the words that are counted.
    marks = re.finditer(r"\S+", text) if separator == WHITESPACE else ()
    check_cell_count(sum(1 for _ in marks) if marks else text.count(separator))
    try:
        cells = Cells.of(_records(text, separator, strict=True), most_rows)
    except csv.Error:
        misquoted: list[int] = []
        cells = Cells.of(_loosely_quoted(text, separator, misquoted), most_rows)
        cells = replace(cells, misquoted=frozenset(misquoted))
    rows = cells.rows
    if rows and "".join(rows[-1].cells).strip().upper() == "EOF":
        rows = rows[:-1]
    if "'" in text:
        rows = [Row(number, [_unguarded(cell) for cell in cells]) for number, cells in rows]
    return replace(cells, rows=rows, separator=separator)


def _records(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    if separator == WHITESPACE:
        return _spaced_records(text)
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)


def _spaced_records(text: str) -> Iterator[list[str]]:
    """Split lines at spaces. Words beside numbers stay one name, unless each names a stop."""
    sample = [*map(_words, text[:_SAMPLE_CHARACTERS].split("\n")[:SAMPLE_ROWS])]
    lines = map(_words, io.StringIO(text))
    if _lists_pairs(sample):
        return lines
    down = {words[0] for words in sample if words}
    # The X of "Depot X" is part of a name, but one in most lines is a diagonal.
    spelled = Counter(word for words in sample for word in set(words) if word.lower() in NO_ROAD)
    usual = 2 * sum(map(bool, sample)) / 3
    no_road = NO_ROAD | {word for word, times in spelled.items() if times >= max(usual, 3)}
    return (w if _is_header(w, down) else _with_whole_names(w, no_road) for w in lines)


def _words(line: str) -> list[str]:
    return [inner or bare for inner, bare in _WORD.findall(line)] if '"' in line else line.split()


def _lists_pairs(sample: list[list[str]]) -> bool:
    """Tell whether the lines have two names each, and the same few stand in both places."""
    short = (words for words in sample if 2 < len(words) < _SAMPLE_CELLS)
    names = ([word for word in words if not coordinate_count(word)] for words in short)
    pairs = [each for each in names if len(each) == 2]
    firsts, seconds = ({pair[end] for pair in pairs} for end in (0, 1))
    return bool(firsts & seconds) and 2 < len(firsts | seconds) <= len(pairs) + 1


def _is_header(words: list[str], down: set[str]) -> bool:
    """Tell whether a line repeats the first words of the others, as a square's header does."""
    return len(words) > 3 and down.issuperset(words[1:4]) and not coordinate_count(words[3])


def _with_whole_names(words: list[str], no_road: frozenset[str]) -> list[str]:
    if len(words) < 4 or not any(word[:1].isalpha() for word in words):
        return words
    groups = [(kind, list(run)) for kind, run in groupby(words, lambda w: not coordinate_count(w))]
    if len(groups) == 1:
        return words
    cells = []
    for is_text, run in groups:
        end = len(run) if is_text and not all(word.lower() in NO_ROAD for word in run) else 0
        while end and run[end - 1] in no_road:
            end -= 1
        cells += [" ".join(run[:end]), *run[end:]] if end else run
    return cells


def _loosely_quoted(text: str, separator: str, misquoted: list[int]) -> Iterator[list[str]]:
    """Yield the records. A line whose stray quote would swallow rows is split plainly."""
    stream = io.StringIO(text)
    for number in count(1):
        start = stream.tell()
        records = csv.reader(iter(stream.readline, ""), delimiter=separator, skipinitialspace=True)
        try:
            if (cells := next(records, None)) is None:
                return
        except csv.Error:
            cells = None
        if cells is None or any("\n" in cell and separator in cell for cell in cells):
            stream.seek(start)
            cells = stream.readline().removesuffix("\n").split(separator)
            misquoted.append(number)
        yield cells


def _separator(sample: str) -> str:
    """Return the separator that gives the most numbers, and among equals one of most lines."""
    lines = [line for line in sample.split("\n") if has_digit(line)][:SAMPLE_ROWS]
    scores = {mark: _score(sample, mark) for mark in _MARKS if mark in sample}
    usual = {mark for mark in scores if 3 * sum(mark in line for line in lines) >= 2 * len(lines)}
    best = max(scores, key=lambda mark: (scores[mark][0], mark in usual), default=",")
    decimal_commas = best == "," and not any(map(_LISTING_COMMA.search, lines[-3:]))
    if best in usual and not decimal_commas:
        return best
    spaced = _score(sample, WHITESPACE)
    return WHITESPACE if spaced[0] and spaced > scores.get(best, (0, 0)) else best


def _score(sample: str, separator: str) -> tuple[int, int]:
    """Return how many numbers a separator gives, and the negated count of the other cells."""
    numbers = others = 0
    try:
        for _, cells in filled_rows(_records(sample, separator), SAMPLE_ROWS):
            for cell in cells[:_SAMPLE_CELLS] if len(cells) > 1 else ():
                held = coordinate_count(cell)
                if held == 2 and separator == "," and "," not in cell:
                    held = 0  # rather the halves of two numbers with decimal commas
                numbers, others = numbers + held, others + (not held and bool(cell))
    except csv.Error:
        pass
    return numbers, -others


def _unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def guarded(cell: str) -> str:
    """Put an apostrophe before what a spreadsheet program would take for a formula."""
    if not _FORMULA.match(cell) or isinstance(cell, Typed):
        return cell
    return cell if cell[0] in "+-" and is_number(cell) else f"'{cell}"


def as_text(rows: Iterable[Iterable[str]], separator: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(map(guarded, row) for row in rows)
    return text.getvalue()
