import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from solver.cli.output import FILE, json_option, notify, print_json
from solver.cli.progress import TerminalObserver
from solver.errors import InputError, quoted
from solver.formats import read_problem, write
from solver.formats.files import naming
from solver.formats.registry import writable_format
from solver.methods import METHODS, PRESETS
from solver.optima import KnownOptimum, known_optimum
from solver.problem import Problem
from solver.project import Project
from solver.result import Result
from solver.settings import PARAMETERS, Settings
from solver.solve import plan, solve
from solver.wording import count_text, method_text, result_line


def _parameter_option(name: str, metavar: str) -> Callable[[Any], Any]:
    return click.option(f"--{name.replace('_', '-')}", metavar=metavar, help=PARAMETERS[name].help)


def _parameter_help() -> str:
    lines = ["\b", "Names for --set:"]
    for name, parameter in PARAMETERS.items():
        scope = [] if len(parameter.methods) == len(METHODS) else [*parameter.methods]
        scope += [] if len(parameter.presets) == len(PRESETS) else [*parameter.presets]
        text = f"{parameter.help} Default: {parameter.unset or parameter.default}."
        text += f" For: {', '.join(scope)}." if scope else ""
        lines += textwrap.wrap(text, 76, initial_indent=f"{name:13}", subsequent_indent=" " * 13)
    return "\n".join(lines)


@click.command("solve", epilog=_parameter_help())
@click.argument("file", type=FILE)
@click.option("--method", type=click.Choice(METHODS), help=f"Default: {Settings.method}.")
@click.option("--preset", type=click.Choice(PRESETS), help=f"Default: {Settings.preset}.")
@_parameter_option("seed", "N")
@_parameter_option("iterations", "N")
@_parameter_option("time_limit", "SECONDS")
@_parameter_option("threads", "N")
@_parameter_option("target", "LENGTH")
@click.option("--set", "assignments", metavar="NAME=VALUE", multiple=True, help="Any parameter.")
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
    assignments: tuple[str, ...],
    outputs: tuple[Path, ...],
    as_json: bool,
    **options: str | None,
) -> None:
    """Solve FILE without a window. Ctrl-C prints the best route so far."""
    settings = _settings(options, assignments)
    for output in outputs:
        writable_format(output)
        if output.exists() and file.exists() and output.samefile(file):
            raise InputError(f"{output}: This would replace the input. Choose another name.")
    problem = read_problem(file, notify)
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
        click.echo(
            f"{count_text(problem.size, 'city', 'cities')} · {method_text(planned)} · "
            f"seed {planned.seed} · {count_text(result.iterations, 'iteration')}"
        )
        labels = problem.labels
        click.echo(f"Route: {' '.join(str(labels[city]) for city in result.tour.tolist())}")
    for output in outputs:
        write(output, Project(problem, settings, (result,), shown=0), notify)


def _settings(options: dict[str, str | None], assignments: tuple[str, ...]) -> Settings:
    values = {name: value for name, value in options.items() if value is not None}
    for assignment in assignments:
        name, equals, value = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, such as rho_max=0.8, not {quoted(name)}.")
        if values.setdefault(name := name.replace("-", "_"), value) != value:
            raise InputError(f"{name} is given twice, differently. Keep one.")
    return Settings.from_dict(values)


def _as_json(
    problem: Problem, settings: Settings, result: Result, optimum: KnownOptimum | None
) -> dict[str, Any]:
    return {
        "length": result.length,
        "tour": (result.tour + 1).tolist(),
        "cities": problem.size,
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
