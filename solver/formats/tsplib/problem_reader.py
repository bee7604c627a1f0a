"""Reads TSP and ATSP files, and VRPLIB's with loads or time windows."""

from collections.abc import Collection
from contextlib import closing
from pathlib import Path
from typing import NoReturn

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.errors import InputError, quoted
from solver.base.limits import check_city_count
from solver.base.notices import Notify, warning
from solver.formats.files import LineError
from solver.formats.numbers import whole_number
from solver.formats.tsplib import day_sections, vocabulary
from solver.formats.tsplib.day_sections import DaySections, Rows
from solver.formats.tsplib.scanner import Data, Keyword, first_word, scan
from solver.formats.tsplib.sections import FixedEdges, Nodes, Weights
from solver.problem import Problem
from solver.runs.project import Project
from solver.spaces.metrics import Metric

_MAX_COMMENTS = 100
_Section = Nodes | Weights | FixedEdges | Rows


def read(path: Path, notify: Notify) -> Project:
    reader = _Reader()
    with closing(scan(path)) as parts:
        for part in parts:
            reader.take(part)
    return Project(reader.problem(path.name.split(".")[0], notify))


class _Reader:
    def __init__(self) -> None:
        self._header: dict[str, str] = {}
        self._comments: list[str] = []
        self._size: int | None = None
        self._nodes: dict[str, Nodes] = {}
        self._weights: Weights | None = None
        self._fixed = FixedEdges()
        self._day = DaySections()
        self._section: _Section | None = None
        self._ended = False

    def take(self, part: Keyword | Data) -> None:
        if isinstance(part, Keyword) and part.key == "EOF":
            self._ended = True
        elif self._ended:
            line = part.line if isinstance(part, Keyword) else part.line_of(0)
            raise LineError(line, "The file goes on after EOF. Remove the EOF or what follows it.")
        elif isinstance(part, Data):
            self._take_data(part)
        elif part.key.endswith("_SECTION"):
            self._section = self._open_section(part)
        elif part.key == "COMMENT":
            self._comments.append(part.value)
            del self._comments[_MAX_COMMENTS:]
        elif not self._day.take(part) and part.key in vocabulary.HEADER_KEYS:
            self._take_header(part)

    def _take_data(self, data: Data) -> None:
        if self._section is not None:
            self._section.add(data)
            return
        line, words = next(data.lines())
        cure = "Put NODE_COORD_SECTION or EDGE_WEIGHT_SECTION before the numbers."
        if not self._header:
            cure = (
                "Choose a TSPLIB file (.tsp, .atsp), a grid map (.map) or a QTSP project (.qtsp)."
            )
        elif not words[0][0].isdigit():
            cure = "Remove the line, or put 'COMMENT:' before it."
        raise LineError(line, f"{quoted(' '.join(words))} is not a TSPLIB keyword. {cure}")

    def _take_header(self, keyword: Keyword) -> None:
        line, key, value = keyword
        if key == "DIMENSION":
            self._size = whole_number((value.split() or [""])[0], line, key)
            if self._size < 1:
                raise LineError(line, "DIMENSION must be the number of cities, at least 1.")
            value = str(self._size)
        elif key != "NAME":
            value = first_word(value)
        if self._header.setdefault(key, value) != value:
            raise LineError(line, f"{key} is given twice, differently. Keep one.")
        if key == "TYPE" and value not in (*vocabulary.TOUR_KINDS, *vocabulary.DAY_KINDS):
            _refuse_kind(line, value, vocabulary.OTHER_KINDS.get(value, "another kind of problem"))
        if key == "EDGE_WEIGHT_TYPE":
            _check_known(keyword, [*vocabulary.WEIGHT_TYPES, "EXPLICIT"])
        if key == "EDGE_WEIGHT_FORMAT" and value:
            _check_known(keyword, [*vocabulary.LAYOUTS, "FUNCTION"])

    def _open_section(self, keyword: Keyword) -> _Section:
        line, key, _ = keyword
        if key in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION") and key not in self._nodes:
            self._check_size(line, matrix=self._header.get("EDGE_WEIGHT_TYPE") == "EXPLICIT")
            return self._nodes.setdefault(key, Nodes(key))
        if key == "EDGE_WEIGHT_SECTION" and self._weights is None:
            self._check_size(line, matrix=True)
            layout = self._header.get("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
            if self._size is None or layout not in vocabulary.LAYOUTS:
                raise LineError(
                    line, "Put DIMENSION and a matrix's EDGE_WEIGHT_FORMAT before this section."
                )
            self._weights = Weights(self._size, layout)
            return self._weights
        if key == "FIXED_EDGES_SECTION":
            return self._fixed
        if key in day_sections.SECTIONS and key not in self._day.sections:
            return self._day.sections.setdefault(key, Rows(key, line))
        if key in day_sections.UNKEPT_SECTIONS:
            raise LineError(line, f"QTSP cannot keep {key}. Remove the section to go without it.")
        if key == "TOUR_SECTION":
            _refuse_kind(line, "TOUR", "")
        if key in vocabulary.FOREIGN_SECTIONS:
            _refuse_kind(line, key, vocabulary.FOREIGN_SECTIONS[key])
        raise LineError(line, f"{key} is repeated or unknown. Correct its name, or remove it.")

    def _check_size(self, line: int, matrix: bool) -> None:
        try:
            check_city_count(self._size or 0, matrix=matrix)
        except InputError as error:
            raise LineError(line, f"DIMENSION is too large: {error}") from None

    def problem(self, file_name: str, notify: Notify) -> Problem:
        rule = self._header.get("EDGE_WEIGHT_TYPE", "EXPLICIT" if self._weights else "")
        coordinates = self._nodes.get("NODE_COORD_SECTION")
        display = self._nodes.get("DISPLAY_DATA_SECTION")
        if rule == "EXPLICIT":
            if self._weights is None:
                raise InputError("EXPLICIT distances need an EDGE_WEIGHT_SECTION. Add it.")
            metric, data = Metric.MATRIX, self._weights.matrix()
            display = display or coordinates
            ids = sorted(display.lines) if display else list(range(1, len(data) + 1))
        elif coordinates is None:
            raise InputError("There is no NODE_COORD_SECTION. Add it, with a line for each city.")
        elif not rule or self._weights:
            raise InputError(
                "EDGE_WEIGHT_TYPE is missing or does not fit the sections. Set it to EUC_2D for "
                "points on a plane, GEO for places on the globe, or EXPLICIT for a matrix."
            )
        else:
            metric, columns = vocabulary.WEIGHT_TYPES[rule]
            data, ids = coordinates.coordinates(self._size, columns, rule), list(coordinates.lines)
        problem = Problem.from_coordinates(
            data,
            metric,
            name=self._header.get("NAME") or file_name,
            comment="\n".join(filter(None, self._comments)),
            display=_display_positions(display, ids, len(data)) if display else None,
            fixed_edges=self._fixed.edges({city: place for place, city in enumerate(ids)}),
            ids=tuple(ids),
        )
        kind = self._header.get("TYPE", "")
        if kind in vocabulary.DAY_KINDS or self._day.sections:
            day = self._day.constraints(ids, kind in vocabulary.ONE_VEHICLE_KINDS)
            problem = problem.with_constraints(**day)
        if kind == "TSP" and not problem.symmetric:
            notify(warning("asymmetric-tsp"))
        return problem


def _display_positions(display: Nodes, ids: list[int], size: int) -> Floats2D:
    positions = display.coordinates(size, None, display.section)
    place_of = {city: place for place, city in enumerate(display.lines)}
    for city in ids:
        if city not in place_of:
            raise InputError(f"{display.section} has no line for city {city}. Add it.")
    return positions[np.array([place_of[city] for city in ids]), :2]


def _check_known(keyword: Keyword, known: Collection[str]) -> None:
    if first_word(keyword.value) not in known:
        raise LineError(
            keyword.line,
            f"{keyword.key} {quoted(keyword.value)} is not supported. Use one of: "
            f"{', '.join(known)}.",
        )


def _refuse_kind(line: int, name: str, kind: str) -> NoReturn:
    if name == "TOUR":
        raise LineError(line, "This is a TOUR, not a problem. Open the problem it belongs to.")
    raise LineError(
        line,
        f"This is {kind} ({name[:40]}). QTSP solves travelling salesman and vehicle routing "
        "problems: choose a file of TYPE TSP, ATSP, CVRP or VRPTW.",
    )
