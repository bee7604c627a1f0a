"""Reads a lesson and its problems, and checks all of it before the first step is shown."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path

from solver.base.errors import InputError, quoted
from solver.base.notices import ignore
from solver.formats import registry
from solver.formats.files import LineError, naming, opening_text
from solver.lessons.assignment import SIGNS, Assignment, with_values
from solver.lessons.facts import COMPARISONS, FACT_NAMES, PLACEHOLDER, Condition, Event
from solver.lessons.lesson import Finding, Lesson, LessonStep, Passage
from solver.lessons.outline import Line, Section, joined, read_sections
from solver.runs.project import Project
from solver.runs.settings import PARAMETERS
from solver.solving.solve import plan

SUFFIXES = (".md", ".markdown")
_SETTINGS = ("task", "method", "preset", *PARAMETERS)
_KEYS = ("open", *Event, "ask", "until")
_COMPARISON = re.compile(rf"\s*([^\s<>=]+)\s*({'|'.join(COMPARISONS)})\s*([^\s<>=]+)\s*")
_FINDING = re.compile(r"(?i)(if|or if) (.*)|(otherwise|what happened):?")
# Braces around a word are taken for a fact, so that a mistyped one is not shown as it is.
_BRACES = re.compile(r"\{[^{}]*\w\.\w[^{}]*\}|\{\s*\w{2,}\s*\}")


def is_lesson(path: Path) -> bool:
    """Tell a lesson from other Markdown, such as a table, by a step or by its settings."""
    if path.suffix.lower() not in SUFFIXES:
        return False
    with naming(path):
        return bool(re.search(r"(?i)(^|[\r\n])[ \t]*(##|[`~]{3,}\s*qtsp)", opening_text(path)))


def title_of(path: Path) -> str:
    with naming(path):
        return read_sections(path)[0].heading.text


def read_lesson(path: Path) -> Lesson:
    """Raise `InputError`, with the line and the cure, for anything that is wrong in it."""
    with naming(path):
        title, *sections = read_sections(path)
        if stray := [line for line in title.prose + title.setup if line.text.strip()]:
            message = "This belongs to no step. Put a heading such as '## First try' above it."
            raise LineError(stray[0].number, message)
        groups: list[list[Section]] = []
        for section in sections:
            if section.level == 2:
                groups.append([section])
            elif section.level == 3 and groups:
                groups[-1].append(section)
            else:
                raise LineError(
                    section.heading.number, "A step's heading starts with '##'. Use that."
                )
        if not groups:
            raise InputError(
                "The lesson has no step. Start one with a heading such as '## First try'."
            )
        reader = _StepReader(path.resolve().parent)
        return Lesson(path, title.heading.text, tuple(reader.read(*group) for group in groups))


@contextmanager
def _at(line: Line) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise LineError(line.number, str(error)) from None


class _StepReader:
    """Reads the steps in order, since each takes over the problem and the settings of the last."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._last: Project | None = None
        self._opened: dict[Path, Project] = {}
        self._events: dict[str, Event] = {}

    def read(self, section: Section, *results: Section) -> LessonStep:
        entries = _entries(section.setup)
        assignment = self._assignment(section.heading, entries)
        if braces := [line for line in section.prose if PLACEHOLDER.search(line.text)]:
            message = "A number is not known yet here. Move it under '### What happened'."
            raise LineError(braces[0].number, message)
        event, name = self._event(entries, assignment)
        until: tuple[Condition, ...] = ()
        if line := entries.get("until"):
            with _at(line):
                if event is not Event.MOVE:
                    raise InputError("Only a step with 'move' takes 'until'. Remove this line.")
                until = _conditions(line.text, {name: event})
        quotes = [line for line in section.prose if line.text.lstrip().startswith(">")]
        return LessonStep(
            section.heading.text,
            joined([line for line in section.prose if line not in quotes]),
            joined([Line(number, text.lstrip()[1:].strip()) for number, text in quotes]),
            assignment,
            entries.keys() <= {*Event, "until"},
            event,
            name,
            until,
            self._findings(results),
        )

    def _assignment(self, heading: Line, entries: dict[str, Line]) -> Assignment:
        if line := entries.get("open"):
            with _at(line):
                self._last = self._project(line.text)
        if self._last is None:
            message = "The first step needs a problem. Add 'open: FILE' in a block of ```qtsp."
            raise LineError(heading.number, message)
        problem, settings = self._last.problem, self._last.settings
        given: dict[str, str] = {}
        prepared = settings
        for name in (name for name in _SETTINGS if name in entries):
            given[name] = entries[name].text
            if name == "task" and "method" in entries:
                continue  # the earlier method may not do this task
            with _at(entries[name]):
                prepared = with_values(settings, given)
        with _at(entries.get("ask", heading)):
            asked = _comparisons(entries["ask"].text) if "ask" in entries else []
            for name, sign, _ in asked:
                is_number = name in PARAMETERS and PARAMETERS[name].kind is not str
                if sign not in (SIGNS if is_number else ("=",)):
                    raise InputError("Ask for a setting with =, or for a number with <= or >=.")
            wanted = with_values(prepared, {name: value for name, _, value in asked})
            if prepared.model or wanted.model:  # it could lie anywhere, even on a server
                raise InputError("A lesson uses the network that comes with QTSP. Name no model.")
            plan(problem, wanted)
        self._last = Project(problem, wanted)
        return Assignment(problem, prepared, wanted, {name: sign for name, sign, _ in asked})

    def _project(self, name: str) -> Project:
        name = name.strip("\"'").replace("\\", "/")
        # The name is judged before the system sees it, since it could be that of a server.
        is_plain = name.isprintable() and not re.search(r"^/|:|(^|/)\.\.(/|$)", name)
        if not (
            is_plain and (path := (self._folder / name).resolve()).is_relative_to(self._folder)
        ):
            raise InputError(f"{quoted(name)} is outside the lesson's folder. Copy it there.")
        kind = registry.format_of(path)
        if kind not in (registry.PROJECT, registry.TSPLIB) or not kind or not kind.read:
            raise InputError("A lesson opens .qtsp, .tsp and .atsp files. Save it as a project.")
        with naming(name):
            if not path.is_file():
                raise InputError("The lesson's folder has no such file. Copy it there.")
            if path not in self._opened:
                self._opened[path] = kind.read(path, ignore)
        return self._opened[path]

    def _event(self, entries: dict[str, Line], assignment: Assignment) -> tuple[Event | None, str]:
        events = [event for event in Event if event in entries]
        if not events:
            return None, ""
        event, name = events[-1], entries[events[-1]].text
        with _at(entries[event]):
            if len(events) > 1:
                raise InputError("A step waits for one run, route or move. Make two steps of it.")
            if not name.isidentifier() or name in self._events:
                raise InputError(f"Give the {event} a name of one word that no other step has.")
            if event is Event.MOVE and not assignment.wanted.abilities.shows_moves:
                raise InputError("This preset shows no single moves. Use the preset 'fixed'.")
        self._events[name] = event
        return event, name

    def _findings(self, sections: tuple[Section, ...]) -> tuple[Finding, ...]:
        findings: list[list[Passage]] = []
        for section in sections:
            if section.setup:
                raise LineError(section.setup[0].number, "Move these settings above the '###'.")
            for line in section.prose:
                with _at(line):
                    self._check_placeholders(line.text)
            with _at(section.heading):
                if not (match := _FINDING.fullmatch(section.heading.text)):
                    raise InputError(
                        "After '###' comes 'What happened', 'If …', 'Or if …' or 'Otherwise'. "
                        "Use one of these."
                    )
                if (match[1] or match[3]).lower() in ("if", "what happened"):
                    findings.append([])
                elif not (findings and findings[-1][-1].conditions):
                    raise InputError("No '### If …' comes before this. Add one.")
                conditions = _conditions(match[2], self._events) if match[1] else ()
            findings[-1].append(Passage(conditions, joined(section.prose)))
        return tuple(Finding(tuple(passages)) for passages in findings)

    def _check_placeholders(self, text: str) -> None:
        for braces in _BRACES.findall(text):
            if not (match := PLACEHOLDER.fullmatch(braces)):
                raise InputError(f"{quoted(braces)} is no fact. Write one as {{first.length}}.")
            for fact in filter(None, match.groups()):
                _check_fact(fact, self._events)


