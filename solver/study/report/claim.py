import math
from collections.abc import Iterator, Sequence
from typing import Any

from solver.base.svg import LETTER_WIDTH, Colours, Drawing, Scale, log_scale
from solver.runs.catalogue import METHODS, TOUR
from solver.study.claim import (
    CLAIMED_ERROR,
    CLAIMED_FACTORS,
    OTHER_SHAPES,
    TASK_WORDS,
    WAYS,
    WELL_CHOSEN,
    ClaimStudy,
    Row,
    ladder,
)
from solver.study.report.html_page import Page
from solver.study.report.table import Table
from solver.version import __version__

TITLE = "The paper's claim"
CLAIM = (
    "Fedorov and Nechyporenko (CEUR-WS Vol. 3309, 2022) report a mean squared error of 0.05 after "
    "300 iterations of Q-learning or SARSA and 10 of Ant-Q, about 7 and 10 times sooner with "
    "schedules than with constants. They do not define the error. Our reading is the mean over "
    "seeds of ((length − optimum) / optimum)²."
)
KEY = (
    "A cell gives the first N of 1, 2, 5, 10, 20, … that reaches 0.05, and in brackets the error "
    "at the paper's own N."
)


def cell_text(row: Row, method: str, way: str) -> str:
    if (found := row.findings.get((method, way))) is None:
        return "…" if method in row.methods else "–"
    reached = f"{found.reached_at:,}" if found.reached_at else f"not by {ladder(method)[-1]:,}"
    error = f"{found.missed} missed" if found.missed else f"{found.error:.3f}"
    return f"{reached} ({error})"


def table(study: ClaimStudy, method: str) -> list[list[str]]:
    rows = (row for row in study.rows if method in row.methods)
    return [[row.name, *(cell_text(row, method, way) for way in study.ways)] for row in rows]


def whole_table(study: ClaimStudy) -> Table:
    groups = [(method.label, table(study, name)) for name, method in METHODS.items()]
    return Table(("problem (cities)", *study.ways), groups, "method", (verdict(study), KEY))


def _finished(study: ClaimStudy, method: str, task: str) -> list[Row]:
    rows = (row for row in study.rows if row.task == task)
    return [row for row in rows if all((method, way) in row.findings for way in study.ways)]


def _is_in_time(row: Row, method: str) -> bool:
    return row.findings[method, WAYS[0]].error <= CLAIMED_ERROR


def _sentence(count: int, total: int, what: str, where_true: str, if_never: str) -> str:
    if not count:
        return f"{if_never}."
    share = f"all {total}" if count == total else f"{count} of the {total}"
    return f"{where_true} on {f'{share} {what}s' if total > 1 else f'the one {what}'}."


def conclusions(study: ClaimStudy, method: str) -> Iterator[str]:
    """Yield what was found for a method: for tours, and then for the tile world."""
    factor = CLAIMED_FACTORS[method]
    for task, (what, opening) in TASK_WORDS.items():
        if rows := _finished(study, method, task):
            count = sum(_is_in_time(row, method) for row in rows)
            goal = "reach 0.05 by the paper's N"
            words = f"The schedules {goal}", f"The schedules never {goal}"
            sentences = [_sentence(count, len(rows), what, *words)]
            for way in WAYS[1:]:
                count = sum(_is_sooner(row, method, way) for row in rows)
                quick = f"{factor} times as quick as {way} constants"
                words = f"They are {quick}", f"They are never {quick}"
                sentences.append(_sentence(count, len(rows), what, *words))
            if study.compares_shapes:
                sentences += (_shape_sentence(rows, method, shape) for shape in OTHER_SHAPES)
            yield opening + " ".join(sentences)


def _shape_sentence(rows: Sequence[Row], method: str, shape: str) -> str:
    errors = [
        (row.findings[method, shape].error, row.findings[method, WAYS[0]].error) for row in rows
    ]
    lower, higher = (
        sum(own < linear for own, linear in errors),
        sum(own > linear for own, linear in errors),
    )
    return (
        f"The {shape} shape has a lower error than the paper's linear one on {lower} of "
        f"{len(rows)}, and a higher one on {higher}."
    )


def verdict(study: ClaimStudy) -> str:
    """Return for each method whether both parts of the claim hold, on the tours so far."""
    sentences = []
    for name, method in METHODS.items():
        if rows := _finished(study, name, TOUR):
            held = sum(_is_in_time(row, name) and _is_sooner(row, name, WAYS[1]) for row in rows)
            claim = f"For {method.label} the claim"
            words = f"{claim} holds", f"{claim} does not hold"
            sentences.append(_sentence(held, len(rows), "problem", *words))
    if not sentences:
        return "No verdict yet."
    return " ".join(sentences if study.progress == 1 else ["So far:", *sentences])


