"""Reads and writes TOUR files."""

from contextlib import closing, suppress
from itertools import islice
from pathlib import Path
from typing import IO

import numpy as np

from solver.base.arrays import Ints
from solver.base.errors import InputError, quoted
from solver.base.notices import Notify, Remedy, warning
from solver.formats.files import LineError, naming
from solver.formats.numbers import number_text, whole_number
from solver.formats.tsplib.scanner import Keyword, first_word, scan
from solver.formats.tsplib.vocabulary import header_lines
from solver.problem import Problem
from solver.runs.project import Project

_END = -1
_MOST_HEADER_LINES = 200
_OPEN_TOUR = "Open route, with no edge home"


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    problem, route = project.problem, project.route()
    if not route.solution.routes:
        raise InputError("A path in the tile world is no tour of cities. Write it as a .csv.")
    if len(route.solution.routes) > 1 or len(route.tour) < problem.size:
        raise InputError("A .tour file holds one route through all stops. Write a .sol or a .csv.")
    remark = f"{_OPEN_TOUR}; " if problem.is_open else ""
    file.write(
        header_lines(
            NAME=f"{problem.name or 'cities'}.tour",
            COMMENT=f"{remark}Length {number_text(route.length)}",
            TYPE="TOUR",
            DIMENSION=problem.size,
        )
    )
    labels = problem.labels
    lines = ["TOUR_SECTION", *(labels[city] for city in route.tour.tolist()), _END, "EOF"]
    file.write("".join(f"{line}\n" for line in lines).encode())


def _header(path: Path) -> list[Keyword]:
    """Return the keywords before the first numbers."""
    keywords = []
    # What is wrong with the file is said when it is read in full.
    with suppress(InputError), naming(path), closing(scan(path)) as parts:
        for part in islice(parts, _MOST_HEADER_LINES):
            if not isinstance(part, Keyword):
                break
            keywords.append(part)
    return keywords


def holds_tour(path: Path) -> bool:
    """Tell whether the file says that it is a tour, whatever its name."""
    return any(
        key == "TOUR_SECTION" or (key == "TYPE" and first_word(value) == "TOUR")
        for _, key, value in _header(path)
    )


def holds_open_tour(path: Path) -> bool:
    return any(keyword.value.startswith(_OPEN_TOUR) for keyword in _header(path))


def read(path: Path, problem: Problem, notify: Notify) -> Ints:
    stops = _stops(path, problem.size, notify)
    if _starts_with_count(stops, problem.size):
        del stops[0]
    if len(stops) == problem.size + 1 and stops[0][1] == stops[-1][1]:
        stops.pop()  # the return to the start, spelled out
    if len(stops) != problem.size:
        raise _other_size(f"{len(stops):,}", problem.size)
    position_of = _numbering(problem, {city for _, city in stops})
    seen: dict[int, int] = {}
    for line, city in stops:
        if city not in position_of:
            raise LineError(line, f"The problem has no city {city}. Correct the number.")
        if city in seen:
            raise LineError(
                line, f"City {city} was already visited on line {seen[city]}. List each city once."
            )
        seen[city] = line
    tour = np.array([position_of[city] for _, city in stops], dtype=np.int32)
    if not problem.is_open:
        if holds_open_tour(path):
            notify(warning("open-tour-closed", Remedy("open-route")))
        tour = tour if problem.start is None else problem.tour_of_circuit(tour)
    elif not problem.keeps_ends(tour):
        if not (problem.symmetric and problem.keeps_ends(tour[::-1])):
            raise InputError("The tour does not have the chosen start and end. Free the ends.")
        tour = tour[::-1].copy()
    if missing := problem.missing_fixed_edges(tour):
        a, b = (problem.labels[city] for city in missing[0])
        notify(warning("fixed-edge-missing", a=a, b=b))
    return tour


def _starts_with_count(stops: list[tuple[int, int]], size: int) -> bool:
    """Tell a count from a tour that starts at the last city and spells out its return."""
    if len(stops) < 3 or stops[0][0] == stops[1][0]:
        return False
    count, others = stops[0][1], len(stops) - 1
    lines_are_fuller = stops[1][0] == stops[2][0]
    return count == size <= others and (others > size or stops[-1][1] != count or lines_are_fuller)


def _stops(path: Path, size: int, notify: Notify) -> list[tuple[int, int]]:
    """Return the line and the id of each stop."""
    stops: list[tuple[int, int]] = []
    ended = False
    with closing(scan(path)) as parts:
        for part in parts:
            if isinstance(part, Keyword):
                _check_keyword(part)
                continue
            for line, words in part.lines():
                for word in words:
                    city = whole_number(word, line, "A city")
                    if city == _END:
                        ended = True
                    elif ended:
                        notify(warning("several-tours"))
                        return stops
                    else:
                        stops.append((line, city))
            if len(stops) > 2 * size + 1000:
                raise _other_size(f"over {len(stops) - 1:,}", size)
    return stops


def _check_keyword(keyword: Keyword) -> None:
    line, key, value = keyword
    other_section = key.endswith("_SECTION") and key != "TOUR_SECTION"
    if other_section or (key == "TYPE" and first_word(value) != "TOUR"):
        raise LineError(
            line, f"{quoted(value or key)} shows that this is not a tour. Choose a .tour file."
        )


def _numbering(problem: Problem, used: set[int]) -> dict[int, int]:
    """Return the position of each id. Tools disagree on whether to count from 0 or from 1."""
    labels = problem.labels
    for shift in (0, 1, -1) if min(labels, default=0) in (0, 1) else (0,):
        if used == {label + shift for label in labels} and min(used, default=0) in (0, 1):
            return {label + shift: place for place, label in enumerate(labels)}
    return {label: place for place, label in enumerate(labels)}


def _other_size(count: str, size: int) -> InputError:
    return InputError(
        f"The tour has {count} cities, but the problem has {size:,}. Use it with the problem "
        "that it belongs to."
    )
