"""Finds the rows at which a day starts and ends."""

from dataclasses import replace

from solver.base.notices import Remedy, note
from solver.formats.cells import titles
from solver.formats.table.builders.context import Context
from solver.problem import Problem
from solver.problem.day import Terms, Window

_EITHER_END = titles.folded(
    "depot deposito home base warehouse hub office yard garage lager büro zentrale zuhause "
    "entrepôt bureau almacén oficina magazzino magazijn kantoor"
).split()
_STARTS = [*_EITHER_END, *titles.folded("start origin départ salida partenza").split()]
_ENDS = [*_EITHER_END, *titles.folded("end finish destination ende ziel arrivée fin").split()]


def with_depots(problem: Problem, context: Context) -> Problem:
    """Return the day with its start, its departure and its end, where its rows show them."""
    if context.choices.depots == "none" or problem.size < 2:
        return problem
    terms = [problem.day.terms_of(stop) for stop in range(problem.size)]
    idle = [stop for stop, each in enumerate(terms) if not _has_work(each)]
    # A row with no work stands out only if nearly all others have some.
    stands_out = len(idle) <= max(2, problem.size // 10) and len(idle) < problem.size

    def is_named(stop: int, words: list[str]) -> bool:
        name = problem.name_of(stop)
        return titles.key(name) in words or (stands_out and titles.has_word(name, words))

    named = [stop for stop in idle if is_named(stop, _STARTS)]
    is_first = 0 in named or (0 in idle and stands_out)
    start = 0 if is_first else named[0] if len(named) == 1 else None
    if start is None:
        if _has_work(terms[0]):
            context.notify(note("no-depot", stop=problem.mention(0)))
        return problem
    problem = _with_departure(problem.with_constraints(start=start), start)
    ends = [stop for stop in idle if stop != start and is_named(stop, _ENDS)]
    # In an export, the unserved stops stand under the end.
    last = ends[0] if len(ends) == 1 and stands_out else problem.size - 1
    has_end = last in ends and context.choices.depots != "start"
    if has_end and context.choices.depots == "take":
        context.notify(
            note("start-and-end", start=problem.mention(start), end=problem.mention(last))
        )
        return problem.with_constraints(end=last)
    context.notify(note("start-found", start=problem.mention(start)))
    if has_end:
        remedy = Remedy("name-end", ({"end": last + 1},))
        context.notify(note("possible-end", remedy, end=problem.mention(last)))
    return problem


def _has_work(terms: Terms) -> bool:
    has_appointment = any(window.earliest == window.latest for window in terms.windows)
    return bool(terms.service or terms.load or terms.vehicle or has_appointment)


def _with_departure(problem: Problem, start: int) -> Problem:
    """A start that has only an earliest time gives the departure, which can then be changed."""
    terms = problem.day.terms_of(start)
    if len(terms.windows) != 1 or terms.windows[0] != Window(terms.windows[0].earliest):
        return problem
    day = problem.day.with_terms(start, replace(terms, windows=()))
    return problem.with_constraints(day=replace(day, departure=terms.windows[0].earliest))
