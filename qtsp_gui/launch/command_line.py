"""Declares the commands of `qtsp`. Qt is imported only once a window is wanted."""

import sys
from pathlib import Path
from typing import Any

import click

from qtsp_gui.desktop import failures, log, menu_entry
from qtsp_gui.desktop.ctrl_c import aborting_on_ctrl_c
from qtsp_gui.desktop.system_libraries import require_desktop
from qtsp_gui.export import gif_format, pdf_format
from solver import InputError, __version__
from solver.base.errors import OUT_OF_MEMORY
from solver.base.shell import with_wildcards_expanded
from solver.cli import COMMANDS
from solver.cli.output import FILE, notify


class _Commands(click.Group):
    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        """A first word that is no command is a file for the window."""
        word = Path(args[0])
        if args[0] not in self.commands and (word.exists() or word.suffix or len(word.parts) > 1):
            args = ["window", *args]
        return super().resolve_command(ctx, args)


@click.group(
    cls=_Commands,
    commands=COMMANDS,
    invoke_without_command=True,
    subcommand_metavar="[FILE | COMMAND ...]",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="QTSP")
@click.pass_context
def qtsp(context: click.Context) -> None:
    """Solve travelling salesman problems by reinforcement learning.

    With no command, open the window, on FILE if one is given.
    """
    if context.invoked_subcommand is None:
        context.invoke(window)


@qtsp.command(hidden=True)
@click.argument("file", type=FILE, required=False)
def window(file: Path | None) -> None:
    """Open the window."""
    try:
        require_desktop()
    except InputError as error:
        log.logger().error(error)
        failures.show_without_qt(str(error))
        raise
    from qtsp_gui.launch.application import run_window

    sys.exit(run_window(file))


@qtsp.command("self-test")
@click.option("--screenshot", type=FILE, metavar="FILE", help="Save a picture of the window.")
def self_test(screenshot: Path | None) -> None:
    """Open the window, solve an example with each method, and exit with 0 or 1."""
    try:
        require_desktop()
    except InputError as error:
        notify(f"Self-test failed: {error}")
        sys.exit(1)
    from qtsp_gui.launch.self_test import run_self_test

    sys.exit(run_self_test(screenshot))


@qtsp.command("menu-entry")
@click.option("--remove", is_flag=True, help="Take the entry away again.")
def add_menu_entry(remove: bool) -> None:
    """Add QTSP and its file types to this user's applications menu (Linux)."""
    click.echo(menu_entry.set_installed(not remove))


def _arguments() -> list[str]:
    """Return the arguments. On Windows, click's own expansion would take a[1].tsp for a1.tsp."""
    if sys.platform != "win32":
        return sys.argv[1:]
    takes_value = set()
    for command in qtsp.commands.values():
        for option in command.params:
            if isinstance(option, click.Option) and not option.is_flag:
                takes_value.update(option.opts)
    return with_wildcards_expanded(sys.argv[1:], takes_value)


def run() -> None:
    try:
        with aborting_on_ctrl_c():
            pdf_format.register()
            gif_format.register()
            qtsp(_arguments(), prog_name="qtsp")
    except InputError as error:
        notify(f"Error: {error}")
        sys.exit(2)
    except MemoryError:
        notify(f"Error: {OUT_OF_MEMORY}")
        sys.exit(2)
