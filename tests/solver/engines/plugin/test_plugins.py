import re
import threading

import numpy as np
import pytest
from hypothesis import given

from solver import (
    Ending,
    InputError,
    Learner,
    Observer,
    Settings,
    compare,
    load_plugin,
    register_method,
    solve,
)
from solver.formats import read_problem
from solver.runs.plugins import plugins
from tests.support import EXPECTED_SARSA, ROOT, problems, scattered

each_example = pytest.mark.parametrize(
    "example", sorted(EXPECTED_SARSA.parent.glob("*.py")), ids=lambda path: path.stem
)


@each_example
def test_an_example_learns_a_route_and_stands_still_without_a_learning_rate(example):
    (name,) = load_plugin(example)
    assert len(example.read_text().splitlines()) < 35
    result = solve(problem := scattered(20), Settings(method=name, seed=1))
    assert result.learned_lengths[-1] < 0.6 * result.learned_lengths[0]
    assert result.length < 1.3 * solve(problem, Settings(seed=1)).length
    assert result.q.values.shape == (20, 20) and result.q.values.min() < 0
    idle = solve(problem, Settings(method=name, rho_max=0, iterations=20))
    assert len(set(idle.learned_lengths)) == 1


@each_example
def test_an_example_learns_its_way_along_the_cliff(example):
    (name,) = load_plugin(example)
    cliff = read_problem(ROOT / "resources" / "examples" / "9-cliff.qtsp")
    result = solve(cliff, Settings(method=name, task="tile-world", seed=1))
    assert 13 <= result.length <= 19 and result.history["length"][1] > 100


@given(problems(most=9, ends=True))
def test_a_learner_keeps_every_constraint_and_is_told_the_true_costs(problem):
    totals = []

    class Watcher(Learner):
        def reward(self, state, move, cost):
            return 2 * cost

        def end_episode(self, steps, cost):
            assert sum(step.reward for step in steps) == pytest.approx(2 * cost)
            assert [len(step.next_moves) > 0 for step in steps[::-1]] == [
                place > 0 for place in range(problem.size - 1)
            ]
            totals.append(cost)

    register_method("watcher", Watcher)
    result = solve(problem, Settings(method="watcher", iterations=4, epsilon_max=1))
    assert problem.keeps_ends(result.tour) and not problem.missing_fixed_edges(result.tour)
    assert totals == pytest.approx(result.history["length"][1:5].tolist())
    assert np.array_equal(solve(problem, result.settings).tour, result.tour)


def test_a_learners_own_choice_is_taken():
    class Nearest(Learner):
        def choose(self, state, moves):
            return moves[self.costs(state)[moves].argmin()]

        def update(self, step):
            pass

    register_method("nearest", Nearest)
    own, built_in = (
        solve(scattered(30), Settings(method=name, iterations=1)).tour.tolist()
        for name in ("nearest", "nearest-neighbour")
    )
    assert own == built_in


def test_a_run_stops_within_an_episode():
    class Impatient(Observer):
        def should_stop(self):
            return True

    load_plugin(EXPECTED_SARSA)
    result = solve(scattered(2000), Settings(method="expected-sarsa"), Impatient())
    assert (result.ending, result.iterations) == (Ending.STOPPED, 0)


@pytest.mark.parametrize(
    ("old", "new", "culprit", "reason"),
    [
        ("return -cost", "return -cost +", "-cost +", "SyntaxError"),
        ("import solver", "import slover", "slover", "ModuleNotFoundError"),
        ("import solver", "raise SystemExit", "SystemExit", "SystemExit"),
        ("values.mean()", "values.maen()", "maen", "AttributeError"),
        ("values.max()", "values[:0].max()", "[:0]", "ValueError"),
        ("return -cost", "-cost", "def reward", "returned 'None'"),
        ("return -cost", "return float('nan')", "def reward", "no finite number"),
        ("return moves[self.q", "return -1 - moves[self.q", "def choose", "not one of the moves"),
        ("self.rho * error", "float('nan')", "def update", "no finite number"),
        ("future = 0.0", "self.q = self.q.astype(int); return", "def update", "an array of floats"),
        ("update(self, step)", "update(self)", "def update", "TypeError"),
        ("def update", "def learn", "register_method", "would learn nothing"),
        ('("expected-sarsa"', '("sarsa"', "register_method", "a built-in method"),
        ('("expected-sarsa"', '("a, b"', "register_method", "cannot name a method"),
        ("(solver.Learner)", "", "register_method", "subclass of solver.Learner"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, old, new, culprit, reason):
    text = EXPECTED_SARSA.read_text("utf-8").replace(old, new)
    (path := tmp_path / "faulty.py").write_text(text, "utf-8")
    line = text[: text.index(culprit)].count("\n") + 1
    with pytest.raises(InputError, match=re.escape(f"{path}, line {line}: ") + f".*{reason}"):
        solve(scattered(6), Settings(method=load_plugin(path)[0], seed=1))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "Name a plug-in's Python file"),
        (b"", "registers no method"),
        (b"PK\x03\x04\x00\xff", "Correct the plug-in"),
        (EXPECTED_SARSA.read_bytes() + b"1 / 0\n", "ZeroDivisionError"),
    ],
)
def test_a_file_that_fails_adds_nothing(tmp_path, content, message):
    if content is not None:
        (tmp_path / "bad.py").write_bytes(content)
    with pytest.raises(InputError, match=f"bad.py.*{message}"):
        load_plugin(tmp_path / "bad.py")
    assert not plugins()


def test_a_learner_without_a_file_runs_in_other_processes():
    class Local(Learner):
        def update(self, step):
            self.q[step.state, step.move] = step.reward

    register_method("local", Local)
    tours = [
        [run["tour"] for run in found.runs]
        for parallel in (True, False)
        for found in [compare(scattered(9), Settings(method="local", iterations=5), 3, parallel)]
    ]
    assert len(tours[0]) == 3 and tours[0] == tours[1]
    Local.lock = threading.Lock()
    with pytest.raises(InputError, match="local cannot be sent to other processes"):
        compare(scattered(9), Settings(method="local"), parallel=True)
