"""Under the map: a bar for each vehicle's day, with its stops, its waiting and its load."""

import math
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QToolTip, QWidget

from qtsp_gui.drawing.strokes import faded
from qtsp_gui.state.app_state import AppState
from qtsp_gui.style.theme import LIGHT
from qtsp_gui.style.widgets import plain_tip
from solver.problem.reasons import span_text, time_text
from solver.problem.timetable import Call, Timetable
from solver.reporting.plan_wording import call_text, route_facts, route_faults

_MOST_BARS_IN_SIGHT = 4
_STEPS = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)
_MARGIN, _BAR_HEIGHT, _GAP = 6, 12, 5
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class _Axis(NamedTuple):
    first: float
    last: float
    is_clock: bool
    """If false, the bars begin together, and the axis counts the time since then."""


class TimetableView(QScrollArea):
    def __init__(self, state: AppState) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._state, self.bars = state, Bars(state)
        self.setWidget(self.bars)

    def show_timetables(self, timetables: list[Timetable]) -> None:
        self.bars.show_timetables(timetables)
        self.setFixedHeight(self.bars.top_of(min(len(timetables), _MOST_BARS_IN_SIGHT)))
        self.setVisible(bool(timetables))

    def take_drop(self, on_screen: QPoint) -> None:
        """Give the selected stops to the vehicle whose bar is at this point, if one is."""
        is_inside = self.isVisible() and self.rect().contains(self.mapFromGlobal(on_screen))
        times = self.bars.timetable_at(QPointF(self.bars.mapFromGlobal(on_screen)))
        if is_inside and times:
            self._state.routes.give_to(times.vehicle)


