"""Keeps the finished runs. With a file, it adds a line for each, so that a study can resume."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from solver.formats.files import naming
from solver.study.outcome import Outcome, Reference


class Journal:
    def __init__(self, path: Path | None = None) -> None:
        self.outcomes: dict[tuple[str, int], Outcome] = {}
        """The key is that of `Study.keys`, with the seed."""
        self.references: dict[str, Reference | None] = {}
        """The key is the problem's fingerprint."""
        self._path = path
        if path and path.exists():
            with naming(path), path.open("rb") as lines:
                for line in lines:
                    # A line that was cut off costs only its run.
                    with suppress(ValueError, TypeError, KeyError, OverflowError, RecursionError):
                        self._load_entry(json.loads(line))

    def _load_entry(self, entry: dict[str, Any]) -> None:
        if "reference" in entry:
            length, kind = entry["reference"]
            self.references[entry["problem"]] = Reference(length + 0, kind)  # + 0 refuses a text
            return
        self.outcomes[entry["key"], entry["seed"]] = Outcome(
            length=entry["length"] + 0,
            iterations=int(entry["iterations"]),
            seconds=float(entry["seconds"]),
            tour=np.array(entry["tour"], dtype=np.int32),
            records=np.array(entry["records"], dtype=float).reshape(-1, 3),
            fault=str(entry.get("fault", "")),
            path=entry.get("path") and np.array(entry["path"], dtype=np.int32).reshape(-1, 2),
            shortest=entry.get("shortest") and float(entry["shortest"]),
            late_reward=float(entry.get("late_reward", np.nan)),
            rewards=np.array(entry.get("rewards", ()), dtype=float).reshape(-1, 2),
        )

    def add_outcome(self, key: str, seed: int, outcome: Outcome) -> None:
        self.outcomes[key, seed] = outcome
        if outcome.iterations or not outcome.fault:  # a run that was refused is tried again
            self._append({"key": key, "seed": seed} | vars(outcome))

    def add_reference(self, fingerprint: str, reference: Reference | None) -> None:
        self.references[fingerprint] = reference
        if reference:
            self._append({"problem": fingerprint, "reference": reference})

    def keep_only(self, keys: set[str]) -> None:
        self.outcomes = {run: each for run, each in self.outcomes.items() if run[0] in keys}

    def _append(self, entry: dict[str, Any]) -> None:
        if self._path:
            with naming(self._path), self._path.open("a", encoding="utf-8") as file:
                file.write(f"\n{json.dumps(entry, default=np.ndarray.tolist)}")

    def discard_file(self) -> None:
        if self._path:
            with naming(self._path):
                self._path.unlink(missing_ok=True)
