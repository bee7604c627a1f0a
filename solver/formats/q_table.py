"""Writes a run's whole table of Q: as CSV with a row for each move, or as numpy's arrays."""

from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

import numpy as np

from solver.base.arrays import NO_CITY
from solver.base.errors import InputError
from solver.formats.cells.text.delimited import as_text
from solver.formats.file_faults import check_writable
from solver.formats.files import atomic_file, naming
from solver.formats.numbers import number_text
from solver.problem import Problem
from solver.runs.result import QValues, Result

KINDS = {".csv": "Table", ".npz": "NumPy arrays"}


def check_q_path(path: Path) -> None:
    """Raise `InputError` if Q cannot be written there. Call it early, to fail before a run."""
    with naming(path):
        if path.suffix.lower() not in KINDS:
            raise InputError("End the name of the Q table with .csv or .npz.")
        check_writable(path)


def write_q_table(path: str | Path, result: Result, problem: Problem) -> None:
    """Write `result.q` in the format that the name asks for."""
    check_q_path(path := Path(path))
    with naming(path):
        if result.q is None:
            raise InputError("This run has no Q table. Solve again, with a method that learns one.")
        with atomic_file(path) as file:
            if path.suffix.lower() == ".npz":
                np.savez(file, values=result.q.values, targets=result.q.targets)
                return
            name = cache(partial(result.solution.state_name, problem))
            file.write("from,to,q\r\n".encode("utf-8-sig" if problem.names else "utf-8"))
            for origin, moves in _moves(result.q):
                rows = ((name(origin), name(target), number_text(value)) for target, value in moves)
                file.write(as_text(rows, ",").encode("utf-8", "replace"))


def _moves(q: QValues) -> Iterator[tuple[int, list[tuple[int, float]]]]:
    for origin, (targets, values) in enumerate(zip(q.targets, q.values, strict=True)):
        entries = zip(targets.tolist(), values.tolist(), strict=True)
        yield origin, [entry for entry in entries if entry[0] not in (NO_CITY, origin)]
