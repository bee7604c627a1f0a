"""The parts of the window that commands act on, and the steps that involve several of them."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData
from PySide6.QtWidgets import QApplication

from qtsp_gui.desktop import menu_entry
from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.vehicle_dialog import ask_for_vehicles
from qtsp_gui.model.document import Document
from qtsp_gui.state.app_state import AppState
from qtsp_gui.state.arrangements import LEARN
from qtsp_gui.window.file_commands import FileCommands
from qtsp_gui.window.study_launcher import StudyLauncher
from qtsp_gui.window.workspace import Workspace
from solver import InputError


@dataclass(frozen=True)
class Controller:
    state: AppState
    workspace: Workspace
    files: FileCommands
    studies: StudyLauncher

    @property
    def document(self) -> Document:
        return self.state.document

    @property
    def is_idle(self) -> bool:
        return not self.state.runner.is_busy

    def solve(self, single_step: bool = False) -> None:
        if self.is_idle:
            self.workspace.canvas.setFocus()  # the panel is about to be locked
            QApplication.sendPostedEvents(self.workspace.stop_list, QEvent.Type.MetaCall)  # a cell
        try:
            self.state.solve(single_step)
        except InputError as error:
            messages.show_failure(self.workspace, error)

    def edit_vehicles(self) -> None:
        if chosen := ask_for_vehicles(self.workspace, self.state.problem):
            self.state.day.set_vehicles(*chosen)

    def undo(self) -> None:
        """While a route is being drawn, Undo takes back its last step, and no edit."""
        if self.state.sketch.is_active:
            self.state.sketch.take_back()
        else:
            self.document.undo_stack.undo()

    def draw_route(self) -> None:
        self.workspace.canvas.setFocus()
        self.state.toggle_sketch()

    def paste(self) -> None:
        """Take the clipboard as files, as a new row of the table, or as a whole table."""
        if paths := local_files(QApplication.clipboard().mimeData()):
            self.files.open_paths(paths)
        elif not self.workspace.city_table.take_pasted(QApplication.clipboard().text()):
            self.files.paste()

    def load_plugin(self) -> None:
        """Run a file that adds methods, and choose the first of them."""
        if names := self.files.load_plugin():
            self.state.arrange(LEARN)
            self.state.settings.choose(method=names[0])
            self.state.runs.changed.emit()  # a run of this method now has its label
            self.studies.list_methods()

    def toggle_menu_entry(self) -> None:
        """Add the program to the desktop's menu, or take it away."""
        try:
            self.files.reported.emit(menu_entry.set_installed(not menu_entry.is_installed()))
        except InputError as error:
            messages.show_failure(self.workspace, error)


def local_files(content: QMimeData | None) -> list[Path]:
    """Return the files that were dropped or copied."""
    urls = content.urls() if content else []
    return [Path(url.toLocalFile()) for url in urls if url.isLocalFile()]
