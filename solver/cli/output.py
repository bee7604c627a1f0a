"""Results go to standard output, everything else to standard error."""

import json
from pathlib import Path
from typing import Any

import click

FILE = click.Path(path_type=Path, readable=False)
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object and nothing else."
)


def notify(message: str) -> None:
    click.echo(message, err=True)


def print_json(content: dict[str, Any]) -> None:
    click.echo(json.dumps(content, allow_nan=False))
