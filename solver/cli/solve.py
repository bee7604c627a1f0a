import sys
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from solver.base.errors import InputError
from solver.cli.export_options import export_options
from solver.cli.output import (
    FILE,
    check_keeps_inputs,
    json_option,
    notify,
    print_json,
    written_first,
)
from solver.cli.problem_options import ProblemSource, problem_options
from solver.cli.progress import RecordingObserver, TerminalObserver
from solver.cli.settings_options import (
    MethodChoice,
    model_option,
    parameter_help,
    settings_from,
    settings_options,
)
from solver.formats import write
from solver.formats.files import naming
from solver.formats.project_revisions import revision_of, save_new_run
from solver.formats.q_table import check_q_path, write_q_table
from solver.formats.registry import PROJECT, format_of, writable_format
from solver.problem import Problem
from solver.reporting.command_line import as_text
from solver.reporting.day_report import day_facts, timetable_lines
from solver.reporting.optima import KnownOptimum, known_optimum
from solver.reporting.wording import (
    count_text,
    ends_text,
    journey_facts,
    method_text,
    no_learning_text,
    result_line,
)
from solver.runs.export_options import ExportOptions
from solver.runs.project import Project
from solver.runs.result import Result
from solver.runs.settings import Settings
from solver.solving.prove import solve_and_prove
from solver.solving.solve import solve


@click.command("solve", epilog=parameter_help())
@click.argument("file", type=FILE)
@click.option("--method", type=MethodChoice(), help=f"Default: {Settings.method}.")
@settings_options
@model_option
@problem_options
@click.option(
    "--output",
    "outputs",
    metavar="FILE",
    type=FILE,
    multiple=True,
    help="Write the route (.xlsx, .csv, .pdf, .gpx, .kml, .geojson, .html, .tour, .sol), the "
    "problem (.tsp), an animation of the run (.gif) or all (.qtsp). Repeatable.",
)
@click.option(
    "--q-table", metavar="FILE", type=FILE, help="Write the whole table of Q (.csv, .npz)."
)
@click.option(
    "--prove",
    is_flag=True,
    help="Also find a lower bound and, where it fits the time, prove the route the shortest.",
)
@export_options
@json_option
def solve_command(
    file: Path,
    source: ProblemSource,
    outputs: tuple[Path, ...],
    q_table: Path | None,
    prove: bool,
    as_json: bool,
    exported: ExportOptions,
    **options: Any,
) -> None:
    """Solve FILE without a window. Ctrl-C prints the best route so far."""
    revision = revision_of(file) if format_of(file) is PROJECT else None
    project = source.read(file, needs_tour=True)
    problem, settings = project.problem, settings_from(options, saved=project.settings)
    if options["target"] is not None and settings.target:
        settings = replace(settings, target=settings.target * problem.unit_length)
    for output in outputs:
        if writable_format(output, problem) is PROJECT and format_of(file) is PROJECT:
            continue  # a project loses nothing by gaining a run
        check_keeps_inputs([output], [file, source.cities, source.roads.file])
    recorder = None
    if any(writable_format(output).needs_replay for output in outputs):
        recorder = RecordingObserver(slow_start=settings.abilities.has_local_search)
    if q_table:
        check_q_path(q_table)
        check_keeps_inputs([q_table], [file, source.cities])
        if q_table.resolve() in map(Path.resolve, outputs):
            raise InputError(f"{q_table}: The route goes there too. Choose another name for Q.")
        outputs = (*outputs, q_table)
    # What a plug-in prints must not spoil the JSON.
    with naming(file), recorder or TerminalObserver() as observer, redirect_stdout(sys.stderr):
        result = (solve_and_prove if prove else solve)(problem, settings, observer)
    planned = result.settings or settings
    if options["method"] and (remark := no_learning_text(planned, problem)):
        notify(remark)
    if prove and not problem.is_plain:
        notify("The bound and the proof cannot keep hours, loads or vehicles, so there is neither.")

    optimum = known_optimum(problem)
    optimum = optimum and optimum.unless_beaten_by(result.length)
    replay = recorder.replay if recorder else ()
    solved = Project(
        problem, settings, (*project.runs, result), len(project.runs), replay, exported
    )

    def save(path: Path) -> None:
        if path is q_table:
            write_q_table(path, result, problem)
        elif revision and path.resolve() == file.resolve():
            save_new_run(path, solved, revision, as_text(notify))
        else:
            write(path, solved, notify)

    with written_first(outputs, save):
        if as_json:
            print_json(_as_json(problem, planned, result, optimum))
        else:
            _print(problem, planned, result, optimum)


def _print(
    problem: Problem, settings: Settings, result: Result, optimum: KnownOptimum | None
) -> None:
    click.echo(result_line(result, problem, optimum))
    facts = (
        count_text(problem.size, "city", "cities"),
        ends_text(problem),
        method_text(settings),
        f"seed {settings.seed}" if settings.uses("seed") else "",
        count_text(result.iterations, "iteration") if settings.uses("iterations") else "",
    )
    click.echo(" · ".join(filter(None, facts)))
    if problem.has_day:
        for line in timetable_lines(problem, result.solution):
            click.echo("".join(filter(str.isprintable, line)))
        return
    for route in result.solution.routes:
        names = (" → " if problem.names else " ").join(map(problem.name_of, route.tolist()))
        click.echo(f"Route: {''.join(filter(str.isprintable, names))}")


def _as_json(
    problem: Problem, settings: Settings, result: Result, optimum: KnownOptimum | None
) -> dict[str, Any]:
    def shown(length: float) -> float:
        return length / problem.unit_length if problem.in_miles else length

    return {
        "length": shown(result.length),
        "unit": problem.unit or None,
        **journey_facts(result.solution.journey(problem)),
        "tour": (result.tour + 1).tolist(),
        "names": problem.names and [problem.names[city] for city in result.tour.tolist()],
        **day_facts(problem, result.solution),
        "cities": problem.size,
        "left_out": [{"row": each.row, "reason": each.reason} for each in problem.left_out],
        "open": problem.is_open,
        "method": settings.method,
        "preset": settings.preset,
        "seed": settings.seed,
        "iterations": result.iterations,
        "seconds": result.seconds + result.proof_seconds,
        "distance_seconds": result.distance_seconds,
        "known_optimum": optimum and optimum.length,
        "known_optimum_matched_by": optimum and ("content" if optimum.by_content else "name"),
        "lower_bound": result.lower_bound and shown(result.lower_bound),
        "optimal": result.optimal,
        "found_by": result.exact_solver or settings.method,
        "stage": result.stage,
        "ending": result.ending,
        "settings": settings.to_dict(),
    }
