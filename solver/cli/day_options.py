"""The options for hours, loads and vehicles. Each takes the place of what the file says."""

import math
from dataclasses import replace
from typing import Any

import click

from solver.base.errors import InputError, quoted
from solver.base.limits import MAX_VEHICLES
from solver.formats.cells.clock import clock_time
from solver.problem import Problem

DAY_OPTIONS = (
    click.option(
        "--depart",
        metavar="H:MM",
        help="When vehicles leave. Like the next six, it makes a table's hours and loads count.",
    ),
    click.option("--service", metavar="MINUTES", help="The usual time at a stop."),
    click.option("--speed", metavar="KMH", help="The speed in straight lines, with no --roads."),
    click.option(
        "--vehicles", type=click.IntRange(1, MAX_VEHICLES), metavar="N", help="How many there are."
    ),
    click.option("--capacity", metavar="X", help="What each vehicle carries, in the loads' unit."),
    click.option("--shift", metavar="H:MM", help="The longest that a vehicle may work."),
    click.option(
        "--balance",
        is_flag=True,
        default=None,
        help="Use all vehicles, with the longest day at most 10% above the shortest.",
    ),
)
_NAMES = ("depart", "service", "speed", "vehicles", "capacity", "shift", "balance")


class DayOptions:
    def __init__(self, options: dict[str, Any]) -> None:
        """Take their entries out of a command's options."""
        given = {name: options.pop(name) for name in _NAMES}
        self._given = {name: value for name, value in given.items() if value is not None}

    @property
    def are_given(self) -> bool:
        return bool(self._given)

    @property
    def ask_for_times(self) -> bool:
        return bool(self._given.keys() & {"depart", "service", "shift"})

    def applied(self, problem: Problem) -> Problem:
        day, given = problem.day, self._given
        if "vehicles" in given:
            day = day.with_vehicle_count(given["vehicles"])
        if "capacity" in given:
            capacity = self._number("capacity")
            day = replace(day, vehicles=tuple(replace(v, capacity=capacity) for v in day.vehicles))
        if "depart" in given:
            vehicles = tuple(replace(vehicle, departure=None) for vehicle in day.vehicles)
            departure = self._time("depart") if day.has_clock else self._number("depart")
            day = replace(day, departure=departure, vehicles=vehicles)
        if "shift" in given:
            day = replace(
                day, shift=self._span("shift") if day.has_clock else self._number("shift")
            )
        if "service" in given:
            day = replace(day, service=self._number("service"))
        if "speed" in given:
            day = replace(day, speed=self._number("speed"))
        return problem.with_constraints(day=replace(day, balance=day.balance or "balance" in given))

    def _number(self, name: str) -> float:
        text = self._given[name]
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not 0 <= value < math.inf:
            raise InputError(f"--{name} takes a number such as 12 or 7.5, not {quoted(text)}.")
        return value

    def _time(self, name: str) -> float:
        try:
            return clock_time(self._given[name])
        except InputError as error:
            raise InputError(f"--{name}: {error}") from None

    def _span(self, name: str) -> float:
        hours, _, minutes = (text := self._given[name]).partition(":")
        is_time = hours.isdecimal() and len(hours) < 5 and minutes.isdecimal() and len(minutes) == 2
        if not (is_time and int(minutes) < 60):
            raise InputError(f"--{name} takes hours and minutes, such as 7:30, not {quoted(text)}.")
        return 60 * int(hours) + int(minutes)
