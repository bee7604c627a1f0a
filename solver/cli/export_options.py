"""The options for the exports that a driver gets."""

import datetime
from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from solver.runs.export_options import GPX_LINES, ExportOptions


def export_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command these options, as its argument `exported`."""

    @click.option(
        "--date",
        type=click.DateTime(["%Y-%m-%d"]),
        metavar="YYYY-MM-DD",
        help="The date on the PDF and on the page for a phone. Default: today.",
    )
    @click.option(
        "--gpx",
        type=click.Choice(GPX_LINES),
        default=GPX_LINES[0],
        help="The line in a GPX file: a route of the stops, a track along the streets, or both.",
    )
    @wraps(command)
    def with_options(
        *arguments: Any, date: datetime.datetime | None, gpx: str, **rest: Any
    ) -> None:
        day = date.date() if date else datetime.date.today()
        command(*arguments, exported=ExportOptions(day, gpx), **rest)

    return with_options
