import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from solver.base.deferred import DeferredModule
from solver.base.errors import InputError
from solver.cli import studies
from solver.cli.output import FILE, json_option, notify, print_json, written_first
from solver.cli.problem_options import ProblemSource, problem_options
from solver.runs.catalogue import METHODS
from solver.study import claim

if TYPE_CHECKING:
    from solver.study.report import claim as claim_report
    from solver.study.report import saving
else:
    saving = DeferredModule("solver.study.report.saving")
    claim_report = DeferredModule("solver.study.report.claim")


@click.command("claim")
@click.argument("files", metavar="[FILE...]", type=FILE, nargs=-1)
@click.option("--shapes", is_flag=True, help="Also try exponential, cosine and step schedules.")
@studies.seeds_option
@studies.threads_option
@problem_options
@click.option("--output", metavar="REPORT.html", type=FILE, help="Also write a report.")
@json_option
def claim_command(
    files: tuple[Path, ...],
    source: ProblemSource,
    shapes: bool,
    seed_count: int,
    threads: int | None,
    output: Path | None,
    as_json: bool,
) -> None:
    """Test the paper's claim on each FILE, or on the built-in examples. It takes minutes."""
    if output:
        saving.check_output(output, [".html"])
    if files:
        cases, faults = studies.read_cases(files, source, claim.check_case)
    elif source.has_options:
        raise InputError("Options for a problem need its file. Name one, or leave them out.")
    else:
        cases, faults = tuple(claim.example_cases()), []
    study = claim.ClaimStudy(cases, seed_count, shapes)
    with studies.StudyObserver(lambda: study.progress) as observer:
        study.run(observer, threads)

    for fault in study.faults:
        notify(fault)

    def write_report(path: Path) -> None:
        saving.write_text(path, claim_report.report(study, studies.own_command(), faults))

    with written_first([output] if output else [], write_report):
        if as_json:
            print_json(claim_report.as_json(study, faults))
        else:
            _print(study)
    if faults or study.faults:
        sys.exit(2)


def _print(study: claim.ClaimStudy) -> None:
    click.echo(f"{claim_report.verdict(study)}\n\n{claim_report.CLAIM}\n{claim_report.KEY}")
    for name, method in METHODS.items():
        click.echo()
        studies.print_table([(method.label, *study.ways), *claim_report.table(study, name)])
        click.echo(" ".join(claim_report.conclusions(study, name)))
