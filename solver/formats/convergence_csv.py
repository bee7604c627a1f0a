"""A run's history as a table: a row an iteration."""

import math
from pathlib import Path

from solver.formats.files import atomic_file, naming
from solver.formats.numbers import number_text
from solver.runs.catalogue import TASKS
from solver.runs.history import COLUMNS
from solver.runs.result import Result


def write_convergence(path: Path, run: Result) -> None:
    columns = {name: run.history[name] for name in COLUMNS}
    if TASKS[run.task].is_one_path:
        columns["reward"] = run.rewards
    with naming(path), atomic_file(path) as file:
        file.write(f"{','.join(columns)}\r\n".encode())
        for row in zip(*(column.tolist() for column in columns.values()), strict=True):
            cells = ("" if math.isnan(value) else number_text(value) for value in row)
            file.write(f"{','.join(cells)}\r\n".encode())
