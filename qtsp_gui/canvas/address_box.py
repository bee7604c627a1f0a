"""A field for an address, which suggests the map's houses, streets and places during typing."""

from collections.abc import Callable
from threading import Thread

from PySide6.QtCore import QStringListModel, QTimer
from PySide6.QtGui import QFocusEvent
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
        self.setCompleter(self._completer)
        self._retry = QTimer(self, singleShot=True, interval=_RETRY_MS)
        self._retry.timeout.connect(self._suggest_late)
        self.textEdited.connect(self._suggest)

    def look_up(self, book: AddressBook, text: str) -> Match:
        """Look a text up. If it is a suggestion, it means the very place that was suggested."""
        found, suggested = book.find(text), self._suggested.get(text)
        if suggested is None or suggested.kind is Kind.STREET or suggested.place == found.place:
            return found
        return suggested._replace(kind=Kind.PICKED)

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

    def _suggest_late(self) -> None:
        if self.hasFocus() and self.isModified():
            self._suggest()
            if self._suggested:
                self._completer.complete()
