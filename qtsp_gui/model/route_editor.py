"""Changes the order of the route on show by hand, and keeps it through edits of the stops."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QObject, QTimer

from qtsp_gui.model.day_editor import with_table
from qtsp_gui.model.document import NO_CHANGE, Change, Origins
from qtsp_gui.model.editor import Editor
from qtsp_gui.model.runs import RunEntry, RunList
from solver import InputError, Problem, Result
from solver.base.arrays import NO_CITY
from solver.base.errors import listed
from solver.formats.table.day.edits import with_term_typed
from solver.problem.not_today import with_stops_absent
from solver.problem.source_table import Role
from solver.reporting.wording import count_text
from solver.runs.fitting_in import carried_over, given_to
from solver.runs.route_edits import StopOrder
from solver.spaces.space import sentences

_MOST_NAMED = 3


class _KeptOrder(NamedTuple):
    """This is an order from before one or more edits of the stops."""

    order: StopOrder
    origins: list[int]
    """Each stop had this position in the order's problem, or has `NO_CITY` if it is new."""
    is_drawn: bool

    def after_edit(self, size: int, origins: Origins) -> "_KeptOrder":
        known = dict(enumerate(self.origins))
        former = range(size) if origins is None else origins
        return self._replace(origins=[known.get(stop, NO_CITY) for stop in former])


