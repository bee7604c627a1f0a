from pathlib import Path

import click

from solver.cli.output import FILE, json_option, notify, print_json
from solver.formats import read_problem, read_tour


@click.command("length")
@click.argument("file", type=FILE)
@click.argument("tour", type=FILE)
@json_option
def length_command(file: Path, tour: Path, as_json: bool) -> None:
    """Print the length of a TSPLIB TOUR through the cities in FILE."""
    problem = read_problem(file, notify)
    length = problem.length(read_tour(tour, problem, notify))
    if as_json:
        print_json({"length": length})
    else:
        click.echo(length)
