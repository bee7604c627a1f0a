import math
import sys
import time
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import Any

import click
import numpy as np

from solver.base.arrays import Floats
from solver.base.errors import InputError
from solver.cli.output import FILE, json_option, notify, print_json
from solver.cli.problem_options import neighbours_option, with_neighbours
from solver.cli.progress import TerminalObserver
from solver.cli.settings_options import MethodChoice, settings_from, settings_options
from solver.formats import read_project
from solver.formats.files import naming
from solver.formats.registry import SCENARIO, format_of
from solver.formats.scenario import Scenario, read_rows
from solver.problem import Problem
from solver.reporting.command_line import as_text
from solver.reporting.wording import count_text
from solver.runs.catalogue import TILE_WORLD
from solver.runs.settings import Settings
from solver.solving.solve import plan, solve
from solver.solving.warm_up import load_kernels
from solver.spaces.grid.tile_map import TileMap

# Scenario files give as few as two decimals.
_TOLERANCE = 0.01
_MOST_LINES_NAMED = 5


@click.command("paths")
@click.argument("map_file", metavar="MAP", type=FILE)
@click.argument("scenario_file", metavar="SCEN", type=FILE)
@neighbours_option
@click.option(
    "--method",
    type=MethodChoice(TILE_WORLD),
    help="Learn each path in the tile world, and compare it with the exact one.",
)
@settings_options
@json_option
def paths_command(
    map_file: Path, scenario_file: Path, neighbours: str | None, as_json: bool, **options: Any
) -> None:
    """Print the length of the shortest path for each row of the scenario SCEN on MAP."""
    learning = options["method"] is not None
    if not learning and any(value for name, value in options.items() if name != "threads"):
        raise InputError("Learning options need a learner. Add --method q-learning or sarsa.")
    settings = settings_from(options, TILE_WORLD) if learning else settings_from(options)
    if format_of(map_file) is SCENARIO:
        raise InputError(f"{map_file}: This is a scenario. Give the map first, then the scenario.")
    project = read_project(map_file, notify)
    with naming(map_file):
        project = replace(project, problem=with_neighbours(project.problem, neighbours), shown=None)
        grid = project.grid()
    with naming(scenario_file):
        scenario = read_rows(scenario_file)
        scenario.check_fits(grid, map_file.name, as_text(notify))
    load_kernels(notify)
    from solver.spaces.grid.distance_matrix import pair_lengths

    started = time.perf_counter()
    with TerminalObserver() as observer:
        exact = pair_lengths(grid, scenario.starts, scenario.goals, observer, settings.threads)
    report: dict[str, Any] = {"lengths": _listed(exact)}
    if grid.diagonal:
        report["differing_lines"] = _differing_lines(scenario, exact)
    if learning:
        # What a plug-in prints must not spoil the JSON.
        with naming(map_file), redirect_stdout(sys.stderr):
            report |= _learn(grid, scenario, exact, settings)
    report["seconds"] = time.perf_counter() - started

    if as_json:
        print_json(report)
        return
    for length, shortest in zip(report["lengths"], exact, strict=True):
        missing = "no path" if math.isinf(shortest) else "goal missed"
        click.echo(missing if length is None else f"{length:.8f}")
    if learning:
        click.echo(_summary(report))


def _listed(lengths: Floats) -> list[float | None]:
    return [None if math.isinf(length) else length for length in lengths.tolist()]


def _differing_lines(scenario: Scenario, exact: Floats) -> list[int]:
    differs = ~np.isclose(exact, scenario.lengths, rtol=0, atol=_TOLERANCE)
    lines = [scenario.lines[row] for row in np.flatnonzero(differs)]
    if lines:
        named = ", ".join(map(str, lines[:_MOST_LINES_NAMED]))
        notify(
            f"The scenario states another length in {count_text(len(lines), 'row')}: "
            f"line {named}{', …' if len(lines) > _MOST_LINES_NAMED else '.'}"
        )
    return lines


def _learn(grid: TileMap, scenario: Scenario, exact: Floats, settings: Settings) -> dict[str, Any]:
    rows, learned = np.flatnonzero(np.isfinite(exact)), np.full(len(exact), np.inf)
    with TerminalObserver() as progress:
        for done, row in enumerate(rows):
            progress.show(done / len(rows), f"row {done + 1:,} of {len(rows):,}")
            world = Problem.from_map(grid, [scenario.starts[row], scenario.goals[row]])
            settings = plan(world, settings)  # the seed that is drawn first serves every row
            learned[row] = solve(world, settings).length
    reached = np.isfinite(learned)
    errors = (learned[reached] - exact[reached]) / np.maximum(exact[reached], 1)
    return {
        "lengths": _listed(learned),
        "exact_lengths": _listed(exact),
        "mean_squared_relative_error": float(np.mean(errors**2)) if len(errors) else None,
        "exact": int(np.count_nonzero(np.abs(errors) < 1e-9)),
        "reached": len(errors),
        "missed": len(rows) - len(errors),
        "no_path": len(exact) - len(rows),
        "method": settings.method,
        "preset": settings.preset,
        "seed": settings.seed,
        "settings": settings.to_dict(),
    }


def _summary(report: dict[str, Any]) -> str:
    error = report["mean_squared_relative_error"]
    return (
        f"Of {count_text(report['reached'] + report['missed'], 'row')} with a path, "
        f"{report['reached']:,} reached the goal, {report['exact']:,} at the exact length, and "
        f"{report['missed']:,} missed it. Mean squared relative error where it was reached: "
        f"{'none' if error is None else format(error, '.3g')}. Seed {report['seed']}."
    )
