"""Takes a lesson without a window, and does just what each step asks."""

from dataclasses import replace

from solver import Observer, Result, Settings, solve
from solver.lessons.attempt import Attempt
from solver.lessons.facts import Event


class _Stepper(Observer):
    """Hands each move to the step, until one counts."""

    follows_moves = True

    def __init__(self, attempt, settings):
        self.attempt, self.settings = attempt, settings

    def observe(self, run):
        attempt = self.attempt
        attempt.take_move(run.snapshot(), self.settings, attempt.step.assignment.problem)

    def should_stop(self):
        return self.attempt.is_done


def do_step(attempt, seed, **changes):
    problem = attempt.step.assignment.problem
    settings = replace(attempt.step.assignment.wanted, seed=seed, **changes)
    if attempt.step.event is Event.ROUTE:
        tour = solve(problem, Settings(iterations=5, seed=seed)).tour
        attempt.take_result(replace(Result.of_tour(problem, tour), is_drawn=True))
    elif attempt.step.event is Event.MOVE:
        solve(problem, settings, _Stepper(attempt, settings))
    elif attempt.step.event is Event.RUN:
        attempt.take_result(solve(problem, settings))


def take(lesson, seed):
    """Return the attempt at its end. Each step has a seed of its own, as in the window."""
    attempt = Attempt(lesson)
    for place in range(len(lesson.steps)):
        attempt.go_to(place)
        do_step(attempt, 100 * seed + place)
        assert attempt.is_done, (attempt.step.title, attempt.remark)
    return attempt
