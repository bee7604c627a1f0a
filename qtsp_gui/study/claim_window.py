from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QCheckBox, QTextBrowser, QWidget

from qtsp_gui.jobs.kernel_loader import KernelLoader
from qtsp_gui.study.case_list import CaseList
from qtsp_gui.study.pictures import Chart
from qtsp_gui.study.study_window import StudyWindow
from qtsp_gui.style import theme
from qtsp_gui.style.widgets import boxed, column, label, row
from solver import InputError, Observer
from solver.base.shell import command_text
from solver.formats.files import naming
from solver.study import claim
from solver.study.report import claim as claim_report
from solver.study.report import saving
from solver.study.report.html_page import Page
from solver.study.report.table import Table

_STYLE = "td, th { padding: 2px 14px 2px 0 } th { text-align: left }"


class ClaimWindow(StudyWindow):
    def __init__(self, parent: QWidget, kernels: KernelLoader, preferences: QSettings) -> None:
        super().__init__(parent, claim_report.TITLE, kernels, preferences)
        self.study = claim.ClaimStudy([])
        self.cases = CaseList(lambda: self.folder)
        self.cases.add(claim.example_cases(), ticked=True)
        self.cases.setFixedWidth(self.fontMetrics().horizontalAdvance("n" * 36))
        self.shapes = QCheckBox("Compare the &shapes of schedules")
        self.shapes.setToolTip("Also try exponential, cosine and step schedules")
        self.page = QTextBrowser(openLinks=False)
        self.page.setAccessibleName("Results")
        self.page.document().setDocumentMargin(16)
        self.page.document().setDefaultStyleSheet(_STYLE)
        self._html = ""
        self.verdict, self.chart = label(role="heading", wrap=True), Chart("Errors")
        self.chart.setFixedHeight(230)
        results = boxed(column(self.verdict, self.chart, self.page, spacing=6))
        body = boxed(row(boxed(column(self.cases, self.shapes)), results, stretch=(0, 1)))
        self.setLayout(column(body, self.bar, margin=8, spacing=8))

    def prepare(self) -> Callable[[Observer], None]:
        if not (cases := list(self.cases.ticked())):
            raise InputError("There is nothing to test. Tick a problem.")
        for case in cases:
            with naming(case.name):
                claim.check_case(case)
        if cases != self.study.cases:
            self.study = claim.ClaimStudy(cases)
        self.study.compares_shapes = self.shapes.isChecked()
        return self.study.run

    def refresh(self) -> tuple[float, str]:
        share = self.study.progress
        self.verdict.setText(claim_report.verdict(self.study))
        self.chart.show_drawing(partial(claim_report.chart, self.study))
        if (html := claim_report.add_details(Page(""), self.study).body()) != self._html:
            self._html, scrolled = html, self.page.verticalScrollBar().value()
            self.page.setHtml(html)
            self.page.verticalScrollBar().setValue(scrolled)
        return share, f"{share:.0%} done"

    def writer(self, path: Path) -> Callable[[], None]:
        def write() -> None:
            files = saving.files_of(study.cases, path)
            shapes = ["--shapes"] if study.compares_shapes else []
            command = command_text(["claim", *files, *shapes, "--output", str(path)])
            saving.write_text(path, claim_report.report(study, command))

        study = self.study
        return write

    def table(self) -> Table:
        return claim_report.whole_table(self.study)

    def set_locked(self, locked: bool) -> None:
        super().set_locked(locked)
        self.cases.setEnabled(not locked)
        self.shapes.setEnabled(not locked)

    def set_theme(self, colours: theme.Theme) -> None:
        super().set_theme(colours)
        self.chart.theme = colours
        for boxes in (self.cases.list, self.shapes):
            boxes.setStyleSheet(theme.tick_boxes(colours))
