"""The learner of `hybrid`: it builds from Q, and Q is all that it remembers."""

import tracemalloc
from dataclasses import replace

import numba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Observer, Problem, Settings, Stage, prove, solve
from solver.base.work import completed
from solver.compiled.rng import seeded
from solver.engines.hybrid import construction
from solver.engines.hybrid.memory import NO_REWARD, Memory, empty_memory, learn_move
from solver.runs.catalogue import METHODS
from solver.runs.schedule import Rates
from solver.tours.array_tour import empty_tour, loaded
from solver.tours.candidates import find_candidates
from solver.tours.graph import graph_of
from solver.tours.local_search import no_pending
from tests.support import brute_force, one_way, problems, scattered

HYBRID = Settings(preset="hybrid", seed=1, threads=1, iterations=30)


@numba.njit
def learn(memory, city, target, following, reward, rule, rates):
    return learn_move(memory, city, target, following, reward, rule, rates)


@numba.njit
def build(graph, tour, memory, walk, epsilon, by_weight, rng):
    return construction.build_walk(graph, tour, memory, walk, epsilon, by_weight, 100.0, rng)[0]


@numba.njit
def insert(graph, tour, pending, cities):
    return construction.insert_walk(graph, tour, pending, cities)


def graph_and_tour(problem):
    order = np.random.default_rng(1).permutation(problem.size).astype(np.int32)
    graph = completed(graph_of(problem, completed(find_candidates(problem, 8))))
    return graph, loaded(empty_tour(problem.size), order)


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("q-learning", 0.75 * 8 + 0.25 * (1 + 0.5 * 6)),  # the way back, worth 9, is not free
        ("sarsa", 0.75 * 8 + 0.25 * (1 + 0.5 * 2)),
        ("ant-q", 0.75 * (0.75 * 8 + 0.25 * 0.5 * 6) + 0.25 * 1),
    ],
)
def test_each_method_updates_by_its_own_rule(method, expected):
    q = np.array([[8.0, 1, 1], [9, 6, 2]])
    memory = Memory(q, np.array([[1, 2, 3], [0, 2, 3]], dtype=np.int32))
    learn(memory, 0, 1, 3, 1.0, METHODS[method].rule, Rates(0.25, 0.0, 0.5))
    assert q.tolist() == [[expected, 1, 1], [9, 6, 2]]


def test_an_edge_to_no_candidate_takes_the_weaker_spare_column():
    memory = Memory(np.array([[1.0, 0.3, 0.9], [0, 0, 0]]), np.array([[5, 6, 7]] * 2, np.int32))
    learn(memory, 0, 1, 5, 1.0, METHODS["sarsa"].rule, Rates(0.5, 0.0, 0.0))
    assert memory.targets[0].tolist() == [5, 1, 7]
    assert memory.q[0].tolist() == [1, (NO_REWARD + 1) / 2, 0.9]


def test_without_exploring_a_walk_follows_q_and_not_the_tour():
    graph, tour = graph_and_tour(scattered(60))
    memory, walk = empty_memory(graph.candidates), construction.empty_walk(graph)
    memory.targets[:, -1], memory.q[:, -1] = (np.arange(60) + 1) % 60, 1.0
    for seed in range(20):
        cities = walk.cities[: build(graph, tour, memory, walk, 0.0, False, seeded(seed))].tolist()
        behind = set(tour.order[(tour.position[cities[0]] + np.array([-1, 1])) % 60].tolist())
        for step, here in enumerate(cities[:-1]):
            favoured = (here + 1) % 60
            assert cities[step + 1] == favoured or favoured in {*cities[:step], *behind}


def test_only_ants_explore_by_weight():
    graph, tour = graph_and_tour(scattered(60))
    memory, walk = empty_memory(graph.candidates), construction.empty_walk(graph)
    memory.q[:, 0], memory.q[:, 5] = 1.0, 0.9

    def share_of_the_second_best(by_weight):
        count = 0
        for seed in range(300):
            build(graph, tour, memory, walk, 1.0, by_weight, seeded(seed))
            count += walk.cities[1] == memory.targets[walk.cities[0], 5]
        return count / 300

    assert share_of_the_second_best(True) > 0.5
    assert share_of_the_second_best(False) < 0.25


