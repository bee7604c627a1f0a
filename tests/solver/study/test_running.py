import math
import os
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from multiprocessing import active_children

import numpy as np
import pytest

from solver import InputError, Observer, Problem, Settings, TileMap, solve
from solver.base.bundled import resource
from solver.base.svg import Colours
from solver.formats import read_problem
from solver.reporting.wording import time_left_text
from solver.runs.catalogue import TILE_WORLD, TOUR
from solver.study import claim, pool, running
from solver.study.findings import Findings
from solver.study.journal import Journal
from solver.study.plan import Case, Study
from solver.study.pool import Job, run_jobs
from solver.study.report import claim as claim_report
from solver.study.report.saving import all_runs
from solver.study.running import run_study
from tests.support import instance, needs_tsplib, only_on_windows, published_optimum, scattered

FIELD = TileMap(np.full((12, 12), ord("."), dtype=np.uint8))


def test_a_study_gives_the_runs_of_solve_and_resumes_from_its_journal(tmp_path):
    cases = (
        Case("a", scattered(20)),
        Case("b", Problem.from_map(FIELD, [(0, 0), (9, 2), (3, 7), (8, 8)])),
    )
    contenders = Settings(method="sarsa", preset="published"), Settings(iterations=5)
    study, path = Study(cases, contenders, range(1, 9)), tmp_path / "journal"

    class Impatient(Observer):
        def should_stop(self):
            return len(first.outcomes) >= 5

    run_study(study, first := Journal(path), Impatient())
    assert 5 <= Findings(study, first).finished < study.run_count
    assert not active_children()
    path.write_bytes(path.read_bytes() + b'\n{"key": "cut of')
    kept = dict((again := Journal(path)).outcomes)
    run_study(study, again, Observer())
    assert len(kept) == len(first.outcomes)
    assert all(again.outcomes[key] is run for key, run in kept.items())
    findings = Findings(study, Journal(path))
    assert findings.is_complete
    for found in findings.cases:
        assert found.reference.kind == "proven optimum"
        for series, settings in zip(found.series, contenders, strict=True):
            for seed, run in series.runs.items():
                direct = solve(found.case.problem, replace(settings, seed=seed, threads=1))
                assert (run.length, run.tour.tolist()) == (direct.length, direct.tour.tolist())


def test_a_process_that_dies_is_an_error_and_not_a_hang():
    with pytest.raises(InputError, match="ended by the system"):
        run_jobs([Job(partial(os._exit, 9), print)], lambda: False)
    assert not active_children()


def test_the_ladder_ends_at_100_times_the_published_n():
    assert claim.ladder("ant-q") == [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000]
    assert claim.ladder("sarsa")[-3:] == [10_000, 20_000, 30_000]


@needs_tsplib
@pytest.mark.parametrize("way", claim.WAYS)
def test_the_climb_finds_what_running_every_seed_finds(way):
    problem, optimum = instance("burma14"), published_optimum("burma14")
    settings, seeds = claim.settings_of(TOUR, "q-learning", way), range(1, 11)

    def error(iterations):
        runs = (solve(problem, replace(settings, iterations=iterations, seed=s)) for s in seeds)
        return np.mean([(run.length / optimum - 1) ** 2 for run in runs])

    found = claim.climb(problem, settings, optimum, seeds)
    assert found.error == pytest.approx(error(300))
    assert found.reached_at == next(n for n in claim.ladder("q-learning") if error(n) <= 0.05)


def test_a_missed_goal_has_not_reached_the_error(monkeypatch):
    monkeypatch.setattr(claim, "ladder", lambda method: [1])
    world = Problem.from_map(FIELD, [(0, 0), (11, 11)])
    settings = claim.settings_of(TILE_WORLD, "sarsa", "mid-range")
    found = claim.climb(world, settings, 1e9, range(3))
    assert found.reached_at is None and found.missed and math.isinf(found.error)


@pytest.mark.parametrize(
    ("own", "other", "counts"),
    [(10, 100, 1), (10, 50, 0), (100, None, 1), (200, None, 0), (None, None, 0)],
)
def test_sooner_is_claimed_only_where_it_is_shown(own, other, counts):
    findings = {("ant-q", way): claim.Finding(other, 0.5, 0) for way in claim.WAYS}
    findings["ant-q", "schedules"] = claim.Finding(own, 0.01, 0)
    study = claim.ClaimStudy([])
    study.rows = [claim.Row("a", scattered(5), TOUR, None, findings)]
    sentences = next(claim_report.conclusions(study, "ant-q"))
    assert ("10 times as quick as mid-range constants on the one problem" in sentences) == counts
    assert ("never 10 times as quick as mid-range constants" in sentences) != counts
    assert ("For Ant-Q the claim holds" in claim_report.verdict(study)) == counts
    assert claim_report.chart(study, (500, 300), Colours()).svg().count("<circle") == 3


def test_what_cannot_run_is_said_before_the_start_and_is_given_to_no_process(monkeypatch):
    large, tuned = Case("large", scattered(5001)), Settings(preset="tuned")
    with pytest.raises(InputError, match="large: The preset 'tuned' takes at most 5,000"):
        Study((large,), (tuned,)).refusals()
    study, jobs = Study((large,), (tuned, Settings()), range(3)), []
    assert len(study.refusals()) == 1
    monkeypatch.setattr(running, "run_jobs", lambda given, *_: jobs.extend(given))
    run_study(study, journal := Journal(), Observer())
    assert [bool(each.fault) for each in journal.outcomes.values()] == [True] * 3
    assert len(jobs) == 1 + 3  # the reference, and the runs of the default preset


@pytest.mark.parametrize(
    ("spent", "share", "text"),
    [
        (1, 0.5, ""),
        (10, 0.2, ""),
        (12, 0.6, "about 15 seconds left"),
        (60, 0.3, "about 7 minutes left"),
    ],
)
def test_the_time_left_follows_the_pace_since_resuming(spent, share, text):
    assert time_left_text(spent, 0.2, share) == text


@only_on_windows
def test_there_are_no_more_workers_than_windows_can_wait_for(monkeypatch):
    counts = []
    monkeypatch.setattr(pool, "usable_cores", lambda: 128)
    monkeypatch.setattr(pool, "_processes", lambda count: counts.append(count) or nullcontext([]))
    pool.run_jobs([pool.Job(int, print)] * 200, bool, processes=128)
    assert counts == [60]


def test_runs_in_the_tile_world_resume_from_the_journal(tmp_path):
    presets = ("best", "hybrid", "fixed")  # the first two are the same there
    contenders = tuple(Settings(task=TILE_WORLD, method="sarsa", preset=each) for each in presets)
    cliff = read_problem(resource("examples", "9-cliff.qtsp"))
    study = Study((Case("cliff", cliff),), contenders, range(1, 3))
    run_study(study, journal := Journal(tmp_path / "partial"), Observer(), 1)
    first, resumed = Findings(study, journal), Findings(study, Journal(tmp_path / "partial"))
    assert resumed.is_complete and resumed.finished == 4
    assert all_runs(resumed) == all_runs(first)
