from pathlib import Path

import click

from solver.cli.output import FILE, json_option, notify, print_json
from solver.cli.problem_options import ProblemSource, problem_options
from solver.formats import read_tour
from solver.reporting.wording import journey_facts
from solver.solving.warm_up import load_kernels


@click.command("length")
@click.argument("file", type=FILE)
@click.argument("tour", type=FILE)
@problem_options
@json_option
def length_command(file: Path, tour: Path, source: ProblemSource, as_json: bool) -> None:
    """Print the length of a TSPLIB TOUR through the cities in FILE."""
    problem = source.read(file).problem
    if problem.space.needs_search:
        load_kernels(notify)
    length = problem.length(order := read_tour(tour, problem, notify))
    length = length / problem.unit_length if problem.in_miles else length
    if as_json:
        facts = journey_facts(problem.journey(order))
        print_json({"length": length, **({"unit": problem.unit} if facts else {}), **facts})
    else:
        click.echo(length)
