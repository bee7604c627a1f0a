"""The commands that need no window, one a file."""

from solver.cli.claim import claim_command
from solver.cli.compare import compare_command
from solver.cli.convert import convert_command
from solver.cli.length import length_command
from solver.cli.paths import paths_command
from solver.cli.solve import solve_command
from solver.cli.train import train_command

COMMANDS = (
    solve_command,
    compare_command,
    claim_command,
    train_command,
    length_command,
    convert_command,
    paths_command,
)
