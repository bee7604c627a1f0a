import math
from pathlib import Path
from typing import TYPE_CHECKING

import click

from solver.base.shell import command_text
from solver.cli.output import (
    FILE,
    check_keeps_inputs,
    json_option,
    notify,
    print_json,
    written_first,
)
from solver.cli.progress import TerminalObserver
from solver.formats import read_problem
from solver.formats.files import naming
from solver.formats.model_file import check_model_path, write_model
from solver.network.model import load_model
from solver.reporting.wording import count_text, length_text, seconds_text
from solver.runs.settings import PARAMETERS
from solver.training import problems

if TYPE_CHECKING:
    from solver.training.training import Training

_USUAL_SECONDS = 60


@click.command("train")
@click.option("--output", metavar="FILE.npz", type=FILE, required=True, help="Save the model here.")
@click.option(
    "--time-limit", metavar="SECONDS", help=f"Default: {_USUAL_SECONDS}, without --steps."
)
@click.option("--steps", metavar="N", type=click.IntRange(0), help="Train for this many steps.")
@click.option("--seed", metavar="N", help="The same seed and steps give the same model again.")
@click.option("--threads", metavar="N", help="Default: all cores.")
@click.option(
    "--cities",
    metavar="N",
    type=click.IntRange(problems.FEWEST_CITIES, problems.MOST_CITIES),
    help=f"Train on problems of up to this size. Default: {problems.USUAL_CITIES}.",
)
@click.option("--like", metavar="FILE", type=FILE, help="Train on problems like this one.")
@click.option("--model", metavar="FILE.npz", type=FILE, help="Go on from this model.")
@json_option
def train_command(
    output: Path,
    steps: int | None,
    cities: int | None,
    like: Path | None,
    model: Path | None,
    as_json: bool,
    **options: str | None,
) -> None:
    """Train a network to build routes. Ctrl-C saves what it has learned so far."""
    seconds, seed, threads = (
        None if (text := options[name]) is None else PARAMETERS[name].checked(text, name)
        for name in ("time_limit", "seed", "threads")
    )
    seconds = seconds or (_USUAL_SECONDS if steps is None else math.inf)
    most_steps = math.inf if steps is None else steps
    check_model_path(output)
    check_keeps_inputs([output], [like])
    start, source = load_model(model) if model else None, problems.random_source(cities)
    if like:
        problem = read_problem(like, notify)
        with naming(like):
            source = problems.source_like(problem, cities)

    from solver.training.training import Training  # it loads numba

    training = Training(source, seed, start)
    first_step = training.model.steps

    def show_progress() -> None:
        share = max(training.seconds / seconds, (training.model.steps - first_step) / most_steps)
        length = length_text(training.curve[-1].length)
        observer.show(share, f"step {training.model.steps:,} · unseen problems {length}")

    with TerminalObserver() as observer:
        observer.take_over_ctrl_c()
        training.run(observer, most_steps, seconds, threads, show_progress)
    with written_first([output], lambda path: write_model(path, training.model)):
        (_print_json if as_json else _print)(training, output)


def _print(training: "Training", output: Path) -> None:
    first, last = training.curve[0], training.curve[-1]
    steps = count_text(last.steps - first.steps, "step")
    click.echo(f"Trained for {steps} in {seconds_text(training.seconds)} · seed {training.seed}")
    unseen = count_text(len(training.unseen), "unseen problem")
    click.echo(f"Mean length on {unseen} of {training.unseen[0].size:,} cities:")
    lengths = {"the network before": first.length, "the network now": last.length}
    for name, length in sorted((lengths | training.rivals).items(), key=lambda each: -each[1]):
        click.echo(f"  {name:22}{length_text(length)}")
    options = ["--method", "network", "--model", str(output)]
    click.echo(f"To use it: {command_text(['solve', 'FILE', *options])}")


def _print_json(training: "Training", output: Path) -> None:
    first, last = training.curve[0], training.curve[-1]
    print_json(
        {
            "output": str(output),
            "seed": training.seed,
            "steps": last.steps - first.steps,
            "seconds": training.seconds,
            "cities": training.unseen[0].size,
            "length": last.length,
            "others": training.rivals,
            "curve": [{"step": each.steps, "length": each.length} for each in training.curve],
        }
    )
