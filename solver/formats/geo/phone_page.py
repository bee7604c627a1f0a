"""The plan as one page for a phone, with a card for each stop. It loads nothing from elsewhere."""

import base64
import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from html import escape
from typing import IO

from solver.base.bundled import resource
from solver.base.notices import Notify
from solver.formats.geo.navigation_links import MOST_WAYPOINTS, directions_link, place_link
from solver.formats.geo.points import stops_of
from solver.formats.table.itinerary import Entry, Round, itinerary_of
from solver.reporting.wording import count_text
from solver.runs.project import Project

_PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; style-src {style_hash}; script-src {script_hash}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer"><title>{title}</title>
<style>{style}</style></head><body><h1>{title}</h1><p>{date}</p>
<noscript><p class="alert">This viewer forgets the ticks. Open the file in a browser.</p></noscript>
<p class="alert" id="forgets" hidden>This browser forgets the ticks when the page is closed.</p>
{body}
<button id="clear" hidden>Remove all ticks</button>
<p class="quiet">Navigate opens Google Maps, which then gets that place. {footnote}</p>
<script>{script}</script></body></html>
"""
_PHONE_NUMBER = re.compile(r"\+?\d(?:[-. \xa0()]{0,3}\d)++")
_AREA_CODE = re.compile(r"((?:^|[,;])[^\d,;]*\d(?:[ ()]*\d){1,5}) ?/ ?")
"""A slash follows an area code, as in 089/123456. Any later one parts two numbers."""
_FEWEST_DIGITS, _MOST_DIGITS = 5, 17


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    plan, cards = itinerary_of(project), _Cards(project)
    body = []
    if plan.unserved:
        count = count_text(len(plan.unserved), "stop is", "stops are")
        body.append(_paragraph(f"{count} not served, and listed at the end.", "alert"))
    for each in plan.rounds:
        body += cards.round(each, is_open=len(plan.rounds) == 1)
    if plan.unserved:
        body += ["<h2>Not served</h2>", *map(cards.card, plan.unserved)]
    body += (_paragraph(f"Left out: {text}", "quiet") for text in plan.left_out)
    style, script = (resource(f"phone_page.{end}").read_text("utf-8") for end in ("css", "js"))
    page = _PAGE.format(
        title=escape(plan.title),
        date=project.export_options.date_text,
        body="\n".join(body),
        footnote=escape(plan.footnote),
        style=style,
        style_hash=_permission(style),
        script=script,
        script_hash=_permission(script),
    )
    file.write(page.encode("utf-8", "replace"))


def _permission(source: str) -> str:
    """Return what lets a browser use this style or script, and no other."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


def _paragraph(text: str, kind: str = "") -> str:
    opening = f'<p class="{kind}" dir="auto">' if kind else '<p dir="auto">'
    return f"{opening}{escape(text)}</p>" if text else ""


def _link(address: str, text: str, kind: str = "") -> str:
    marked = f' class="{kind}"' if kind else ""
    return f'<a{marked} href="{escape(address)}">{escape(text)}</a>'


def dialled_numbers(cell: str) -> list[str]:
    """Return each phone number of a cell as it is dialled."""
    cell = _AREA_CODE.sub(r"\1 ", cell[:200])
    found = _PHONE_NUMBER.findall(re.sub(r"(?<=\d) ?\(0\)", " ", cell))  # as in +41 (0)79
    numbers = (re.sub(r"[^+0-9]", "", each) for each in found)
    return [each for each in numbers if _FEWEST_DIGITS <= len(each) <= _MOST_DIGITS]


class _Cards:
    def __init__(self, project: Project) -> None:
        self._places, self._travel = stops_of(project)[1], project.problem.space.travel
        self._day = project.problem.name, project.export_options.date
        self._seen = Counter[object]()

    def _key(self, *what: object) -> str:
        """Return a name to store a tick under. It survives a new plan of the same day."""
        self._seen[what] += 1
        return hashlib.sha256(ascii((self._day, what, self._seen[what])).encode()).hexdigest()[:16]

    def round(self, own: Round, is_open: bool) -> Iterator[str]:
        yield f'<details class="round" data-key="{self._key(own.title)}"{" open" * is_open}>'
        yield f"<summary><h2>{escape(own.title or 'Stops')}</h2>"
        yield '<span class="count"></span></summary>'
        yield _paragraph(own.summary, "quiet")
        yield from (_paragraph(alert, "alert") for alert in own.alerts)
        yield from map(self.card, own.entries)
        yield '<details class="quiet"><summary>Several stops at once in Google Maps</summary>'
        for first in range(0, len(own.entries) - 1, MOST_WAYPOINTS + 1):
            part = own.entries[first : first + MOST_WAYPOINTS + 2]
            goal = f"stop {part[-1].number}" if part[-1].number else "the start"
            link = directions_link([self._places[entry.stop] for entry in part], self._travel)
            yield f"<p>{_link(link, f'From stop {first + 1} to {goal}')}</p>"
        yield "</details></details>"

    def card(self, entry: Entry) -> str:
        details, place = entry.details, self._places[entry.stop]
        actions = [_link(directions_link([place], self._travel), "Navigate", "main")]
        numbers = dialled_numbers(details.phone)
        actions += [_link(f"tel:{n}", f"Call {n}" if numbers[1:] else "Call") for n in numbers]
        if entry.number and not entry.part:
            key = self._key(details.name, *place)
            actions.append(f'<label><input type="checkbox" data-key="{key}">Done</label>')
        facts = " · ".join(filter(None, (entry.part, entry.window, entry.load, entry.stay)))
        parts = (
            "<article><header>",
            f'<span class="number">{entry.number}</span>' if entry.number else "",
            f'<h3 dir="auto">{escape(details.name)}</h3>',
            f'<span class="time">{entry.time}</span></header>',
            _paragraph(details.address if details.address != details.name else ""),
            _paragraph(facts),
            *(_paragraph(alert, "alert") for alert in entry.alerts),
            _paragraph(details.notes, "notes"),
            *(_paragraph(f"{title}: {cell}" if title else cell) for title, cell in details.others),
            f'<p class="quiet">{escape(details.phone)}{" · " * bool(details.phone)}',
            f"{_link(place_link(place), 'Other map app')}</p>",
            f'<div class="actions">{"".join(actions)}</div></article>',
        )
        return "".join(parts)
