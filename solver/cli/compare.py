import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from solver.base.deferred import DeferredModule
from solver.base.errors import InputError
from solver.cli import studies
from solver.cli.output import (
    FILE,
    check_keeps_inputs,
    json_option,
    notify,
    print_json,
    written_first,
)
from solver.cli.problem_options import ProblemSource, problem_options
from solver.cli.settings_options import MethodChoice, assigned, model_option, plugin_option
from solver.runs.catalogue import TASKS, TOUR
from solver.runs.plugins import plugins
from solver.runs.presets import PRESETS
from solver.runs.settings import MAX_SEED, METHODS_BY_TASK, PARAMETERS, Settings
from solver.study.findings import Findings
from solver.study.journal import Journal
from solver.study.plan import (
    SET_BY_THE_STUDY,
    USUAL_TARGET_GAP,
    Axis,
    Study,
    crossed,
    swept,
)
from solver.study.report import summary
from solver.study.running import run_study
from solver.study.verdict import verdict

if TYPE_CHECKING:
    from solver.study.report import saving
else:
    saving = DeferredModule("solver.study.report.saving")


@click.command("compare")
@click.argument("files", metavar="FILE...", type=FILE, nargs=-1, required=True)
@click.option(
    "--task",
    type=click.Choice(TASKS),
    default=TOUR,
    help="Default: tour. In the tile world, each row of a scenario is a problem.",
)
@click.option(
    "--method",
    "methods",
    type=MethodChoice(),
    multiple=True,
    help="Default: the paper's and plug-ins.",
)
@plugin_option
@model_option
@click.option(
    "--preset",
    "presets",
    type=click.Choice(PRESETS),
    multiple=True,
    help="Default: published and fixed; in the tile world, best.",
)
@click.option(
    "--custom",
    "customs",
    metavar="NAME=VALUE,...",
    multiple=True,
    help="Settings of your own, such as method=sarsa,preset=fixed,epsilon=0.1.",
)
@click.option(
    "--set", "assignments", metavar="NAME=VALUE", multiple=True, help="Wherever it applies."
)
@click.option(
    "--sweep",
    "sweeps",
    metavar="NAME=VALUE,...",
    multiple=True,
    help="Try these values under one method and preset. Once, or twice for a heat map.",
)
@studies.seeds_option
@click.option(
    "--seed", type=click.IntRange(0, MAX_SEED), default=1, metavar="N", help="The first seed."
)
@click.option("--iterations", metavar="N", help="For each run. Default: each method's own.")
@click.option("--time-limit", metavar="SECONDS", help="For each run.")
@click.option(
    "--within",
    default=str(USUAL_TARGET_GAP),
    metavar="PERCENT",
    help=f"Count the iterations to this gap. Default: {USUAL_TARGET_GAP:g}.",
)
@studies.threads_option
@problem_options
@click.option(
    "--output",
    "outputs",
    metavar="FILE",
    type=FILE,
    multiple=True,
    help="REPORT.html, with REPORT-runs.csv and .json beside it; a .csv or .json; or a .tex with "
    "the table. Repeatable.",
)
@json_option
def compare_command(
    files: tuple[Path, ...],
    source: ProblemSource,
    outputs: tuple[Path, ...],
    as_json: bool,
    **options: Any,
) -> None:
    """Compare methods on each FILE over many seeds. The same command resumes after Ctrl-C."""
    axes = tuple(Axis.of(*each) for each in assigned(options["sweeps"], "--sweep").items())
    contenders = _contenders(options, axes)
    within = PARAMETERS["target"].checked(options["within"].removesuffix("%"), "--within")
    paths = [path for output in outputs for path in saving.with_raw_results(output)]
    for path in paths:
        saving.check_output(path)
    check_keeps_inputs(paths, [*files, source.cities])
    cases, faults = studies.read_cases(files, source, task=contenders[0].task)
    seeds = range(options["seed"], options["seed"] + options["seed_count"])
    study = Study(cases, contenders, seeds, within, axes)
    for refusal in study.refusals():
        notify(f"Left out: {refusal}")

    journal = Journal(outputs[0].with_name(f"{outputs[0].name}.partial") if outputs else None)
    if earlier := Findings(study, journal).finished:
        notify(f"Resuming: {earlier:,} of {study.run_count:,} runs are done.")
    others = len(journal.outcomes) - earlier
    with studies.StudyObserver(lambda: (len(journal.outcomes) - others) / study.run_count) as watch:
        run_study(study, journal, watch, options["threads"])

    findings, command = Findings(study, journal), studies.own_command()
    for fault in findings.faults():
        notify(fault)
    with written_first(paths, lambda path: saving.save(path, findings, command, faults)):
        if as_json:
            print_json(saving.as_json(findings, command, faults))
        else:
            _print(findings)
    if not findings.is_complete:
        resumes = " The same command goes on from here." if outputs else ""
        notify(f"Stopped after {findings.finished:,} of {study.run_count:,} runs.{resumes}")
    elif faults or not any(found.has_results for found in findings.cases):
        sys.exit(2)  # the journal stays, for when the file has been put right
    else:
        journal.discard_file()


def _contenders(options: dict[str, Any], axes: Sequence[Axis]) -> tuple[Settings, ...]:
    methods, presets = options["methods"], options["presets"]
    budget = {name: options[name] for name in ("iterations", "time_limit") if options[name]}
    model = {"model": options["model"]} if options["model"] else {}
    values = assigned(options["assignments"], "--set", model) | budget
    customs = [assigned(text.split(","), "--custom") for text in options["customs"]]
    if "task" in values:
        raise InputError("The task is no parameter. Give it as --task.")
    for name in SET_BY_THE_STUDY:
        if any(name in each for each in (values, *customs)):
            raise InputError(f"A comparison sets {name} itself. See qtsp compare --help.")
    task = options["task"]
    found = [
        Settings.from_dict({"task": task, "method": _method_for(task)} | budget | each)
        for each in customs
    ]
    if methods or presets or not customs:
        methods = methods or ([_method_for(task)] if axes else [*METHODS_BY_TASK[task], *plugins()])
        presets = presets or ([_preset_for(task, axes)] if axes else TASKS[task].presets_to_compare)
        found = crossed(methods, presets, values, task) + found
    elif options["assignments"]:
        raise InputError("--set goes with --method and --preset. Put the value into --custom.")
    if axes and len(found) > 1:
        raise InputError("A sweep is of one method under one preset. Name only one of each.")
    return swept(found[0], axes) if axes else tuple(found)


def _method_for(task: str) -> str:
    return next(iter(METHODS_BY_TASK[task]))


def _preset_for(task: str, axes: Sequence[Axis]) -> str:
    """Return the first preset to which all the swept parameters apply."""
    parameters = [PARAMETERS[axis.name] for axis in axes]
    presets = (*TASKS[task].presets_to_compare, *PRESETS)
    return next((p for p in presets if all(p in each.presets for each in parameters)), presets[0])


def _print(findings: Findings) -> None:
    study = findings.study
    for found in filter(lambda found: found.has_results, findings.cases):
        studies.print_line(f"{found.case.name}: {summary.reference_text(found)}".strip())
        rows = ([cell.text for cell in summary.cells(study, found, each)] for each in found.series)
        studies.print_table([list(summary.titles(study)), *rows])
        click.echo()
    click.echo(verdict(findings.cases).text)
