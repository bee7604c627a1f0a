"""What the printout says: for each vehicle a heading, a map and a block for each stop."""

from collections.abc import Sequence
from functools import partial
from itertools import compress

import numpy as np
import segno
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from qtsp_gui.export.pages import Line, Pages, Picture, Style, width_of, wrapped
from qtsp_gui.export.sheet_maps import RoundMaps, maps_of
from qtsp_gui.style.theme import LIGHT
from solver.base.errors import listed
from solver.formats.geo.navigation_links import directions_link
from solver.formats.geo.points import stops_of
from solver.formats.registry import GPX
from solver.formats.table.itinerary import Entry, Round, itinerary_of
from solver.reporting.wording import count_text
from solver.runs.export_options import ExportOptions
from solver.runs.project import Project

MOST_STOPS_WITH_CODES = 1_000
_MOST_LEFT_OUT = 1_000
_MODULE = 2
"""A square of a QR code has this many pixels, which is about half a millimetre."""
_CODE_VERSION = 5
"""This size of QR code holds 106 characters, which is enough for a link to any place."""
_CODE_ROOM = 92
_BOX, _GAP, _TIME_WIDTH = 15, 9, 92
_TITLE, _HEADING, _NAME = Style(21, True), Style(15, True), Style(14, True)
_PLAIN, _NOTES, _SMALL = Style(13), Style(13, True), Style(11)
_QUIET, _ALERT = Style(10, colour=LIGHT.muted), Style(12, True, LIGHT.error)


class DriverSheet:
    def __init__(self, project: Project) -> None:
        self._project, self._problem, self._plan = project, project.problem, itinerary_of(project)
        self._places = stops_of(project)[1] if GPX.suits(self._problem) else None
        self._maps: dict[tuple[int, int, int], RoundMaps] = {}
        self._shown = set[str]()
        self.parts = self._parts()
        """The label of each part that this plan has and that can be left off, by its key."""

    def _parts(self) -> dict[str, str]:
        plan, problem = self._plan, self._problem
        entries = [*(entry for each in plan.rounds for entry in each.entries), *plan.unserved]
        present = {
            "Address": any(entry.details.address for entry in entries),
            "Coordinates": any(map(self._coordinates, entries)),
            "Phone": any(entry.details.phone for entry in entries),
            "Notes": any(entry.details.notes for entry in entries),
            "Load": any(entry.load for entry in entries),
            "Time at the stop": any(entry.stay for entry in entries),
            "Distances": True,
            "Maps": True,
            "QR codes": self._places is not None and problem.size <= MOST_STOPS_WITH_CODES,
        }
        others = (title for entry in entries for title, _ in entry.details.others)
        columns = {f"column {title}": " ".join(title.split()) or "Untitled" for title in others}
        return {label: label for label, is_there in present.items() if is_there} | columns

    def _coordinates(self, entry: Entry) -> str:
        """Return where a stop is that has no address."""
        if entry.details.address or not self._problem.space.has_coordinates:
            return ""
        return ", ".join(f"{each:.10g}" for each in self._problem.data[entry.stop].round(6))

    def pages(self, options: ExportOptions, width: int, height: int) -> Pages:
        """Lay the sheet out for paper with so many pixels inside its margins."""
        plan, pages = self._plan, Pages(width, height)
        self._shown = self.parts.keys() - options.left_off
        for own in plan.rounds:
            title = " · ".join(filter(None, (own.title, plan.title[:200])))
            pages.new_page()
            self._round(pages, own, title, options.date_text)
            pages.end_part(f"{title} · {options.date_text}")
        if len(plan.rounds) > 1 and (plan.unserved or plan.left_out):
            pages.new_page()
            pages.text(f"{plan.title[:200]} · {options.date_text}", _PLAIN)
            self._remainder(pages)
            pages.end_part(f"On no route · {plan.title[:200]} · {options.date_text}")
        return pages

    def _round(self, pages: Pages, own: Round, title: str, date: str) -> None:
        plan = self._plan
        pages.text(title, _TITLE)
        pages.text(date, _HEADING)
        pages.text(own.summary, _PLAIN)
        for alert in own.alerts:
            pages.text(alert, _ALERT)
        missing = [
            count_text(len(plan.unserved), "stop is", "stops are") + " not served",
            count_text(len(plan.left_out), "row is", "rows are") + " left out",
        ]
        if counts := [*compress(missing, (plan.unserved, plan.left_out))]:
            where = "the end of the list" if len(plan.rounds) == 1 else "the last pages"
            pages.text(f"In the whole plan, {' and '.join(counts)}. See {where}.", _ALERT)
        unprinted = [label for key, label in self.parts.items() if key not in self._shown]
        if self._places is not None and "QR codes" not in self.parts:
            unprinted.append(f"QR codes, which are for up to {MOST_STOPS_WITH_CODES:,} stops")
        if unprinted:
            pages.text(f"Not printed: {', '.join(unprinted)}.", _SMALL)
        pages.skip(6)
        maps = self._maps_of(own, pages) if "Maps" in self._shown else None
        if maps:
            pages.picture(maps.whole)
        remarks = [*_map_remarks(maps), plan.footnote]
        if "QR codes" in self._shown:
            remarks.append("A stop's QR code starts the navigation to it in Google Maps.")
        pages.skip(3)
        pages.text(" ".join(remarks), _QUIET)
        pages.skip(6)
        pages.rule()
        self._blocks(pages, own.entries)
        if len(plan.rounds) == 1:
            self._remainder(pages)
        for numbers, picture in maps.closer if maps else ():
            pages.skip(12)
            if pages.room < picture.height + 40:
                pages.new_page()
            pages.text(f"A closer map for {_stops(numbers, 30)}", _SMALL)
            pages.skip(3)
            pages.picture(picture)

    def _maps_of(self, own: Round, pages: Pages) -> RoundMaps:
        key = own.vehicle, pages.width, pages.height
        if key not in self._maps:
            self._maps[key] = maps_of(self._problem, own, pages.width, int(0.55 * pages.height))
        return self._maps[key]

    def _remainder(self, pages: Pages) -> None:
        plan = self._plan
        for title, rows in (("Not served", plan.unserved), ("Left out", plan.left_out)):
            if not rows:
                continue
            pages.skip(16)
            if pages.room < 150:
                pages.new_page()
            pages.text(title, _HEADING)
            pages.skip(3)
            pages.rule()
            if rows is plan.unserved:
                self._blocks(pages, plan.unserved)
            else:
                for text in plan.left_out[:_MOST_LEFT_OUT]:
                    pages.block({0: wrapped(text, _SMALL, pages.width)}, ())
        if len(plan.left_out) > _MOST_LEFT_OUT:
            pages.text("An exported table lists the other rows that are left out.", _SMALL)

    def _blocks(self, pages: Pages, entries: Sequence[Entry]) -> None:
        number_left = _BOX + _GAP
        time_left = number_left + width_of(str(max(10, len(entries))), _HEADING) + _GAP
        has_times = any(entry.time or entry.window or entry.part for entry in entries)
        left = time_left + (_TIME_WIDTH + _GAP) * has_times
        has_codes = "QR codes" in self._shown
        width = pages.width - left - _CODE_ROOM * has_codes
        for entry in entries:
            times = [*wrapped(entry.time, _HEADING, _TIME_WIDTH)]
            for text in (entry.part, *entry.window.split(", ")):
                times += wrapped(text, Style(12), _TIME_WIDTH)
            number = [Line(str(entry.number), _HEADING)] if entry.number else []
            pictures = [Picture(0, _BOX + 2, _paint_box)] if entry.number and not entry.part else []
            if has_codes and self._places and entry.part != "Start":
                link = directions_link([self._places[entry.stop]], self._problem.space.travel)
                pictures.append(_code(link, pages.width))
            lines = [
                line
                for text, style in self._texts(entry, width)
                for line in wrapped(text, style, width)
            ]
            pages.block({number_left: number, time_left: times} | {left: lines}, pictures)

    def _texts(self, entry: Entry, width: float) -> list[tuple[str, Style]]:
        details = entry.details

        def shown(key: str, text: str) -> str:
            return text if key in self._shown else ""

        address = shown("Address", details.address) if details.address != details.name else ""
        others = [
            shown(f"column {title}", f"{title}: {cell}" if title else cell)
            for title, cell in details.others
        ]
        leg = entry.leg and f"{entry.leg} from the stop before"
        quiet = shown("Time at the stop", entry.stay), shown("Distances", leg)
        place = address or shown("Coordinates", self._coordinates(entry))
        phone = shown("Phone", details.phone)
        if place and phone and width_of(both := f"{place} · {phone}", _PLAIN) <= width:
            place, phone = both, ""
        return [
            (details.name, _NAME),
            (place, _PLAIN),
            *((alert, _ALERT) for alert in entry.alerts),
            (phone, _PLAIN),
            *((text, _PLAIN) for text in (shown("Load", entry.load), *others)),
            (shown("Notes", details.notes), _NOTES),
            (" · ".join(filter(None, quiet)), _QUIET),
        ]


