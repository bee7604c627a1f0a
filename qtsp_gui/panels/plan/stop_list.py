"""Plan's one list of stops, with its search, its filter and the menu that changes the order."""

import math
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QLineEdit, QToolButton, QWidget

from qtsp_gui.panels.plan.columns import NUMBER, TICK, Columns
from qtsp_gui.panels.plan.rows import Kind, Section, Showing, Sieve, listed_rows, sections_of
from qtsp_gui.panels.plan.stop_form import StopForm
from qtsp_gui.panels.plan.stop_model import vehicle_swatch
from qtsp_gui.panels.plan.stop_table import StopTable
from qtsp_gui.state.app_state import AppState
from qtsp_gui.style.theme import Theme
from qtsp_gui.style.widgets import column, row
from solver.reporting.plan_wording import tells_times

_QUEUED = Qt.ConnectionType.QueuedConnection


class StopList(QWidget):
    address_entered = Signal(str)
    row_wanted_back = Signal(int)
    """It gives the place of a row that could not be read, among those that are left out."""

    def __init__(self, state: AppState, order_menu: QAction) -> None:
        super().__init__()
        self._state, self._document = state, state.document
        self._sieve = Sieve()
        self._listed: tuple[object, ...] = ()
        self._sections: list[Section] = []
        self._columns = Columns(state, has_clock_times=False)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the stops")
        self.filter = QComboBox(minimumContentsLength=11)
        self.filter.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.filter.setAccessibleName("Stops to show")
        self.order_button = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.order_button.setDefaultAction(order_menu)
        self.table = table = StopTable(state.document)
        self.form = StopForm(state)
        layout = column(table, self.form, stretch=(1, 0))
        layout.insertLayout(0, row(self.search, self.filter, self.order_button, spacing=4))
        self.setLayout(layout)

        self.search.textChanged.connect(lambda text: self._sift(search=text.strip()))
        self.filter.activated.connect(self._filter_chosen)
        table.horizontalHeader().sectionClicked.connect(self._sort_by)
        # Queued, since an edit lists the rows afresh while Qt is still busy with the cell.
        table.stops.typed.connect(self._take_typed, _QUEUED)
        table.stops.ticked.connect(self._toggle, _QUEUED)
        table.dropped.connect(state.routes.move)
        refusal = "The list is sorted. To drag a row, click the title “No.” first."
        table.drag_refused.connect(partial(state.editor.refused.emit, refusal))
        state.document.replaced.connect(self._start_over)
        state.arranged.connect(self._forget_rows)

    def set_theme(self, theme: Theme) -> None:
        self.table.stops.set_theme(theme)
        self._forget_rows()

    def _forget_rows(self) -> None:
        self._listed = ()

    def refresh(self) -> None:
        """List the rows afresh if the stops or their routes have changed."""
        state, shown = self._state, self._state.runs.shown
        solution = shown.result.solution if shown and shown.result.solution.routes else None
        listing = state.problem, solution, state.only_vehicle
        if len(self._listed) and all(a is b for a, b in zip(listing, self._listed, strict=True)):
            return
        is_new_order = not self._listed or solution is not self._listed[1]
        self._listed, times = listing, state.runs.timetables
        self._sections = sections_of(state.problem, solution, times)
        has_clock_times = tells_times(state.problem) and any(each.has_departure for each in times)
        self._columns = Columns(state, has_clock_times)
        showing = self._sieve.showing if state.only_vehicle is None else Showing.ALL
        self._sift(vehicle=state.only_vehicle, showing=showing)
        self.form.refresh()
        if is_new_order:
            self.table.reveal_selection()

    def show_top(self) -> None:
        """A new plan is read from its top, where any stops that are not served stand."""
        if self.table.is_in_use:
            self.table.scrollToTop()

    def _start_over(self) -> None:
        self._sieve = Sieve()
        self.search.clear()
        self._sift()

    def _sift(self, **changes: object) -> None:
        problem, columns = self._state.problem, self._columns
        if not self._listed or self._listed[0] is not problem:
            return
        self._sieve = sieve = replace(self._sieve, **changes)  # type: ignore[arg-type]
        sorting = next((each for each in columns.all if each.title == sieve.sorted_by), None)
        is_found = partial(columns.has_words, search=sieve.search)
        rows = listed_rows(problem, self._sections, sieve, is_found, sorting and sorting.sort_key)
        table, header = self.table, self.table.horizontalHeader()
        table.stops.invitation = f"Add a stop: type its {self._what_to_type()}"
        table.show_rows(problem, rows, columns.all)
        table.is_in_route_order = sorting is None
        header.setSortIndicatorShown(sorting is not None)
        if sorting:
            orders = Qt.SortOrder.AscendingOrder, Qt.SortOrder.DescendingOrder
            header.setSortIndicator(columns.all.index(sorting), orders[sieve.is_descending])
        self._offer_filters()

    def _offer_filters(self) -> None:
        day, sieve = self._state.problem.day, self._sieve
        self.filter.clear()
        self.filter.addItems([each.value for each in Showing])
        for vehicle in range(len(day.vehicles)) if self._state.can_show_alone else ():
            swatch = vehicle_swatch(self.table.stops.theme, vehicle)
            self.filter.addItem(swatch, day.vehicle_title(vehicle))
        is_all = sieve.vehicle is None
        place = [*Showing].index(sieve.showing) if is_all else len(Showing) + (sieve.vehicle or 0)
        self.filter.setCurrentIndex(place)

    def _filter_chosen(self, place: int) -> None:
        is_vehicle = place >= len(Showing)
        self._state.show_alone(place - len(Showing) if is_vehicle else None)
        self._sift(showing=Showing.ALL if is_vehicle else [*Showing][place])

    def _sort_by(self, place: int) -> None:
        """Clicks on a title sort upwards, then downwards, and then by the routes again."""
        title, sieve = self._columns.all[place].title, self._sieve
        is_again = title == sieve.sorted_by
        if title in (TICK, NUMBER) or (is_again and sieve.is_descending):
            title = ""
        self._sift(sorted_by=title, is_descending=is_again)

    def _toggle(self, place: int) -> None:
        """A tick counts for all selected rows, if its own is among them."""
        rows, day = self.table.stops.rows, self._state.day
        clicked, selection = rows[place], self._document.selection
        if clicked.kind is Kind.STOP:
            day.take_out(selection if clicked.stop in selection else [clicked.stop])
        elif self._state.problem.left_out[clicked.place].absent:
            chosen = {index.row() for index in self.table.selectionModel().selectedRows()}
            places = [rows[at].place for at in chosen if rows[at].kind is Kind.LEFT_OUT]
            absent = [at for at in places if self._state.problem.left_out[at].absent]
            day.bring_back(absent if clicked.place in absent else [clicked.place])
        elif self._state.editor.may_place():
            self.row_wanted_back.emit(clicked.place)

    def _take_typed(self, place: int, column_place: int, text: str) -> None:
        typed_in, edit = self.table.stops.rows[place], self._columns.all[column_place].edit
        if typed_in.kind is Kind.NEW:
            self._add(text)
        elif edit:
            edit(typed_in.stop, text)

    def _what_to_type(self) -> str:
        adapter = self._document.adapter
        by_place = ", ".join(["name", *adapter.axes]).lower()
        return f"address, or {by_place}" if adapter.takes_streets else by_place

    def _add(self, text: str) -> None:
        """Take a name with two coordinates, or on a street map an address."""
        separator = next((mark for mark in "\t;" if mark in text), ",")
        parts = [part.strip() for part in text.rsplit(separator, 2)]
        place = [
            self._document.adapter.coordinate(part, axis) for axis, part in enumerate(parts[-2:])
        ]
        if len(place) == 2 and not any(map(math.isnan, place)):
            stop = self._state.problem.size
            self._state.editor.add_typed("".join(parts[:-2]), place)
            if stop < self._state.problem.size:
                self.table.city_picked.emit(stop)
        elif self._document.adapter.takes_streets:
            self.address_entered.emit(text)
        else:
            self._state.editor.refused.emit(f"Type the stop's {self._what_to_type()}, with commas.")
