from collections.abc import Sequence
from functools import partial

from solver.base.svg import Colours
from solver.reporting.wording import count_text, method_text
from solver.runs.settings import PARAMETERS, Settings
from solver.solving.solve import automatic_iterations
from solver.study.findings import CaseFindings, Findings
from solver.study.plan import SET_BY_THE_STUDY, Study
from solver.study.report import charts, summary
from solver.study.report.html_page import Page
from solver.study.verdict import verdict

_SIZE = (548, 330)


def report(findings: Findings, command: str, faults: Sequence[str] = ()) -> str:
    """Return the study as an HTML page. `faults` tell of the files that could not be read."""
    study, cases = findings.study, findings.cases
    sweeps = f"A sweep of {method_text(study.contenders[0])}"
    page = Page(sweeps if study.axes else "A comparison of methods")
    page.add("p", verdict(cases).text, "verdict")
    if not findings.is_complete:
        page.add("p", f"Stopped after {findings.finished:,} of {study.run_count:,} runs.", "fault")
    for fault in (*faults, *findings.faults()):
        page.add("p", fault, "fault")
    if study.axes:
        page.add_drawings([charts.sweep(study, cases, _SIZE, Colours())])
    for found in cases:
        cities = count_text(found.case.problem.size, "city", "cities")
        size = study.task.label.lower() if study.task.is_one_path else cities
        page.add("h2", f"{found.case.name}, {size}")
        if found.has_results:
            _add_case(page, study, found)
    page.add("h2", "Settings")
    rows = [
        (f"{place + 1}. {method_text(each)}", _parameters(each, study))
        for place, each in enumerate(study.contenders)
    ]
    page.add_table(("Setting", "Parameters"), rows)
    page.add(
        "p",
        f"Each ran on one thread, with the seeds {study.seeds[0]} to {study.seeds[-1]}. Verdicts "
        "are paired t-tests over the seeds at the 5% level, corrected for the number of pairs; "
        "± gives a 95% interval. A box holds the middle half of the runs, and its line all.",
    )
    page.add("p", " ".join(f"{title}: {tip}." for title, tip in summary.titles(study).items()))
    is_timed = any(each.time_limit for each in study.contenders)
    page.add_command(
        command,
        "The budget is in seconds, so the lengths will differ a little."
        if is_timed
        else "The budget is in iterations, so this gives the same routes again.",
    )
    return page.html()


def _add_case(page: Page, study: Study, found: CaseFindings) -> None:
    own_verdict = verdict([found]).text if len(study.cases) > 1 else ""
    page.add("p", f"{own_verdict} {summary.reference_text(found)}".strip())
    curves = partial(charts.convergence, found, size=_SIZE, colours=Colours())
    boxes = charts.boxes(found, _SIZE, Colours())
    drawings = [curves("iterations"), boxes, curves("seconds")] if found.measured else []
    if study.task.is_one_path:
        drawings.insert(0, charts.rewards(found, _SIZE, Colours()))
    page.add_drawings(drawings)
    rows = [summary.cells(study, found, series) for series in found.series]
    page.add_sortable_table(summary.titles(study), rows)


def _parameters(settings: Settings, study: Study) -> str:
    values = {n: settings.value(n) for n in settings.applicable() if n not in SET_BY_THE_STUDY}
    values |= {name: value for name, value in settings.to_dict().items() if name in values}
    if not (settings.iterations or settings.time_limit):
        counts = (automatic_iterations(case.problem, settings) for case in study.cases)
        values["iterations"] = " or ".join(map(str, dict.fromkeys(counts)))
    return ", ".join(
        f"{name} {PARAMETERS[name].unset if value is None else value}"
        for name, value in values.items()
    )
