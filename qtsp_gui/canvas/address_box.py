"""A field for an address, which suggests the map's houses, streets and places during typing."""

from collections.abc import Callable
from threading import Thread

from PySide6.QtCore import QModelIndex, QStringListModel, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from solver.base.arrays import Floats2D
from solver.formats.addresses.book import AddressBook
from solver.formats.addresses.match import Kind, Match
from solver.formats.addresses.search.suggestions import MOST_SUGGESTIONS

_RETRY_MS = 100


class AddressBox(QLineEdit):
    def __init__(self, name: str, placeholder: str = "") -> None:
        super().__init__(placeholderText=placeholder)
        self.setAccessibleName(name)
        self.book: Callable[[], AddressBook | None] = lambda: None
        """It gives the addresses of the open map."""
        self.near: Callable[[], Floats2D | None] = lambda: None
        """It gives the places of the stops, near which suggestions come first."""
        self.suggestions = QStringListModel(self)
        self._suggested: dict[str, Match] = {}
        self._indexing: Thread | None = None
        self._completer = QCompleter(self.suggestions, self, maxVisibleItems=MOST_SUGGESTIONS)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        # With `setCompleter`, a suggestion would be written again after the stop was added.
        self._completer.setWidget(self)
        self._completer.activated.connect(self._take, Qt.ConnectionType.QueuedConnection)
        self._retry = QTimer(self, singleShot=True, interval=_RETRY_MS)
        self._retry.timeout.connect(self._suggest_late)
        self.textEdited.connect(self._suggest)

    def look_up(self, book: AddressBook, text: str) -> Match:
        """Look a text up. If it is a suggestion, it means the very place that was suggested."""
        found, suggested = book.find(text), self._suggested.get(text)
        if suggested is None or suggested.kind is Kind.STREET or suggested.place == found.place:
            return found
        return suggested._replace(kind=Kind.PICKED)

    def _take(self, suggestion: str) -> None:
        """Enter a house or a place at once. After a street, leave room for the house number."""
        self.setText(suggestion)
        if (match := self._suggested.get(suggestion)) and match.kind is Kind.STREET:
            self.setCursorPosition(len(suggestion.rpartition(", ")[0] or suggestion))
            self.insert(" ")
        else:
            self.returnPressed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = self._completer.popup()
        if popup and popup.isVisible():
            is_return = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            if is_return and popup.selectionModel().hasSelection():
                event.ignore()  # so that the completer takes the suggestion
                return
            if is_return:
                popup.hide()
        super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._prepared_book()

    def _prepared_book(self) -> AddressBook | None:
        """Return the book if its indexes are ready. Otherwise have another thread make them."""
        if (book := self.book()) is None or book.is_prepared:
            return book
        if self._indexing is None or not self._indexing.is_alive():
            self._indexing = Thread(target=book.prepare, daemon=True)
            self._indexing.start()
        self._retry.start()
        return None

    def _suggest(self) -> None:
        book, text = self._prepared_book(), self.text()
        matches = book.suggest(text, self.near()) if book and "\n" not in text else []
        self._suggested = {match.address: match for match in matches}
        self.suggestions.setStringList(list(self._suggested))
        if popup := self._completer.popup():
            if self._suggested and self.hasFocus():
                self._completer.complete()
                popup.setCurrentIndex(QModelIndex())  # Return enters what was typed
            else:
                popup.hide()

    def _suggest_late(self) -> None:
        if self.hasFocus() and self.isModified():
            self._suggest()
