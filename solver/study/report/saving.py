"""Writes a study's files: the report, and the raw results as CSV and JSON."""

import json
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from solver.base.errors import InputError
from solver.base.shell import command_text
from solver.formats import write
from solver.formats.cells.text.delimited import as_text
from solver.formats.file_faults import check_writable
from solver.formats.files import atomic_file, naming
from solver.study.findings import CaseFindings, Findings
from solver.study.plan import Case, Study
from solver.study.report.comparison import report
from solver.study.report.intervals import interval_table
from solver.study.verdict import verdict
from solver.version import __version__

_SUFFIXES = (".html", ".csv", ".json", ".tex")
_COLUMNS = (
    *("problem", "setting", "method", "preset", "seed", "length", "gap_percent"),
    *("iterations", "seconds", "iterations_to_target"),
)


def check_output(path: Path, suffixes: Sequence[str] = _SUFFIXES) -> None:
    """Raise `InputError` if the file could not be written, before any long work is done."""
    with naming(path):
        if path.suffix.lower() not in suffixes:
            raise InputError(f"End the name with {' or '.join(suffixes)}.")
        check_writable(path)


def with_raw_results(path: Path) -> list[Path]:
    """Return the path and, for a report, those of the raw results beside it."""
    suffixes = (".csv", ".json") if path.suffix.lower() == ".html" else ()
    return [path, *(path.with_name(f"{path.stem}-runs{suffix}") for suffix in suffixes)]


def save(path: Path, findings: Findings, command: str, faults: Sequence[str] = ()) -> None:
    if path.suffix.lower() == ".html":
        write_text(path, report(findings, command, faults))
    elif path.suffix.lower() == ".json":
        write_text(path, json.dumps(as_json(findings, command, faults), allow_nan=False))
    elif path.suffix.lower() == ".tex":
        write_text(path, interval_table(findings).latex())
    else:
        runs = all_runs(findings)
        columns = (*_COLUMNS, "reward") if findings.study.task.is_one_path else _COLUMNS
        rows = (["" if run[c] is None else str(run[c]) for c in columns] for run in runs)
        text = as_text([columns, *rows], ",")
        write_text(path, text if text.isascii() else f"\ufeff{text}")


def write_text(path: Path, text: str) -> None:
    with naming(path), atomic_file(path) as file:
        file.write(text.encode(errors="replace"))


def as_json(findings: Findings, command: str, faults: Sequence[str] = ()) -> dict[str, Any]:
    study, overall = findings.study, verdict(findings.cases)
    return {
        "version": __version__,
        "command": command,
        "complete": findings.is_complete,
        "verdict": overall.text,
        "leader": None if overall.leader is None else study.labels[overall.leader],
        "seeds": list(study.seeds),
        "target_gap_percent": study.target_gap,
        "settings": {
            label: each.to_dict()
            for label, each in zip(study.labels, study.contenders, strict=True)
        },
        "problems": [
            {
                "name": found.case.name,
                "cities": found.case.problem.size,
                "reference": found.reference.length if found.has_results else None,
                "reference_kind": found.reference.kind,
            }
            for found in findings.cases
        ],
        "runs": all_runs(findings),
        "faults": [*faults, *findings.faults()],
    }


def all_runs(findings: Findings) -> list[dict[str, Any]]:
    return [run for found in findings.cases for run in _runs(findings.study, found)]


def _runs(study: Study, found: CaseFindings) -> Iterator[dict[str, Any]]:
    for series, settings in zip(found.series, study.contenders, strict=True):
        needed = dict(zip(series.runs, series.iterations_to(study.target_gap), strict=True))
        for seed, run in (series.walks or series.runs).items():
            count = needed.get(seed, math.inf)
            facts = {
                "problem": found.case.name,
                "setting": series.label,
                "method": settings.method,
                "preset": settings.preset,
                "seed": seed,
                "length": None if run.fault else run.length,
                "gap_percent": None if run.fault else series.gap_of(run.length),
                "iterations": run.iterations,
                "seconds": run.seconds,
                "iterations_to_target": int(count) if math.isfinite(count) else None,
                "tour": (run.tour + 1).tolist(),
                "records": run.records.tolist(),
            }
            if run.path is not None:
                facts["path"], facts["rewards"] = run.path.tolist(), run.rewards.tolist()
                facts["reward"] = run.late_reward
            yield facts


def files_of(cases: Sequence[Case], report_path: Path) -> list[str]:
    """Return each problem's file. One that has none is first written beside the report."""
    paths = []
    for number, case in enumerate(cases, 1):
        path = case.path or report_path.with_name(f"{report_path.stem}-problem-{number}.qtsp")
        if case.path is None:
            write(path, case.problem)
        paths.append(str(path))
    return paths


def save_all(report_path: Path, findings: Findings) -> None:
    """Save a study from the window, with its raw results and a command that repeats it."""
    command = _command_for(findings.study, report_path)
    for path in with_raw_results(report_path):
        save(path, findings, command)


def _command_for(study: Study, report_path: Path) -> str:
    words = ["compare", *files_of(study.cases, report_path)]
    if study.task.is_one_path:
        words += ["--task", study.contenders[0].task]
    for file in dict.fromkeys(plugin.file for plugin in study.plugins.values() if plugin.file):
        words += ["--plugin", str(file)]
    swept = [axis.name for axis in study.axes]
    for each in study.contenders[:1] if swept else study.contenders:
        values = [f"{n}={v}" for n, v in each.to_dict().items() if n not in ("task", *swept)]
        words += ["--custom", ",".join(values)]
    for axis in study.axes:
        words += ["--sweep", f"{axis.name}={','.join(map(str, axis.values))}"]
    words += ["--seed", str(study.seeds[0]), "--seeds", str(len(study.seeds))]
    return command_text([*words, "--within", f"{study.target_gap:g}", "--output", str(report_path)])
