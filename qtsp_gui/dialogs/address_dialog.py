"""Shows what the map has for each address, and lets the user settle the doubtful ones."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QListWidget,
    QPushButton,
    QSplitter,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from qtsp_gui.canvas.address_box import AddressBox
from qtsp_gui.canvas.place_picker import PlacePicker
from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.waiting import wait_for
from qtsp_gui.style.widgets import boxed, column, label, plain_tip, row
from solver import InputError
from solver.base.arrays import Floats2D
from solver.formats.addresses.book import AddressBook
from solver.formats.addresses.lookup import verdict
from solver.formats.addresses.match import Candidate, Kind, Match
from solver.reporting.wording import count_text

_NAME, _ADDRESS, _MATCH, _TAKEN = 1, 2, 3, 4
_ADVICE = {
    Kind.HOUSE: "The map has this house. If the place is wrong, click the right one.",
    Kind.PLACE: "The map has a place of this name. If it is the wrong one, click the right one.",
    Kind.STREET: "The map has only the street. Keep its middle, or click on the house.",
    Kind.SEVERAL: "Several places fit. Pick one, or click the place.",
    Kind.NONE: "{map} does not have this address.{reason} Spell it otherwise, or click the place.",
    Kind.PICKED: "This place was picked before. If it is wrong, click the right one.",
    Kind.CLICKED: "This place was clicked before. If it is wrong, click the right one.",
}
_IF_WRONG = "If that is wrong, spell it otherwise or click the place."
_REMEMBERING = "What you settle is remembered: see Edit → Remembered addresses."


def _is_doubtful(match: Match | None) -> bool:
    return match is not None and not match.is_certain


def _state(match: Match | None) -> str:
    """Return the few words under which a row is listed and counted."""
    if match is None:
        return "left out"
    if match.is_remembered:
        return "remembered"
    if match.other_towns:
        return "town assumed"
    return "corrected" if match.changes and match.kind is not Kind.STREET else match.kind.value


def _show_address(item: QTreeWidgetItem, address: str) -> None:
    item.setText(_ADDRESS, address[:200] or "(empty)")
    item.setToolTip(_ADDRESS, plain_tip(address))


def review_addresses(
    parent: QWidget,
    book: AddressBook,
    matches: Mapping[int, Match],
    names: Mapping[int, str],
    near: Floats2D | None = None,
    old_place: tuple[float, float] | None = None,
) -> dict[int, Match] | None:
    """Return the rows that are kept, each with a place, or None if the user cancels."""
    dialog = AddressDialog(parent, book, matches, names, near, old_place)
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted:
        return None
    settled = {row: match for row, match in dialog.settled.items() if match}
    decided = (
        match
        for row, match in settled.items()
        if (match != matches[row] or not match.is_certain) and match.place != old_place
    )
    try:
        if book.remembered:
            book.remembered.remember(decided)
    except InputError as error:
        messages.show_failure(parent, error)
    return settled


class AddressDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        book: AddressBook,
        matches: Mapping[int, Match],
        names: Mapping[int, str],
        near: Floats2D | None,
        old_place: tuple[float, float] | None = None,
    ) -> None:
        """Show `matches` by row number, which is 0 for a typed address, among the stops `near`.

        `old_place` is that of a stop whose address is being changed.
        """
        super().__init__(parent)
        self.setWindowTitle("Check the addresses" if len(matches) > 1 else "Check the address")
        self._book = book
        self.settled: dict[int, Match | None] = dict(matches)
        """The match of each row, which is None if the row is left out."""
        self._found = {
            n: match if _is_doubtful(match) else book.find(match.respelt or match.address)
            for n, match in matches.items()
        }
        self._addresses = {number: match.address for number, match in matches.items()}
        self._rows = sorted(
            matches, key=lambda n: (bool(matches[n].place), not _is_doubtful(matches[n]))
        )
        known = [match.place for match in matches.values() if match.place]
        self._near = np.reshape(known, (-1, 2)) if near is None else near

        self.summary, self.advice = label(role="heading", wrap=True), label(wrap=True)
        self.table = self._list(names)
        self.spelling = AddressBox("Address to look up")
        self.spelling.setMaxLength(300)
        self.spelling.book, self.spelling.near = lambda: book, lambda: self._near
        self.candidates = QListWidget()
        self.candidates.setAccessibleName("Candidates")
        self.candidates.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 10)
        self.map = PlacePicker(book.streets)
        self.look_up = QPushButton("Look &up", autoDefault=False)
        self.leave_out = QPushButton("&Leave this row out", autoDefault=False)
        self.go_on = QPushButton("&Next in doubt", autoDefault=False)
        self.keep_place = QPushButton("&Keep the stop where it is", autoDefault=False)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self.ok = buttons.button(standard.Ok)
        self._arrange(buttons)

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.table.currentItemChanged.connect(self._show_row)
        self.candidates.currentRowChanged.connect(self._pick)
        self.map.candidate_clicked.connect(self.candidates.setCurrentRow)
        self.map.place_clicked.connect(self._place)
        self.look_up.clicked.connect(self._look_up)
        self.spelling.returnPressed.connect(self._look_up)
        self.leave_out.clicked.connect(self._leave_out)
        self.go_on.clicked.connect(self._go_on)
        self.keep_place.setVisible(old_place is not None)
        if old_place:
            self.keep_place.clicked.connect(lambda: self._place(*old_place))
        self._show_state()
        self._select(0)

    def _list(self, names: Mapping[int, str]) -> QTreeWidget:
        table = QTreeWidget()
        table.setRootIsDecorated(False)
        table.setUniformRowHeights(True)
        table.setAccessibleName("Addresses")
        table.setHeaderLabels(["Row", "Name", "Address", "Match", "Taken as"])
        table.setColumnHidden(_NAME, not names)
        for number in self._rows:
            name = " ".join(names.get(number, "").split())
            item = QTreeWidgetItem(table, [str(number), name[:200]])
            item.setToolTip(_NAME, plain_tip(name))
            _show_address(item, self._found[number].address)
        header, modes = table.header(), QHeaderView.ResizeMode
        header.setStretchLastSection(False)
        header.setSectionResizeMode(modes.ResizeToContents)
        header.setSectionResizeMode(_NAME, modes.Interactive)
        header.setSectionResizeMode(_ADDRESS, modes.Stretch)
        header.setSectionResizeMode(_TAKEN, modes.Stretch)
        return table

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        searching = boxed(row(self.spelling, self.look_up))
        details = column(self.advice, searching, self.candidates, self.map)
        details.setStretchFactor(self.map, 1)
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(self.table)
        halves.addWidget(boxed(details))
        halves.setSizes([760, 440])
        layout = column(self.summary, halves, margin=12, spacing=8)
        layout.setStretchFactor(halves, 1)
        remembering = label(_REMEMBERING if self._book.remembered else "", "note", wrap=True)
        below = self.leave_out, self.go_on, self.keep_place, remembering, buttons
        layout.addLayout(row(*below, stretch=(0, 0, 0, 1, 0)))
        self.setLayout(layout)
        is_typed = self._rows == [0]
        for widget in (self.summary, self.table, self.leave_out, self.go_on):
            widget.setVisible(not is_typed)
        self.resize(620 if is_typed else min(1220, self.screen().availableSize().width()), 580)

    @property
    def _row(self) -> int:
        return self._rows[self.table.currentIndex().row()]

    def _select(self, line: int) -> None:
        self.table.setCurrentIndex(self.table.model().index(line, 0))

    def _show_row(self) -> None:
        found, settled = self._found[self._row], self.settled[self._row]
        reason = f" {found.reason}".rstrip()
        advice = _ADVICE[found.kind].format(map=self._book.streets.name[:60], reason=reason)
        self.advice.setText(f"{verdict(found)} {_IF_WRONG}" if found.changes else advice)
        self.spelling.setText(found.address)
        self.candidates.blockSignals(True)
        self.candidates.clear()
        self.candidates.addItems(
            [
                f"{n}. {each.label or 'The clicked place'}"
                for n, each in enumerate(found.candidates, 1)
            ]
        )
        self.candidates.blockSignals(False)
        places = [each.place for each in (*found.candidates, *(settled or found).candidates)]
        shown = np.array(places) if places else self._book.places_in_town(found.address)
        self.map.look_at(shown if len(shown) else self._near)
        self._show_place()

    def _show_place(self) -> None:
        places = [each.place for each in self._found[self._row].candidates]
        settled = self.settled[self._row]
        chosen = settled.place if settled else None
        self.map.mark(np.reshape(places, (-1, 2)), chosen)
        self.candidates.blockSignals(True)
        self.candidates.setCurrentRow(places.index(chosen) if chosen in places else -1)
        self.candidates.blockSignals(False)

    def _settle(self, kind: Kind, candidate: Candidate, changes: tuple[str, ...] = ()) -> None:
        address, typed = self._addresses[self._row], self._found[self._row].address.strip()
        respelt = "" if typed == address else typed
        self.settled[self._row] = Match(
            address, kind, (candidate,), respelt=respelt, changes=changes
        )
        if item := self.table.currentItem():
            _show_address(item, respelt or address)
        self._show_place()
        self._show_state()

    def _pick(self, place: int) -> None:
        found = self._found[self._row]
        if place == 0 and found.place:
            self._settle(found.kind, found.candidates[0], found.changes)
        elif place >= 0:
            self._settle(Kind.PICKED, found.candidates[place])

    def _place(self, latitude: float, longitude: float) -> None:
        self._settle(Kind.CLICKED, Candidate("", (latitude, longitude)))

    def _look_up(self) -> None:
        text = self.spelling.text()
        self._found[self._row] = found = wait_for(
            self, "Looking it up…", lambda: self.spelling.look_up(self._book, text)
        )
        self._show_row()
        if found.place:
            self._pick(0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Return in the field of the address is not meant for OK."""
        if not self.spelling.hasFocus() or event.key() == Qt.Key.Key_Escape:
            super().keyPressEvent(event)

    def _leave_out(self) -> None:
        self.settled[self._row] = None
        self._show_place()
        self._show_state()
        self._go_on()

    def _go_on(self) -> None:
        here, count = self.table.currentIndex().row(), len(self._rows)
        lines = [(here + step) % count for step in range(1, count)]
        if doubtful := [line for line in lines if _is_doubtful(self.settled[self._rows[line]])]:
            self._select(doubtful[0])

    def _show_state(self) -> None:
        states = {n: _state(match) for n, match in self.settled.items()}
        lacking = {number for number, match in self.settled.items() if match and not match.place}
        roles = QPalette.ColorRole
        for line, number in enumerate(self._rows):
            item = self.table.topLevelItem(line)
            assert item is not None
            match = self.settled[number]
            taken = match.candidates[0].label if match and match.place else ""
            if (item.text(_MATCH), item.text(_TAKEN)) != (states[number], taken):
                item.setText(_TAKEN, taken)
                item.setToolTip(_TAKEN, plain_tip(taken))
                item.setToolTip(_MATCH, plain_tip(match.state if match else ""))
                item.setText(_MATCH, states[number])
                role = roles.BrightText if number in lacking else roles.Text
                item.setData(_MATCH, Qt.ItemDataRole.ForegroundRole, self.palette().brush(role))
        counts = " · ".join(
            f"{state}: {count:,}" for state, count in Counter(states.values()).items()
        )
        need = f"{count_text(len(lacking), 'address needs', 'addresses need')} a place. "
        self.summary.setText(f"{need if lacking else ''}{counts[0].upper()}{counts[1:]}")
        self.ok.setEnabled(not lacking and any(self.settled.values()))
