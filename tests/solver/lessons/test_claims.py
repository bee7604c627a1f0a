"""What the bundled lessons claim holds over many seeds, and what they say fits each run."""

import math
from dataclasses import replace

import pytest

from solver import Ending, Result, Settings, prove, solve
from solver.base.bundled import lesson_files
from solver.lessons.attempt import Attempt
from solver.lessons.facts import Fact
from solver.lessons.reader import read_lesson
from solver.problem.editing import with_other_cities
from tests.solver.lessons.student import do_step, take

SEEDS = 20


def attempt_at(number, place=0):
    attempt = Attempt(read_lesson(lesson_files()[number - 1]))
    attempt.go_to(place)
    return attempt


@pytest.mark.parametrize("path", lesson_files(), ids=lambda path: path.stem)
def test_the_first_passage_of_each_finding_holds_for_most_seeds(path):
    lesson = read_lesson(path)
    attempts = [take(lesson, seed) for seed in range(SEEDS)]
    for step in lesson.steps:
        assert step.instruction and "?**" in step.text and bool(step.findings) == bool(step.event)
        for finding in step.findings:
            claim = finding.passages[0]
            held = sum(finding.passage_for(each.facts) is claim for each in attempts)
            is_worded_as_usual = "usually does better" in claim.text
            assert held >= (0.7 if is_worded_as_usual else 0.9) * SEEDS, claim.text
            assert not any("{" in finding.text_for(each.facts) for each in attempts)


def test_the_figures_in_the_prose_are_right():
    towns = attempt_at(1).step.assignment.problem
    shortest = prove(towns, solve(towns, Settings(seed=1, iterations=5)))
    assert shortest.optimal and shortest.length == 3573
    assert math.factorial(towns.size - 1) // 2 // 10**15 == 60
    walls = attempt_at(5).step.assignment
    assert solve(walls.problem, walls.wanted).solution.shortest == 21


def test_the_learned_route_of_the_first_colony_hardly_changes():
    ants = attempt_at(7).step.assignment
    runs = (solve(ants.problem, replace(ants.wanted, seed=seed)) for seed in range(SEEDS))
    spreads = [max(run.learned_lengths[1:]) / min(run.learned_lengths[1:]) for run in runs]
    assert sum(spread < 1.05 for spread in spreads) >= 0.9 * SEEDS


def test_a_run_with_other_settings_does_not_count():
    attempt = attempt_at(4, 1)
    do_step(attempt, 1, rho=0.5)
    assert attempt.remark == "In that run, ρ was 0.5. This step needs 0.95 or more."
    do_step(attempt, 1, iterations=3)
    assert "Iterations N was 3" in attempt.remark
    do_step(attempt, 1, method="sarsa")
    assert "needs Q-learning" in attempt.remark
    assert not attempt.outcome()
    do_step(attempt, 1, rho=1)
    assert not attempt.remark and attempt.facts["fast.rho"].value == 1


def test_a_stopped_or_steered_run_a_route_and_other_cities_do_not_count():
    attempt = attempt_at(1, 1)
    problem, settings = attempt.step.assignment.problem, attempt.step.assignment.wanted
    run = solve(problem, settings)
    for result, remark in (
        (replace(run, ending=Ending.STOPPED), "stopped early"),
        (replace(run, steerings=(3,)), "slider was moved"),
        (Result.of_tour(problem, run.tour), "not a run"),
        (solve(with_other_cities(problem, problem.data[:5]), settings), "has been changed"),
    ):
        attempt.take_result(result)
        assert remark in attempt.remark and not attempt.is_done


def test_an_unlucky_run_and_a_skipped_step_are_told_as_they_are():
    attempt = attempt_at(7, 1)
    do_step(attempt, 1)
    assert attempt.outcome() == "*To compare, go back and do step 1.*"
    attempt.facts["constant.length"] = Fact(1, "1")
    assert attempt.outcome().startswith("Not this time")