def _stops(numbers: list[int], most: int) -> str:
    return f"stop{'s' * (len(numbers) > 1)} {listed([*map(str, numbers)], most)}"


def _map_remarks(maps: RoundMaps | None) -> list[str]:
    remarks = (
        ["Dots have their numbers on the closer maps after the list."]
        if maps and maps.closer
        else []
    )
    if maps and maps.unnumbered:
        remarks.append(f"There was no room to number {_stops(maps.unnumbered, 12)}.")
    return remarks


def _paint_box(painter: QPainter) -> None:
    painter.setPen(QPen(QColor(LIGHT.text), 1.2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(QRectF(1, 2, _BOX, _BOX))


def _code(link: str, right: int) -> Picture:
    side = _MODULE * (17 + 4 * _CODE_VERSION)
    # With the block's padding, the code has the blank of four squares that a scanner needs.
    return Picture(right - side, side + 2 * _MODULE, partial(_paint_code, link))


def _paint_code(link: str, painter: QPainter) -> None:
    dark = np.array(segno.make(link, error="l", version=_CODE_VERSION).matrix, dtype=np.int8)
    changes, path = np.diff(dark, prepend=0, append=0), QPainterPath()
    runs = zip(np.argwhere(changes > 0).tolist(), np.argwhere(changes < 0).tolist(), strict=True)
    for (row, first), (_, after) in runs:
        path.addRect(first, row + 1, after - first, 1)
    painter.scale(_MODULE, _MODULE)
    painter.fillPath(path, Qt.GlobalColor.black)
