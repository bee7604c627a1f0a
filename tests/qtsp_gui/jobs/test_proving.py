from dataclasses import replace

from PySide6.QtWidgets import QMessageBox

from solver import Result, Settings, prove, solve
from solver.reporting.wording import length_text
from solver.runs.project import Project
from tests.qtsp_gui.conftest import LEFT
from tests.support import instance, needs_tsplib, scattered


def show(user, problem):
    user.state.runner.kernels.start()
    user.state.open(Project(problem))


def rows(user):
    table = user.views.run_table
    items = map(table.row, range(table.topLevelItemCount()))
    return [[item.text(column) for column in range(table.columnCount())] for item in items]


def press_check(user):
    button = user.views.canvas_frame.prove_button
    user.qtbot.waitUntil(button.isVisible, timeout=30_000)
    user.qtbot.mouseClick(button, LEFT)


def test_a_small_problem_is_proven_unasked(user):
    show(user, scattered(40))
    run = user.solve(seed=1)
    assert run.optimal and user.results == [run]
    assert "the shortest possible, proven" in user.result_line
    assert not user.views.canvas_frame.prove_button.isVisible()
    assert user.state.runs.shown.snapshot


def test_a_larger_one_gets_its_bound_on_the_plot_and_a_button_for_the_proof(user):
    show(user, scattered(300))
    run = user.solve(seed=1, iterations=40)
    assert "% above the shortest possible" in user.result_line
    assert user.views.length_plot.optimum.value() == run.lower_bound < run.length
    assert "lower bound" in user.views.length_plot.legend.text()
    assert user.views.canvas_frame.prove_button.text() == "Prove it"


def test_the_button_checks_any_run_and_credits_a_shorter_route(user):
    show(user, scattered(20))
    poor = user.solve(preset="fixed", method="sarsa", seed=1)
    assert poor.lower_bound is None
    press_check(user)
    assert user.finish().length < poor.length
    assert "found by the exact solver" in user.result_line
    assert user.results[0] is poor
    assert rows(user)[0][0].startswith("1. SARSA, textbook (fixed rates)\ndefaults")
    assert rows(user)[0][1:] == [length_text(poor.length), "1"]
    assert rows(user)[1][0].startswith("2. Exact solver HiGHS")


def test_a_proven_optimum_stays_on_show_for_later_runs(user):
    show(user, scattered(20))
    shortest = user.solve(seed=1).length
    later = user.solve(preset="published", method="sarsa", rho_max=0.5, iterations=7, seed=2)
    assert f"above the shortest possible ({length_text(shortest)})" in user.result_line
    assert user.views.length_plot.optimum.value() == shortest
    assert later.lower_bound is None
    assert rows(user)[1][0].startswith("2. SARSA, own parameters\nρ max 0.5, iterations 7 · ")
    user.solve(preset="hybrid", seed=3)
    assert "the shortest possible, proven" in user.result_line


def test_a_run_that_was_saved_as_one_with_its_proof_is_credited_to_the_exact_solver(user):
    problem = scattered(20)
    poor = solve(problem, Settings(preset="fixed", method="sarsa", seed=1))
    project = Project(problem, runs=(prove(problem, poor, None),), shown=0)
    user.state.open(project)
    reached = length_text(poor.history["best"][-1])
    assert (
        rows(user)[0][0]
        == f"1. Exact solver HiGHS\nafter {reached} by SARSA, textbook (fixed rates)"
    )


@needs_tsplib
def test_a_check_ends_with_its_bound_even_where_the_optimum_is_known(user):
    show(user, problem := instance("att532"))
    user.state.add_result(Result.of_tour(problem, problem.any_tour()))
    press_check(user)
    bound = length_text(user.finish().lower_bound)
    assert f"lower bound {bound}" in user.result_line
    assert f"No route is shorter than {bound}" in user.window.statusBar().currentMessage()


def test_a_run_of_some_seconds_is_not_dropped_without_a_question(user):
    show(user, problem := scattered(20))
    user.state.add_result(replace(Result.of_tour(problem, problem.any_tour()), seconds=6.0))
    user.answers = [QMessageBox.StandardButton.Cancel]
    user.key("Ctrl+N")
    assert "not been saved" in user.messages[-1]
    assert user.results


def test_stop_an_edit_and_a_new_run_each_end_the_check(user):
    show(user, problem := scattered(450))
    user.state.add_result(Result.of_tour(problem, problem.any_tour()))
    for interrupt in (lambda: user.press("stop"), lambda: user.click(20, 20)):
        press_check(user)
        assert "checking…" in user.result_line
        interrupt()
        assert not user.state.prover.is_busy
        assert "checking" not in user.result_line
    user.key("Ctrl+Z")
    press_check(user)
    user.start(preset="fixed", iterations=1)
    assert not user.state.prover.is_busy
    user.finish()
    assert [run.optimal for run in user.results] == [False, False]
    press_check(user)  # closing the window must end it too