@settings(max_examples=200)
@given(problems(most=14, fixed=False), st.randoms(use_true_random=False))
def test_a_walk_is_put_into_the_tour_at_the_stated_cost(problem, random):
    graph, tour = graph_and_tour(problem)
    cities = random.sample(range(problem.size), random.randint(1, problem.size))
    before, pending = problem.length(tour.order), no_pending(problem.size)
    added = insert(graph, tour, pending, np.array(cities, dtype=np.int32))
    assert problem.length(tour.order) == pytest.approx(before + added, abs=1e-7)
    steps = set(np.diff(tour.position[cities]) % problem.size)
    assert steps <= {1} or (problem.symmetric and steps == {problem.size - 1})


@settings(max_examples=200)
@given(problems(most=7, ends=True), st.sampled_from(list(METHODS)))
def test_hybrid_matches_brute_force(problem, method):
    result = solve(problem, replace(HYBRID, method=method, iterations=60))
    assert result.length == pytest.approx(brute_force(problem))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("size", "threads"), [(600, 1), (2100, 2)])
def test_with_rho_at_zero_every_episode_starts_from_the_same_tour(method, size, threads):
    class Watcher(Observer):
        def finished(self, run):
            self.q = run.snapshot().q_table.values

    chosen = replace(HYBRID, method=method, threads=threads, iterations=10, rho_max=0)
    result = solve(scattered(size), chosen, watcher := Watcher())
    assert np.ptp(result.history["length"][1:]) < 1e-6
    assert result.length < result.history["length"][1]  # the best one is kept, and steers nothing
    assert (watcher.q == NO_REWARD).all()


@pytest.mark.parametrize("method", METHODS)
def test_learning_takes_the_tour_close_to_the_lower_bound(method):
    """The optimum lies about 0.8% above the bound."""
    problem, chosen = scattered(600), replace(HYBRID, method=method, iterations=100)
    learned = prove(problem, solve(problem, chosen), time_limit=None, bound_only=True)
    assert learned.stage == Stage.LEARNING
    assert learned.length < 1.012 * learned.lower_bound
    assert solve(problem, replace(chosen, rho_max=0)).length > 1.02 * learned.lower_bound


def test_the_method_and_each_rate_make_a_difference():
    changes = [{}, {"method": "sarsa"}, {"method": "q-learning"}, {"rho_max": 0.2}]
    changes += [{"epsilon_min": 0.5}, {"theta_min": 0.9}]
    base = {"theta_min": 0.5, "theta_max": 0.9, "rho_min": 0.2, "rho_max": 0.6}
    runs = [solve(scattered(300), replace(HYBRID, **base | each)) for each in changes]
    assert len({run.history["length"].tobytes() for run in runs}) == len(changes)


@pytest.mark.parametrize(
    "problem",
    [
        one_way(200),
        scattered(2500, start=3, end=5, fixed_edges=[(c, c + 1) for c in range(10, 2400, 7)]),
        scattered(4100, is_open=True),
    ],
)
@pytest.mark.parametrize("threads", [2, 5])
def test_threads_repeat_their_tour(problem, threads):
    first, again = (solve(problem, replace(HYBRID, threads=threads, iterations=6)) for _ in "12")
    assert np.array_equal(first.tour, again.tour)
    assert first.history["best"][-1] == pytest.approx(first.length)
    assert first.length < first.history["best"][1]


def test_memory_is_linear_in_the_cities():
    problem = scattered(30_000)
    tracemalloc.start()
    solve(problem, replace(HYBRID, iterations=3))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1500 * problem.size


def test_the_strongest_q_values_lie_on_the_tour():
    class Watcher(Observer):
        def finished(self, run):
            self.last = run.snapshot()

    problem = scattered(200)
    solve(problem, HYBRID, watcher := Watcher())
    origins, targets, strengths = watcher.last.strong_edges
    edges = {frozenset(edge) for edge in zip(*problem.edges(watcher.last.tour), strict=True)}
    strongest = zip(origins[strengths == 1], targets[strengths == 1], strict=True)
    assert set(map(frozenset, strongest)) <= edges


def test_a_first_tour_that_nothing_beats_is_not_credited_to_the_learner():
    turn = np.random.default_rng(1).permutation(40) * 2 * np.pi / 40
    circle = Problem.from_coordinates(np.column_stack([np.cos(turn), np.sin(turn)]))
    for preset in ("hybrid", "best"):
        assert solve(circle, replace(HYBRID, preset=preset)).stage == Stage.START
