from collections.abc import Iterable

from solver.formats import registry
from solver.formats.osm.pieces import SUFFIXES
from solver.lessons import reader


def file_filter(text: str, formats: Iterable[registry.Format], *more: str) -> str:
    suffixes = [*(suffix for each in formats for suffix in each.suffixes), *more]
    patterns = " ".join(f"*{suffix} *{suffix.upper()}" for suffix in suffixes)
    return f"{text} ({patterns});;All files (*)"


def readable_files() -> str:
    readable = [registry.TOUR, registry.SOLUTION, *(each for each in registry.FORMATS if each.read)]
    return file_filter("All that QTSP reads", readable, *SUFFIXES, *reader.SUFFIXES, ".gz")
