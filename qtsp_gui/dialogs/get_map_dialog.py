"""Get a map: one that is on this computer, a download, or any file."""

from pathlib import Path

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.file_filters import file_filter
from qtsp_gui.dialogs.region_finder import RegionFinder
from qtsp_gui.style.widgets import boxed, column, label, plain_tip, row
from solver import InputError
from solver.formats.downloads import kept
from solver.formats.downloads.download import size_text
from solver.formats.downloads.server import MapServer
from solver.formats.osm.pieces import SUFFIXES

_KEPT_LINES = 6


def choose_street_map(parent: QWidget, folder: Path) -> Path | None:
    """Ask for an OpenStreetMap file."""
    return messages.choose_file_to_open(parent, folder, file_filter("Street maps", [], *SUFFIXES))


def get_map(parent: QWidget, folder: Path, reason: str = "") -> Path | None:
    """Return the file of the map that the user has chosen or downloaded, if any."""
    dialog = GetMapDialog(parent, MapServer(), folder, reason)
    dialog.exec()
    dialog.deleteLater()
    return dialog.path


class GetMapDialog(QDialog):
    def __init__(self, parent: QWidget, server: MapServer, folder: Path, reason: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Get a map")
        self.path: Path | None = None
        self._folder = folder
        self._maps: list[kept.KeptMap] = []
        self.reason = label(reason, wrap=True)
        self.reason.setHidden(not reason)
        self.kept = QTreeWidget(columnCount=3)
        self.kept.setRootIsDecorated(False)
        self.kept.setHeaderHidden(True)
        self.kept.setAccessibleName("Maps on this computer")
        self.kept.header().setStretchLastSection(False)
        self.kept.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.kept.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.kept.setFixedHeight(_KEPT_LINES * self.fontMetrics().lineSpacing())
        self.use_button = QPushButton(autoDefault=False)
        self.remove_button = QPushButton(autoDefault=False)
        choices = column(self.use_button, self.remove_button)
        choices.addStretch()
        heading = label("Maps on this computer", "heading")
        self._kept_part = boxed(column(heading, boxed(row(self.kept, boxed(choices)))))
        self.finder = RegionFinder(server)
        buttons = QDialogButtonBox()
        self.file_button = buttons.addButton("Open a map &file…", buttons.ButtonRole.ResetRole)
        for button in (self.file_button, buttons.addButton(buttons.StandardButton.Cancel)):
            button.setAutoDefault(False)  # Enter is for the search
        parts = self.reason, self._kept_part, label("Download a map", "heading"), self.finder
        self.setLayout(column(*parts, buttons, margin=12, spacing=8, stretch=(0, 0, 0, 1, 0)))
        self.resize(620, 560)

        self.kept.currentItemChanged.connect(self._name_buttons)
        self.kept.itemActivated.connect(self._open)
        self.use_button.clicked.connect(self._use)
        self.remove_button.clicked.connect(self._remove)
        self.file_button.clicked.connect(self._choose_file)
        self.finder.downloaded.connect(self._finish)
        self.finder.stopped.connect(self._list_kept)
        self.finder.started.connect(lambda: self._kept_part.setEnabled(False))
        buttons.rejected.connect(self.reject)
        self._list_kept()
        self.finder.name.setFocus()

    def _list_kept(self) -> None:
        self.kept.clear()
        self._maps = kept.kept_maps()
        for each in self._maps:
            day = "unfinished" if each.is_unfinished else f"from {each.day.day} {each.day:%b %Y}"
            item = QTreeWidgetItem(self.kept, [each.title, size_text(each.size), day])
            item.setToolTip(0, plain_tip(str(each.path), 400))
        self._kept_part.setVisible(bool(self._maps))
        self._kept_part.setEnabled(True)
        if first := self.kept.topLevelItem(0):
            self.kept.setCurrentItem(first)

    @property
    def _chosen(self) -> kept.KeptMap:
        return self._maps[self.kept.currentIndex().row()]

    def _name_buttons(self, current: QTreeWidgetItem | None) -> None:
        if current:
            self.use_button.setText("Search for &it" if self._chosen.is_unfinished else "&Open")
            self.remove_button.setText("D&elete" if self._chosen.is_download else "Forg&et")

    def _open(self) -> None:
        if not self._chosen.is_unfinished:
            self._finish(self._chosen.path)

    def _use(self) -> None:
        if self._chosen.is_unfinished:
            self.finder.name.setText(self._chosen.title)
            self.finder.search()
        else:
            self._open()

    def _remove(self) -> None:
        chosen = self._chosen
        if not chosen.is_download or messages.ask_to_delete_map(self, chosen.title):
            try:
                kept.remove(chosen)
            except InputError as error:
                messages.show_failure(self, error)
            self._list_kept()

    def _choose_file(self) -> None:
        if path := choose_street_map(self, self._folder):
            self._finish(path)

    def _finish(self, path: Path) -> None:
        self.path = path
        self.accept()

    def done(self, result: int) -> None:
        self.finder.job.abandon()
        super().done(result)
