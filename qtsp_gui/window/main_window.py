"""The main window: ties the commands to the state and the views."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QCheckBox, QMainWindow, QProgressBar

from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.plot_export import offer_plot_exports
from qtsp_gui.state.app_state import AppState
from qtsp_gui.state.arrangements import ARRANGEMENTS, LEARN
from qtsp_gui.style import theme
from qtsp_gui.style.widgets import ElidedLabel, PopupGuard, label
from qtsp_gui.window.actions import (
    bind_actions,
    colour_icons,
    create_actions,
    update_actions,
)
from qtsp_gui.window.address_entry import AddressEntry
from qtsp_gui.window.context_menus import ContextMenus
from qtsp_gui.window.controller import Controller, local_files
from qtsp_gui.window.file_commands import FileCommands
from qtsp_gui.window.menus import Menus
from qtsp_gui.window.recovery import Recovery
from qtsp_gui.window.study_launcher import StudyLauncher
from qtsp_gui.window.workspace import Workspace
from solver import Snapshot

_MESSAGE_MS = 8000
_USUAL_SIZE = QSize(1280, 780)
_BRUSH_HINT = "Drag to paint · the right button erases · the middle button pans"


class MainWindow(QMainWindow):
    def __init__(self, preferences: QSettings) -> None:
        super().__init__()
        QApplication.setStyle("Fusion")  # the one style that follows a palette everywhere
        self._preferences = preferences
        self.state = state = AppState(self)
        state.arrange(ARRANGEMENTS.get(str(preferences.value("view")), LEARN))
        self.commands = create_actions(self)
        self.workspace = Workspace(state, self.commands)
        offer_plot_exports(self.workspace, preferences)
        self.files = FileCommands(self.workspace, state, preferences)
        self.recovery = Recovery(state)
        self.studies = StudyLauncher(self, state, preferences)
        self._controller = Controller(state, self.workspace, self.files, self.studies)
        self.speed = self.workspace.speed
        self.menus = Menus(self, self.commands, self.files, self.choose_theme)
        self.setCentralWidget(self.workspace)
        self.setAcceptDrops(True)
        self._build_status_bar()
        bind_actions(self.commands, self._controller)
        self._connect()
        state.set_pace(self.speed.seconds)
        self._apply_theme()
        self._update_commands()
        self._place()
        self.workspace.canvas.setFocus()
        self.context_menus = ContextMenus(self.workspace, state, self.commands)
        PopupGuard(self).watch(self)

    def _place(self) -> None:
        geometry = self._preferences.value("geometry")
        if isinstance(geometry, QByteArray) and self.restoreGeometry(geometry):
            return
        self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize()))
        if self.size() != _USUAL_SIZE:
            self.setWindowState(Qt.WindowState.WindowMaximized)  # leaves room for the title bar

    def _build_status_bar(self) -> None:
        self.hint = ElidedLabel("note")
        self.progress_text = label()
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedSize(200, 12)
        self.statusBar().addWidget(self.hint, 1)
        self.statusBar().addPermanentWidget(self.progress_text)
        self.statusBar().addPermanentWidget(self.progress)
        self.statusBar().setSizeGripEnabled(False)

    def _connect(self) -> None:
        state, runner = self.state, self.state.runner
        state.changed.connect(self._update_commands)
        state.arranged.connect(self._remember_view)
        self.workspace.map_bar.brush_changed.connect(self._update_commands)
        self.commands["by_move"].toggled.connect(self._update_commands)
        state.prover.failed.connect(self._show_failure)
        state.prover.concluded.connect(self._say)
        runner.failed.connect(self._show_failure)
        runner.measuring.connect(self._show_measuring)
        runner.progressed.connect(self._show_progress)
        runner.kernels.announced.connect(self._show_compiling)
        runner.kernels.ready.connect(self._show_ready)
        self.commands["canvas_only"].toggled.connect(self.workspace.set_canvas_only)
        self.workspace.road_bar.way_chosen.connect(self.files.change_roads)
        addresses = AddressEntry(self.workspace, state.document, state.editor)
        addresses.reported.connect(self._say)
        addresses.map_needed.connect(self.files.get_map)
        # What was said before an edit, such as that the route is proven, may no longer hold.
        state.document.undo_stack.indexChanged.connect(self.statusBar().clearMessage)
        state.editor.refused.connect(self._say)
        state.editor.reported.connect(self._say)
        self.files.reported.connect(self._say)
        QApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def _remember_view(self) -> None:
        names = {arrangement: name for name, arrangement in ARRANGEMENTS.items()}
        self._preferences.setValue("view", names[self.state.arrangement])

    def _update_commands(self) -> None:
        state, busy = self.state, self.state.runner.is_busy
        update_actions(self.commands, self._controller)
        state.runner.steps_by_move = state.has_single_moves and self.commands["by_move"].isChecked()
        self.menus.offer_scattering(state.document.adapter.has_own_ground)
        if self.progress.maximum():  # otherwise the hint tells of the first compilation
            self.hint.setText(
                _BRUSH_HINT if self.workspace.canvas.brush else state.display().hint()
            )
        if not busy:
            self.progress_text.clear()
            self.progress.setValue(0)
        self.progress.setVisible(busy or self.progress.maximum() == 0)
        name = state.path.name if state.path else state.problem.name or "Untitled"
        self.setWindowTitle(f"{name[:100].replace('[*]', '[*][*]')}[*] – QTSP")
        self.setWindowModified(state.is_modified)

    def _show_measuring(self, share: float) -> None:
        self.progress_text.setText("Distances")
        self.progress.setValue(round(100 * share))

    def _show_progress(self, snapshot: Snapshot) -> None:
        self.progress_text.setText(self.state.display().progress(snapshot))
        self.progress.setValue(round(100 * snapshot.progress))
        if not self.commands["export_convergence"].isEnabled():
            self._update_commands()  # there is now something to export
        self.setWindowModified(self.state.is_modified)

    def _show_compiling(self, message: str) -> None:
        self.hint.setText(message)
        self.progress.setMaximum(0)
        self._update_commands()

    def _show_ready(self) -> None:
        self.progress.setMaximum(100)
        self._update_commands()

    def _show_failure(self, error: BaseException) -> None:
        messages.show_failure(self, error)

    def _say(self, message: str) -> None:
        self.statusBar().showMessage(message[:300], _MESSAGE_MS)

    def choose_theme(self, choice: str) -> None:
        self._preferences.setValue("theme", choice)
        self._apply_theme()

    def _apply_theme(self) -> None:
        choice = str(self._preferences.value("theme"))
        choice = choice if choice in theme.CHOICES else theme.CHOICES[0]
        colours = theme.theme_for(choice)
        self.menus.themes[choice].setChecked(True)
        QApplication.setPalette(theme.palette(colours))
        self.menus.button("solve").setStyleSheet(theme.prominent_button(colours))
        for box in (*self.workspace.findChildren(QCheckBox), self.workspace.run_table):
            box.setStyleSheet(theme.tick_boxes(colours))
        colour_icons(self.commands, colours)
        self.menus.set_theme(colours)
        self.workspace.set_theme(colours)
        self.studies.set_theme(colours)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.menus.fit_toolbar(self.width())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if local_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.open_soon(local_files(event.mimeData()))

    def open_soon(self, paths: list[Path]) -> None:
        """Open them later, so that a question does not hold up the program that they came from."""
        QTimer.singleShot(0, self, lambda: self.files.open_paths(paths))

    def begin_with(self, file: Path | None) -> None:
        """Offer any unsaved work from a crash, and then open the file."""
        self.recovery.offer(self)
        if file is not None:
            self.files.open_paths([file])
        self.files.arrange(self.state.arrangement)  # an empty Plan gets the last map

    def shut_down(self) -> None:
        """End all work in other threads and processes."""
        self.studies.close()
        self.state.close()
        self.recovery.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.studies.may_discard() and self.files.may_discard()):
            event.ignore()
            return
        self.shut_down()
        self._preferences.setValue("geometry", self.saveGeometry())
        # The stack would signal a half-destroyed window as it goes.
        self.state.document.undo_stack.blockSignals(True)
        event.accept()
