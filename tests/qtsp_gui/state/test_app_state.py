"""A whole job through the state alone."""

import gc

import pytest
from PySide6.QtWidgets import QApplication

from qtsp_gui.jobs.runner import State
from qtsp_gui.state.app_state import AppState
from qtsp_gui.state.arrangements import LEARN, PLAN
from solver import InputError, Project, Settings
from solver.base.bundled import resource
from solver.formats import read_project, write
from tests.support import scattered


@pytest.fixture
def state(qtbot):
    gc.disable()
    widgets = set(QApplication.allWidgets())
    made = AppState()
    yield made
    made.close()
    assert set(QApplication.allWidgets()) <= widgets
    gc.enable()


def finish(state, qtbot):
    qtbot.waitUntil(lambda: not (state.runner.is_busy or state.prover.is_busy), timeout=90_000)
    return state.runs.shown


def test_a_whole_job_needs_no_widget(state, qtbot, tmp_path):
    state.open(Project(scattered(30)))
    assert state.display().result() == "Press Solve to find a route"
    state.editor.remove([0, 1])
    state.settings.set_text("seed", "many")
    with pytest.raises(InputError, match="Seed must be"):
        state.solve()

    state.settings.use(Settings(preset="fixed", seed=1, iterations=3))
    state.solve(single_step=True)
    qtbot.waitUntil(lambda: state.runner.snapshot is not None, timeout=90_000)
    assert state.runner.state == State.PAUSED and state.display().result().endswith("paused")
    state.editor.remove([0])
    assert state.problem.size == 28
    state.solve()
    poor = finish(state, qtbot)
    assert poor.result.iterations == 3 and poor.snapshot and poor.recording

    state.toggle_check()
    assert poor.check is not None
    proven = finish(state, qtbot)
    assert proven.result.optimal and proven.result.length < poor.result.length
    assert state.runs.entries == [poor, proven] and poor.check is None

    write(path := tmp_path / "job.qtsp", state.as_project())
    assert state.is_modified
    state.mark_saved(path, "", state.run_keys())
    assert not state.is_modified
    state.document.undo_stack.undo()
    assert state.is_modified and state.result is None

    state.open(project := read_project(path), path=path)
    state.settings.restore(project)
    assert (state.result.length, state.settings.checked().preset) == (proven.result.length, "fixed")
    assert not state.is_modified


def test_a_run_keeps_its_identity_through_a_check(state, qtbot):
    state.open(Project(scattered(30)))
    state.settings.use(Settings(seed=1))
    ended = []
    state.runner.completed.connect(lambda entry: ended.append((entry.id, entry.result)))
    state.solve()
    entry = finish(state, qtbot)
    ((run_id, unchecked),) = ended
    assert entry.id == run_id and entry.result.optimal and not unchecked.optimal


def test_learn_and_plan_show_the_same_run(state, qtbot):
    state.open(read_project(resource("examples", "7-capitals.qtsp")))
    assert state.arrangement is PLAN
    state.solve()
    entry = finish(state, qtbot)
    planned = state.display()
    state.arrange(LEARN)
    learned = state.display()
    assert planned.layers().best is learned.layers().best is entry.result.solution
    assert "stops" in planned.title() and "cities" in learned.title()
    assert planned.layers().strong_edges is None and learned.layers().strong_edges is not None
