"""The stops of a plan as marks on a map, for GPX and KML."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from solver.formats.table.day.edits import terms_text
from solver.formats.table.day.export import terms_to_write
from solver.formats.table.itinerary import Entry, Itinerary, Round
from solver.formats.table.route import PLANNED, UNSERVED
from solver.problem import Problem
from solver.problem.source_table import Role
from solver.runs.project import Project

LABEL = f"{PLANNED}label"
"""This field of a mark holds what was put before the stop's name."""
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_TITLES = {
    Role.WINDOW: "window",
    Role.SERVICE: "service_min",
    Role.LOAD: "load",
    Role.VEHICLE: "vehicle",
}


class Mark(NamedTuple):
    stop: int
    name: str
    description: str
    fields: dict[str, str]
    """These let the day be read back."""


def marks_of(project: Project, plan: Itinerary | None) -> Iterator[Mark]:
    """Yield each stop once, in the order of the plan, with its number before its name."""
    problem = project.problem
    if plan is None:
        for stop in range(problem.size):
            yield Mark(stop, problem.name_of(stop), "", _terms(problem, stop))
        return
    seen = set()
    for own in plan.rounds:
        for entry in (entry for entry in own.entries if entry.stop not in seen):
            seen.add(entry.stop)
            is_shared = len(plan.rounds) > 1
            label = f"{own.title} {entry.number}." if is_shared else f"{entry.number}."
            label = f"{entry.part}:" if is_shared and entry.part else label
            planned = {"vehicle": own.title if not entry.part else "", "start": entry.time}
            yield _mark(problem, entry, label, {PLANNED + k: v for k, v in planned.items() if v})
    for entry, (_, reason) in zip(plan.unserved, project.route().solution.unserved, strict=True):
        yield _mark(problem, entry, "Not served:", {UNSERVED: reason})
        seen.add(entry.stop)
    for stop in sorted(set(range(problem.size)) - seen):  # the depot of an idle vehicle
        yield Mark(stop, problem.name_of(stop), "", _terms(problem, stop))


def _mark(problem: Problem, entry: Entry, label: str, planned: dict[str, str]) -> Mark:
    fields = {LABEL: label} | planned | _terms(problem, entry.stop)
    return Mark(entry.stop, f"{label} {entry.details.name}", "\n".join(entry.lines()), fields)


def _terms(problem: Problem, stop: int) -> dict[str, str]:
    terms = terms_to_write(problem, stop)
    texts = {title: terms_text(terms, role) for role, title in _TITLES.items()}
    if problem.day.load_unit:
        texts["load"] = texts["load"] and f"{texts['load']} {problem.day.load_unit}"
    return {title: text for title, text in texts.items() if text}


def track_of(problem: Problem, own: Round, places: list[list[float]]) -> list[list[float]]:
    """Return the places along a round: on the streets if there are any, or else its stops."""
    if journey := problem.journey(own.route):
        return [*journey.track.tolist()]
    return [places[entry.stop] for entry in own.entries]


def add_text(parent: Element, tag: str, text: str) -> None:
    """Add an element with a text, unless that is empty."""
    if text:
        SubElement(parent, tag).text = _NOT_IN_XML.sub("", text)


def without_label(name: str, fields: dict[str, str]) -> str:
    """Return the name of a mark that was read, without the number that an export gave it."""
    return name.removeprefix(f"{fields[LABEL]} ") if LABEL in fields else name
