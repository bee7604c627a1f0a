"""A lesson as it was read. All its texts are Markdown."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from solver.lessons.assignment import Assignment
from solver.lessons.facts import Condition, Event, Facts, filled


class Passage(NamedTuple):
    conditions: tuple[Condition, ...]
    text: str


class Finding(NamedTuple):
    """Of its passages, the first whose conditions hold is shown."""

    passages: tuple[Passage, ...]

    def passage_for(self, facts: Facts) -> Passage | None:
        """Raise `KeyError` for a fact that is not known yet."""
        for passage in self.passages:
            if all(condition.holds(facts) for condition in passage.conditions):
                return passage
        return None

    def text_for(self, facts: Facts) -> str:
        passage = self.passage_for(facts)
        return filled(passage.text, facts) if passage else ""


@dataclass(frozen=True)
class LessonStep:
    title: str
    text: str
    instruction: str
    assignment: Assignment
    continues_run: bool
    """If true, the step changes no setting, so a run from the step before may go on."""
    event: Event | None
    """A step that is only read waits for none."""
    name: str
    """The facts of the event go by this name, here and in later steps."""
    until: tuple[Condition, ...]
    """Only an event that meets these conditions counts."""
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class Lesson:
    path: Path
    title: str
    steps: tuple[LessonStep, ...]
