"""Results go to standard output, everything else to standard error."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import click

from solver.base.errors import InputError

FILE = click.Path(path_type=Path, readable=False)
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object and nothing else."
)


def notify(message: str) -> None:
    with suppress(OSError):  # whoever was reading has left, which must not end the work
        click.echo(message, err=True)


@contextmanager
def written_first(paths: Iterable[Path], write: Callable[[Path], None]) -> Iterator[None]:
    """Write the files, then let the caller print, and only then raise for a file that failed.

    So neither a closed pipe nor a full disk loses the result.
    """
    faults = []
    for path in paths:
        try:
            write(path)
        except InputError as error:
            faults.append(str(error))
    try:
        yield
    finally:
        if faults:
            raise InputError("\n".join(faults))


def print_json(content: dict[str, Any]) -> None:
    click.echo(json.dumps(content, allow_nan=False))


def check_keeps_inputs(outputs: Iterable[Path], files: Sequence[Path | None]) -> None:
    for output in filter(Path.exists, outputs):
        if any(output.samefile(file) for file in files if file and file.exists()):
            raise InputError(f"{output}: This would replace the input. Choose another name.")
