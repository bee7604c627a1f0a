from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton, QWidget

from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.file_filters import readable_files
from qtsp_gui.dialogs.notice_wording import error_text
from qtsp_gui.dialogs.waiting import wait_for
from qtsp_gui.style.widgets import boxed, column, label, row
from solver import InputError
from solver.base.notices import Level, Notice
from solver.formats.registry import read_project
from solver.reporting.notice_texts import fact_text
from solver.reporting.wording import count_text
from solver.study.plan import Case, distinct

_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class CaseList(QWidget):
    def __init__(self, folder: Callable[[], Path]) -> None:
        super().__init__()
        self._folder = folder
        self._cases: list[Case] = []
        self.list = QListWidget()
        self.list.setAccessibleName("Problems")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setMinimumHeight(70)
        self.add_button = QPushButton("Add &files…")
        self.add_button.clicked.connect(self._choose_files)
        self.setLayout(column(boxed(row(label("Problems", "heading"), self.add_button)), self.list))

    def add(self, cases: Iterable[Case], ticked: bool) -> None:
        for case in cases:
            self._cases.append(case)
            self.list.addItem(item := QListWidgetItem(_text(case)))
            item.setCheckState(_CHECKED if ticked else _UNCHECKED)

    def replace_first(self, case: Case) -> None:
        """Put the main window's problem first. It is offered only while it has cities."""
        self._cases[0] = case
        self.list.item(0).setText(f"Open now: {_text(case)}")
        self.list.item(0).setHidden(not case.problem.size)

    def ticked(self) -> tuple[Case, ...]:
        items = map(self.list.item, range(self.list.count()))
        return distinct(
            case
            for case, item in zip(self._cases, items, strict=True)
            if item.checkState() == _CHECKED and case.problem.size
        )

    def _choose_files(self) -> None:
        """Add files that the user picks. One that cannot be read does not keep the others out."""
        texts: list[str] = []

        def notify(notice: Notice) -> None:
            if notice.level is not Level.SUMMARY:
                texts.append(" ".join([fact_text(notice), *notice.details]))

        for path in messages.choose_files_to_open(self, self._folder(), readable_files()):
            try:
                read = partial(read_project, path, notify)
                problem = wait_for(self, f"Reading {path.name}…", read).problem
                if not problem.size:
                    raise InputError(f"{path}: There are no cities in it. Add some.")
            except InputError as error:
                texts.append(error_text(error))
            else:
                self.add([Case(problem.name or path.stem, problem, path)], ticked=True)
        self.list.scrollToBottom()
        messages.show_notices(self, texts)


def _text(case: Case) -> str:
    return f"{case.name[:60]} ({count_text(case.problem.size, 'city', 'cities')})"
