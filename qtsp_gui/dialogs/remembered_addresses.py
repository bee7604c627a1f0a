"""Shows the addresses that the user has settled in the review, and lets them be forgotten."""

from platformdirs import user_data_path
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from qtsp_gui.dialogs import messages
from qtsp_gui.style.widgets import column, label, plain_tip, row
from solver import InputError
from solver.formats.addresses.remembered import Remembered
from solver.reporting.wording import count_text


def remembered_addresses() -> Remembered:
    """Return this user's settled addresses."""
    return Remembered(user_data_path("qtsp", appauthor=False) / "addresses.json")


def show_remembered_addresses(parent: QWidget) -> None:
    dialog = RememberedDialog(parent, remembered_addresses())
    dialog.exec()
    dialog.deleteLater()


class RememberedDialog(QDialog):
    def __init__(self, parent: QWidget, remembered: Remembered) -> None:
        super().__init__(parent)
        self.setWindowTitle("Remembered addresses")
        self._remembered = remembered
        self._addresses: list[str] = []
        self.summary = label(wrap=True)
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setUniformRowHeights(True)
        self.table.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.table.setAccessibleName("Remembered addresses")
        self.table.setHeaderLabels(["Address", "Taken as", "Match"])
        self.table.setColumnWidth(0, 290)
        self.table.setColumnWidth(1, 290)
        self.forget = QPushButton("&Forget the selected", autoDefault=False)
        self.forget_all = QPushButton("Forget &all", autoDefault=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        layout = column(self.summary, self.table, margin=12, spacing=8)
        layout.addLayout(row(self.forget, self.forget_all, buttons))
        self.setLayout(layout)
        self.resize(820, 420)

        buttons.rejected.connect(self.reject)
        self.table.itemSelectionChanged.connect(self._show_selection)
        self.forget.clicked.connect(lambda: self._forget(self._selected()))
        self.forget_all.clicked.connect(lambda: self._forget(self._addresses))
        self._show()

    def _selected(self) -> list[str]:
        lines = map(self.table.indexOfTopLevelItem, self.table.selectedItems())
        return [self._addresses[line] for line in lines]

    def _forget(self, addresses: list[str]) -> None:
        try:
            self._remembered.forget(addresses)
        except InputError as error:
            messages.show_failure(self, error)
        self._show()

    def _show_selection(self) -> None:
        self.forget.setEnabled(bool(self.table.selectedItems()))

    def _show(self) -> None:
        matches = self._remembered.matches()
        self.table.clear()
        self._addresses = [match.address for match in matches]
        for match in matches:
            name, (latitude, longitude) = match.candidates[0]
            state = match._replace(is_remembered=False).state
            texts = [match.address, name or f"{latitude:.5f}, {longitude:.5f}", state]
            item = QTreeWidgetItem(self.table, [text[:200] for text in texts])
            for place, text in enumerate(texts):
                item.setToolTip(place, plain_tip(text))
        self.summary.setText(
            f"You have settled {count_text(len(matches), 'address', 'addresses')} in the review. "
            "QTSP keeps them on this computer, and asks again about one that you have it forget."
            if matches
            else "Nothing is remembered. An address that you settle in the review is listed here."
        )
        self.forget_all.setEnabled(bool(matches))
        self._show_selection()