class Bars(QWidget):
    """A click on a stop selects it, and a click on a vehicle's name shows that vehicle alone."""

    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state, self.theme = state, LIGHT
        self._problem = state.problem
        self.timetables: list[Timetable] = []
        self._titles: list[str] = []
        self._axis = _Axis(0, 1, False)
        self.setAccessibleName("Timetable")
        state.document.selection_changed.connect(self.update)

    def show_timetables(self, timetables: list[Timetable]) -> None:
        if timetables is not self.timetables:
            self.timetables, self._problem = timetables, self._state.problem
            self._titles = [
                " · ".join([*route_faults(self._problem, each), *route_facts(self._problem, each)])
                for each in timetables
            ]
            self._axis = _axis_for(timetables)
            self.setAccessibleDescription("\n".join(self._titles))
            self.setMinimumHeight(self.top_of(len(timetables)))
        self.update()

    def top_of(self, place: int) -> int:
        """Return where the vehicle at this place begins, under the axis."""
        line = self.fontMetrics().height()
        has_axis = any(each.has_times for each in self.timetables)
        return line * has_axis + place * (line + _BAR_HEIGHT + _GAP)

    def timetable_at(self, point: QPointF) -> Timetable | None:
        place = (point.y() - self.top_of(0)) // (self.top_of(1) - self.top_of(0))
        is_inside = 0 <= place < len(self.timetables) and 0 <= point.x() < self.width()
        return self.timetables[int(place)] if is_inside else None

    def x_of(self, times: Timetable | None, minutes: float) -> float:
        first, last, is_clock = self._axis
        if times and not is_clock:
            minutes -= times.departure
        return _MARGIN + (minutes - first) / (last - first) * (self.width() - 2 * _MARGIN)

    def _call_at(self, point: QPointF) -> Call | None:
        times = self.timetable_at(point)
        if times is None or not times.has_times or not times.served:
            return None
        if point.y() < self.top_of(self.timetables.index(times)) + self.fontMetrics().height():
            return None

        def distance(call: Call) -> float:
            return max(
                self.x_of(times, call.start) - point.x(), point.x() - self.x_of(times, call.leave)
            )

        nearest = min(times.served, key=distance)
        return nearest if distance(nearest) <= _MARGIN else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        state = self._state
        if call := self._call_at(event.position()):
            state.document.select([call.stop])
        elif times := self.timetable_at(event.position()):
            state.show_alone(None if state.only_vehicle == times.vehicle else times.vehicle)

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().event(event)
        point, text = QPointF(event.pos()), ""
        if call := self._call_at(point):
            text = f"{self._problem.name_of(call.stop)}\n{call_text(self._problem, call)}"
        elif times := self.timetable_at(point):
            text = self._titles[self.timetables.index(times)]
            text += "\nClick to show this vehicle alone, or all again" * self._state.can_show_alone
        QToolTip.showText(event.globalPos(), plain_tip(text, 400), self)
        return True

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.top_of(0):
                self._paint_axis(painter)
            for place, times in enumerate(self.timetables):
                if (
                    self.top_of(place) <= event.rect().bottom()
                    and self.top_of(place + 1) >= event.rect().top()
                ):
                    painter.setOpacity(
                        1 if self._state.only_vehicle in (None, times.vehicle) else 0.35
                    )
                    self._paint_title(painter, place, times)
                    self._paint_bar(painter, place, times)

    def _paint_axis(self, painter: QPainter) -> None:
        (first, last, is_clock), metrics = self._axis, self.fontMetrics()
        least = (last - first) * metrics.horizontalAdvance("0" * 11) / max(self.width(), 1)
        step = next((each for each in _STEPS if each >= least), 10 ** math.ceil(math.log10(least)))
        for count in range(math.ceil(first / step), math.floor(last / step) + 1):
            x, word = self.x_of(None, count * step), time_text if is_clock else span_text
            text = word(self._problem, count * step)
            painter.fillRect(QRectF(x, 2, 1, metrics.height() - 2), QColor(self.theme.muted))
            for place in range(len(self.timetables)):
                top = self.top_of(place) + metrics.height()
                painter.fillRect(QRectF(x, top - 1, 1, _BAR_HEIGHT + 2), QColor(self.theme.border))
            if x + 3 + metrics.horizontalAdvance(text) <= self.width():
                painter.setPen(QColor(self.theme.muted))
                painter.drawText(QPointF(x + 3, metrics.ascent()), text)

    def _paint_title(self, painter: QPainter, place: int, times: Timetable) -> None:
        day, theme = self._problem.day, self.theme
        room = QRectF(
            _MARGIN, self.top_of(place), self.width() - 2 * _MARGIN, self.fontMetrics().height()
        )
        name = day.vehicle_title(times.vehicle) + "  "
        is_named = len(day.vehicles) > 1 or day.vehicles[0].name
        for text, colour, is_bold in (
            (name if is_named else "", theme.vehicle_colour(times.vehicle), True),
            (self._titles[place], theme.text if times.keeps_limits else theme.error, False),
        ):
            font = self.font()
            font.setBold(is_bold)
            painter.setFont(font)
            painter.setPen(QColor(colour))
            metrics = painter.fontMetrics()
            painter.drawText(
                room,
                _LEFT,
                metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room.width())),
            )
            room.setLeft(room.left() + metrics.horizontalAdvance(text))

    def _paint_bar(self, painter: QPainter, place: int, times: Timetable) -> None:
        """Driving is pale, a stop is solid, and waiting is a thin line."""
        theme, top = self.theme, self.top_of(place) + self.fontMetrics().height()
        colour = theme.vehicle_colour(times.vehicle)

        def block(begin: float, end: float, fill: QColor, inset: float = 0) -> None:
            left, right = self.x_of(times, begin), self.x_of(times, end)
            painter.fillRect(
                QRectF(left, top + inset, max(right - left, 1.5), _BAR_HEIGHT - 2 * inset), fill
            )

        if not times.has_times:
            block(0, times.length, faded(colour, 0.6))
            return
        for before, call in zip(times.calls, times.calls[1:], strict=False):
            block(before.leave, call.arrival, faded(colour, 0.35))
            if call.waiting:
                block(call.arrival, call.start, QColor(theme.muted), inset=5)
        selection = set(self._state.document.selection)
        for call in times.served:
            if call.stop in selection:
                block(call.start, call.leave, QColor(theme.text), inset=-2)
            else:
                block(
                    call.start,
                    call.leave,
                    QColor(theme.error if call.late else colour),
                    -2 * bool(call.late),
                )
            painter.fillRect(
                QRectF(self.x_of(times, call.start) - 1, top, 1, _BAR_HEIGHT), QColor(theme.window)
            )


def _axis_for(timetables: list[Timetable]) -> _Axis:
    """Without times, a bar shows the length of its route."""
    is_clock = bool(timetables) and all(each.has_departure for each in timetables)
    first = min(each.departure for each in timetables) if is_clock else 0.0
    ends = [
        (each.end if is_clock else each.working) if each.has_times else each.length
        for each in timetables
    ]
    return _Axis(first, max([first + 1e-3, *ends]), is_clock)