def chart(study: ClaimStudy, size: tuple[int, int], colours: Colours) -> Drawing:
    """Draw the error at the paper's N: a dot for each problem, by method and way."""
    drawing = Drawing("Error at the paper's N; a dot is a problem, lower is better", size, colours)
    ways = study.ways
    errors = {
        (method, way): [row.findings[method, way].error for row in _finished(study, method, TOUR)]
        for method in METHODS
        for way in ways
    }
    largest = max([1.0, *(e for each in errors.values() for e in each if e < math.inf)])
    step = len(ways) + 1
    ticks = [
        (step * place + step / 2 - 1, each.label) for place, each in enumerate(METHODS.values())
    ]
    across = Scale(-1, step * len(METHODS) - 1, ticks)
    drawing.frame(across, log_scale(0, largest, shift=CLAIMED_ERROR / 5), "", grid=False)
    level = drawing.y(CLAIMED_ERROR)
    drawing.line([drawing.left, drawing.right], [level] * 2, colours.text, 1, (5, 3))
    drawing.text(drawing.right, level - 4, "claimed", "end")
    for (method, way), found in errors.items():
        x = drawing.x(step * list(METHODS).index(method) + ways.index(way))
        for error in found:
            fill = drawing.style(ways.index(way))[0]
            y = drawing.y(min(error, largest))
            drawing.add("circle", cx=x, cy=y, r=4.5, fill=fill, fill_opacity=0.75)
    x = drawing.left
    for place, way in enumerate(ways):
        drawing.text(x, drawing.height - 6, f"● {way}", "start", fill=drawing.style(place)[0])
        x += LETTER_WIDTH * (len(way) + 3)
    return drawing


def _is_sooner(row: Row, method: str, way: str) -> bool:
    own, other = (row.findings[method, each].reached_at for each in (WAYS[0], way))
    return own is not None and own * CLAIMED_FACTORS[method] <= (other or ladder(method)[-1])


def add_details(page: Page, study: ClaimStudy, faults: Sequence[str] = ()) -> Page:
    """Add what follows the verdict and the chart to a page, and return it."""
    page.add("p", CLAIM)
    page.add("p", f"{KEY} Each N is run anew, with the seeds 1 to {study.seeds[-1]}.")
    for fault in (*faults, *study.faults):
        page.add("p", fault, "fault")
    for name, method in METHODS.items():
        page.add("h2", f"{method.label}, for which the paper has N = {method.paper_iterations}")
        page.add("p", " ".join(conclusions(study, name)))
        page.add_table(("problem (cities)", *study.ways), table(study, name))
    page.add("h2", "Settings")
    rows = [("schedules", "0.9 → 0.1", "0.9 → 0.1", "0.1 → 0.9"), ("mid-range", *["0.5"] * 3)]
    rows += [(f"well-chosen, {n}", *map(str, each.values())) for n, each in WELL_CHOSEN.items()]
    page.add_table(("", "ρ", "ε", "θ"), rows)
    if study.compares_shapes:
        page.add("p", "The paper's schedules are linear. The other shapes have the same ends.")
    return page


def report(study: ClaimStudy, command: str, faults: Sequence[str] = ()) -> str:
    page = Page(TITLE)
    page.add("p", verdict(study), "verdict")
    page.add_drawings([chart(study, (548, 300), Colours())])
    if study.progress < 1:
        faults = [*faults, "The study was stopped early."]
    add_details(page, study, faults)
    optima = [(row.name, f"{row.reference.length:,.6g}", row.reference.kind) for row in study.rows]
    page.add_table(("problem", "optimum", "which is the"), optima)
    page.add_command(command, "This gives the same figures again.")
    return page.html()


def as_json(study: ClaimStudy, faults: Sequence[str] = ()) -> dict[str, Any]:
    return {
        "version": __version__,
        "complete": study.progress == 1,
        "seeds": list(study.seeds),
        "results": [
            {
                "problem": row.name,
                "task": row.task,
                "optimum": row.reference.length,
                "optimum_kind": row.reference.kind,
                "method": method,
                "way": way,
                "reached_at": found.reached_at,
                "tried_up_to": found.reached_at or ladder(method)[-1],
                "error_at_paper_n": None if found.missed else found.error,
                "missed_at_paper_n": found.missed,
            }
            for row in study.rows
            for (method, way), found in sorted(row.findings.items())
        ],
        "faults": [*faults, *study.faults],
    }
