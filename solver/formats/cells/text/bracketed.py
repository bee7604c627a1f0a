"""Lists and dictionaries as programs write them: in Python, numpy, Java, C or MATLAB."""

import ast
import json
import re
import warnings
from collections.abc import Iterator
from typing import Any

from solver.base.limits import check_cell_count

# An escaped quote opens no string, or a line full of them would be scanned once for each.
_STRING = r"""(?<!\\)(?:"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+')"""
_STRING_OR_COMMENT = re.compile(rf"({_STRING})|(?:#|//|%).*")
_STRING_OR_BRACKET = re.compile(rf"{_STRING}|([\[({{])|([\])}}])")
_WORDS = {"inf": "None", "nan": "None", "null": "None", "true": "True", "false": "False"}
_STRING_OR_WORD = re.compile(rf"{_STRING}|[a-z]+")
_TARGET = r"""[\w .*:,<>\[\]"']{1,120}=\s*+"""
_MAKER = r"(?:new \w+[\[\], \d]{2,20}(?=\s*+{)\s*+|[\w.]{1,20}\(\s*+)?"
_START = re.compile(rf"\s*+(?:{_TARGET})?{_MAKER}(?=[\[({{])")
_KEY = rf"(?:{_STRING}|\d+|\([^()]{{1,200}}\))\s*+:"
_ASSIGNMENT = re.compile(
    rf"^[^\S\n]*+{_TARGET}{_MAKER}(?=[\[({{]\s*+(?:[\[({{]|{_KEY}))", re.MULTILINE
)
_DICTIONARY = re.compile(rf"(?:\[\s*+)?{{\s*+{_KEY}")
_TWO_NUMBERS = re.compile(r"\d[\s,;]{1,9}-?\d")
_INFINITY = re.compile(r"""float\(['"]inf['"]\)|(?:np|numpy|math)\.inf""", re.IGNORECASE)
_INNERMOST = re.compile(rf"[\[({{]((?:{_STRING}|[^\[\](){{}}])*+)[\])}}]")
_BETWEEN_ROWS = re.compile(r"[\[\](){},;\s]*+(?:dtype ?= ?[\w.]+[)\s]*+)?")
_WORD = re.compile(r""""([^"]*)"|'([^']*)'|([^\s,]+)""")
_SAMPLE_CHARACTERS = 2000
# Python's parser takes several hundred bytes for each character.
_LONGEST_DICTIONARY = 500_000


def _literal(text: str) -> str | None:
    """Return the data from its opening bracket, without comments and the program around it."""
    sample = _without_comments(text[:_SAMPLE_CHARACTERS])
    if not _START.match(sample) and not _ASSIGNMENT.search(sample):
        return None
    text = _INFINITY.sub("inf", _without_comments(text))
    if assignment := _ASSIGNMENT.search(text[:_SAMPLE_CHARACTERS]):
        start, end = assignment.end(), _end_of_brackets(text, assignment.end())
        # Further data in the program would be lost.
        if end and not _TWO_NUMBERS.search(f"{text[: assignment.start()]}|{text[end:]}"):
            return text[start:end]
        return text[start:] if not text[: assignment.start()].strip() else None
    opening = _START.match(text)
    return text[opening.end() :] if opening else None


def _without_comments(text: str) -> str:
    return _STRING_OR_COMMENT.sub(lambda match: match[1] or "", text)


def _end_of_brackets(text: str, start: int) -> int | None:
    depth = 0
    for match in _STRING_OR_BRACKET.finditer(text, start):
        depth += bool(match[1]) - bool(match[2])
        if not depth:
            return match.end()
    return None


def bracketed_rows(text: str) -> Iterator[list[str]] | None:
    """Return a row for each innermost list, or None if anything else stands between the lists."""
    literal = _literal(text)
    if not literal or not _BETWEEN_ROWS.fullmatch(_INNERMOST.sub("", literal)):
        return None
    check_cell_count(sum(1 for _ in _WORD.finditer(literal)))
    lists = _INNERMOST.findall(literal)
    if len(lists) == 1:  # MATLAB's rows end in a semicolon, or with the line
        lists = re.split(r"[;\n]", lists[0])
    elif any(";" in each and ";" in re.sub(_STRING, "", each) for each in lists):
        return None  # pairs with decimal commas
    return (["".join(parts) for parts in _WORD.findall(each)] for each in lists)


def dictionary_as_json(text: str) -> str | None:
    """Return as JSON the dictionary, or the list of them, that a text in Python holds."""
    literal = _literal(text) if len(text) <= _LONGEST_DICTIONARY else None
    if not literal or not _DICTIONARY.match(literal):
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about backslashes in names
            content = ast.literal_eval(_with_python_words(literal.strip().removesuffix(";")))
        return json.dumps(_with_pairs_as_records(content))
    except (MemoryError, RecursionError, SyntaxError, TypeError, ValueError):
        return None


def _with_python_words(literal: str) -> str:
    return _STRING_OR_WORD.sub(lambda match: _WORDS.get(match[0], match[0]), literal)


def _with_pairs_as_records(content: Any) -> Any:
    """Rewrite keys such as (from, to), which JSON lacks, as a list of records."""
    if not isinstance(content, dict):
        return content
    if all(isinstance(key, tuple) for key in content):
        return [{"from": a, "to": b, "distance": value} for (a, b), value in content.items()]
    return {key: _with_pairs_as_records(value) for key, value in content.items()}
