"""How well the tile world's learners do on the rows of a scenario, and on the cliff."""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from solver import Settings, solve
from solver.base.bundled import resource
from solver.formats import read_problem
from tests.benchmarks.common import print_table
from tests.support import GRIDMAPS, ROOT

STRIDES = {"arena": 1, "den312d": 4}


def rows(folder):
    for name, stride in STRIDES.items():
        version, *lines = (GRIDMAPS / f"{name}.map.scen").read_text().splitlines()
        files = [GRIDMAPS / f"{name}.map", Path(folder, f"{name}.map.scen")]
        files[1].write_text("\n".join([version, *lines[stride - 1 :: stride]]))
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


def example_rows():
    book = {"preset": "fixed", "rho": 0.5, "epsilon": 0.1, "theta": 1, "iterations": 500}
    cases = [
        ("9-cliff.qtsp", "ρ 0.5, ε 0.1, θ 1, 500 episodes", book, 40),
        ("9-cliff.qtsp", "`best`", {}, 40),
        *(
            ("6-park.qtsp", f"`best`, ε {each}", {"epsilon_min": each, "epsilon_max": each}, 10)
            for each in (0.1, 0.3, 0.5, 0.9)
        ),
    ]
    for file, words, values, seeds in cases:
        problem = read_problem(resource("examples", file))
        for method in ("q-learning", "sarsa"):
            runs = [
                solve(problem, Settings(task="tile-world", method=method, seed=seed, **values))
                for seed in range(1, seeds + 1)
            ]
            lengths = [run.length for run in runs if np.isfinite(run.length)]
            yield (
                problem.name,
                f"{method}, {words}",
                f"{len(lengths)} of {seeds}",
                f"{min(lengths):.3g} to {max(lengths):.3g}" if lengths else "",
                f"{np.mean([run.rewards[-200:] for run in runs]):.0f}",
            )


def main():
    header = ("map", "learner", "episodes", "reached", "exact", "error")
    with TemporaryDirectory() as folder:
        print_table("The tile world", header, rows(folder))
    header = ("example", "learner", "reached", "path", "reward")
    print_table("The cliff, and more exploring", header, example_rows())
