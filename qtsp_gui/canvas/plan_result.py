"""The result under Plan's map: the totals in bold, a quiet second line, and any faults in red."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton, QWidget

from qtsp_gui.style.widgets import column, label, row
from solver.reporting.plan_wording import WARNING


class PlanResult(QWidget):
    def __init__(self, prove: QAction) -> None:
        super().__init__()
        self.totals, self.remarks = label(role="heading", wrap=True), label(role="note", wrap=True)
        self.faults = label(role="error", wrap=True)
        font = self.totals.font()
        font.setPointSizeF(1.15 * font.pointSizeF())
        self.totals.setFont(font)
        for line in (self.totals, self.remarks, self.faults):
            line.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            line.setMinimumWidth(100)
        self.prove_button = QToolButton()
        self.prove_button.setDefaultAction(prove)
        self.prove_button.hide()
        prove.enabledChanged.connect(self.prove_button.setVisible)
        layout = row(self.prove_button)
        layout.insertLayout(0, column(self.totals, self.remarks, self.faults, spacing=1), 1)
        self.setLayout(layout)

    def show_lines(self, lines: list[str]) -> None:
        faults = [line for line in lines if line.startswith(WARNING)]
        first, *others = [line for line in lines if line not in faults] or [""]
        self.totals.setText(first)
        self.remarks.setText("\n".join(others))
        self.faults.setText("\n".join(faults))
        self.faults.setVisible(bool(faults))
