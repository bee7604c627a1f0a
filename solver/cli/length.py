from pathlib import Path

import click

from solver.cli.output import FILE, json_option, notify, print_json
from solver.cli.problem_options import ProblemSource, problem_options
from solver.formats.registry import read_routes
from solver.reporting.command_line import as_text, wording_remedies
from solver.reporting.day_report import day_facts, faults
from solver.reporting.wording import journey_facts
from solver.runs.result import Result
from solver.solving.warm_up import load_kernels


@click.command("length")
@click.argument("file", type=FILE)
@click.argument("tour", type=FILE)
@problem_options
@json_option
def length_command(file: Path, tour: Path, source: ProblemSource, as_json: bool) -> None:
    """Print the length of a TSPLIB TOUR, or of a VRPLIB solution, through the cities in FILE."""
    problem = source.read(file).problem
    if problem.space.needs_search:
        load_kernels(notify)
    with wording_remedies():
        routes = read_routes(tour, problem, as_text(notify))
    length = Result.of_routes(problem, routes).length
    length = length / problem.unit_length if problem.in_miles else length
    for line in faults(problem, routes) if problem.has_day else ():
        notify(line)
    if as_json:
        facts = journey_facts(routes.journey(problem))
        unit = {"unit": problem.unit} if facts else {}
        print_json({"length": length, **unit, **facts, **day_facts(problem, routes)})
    else:
        click.echo(length)
