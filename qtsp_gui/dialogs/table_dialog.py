"""Shows a table as it was understood, and lets the user settle what is not clear."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from qtsp_gui.dialogs.address_dialog import review_addresses
from qtsp_gui.dialogs.notice_wording import ROLE_LABELS, error_text, notice_text
from qtsp_gui.dialogs.waiting import wait_for
from qtsp_gui.style.widgets import column, label, plain_tip
from solver import Problem
from solver.base.notices import Level, Notify
from solver.formats.addresses.book import AddressBook
from solver.formats.addresses.lookup import other_area_text
from solver.formats.cells.rows import Row, is_position
from solver.formats.encoding import CODE_PAGES
from solver.formats.files import naming
from solver.formats.table.choices import (
    AS_FOUND,
    DECIMALS,
    SEPARATORS,
    SERVICE_UNITS,
    TIME_NUMBERS,
    WEEKDAYS,
    Choices,
)
from solver.formats.table.day.edits import terms_text
from solver.formats.table.preview import Preview, preview
from solver.formats.table.reader import Source
from solver.formats.table.reading import Kind
from solver.problem.source_table import AXES, DAY_ROLES, HOUR_ROLES, ON_GLOBE, PAIR_ROLES, Role

_SHOWN_ROWS, _SHOWN_COLUMNS, _LONGEST_CELL = 200, 60, 2000
_PARTNERS = {Role.LATITUDE: Role.LONGITUDE, Role.X: Role.Y}
_PARTNERS |= {second: first for first, second in _PARTNERS.items()}
_AUTOMATIC = {"Automatic": None}
_ABOUT_TIMES = {
    "time_numbers": ("Times as &numbers are", {text: name for name, text in TIME_NUMBERS.items()}),
    "clock": ("Times from 1:00 to 5:59 a&re", {"At night": "24", "In the afternoon": "12"}),
    "service_unit": ("&Unit of the time at a stop", {name: name for name in SERVICE_UNITS}),
    "weekday": ("Da&y of the week", {name: name for name in WEEKDAYS}),
}
"""The label and the answers of each choice that is shown only if the table raises its question."""
_COLUMN_WIDTH = 130
FindBook = Callable[[str], AddressBook | None]
"""It gives the addresses of the open map. With a reason, it asks the user for a map."""


class ReadTable(NamedTuple):
    problem: Problem
    is_revised: bool
    """Whether the user has settled addresses or changed rows, which is work that no file has."""


def read_table(
    parent: QWidget,
    source: Source,
    notify: Notify,
    ask: bool,
    address_book: FindBook,
    choices: Choices = AS_FOUND,
) -> ReadTable | None:
    """Read a table, with a dialog if it is unclear or if `ask`. Return None on Cancel."""
    choices = replace(choices, reads_day=True)
    with naming(source.name):
        seen = _preview(parent, source, replace(choices, addresses=address_book("")), None)
    if seen.needs_street_map and not ask and (book := address_book(str(seen.error))):
        seen = _preview(parent, source, replace(choices, addresses=book), seen)
    while (book := seen.choices.addresses) and (reason := other_area_text(book, seen.matches)):
        if (other := address_book(reason)) is None or other is book:
            break
        seen = _preview(parent, source, replace(choices, addresses=other), seen)
    if not ask and not all(match.is_certain for match in seen.matches.values()):
        if (reviewed := _review_matches(parent, seen)) is None:
            return None
        seen = _preview(parent, source, reviewed, seen)
    if seen.problem is None or ask or any(each.level is Level.DOUBT for each in seen.notices):
        dialog = TableDialog(parent, source, seen, address_book)
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return None
        seen = dialog.seen
    for notice in seen.notices:
        if notice.level is not Level.DOUBT:
            notify(notice)
    assert seen.problem is not None
    made = seen.choices
    return ReadTable(seen.problem, bool(made.placed or made.corrections or made.left_out))


def _review_matches(parent: QWidget, seen: Preview) -> Choices | None:
    choices = seen.choices
    assert choices.addresses is not None
    if (placed := review_addresses(parent, choices.addresses, seen.matches, seen.names())) is None:
        return None
    unplaced = choices.unplaced.difference(placed) | (seen.matches.keys() - placed.keys())
    left_out = choices.left_out | (seen.matches.keys() - placed.keys())
    return replace(choices, placed=placed, left_out=left_out, unplaced=unplaced)


def _preview(parent: QWidget, source: Source, choices: Choices, last: Preview | None) -> Preview:
    return wait_for(parent, f"Reading {source.name}…", lambda: preview(source, choices, last))


def _address_columns(held: list[Role]) -> dict[Role, str | int]:
    parts = "+".join(str(place) for place, role in enumerate(held, 1) if role == Role.ADDRESS)
    columns: dict[Role, str | int] = {Role.ADDRESS: parts} if parts else {}
    if Role.NAME in held:
        columns[Role.NAME] = held.index(Role.NAME) + 1
    return columns


class TableDialog(QDialog):
    _corrected = Signal(int, int, str)

    def __init__(
        self, parent: QWidget, source: Source, seen: Preview, address_book: FindBook
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Check the table – {source.name[:80]}")
        self._source, self.seen = source, seen
        self.fields: dict[str, QComboBox] = {}
        self.roles: list[QComboBox] = []
        self.verdict = label(role="heading", wrap=True)
        self.remarks = label(wrap=True)
        self.header_row = QSpinBox(minimum=-1, maximum=9999)
        self.header_row.setSpecialValueText("Automatic")
        self.header_row.setValue(-1)
        self.header_row.setKeyboardTracking(False)
        self.header_row.valueChanged.connect(self._header_chosen)
        self.table = QTableWidget()
        self.table.setAccessibleName("Preview")
        # Queued, since reading again replaces the item whose editor is still closing.
        self.table.itemChanged.connect(self._note_correction)
        self._corrected.connect(self._correct, Qt.ConnectionType.QueuedConnection)
        self.table.itemSelectionChanged.connect(self._show_selection)
        self._rows: list[Row] = []
        self._stop_of_row: dict[int, int] = {}
        self._last_fault = 0
        self.leave_out = QPushButton(autoDefault=False)
        self.leave_out.clicked.connect(self._toggle_rows)
        self._address_book = address_book
        self.addresses = QPushButton(autoDefault=False)
        self.addresses.clicked.connect(self._settle_addresses)
        self.skip = QCheckBox("Leave out &all rows that cannot be read")
        self.skip.clicked.connect(lambda is_on: self._choose(skip_bad_rows=is_on))
        self.table.setTabKeyNavigation(False)
        self.table.setWordWrap(False)
        self.table.horizontalHeader().setDefaultSectionSize(_COLUMN_WIDTH)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Open | standard.Cancel)
        self.open_button = buttons.button(standard.Open)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        hint = label("Double-click a cell to correct it. Your file stays as it is.", role="note")
        layout = column(self.verdict, self.remarks, self.table, hint, margin=12, spacing=8)
        layout.addLayout(bottom := QHBoxLayout())
        for widget in (self.leave_out, self.skip, self.addresses, buttons):
            bottom.addWidget(widget)
        layout.insertLayout(2, self._controls())
        layout.insertLayout(2, self._questions())
        self.setLayout(layout)
        self._show()
        wanted = _COLUMN_WIDTH * self.table.columnCount() + 80
        self.resize(max(860, min(wanted, self.screen().availableGeometry().width() - 20)), 540)

    def _controls(self) -> QGridLayout:
        kinds = {"Automatic": False, "Distances": True}
        controls: dict[str, QWidget] = {"&Kind of table": self._field("distances", kinds)}
        if sheets := [name for name in self.seen.sheets if name]:
            controls["&Sheet"] = self._field("sheet", _AUTOMATIC | {name: name for name in sheets})
        else:
            pages = {name: page for page, name in CODE_PAGES.items()} | {"UTF-8": "utf-8"}
            controls["&Encoding"] = self._field("encoding", _AUTOMATIC | pages)
            controls["&Separator"] = self._field("separator", _AUTOMATIC | SEPARATORS)
        controls["&Decimal mark"] = self._field("decimal", _AUTOMATIC | DECIMALS)
        controls["&Header row (0: none)"] = self.header_row
        if any(cells.hidden for cells in self.seen.sheets.values()):
            hidden = {"Read them": None, "Leave them out": "skip"}
            controls["H&idden rows"] = self._field("hidden_rows", hidden)
        halves = {"Ask": None, "Empty cells": "empty", "Real distances": "real"}
        controls["A half of &zeros"] = self._field("zero_triangle", halves)
        grid = QGridLayout()
        for place, (text, control) in enumerate(controls.items()):
            title = label(text)
            title.setBuddy(control)
            control.setAccessibleName(text.replace("&", ""))
            grid.addWidget(title, 0, place)
            grid.addWidget(control, 1, place)
        self._zeros = title, control
        return grid

    def _questions(self) -> QHBoxLayout:
        line, self._question_labels = QHBoxLayout(), {}
        for name, (text, answers) in _ABOUT_TIMES.items():
            self._question_labels[name] = title = label(text)
            title.setBuddy(box := self._field(name, {"Not chosen": None} | answers))
            box.setAccessibleName(text.replace("&", ""))
            line.addWidget(title)
            line.addWidget(box)
        line.addStretch()
        return line

    def _show_questions(self) -> None:
        seen = self.seen
        remedies = (each.remedy for each in (seen.error, *seen.notices) if each and each.remedy)
        asked = {name for remedy in remedies for choice in remedy.choices for name in choice}
        asked |= {"time_numbers" for each in seen.notices if each.code == "time-numbers"}
        for name, title in self._question_labels.items():
            for widget in (title, self.fields[name]):
                widget.setVisible(name in asked or getattr(seen.choices, name) is not None)

    def _field(self, name: str, options: dict[str, Any]) -> QComboBox:
        self.fields[name] = box = QComboBox()
        for text, value in options.items():
            box.addItem(text[0].upper() + text[1:40], value)
        # Other cells, or another kind of table, void the roles that were given.
        voided: dict[str, Any] = {}
        if name in ("sheet", "separator", "distances"):
            voided["columns"] = {}
        if name in ("sheet", "separator"):
            voided |= {"corrections": {}, "left_out": frozenset(), "unplaced": frozenset()}
        box.activated.connect(lambda _: self._choose(**voided, **{name: box.currentData()}))
        return box

    def _header_chosen(self, row: int) -> None:
        self._choose(header_row=None if row < 0 else row)

    def _shown_roles(self) -> list[Role]:
        return [list(ROLE_LABELS)[box.currentIndex()] for box in self.roles]

    def _role_chosen(self, place: int) -> None:
        """Read again with one role changed, and without the others that contradict it."""
        choices, shown = self.seen.choices, self._shown_roles()
        old, new = self._given_roles().get(place, Role.OTHER), shown[place]
        of_day = dict(choices.day_columns)
        if old in DAY_ROLES or new in DAY_ROLES:
            for role in DAY_ROLES:
                places = [each for each, held in enumerate(shown) if held == role]
                places = [place] if role == new and role not in HOUR_ROLES else places
                of_day[role] = "+".join(str(each + 1) for each in places) or 0
        if {old, new} <= {Role.OTHER, *DAY_ROLES}:
            self._choose(columns={**choices.columns, **of_day})
            return
        held = [Role.OTHER if role in DAY_ROLES else role for role in shown]
        is_address = new == Role.ADDRESS or (old == Role.ADDRESS and new not in AXES)
        columns = _address_columns(held) if is_address else self._other_columns(held, place)
        self.fields["distances"].setCurrentIndex(0)
        self._choose(columns=columns | of_day, distances=False)

    def _other_columns(self, shown: list[Role], place: int) -> dict[Role, str | int]:
        role = shown[place]
        reading = self.seen.reading
        # Until there are coordinates, no column of names has been proposed, let alone declined.
        columns: dict[Role, str | int] = (
            {Role.NAME: 0} if reading and reading.kind is not Kind.ADDRESSES else {}
        )
        is_for_pairs = role in PAIR_ROLES
        for other, held in enumerate(shown):
            if held == Role.ADDRESS and role in (*AXES, *PAIR_ROLES):
                continue
            if role and held and (held in PAIR_ROLES) != is_for_pairs:
                continue
            if other != place and held in AXES and role in AXES:
                if len(AXES[held] + AXES[role]) > 2:
                    continue
                if held == role or (held in ON_GLOBE) != (role in ON_GLOBE):
                    held = _PARTNERS[role]
            columns[held] = other + 1
        columns[role] = place + 1
        columns.pop(Role.OTHER, None)
        if Role.ADDRESS in columns:
            columns[Role.ADDRESS] = "+".join(str(each + 1) for each in self._address_places())
        return columns

    def _address_places(self) -> list[int]:
        chosen = str(self.seen.choices.columns.get(Role.ADDRESS, ""))
        return self.seen.address_places or [int(each) - 1 for each in chosen.split("+") if each]

    def _settle_addresses(self) -> None:
        if self.seen.needs_street_map:
            if book := self._address_book(str(self.seen.error)):
                self._choose(addresses=book)
        elif reviewed := _review_matches(self, self.seen):
            self._choose(
                placed=reviewed.placed, left_out=reviewed.left_out, unplaced=reviewed.unplaced
            )

    def _note_correction(self, item: QTableWidgetItem) -> None:
        self._corrected.emit(self._rows[item.row() - 1].number, item.column() + 1, item.text())

    def _correct(self, row: int, place: int, text: str) -> None:
        self._choose(corrections={**self.seen.choices.corrections, (row, place): text})

    def _selected_rows(self) -> set[int]:
        lines = {index.row() for index in self.table.selectedIndexes()} - {0}
        return {self._rows[line - 1].number for line in lines if line <= len(self._rows)}

    def _toggle_rows(self) -> None:
        rows, out = self._selected_rows(), self.seen.choices.left_out
        self._choose(left_out=out - rows if rows <= out else out | rows)

    def _show_selection(self) -> None:
        rows = self._selected_rows()
        which = f"row {min(rows)}" if len(rows) == 1 else "the selected rows"
        are_out = rows and rows <= self.seen.choices.left_out
        self.leave_out.setText(f"&Take {which} in again" if are_out else f"&Leave out {which}")
        self.leave_out.setEnabled(bool(rows))

    def _choose(self, **changes: Any) -> None:
        self.seen = _preview(self, self._source, replace(self.seen.choices, **changes), self.seen)
        self._show()

    def _show(self) -> None:
        seen, problem = self.seen, self.seen.problem
        self.open_button.setEnabled(problem is not None)
        summaries = [each for each in seen.notices if each.level is Level.SUMMARY]
        others = [each for each in seen.notices if each.level is not Level.SUMMARY]
        if seen.error:
            place = f"Row {seen.faulty_row}: " if seen.faulty_row else ""
            self.verdict.setText(place + error_text(seen.error))
        else:
            self.verdict.setText(" ".join(map(notice_text, summaries)))
        self.remarks.setText(" ".join(map(notice_text, others)))
        self.remarks.setVisible(bool(self.remarks.text()))
        self.addresses.setText("Get a &map…" if seen.needs_street_map else "Check a&ddresses…")
        self.addresses.setVisible(seen.needs_street_map or bool(seen.matches))
        for widget in self._zeros:
            widget.setVisible(seen.reading is not None and seen.reading.kind is Kind.SQUARE)
        self._show_questions()
        with QSignalBlocker(self.table):
            self._show_cells()
        self._show_selection()

    def _show_cells(self) -> None:
        seen, table = self.seen, self.table
        rows = seen.cells.rows[:_SHOWN_ROWS]
        # The rows around the last fault stay in sight once it is cured.
        self._last_fault = seen.faulty_row or self._last_fault
        if len(seen.cells.rows) > _SHOWN_ROWS and self._last_fault > rows[_SHOWN_ROWS // 2].number:
            rows = rows[:5] + seen.cells.below(self._last_fault - 10)[:_SHOWN_ROWS]
        self._rows = rows
        width = min(max((row.width for row in rows), default=0), _SHOWN_COLUMNS)
        table.setRowCount(len(rows) + 1)
        table.setColumnCount(width)
        table.setVerticalHeaderLabels(["", *(str(row.number) for row in rows)])
        table.clearSelection()
        given = self._given_roles()
        self._stop_of_row = {number: stop for stop, number in enumerate(seen.stop_rows)}
        for line, row in enumerate(rows, 1):
            for place in range(width):
                table.setItem(line, place, item := QTableWidgetItem(row.at(place)[:_LONGEST_CELL]))
                font = item.font()
                font.setBold(seen.reading is not None and row.number == seen.reading.header.number)
                font.setStrikeOut(row.number in seen.left_out)
                font.setItalic(row.number in seen.cells.hidden)
                item.setFont(font)
                tip = seen.left_out.get(row.number) or self._meaning(row, given.get(place))
                item.setToolTip(plain_tip(tip))
                if len(row.at(place)) > _LONGEST_CELL:  # an edit would lose the rest
                    item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
            if row.number == seen.faulty_row:
                table.selectRow(line)
                table.scrollTo(table.model().index(line, 0))
        del self.roles[width:]
        for place in range(len(self.roles), width):
            self.roles.append(box := QComboBox())
            box.addItems(list(ROLE_LABELS.values()))
            box.setAccessibleName(f"Role of column {place + 1}")
            box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            box.activated.connect(lambda _, place=place: self._role_chosen(place))
            table.setCellWidget(0, place, box)
        for place, box in enumerate(self.roles):
            box.setCurrentIndex(list(ROLE_LABELS).index(given.get(place, Role.OTHER)))

    def _given_roles(self) -> dict[int, Role]:
        """Return each column's role in the reading, or as it was chosen if there is none."""
        reading = self.seen.reading
        given = {
            int(place) - 1: role
            for role, places in self.seen.choices.columns.items()
            for place in str(places).split("+")
            if is_position(place)
        }
        if reading and reading.roles:
            given = {place: role for place, role in given.items() if role in DAY_ROLES}
            given |= {place: role for role, place in reading.roles.items()}
        given |= reading.day_roles if reading else {}
        return given | dict.fromkeys(self._address_places(), Role.ADDRESS)

    def _meaning(self, row: Row, role: Role | None) -> str:
        """Return what a row's hours or minutes were taken for."""
        seen = self.seen
        if role not in (*HOUR_ROLES, Role.SERVICE) or not seen.problem or not role:
            return ""
        if (stop := self._stop_of_row.get(row.number)) is None:
            return ""
        text = terms_text(seen.problem.day.terms_of(stop), role)
        return text and f"Read as {text}{' min' if role == Role.SERVICE else ''}"
