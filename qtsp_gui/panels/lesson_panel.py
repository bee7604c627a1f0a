"""A lesson's step: its question, the one thing to do, and then what happened."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QColor, QTextDocument
from PySide6.QtWidgets import QFrame, QLabel, QMenu, QPushButton, QScrollArea, QToolButton, QWidget

from qtsp_gui.state.lesson_session import LessonSession
from qtsp_gui.style.theme import LIGHT, Theme, prominent_button
from qtsp_gui.style.widgets import ElidedLabel, boxed, column, label, row
from solver.base.bundled import lesson_files
from solver.lessons.attempt import Attempt
from solver.lessons.facts import Event
from solver.lessons.reader import title_of

_MARKDOWN = (
    QTextDocument.MarkdownFeature.MarkdownDialectGitHub
    | QTextDocument.MarkdownFeature.MarkdownNoHTML
)


class MarkdownLabel(QLabel):
    """Shows Markdown in which HTML and pictures stay text, and links lead nowhere."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setMinimumWidth(100)
        self.plain_text = ""

    def show_markdown(self, text: str) -> None:
        document = QTextDocument()
        document.setMarkdown(text.replace("![", r"!\["), _MARKDOWN)
        self.plain_text = document.toPlainText()
        self.setText(document.toHtml())
        self.setVisible(bool(text))


class _Card(QFrame):
    def __init__(self, title: str, *widgets: QWidget) -> None:
        super().__init__()
        self.setObjectName("card")
        self.setLayout(column(label(title, "heading"), *widgets, margin=8))

    def set_colour(self, colour: str) -> None:
        tint = "rgba({}, {}, {}, 26)".format(*QColor(colour).getRgb())  # type: ignore[misc]
        self.setStyleSheet(f"#card {{ background: {tint}; border-left: 3px solid {colour}; }}")


class LessonPanel(QWidget):
    lesson_chosen = Signal(Path)

    def __init__(self, session: LessonSession) -> None:
        super().__init__()
        self._session, self._theme = session, LIGHT
        self._shown: object = None
        self.lessons = QMenu(self)
        for number, path in enumerate(lesson_files(), 1):
            action = self.lessons.addAction(f"&{number}  {title_of(path)}")
            action.triggered.connect(lambda _=False, path=path: self.lesson_chosen.emit(path))
        self.title = ElidedLabel("note")
        chooser = QToolButton(autoRaise=True)
        chooser.setText("Lessons")
        chooser.setMenu(self.lessons)
        chooser.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.close_button = QToolButton(autoRaise=True)
        self.close_button.setText("×")
        self.close_button.setToolTip("Leave the lesson")
        self.close_button.setAccessibleName("Leave the lesson")
        self.back, self.next = QPushButton("Back"), QPushButton("Next")
        self.count = ElidedLabel("note")
        self.count.setAlignment(Qt.AlignmentFlag.AlignCenter)
        header = boxed(row(self.title, chooser, self.close_button, spacing=0, stretch=(1, 0, 0)))
        footer = boxed(row(self.back, self.count, self.next, stretch=(0, 1, 0)))
        self.setLayout(column(header, self._page(), footer, margin=4, stretch=(0, 1, 0)))

        self.close_button.clicked.connect(session.close)
        self.do_it.clicked.connect(session.do_step)
        self.back.clicked.connect(lambda: self._turn(-1))
        self.next.clicked.connect(lambda: self._turn(1))
        session.changed.connect(self._refresh)

    def _page(self) -> QScrollArea:
        self.heading = label(role="heading", wrap=True)
        font = self.heading.font()
        font.setPointSizeF(font.pointSizeF() * 1.3)
        self.heading.setFont(font)
        self.heading.setMinimumWidth(100)
        self.text, self.instruction, self.outcome = (MarkdownLabel() for _ in range(3))
        self.remark = label(role="error", wrap=True)
        self.do_it = QToolButton()
        self._task = _Card("Try it", self.instruction, self.remark, self.do_it)
        self._result = _Card("What happened", self.outcome)
        layout = column(self.heading, self.text, self._task, self._result, margin=10, spacing=8)
        layout.addStretch()
        self._scroll = scroll = QScrollArea(widgetResizable=True)
        scroll.setBackgroundRole(self.palette().ColorRole.Base)
        scroll.setAccessibleName("Lesson")
        scroll.setWidget(boxed(layout))
        return scroll

    def set_theme(self, theme: Theme) -> None:
        self._theme = theme
        self._task.set_colour(theme.best)
        self._result.set_colour(theme.start)
        self._refresh()

    def _following_lesson(self, attempt: Attempt) -> Path | None:
        files, path = lesson_files(), attempt.lesson.path
        return files[files.index(path) + 1] if path in files[:-1] else None

    def _turn(self, by: int) -> None:
        if not (attempt := self._session.attempt):
            return
        if attempt.place + by < len(attempt.lesson.steps):
            self._session.go_to(attempt.place + by)
        elif following := self._following_lesson(attempt):
            self.lesson_chosen.emit(following)
        else:
            self._session.close()

    def _refresh(self) -> None:
        if not (attempt := self._session.attempt):
            return
        step, count, outcome = attempt.step, len(attempt.lesson.steps), attempt.outcome()
        self.title.setText(attempt.lesson.title)
        self.heading.setText(step.title)
        self.text.show_markdown(step.text)
        self.instruction.show_markdown(step.instruction)
        self.remark.setText(attempt.remark)
        self.remark.setVisible(bool(attempt.remark))
        if outcome and attempt.remark:
            outcome = f"*This is about the last run that the step asked for.*\n\n{outcome}"
        self.outcome.show_markdown(outcome)
        self.do_it.setText("Make a move" if step.event is Event.MOVE else "Do it for me")
        self.do_it.setVisible(step.event in (Event.RUN, Event.MOVE))
        is_waiting = not attempt.is_done or bool(attempt.remark)
        self._task.setVisible(is_waiting or bool(step.instruction and not step.event))
        self._result.setVisible(bool(outcome))
        self.count.setText(f"Step {attempt.place + 1} of {count}")
        self.back.setEnabled(attempt.place > 0)
        if attempt.place + 1 < count:
            self.next.setText("Next" if attempt.is_done else "Skip")
        else:
            self.next.setText("Next lesson" if self._following_lesson(attempt) else "Finish")
        self.next.setStyleSheet(prominent_button(self._theme) if attempt.is_done else "")
        if (shown := (id(step), outcome, attempt.remark)) != self._shown:
            self._shown = shown
            QTimer.singleShot(30, self, self._scroll_to_news)  # once the texts are laid out

    def _scroll_to_news(self) -> None:
        news = [(self.remark, self._task), (self.outcome, self._result)]
        tops = [card.y() - 8 for text, card in news if text.isVisible()]
        self._scroll.verticalScrollBar().setValue(tops[0] if tops else 0)
