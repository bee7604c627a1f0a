"""`best` is the learner first and recombination afterwards, and says which found the tour."""

from dataclasses import replace

import numpy as np
import pytest

from solver import Observer, Project, Settings, Stage, prove, solve
from solver.base.limits import MAX_LEARNING_STAGE_CITIES
from solver.formats import read_project, write
from solver.reporting.wording import no_learning_text, result_line
from solver.runs.catalogue import METHODS
from tests.support import scattered

BEST = Settings(seed=1, threads=1)


class Tables(Observer):
    def __init__(self):
        self.after_handover = []

    def observe(self, run):
        if (now := run.snapshot()).handover is not None:
            self.after_handover.append(now.q_table and now.q_table.values.tobytes())


@pytest.mark.parametrize(
    ("size", "stage", "words"),
    [
        (120, Stage.LEARNING, "by iterated local search"),
        (900, Stage.RECOMBINATION, "by recombination"),
    ],
)
def test_the_stage_is_where_the_history_reaches_the_final_length(size, stage, words, tmp_path):
    problem = scattered(size)
    result = solve(problem, replace(BEST, iterations=120), tables := Tables())
    found_at = result.history["iteration"][np.isclose(result.history["best"], result.length)][0]
    assert result.stage == stage
    assert (found_at > result.handover) == (stage == Stage.RECOMBINATION)
    assert words in result_line(result, problem)
    assert len(set(tables.after_handover)) == 1, "the learner's table is kept as it was"
    assert tables.after_handover[0]
    write(tmp_path / "run.qtsp", Project(problem, runs=(result,)))
    (saved,) = read_project(tmp_path / "run.qtsp").runs
    assert (saved.stage, saved.handover) == (stage, result.handover)


def test_the_method_has_an_effect_unless_the_user_is_told_that_it_has_none():
    for size in (MAX_LEARNING_STAGE_CITIES, MAX_LEARNING_STAGE_CITIES + 1):
        problem, chosen = scattered(size), replace(BEST, iterations=40)
        runs = [solve(problem, replace(chosen, method=method)) for method in METHODS]
        are_alike = len({run.history["length"].tobytes() for run in runs}) == 1
        assert are_alike == bool(no_learning_text(chosen, problem))


def test_a_budget_too_small_for_a_population_goes_to_the_learner():
    result = solve(scattered(2500), replace(BEST, iterations=8, walks=500))
    assert (result.stage, result.handover) == (Stage.LEARNING, None)


def test_a_large_problem_gets_a_population_if_the_budget_allows():
    result = solve(scattered(25_000), replace(BEST, iterations=24, threads=2))
    assert result.stage == Stage.RECOMBINATION


def test_a_shorter_tour_from_the_exact_solver_is_credited_to_the_proof():
    problem = scattered(20)
    result = solve(problem, Settings(preset="fixed", iterations=1, seed=1))
    assert result.stage == Stage.LEARNING
    assert prove(problem, result, time_limit=None).stage == Stage.PROOF


@pytest.mark.parametrize("values", [{"rho_max": 0.2}, {"epsilon_min": 0.5}, {"epsilon_max": 0.05}])
def test_one_end_of_a_range_that_a_release_took_is_still_taken(values):
    planned = solve(scattered(9), Settings(iterations=2, walks=7, **values)).settings
    assert planned.to_dict().items() >= values.items()
