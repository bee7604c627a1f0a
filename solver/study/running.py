"""Makes the runs of a study that its journal lacks."""

from collections.abc import Iterator, Sequence
from functools import partial

from solver.base.errors import Cancelled, InputError
from solver.compiled import cache
from solver.problem import Problem
from solver.runs.observer import Observer
from solver.solving.solve import check_preset
from solver.solving.warm_up import load_kernels
from solver.study.journal import Journal
from solver.study.outcome import Outcome, find_reference, run_once
from solver.study.plan import Case, Study
from solver.study.pool import Job, run_jobs


def run_study(
    study: Study, journal: Journal, observer: Observer, processes: int | None = None
) -> None:
    if study.task.is_one_path:
        load_kernels(observer.announce)
        problems, jobs = [case.problem for case in study.cases], []
    else:
        try:
            problems = prepared(study.cases, observer)
        except Cancelled:
            return
        jobs = [*reference_jobs(study.cases, problems, journal)]
    _refuse_unsuited(study, journal)
    # Seed by seed, so that a study that is stopped has compared like with like.
    for seed in study.seeds:
        for problem, keys in zip(problems, study.keys, strict=True):
            jobs += [
                Job(partial(run_once, problem, each, seed), partial(journal.add_outcome, key, seed))
                for each, key in zip(study.contenders, keys, strict=True)
                if (key, seed) not in journal.outcomes
            ]
    run_jobs(jobs, observer.should_stop, processes, study.plugins)


def _refuse_unsuited(study: Study, journal: Journal) -> None:
    """Enter runs that cannot start as faults at once, so that no process gets them."""
    for case, keys in zip(study.cases, study.keys, strict=True):
        for settings, key in zip(study.contenders, keys, strict=True):
            try:
                check_preset(case.problem, settings)
            except InputError as error:
                for seed in (each for each in study.seeds if (key, each) not in journal.outcomes):
                    journal.add_outcome(key, seed, Outcome(fault=str(error)))


def prepared(cases: Sequence[Case], observer: Observer) -> list[Problem]:
    """Do the work that all runs share: compiling, and measuring the distances on a map."""
    if not cache.is_complete():
        load_kernels(observer.announce)
    return [_measured(case.problem, observer) for case in cases]


def _measured(problem: Problem, observer: Observer) -> Problem:
    if not problem.space.needs_search:
        return problem
    load_kernels()
    try:
        problem.check_reachable()
    except InputError:
        return problem  # its runs report that
    return problem.measured(observer) if problem.size else problem


def reference_jobs(
    cases: Sequence[Case], problems: Sequence[Problem], journal: Journal
) -> Iterator[Job]:
    for case, problem in zip(cases, problems, strict=True):
        if (fingerprint := case.problem.fingerprint) not in journal.references:
            yield Job(partial(find_reference, problem), partial(journal.add_reference, fingerprint))
