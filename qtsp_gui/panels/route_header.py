"""Above the route table: a round trip or one way, and between which cities."""

from PySide6.QtWidgets import QComboBox, QWidget

from qtsp_gui.canvas.editor import Editor
from qtsp_gui.document import Document
from qtsp_gui.widgets import ElidedLabel, column, label, row

_KINDS = ("Round trip", "One way")


class RouteHeader(QWidget):
    def __init__(self, document: Document, editor: Editor) -> None:
        super().__init__()
        self._document = document
        self._editor = editor
        self.kind = QComboBox()
        self.kind.setAccessibleName("Kind of route")
        self.kind.addItems(_KINDS)
        self.kind.activated.connect(self._chosen)
        self.ends = ElidedLabel("note")
        self.setToolTip("To fix the start or the end, click a city.")
        layout = column(self.ends, spacing=2)
        layout.insertLayout(0, row(label("Route", "heading"), self.kind))
        self.setLayout(layout)
        document.cities_changed.connect(self._refresh)
        document.runs_changed.connect(self._refresh)
        self._refresh()

    def _chosen(self, place: int) -> None:
        self._editor.set_open(bool(place))
        self._refresh()  # the edit may have been refused

    def _refresh(self) -> None:
        problem = self._document.problem
        self.kind.setCurrentIndex(int(problem.is_open))
        start, end = (
            "any city" if city is None else f"city {problem.labels[city]}"
            for city in (problem.start, problem.end)
        )
        self.ends.setText(f"From {start} to {end}" if problem.is_open else f"From {start} and back")
        # The tile world always goes one way, between the two marked cities.
        on_tour = not self._document.on_tiles
        self.kind.setVisible(on_tour)
        self.ends.setVisible(on_tour and (problem.is_open or problem.start is not None))
