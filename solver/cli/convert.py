from dataclasses import replace
from pathlib import Path

import click

from solver.cli.export_options import export_options
from solver.cli.output import FILE, notify
from solver.cli.problem_options import ProblemSource, problem_options
from solver.formats import write
from solver.formats.registry import MAP, PROJECT, writable_format
from solver.runs.export_options import ExportOptions
from solver.solving.warm_up import load_kernels


@click.command("convert")
@click.argument("file", metavar="IN", type=FILE)
@click.argument("target", metavar="OUT", type=FILE)
@problem_options
@export_options
def convert_command(
    file: Path, target: Path, source: ProblemSource, exported: ExportOptions
) -> None:
    """Write IN as OUT, in the format that OUT's suffix names."""
    has_distances = writable_format(target) not in (MAP, PROJECT)
    project = source.read(file, needs_cities=has_distances)
    if project.problem.space.needs_search and has_distances:
        load_kernels(notify)
    write(target, replace(project, export_options=exported), notify)
