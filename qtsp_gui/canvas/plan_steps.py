"""Above the map, until there is a plan: the three steps that lead to one."""

from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from qtsp_gui.style.theme import Theme
from qtsp_gui.style.widgets import ElidedLabel, column, label, row
from solver.reporting.wording import count_text

_LEAST_WIDTH_FOR_TEXTS = 600


class _Step(QFrame):
    def __init__(self, title: str, actions: list[QAction]) -> None:
        super().__init__()
        self._title = title
        self.heading, self.text = ElidedLabel("heading"), label(role="note", wrap=True)
        self.text.setMinimumWidth(1)
        self.buttons = [*map(_button, actions)]
        buttons = row(*self.buttons, spacing=4)
        buttons.addStretch()
        layout = column(self.heading, self.text, margin=7, spacing=3)
        layout.addStretch()
        layout.addLayout(buttons)
        self.setLayout(layout)
        self.is_done = False

    def show_state(self, is_done: bool, text: str, *button_texts: str) -> None:
        self.is_done = is_done
        self.heading.setText(f"{self._title} ✓" if is_done else self._title)
        self.text.setText(text)
        for button, button_text in zip(self.buttons, button_texts, strict=True):
            button.setText(button_text)


def _button(action: QAction) -> QPushButton:
    button = QPushButton()
    button.setToolTip(action.toolTip())
    button.setEnabled(action.isEnabled())
    button.setMinimumWidth(40)
    button.clicked.connect(action.trigger)
    action.enabledChanged.connect(button.setEnabled)
    return button


class PlanSteps(QWidget):
    def __init__(self, actions: dict[str, QAction]) -> None:
        super().__init__()
        self.area = _Step("1  The area", [actions["get_map"]])
        self.stops = _Step("2  The stops", [actions["open"], actions["paste"]])
        self.plan = _Step("3  The plan", [actions["solve"]])
        self._steps = self.area, self.stops, self.plan
        self._theme: Theme | None = None
        self.setLayout(row(*self._steps, margin=3, spacing=6, stretch=(4, 5, 4)))

    def show_progress(self, map_name: str, stop_count: int) -> None:
        """`map_name` is empty while there is no street map."""
        if map_name:
            self.area.show_state(True, f"The streets of {map_name[:60]}", "Change…")
        else:
            self.area.show_state(
                False, "A map gives real streets and finds addresses.", "Get a map…"
            )
        text = "Open a spreadsheet of addresses, paste its rows, or type them."
        if stop_count:
            text = f"The list has {count_text(stop_count, 'stop', 'stops')}."
        self.stops.show_state(stop_count > 1, text, "Open…", "Paste")
        self.plan.show_state(False, "QTSP finds the best order. Then print it.", "Solve")
        self._mark_next()

    def set_theme(self, theme: Theme) -> None:
        self._theme = theme
        self._mark_next()

    def _mark_next(self) -> None:
        if theme := self._theme:
            following = next(step for step in self._steps if not step.is_done)
            for step in self._steps:
                border = f"2px solid {theme.best if step is following else theme.border}"
                shape = f"background: {theme.paper}; border: {border}; border-radius: 6px"
                step.setStyleSheet(f"_Step {{ {shape}; }}")

    def resizeEvent(self, event: QResizeEvent) -> None:
        for step in self._steps:
            step.text.setVisible(self.width() >= _LEAST_WIDTH_FOR_TEXTS)
