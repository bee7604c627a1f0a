"""Trains a network, and shows its route on cities that it has not seen."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QMessageBox, QPushButton, QSpinBox, QWidget

from qtsp_gui.dialogs import messages
from qtsp_gui.drawing.scene import Layers
from qtsp_gui.jobs.worker import TaskObserver, Worker
from qtsp_gui.spaces.registry import adapter_of
from qtsp_gui.state.app_state import AppState
from qtsp_gui.state.arrangements import LEARN
from qtsp_gui.study.pictures import RoutePicture
from qtsp_gui.study.study_window import WorkWindow
from qtsp_gui.study.training_plot import TrainingPlot
from qtsp_gui.style import theme
from qtsp_gui.style.widgets import ElidedLabel, boxed, choice_box, column, label, row
from solver import InputError
from solver.formats import model_file
from solver.network.model import load_model
from solver.reporting.wording import seconds_text
from solver.runs.methods import NETWORK
from solver.runs.settings import PARAMETERS
from solver.runs.solution import Routes
from solver.training import problems

if TYPE_CHECKING:
    from solver.training.training import Training

_SOURCES = {"random": "Random cities", "canvas": "Problems like the one on the canvas"}
_STARTS = {"nothing": "Nothing", "shipped": "The network that comes with QTSP"}
_ABOUT = (
    "The network builds several routes on each new problem, and learns to prefer the moves of the "
    "shorter ones. It never trains on the problem shown here, and copies no other method."
)
# The first steps pass too quickly for the eye, so the view takes one measurement at a time.
_REFRESH_MS = 160
_SECONDS_WORTH_SAVING = 30


class TrainingWindow(WorkWindow):
    def __init__(self, parent: QWidget, state: AppState, preferences: QSettings) -> None:
        super().__init__(parent, "Train a network")
        self._state, self._preferences = state, preferences
        self.training: Training | None = None
        self._worker: Worker[None] | None = None
        self._observer, self._is_launched = TaskObserver(), False
        self._shown, self._saved_at_seconds = 0, 0.0
        self._saved_file: Path | None = None
        self.source, self.start = choice_box("Train on", _SOURCES), choice_box("From", _STARTS)
        self.cities = QSpinBox(minimum=problems.FEWEST_CITIES, maximum=problems.MOST_CITIES)
        self.cities.setValue(problems.USUAL_CITIES)
        self.cities.setAccessibleName("Most cities")
        self.seed = QLineEdit(placeholderText="new")
        self.seed.setAccessibleName("Seed")
        self.seed.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 11))
        self.train_button, self.stop_button = QPushButton("&Train"), QPushButton("St&op")
        self.new_button, self.save_button = QPushButton("&New training"), QPushButton("&Save…")
        self.use_button = QPushButton("&Use it")
        self.use_button.setToolTip("Choose the saved network as the main window's method")
        self.status, self.caption = ElidedLabel("note"), ElidedLabel("heading")
        self.picture, self.plot = RoutePicture(), TrainingPlot()
        self.picture.setAccessibleName("The network's route on unseen cities")
        self._ticks = QTimer(self, interval=_REFRESH_MS)
        self._ticks.timeout.connect(self._tick)
        for button, keys, slot in (
            (self.train_button, "F5", self._train),
            (self.stop_button, "F8", self.stop),
            (self.new_button, "Ctrl+N", self._discard),
            (self.save_button, "Ctrl+S", self._save),
            (self.use_button, "Ctrl+U", self._use),
        ):
            button.clicked.connect(slot)
            QShortcut(QKeySequence(keys), self, button.click)
        self._arrange()
        self._refresh()

    def _arrange(self) -> None:
        fields = {"Train on": self.source, "Most cities": self.cities}
        fields |= {"Start from": self.start, "Seed": self.seed}
        choices = row(*(each for text, field in fields.items() for each in (label(text), field)))
        choices.addStretch()
        self._choices = boxed(choices)
        picture = boxed(column(self.caption, self.picture, margin=4, stretch=(0, 1)))
        body = boxed(row(picture, self.plot, stretch=(1, 1)))
        buttons = self.train_button, self.stop_button, self.new_button
        controls = *buttons, self.status, self.save_button, self.use_button
        bar = row(*controls, stretch=[int(each is self.status) for each in controls])
        parts = self._choices, label(_ABOUT, "note", wrap=True), body, boxed(bar)
        self.setLayout(column(*parts, margin=8, spacing=8, stretch=(0, 0, 1, 0)))

    @property
    def is_busy(self) -> bool:
        return self._worker is not None

    def set_theme(self, colours: theme.Theme) -> None:
        self.train_button.setStyleSheet(theme.prominent_button(colours))
        self.picture.theme = colours
        self.plot.set_theme(colours)
        self._refresh()

    def stop(self) -> None:
        self._observer.is_cancelled = True
        self._ticks.stop()
        worker, self._worker = self._worker, None
        try:
            if worker:
                worker.outcome()
        except Exception as error:
            messages.show_failure(self, error)
        self._shown = len(self.training.curve) if self.training else 0
        self._refresh()

    def may_discard(self) -> bool:
        """Offer to save a training that took a while, and tell whether it may now be lost."""
        if (
            not self.training
            or self.training.seconds < self._saved_at_seconds + _SECONDS_WORTH_SAVING
        ):
            return True
        self.show()
        self.raise_()
        answer = messages.ask_to_save(self)
        if answer == QMessageBox.StandardButton.Save:
            return self._save()
        return answer == QMessageBox.StandardButton.Discard

    def _train(self) -> None:
        try:
            training = self.training = self.training or self._new_training()
        except InputError as error:
            messages.show_failure(self, error)
            return
        self._observer = observer = TaskObserver()
        self._worker, self._is_launched = Worker(lambda: training.run(observer)), False
        self._saved_file = None
        self._state.runner.kernels.start()
        self._ticks.start()
        self._refresh()
        self.stop_button.setFocus()

    def _new_training(self) -> "Training":
        text, cities = self.seed.text().strip(), self.cities.value()
        seed = PARAMETERS["seed"].checked(text, "The seed") if text else None
        source = problems.random_source(cities)
        if self.source.currentData() == "canvas":
            source = problems.source_like(self._state.problem, cities)
        start = load_model() if self.start.currentData() == "shipped" else None

        from solver.training.training import Training  # it loads numba

        return Training(source, seed, start)

    def _tick(self) -> None:
        assert self._worker and self.training
        if self._worker.is_done:
            self.stop()
            return
        if self._state.runner.kernels.is_ready and not self._is_launched:
            self._is_launched = True
            self._worker.start()
        if waiting := len(self.training.curve) - self._shown:
            self._shown += 1 + waiting // 25
            self._refresh()

    def _refresh(self) -> None:
        training = self.training
        curve = training.curve[: self._shown] if training else ()
        self._choices.setEnabled(training is None)
        self.train_button.setText("&Go on" if training and not self.is_busy else "&Train")
        self.train_button.setEnabled(not self.is_busy)
        self.stop_button.setEnabled(self.is_busy)
        self.new_button.setEnabled(training is not None)
        self.save_button.setEnabled(bool(curve))
        self.use_button.setEnabled(self._saved_file is not None)
        self.plot.show_curve(curve, training.rivals if training else {})
        if not (training and curve):
            self.picture.show_scene(None)
            self.caption.setText("A route on unseen cities")
            self.status.setText("Getting ready…" if self.is_busy else "")
            return
        problem, latest = training.unseen[0], curve[-1]
        self.picture.show_scene(adapter_of(problem).scene(Layers(Routes.of_tour(latest.route))))
        self.caption.setText(f"A route on {problem.size:,} unseen cities, at step {latest.steps:,}")
        facts = f"Step {latest.steps:,} · {seconds_text(latest.seconds)} · seed {training.seed}"
        self.status.setText(f"{facts} · saved as {self._saved_file}" if self._saved_file else facts)

    def _discard(self) -> None:
        self.stop()
        if self.may_discard():
            self.training, self._saved_file, self._shown, self._saved_at_seconds = None, None, 0, 0
            self._refresh()

    def _save(self) -> bool:
        self.stop()
        proposal = Path(str(self._preferences.value("folder") or Path.cwd()), "network.npz")
        path = messages.choose_file_to_write(self, "Save the network", proposal, model_file.KINDS)
        if not (path and self.training):
            return False
        try:
            model_file.write_model(path, self.training.model)
        except InputError as error:
            messages.show_failure(self, error)
            return False
        self._saved_file, self._saved_at_seconds = path.resolve(), self.training.seconds
        self._preferences.setValue("folder", str(self._saved_file.parent))
        self._refresh()
        return True

    def _use(self) -> None:
        self._state.settings.set_values({"model": str(self._saved_file)}, method=NETWORK)
        self._state.arrange(LEARN)
        self.close()
