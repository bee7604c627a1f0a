from pathlib import Path
from typing import Any

import click

from solver.cli.output import FILE, json_option, notify, print_json
from solver.cli.problem_options import ProblemSource, problem_options
from solver.cli.progress import TerminalObserver
from solver.cli.settings_options import parameter_help, settings_from, settings_options
from solver.errors import InputError
from solver.formats import write
from solver.formats.files import naming
from solver.formats.registry import writable_format
from solver.methods import METHODS
from solver.optima import KnownOptimum, known_optimum
from solver.problem import Problem
from solver.project import Project
from solver.result import Result
from solver.settings import Settings
from solver.solve import plan, solve
from solver.wording import count_text, ends_text, method_text, result_line


@click.command("solve", epilog=parameter_help())
@click.argument("file", type=FILE)
@click.option("--method", type=click.Choice(METHODS), help=f"Default: {Settings.method}.")
@settings_options
@problem_options
@click.option(
    "--output",
    "outputs",
    metavar="FILE",
    type=FILE,
    multiple=True,
    help="Write the route (.tour, .csv), the problem (.tsp) or all (.qtsp). Repeatable.",
)
@json_option
def solve_command(
    file: Path,
    source: ProblemSource,
    outputs: tuple[Path, ...],
    as_json: bool,
    **options: Any,
) -> None:
    """Solve FILE without a window. Ctrl-C prints the best route so far."""
    settings = settings_from(options)
    problem = source.read(file).problem
    for output in outputs:
        writable_format(output, problem)
        inputs = [each for each in (file, source.cities) if each and each.exists()]
        if output.exists() and any(map(output.samefile, inputs)):
            raise InputError(f"{output}: This would replace the input. Choose another name.")
    with naming(file):
        planned = plan(problem, settings)
    with TerminalObserver() as observer:
        result = solve(problem, planned, observer)

    optimum = known_optimum(problem)
    optimum = optimum and optimum.unless_beaten_by(result.length)
    # The result is printed first, so that a file that cannot be written does not lose it.
    if as_json:
        print_json(_as_json(problem, planned, result, optimum))
    else:
        click.echo(result_line(result, optimum))
        facts = (
            count_text(problem.size, "city", "cities"),
            ends_text(problem),
            method_text(planned),
            f"seed {planned.seed}",
            count_text(result.iterations, "iteration"),
        )
        click.echo(" · ".join(filter(None, facts)))
        labels = problem.labels
        click.echo(f"Route: {' '.join(str(labels[city]) for city in result.tour.tolist())}")
    for output in outputs:
        write(output, Project(problem, settings, (result,), shown=0), notify)


def _as_json(
    problem: Problem, settings: Settings, result: Result, optimum: KnownOptimum | None
) -> dict[str, Any]:
    return {
        "length": result.length,
        "tour": (result.tour + 1).tolist(),
        "cities": problem.size,
        "open": problem.is_open,
        "method": settings.method,
        "preset": settings.preset,
        "seed": settings.seed,
        "iterations": result.iterations,
        "seconds": result.seconds,
        "known_optimum": optimum and optimum.length,
        "known_optimum_matched_by": optimum and ("content" if optimum.by_content else "name"),
        "lower_bound": result.lower_bound,
        "optimal": result.optimal,
        "ending": result.ending,
        "settings": settings.to_dict(),
    }
