"""Holds what the commands `compare` and `claim` share."""

import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import click

from solver.base.errors import InputError
from solver.base.shell import command_text
from solver.cli.output import notify
from solver.cli.problem_options import ProblemSource
from solver.cli.progress import TerminalObserver
from solver.formats.files import naming
from solver.reporting.wording import time_left_text
from solver.runs.catalogue import TASKS, TOUR
from solver.study.plan import USUAL_SEEDS, Case, distinct
from solver.study.report.table import aligned

seeds_option = click.option(
    "--seeds",
    "seed_count",
    type=click.IntRange(1, 10_000),
    default=USUAL_SEEDS,
    metavar="N",
    help=f"How many seeds. Default: {USUAL_SEEDS}.",
)
threads_option = click.option(
    "--threads",
    type=click.IntRange(1, 1024),
    metavar="N",
    help="How many runs at once. Default: one for each core.",
)


class StudyObserver(TerminalObserver):
    def __init__(self, progress: Callable[[], float]) -> None:
        super().__init__()
        self._progress = progress
        self._began, self._first_share = time.monotonic(), progress()
        self.take_over_ctrl_c()

    def should_stop(self) -> bool:
        if self.is_due():
            share, seconds = self._progress(), time.monotonic() - self._began
            self.show(share, time_left_text(seconds, self._first_share, share))
        return super().should_stop()


def read_cases(
    files: Iterable[Path],
    source: ProblemSource,
    check: Callable[[Case], None] | None = None,
    task: str = TOUR,
) -> tuple[tuple[Case, ...], list[str]]:
    """Return the readable problems and the faults of the others, or raise if none is readable."""
    cases = []
    faults = []
    for file in files:
        try:
            if TASKS[task].is_one_path and (rows := source.read_scenario(file)):
                cases += [Case(row.name, row) for row in rows]
                continue
            problem = source.read(file, needs_tour=True).problem
            case = Case(problem.name or file.stem, problem, file)
            with naming(file):
                if not problem.size:
                    raise InputError("There are no cities in it. Add some.")
                if check:
                    check(case)
        except InputError as error:
            faults.append(str(error))
        else:
            cases.append(case)
    if not cases:
        raise InputError("\n".join(faults))
    for fault in faults:
        notify(f"Error: {fault}")
    if len(kept := distinct(cases)) < len(cases):
        notify("Files that hold the same problem count once.")
    return kept, faults


def own_command() -> str:
    return command_text(sys.argv[1:])


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print_line(aligned(row, widths))


def print_line(text: str) -> None:
    click.echo("".join(filter(str.isprintable, text)))
