"""A run's history as a table: a row an iteration."""

from pathlib import Path

from solver.formats.files import atomic_file, naming
from solver.formats.numbers import number_text
from solver.history import COLUMNS, History


def write_convergence(path: Path, history: History) -> None:
    with naming(path), atomic_file(path) as file:
        file.write(f"{','.join(COLUMNS)}\r\n".encode())
        for row in history:
            file.write(f"{','.join(map(number_text, row.tolist()))}\r\n".encode())
