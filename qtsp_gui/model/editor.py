"""The edits that the canvas offers, and why one may be refused."""

from collections.abc import Callable, Iterable
from typing import Literal

from PySide6.QtCore import QObject, Signal

from qtsp_gui.model.document import Document, Origins
from solver import InputError, Problem
from solver.base.arrays import Floats2D
from solver.formats.table.further_rows import with_address_titles
from solver.problem import editing
from solver.problem.source_table import Role
from solver.reporting.wording import count_text

# Each step of undo holds a whole matrix.
MAX_EDITABLE_MATRIX = 1000


class Editor(QObject):
    refused = Signal(str)
    reported = Signal(str)
    address_typed = Signal(int, int, str)
    """It gives a stop, a column of its address, and a new text that waits for its place."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.locked = False
        self.nouns = ("city", "cities")

    def may_place(self) -> bool:
        """Tell whether cities can be added and moved now. If not, the user is told why."""
        return self.may_edit() and self._allows_unless(
            not editing.can_place_cities(self._document.problem),
            f"The distances here do not come from the picture, so {self.nouns[1]} cannot be added "
            "or moved.",
        )

    def add(self, place: Floats2D) -> None:
        refusal = self._document.adapter.refusal(place)
        if self.may_place() and self._allows_unless(bool(refusal), refusal):
            self.apply(
                f"add a {self.nouns[0]}", lambda problem: editing.with_city_added(problem, place)
            )

    def move(self, cities: list[int], places: Floats2D) -> None:
        if self.may_place():
            self.apply(
                f"move {count_text(len(cities), *self.nouns)}",
                lambda problem: editing.with_cities_moved(problem, cities, places),
                selection=cities,
            )

    def add_typed(self, name: str, coordinates: list[float]) -> bool:
        return self.may_place() and self.apply(
            f"add a {self.nouns[0]}",
            lambda problem: editing.with_city_at(problem, coordinates, name),
        )

    def add_address(self, address: str, place: tuple[float, float], match: str) -> bool:
        return self.may_place() and self.apply(
            "add a stop",
            lambda problem: editing.with_address_added(
                with_address_titles(problem), address, place, match
            ),
        )

    def set_coordinates(self, city: int, coordinates: list[float]) -> bool:
        return self.may_place() and self.apply(
            f"move 1 {self.nouns[0]}",
            lambda problem: editing.with_coordinates(problem, [city], coordinates),
            [city],
        )

    def rename(self, city: int, name: str) -> bool:
        sheet = with_address_titles(self._document.problem).sheet
        for place in sheet.address_places if sheet else ():
            if sheet and sheet.roles[place] == Role.NAME:
                return self.set_cell(city, place, name)
        return self.may_edit() and self.apply(
            f"rename a {self.nouns[0]}",
            lambda problem: editing.with_city_named(problem, city, name),
            [city],
        )

    def set_cell(self, city: int, place: int, text: str) -> bool:
        if not self.may_edit():
            return False
        sheet = with_address_titles(self._document.problem).sheet
        if sheet and place in (*sheet.address_places, editing.WHOLE_ADDRESS):
            self.address_typed.emit(city, place, text)
            return True
        return self.set_text_only(city, place, text)

    def set_text_only(self, city: int, place: int, text: str) -> bool:
        """Change a cell, and leave the stop where it is."""
        return self.may_edit() and self.apply(
            "change a cell",
            lambda problem: editing.with_cell(with_address_titles(problem), city, place, text),
            [city],
        )

    def change_address(
        self, changed: Problem, city: int, address: str, place: tuple[float, float], match: str
    ) -> bool:
        """Take a problem with a changed cell, and move the stop in the same step of undo."""
        return self.may_place() and self.apply(
            "change an address",
            lambda _: editing.with_address_found(changed, city, address, place, match),
            [city],
        )

    def use_miles(self, in_miles: bool) -> None:
        if in_miles != self._document.problem.in_miles and self.may_edit():
            self.apply("change the unit", lambda problem: problem.with_stops(in_miles=in_miles))

    def may_remove(self) -> bool:
        too_large = self._document.problem.data.size > MAX_EDITABLE_MATRIX**2
        reason = f"A matrix of more than {MAX_EDITABLE_MATRIX:,} {self.nouns[1]} cannot be edited."
        return self.may_edit() and self._allows_unless(too_large, reason)

    def remove(self, cities: list[int]) -> None:
        if cities and self.may_remove():
            self.apply(
                f"remove {count_text(len(cities), *self.nouns)}",
                lambda problem: editing.without_cities(problem, cities),
                origins=sorted(set(range(self._document.problem.size)) - set(cities)),
            )

    def toggle_end(self, end: Literal["start", "end"]) -> None:
        before, selection = self._document.problem, self._document.selection
        if len(selection) != 1 or not self.may_edit():
            return
        (city,) = selection
        is_done = self.apply(
            f"set the {end}", lambda problem: editing.with_end_toggled(problem, end, city), [city]
        )
        start = before.start if before.is_open else before.start or 0
        other, held = ("start", start) if end == "end" else ("end", before.end)
        if is_done and held == city:
            former = before.mention(city, self.nouns[0])
            self.reported.emit(f"The route's {other} was {former}. It may now {other} anywhere.")

    def set_open(self, is_open: bool) -> None:
        if is_open != self._document.problem.is_open and self.may_edit():
            self.apply(
                "change the kind of route",
                lambda problem: problem.with_constraints(is_open=is_open, end=None),
            )

    def change_space(self, text: str, change: Callable[[Problem], Problem]) -> None:
        if self.may_edit():
            self.apply(text, change)

    def apply(
        self,
        text: str,
        change: Callable[[Problem], Problem],
        selection: Iterable[int] = (),
        origins: Origins = None,
    ) -> bool:
        """Make a change as one step of undo, or say why it is wrong. Return whether it was made."""
        try:
            self._document.edit(text, change(self._document.problem), selection, origins)
        except InputError as error:
            self.refused.emit(str(error))
            return False
        return True

    def may_edit(self) -> bool:
        return self._allows_unless(self.locked, f"Stop the run to edit the {self.nouns[1]}.")

    def _allows_unless(self, obstacle: bool, reason: str) -> bool:
        if obstacle:
            self.refused.emit(reason)
        return not obstacle
