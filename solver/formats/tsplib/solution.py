"""Reads and writes VRPLIB's solutions: a line for each route, and the cost.

A stop's number is its position from 0, so the first customer after a depot is 1. The depots are
not listed.
"""

import re
from contextlib import closing
from pathlib import Path
from typing import IO

from solver.base.errors import InputError
from solver.base.notices import Notify, warning
from solver.formats.files import LineError, opening_text, text_blocks
from solver.formats.numbers import number_text, whole_number
from solver.problem import Problem
from solver.runs.project import Project
from solver.runs.solution import Routes, Unserved

_ROUTE = re.compile(r"(?im)^[^\S\n]*+Route[^\S\n]*+#?[^\S\n]*+\d++[^\S\n]*+:(.*)$")


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    problem, result = project.problem, project.route()
    if not isinstance(routes := result.solution, Routes):
        raise InputError("A path in the tile world is no tour of cities. Write it as a .csv.")
    if problem.is_plain and routes.routes[0].tolist() != _with_ends(problem, routes):
        raise InputError(
            "A .sol file leaves the start out, and this route's is not fixed. Write a .tour file."
        )
    # An idle vehicle keeps its line, so that each route has its vehicle's number.
    served = routes.served(problem)[: routes.vehicles[-1] + 1]
    lines = [
        " ".join([f"Route #{vehicle}:", *map(str, stops)])
        for vehicle, stops in enumerate(served, 1)
    ]
    lines.append(f"Cost {number_text(result.length)}")
    file.write("".join(f"{line}\n" for line in lines).encode())
    if routes.unserved:
        notify(warning("unserved-not-written", count=len(routes.unserved)))


def _with_ends(problem: Problem, routes: Routes) -> list[int]:
    return list(problem.constraints.route_of(0, routes.served(problem)[0]).tolist())


def holds_routes(path: Path) -> bool:
    """Tell this kind of file from Concorde's, which has the same suffix."""
    return bool(_ROUTE.search(opening_text(path)))


def read(path: Path, problem: Problem) -> Routes:
    """Return the routes as they stand, whatever limits they break."""
    served: list[list[int]] = []
    seen: dict[int, int] = {}
    for line, words in _route_lines(path):
        if len(served) == len(problem.day.vehicles):
            if not words:
                continue
            raise LineError(
                line,
                f"The problem has no vehicle for route {len(served) + 1}. Give it more vehicles.",
            )
        served.append([])
        for word in words:
            stop = whole_number(word, line, "A stop")
            if stop in problem.constraints.depots:
                if word not in (words[0], words[-1]) or word in words[1:-1]:
                    raise LineError(line, f"Stop {stop} is a depot. Leave it out of the route.")
                continue  # some programs write the start and the end
            if stop not in range(problem.size):
                raise LineError(
                    line, f"The problem has no stop {stop}, counted from 0. Correct it."
                )
            if stop in seen:
                raise LineError(line, f"Stop {stop} is also on line {seen[stop]}. List it once.")
            seen[stop] = line
            served[-1].append(stop)
    left = sorted(set(range(problem.size)) - problem.constraints.depots - seen.keys())
    if left and problem.is_plain:
        raise InputError(f"The route lacks stop {left[0]}, counted from 0. Add it.")
    return Routes.of_served(
        problem, served, [Unserved(s, "is in no route of the file") for s in left]
    )


def _route_lines(path: Path) -> list[tuple[int, list[str]]]:
    found, first = [], 1
    with closing(text_blocks(path)) as blocks:
        for block in blocks:
            for line, text in enumerate(block.split("\n"), first):
                if match := _ROUTE.match(text):
                    found.append((line, match[1].split()))
            first += block.count("\n")
    return found
