"""How good is a tour? The one way to find out, for the window, the command line and programs."""

from contextlib import closing
from dataclasses import replace

from solver.base.errors import InputError
from solver.base.limits import MAX_PROOF_CITIES
from solver.problem import Problem
from solver.runs.budget import Stopwatch
from solver.runs.observer import Observer
from solver.runs.result import Ending, Result
from solver.runs.settings import Settings
from solver.solving.solve import automatic_iterations, solve

USUAL_SECONDS = 30.0
_SEARCH_SHARE, _SEARCH_SHARE_BEFORE_PROOF = 0.7, 0.3


def prove(
    problem: Problem,
    result: Result,
    time_limit: float | None = USUAL_SECONDS,
    observer: Observer | None = None,
    bound_only: bool = False,
) -> Result:
    """Return the result with a lower bound and, if the time allows, as the shortest tour.

    A day with hours, loads or several vehicles gets neither.
    """
    # These load numba and HiGHS.
    from solver.bounds.proof import Proof
    from solver.solving.warm_up import load_kernels

    if result.fingerprint != problem.fingerprint or not result.solution.routes:
        raise InputError("This result is not a route through these cities. Solve them first.")
    if not problem.is_plain:  # the bound and the proof know nothing of hours, loads or vehicles
        return result
    observer = observer or Observer()
    load_kernels(observer.announce)
    watch = Stopwatch(observer.clock)
    problem = problem.measured(observer, result.settings.threads if result.settings else None)
    proof = Proof(problem, result)
    with closing(proof.steps(bound_only)) as steps:
        for _ in steps:
            observer.proving(proof.result)
            if observer.should_stop() or (time_limit is not None and watch.seconds >= time_limit):
                break
    return replace(proof.result, proof_seconds=result.proof_seconds + watch.seconds)


def solve_and_prove(problem: Problem, settings: Settings, observer: Observer) -> Result:
    """Solve and then prove, both within the time limit of the settings."""
    if not problem.is_plain:
        return solve(problem, settings, observer)
    limit, provable = settings.time_limit, problem.size <= MAX_PROOF_CITIES
    if limit is not None:
        share = _SEARCH_SHARE_BEFORE_PROOF if provable else _SEARCH_SHARE
        settings = replace(settings, time_limit=max(share * limit, 0.001))
        if provable and settings.iterations is None:
            settings = replace(settings, iterations=automatic_iterations(problem, settings))
    result = solve(problem, settings, observer)
    if result.ending == Ending.STOPPED:
        return result
    left = USUAL_SECONDS if limit is None else limit - result.seconds
    return prove(problem, result, left, observer)