def _entries(lines: list[Line]) -> dict[str, Line]:
    """Return each key of a block of settings, with its value and the number of its line."""
    entries: dict[str, Line] = {}
    for number, text in lines:
        key, colon, value = (part.strip() for part in text.partition(":"))
        key = key.lower()
        if not (colon and value):
            raise LineError(number, "Write a setting as 'name: value', such as 'epsilon: 0.1'.")
        if key not in (*_KEYS, *_SETTINGS):
            known = ", ".join(get_close_matches(key, (*_KEYS, *_SETTINGS)) or _KEYS + _SETTINGS)
            raise LineError(number, f"There is no setting {quoted(key)}. Use one of: {known}.")
        if key in entries:
            raise LineError(number, f"This step has {quoted(key)} twice. Keep one.")
        entries[key] = Line(number, value)
    return entries


def _comparisons(text: str) -> list[tuple[str, str, str]]:
    found = []
    for part in re.split(r"\sand\s", text.replace("≤", "<=").replace("≥", ">=")):
        if not (match := _COMPARISON.fullmatch(part)):
            raise InputError(
                f"{quoted(part)} is no comparison. Write two things with <, <=, =, >= or > between "
                "them, and join comparisons with 'and'."
            )
        found.append((match[1], match[2], match[3]))
    return found


def _conditions(text: str, events: dict[str, Event]) -> tuple[Condition, ...]:
    return tuple(
        Condition(_side(left, events), sign, _side(right, events))
        for left, sign, right in _comparisons(text)
    )


def _side(text: str, events: dict[str, Event]) -> str | float:
    if text == "none":
        return math.inf
    if re.fullmatch(r"-?(\d+\.?\d*|\.\d+)", text):
        return float(text)
    if re.fullmatch(r"-?[\d.,]+", text):
        raise InputError(f"Write {quoted(text)} with a decimal point at most, as in 1234.5.")
    _check_fact(text, events)
    return text


def _check_fact(text: str, events: dict[str, Event]) -> None:
    name, _, fact = text.partition(".")
    if name not in events:
        cure = f"Use one of: {', '.join(events)}." if events else "Name one, as in 'run: first'."
        raise InputError(f"No run, route or move is called {quoted(name)} here. {cure}")
    if fact not in (known := FACT_NAMES[events[name]]):
        raise InputError(f"A {events[name]} has no {quoted(fact)}. Use one of: {', '.join(known)}.")
