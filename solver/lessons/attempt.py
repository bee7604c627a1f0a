"""One student's way through a lesson. Only what a step has asked for becomes its facts."""

from functools import partial

from solver.lessons.facts import Event, Fact, Facts, move_facts, route_facts, run_facts
from solver.lessons.lesson import Lesson, LessonStep
from solver.problem import Problem
from solver.runs.observer import Snapshot
from solver.runs.result import Ending, Result
from solver.runs.settings import Settings

_OTHER_CITIES = "The problem has been changed, and this step needs the one that it prepared."
_AWAITED = {
    Event.RUN: "That was not a run of a method, which this step waits for.",
    Event.ROUTE: "That was not a route that you drew, which this step waits for.",
    Event.MOVE: "This step waits for a single move, and not for a whole route. Press Step.",
}


class Attempt:
    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self.place = 0
        self.facts: dict[str, Fact] = {}
        self.remark = ""
        """This plain text says why the latest run did not count."""
        self._done: set[str] = set()

    @property
    def step(self) -> LessonStep:
        return self.lesson.steps[self.place]

    @property
    def is_done(self) -> bool:
        return self.step.event is None or self.step.name in self._done

    def go_to(self, place: int) -> None:
        self.place, self.remark = place, ""

    def take_result(self, result: Result) -> None:
        """Take a run that has ended, or a route that was drawn."""
        step, problem = self.step, self.step.assignment.problem
        event = Event.RUN if result.settings else Event.ROUTE if result.is_drawn else None
        if step.event is None or (step.event is not event and self.is_done):
            return
        self.remark = self._objection(result) if step.event is event else _AWAITED[step.event]
        if not self.remark:
            self._take((run_facts if result.settings else route_facts)(result, problem))

    def take_move(self, snapshot: Snapshot, settings: Settings, problem: Problem) -> None:
        """Take the move of a live run. The first that counts is kept, so its text stands still."""
        update = snapshot.move and snapshot.move.update
        if self.step.event is not Event.MOVE or self.is_done or not update:
            return
        self.remark = self._difference(problem.fingerprint, settings)
        if not self.remark:
            name_of = partial(snapshot.best.state_name, problem)
            self._take(move_facts(update, snapshot.rates, name_of))

    def outcome(self) -> str:
        """Return what happened, as Markdown, once the step is done."""
        texts = []
        for finding in self.step.findings if self.is_done else ():
            try:
                texts.append(finding.text_for(self.facts))
            except KeyError as missing:
                names = [step.name for step in self.lesson.steps]
                skipped = names.index(missing.args[0].partition(".")[0])
                texts.append(f"*To compare, go back and do step {skipped + 1}.*")
        return "\n\n".join(filter(None, dict.fromkeys(texts)))

    def _objection(self, result: Result) -> str:
        if difference := self._difference(result.fingerprint, result.settings):
            return difference
        if result.steerings:
            return "A slider was moved during that run. This step needs one that is left alone."
        if result.ending == Ending.STOPPED:
            return "That run was stopped early. This step needs one that goes to its end."
        return ""

    def _difference(self, fingerprint: str, settings: Settings | None) -> str:
        assignment = self.step.assignment
        if fingerprint != assignment.problem.fingerprint:
            return _OTHER_CITIES
        return assignment.difference(settings) if settings else ""

    def _take(self, facts: Facts) -> None:
        named = {f"{self.step.name}.{name}": fact for name, fact in facts.items()}
        if all(condition.holds(named) for condition in self.step.until):
            self.facts |= named
            self._done.add(self.step.name)
