"""How well the tile world's learners do on every row of a scenario."""

import json
import subprocess
import sys

from tests.benchmarks.common import print_table
from tests.support import GRIDMAPS, ROOT


def rows():
    for name in ("arena", "den312d"):
        files = [GRIDMAPS / f"{name}.map", GRIDMAPS / f"{name}.map.scen"]
        for preset in ("best", "published"):
            for method in ("q-learning", "sarsa"):
                options = ["--method", method, "--preset", preset, "--seed", "1", "--json"]
                command = [sys.executable, ROOT / "main.py", "paths", *files, *options]
                report = json.loads(subprocess.check_output(command))
                count = report["reached"] + report["missed"]
                yield (
                    name,
                    f"{method}, `{preset}`",
                    report["settings"]["iterations"],
                    f"{report['reached']} of {count}",
                    report["exact"],
                    f"{report['mean_squared_relative_error']:.1g}".replace("e-0", "e-"),
                )


def main():
    header = ("map", "learner", "episodes", "reached", "exact", "error")
    print_table("The tile world", header, rows())
