from pathlib import Path

import click

from solver.cli.output import FILE, notify
from solver.formats import read_project, write
from solver.formats.registry import writable_format


@click.command("convert")
@click.argument("source", metavar="IN", type=FILE)
@click.argument("target", metavar="OUT", type=FILE)
def convert_command(source: Path, target: Path) -> None:
    """Write IN as OUT, in the format that OUT's suffix names."""
    writable_format(target)
    write(target, read_project(source, notify), notify)
