"""Collects what VRPLIB adds to TSPLIB: loads, time windows, depots and vehicles."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from solver.base.errors import InputError
from solver.base.limits import MAX_CITIES, MAX_VEHICLES
from solver.formats.files import LineError
from solver.formats.numbers import number, whole_number
from solver.formats.tsplib.scanner import Data, Keyword
from solver.problem.day import Day, Terms, Vehicle, Window, check_vehicle_count

# The number of values after the id on each line of a section.
SECTIONS = {
    "DEMAND_SECTION": 1,
    "TIME_WINDOW_SECTION": 2,
    "SERVICE_TIME_SECTION": 1,
    "DEPOT_SECTION": 0,
    "CAPACITY_SECTION": 1,
    "VEHICLES_DEPOT_SECTION": 1,
}
UNKEPT_SECTIONS = tuple(
    f"{name}_SECTION"
    for name in ("RELEASE_TIME", "PRIZE", "BACKHAUL", "LINEHAUL", "PICKUP_AND_DELIVERY")
)
_SHIFT_KEYS = ("DISTANCE", "VEHICLES_MAX_DURATION")
_KEYS = ("CAPACITY", "VEHICLES", "SERVICE_TIME", *_SHIFT_KEYS)


class Rows:
    """Lines of an id and a fixed number of values."""

    def __init__(self, section: str, line: int) -> None:
        self.section, self.line = section, line
        self.values: dict[int, list[float]] = {}
        self.lines: dict[int, int] = {}

    def add(self, data: Data) -> None:
        count = SECTIONS[self.section]
        for line, words in data.lines():
            for row in [words] if count else [[word] for word in words]:
                if row != ["-1"]:
                    self._add(line, row, count)

    def _add(self, line: int, words: list[str], count: int) -> None:
        key = whole_number(words[0], line, "An id")
        if len(words) != 1 + count:
            raise LineError(
                line,
                f"A line of {self.section} needs {1 + count} numbers, the id first, but this one "
                f"has {len(words)}. Correct the line.",
            )
        if key in self.lines:
            raise LineError(
                line, f"The id {key} was already used on line {self.lines[key]}. Keep one."
            )
        if len(self.lines) >= MAX_CITIES:
            raise LineError(line, f"{self.section} has too many lines. Remove some.")
        self.values[key], self.lines[key] = [number(word, line) for word in words[1:]], line

    def check_ids(self, ids: Mapping[int, int], what: str, needs_all: bool = True) -> None:
        for key, line in self.lines.items():
            if key not in ids:
                raise LineError(line, f"There is no {what} {key}. Correct the id.")
        if needs_all and (missing := [key for key in ids if key not in self.lines]):
            raise LineError(
                self.line, f"{self.section} has no line for {what} {missing[0]}. Add it."
            )


class DaySections:
    def __init__(self) -> None:
        self.sections: dict[str, Rows] = {}
        self._keywords: list[Keyword] = []

    def take(self, keyword: Keyword) -> bool:
        """Keep a header line if it is about the day, and tell whether it is."""
        is_about_day = keyword.key in _KEYS or keyword.key.startswith("VEHICLES_")
        if is_about_day and len(self._keywords) < 100:
            self._keywords.append(keyword)
        return is_about_day

    def _header(self) -> dict[str, float]:
        header: dict[str, float] = {}
        for line, key, text in self._keywords:
            if key not in _KEYS:
                raise LineError(line, f"QTSP cannot keep {key}. Remove the line to go without it.")
            word = (text.split() or [""])[0]
            value = whole_number(word, line, key) if key == "VEHICLES" else number(word, line)
            if header.setdefault(key, value) != value:
                raise LineError(line, f"{key} is given twice, differently. Keep one.")
        return header

    def constraints(self, ids: list[int], has_one_vehicle: bool) -> dict[str, Any]:
        """Return the start and the day. Times are distances, and the distance is minimised."""
        header, position_of = self._header(), {city: place for place, city in enumerate(ids)}
        depots = [0]
        if (listed := self.sections.get("DEPOT_SECTION")) and listed.lines:
            listed.check_ids(position_of, "city", needs_all=False)
            depots = [position_of[city] for city in listed.lines]
        count = int(
            header.get(
                "VEHICLES", 1 if has_one_vehicle else min(max(len(ids) - 1, 1), MAX_VEHICLES)
            )
        )
        check_vehicle_count(count)
        vehicles = [Vehicle(capacity=header.get("CAPACITY", math.inf))] * count
        self._set_own_values(vehicles, position_of, depots)
        shift = min((header[key] for key in _SHIFT_KEYS if header.get(key)), default=math.inf)
        day = Day(
            self._terms(position_of),
            tuple(vehicles),
            departure=0.0,
            service=header.get("SERVICE_TIME", 0.0),
            shift=shift,
            minimise="distance",
            has_clock=False,
        )
        return {"start": depots[0], "day": day}

    def _terms(self, position_of: Mapping[int, int]) -> tuple[Terms, ...]:
        terms = [Terms()] * len(position_of)
        for section, field in (
            ("DEMAND", "load"),
            ("SERVICE_TIME", "service"),
            ("TIME_WINDOW", "windows"),
        ):
            if rows := self.sections.get(f"{section}_SECTION"):
                rows.check_ids(position_of, "city")
                for city, values in rows.values.items():
                    value: Any = (Window(*values),) if field == "windows" else values[0]
                    try:
                        terms[position_of[city]] = replace(
                            terms[position_of[city]], **{field: value}
                        )
                    except InputError as error:
                        raise LineError(rows.lines[city], str(error)) from None
        return tuple(terms)

    def _set_own_values(
        self, vehicles: list[Vehicle], position_of: Mapping[int, int], depots: list[int]
    ) -> None:
        numbers = {place + 1: place for place in range(len(vehicles))}
        if rows := self.sections.get("CAPACITY_SECTION"):
            rows.check_ids(numbers, "vehicle")
            for vehicle, (capacity,) in rows.values.items():
                vehicles[vehicle - 1] = replace(vehicles[vehicle - 1], capacity=capacity)
        starts = {depots[0]}
        if rows := self.sections.get("VEHICLES_DEPOT_SECTION"):
            rows.check_ids(numbers, "vehicle")
            starts = set()
            for vehicle, (city,) in rows.values.items():
                if (start := position_of.get(int(city))) not in depots:
                    raise LineError(rows.lines[vehicle], f"City {city:g} is no depot. Correct it.")
                vehicles[vehicle - 1] = replace(vehicles[vehicle - 1], start=start)
                starts.add(position_of[int(city)])
        if starts != set(depots):
            raise LineError(
                self.sections["DEPOT_SECTION"].line,
                "A depot has no vehicle. Give each vehicle its depot in a VEHICLES_DEPOT_SECTION.",
            )
