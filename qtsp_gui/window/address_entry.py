"""Addresses that are typed, above the map or into the table."""

from PySide6.QtCore import QObject, Qt, Signal

from qtsp_gui.dialogs.address_dialog import review_addresses
from qtsp_gui.dialogs.waiting import wait_for
from qtsp_gui.model.document import Document
from qtsp_gui.model.editor import Editor
from qtsp_gui.window.street_opener import book_of
from qtsp_gui.window.workspace import Workspace
from solver.formats.osm.addresses import Match


class AddressEntry(QObject):
    reported = Signal(str)

    def __init__(self, workspace: Workspace, document: Document, editor: Editor) -> None:
        super().__init__(workspace)
        self._workspace, self._document, self._editor = workspace, document, editor
        workspace.road_bar.address_entered.connect(self._add)
        # Queued, since the cell's editor is still closing.
        editor.address_changed.connect(self._move, Qt.ConnectionType.QueuedConnection)

    def _add(self, text: str) -> None:
        """Pasted text may have several lines. Those that are not added stay in the field."""
        lines = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
        while lines and (match := self._settled(lines[0])) and match.place:
            if not self._editor.add_address(lines[0], match.place, match.kind.value):
                break
            self._show(self._document.problem.size - 1, match)
            del lines[0]
        self._workspace.road_bar.address.setText("\n".join(lines))

    def _move(self, city: int) -> None:
        problem = self._document.problem
        address = problem.sheet.address(city) if problem.sheet and city < problem.size else ""
        match = self._settled(address) if address else None
        if (
            match
            and match.place
            and self._editor.move_to_address(city, match.place, match.kind.value)
        ):
            self._show(city, match)

    def _settled(self, address: str) -> Match | None:
        """Unless the map has that very house, the user settles the place."""
        if (roads := self._document.problem.roads) is None:
            return None
        book = book_of(roads.streets.whole)
        match = wait_for(self._workspace, "Looking it up…", lambda: book.find(address))
        if match.is_certain:
            return match
        stops = self._document.problem.data
        settled = review_addresses(self._workspace, book, {0: match}, {}, stops)
        return settled[0] if settled else None

    def _show(self, city: int, match: Match) -> None:
        self._workspace.canvas.reveal(city)
        self.reported.emit(f"{match.candidates[0].label or match.address}: {match.kind}.")
