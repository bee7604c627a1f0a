"""Leads from problems and settings to a table with intervals, for scripts and notebooks."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solver.base.deferred import DeferredModule
from solver.base.errors import InputError, quoted
from solver.base.svg import Colours, plain
from solver.formats import read_problem
from solver.problem import Problem
from solver.runs.observer import Observer
from solver.runs.settings import Settings
from solver.study.findings import Findings
from solver.study.journal import Journal
from solver.study.plan import MAX_RUNS, USUAL_SEEDS, Case, Study, distinct
from solver.study.pool import IN_THIS_PROCESS
from solver.study.report import charts
from solver.study.report.intervals import interval_table
from solver.study.running import run_study
from solver.study.verdict import verdict

if TYPE_CHECKING:
    from solver.study.report import saving
else:
    saving = DeferredModule("solver.study.report.saving")

Source = Problem | str | PathLike[str]
_CHART_SIZE = (460, 280)


class Comparison:
    """It prints as a table, and shows as a table with plots in a notebook."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._table = interval_table(findings)

    @property
    def verdict(self) -> str:
        """This sentence names the best setting, and says whether its lead is more than noise."""
        return verdict(self._findings.cases).text

    @property
    def runs(self) -> list[dict[str, Any]]:
        """Each run has the keys that it has in the JSON of `qtsp compare`."""
        return saving.all_runs(self._findings)

    def latex(self) -> str:
        """Return the table as a `tabular` that needs no package."""
        return self._table.latex()

    def save(self, path: str | PathLike[str]) -> None:
        """Write the table as .tex, the report as .html, or every run as .csv or .json."""
        saving.check_output(Path(path))
        saving.save(Path(path), self._findings, command="")

    def __repr__(self) -> str:
        return self._table.text()

    def _repr_html_(self) -> str:
        parts = [self._table.html()]
        for found in filter(lambda found: found.measured, self._findings.cases):
            curves = charts.convergence(found, "iterations", _CHART_SIZE, Colours())
            boxes = charts.boxes(found, _CHART_SIZE, Colours())
            if any(each.walks for each in found.series):
                curves = charts.rewards(found, _CHART_SIZE, Colours())
            parts.append(f"<h4>{plain(found.case.name)}</h4>")
            drawings = [curves, boxes]
            if self._findings.study.task.is_one_path:
                drawings.append(charts.rewards(found, _CHART_SIZE, Colours()))
            parts += [drawing.svg(stands_alone=True) for drawing in drawings]
        # Without these classes, a notebook sets the text between two dollar signs as a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def compare(
    problems: Source | Iterable[Source],
    settings: Settings | Iterable[Settings] | Mapping[str, Settings],
    seeds: int = USUAL_SEEDS,
    parallel: bool = False,
) -> Comparison:
    """Run each of the settings on each problem or file, with the seeds from 1 to `seeds`.

    A mapping gives the settings their names in the table. With `parallel`, each core gets a
    process, so a script must call this under `if __name__ == "__main__":`.
    """
    if not isinstance(seeds, int) or not 1 <= seeds <= MAX_RUNS:
        raise InputError(f"seeds must be a count from 1 to {MAX_RUNS:,}, not {quoted(seeds)}.")
    if isinstance(problems, Problem | str | PathLike):
        problems = [problems]
    if isinstance(settings, Settings):
        settings = [settings]
    names: tuple[str, ...] = ()
    if isinstance(settings, Mapping):
        names, settings = tuple(map(str, settings)), settings.values()
    contenders = tuple(settings)
    for each in contenders:
        if not isinstance(each, Settings):
            raise InputError(f"{quoted(each)} is no setting. Give one as Settings(method=…).")
    cases = distinct(_case(source, number) for number, source in enumerate(problems, 1))
    study, journal = Study(cases, contenders, range(1, seeds + 1), names=names), Journal()
    study.refusals()
    # Another process cannot be handed a lambda, or a function from a notebook.
    parallel = parallel and not any(each.has_own_schedule for each in contenders)
    run_study(study, journal, Observer(), None if parallel else IN_THIS_PROCESS)
    findings = Findings(study, journal)
    if not any(found.has_results for found in findings.cases):
        raise InputError("\n".join(findings.faults()))
    return Comparison(findings)


def _case(source: Source, number: int) -> Case:
    if isinstance(source, Problem):
        return Case(source.name or f"Problem {number}", source)
    if not isinstance(source, str | PathLike):
        raise InputError(f"{quoted(source)} is no problem. Give a Problem, or the name of a file.")
    problem = read_problem(path := Path(source))
    return Case(problem.name or path.stem, problem, path)
