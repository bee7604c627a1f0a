"""Addresses that are typed, above the map or into the table."""

from PySide6.QtCore import QObject, Qt, Signal

from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.address_dialog import review_addresses
from qtsp_gui.dialogs.waiting import wait_for
from qtsp_gui.model.document import Document
from qtsp_gui.model.editor import Editor
from qtsp_gui.window.street_opener import open_address_book
from qtsp_gui.window.workspace import Workspace
from solver.base.errors import quoted
from solver.formats.addresses.match import Match
from solver.formats.table.further_rows import with_address_titles
from solver.problem.editing import with_cell
from solver.problem.source_table import MATCH_TITLE


class AddressEntry(QObject):
    reported = Signal(str)
    map_needed = Signal(str)
    """It gives the reason. A map that the user gets is open by the time that it returns."""

    def __init__(self, workspace: Workspace, document: Document, editor: Editor) -> None:
        super().__init__(workspace)
        self._workspace, self._document, self._editor = workspace, document, editor
        self._box = workspace.road_bar.address
        self._box.book = lambda: open_address_book(document.problem)
        self._box.near = lambda: document.problem.data[:, :2]
        workspace.road_bar.address_entered.connect(self._add)
        workspace.stop_list.address_entered.connect(self._add)
        # Queued, since the cell's editor is still closing.
        editor.address_typed.connect(self._change, Qt.ConnectionType.QueuedConnection)

    def _add(self, text: str) -> None:
        """Pasted text may have several lines. Those that are not added stay in the field."""
        lines = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
        if lines and open_address_book(self._document.problem) is None:
            self.map_needed.emit(
                f"To find {quoted(lines[0])}, QTSP needs a street map of the area."
            )
        while lines and (match := self._settled(lines[0])) and match.place:
            stop = self._document.problem.size
            if not self._editor.add_address(match.respelt or lines[0], match.place, match.entry):
                break
            if stop < self._document.problem.size:  # one that is out of reach is set aside
                self._show(stop, match)
            del lines[0]
        self._box.setText("\n".join(lines))

    def _change(self, city: int, column: int, text: str) -> None:
        """The text and the place change together, or neither does."""
        problem = with_address_titles(self._document.problem)
        if problem.sheet is None or city >= problem.size:
            return
        if open_address_book(problem) is None:
            was_looked_up = MATCH_TITLE in problem.sheet.header
            if was_looked_up and not messages.ask_to_keep_place(self._workspace):
                return
            if self._editor.set_text_only(city, column, text):
                self.reported.emit("The stop keeps its place, since no street map is open.")
            return
        changed = with_cell(problem, city, column, text)
        assert changed.sheet is not None
        address, (latitude, longitude) = changed.sheet.address(city), problem.data[city].tolist()
        match = self._settled(address, (latitude, longitude))
        if match is None or match.place is None:
            self.reported.emit("The address stays as it was.")
        elif self._editor.change_address(
            changed, city, match.respelt or address, match.place, match.entry
        ):
            self._show(city, match)

    def _settled(self, address: str, old_place: tuple[float, float] | None = None) -> Match | None:
        """Unless the map has that very house, the user settles the place."""
        if (book := open_address_book(self._document.problem)) is None:
            return None
        match = wait_for(
            self._workspace, "Looking it up…", lambda: self._box.look_up(book, address)
        )
        if match.is_certain:
            return match
        stops = self._document.problem.data
        settled = review_addresses(self._workspace, book, {0: match}, {}, stops, old_place)
        return settled[0] if settled else None

    def _show(self, city: int, match: Match) -> None:
        self._workspace.canvas.reveal(city)
        self.reported.emit(
            f"{match.candidates[0].label or match.respelt or match.address}: {match.state}."
        )