class RouteEditor(QObject):
    """Its edits act on the selected stops. Each is one step of undo."""

    def __init__(self, runs: RunList, editor: Editor) -> None:
        super().__init__(runs)
        self._runs, self._document, self._editor = runs, runs.document, editor
        self.wait_for: Callable[[Callable[[], Any]], Any] = lambda task: task()
        """It runs a task that may search streets. The window makes it keep painting meanwhile."""
        self._document.keep_route = self._carry_over
        self._document.admit = self._set_unreachable_aside
        self._unmeasured: WeakKeyDictionary[Problem, _KeptOrder] = WeakKeyDictionary()
        """While a stop is out of reach, the order waits here for the edit that mends that."""

    @property
    def has_route(self) -> bool:
        return bool(self._runs.shown and self._runs.shown.result.solution.routes)

    @property
    def has_locks(self) -> bool:
        return any(vehicle.locked for vehicle in self._document.problem.day.vehicles)

    def order(self) -> StopOrder:
        """Return the order on show. Before any is planned, that is the order of the table."""
        problem, shown = self._document.problem, self._runs.shown
        if shown and self.has_route:
            return StopOrder.of(problem, shown.result.solution)
        return StopOrder.as_in_file(problem)

    def move(self, vehicle: int | None, before: int | None) -> None:
        """Put the stops before another, or else last on a vehicle's route."""

        def moved(order: StopOrder) -> StopOrder:
            serving = None if before is None else order.vehicle_of(before)
            if before is None or serving is None:
                return order.moved(self._selected, vehicle or 0, len(order.served[vehicle or 0]))
            return order.moved(self._selected, serving, order.served[serving].index(before))

        self._change(f"move {count_text(len(self._selected), 'stop')}", moved)

    def give_to(self, vehicle: int) -> None:
        """Fit the stops into a vehicle's route."""
        text = f"move {count_text(len(self._selected), 'stop')}"
        self._change(text, lambda order: given_to(order, self._selected, vehicle))

    def shift(self, is_later: bool) -> None:
        text = f"move {count_text(len(self._selected), 'stop')}"
        self._change(text, lambda order: order.shifted(self._selected, is_later))

    def make_first(self) -> None:
        self._change("make a stop first", lambda order: order.made_first(self._selected))

    def make_last(self) -> None:
        self._change("make a stop last", lambda order: order.made_last(self._selected))

    def reverse(self, vehicle: int | None = None) -> None:
        """Reverse this vehicle's route, or else that of the selected stop, or the only one."""

        def turned(order: StopOrder) -> StopOrder:
            at_work = [each for each, stops in enumerate(order.served) if stops]
            meant = (
                *map(order.vehicle_of, self._selected[:1]),
                vehicle,
                *at_work[:1] * (len(at_work) == 1),
            )
            if (found := next((each for each in meant if each is not None), None)) is None:
                raise InputError("Select a stop of the route that is to be reversed.")
            return order.reversed(found)

        self._change("reverse a route", turned)

    def keep_file_order(self) -> None:
        self._change("keep the file's order", StopOrder.in_file_order)

    def lock(self) -> None:
        if self._change("lock stops", lambda order: order.locked_up_to(self._selected)):
            self._editor.reported.emit("These stops now stay as they are. Solve plans the rest.")

    def unlock(self) -> None:
        def unlocked(problem: Problem) -> Problem:
            free = (replace(vehicle, locked=()) for vehicle in problem.day.vehicles)
            return problem.with_day(vehicles=tuple(free))

        if self._editor.may_edit():
            self._editor.apply("unlock the stops", unlocked, self._selected)

    def take_run(self, entry: RunEntry) -> None:
        """Show a run that has ended. Undo brings back an order that edits had made."""
        shown = self._runs.shown
        self._runs.add(entry)
        if self._runs.keeps_routes and shown and shown.is_own_order and self._runs.shown is entry:
            change = self._exchange(shown, entry)
            self._document.edit("solve", self._document.problem, self._selected, route=change)

    @property
    def _selected(self) -> list[int]:
        return self._document.selection

    def _change(self, text: str, change: Callable[[StopOrder], StopOrder]) -> bool:
        if not self._editor.may_edit():
            return False
        before, shown = self.order(), self._runs.shown
        try:
            order = self.wait_for(partial(change, before))
            if order.served == before.served and order.problem is before.problem and shown:
                return False
            order, handed_over = _with_stops_handed_over(order)
            result = self.wait_for(partial(_measured, order))
        except InputError as error:
            self._editor.refused.emit(str(error))
            return False
        if shown and _are_alike(result, shown.result):  # only locks have changed
            result = replace(result, is_drawn=shown.result.is_drawn, is_kept=True)
        else:
            result = replace(result, is_drawn=True)
        route = self._exchange(shown, RunEntry(result, is_edit=True))
        self._document.edit(text, order.problem, self._selected, route=route)
        if handed_over:
            self._editor.reported.emit(handed_over)
        return True

    def _set_unreachable_aside(self, problem: Problem) -> Problem:
        """Take new stops that are out of reach out for today, so that the route stays on show."""
        if not (self._runs.keeps_routes and self.has_route and problem.space.travel):
            return problem
        faults = problem.space.faults()
        if not faults or min(faults) < self._document.problem.size:
            return problem
        cure = "Tick it, and then change its address or move it on the map."
        text = f"{sentences(faults, problem.mention, 1)} See “Not today” in the list. {cure}"
        # This must follow, and so replace, the message that the stops were added.
        QTimer.singleShot(0, self, partial(self._editor.refused.emit, text))
        reasons = {stop: f"It {fault}." for stop, fault in faults.items()}
        return with_stops_absent(with_table(problem), faults, reasons)

    def _carry_over(self, problem: Problem, origins: Origins) -> Change:
        """Give the changed problem a route that keeps the order on show."""
        shown, before = self._runs.shown, self._document.problem
        kept = self._unmeasured.get(before)
        if not (self._runs.keeps_routes and (self.has_route or kept)):
            return NO_CHANGE
        if not problem.size:
            return self._exchange(shown, None)
        if shown and problem.fingerprint == shown.result.fingerprint:
            return self._exchange(shown, shown)
        if shown and self.has_route:
            kept = _KeptOrder(self.order(), [*range(before.size)], shown.result.is_drawn)
        assert kept
        kept = kept.after_edit(problem.size, origins)
        try:
            result = self.wait_for(
                lambda: _measured(carried_over(kept.order, problem, kept.origins))
            )
        except InputError:  # as when a stop is out of reach, which the window then tells
            self._unmeasured[problem] = kept
            return self._exchange(shown, None)
        for earlier in reversed(self._runs.entries):
            is_for_problem = earlier.result.fingerprint == result.fingerprint
            if is_for_problem and not earlier.is_edit and _are_alike(earlier.result, result):
                return self._exchange(shown, earlier)
        result = replace(result, is_drawn=kept.is_drawn, is_kept=True)
        return self._exchange(shown, RunEntry(result, is_edit=True))

    def _exchange(self, old: RunEntry | None, new: RunEntry | None) -> Change:
        exchange = self._runs.exchange
        return Change(partial(exchange, old, new), partial(exchange, new, old))


def _measured(order: StopOrder) -> Result:
    result = order.result()
    result.solution.journey(order.problem)  # now, so that the window does not wait for its legs
    return result


def _are_alike(one: Result, other: Result) -> bool:
    routes, others = one.solution.routes, other.solution.routes
    same_vehicles = one.solution.vehicles == other.solution.vehicles
    return same_vehicles and all(map(np.array_equal, routes, others))


def _with_stops_handed_over(order: StopOrder) -> tuple[StopOrder, str]:
    """Let stops ask for the vehicle that they were given, or Solve would take them back.

    Also return what the user is told of that.
    """
    problem, names, title = order.problem, [], ""
    for vehicle, stops in enumerate(order.served):
        for stop in (each for each in stops if not order.problem.day.may_serve(vehicle, each)):
            problem = with_term_typed(
                problem, stop, Role.VEHICLE, problem.day.vehicle_name(vehicle)
            )
            names.append(problem.mention(stop))
            title = problem.day.vehicle_title(vehicle)
    who = listed(names) if len(names) <= _MOST_NAMED else count_text(len(names), "stop")
    return replace(order, problem=problem), f"{title} is now the vehicle of {who}." if names else ""
