"""The parts of the window that commands act on, and the steps that involve several of them."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from qtsp_gui.desktop import menu_entry
from qtsp_gui.dialogs import messages
from qtsp_gui.jobs.prover import Prover
from qtsp_gui.jobs.runner import Runner, has_single_moves
from qtsp_gui.model.document import Document
from qtsp_gui.model.editor import Editor
from qtsp_gui.window.file_commands import FileCommands
from qtsp_gui.window.study_launcher import StudyLauncher
from qtsp_gui.window.workspace import Workspace
from solver import InputError, Problem, Settings


@dataclass(frozen=True)
class Controller:
    document: Document
    editor: Editor
    runner: Runner
    workspace: Workspace
    files: FileCommands
    studies: StudyLauncher

    @property
    def problem(self) -> Problem:
        return self.document.problem

    @property
    def prover(self) -> Prover:
        return self.workspace.prover

    @property
    def is_idle(self) -> bool:
        return not self.runner.is_busy

    @property
    def has_single_moves(self) -> bool:
        return has_single_moves(self.problem, self.workspace.settings_panel.last_valid)

    def solve(self) -> None:
        """Start a run, or go on with a paused one."""
        if self.is_idle:
            self._start(single_step=False)
        else:
            self.runner.resume()

    def step(self) -> None:
        """Run one iteration or move, of a new run if there is none."""
        if self.is_idle:
            self._start(single_step=True)
        else:
            self.runner.step()

    def _start(self, single_step: bool) -> None:
        try:
            is_planning = self.document.is_planning
            settings = Settings() if is_planning else self.workspace.settings_panel.settings()
            self.workspace.canvas.setFocus()  # the panel is about to be locked
            self.prover.stop()
            self.runner.start(self.problem, settings, single_step, is_paced=not is_planning)
        except InputError as error:
            messages.show_failure(self.workspace, error)

    def paste(self) -> None:
        """Take the clipboard as files, as a new row of the table, or as a whole table."""
        if paths := local_files(QApplication.clipboard().mimeData()):
            self.files.open_paths(paths)
        elif not self.workspace.city_table.take_pasted(QApplication.clipboard().text()):
            self.files.paste()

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
